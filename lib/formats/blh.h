/* BLH, the mono models' picture: width, height, and rows of bits. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/formats/picture.h"

/* The eDIP160 shows these two as steady greys in grey mode, and otherwise lets them blink. */
enum { EDIP_PIXEL_DARK_GRAY = 0x555555, EDIP_PIXEL_LIGHT_GRAY = 0xAAAAAA };

/*
 * Gives ink and paper. With two `planes`, as in a hardcopy in grey mode, width and height are
 * followed by two sets of rows, one for each blink phase: a pixel in both is ink, in the first
 * alone dark grey, and in the second alone light grey.
 */
EDIP_MUST_CHECK bool edip_blh_decode(const uint8_t *bytes, size_t size, int planes,
				     struct edip_picture *picture, struct edip_error *error);

/* Appends a picture of at most 255x255 in that form. In one plane, dark pixels are drawn. */
void edip_blh_encode(const struct edip_picture *picture, int planes, struct edip_buffer *out);
