/*
 * R repeats the last reply, of whichever kind. So that it tells whether a fetch arrived, a fetch
 * that brought data is always followed by P, whose reply is of the other kind and shows a reset.
 */
#include "daemon/link/control.h"

#include <string.h>

#define SILENCE_PATIENCE (3 * EDIP_SECOND)
#define STOP_PATIENCE (2 * EDIP_SECOND)
#define REFUSAL_PAUSE (2 * EDIP_MILLISECOND)
#define LONGEST_ROOM_PAUSE (20 * EDIP_MILLISECOND)
/* `free` may never reach a whole packet, so the packet itself asks now and then. */
#define ROOM_PATIENCE (250 * EDIP_MILLISECOND)

enum {
	MAX_FAILURES = 50,
	MIN_SILENCES = 3,
	MAX_BARE_REPEATS = 3,
	SMALLEST_PACKET_SIZE = 64,
};

/* Offsets in a reply packet. */
enum { REPLY_LENGTH = 1, REPLY_DATA = 2, REPLY_FREE = 3, REPLY_PACKET_SIZE = 2, REPLY_TIMEOUT = 4 };

bool control_retry(struct session *session, struct tries *tries, enum outcome outcome)
{
	uint64_t now = session_now(session);

	if (outcome == OUTCOME_GONE)
		return session_fail_gone(session);
	if (outcome != OUTCOME_SILENCE)
		tries->silences = 0;
	else if (tries->silences++ == 0)
		tries->silent_since = now;
	if (tries->silences >= MIN_SILENCES && now - tries->silent_since >= SILENCE_PATIENCE)
		return session_fail(session, FAULT_SILENT, "the display stopped answering");
	if (++tries->failures > MAX_FAILURES)
		return session_fail(session, FAULT_SILENT,
				    "%d tries in a row were damaged; check the wiring",
				    MAX_FAILURES);
	session->statistics.retries++;
	wire_become_wary(&session->wire);
	/* The other outcomes have taken their time already. */
	session_pause(session, outcome == OUTCOME_SILENCE || outcome == OUTCOME_GARBLED
				       ? 0
				       : REFUSAL_PAUSE * tries->failures);
	return true;
}

bool control_keep_waiting(struct session *session, uint64_t since)
{
	uint64_t now = session_now(session);
	bool uploading = session->job && session->job->kind == JOB_UPLOAD;

	if (session->mailbox->stopping && !session->stop_time && !uploading)
		session->stop_time = now + STOP_PATIENCE;
	if (session->stop_time && now > EDIP_MAX(session->stop_time, since + STOP_PATIENCE))
		return session_fail(session, FAULT_STUCK, "edipd is stopping");
	if (now <= EDIP_MAX(since, session->busy_until) + session->patience)
		return true;
	if (session->settings->unframed)
		return session_fail(session, FAULT_SILENT, "the display stopped answering");
	return session_fail(session, FAULT_STUCK,
			    "the display answers but runs no commands; it may be in a long wait, "
			    "being calibrated, or hung and in need of a reset");
}

static bool select_display(struct session *session)
{
	struct tries tries = { 0 };
	enum outcome outcome;

	while ((outcome = wire_select(&session->wire)) != OUTCOME_ACK)
		if (!control_retry(session, &tries, outcome))
			return false;
	return true;
}

static enum outcome ask_once(struct session *session, enum edip_control control, unsigned options,
			     struct edip_packet *reply)
{
	enum outcome outcome = wire_select(&session->wire);

	return outcome == OUTCOME_ACK ? wire_ask(&session->wire, control, options, reply) : outcome;
}

static bool is_fetched(const struct edip_packet *reply)
{
	return reply->size > 0 && reply->bytes[0] == EDIP_START_DATA;
}

static bool ask(struct session *session, enum edip_control control, struct edip_packet *reply)
{
	struct tries tries = { 0 };
	enum outcome outcome;

	while ((outcome = ask_once(session, control, 0, reply)) != OUTCOME_ACK || reply->size == 0)
		if (!control_retry(session, &tries, outcome))
			return false;
	return true;
}

bool control_send(struct session *session, const uint8_t *data, size_t size, unsigned options,
		  enum outcome *outcome)
{
	struct edip_packet packet;

	if (!select_display(session))
		return false;
	edip_packet_frame(&packet, EDIP_START_DATA, data, size);
	*outcome = wire_send(&session->wire, &packet, options);
	session->last_send = session_now(session);
	return *outcome != OUTCOME_GONE || session_fail_gone(session);
}

bool control_await_room(struct session *session, size_t size, bool *waited)
{
	uint64_t deadline = session_now(session) + ROOM_PATIENCE, pause = REFUSAL_PAUSE;
	struct edip_packet reply;

	for (*waited = false;; *waited = true) {
		if (!ask(session, EDIP_CONTROL_BUFFERS, &reply))
			return false;
		if (reply.bytes[REPLY_FREE] >= size || session_now(session) > deadline)
			return true;
		/* Touches go on, and a display may stall until its send buffer is emptied. */
		if (reply.bytes[REPLY_DATA] > 0 && !control_fetch(session))
			return false;
		session_pause(session, pause);
		pause = EDIP_MIN(pause * 2, LONGEST_ROOM_PAUSE);
	}
}

bool control_prepare_resend(struct session *session, struct tries *tries, enum outcome outcome,
			    size_t size)
{
	bool full = false;

	if (outcome == OUTCOME_NAK && !control_await_room(session, size, &full))
		return false;
	if (!full)
		return control_retry(session, tries, outcome) && control_check(session);
	/* Back-pressure, which is no failure. */
	if (!tries->refused_since)
		tries->refused_since = session_now(session);
	tries->failures = 0;
	session->statistics.retries++;
	return control_keep_waiting(session, tries->refused_since) && control_check(session);
}

bool control_send_harmless(struct session *session, const uint8_t *data, size_t size)
{
	struct tries tries = { 0 };
	enum outcome outcome;

	while (control_send(session, data, size, 0, &outcome)) {
		if (outcome == OUTCOME_ACK)
			return true;
		if (!control_prepare_resend(session, &tries, outcome, size))
			break;
	}
	return false;
}

/* Takes the reply to a fetch, or to the R that asked for it again. True if it held data. */
static bool take_reply(struct session *session, const struct edip_packet *reply)
{
	size_t size = is_fetched(reply) ? reply->bytes[REPLY_LENGTH] : 0;

	session->fetch_open = false;
	if (size > 0)
		session->last_data = session_now(session);
	/* Any other reply says that the fetch never arrived, not that there was nothing. */
	if (is_fetched(reply))
		inbox_add(&session->inbox, reply->bytes + REPLY_DATA, size);
	return size > 0;
}

enum outcome control_hello(struct session *session, unsigned options)
{
	enum edip_control control =
		session->fetch_open ? EDIP_CONTROL_REPEAT : EDIP_CONTROL_SETTINGS;
	struct edip_packet reply;

	if (session->settings->unframed)
		return OUTCOME_ACK;

	enum outcome outcome = ask_once(session, control, options, &reply);

	if (outcome != OUTCOME_ACK)
		return outcome;
	if (session->fetch_open)
		take_reply(session, &reply);
	else if (reply.size == 0)
		return OUTCOME_GARBLED;
	return OUTCOME_ACK;
}

static bool read_settings(struct session *session, struct edip_packet *reply)
{
	session->last_check = session_now(session);
	return ask(session, EDIP_CONTROL_SETTINGS, reply);
}

bool control_configure(struct session *session)
{
	struct edip_packet packet, reply;
	struct tries tries = { 0 };

	session->identity.packet_size = SMALLEST_PACKET_SIZE;
	if (session->settings->unframed)
		return true;
	session->timeout = wire_timeout(&session->wire);
	edip_packet_set(&packet, EDIP_DEFAULT_SEND_SIZE, session->timeout);
	for (;;) {
		/* Its answer does not matter: the settings themselves tell. */
		if (!select_display(session))
			return false;
		wire_send(&session->wire, &packet, 0);
		if (!read_settings(session, &reply))
			return false;
		if (reply.bytes[REPLY_TIMEOUT] == session->timeout)
			break;
		if (!control_retry(session, &tries, OUTCOME_NAK))
			return false;
	}
	session->identity.packet_size =
		EDIP_MAX(reply.bytes[REPLY_PACKET_SIZE], SMALLEST_PACKET_SIZE);
	return true;
}

bool control_check(struct session *session)
{
	struct edip_packet reply;

	if (session->settings->unframed)
		return true;
	/* Asked twice, since a damaged reply can have the right sum, and a reset costs much. */
	for (int asked = 0; asked < 2; asked++) {
		if (!read_settings(session, &reply))
			return false;
		if (reply.bytes[REPLY_TIMEOUT] == session->timeout)
			return true;
	}
	return session_fail(session, FAULT_RESET, "the display was reset; send this again");
}

bool control_check_if_due(struct session *session)
{
	return session_now(session) <= session->last_check + CHECK_INTERVAL ||
	       control_check(session);
}

/*
 * On a clocked bus, a reply that lost or gained a byte shows no gap or tail, and one in 256 has the
 * right sum. So while the bus is noisy, data count only when they have come twice.
 */
static bool needs_second_copy(const struct session *session, const struct edip_packet *reply)
{
	return session->wire.line->bus->clocked && session->wire.wariness > 0 &&
	       is_fetched(reply) && reply->bytes[REPLY_LENGTH] > 0;
}

/* Finds out what became of a fetch. `copy` is a reply that may be right, or has size 0. */
static bool recover_fetch(struct session *session, struct edip_packet *copy)
{
	struct tries tries = { 0 };
	struct edip_packet reply;

	for (int bare = 0; bare < MAX_BARE_REPEATS;) {
		enum outcome outcome = ask_once(session, EDIP_CONTROL_REPEAT, 0, &reply);

		if (outcome == OUTCOME_ACK && reply.size > 0) {
			if (!needs_second_copy(session, &reply) ||
			    (reply.size == copy->size &&
			     !memcmp(reply.bytes, copy->bytes, reply.size))) {
				take_reply(session, &reply);
				return control_check(session);
			}
			*copy = reply;
		}
		bare = outcome == OUTCOME_ACK && reply.size == 0 ? bare + 1 : 0;
		if (!control_retry(session, &tries, outcome))
			return false;
	}
	/* It has nothing to repeat, as after a reset. */
	session->fetch_open = false;
	if (!control_check(session))
		return false;
	mailbox_report_doubt(session->mailbox, "the display did not repeat a damaged reply");
	return true;
}

static bool listen_unframed(struct session *session)
{
	struct edip_packet reply;

	if (wire_listen(&session->wire, session->inbox.watched ? LONGEST_ROOM_PAUSE : 0, &reply) !=
	    OUTCOME_ACK)
		return session_fail_gone(session);
	take_reply(session, &reply);
	return true;
}

bool control_fetch(struct session *session)
{
	struct edip_packet reply;

	session->last_fetch = session_now(session);
	if (session->settings->unframed)
		return listen_unframed(session);
	if (!select_display(session))
		return false;
	session->fetch_open = true;

	enum outcome outcome = wire_ask(&session->wire, EDIP_CONTROL_FETCH, 0, &reply);

	if (outcome != OUTCOME_ACK || reply.size == 0)
		return control_retry(session, &(struct tries){ 0 }, outcome) &&
		       recover_fetch(session, &reply);
	if (needs_second_copy(session, &reply))
		return recover_fetch(session, &reply);
	return !take_reply(session, &reply) || control_check(session);
}
