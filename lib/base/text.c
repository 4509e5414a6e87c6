/* Text files as editors save them. It uses only the C library, to keep edipctl's start quick. */
#include "lib/base/text.h"

#include <iconv.h>
#include <string.h>

#define CP1252 "Windows-1252"

/* The length of the UTF-8 sequence at `bytes`, or 0 if it is none. */
static size_t sequence_length(const uint8_t *bytes, size_t size)
{
	static const uint32_t smallest[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };

	if (bytes[0] < 0x80)
		return 1;

	size_t length = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
	uint32_t character = bytes[0] & 0xFFu >> length;

	if (bytes[0] < 0xC0 || length > size)
		return 0;
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xC0) != 0x80)
			return 0;
		character = character << 6 | (bytes[i] & 0x3F);
	}
	if (character < smallest[length] || character > 0x10FFFF || (character & ~0x7FFu) == 0xD800)
		return 0;
	return length;
}

size_t edip_text_utf8_prefix(const uint8_t *bytes, size_t size)
{
	size_t at = 0, length;

	while (at < size && (length = sequence_length(bytes + at, size - at)) > 0)
		at += length;
	return at;
}

bool edip_text_is_utf8(const uint8_t *bytes, size_t size)
{
	return edip_text_utf8_prefix(bytes, size) == size;
}

static bool starts_with(const uint8_t *bytes, size_t size, const char *mark)
{
	return size >= strlen(mark) && memcmp(bytes, mark, strlen(mark)) == 0;
}

/* Text whose first special character is good UTF-8 is that, and a later fault is damage. */
static bool is_old_code_page(const uint8_t *bytes, size_t size)
{
	size_t at = 0;

	while (at < size && bytes[at] < 0x80)
		at++;
	return at < size && sequence_length(bytes + at, size - at) == 0;
}

/* Our files start with ASCII, whose UTF-16 form has a 00 on one side. */
static const char *detect_encoding(const uint8_t *bytes, size_t size, bool cp1252)
{
	if (starts_with(bytes, size, "\xFF\xFE") || (size >= 2 && bytes[0] && !bytes[1]))
		return "UTF-16LE";
	if (starts_with(bytes, size, "\xFE\xFF") || (size >= 2 && !bytes[0] && bytes[1]))
		return "UTF-16BE";
	if (cp1252 && is_old_code_page(bytes, size))
		return CP1252;
	return "UTF-8";
}

/* Appends as much as is good, and tells whether that was all. */
static bool convert(const uint8_t *bytes, size_t size, const char *encoding,
		    struct edip_buffer *out)
{
	if (strcmp(encoding, "UTF-8") == 0) {
		size_t good = edip_text_utf8_prefix(bytes, size);

		edip_buffer_append(out, bytes, good);
		return good == size;
	}

	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t room = 3 * size;
	char *from = (char *)bytes, *to = (char *)edip_buffer_reserve(out, room);

	if (converter == (iconv_t)-1)
		return false;
	/* Windows reads the five bytes that its code page leaves out as control characters. */
	while (iconv(converter, &from, &size, &to, &room) == (size_t)-1 &&
	       strcmp(encoding, CP1252) == 0) {
		*to++ = '\xC2';
		*to++ = *from++;
		size--;
		room -= 2;
	}
	iconv_close(converter);
	out->size = (size_t)((uint8_t *)to - out->data);
	return size == 0;
}

bool edip_text_decode(const uint8_t *bytes, size_t size, bool cp1252, struct edip_buffer *out,
		      struct edip_error *error)
{
	const char *encoding = detect_encoding(bytes, size, cp1252);
	EDIP_AUTO_BUFFER text = { 0 };
	bool whole = convert(bytes, size, encoding, &text);
	size_t line = 1;

	for (size_t i = starts_with(text.data, text.size, "\xEF\xBB\xBF") ? 3 : 0; i < text.size;
	     i++) {
		uint8_t byte = text.data[i];

		if (byte == '\0')
			return edip_fail(error, EDIP_ERROR_BAD_ARGUMENT,
					 "line %zu holds a zero byte, so this is not a text file",
					 line);
		if (byte == '\r' && i + 1 < text.size && text.data[i + 1] == '\n')
			continue;
		line += byte == '\r' || byte == '\n';
		edip_buffer_append_byte(out, byte == '\r' ? '\n' : byte);
	}
	return whole ||
	       edip_fail(error, EDIP_ERROR_BAD_ARGUMENT,
			 "line %zu is not valid %s; save the file as UTF-8", line, encoding);
}
