/* Compiler attributes and the small macros that every part uses. */
#pragma once

#define EDIP_MUST_CHECK __attribute__((warn_unused_result))
#define EDIP_UNUSED __attribute__((unused))
#define EDIP_PRINTF(format_index, first_index) \
	__attribute__((format(printf, format_index, first_index)))
#define EDIP_CLEANUP(function) __attribute__((cleanup(function)))

#define EDIP_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define EDIP_MIN(a, b) ((a) < (b) ? (a) : (b))
#define EDIP_MAX(a, b) ((a) > (b) ? (a) : (b))
#define EDIP_CLAMP(value, low, high) EDIP_MIN(EDIP_MAX(value, low), high)
