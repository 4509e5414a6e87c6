/* A growing run of bytes. A zeroed buffer is empty and ready for use. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lib/base/macros.h"

struct edip_buffer {
	uint8_t *data;
	size_t size;
	size_t capacity;
};

/* Frees the bytes and leaves the buffer empty. */
void edip_buffer_release(struct edip_buffer *buffer);

/* For local variables: `EDIP_AUTO_BUFFER bytes = { 0 };`. */
#define EDIP_AUTO_BUFFER EDIP_CLEANUP(edip_buffer_release) struct edip_buffer

/* Makes room for `count` more bytes and returns where they go. The size stays as it is. */
uint8_t *edip_buffer_reserve(struct edip_buffer *buffer, size_t count);

void edip_buffer_append(struct edip_buffer *buffer, const void *bytes, size_t count);
void edip_buffer_append_byte(struct edip_buffer *buffer, unsigned byte);
/* Two bytes, low first. */
void edip_buffer_append_word(struct edip_buffer *buffer, unsigned word);
/* Three bytes, low first: how the displays write addresses and lengths. */
void edip_buffer_append_triple(struct edip_buffer *buffer, size_t triple);
void edip_buffer_append_text(struct edip_buffer *buffer, const char *text);
void edip_buffer_printf(struct edip_buffer *buffer, const char *format, ...) EDIP_PRINTF(2, 3);

/* Removes `count` bytes from the front. */
void edip_buffer_consume(struct edip_buffer *buffer, size_t count);

/* The bytes as a C string, valid until the buffer changes. The closing 00 is not counted. */
char *edip_buffer_text(struct edip_buffer *buffer);

static inline unsigned edip_read_word(const uint8_t *bytes)
{
	return bytes[0] | (unsigned)bytes[1] << 8;
}

static inline uint32_t edip_read_long(const uint8_t *bytes)
{
	return edip_read_word(bytes) | edip_read_word(bytes + 2) << 16;
}

static inline unsigned edip_read_triple(const uint8_t *bytes)
{
	return edip_read_word(bytes) | (unsigned)bytes[2] << 16;
}
