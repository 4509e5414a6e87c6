/* The inside of a client, shared by the socket's code and the code for requests and events. */
#pragma once

#include "lib/base/macros.h"
#include "lib/client/inbox.h"
#include "lib/client/private.h"

struct edip_client {
	int fd;
	int timeout;
	int lost; /* a negative errno value, once the stream cannot be read any more */
	char *display;
	struct inbox inbox;
	struct json_object *reply, *event;
	char error_code[32];
	char error_message[512];
};

/* Records the message and returns `failure`. */
int edip_client_fail(struct edip_client *client, int failure, const char *format, ...)
	EDIP_PRINTF(3, 4);

/* The time on edip_clock_now() that a time-out ends at. */
uint64_t edip_deadline(int milliseconds);

/* Waits for bytes and puts them into the inbox. Also -ETIMEDOUT, and -EINTR after a signal. */
int edip_client_read(struct edip_client *client, uint64_t deadline);

/* Writes the text and a line end. It reads meanwhile, as the daemon may wait for that. */
int edip_client_write_line(struct edip_client *client, const char *text, size_t length);
