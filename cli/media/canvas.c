/* Scaling. */
#include "cli/media/canvas.h"

#include <stdlib.h>

#include "lib/base/memory.h"
#include "lib/formats/pixels.h"

void canvas_release(struct canvas *canvas)
{
	free(canvas->rgba);
	*canvas = (struct canvas){ 0 };
}

struct canvas canvas_from_picture(const struct edip_picture *picture)
{
	struct edip_buffer bytes = { 0 };

	edip_pixels_encode(EDIP_PIXELS_RGBA, picture, &bytes);
	return (struct canvas){ picture->width, picture->height, bytes.data };
}

static int in_proportion(int64_t value, int64_t numerator, int64_t denominator)
{
	return (int)EDIP_MAX((value * numerator + denominator / 2) / denominator, 1);
}

void canvas_fit(const struct picture_options *options, int *width, int *height)
{
	int box_width = EDIP_MAX(options->width, 1), box_height = EDIP_MAX(options->height, 1);

	if (options->fit == PICTURE_FIT_NONE ||
	    (options->fit == PICTURE_FIT_SHRINK && *width <= box_width && *height <= box_height))
		return;
	if (options->fit != PICTURE_FIT_STRETCH) {
		if ((int64_t)*width * box_height > (int64_t)*height * box_width)
			box_height = in_proportion(*height, box_width, *width);
		else
			box_width = in_proportion(*width, box_height, *height);
	}
	*width = box_width;
	*height = box_height;
}

/*
 * Along one axis, in units in which an old pixel is `new_count` long and a new one `old_count`:
 * how much of the old pixel lies within the new one.
 */
static int64_t overlap(int64_t old, int old_count, int64_t new, int new_count)
{
	return EDIP_MIN((old + 1) * new_count, (new + 1) * old_count) -
	       EDIP_MAX(old * new_count, new *old_count);
}

/* Colours are weighted by their alpha, so that hidden ones leave no fringe. */
static void average(const struct canvas *from, const struct canvas *to, int x, int y)
{
	int left = (int)((int64_t)x * from->width / to->width);
	int64_t sums[CANVAS_CHANNELS] = { 0 }, high, wide;
	int64_t area = (int64_t)from->width * from->height;
	uint8_t *result = canvas_pixel(to, x, y);

	for (int row = (int)((int64_t)y * from->height / to->height);
	     (high = overlap(row, from->height, y, to->height)) > 0; row++)
		for (int column = left; (wide = overlap(column, from->width, x, to->width)) > 0;
		     column++) {
			const uint8_t *pixel = canvas_pixel(from, column, row);
			int64_t weight = high * wide * pixel[CANVAS_ALPHA];

			for (int channel = 0; channel < CANVAS_ALPHA; channel++)
				sums[channel] += weight * pixel[channel];
			sums[CANVAS_ALPHA] += weight;
		}

	int64_t total = sums[CANVAS_ALPHA];

	for (int channel = 0; channel < CANVAS_ALPHA && total > 0; channel++)
		result[channel] = (uint8_t)((sums[channel] + total / 2) / total);
	result[CANVAS_ALPHA] = (uint8_t)((total + area / 2) / area);
}

struct canvas canvas_scale(const struct canvas *canvas, int width, int height)
{
	struct canvas scaled = { width, height };

	scaled.rgba = edip_allocate(canvas_size(&scaled), 1);
	for (int y = 0; y < height; y++)
		for (int x = 0; x < width; x++)
			average(canvas, &scaled, x, y);
	return scaled;
}
