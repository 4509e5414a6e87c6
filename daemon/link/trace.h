/* The log of --trace: a line for each exchange, in hexadecimal and decoded. */
#pragma once

#include "daemon/link/wire.h"

/* Either packet may be NULL. Of a run of fetches that bring nothing, only the first is logged. */
void trace_exchange(struct wire *wire, const struct edip_packet *packet, enum outcome outcome,
		    const struct edip_packet *reply);
