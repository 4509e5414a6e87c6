/* Raw pixels, as the socket carries them: row by row from the top left. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/formats/picture.h"

enum edip_pixel_format {
	EDIP_PIXELS_RGB,
	EDIP_PIXELS_RGBA,   /* less alpha than 128 is transparent */
	EDIP_PIXELS_RGB565, /* low byte first */
	EDIP_PIXELS_GRAY,
	EDIP_PIXELS_MONO, /* as in PBM: leftmost in bit 7, set is ink, rows of whole bytes */
};

/* "rgb", "rgba", "rgb565", "gray", "mono", NULL. */
extern const char *const edip_pixel_format_names[];

size_t edip_pixels_size(enum edip_pixel_format format, int width, int height);

/* `bytes` must have that size. */
struct edip_picture edip_pixels_decode(enum edip_pixel_format format, const uint8_t *bytes,
				       int width, int height);
void edip_pixels_encode(enum edip_pixel_format format, const struct edip_picture *picture,
			struct edip_buffer *out);
