/* I16, an instrument: a background, and a patch over it for each position of the needle. */
#pragma once

#include "lib/formats/picture.h"

struct edip_i16 {
	const uint8_t *bytes; /* borrowed; from the ESC on */
	size_t size;
	int key;	 /* the RGB565 value that is transparent */
	int first, last; /* frame numbers; the first is the background */
	int width, height;
};

/* Both take a file of the vendor's editor, which starts with a length, or an object in flash. */
bool edip_i16_recognize(const uint8_t *bytes, size_t size);
EDIP_MUST_CHECK bool edip_i16_parse(const uint8_t *bytes, size_t size, struct edip_i16 *i16,
				    struct edip_error *error);

/* The whole instrument as that frame shows it: the background with the frame's patch. */
EDIP_MUST_CHECK bool edip_i16_decode(const struct edip_i16 *i16, int number,
				     struct edip_picture *picture, struct edip_error *error);
