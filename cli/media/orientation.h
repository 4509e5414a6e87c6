/* How a camera was held, as it notes in a JPEG's Exif data. */
#pragma once

#include "cli/media/canvas.h"

/* What makes the stored picture upright: the mirroring comes first. */
struct orientation {
	bool mirror_x, mirror_y, transpose;
};

struct orientation orientation_of_jpeg(const uint8_t *bytes, size_t size);
void orientation_apply(struct orientation orientation, struct canvas *canvas);
