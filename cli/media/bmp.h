/* The kinds of BMP that stb_image refuses or misreads: run lengths, and the OS/2 header. */
#pragma once

#include <stdbool.h>

#include "lib/base/buffer.h"

/* Offsets in a BMP with a Windows header. */
enum {
	BMP_FILE_SIZE = 2,
	BMP_PIXELS = 10,
	BMP_HEADER = 14,
	BMP_WIDTH = 18,
	BMP_HEIGHT = 22,
	BMP_BITS = 28,
	BMP_COMPRESSION = 30,
};

enum { BMP_OS2_HEADER_SIZE = 12 };
enum { BMP_PLAIN, BMP_RUNS_8, BMP_RUNS_4, BMP_BIT_FIELDS };

/* These take a file that is longer than BMP_COMPRESSION. */
bool bmp_needs_rewriting(const uint8_t *bytes);

/*
 * Appends the picture as a plain BMP; of one with more than `most_pixels`, only the header. False
 * if it is damaged.
 */
EDIP_MUST_CHECK bool bmp_rewrite(const uint8_t *bytes, size_t size, int64_t most_pixels,
				 struct edip_buffer *out);
