/*
 * What the `image` operation has drawn on a display and nothing has covered since, so that a stream
 * of frames need send only what changed. It takes memory only while there is such a stream.
 */
#pragma once

#include "daemon/display/display.h"
#include "lib/formats/picture.h"

/* `own` is the done() of the jobs that report through known_pixels_record(). */
struct known_pixels *known_pixels_of(struct display *display, void (*own)(struct job *job));

/* A copy of that area, transparent where nothing is known. */
struct edip_picture known_pixels_copy(const struct known_pixels *known, struct edip_rectangle area);

/* Rows of a picture that the display has just taken. */
struct drawn_rows {
	const struct edip_picture *picture;
	int x, y;
	int from, to; /* `to` is not included */
	/* For a frame of a stream, the copy that it was compared with. Otherwise NULL. */
	const struct edip_picture *previous;
};

void known_pixels_record(struct known_pixels *known, const struct drawn_rows *rows);
