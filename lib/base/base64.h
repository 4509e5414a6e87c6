/* Base64 (RFC 4648), in which the socket carries pixels and files. */
#pragma once

#include <stdbool.h>

#include "lib/base/buffer.h"

void edip_base64_encode(const uint8_t *bytes, size_t size, struct edip_buffer *out);

/* Appends the bytes. Padding is optional. False, with `out` as it was, if it is not base64. */
EDIP_MUST_CHECK bool edip_base64_decode(const char *text, size_t length, struct edip_buffer *out);
