/* Reading the Exif orientation, and turning a picture upright. */
#include "cli/media/orientation.h"

#include <libexif/exif-data.h>
#include <string.h>

#include "lib/base/memory.h"

struct orientation orientation_of_jpeg(const uint8_t *bytes, size_t size)
{
	static const struct orientation by_value[] = {
		[2] = { .mirror_x = true },
		[3] = { .mirror_x = true, .mirror_y = true },
		[4] = { .mirror_y = true },
		[5] = { .transpose = true },
		[6] = { .mirror_y = true, .transpose = true },
		[7] = { .mirror_x = true, .mirror_y = true, .transpose = true },
		[8] = { .mirror_x = true, .transpose = true },
	};
	ExifData *data = exif_data_new_from_data(bytes, (unsigned)size);
	const ExifEntry *entry =
		data ? exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : NULL;
	size_t value = entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2
			       ? exif_get_short(entry->data, exif_data_get_byte_order(data))
			       : 0;

	exif_data_unref(data);
	return by_value[value < EDIP_COUNT(by_value) ? value : 0];
}

void orientation_apply(struct orientation orientation, struct canvas *canvas)
{
	if (!orientation.mirror_x && !orientation.mirror_y && !orientation.transpose)
		return;

	struct canvas upright = { orientation.transpose ? canvas->height : canvas->width,
				  orientation.transpose ? canvas->width : canvas->height,
				  edip_allocate(canvas_size(canvas), 1) };

	for (int y = 0; y < canvas->height; y++)
		for (int x = 0; x < canvas->width; x++)
			memcpy(orientation.transpose ? canvas_pixel(&upright, y, x)
						     : canvas_pixel(&upright, x, y),
			       canvas_pixel(canvas,
					    orientation.mirror_x ? canvas->width - 1 - x : x,
					    orientation.mirror_y ? canvas->height - 1 - y : y),
			       CANVAS_CHANNELS);
	canvas_release(canvas);
	*canvas = upright;
}
