/* The clock and the pins of one session. The daemon has real ones, the tests virtual ones. */
#pragma once

#include <stdint.h>

#include "lib/base/error.h"

enum pin { PIN_RESET, PIN_WAKE };

/* Times are in microseconds. */
struct platform {
	uint64_t (*now)(struct platform *platform);
	/* Waits in the middle of an exchange: no other display may use the line. */
	void (*sleep)(struct platform *platform, uint64_t duration);
	/*
	 * Leaves the line to other displays until `time`, and for one turn even if that has passed.
	 * If `idle`, it returns early when the mailbox changes or SBUF falls.
	 */
	void (*wait)(struct platform *platform, uint64_t time, bool idle);

	/* Opens those of the wired pins that are not yet open. */
	bool (*open_pins)(struct platform *platform, struct edip_error *error);
	/* Whether SBUF is low. Only a fall after this call ends an idle wait. */
	bool (*has_data)(struct platform *platform, bool *low, struct edip_error *error);
	bool (*pull_low)(struct platform *platform, enum pin pin, bool low,
			 struct edip_error *error);
};
