/* A growing run of bytes. */
#include "lib/base/buffer.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"

enum { SMALLEST_CAPACITY = 64 };

void edip_buffer_release(struct edip_buffer *buffer)
{
	free(buffer->data);
	*buffer = (struct edip_buffer){ 0 };
}

uint8_t *edip_buffer_reserve(struct edip_buffer *buffer, size_t count)
{
	if (!buffer->data || buffer->capacity - buffer->size < count) {
		size_t grown = EDIP_MAX(buffer->capacity * 2, (size_t)SMALLEST_CAPACITY);

		buffer->capacity = EDIP_MAX(grown, buffer->size + count);
		buffer->data = edip_reallocate(buffer->data, buffer->capacity, 1);
	}
	return buffer->data + buffer->size;
}

void edip_buffer_append(struct edip_buffer *buffer, const void *bytes, size_t count)
{
	if (count == 0)
		return;
	memcpy(edip_buffer_reserve(buffer, count), bytes, count);
	buffer->size += count;
}

void edip_buffer_append_byte(struct edip_buffer *buffer, unsigned byte)
{
	*edip_buffer_reserve(buffer, 1) = (uint8_t)byte;
	buffer->size++;
}

void edip_buffer_append_word(struct edip_buffer *buffer, unsigned word)
{
	edip_buffer_append_byte(buffer, word & 0xFF);
	edip_buffer_append_byte(buffer, word >> 8);
}

void edip_buffer_append_triple(struct edip_buffer *buffer, size_t triple)
{
	edip_buffer_append_word(buffer, triple & UINT16_MAX);
	edip_buffer_append_byte(buffer, (unsigned)(triple >> 16));
}

void edip_buffer_append_text(struct edip_buffer *buffer, const char *text)
{
	edip_buffer_append(buffer, text, strlen(text));
}

void edip_buffer_printf(struct edip_buffer *buffer, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	int length = vsnprintf(NULL, 0, format, arguments);
	va_end(arguments);
	if (length <= 0)
		return;

	char *end = (char *)edip_buffer_reserve(buffer, (size_t)length + 1);

	va_start(arguments, format);
	vsnprintf(end, (size_t)length + 1, format, arguments);
	va_end(arguments);
	buffer->size += (size_t)length;
}

void edip_buffer_consume(struct edip_buffer *buffer, size_t count)
{
	if (count == 0)
		return;
	buffer->size -= count;
	memmove(buffer->data, buffer->data + count, buffer->size);
}

char *edip_buffer_text(struct edip_buffer *buffer)
{
	*edip_buffer_reserve(buffer, 1) = '\0';
	return (char *)buffer->data;
}
