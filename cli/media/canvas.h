/* A decoded picture with all its colours and alpha, and its way to what a display can show. */
#pragma once

#include "cli/media/load.h"

enum { CANVAS_CHANNELS = 4, CANVAS_ALPHA = 3 };

struct canvas {
	int width, height;
	uint8_t *rgba;
};

void canvas_release(struct canvas *canvas);
#define AUTO_CANVAS EDIP_CLEANUP(canvas_release) struct canvas

static inline size_t canvas_size(const struct canvas *canvas)
{
	return (size_t)canvas->width * (size_t)canvas->height * CANVAS_CHANNELS;
}

static inline uint8_t *canvas_pixel(const struct canvas *canvas, int x, int y)
{
	return canvas->rgba + ((size_t)y * (size_t)canvas->width + (size_t)x) * CANVAS_CHANNELS;
}

struct canvas canvas_from_picture(const struct edip_picture *picture);

/* Changes a size to what the options' fit makes of it. */
void canvas_fit(const struct picture_options *options, int *width, int *height);

/* Each new pixel is the average of the area that it covers. */
struct canvas canvas_scale(const struct canvas *canvas, int width, int height);

/* Applies all of the options but the fit. */
struct edip_picture canvas_reduce(const struct canvas *canvas,
				  const struct picture_options *options);
