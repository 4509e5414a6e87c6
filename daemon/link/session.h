/*
 * The protocol engine for one display, as sequential code. It knows no thread and no clock but its
 * platform's, and meets the main thread only in its mailbox.
 *
 * Throughout the engine, a function that returns false has set `fault`. Its callers give up at
 * once, and session_step() recovers.
 */
#pragma once

#include "daemon/link/inbox.h"
#include "daemon/link/known_settings.h"
#include "daemon/link/wire.h"
#include "lib/base/clock.h"

/* Of the command X, which waits. */
#define X_UNIT (100 * EDIP_MILLISECOND)

enum fault {
	FAULT_GONE,    /* the device or a pin failed */
	FAULT_SILENT,  /* nothing answers, or not sensibly */
	FAULT_STUCK,   /* it answers, but runs no commands */
	FAULT_FOREIGN, /* it is not a display that we may drive */
	FAULT_RESET,
};

/* Since the display went offline. */
struct outage {
	uint64_t since, next_attempt;
	unsigned attempts;
	bool reset_tried;
	struct edip_error problem; /* as last reported */
};

struct session {
	const struct link_settings *settings;
	struct platform *platform;
	struct mailbox *mailbox;
	struct wire wire;
	struct inbox inbox;
	struct known_settings known;
	struct link_identity identity;
	struct link_statistics statistics;

	bool online;
	struct outage outage;
	enum fault fault;
	struct edip_error error;

	struct job *job;      /* in hand */
	struct job_list ends; /* those whose last byte is in the packet in hand */

	uint8_t timeout;     /* what the display was told; after a reset it has another */
	bool fetch_open;     /* the reply to the last fetch is still to be had */
	bool mid_command;    /* the display may be waiting for the rest of a command */
	bool rationing;	     /* it has refused part of this command, so ask before each piece */
	bool known_is_stale; /* the link has been idle, and a stored macro may have run */
	bool refused_asleep; /* a job has failed since the display fell asleep */
	bool sbuf_still_low; /* after the last fetch */
	bool sbuf_misled;    /* SBUF was low, yet the last fetch brought nothing */

	size_t echoed; /* by SB commands in the packets whose markers are owed */

	uint64_t last_job, last_send, last_fetch, last_data, last_check;
	uint64_t busy_until; /* the end of the X waits sent so far */
	uint64_t patience;   /* for a display that answers but runs nothing, beyond that */
	uint64_t stop_time;  /* when waiting must end because the daemon stops, or 0 */

	/* Only for the test that shows what markers are good for: resend on any doubt. */
	bool without_markers;
};

/* All that is passed must outlive it. `seed` keeps its markers apart from a predecessor's. */
void session_init(struct session *session, const struct link_settings *settings, struct line *line,
		  struct platform *platform, struct mailbox *mailbox, uint64_t seed);
void session_release(struct session *session);

/* Does the next thing, or waits for one. False when the mailbox stops and no job is in hand. */
bool session_step(struct session *session);

static inline uint64_t session_now(const struct session *session)
{
	return session->platform->now(session->platform);
}

/* Lets the main thread see the statistics as they are now. */
void session_publish(struct session *session);

/* As the platform's wait(). */
void session_wait(struct session *session, uint64_t time, bool idle);
void session_pause(struct session *session, uint64_t duration);

#define session_fail(session, kind, ...) \
	((session)->fault = (kind), edip_fail(&(session)->error, EDIP_ERROR_OFFLINE, __VA_ARGS__))

/* FAULT_GONE, with the line's reason. */
bool session_fail_gone(struct session *session);

/* Puts the job in hand, or the next if there is none, into `job`. */
bool session_has_job(struct session *session);
/* The job in hand joins `ends`. */
void session_end_job(struct session *session);
/* Hands back `ends`. With an error, they all fail with it. */
void session_finish_jobs(struct session *session, const struct edip_error *error);
/* Both of those. */
void session_finish_job(struct session *session, const struct edip_error *error);
