/* What the daemon has sent: bytes in, replies by request and events in order out. No I/O. */
#pragma once

#include <json.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

enum {
	INBOX_MAX_LINE = 16 * 1024 * 1024,
	INBOX_MAX_EVENTS = 4096,
};

/* The place of one request's reply, or one event. */
struct letter {
	TAILQ_ENTRY(letter) link;
	int64_t id;
	struct json_object *body; /* NULL while the reply is awaited */
	bool abandoned;		  /* its reply is dropped when it comes */
};

TAILQ_HEAD(letters, letter);

struct inbox {
	struct json_tokener *tokener;
	struct json_object *parsed; /* of the line whose end is still to come */
	size_t line_length;
	struct letters awaited, answered, events;
	size_t event_count;
	int64_t lost_events;
	int64_t last_id;
};

/* Those that return int give 0 or a negative errno value. */
int edip_inbox_init(struct inbox *inbox);
void edip_inbox_release(struct inbox *inbox);

/* Takes bytes, cut anywhere. After a failure the stream cannot be followed any more. */
int edip_inbox_feed(struct inbox *inbox, const char *bytes, size_t size);

/* Makes the place for the next request's reply. NULL if memory is short. */
struct letter *edip_inbox_expect(struct inbox *inbox);
/* The place of the oldest request whose reply has not been taken, or NULL. */
struct letter *edip_inbox_oldest(const struct inbox *inbox);
/* Gives up the place and returns its reply, or NULL if that has not come. */
struct json_object *edip_inbox_take_reply(struct inbox *inbox, struct letter *letter);

bool edip_inbox_has_event(const struct inbox *inbox);
/* The next event, or NULL. */
struct json_object *edip_inbox_take_event(struct inbox *inbox);
