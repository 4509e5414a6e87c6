/* Seeded random numbers (SplitMix64), the same on every machine. Any state is a good seed. */
#pragma once

#include <stdint.h>

static inline uint64_t edip_random_next(uint64_t *state)
{
	uint64_t mixed = *state += UINT64_C(0x9E3779B97F4A7C15);

	mixed = (mixed ^ mixed >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
	mixed = (mixed ^ mixed >> 27) * UINT64_C(0x94D049BB133111EB);
	return mixed ^ mixed >> 31;
}

/* A number from `low` to `high`, both included. */
static inline int edip_random_between(uint64_t *state, int low, int high)
{
	return (int)(low +
		     (int64_t)(edip_random_next(state) % (uint64_t)((int64_t)high - low + 1)));
}
