/* Exchanges that are tried until they succeed, within bounds: all but the delivery of commands. */
#pragma once

#include "daemon/link/session.h"

#define CHECK_INTERVAL EDIP_SECOND

/* The failures so far of one thing that is being tried. Start with it zeroed. */
struct tries {
	unsigned failures, silences;
	uint64_t silent_since, refused_since;
};

/* Counts a failure. False if that was one too many. */
EDIP_MUST_CHECK bool control_retry(struct session *session, struct tries *tries,
				   enum outcome outcome);

/* False, as FAULT_STUCK, if a display that has run nothing since then is not worth waiting for. */
EDIP_MUST_CHECK bool control_keep_waiting(struct session *session, uint64_t since);

/* Sends a data packet once. `outcome` is never OUTCOME_GONE. */
EDIP_MUST_CHECK bool control_send(struct session *session, const uint8_t *data, size_t size,
				  unsigned options, enum outcome *outcome);

/* Makes ready to send `size` bytes again after this outcome: waits for room, checks for a reset. */
EDIP_MUST_CHECK bool control_prepare_resend(struct session *session, struct tries *tries,
					    enum outcome outcome, size_t size);

/* Sends data that may run any number of times, until they are acknowledged. */
EDIP_MUST_CHECK bool control_send_harmless(struct session *session, const uint8_t *data,
					   size_t size);

/* Waits a while for the receive buffer to have room. `waited` says whether it had none at first. */
EDIP_MUST_CHECK bool control_await_room(struct session *session, size_t size, bool *waited);

/* One try at any answer. It loses no event. */
enum outcome control_hello(struct session *session, unsigned options);

/* Sets the time-out by which a reset is noticed, and learns the packet size. */
EDIP_MUST_CHECK bool control_configure(struct session *session);

/* False, as FAULT_RESET, if the display has restarted. */
EDIP_MUST_CHECK bool control_check(struct session *session);

/* The same, if the last check is older than CHECK_INTERVAL. */
EDIP_MUST_CHECK bool control_check_if_due(struct session *session);

/* Moves one packet from the send buffer to the inbox, exactly once. */
EDIP_MUST_CHECK bool control_fetch(struct session *session);
