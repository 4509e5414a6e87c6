/* Packets are cut between commands, so that 00s never have to complete a short one. */
#include "daemon/link/batch.h"

#include <string.h>

#include "daemon/link/effect.h"
#include "daemon/link/phantom.h"
#include "daemon/link/pieces.h"
#include "daemon/link/polling.h"
#include "daemon/link/power.h"

enum { TEXT_RUN = 8 };

struct batch {
	struct parcel parcel;
	bool painted;	    /* from here on, a setting would alter a second run */
	bool has_part;	    /* of the job in hand */
	bool relies;	    /* that job has left out a setting which may be in here */
	size_t echoed;	    /* what its SB commands put into the send buffer */
	struct job *asking; /* whose query it is */
};

/* A command of the job in hand, or some text for the terminal, which has no `call.command`. */
struct item {
	struct edip_call call;
	const uint8_t *bytes;
	size_t size;
};

/* A '#' is doubled, and half of that would start a command. */
static size_t measure_text(const uint8_t *bytes, size_t size)
{
	size_t at = 0;

	while (at < size && at < TEXT_RUN && bytes[at] != EDIP_ESCAPE)
		at += bytes[at] == EDIP_ASCII_ESCAPE ? 2 : 1;
	return EDIP_MIN(at, size);
}

static struct item next_item(const struct session *session)
{
	const struct job *job = session->job;
	struct item item = { .bytes = job->bytes.data + job->offset };
	size_t left = job->bytes.size - job->offset;

	if (item.bytes[0] != EDIP_ESCAPE) {
		item.size = measure_text(item.bytes, left);
	} else if (edip_call_decode(session->identity.model, item.bytes, left, &item.call,
				    &item.size) != EDIP_DECODED_COMPLETE) {
		item.call.command = NULL;
		item.size = left;
	}
	return item;
}

static bool is_command(const struct item *item, const char *code)
{
	return item->call.command && edip_call_is(&item->call, code);
}

static bool is_query(const struct item *item)
{
	return item->call.command && item->call.command->answer;
}

static bool is_long(const struct session *session, const struct item *item)
{
	return item->size + MARKER_COMMAND_SIZE > (size_t)session->identity.packet_size;
}

/* The item is on its way. */
static void advance(struct session *session, const struct item *item)
{
	session->job->offset += item->size;
	if (!item->call.command)
		return;
	known_settings_note(&session->known, &item->call);
	if (is_command(item, "X"))
		session->busy_until = EDIP_MAX(session->busy_until, session_now(session)) +
				      item->call.numbers[0] * X_UNIT;
}

static bool add(struct session *session, struct batch *batch, const struct item *item)
{
	struct parcel *parcel = &batch->parcel;
	enum effect effect = item->call.command ? effect_of(session->identity.model,
							    &session->known, &item->call)
						: EFFECT_OTHER;
	size_t size = parcel->size + item->size, room = session->identity.packet_size;
	size_t echoed = polling_echo_of(&item->call);
	bool marked = parcel->marked || session->job->flags & JOB_SYNC || effect == EFFECT_OTHER ||
		      (effect == EFFECT_SETS && batch->painted);

	if (size > room || batch->asking || (is_query(item) && parcel->size > 0))
		return false;
	if (echoed > 0 && batch->echoed > 0 && batch->echoed + echoed > POLLING_MAX_ECHO)
		return false;
	memcpy(parcel->bytes + parcel->size, item->bytes, item->size);

	struct phantom phantom = phantom_find(parcel->bytes, size, parcel->size, true);

	/* One that reaches across commands is broken by ending the packet here. */
	if (phantom.end && phantom.start < parcel->size)
		return false;
	marked |= phantom.end != 0;
	if (marked && size + MARKER_COMMAND_SIZE > room)
		return false;
	parcel->size = size;
	parcel->marked = marked;
	parcel->phantom |= phantom.end != 0;
	batch->painted |= effect == EFFECT_PAINTS;
	batch->echoed += echoed;
	batch->has_part = true;
	if (is_query(item)) {
		batch->asking = session->job;
		parcel->query = item->call;
		parcel->answers = &session->job->answers;
		parcel->awaited = true;
	}
	return true;
}

/* The commands for ports, backlight and buzzer do not. */
static bool may_use_settings(const struct item *item)
{
	return !item->call.command || item->call.command->code[0] != 'Y';
}

static bool is_needless(const struct session *session, const struct item *item)
{
	return item->call.command && !(session->job->flags & JOB_VERBATIM) &&
	       known_settings_have(&session->known, &item->call);
}

/* Adds what it can of the job in hand. False if some is left. */
static bool add_job(struct session *session, struct batch *batch)
{
	struct job *job = session->job;

	while (job->offset < job->bytes.size) {
		struct item item = next_item(session);

		if (session->known_is_stale && !(job->flags & JOB_OWNS_GLASS) &&
		    may_use_settings(&item)) {
			known_settings_forget(&session->known);
			session->known_is_stale = false;
		}
		if (is_needless(session, &item)) {
			session->statistics.settings_skipped++;
			job->offset += item.size;
			batch->relies = batch->parcel.size > 0;
		} else if (!is_long(session, &item) && !is_command(&item, "PD") &&
			   add(session, batch, &item)) {
			advance(session, &item);
		} else {
			return false;
		}
	}
	if (job->flags & JOB_SYNC) {
		if (batch->parcel.size + MARKER_COMMAND_SIZE >
		    (size_t)session->identity.packet_size)
			return false;
		batch->parcel.marked = batch->parcel.awaited = true;
	}
	if (job->flags & JOB_VERBATIM)
		known_settings_forget(&session->known);
	return true;
}

static void fill(struct session *session, struct batch *batch)
{
	while (add_job(session, batch)) {
		batch->has_part = batch->relies = false;
		session_end_job(session);
		if (batch->parcel.awaited || !session_has_job(session) ||
		    session->job->kind != JOB_COMMANDS)
			return;
	}
}

static bool conclude(struct session *session, enum delivery delivery, bool job_affected)
{
	if (delivery == DELIVERY_FAULT)
		return false;
	if (delivery == DELIVERY_UNCERTAIN && job_affected)
		session_end_job(session);
	if (delivery == DELIVERY_DONE && session->job)
		session->job->delivered = session->job->offset;
	session_finish_jobs(session, delivery == DELIVERY_UNCERTAIN ? &session->error : NULL);
	inbox_resume(&session->inbox);
	return true;
}

static bool send_batch(struct session *session, struct batch *batch)
{
	if (batch->parcel.marked && !polling_make_room(session, batch->echoed))
		return false;

	for (struct job *job = session->ends.first; job; job = job->next)
		job->uncertain |= job->bytes.size > 0;
	if (batch->has_part)
		session->job->uncertain = true;

	enum delivery delivery = parcel_deliver(session, &batch->parcel);

	if (delivery == DELIVERY_DONE && batch->asking && !session->inbox.answered)
		edip_error_set(&batch->asking->error, EDIP_ERROR_TIMEOUT,
			       "the display ran %s (%s: %s) but gave no answer; check that what it "
			       "asks about is defined",
			       batch->parcel.query.command->code,
			       batch->parcel.query.command->topic,
			       batch->parcel.query.command->meaning);
	return conclude(session, delivery, batch->has_part || batch->relies);
}

/* A command that shares no packet. */
static bool send_alone(struct session *session)
{
	struct item item = next_item(session);
	struct job *job = session->job;
	enum delivery delivery;

	job->uncertain = true;
	if (is_command(&item, "PD"))
		delivery =
			power_down(session, item.bytes, item.size) ? DELIVERY_DONE : DELIVERY_FAULT;
	else
		delivery = pieces_deliver(session, &item.call, item.bytes, item.size);
	if (delivery != DELIVERY_DONE)
		return conclude(session, delivery, true);
	advance(session, &item);
	if (job->offset == job->bytes.size &&
	    (!(job->flags & JOB_SYNC) || session->statistics.asleep)) {
		if (job->flags & JOB_VERBATIM)
			known_settings_forget(&session->known);
		session_end_job(session);
	}
	return conclude(session, delivery, false);
}

bool batch_run(struct session *session)
{
	bool unframed = session->settings->unframed;
	/* Unframed there is no ACK, and no NAK to hold us back: the marker does for both. */
	struct batch batch = { .parcel = { .marked = unframed || session->wire.wariness > 0 } };

	if (session->inbox.missed)
		known_settings_forget(&session->known);
	session->inbox.missed = false;
	fill(session, &batch);
	if (batch.parcel.size > 0 || batch.parcel.awaited) {
		batch.parcel.awaited |= unframed;
		return send_batch(session, &batch);
	}
	if (!session->ends.first)
		return send_alone(session);
	session_finish_jobs(session, NULL);
	return true;
}
