/* Time, in microseconds throughout. */
#pragma once

#include <stdint.h>
#include <time.h>

#define EDIP_MILLISECOND UINT64_C(1000)
#define EDIP_SECOND UINT64_C(1000000)
#define EDIP_NEVER UINT64_MAX

static inline uint64_t edip_clock_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * EDIP_SECOND + (uint64_t)now.tv_nsec / 1000;
}

/* 0 once it has passed. */
static inline uint64_t edip_clock_until(uint64_t deadline)
{
	uint64_t now = edip_clock_now();

	return deadline > now ? deadline - now : 0;
}

static inline struct timespec edip_clock_timespec(uint64_t microseconds)
{
	return (struct timespec){ .tv_sec = (time_t)(microseconds / EDIP_SECOND),
				  .tv_nsec = (long)(microseconds % EDIP_SECOND * 1000) };
}
