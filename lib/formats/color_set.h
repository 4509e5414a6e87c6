/* Numbers the different values of a picture, for as long as they fit a palette. */
#pragma once

#include <stdint.h>

enum { EDIP_COLOR_SET_LIMIT = 256, EDIP_COLOR_SET_SLOTS = 1024 };

/* A zeroed set is empty. */
struct edip_color_set {
	int count; /* stops at one more than the limit */
	uint32_t values[EDIP_COLOR_SET_LIMIT];
	uint16_t slots[EDIP_COLOR_SET_SLOTS]; /* a hash table of numbers plus one */
};

/* The value's number, which is new if the value is. -1 if there is no room for it. */
static inline int edip_color_set_add(struct edip_color_set *set, uint32_t value)
{
	uint32_t slot = (value * UINT32_C(0x9E3779B1) >> 16) % EDIP_COLOR_SET_SLOTS;

	for (; set->slots[slot]; slot = (slot + 1) % EDIP_COLOR_SET_SLOTS)
		if (set->values[set->slots[slot] - 1] == value)
			return set->slots[slot] - 1;
	if (set->count >= EDIP_COLOR_SET_LIMIT) {
		set->count = EDIP_COLOR_SET_LIMIT + 1;
		return -1;
	}
	set->values[set->count++] = value;
	set->slots[slot] = (uint16_t)set->count;
	return set->count - 1;
}
