/* Which events a client wants. */
#pragma once

#include "daemon/api/server.h"

#define EVERY_EVENT_KIND UINT32_MAX

struct subscription {
	bool active;
	uint32_t kinds;
	const struct display *display; /* NULL for all */
};

/* The kinds that a client may ask for. They end with NULL. */
extern const char *const event_kinds[];

/* The kind's bit in a subscription, or 0 if there is no such kind. */
uint32_t event_kind_bit(const char *kind);

void subscription_start(struct subscription *subscription, struct server *server, uint32_t kinds,
			const struct display *display);
void subscription_end(struct subscription *subscription, struct server *server);
bool subscription_matches(const struct subscription *subscription, const struct display *display,
			  uint32_t kind_bit);
