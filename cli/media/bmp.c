/* Rewrites a BMP with a Windows header and plain rows. */
#include "cli/media/bmp.h"

#include <string.h>

enum { WINDOWS_HEADER_SIZE = 40, ENTRY_SIZE = 4, MOST_COLORS = 256 };

/* After a count of 0. Any higher code is the number of indexes that follow. */
enum { END_OF_ROW, END_OF_PICTURE, MOVE };

struct source {
	const uint8_t *bytes;
	size_t size;
	uint32_t width, height;
	unsigned bits;
	bool runs;
	size_t palette, entry_size, pixels;
};

static bool is_os2(const uint8_t *bytes)
{
	return edip_read_long(bytes + BMP_HEADER) == BMP_OS2_HEADER_SIZE;
}

bool bmp_needs_rewriting(const uint8_t *bytes)
{
	return is_os2(bytes) || bytes[BMP_COMPRESSION] == BMP_RUNS_8 ||
	       bytes[BMP_COMPRESSION] == BMP_RUNS_4;
}

static struct source read_header(const uint8_t *bytes, size_t size)
{
	enum { OS2_HEIGHT = 20, OS2_BITS = 24, OS2_ENTRY_SIZE = 3 };
	bool os2 = is_os2(bytes);

	return (struct source){
		bytes,
		size,
		.width =
			os2 ? edip_read_word(bytes + BMP_WIDTH) : edip_read_long(bytes + BMP_WIDTH),
		.height = os2 ? edip_read_word(bytes + OS2_HEIGHT)
			      : edip_read_long(bytes + BMP_HEIGHT),
		.bits = os2				       ? bytes[OS2_BITS]
			: bytes[BMP_COMPRESSION] == BMP_RUNS_8 ? 8
							       : 4,
		.runs = !os2,
		.palette = BMP_HEADER + edip_read_word(bytes + BMP_HEADER),
		.entry_size = os2 ? OS2_ENTRY_SIZE : ENTRY_SIZE,
		.pixels = edip_read_long(bytes + BMP_PIXELS),
	};
}

static void write_header(const struct source *source, unsigned bits, struct edip_buffer *out)
{
	uint32_t colors = bits <= 8 ? MOST_COLORS : 0;
	uint32_t pixels = BMP_HEADER + WINDOWS_HEADER_SIZE + ENTRY_SIZE * colors;
	const uint32_t fields[13] = {
		0, 0, pixels, WINDOWS_HEADER_SIZE, source->width, source->height, 1 | bits << 16
	};

	edip_buffer_append_text(out, "BM");
	for (size_t i = 0; i < EDIP_COUNT(fields); i++) {
		edip_buffer_append_word(out, fields[i] & UINT16_MAX);
		edip_buffer_append_word(out, fields[i] >> 16);
	}
	for (size_t i = 0, at = source->palette; i < colors; i++, at += source->entry_size) {
		bool present = at + source->entry_size <= source->pixels;

		edip_buffer_append_triple(out, present ? edip_read_triple(source->bytes + at) : 0);
		edip_buffer_append_byte(out, 0);
	}
}

/* `step` is 0 to repeat the first byte. */
static void put_indexes(const struct source *source, const uint8_t *from, size_t step, size_t count,
			uint8_t *row, size_t x)
{
	for (size_t i = 0; i < count && x + i < source->width; i++)
		row[x + i] =
			(uint8_t)(source->bits == 8 ? from[i * step]
						    : from[i / 2 * step] >> (i % 2 ? 0 : 4) & 15);
}

/* Into a byte for each pixel. Those that are skipped keep index 0. */
static bool expand_runs(const struct source *source, uint8_t *rows, size_t stride)
{
	size_t x = 0, y = 0;

	for (size_t at = source->pixels; y < source->height;) {
		if (source->size - at < 2)
			return y + 1 == source->height && x >= source->width;

		const uint8_t *pair = source->bytes + at;
		size_t count = pair[0], code = count ? END_OF_ROW : pair[1];
		size_t extra = code == MOVE  ? 2
			       : code > MOVE ? (code * source->bits + 15) / 16 * 2
					     : 0;

		if (source->size - at - 2 < extra)
			return false;
		at += 2 + extra;
		if (count) {
			put_indexes(source, pair + 1, 0, count, rows + y * stride, x);
			x += count;
		} else if (code == END_OF_PICTURE) {
			break;
		} else if (code <= MOVE) {
			x = code == MOVE ? x + pair[2] : 0;
			y += code == MOVE ? pair[3] : 1;
		} else {
			put_indexes(source, pair + 2, 1, code, rows + y * stride, x);
			x += code;
		}
	}
	return true;
}

bool bmp_rewrite(const uint8_t *bytes, size_t size, int64_t most_pixels, struct edip_buffer *out)
{
	struct source source = read_header(bytes, size);
	unsigned bits = source.runs ? 8 : source.bits;

	if (source.pixels > size || source.width < 1 || source.width > INT32_MAX ||
	    source.height < 1 || source.height > INT32_MAX)
		return false;
	write_header(&source, bits, out);
	if ((int64_t)source.width * source.height > most_pixels)
		return true;

	size_t stride = (size_t)(((uint64_t)source.width * bits + 31) / 32 * 4);

	if (!source.runs) {
		if (stride == 0 || (size - source.pixels) / stride < source.height)
			return false;
		edip_buffer_append(out, bytes + source.pixels, stride * source.height);
		return true;
	}

	size_t total = stride * source.height;
	uint8_t *rows = memset(edip_buffer_reserve(out, total), 0, total);

	out->size += total;
	return expand_runs(&source, rows, stride);
}
