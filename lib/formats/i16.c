/* Reading I16. */
#include "lib/formats/i16.h"

#include <string.h>

#include "lib/formats/g16.h"
#include "lib/formats/raster.h"

enum { LENGTH_SIZE = 4, TABLE_OFFSET = 34, ENTRY_SIZE = 12, BITS = 16 };

static bool starts_at(const uint8_t *bytes, size_t size, size_t start)
{
	return size >= start + EDIP_G16_PREFIX_SIZE + 3 &&
	       memcmp(bytes + start, "\x1BUL", 3) == 0 &&
	       memcmp(bytes + start + EDIP_G16_PREFIX_SIZE, "I16", 3) == 0;
}

bool edip_i16_recognize(const uint8_t *bytes, size_t size)
{
	return starts_at(bytes, size, 0) || starts_at(bytes, size, LENGTH_SIZE);
}

static size_t entry_offset(const struct edip_i16 *i16, int number)
{
	return TABLE_OFFSET + ENTRY_SIZE * (size_t)(number - i16->first);
}

bool edip_i16_parse(const uint8_t *bytes, size_t size, struct edip_i16 *i16,
		    struct edip_error *error)
{
	if (starts_at(bytes, size, LENGTH_SIZE)) {
		size_t length = edip_read_long(bytes);

		if (length > size - LENGTH_SIZE)
			return edip_fail(error, EDIP_ERROR_BAD_ARGUMENT,
					 "the I16 is cut off: it has %zu of %zu bytes",
					 size - LENGTH_SIZE, length);
		bytes += LENGTH_SIZE;
		size = length;
	}
	if (!starts_at(bytes, size, 0) || size < TABLE_OFFSET)
		return edip_fail(error, EDIP_ERROR_BAD_ARGUMENT, "it has no whole I16 header");

	const uint8_t *header = bytes + EDIP_G16_PREFIX_SIZE;

	*i16 = (struct edip_i16){
		.bytes = bytes,
		.size = size,
		.key = (int)edip_read_word(header + EDIP_RASTER_KEY),
		.first = header[EDIP_RASTER_FIRST],
		.last = header[EDIP_RASTER_LAST],
		.width = (int)edip_read_word(header + EDIP_RASTER_WIDTH),
		.height = (int)edip_read_word(header + EDIP_RASTER_HEIGHT),
	};
	if (header[EDIP_RASTER_BITS] != BITS)
		return edip_fail(error, EDIP_ERROR_UNSUPPORTED,
				 "the I16 has %d bits a pixel; only %d are understood",
				 header[EDIP_RASTER_BITS], BITS);
	if (i16->first > i16->last || entry_offset(i16, i16->last + 1) > size)
		return edip_fail(error, EDIP_ERROR_BAD_ARGUMENT,
				 "the I16's frame table is damaged or cut off");
	return true;
}

static bool decode_patch(const struct edip_i16 *i16, int number, struct edip_picture *patch,
			 struct edip_error *error)
{
	struct edip_frame_entry entry =
		edip_frame_entry_read(i16->bytes + entry_offset(i16, number));
	struct edip_raster raster = {
		.width = entry.width,
		.height = entry.height,
		.bits = BITS,
		.run_lengths = entry.flags & EDIP_FRAME_RUN_LENGTHS,
		.key = i16->key,
	};

	if (number != i16->first && (entry.width == 0 || entry.height == 0))
		return true;
	if (!edip_raster_decode(&raster, i16->bytes, i16->size, entry.offset, patch, error))
		return edip_fail_within(error, "frame %d of the I16", number);
	return true;
}

bool edip_i16_decode(const struct edip_i16 *i16, int number, struct edip_picture *picture,
		     struct edip_error *error)
{
	EDIP_AUTO_PICTURE patch = { 0 };

	if (number < i16->first || number > i16->last)
		return edip_fail(error, EDIP_ERROR_BAD_ARGUMENT,
				 "the I16 has the frames %d..%d, not %d", i16->first, i16->last,
				 number);
	if (number != i16->first && !decode_patch(i16, number, &patch, error))
		return false;
	if (!decode_patch(i16, i16->first, picture, error))
		return false;

	const uint8_t *position = i16->bytes + entry_offset(i16, number) + EDIP_FRAME_ENTRY_SIZE;

	edip_picture_overlay(picture, &patch, (int)edip_read_word(position),
			     (int)edip_read_word(position + 2));
	return true;
}
