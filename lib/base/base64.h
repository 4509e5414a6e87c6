/* Base64 (RFC 4648), in which the socket carries pixels and files. */
#pragma once

#include <stdbool.h>

#include "lib/base/buffer.h"

static inline size_t edip_base64_length(size_t size)
{
	return (size + 2) / 3 * 4;
}

/* Writes that many characters and no 00. It allocates nothing, which suits libedip. */
static inline void edip_base64_write(const uint8_t *bytes, size_t size, char *out)
{
	static const char digits[] =
		"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";

	for (size_t at = 0; at < size; at += 3) {
		size_t count = EDIP_MIN(size - at, 3);
		uint32_t group = 0;

		for (size_t i = 0; i < count; i++)
			group |= (uint32_t)bytes[at + i] << (16 - 8 * i);
		for (size_t i = 0; i < 4; i++)
			*out++ = digits[i <= count ? group >> (18 - 6 * i) & 63 : 64];
	}
}

void edip_base64_encode(const uint8_t *bytes, size_t size, struct edip_buffer *out);

/* Appends the bytes. Padding is optional. False, with `out` as it was, if it is not base64. */
EDIP_MUST_CHECK bool edip_base64_decode(const char *text, size_t length, struct edip_buffer *out);
