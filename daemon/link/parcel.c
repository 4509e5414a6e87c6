/*
 * An ACK or NAK is one unprotected byte, and either can turn into the other. Only a marker proves
 * that a packet ran, and only a later marker without it that it did not.
 */
#include "daemon/link/parcel.h"

#include <string.h>

#include "daemon/link/control.h"
#include "daemon/link/probe.h"

enum delivery parcel_give_up(struct session *session, const char *reason)
{
	edip_error_set(&session->error, EDIP_ERROR_TIMEOUT,
		       "%s, so it is not known how much of this has run; check the display's state",
		       reason);
	known_settings_forget(&session->known);
	return DELIVERY_UNCERTAIN;
}

/* Every try has new markers. */
static size_t wrap(struct session *session, const struct parcel *parcel, uint8_t *data)
{
	struct inbox *inbox = &session->inbox;
	size_t size = 0;

	if (parcel->query.command) {
		inbox_new_marker(inbox, data);
		size += MARKER_COMMAND_SIZE;
	}
	memcpy(data + size, parcel->bytes, parcel->size);
	size += parcel->size;
	inbox_watch(inbox, inbox_new_marker(inbox, data + size));
	inbox->query = parcel->query;
	inbox->answers = parcel->answers;
	return size + MARKER_COMMAND_SIZE;
}

static enum delivery deliver_marked(struct session *session, const struct parcel *parcel)
{
	struct inbox *inbox = &session->inbox;
	uint8_t data[EDIP_PACKET_MAX_DATA];
	struct tries tries = { 0 };
	enum outcome outcome;

	for (;;) {
		size_t size = wrap(session, parcel, data);
		bool trusted = !parcel->awaited && !parcel->phantom && session->wire.wariness == 0;

		if (!control_send(session, data, size, 0, &outcome))
			return DELIVERY_FAULT;
		if (outcome == OUTCOME_ACK && trusted) {
			inbox_owe(inbox, inbox->watched);
			return DELIVERY_DONE;
		}
		/* Before the probe, which would empty the buffer and hide why it was refused. */
		if (outcome != OUTCOME_ACK &&
		    !control_prepare_resend(session, &tries, outcome, size))
			return DELIVERY_FAULT;
		if (!probe_await(session, outcome == OUTCOME_ACK ? PROBE_AFTER_ACK : 0, EDIP_NEVER))
			return DELIVERY_FAULT;
		if (inbox->watched_returned)
			return DELIVERY_DONE;
		if (inbox->crowded && outcome != OUTCOME_NAK)
			return parcel_give_up(session,
					      "the send buffer may have overflowed while an "
					      "acknowledgement was in doubt");
		if (outcome != OUTCOME_ACK)
			continue;
		if (!parcel->phantom)
			return parcel_give_up(session, "the display acknowledged a damaged packet");
		if (!control_retry(session, &tries, OUTCOME_GARBLED))
			return DELIVERY_FAULT;
	}
}

enum delivery parcel_deliver(struct session *session, const struct parcel *parcel)
{
	if (parcel->marked && (parcel->awaited || !session->without_markers))
		return deliver_marked(session, parcel);
	return control_send_harmless(session, parcel->bytes, parcel->size) ? DELIVERY_DONE
									   : DELIVERY_FAULT;
}
