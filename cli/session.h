/* One run of edipctl: its connection, and the replies that are still to come. */
#pragma once

#include "cli/subcommand.h"

/* Deep enough to keep the wire full, and a bound on the memory of an endless input. */
enum { SESSION_MAX_PENDING = 512 };

/* Where a subcommand was read from, and how to show its result. */
struct origin {
	const char *file; /* NULL for the command line */
	size_t line;
	bool json;
	reply_printer *print;
};

struct session {
	char **command_line;
	const char *socket; /* NULL for the default */
	struct edip_client *client;
	bool lost; /* the connection could not be made, or has ended */

	/* Set while lines are read from a file. */
	const char *file;
	size_t line;
	bool pipelined;
	bool rehearsing; /* see struct subcommand */

	bool failed; /* a reply that nobody waited for was a refusal */
	struct origin *pending;
	size_t first_pending, pending_count;
};

/* Waits for the replies to all requests that were sent, and shows them. */
void session_settle(struct session *session);
void session_close(struct session *session);

/* Reports the last failure of the session's client. Returns EXIT_FAILED. */
int cli_fail_client(struct invocation *invocation);

/* Reports that the display is offline, from its reply to "info". Returns EXIT_FAILED. */
int cli_fail_offline(struct invocation *invocation, struct json_object *info);

/* Why a connection to `path` failed with this errno value, and what to do. To be freed. */
char *explain_no_connection(const char *path, int number);
