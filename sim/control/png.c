/* Pictures as PNG files. */
#include "sim/control/png.h"

#include <png.h>
#include <stdlib.h>

#include "lib/formats/pixels.h"

void sim_png_encode(const struct edip_picture *picture, int zoom, struct edip_buffer *out)
{
	EDIP_AUTO_PICTURE zoomed =
		edip_picture_new(picture->width * zoom, picture->height * zoom, 0);
	EDIP_AUTO_BUFFER rgb = { 0 };
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = zoomed.width,
			    .height = zoomed.height,
			    .format = PNG_FORMAT_RGB,
			    .flags = PNG_IMAGE_FLAG_FAST };
	png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);

	for (int y = 0; y < zoomed.height; y++)
		for (int x = 0; x < zoomed.width; x++)
			edip_picture_row(&zoomed, y)[x] =
				edip_picture_row(picture, y / zoom)[x / zoom];
	edip_pixels_encode(EDIP_PIXELS_RGB, &zoomed, &rgb);
	if (!png_image_write_to_memory(&image, edip_buffer_reserve(out, size), &size, false,
				       rgb.data, 0, NULL))
		abort(); /* out of memory */
	out->size += size;
}
