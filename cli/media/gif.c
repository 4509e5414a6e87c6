/* The block structure of GIF89a. */
#include "cli/media/gif.h"

enum {
	SCREEN_FLAGS = 10,
	BACKGROUND_INDEX = 11,
	HEADER_SIZE = 13,
	HAS_COLOR_TABLE = 0x80,

	EXTENSION = '!',
	IMAGE = ',',
	TRAILER = ';',
	GRAPHIC_CONTROL = 0xF9,
	CONTROL_SIZE = 8,
	DESCRIPTOR_SIZE = 10,
};

static size_t color_table_size(unsigned flags)
{
	return flags & HAS_COLOR_TABLE ? (size_t)3 << (flags % 8 + 1) : 0;
}

static size_t header_size(const struct gif_reader *reader)
{
	return HEADER_SIZE + color_table_size(reader->bytes[SCREEN_FLAGS]);
}

/* Skips `count` bytes and the counted blocks after them, up to the empty one. */
static bool skip_blocks(struct gif_reader *reader, size_t count)
{
	for (reader->at += count; reader->at < reader->size;) {
		size_t length = reader->bytes[reader->at];

		reader->at += 1 + length;
		if (length == 0)
			return true;
	}
	return false;
}

static enum gif_step read_image(struct gif_reader *reader)
{
	const uint8_t *descriptor = reader->bytes + reader->at;

	if (reader->size - reader->at < DESCRIPTOR_SIZE)
		return GIF_CUT_OFF;
	reader->start = reader->at;
	reader->area = (struct edip_rectangle){ (int)edip_read_word(descriptor + 1),
						(int)edip_read_word(descriptor + 3),
						(int)edip_read_word(descriptor + 5),
						(int)edip_read_word(descriptor + 7) };
	/* The LZW code size comes before the blocks. */
	return skip_blocks(reader, DESCRIPTOR_SIZE + color_table_size(descriptor[9]) + 1)
		       ? GIF_FRAME
		       : GIF_CUT_OFF;
}

enum gif_step gif_next(struct gif_reader *reader)
{
	if (reader->size < HEADER_SIZE)
		return GIF_CUT_OFF;
	if (reader->at == 0)
		reader->at = header_size(reader);
	reader->control = 0;
	reader->milliseconds = reader->disposal = 0;
	while (reader->at < reader->size) {
		size_t start = reader->at;
		const uint8_t *block = reader->bytes + start;

		if (*block == IMAGE)
			return read_image(reader);
		if (*block != EXTENSION) {
			reader->at++;
			return *block == TRAILER ? GIF_END : GIF_DAMAGED;
		}
		if (!skip_blocks(reader, 2))
			break;
		if (block[1] == GRAPHIC_CONTROL && reader->at - start == CONTROL_SIZE) {
			reader->control = start;
			reader->disposal = block[3] >> 2 & 7;
			reader->milliseconds = 10 * (int)edip_read_word(block + 4);
		}
	}
	return GIF_CUT_OFF;
}

void gif_write_frame(const struct gif_reader *reader, struct edip_buffer *out)
{
	size_t start = out->size;

	edip_buffer_append(out, reader->bytes, header_size(reader));
	/* With any other background, stb_image paints what the frame leaves uncovered. */
	out->data[start + BACKGROUND_INDEX] = 0;
	if (reader->control)
		edip_buffer_append(out, reader->bytes + reader->control, CONTROL_SIZE);
	edip_buffer_append(out, reader->bytes + reader->start, reader->at - reader->start);
	edip_buffer_append_byte(out, TRAILER);
}
