/* Takes a GIF apart into its frames, so that the decoder sees one bounded picture at a time. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/formats/picture.h"

enum gif_step { GIF_FRAME, GIF_END, GIF_CUT_OFF, GIF_DAMAGED };

/* What becomes of a frame's area before the next frame is drawn. Otherwise it stays. */
enum { GIF_DISPOSE_CLEAR = 2, GIF_DISPOSE_RESTORE = 3 };

/* Start with only the first two set. */
struct gif_reader {
	const uint8_t *bytes;
	size_t size;
	size_t at;

	/* The frame that was found last: */
	size_t control; /* the offset of its graphic control extension, or 0 */
	size_t start;
	struct edip_rectangle area;
	int milliseconds;
	int disposal;
};

enum gif_step gif_next(struct gif_reader *reader);

/* Appends a GIF of the full size that holds that frame alone. */
void gif_write_frame(const struct gif_reader *reader, struct edip_buffer *out);
