/* Base64. */
#include "lib/base/base64.h"

void edip_base64_encode(const uint8_t *bytes, size_t size, struct edip_buffer *out)
{
	size_t length = edip_base64_length(size);

	edip_base64_write(bytes, size, (char *)edip_buffer_reserve(out, length));
	out->size += length;
}

static int digit_value(char digit)
{
	if (digit >= 'A' && digit <= 'Z')
		return digit - 'A';
	if (digit >= 'a' && digit <= 'z')
		return digit - 'a' + 26;
	if (digit >= '0' && digit <= '9')
		return digit - '0' + 52;
	return digit == '+' ? 62 : digit == '/' ? 63 : -1;
}

bool edip_base64_decode(const char *text, size_t length, struct edip_buffer *out)
{
	uint8_t *end = edip_buffer_reserve(out, length / 4 * 3 + 2);
	unsigned bits = 0, bit_count = 0, padding = 0;

	for (size_t i = 0; i < length; i++) {
		int value = digit_value(text[i]);

		/* The base64 command breaks its lines. */
		if (text[i] == '\n' || text[i] == '\r' || (text[i] == '=' && ++padding <= 2))
			continue;
		if (value < 0 || padding > 0)
			return false;
		bits = (bits & 0xFF) << 6 | (unsigned)value;
		bit_count += 6;
		if (bit_count >= 8) {
			bit_count -= 8;
			*end++ = (uint8_t)(bits >> bit_count);
		}
	}
	if (bit_count == 6)
		return false;
	out->size = (size_t)(end - out->data);
	return true;
}
