/* Pictures as PNG files. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/formats/picture.h"

/* Appends the file, with each pixel as a square of `zoom`. */
void sim_png_encode(const struct edip_picture *picture, int zoom, struct edip_buffer *out);
