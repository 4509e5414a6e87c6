/* Decodes picture files, after checking that they are whole and not too large. */
#include "cli/media/load.h"

#include <stb_image.h>
#include <string.h>

#include "cli/media/bmp.h"
#include "cli/media/canvas.h"
#include "cli/media/container.h"
#include "cli/media/gif.h"
#include "cli/media/orientation.h"
#include "lib/base/file.h"
#include "lib/base/memory.h"
#include "lib/formats/g16.h"

/* What may be decoded: a camera's photograph, or all frames of an animation together. */
enum { MAX_SOURCE_PIXELS = 32 * 1024 * 1024 };

struct loader {
	const struct picture_options *options;
	struct animation *animation;
	bool all_frames;
	int64_t pixels; /* so far */
	struct edip_error *error;
	struct orientation orientation;
};

static bool wants_more(const struct loader *loader)
{
	return loader->all_frames || loader->animation->count == 0;
}

/* Called before each frame is decoded. */
static bool admit(struct loader *loader, int width, int height)
{
	bool turned = loader->orientation.transpose;
	int shown_width = turned ? height : width, shown_height = turned ? width : height;

	if (width <= 0 || height <= 0)
		return edip_fail(loader->error, EDIP_ERROR_BAD_ARGUMENT,
				 "the picture has no pixels");
	canvas_fit(loader->options, &shown_width, &shown_height);

	int64_t shown = (int64_t)shown_width * shown_height;

	loader->pixels += EDIP_MAX((int64_t)width * height, shown);
	if (loader->animation->count == ANIMATION_MAX_FRAMES)
		return edip_fail(loader->error, EDIP_ERROR_TOO_LARGE, "it has more than %d frames",
				 ANIMATION_MAX_FRAMES);
	if (loader->pixels > MAX_SOURCE_PIXELS)
		return edip_fail(loader->error, EDIP_ERROR_TOO_LARGE,
				 "at %dx%d it is too large to decode (over %d pixels in all); "
				 "scale it down first",
				 width, height, MAX_SOURCE_PIXELS);
	if (shown > EDIP_PICTURE_MAX_PIXELS)
		return edip_fail(loader->error, EDIP_ERROR_TOO_LARGE,
				 "at %dx%d it is too large to show; have it scaled to fit",
				 shown_width, shown_height);
	return true;
}

static void add_frame(struct loader *loader, const struct canvas *canvas, int milliseconds)
{
	struct animation *animation = loader->animation;
	int width = canvas->width, height = canvas->height;
	AUTO_CANVAS scaled = { 0 };

	canvas_fit(loader->options, &width, &height);
	if (width != canvas->width || height != canvas->height) {
		scaled = canvas_scale(canvas, width, height);
		canvas = &scaled;
	}
	animation->frames[animation->count] = canvas_reduce(canvas, loader->options);
	animation->milliseconds[animation->count++] = milliseconds;
}

static bool decode(struct loader *loader, const uint8_t *bytes, size_t size, struct canvas *canvas)
{
	int width, height;

	if (stbi_info_from_memory(bytes, (int)size, &width, &height, NULL)) {
		/* A BMP that is stored top down has a negative height. */
		if (!admit(loader, width, height < 0 && height != INT32_MIN ? -height : height))
			return false;
		canvas->rgba = stbi_load_from_memory(bytes, (int)size, &canvas->width,
						     &canvas->height, NULL, CANVAS_CHANNELS);
	}
	return canvas->rgba ||
	       edip_fail(loader->error, EDIP_ERROR_BAD_ARGUMENT,
			 "the %s is damaged, or of a kind that cannot be read (%s); "
			 "save it again as PNG",
			 container_name(container_of(bytes, size)),
			 stbi_failure_reason() ? stbi_failure_reason() : "no reason given");
}

/* Some programs write 32 bits a pixel and leave the fourth byte 0. */
static void ignore_empty_alpha(const struct canvas *canvas)
{
	for (size_t at = CANVAS_ALPHA; at < canvas_size(canvas); at += CANVAS_CHANNELS)
		if (canvas->rgba[at])
			return;
	for (size_t at = CANVAS_ALPHA; at < canvas_size(canvas); at += CANVAS_CHANNELS)
		canvas->rgba[at] = UINT8_MAX;
}

static bool load_still(struct loader *loader, const uint8_t *bytes, size_t size)
{
	enum { TGA_DESCRIPTOR = 17, TGA_ALPHA_BITS = 15 };
	enum container container = container_of(bytes, size);
	AUTO_CANVAS canvas = { 0 };

	if (container == CONTAINER_JPEG)
		loader->orientation = orientation_of_jpeg(bytes, size);
	if (!decode(loader, bytes, size, &canvas))
		return false;
	if (container == CONTAINER_TGA && !(bytes[TGA_DESCRIPTOR] & TGA_ALPHA_BITS))
		ignore_empty_alpha(&canvas);
	orientation_apply(loader->orientation, &canvas);
	add_frame(loader, &canvas, 0);
	return true;
}

static bool load_bmp(struct loader *loader, const uint8_t *bytes, size_t size)
{
	EDIP_AUTO_BUFFER plain = { 0 };

	if (!bmp_needs_rewriting(bytes))
		return load_still(loader, bytes, size);
	if (!bmp_rewrite(bytes, size, MAX_SOURCE_PIXELS, &plain))
		return edip_fail(loader->error, EDIP_ERROR_BAD_ARGUMENT,
				 "the BMP is damaged or cut off");
	return load_still(loader, plain.data, plain.size);
}

static bool load_g16(struct loader *loader, const uint8_t *bytes, size_t size)
{
	struct edip_g16 g16;

	if (!edip_g16_parse(bytes, size, &g16, loader->error))
		return false;
	for (int number = g16.first; number <= g16.last && wants_more(loader); number++) {
		struct edip_g16_frame frame = edip_g16_frame(&g16, number);
		EDIP_AUTO_PICTURE picture = { 0 };

		if (frame.width == 0)
			continue;
		if (!admit(loader, frame.width, frame.height) ||
		    !edip_g16_decode(&g16, number, &picture, loader->error))
			return false;

		AUTO_CANVAS canvas = canvas_from_picture(&picture);

		add_frame(loader, &canvas, 100 * frame.tenths);
	}
	return true;
}

/* `under` is what earlier frames have left, and gets what this one leaves. */
static void compose_gif_frame(const struct gif_reader *reader, struct canvas *frame,
			      struct canvas *under)
{
	struct edip_rectangle area = edip_rectangle_clip(reader->area, frame->width, frame->height);

	if (!under->rgba)
		*under = (struct canvas){ frame->width, frame->height,
					  edip_allocate(canvas_size(frame), 1) };
	for (size_t at = 0; at < canvas_size(frame); at += CANVAS_CHANNELS)
		if (frame->rgba[at + CANVAS_ALPHA] == 0)
			memcpy(frame->rgba + at, under->rgba + at, CANVAS_CHANNELS);
	if (reader->disposal != GIF_DISPOSE_RESTORE)
		memcpy(under->rgba, frame->rgba, canvas_size(frame));
	for (int y = 0; reader->disposal == GIF_DISPOSE_CLEAR && y < area.height; y++)
		memset(canvas_pixel(under, area.x, area.y + y), 0,
		       (size_t)area.width * CANVAS_CHANNELS);
}

static bool load_gif(struct loader *loader, const uint8_t *bytes, size_t size)
{
	struct gif_reader reader = { bytes, size };
	AUTO_CANVAS under = { 0 };

	while (wants_more(loader) && gif_next(&reader) == GIF_FRAME) {
		EDIP_AUTO_BUFFER single = { 0 };
		AUTO_CANVAS frame = { 0 };

		gif_write_frame(&reader, &single);
		if (!decode(loader, single.data, single.size, &frame))
			return false;
		compose_gif_frame(&reader, &frame, &under);
		add_frame(loader, &frame, reader.milliseconds);
	}
	return true;
}

static bool load(struct loader *loader, const uint8_t *bytes, size_t size)
{
	enum container container = container_of(bytes, size);
	size_t used;
	enum edip_decoded state = container_measure(bytes, size, &used);

	if (size == 0)
		return edip_fail(loader->error, EDIP_ERROR_BAD_ARGUMENT, "it is empty");
	if (container == CONTAINER_TGA && state != EDIP_DECODED_COMPLETE)
		return edip_fail(loader->error, EDIP_ERROR_BAD_ARGUMENT,
				 "it is no PNG, JPEG, GIF, BMP, PNM, G16 or whole TGA picture");
	if (state != EDIP_DECODED_COMPLETE)
		return edip_fail(loader->error, EDIP_ERROR_BAD_ARGUMENT, "the %s is %s",
				 container_name(container),
				 state == EDIP_DECODED_INVALID
					 ? "damaged, or of a kind that cannot be read"
					 : "cut off");
	if (!(container == CONTAINER_G16   ? load_g16
	      : container == CONTAINER_GIF ? load_gif
	      : container == CONTAINER_BMP ? load_bmp
					   : load_still)(loader, bytes, size))
		return false;
	return loader->animation->count > 0 ||
	       edip_fail(loader->error, EDIP_ERROR_BAD_ARGUMENT, "it holds no picture");
}

static bool load_file(struct loader *loader, const char *path)
{
	EDIP_AUTO_BUFFER bytes = { 0 };

	if (!edip_file_read(path, PICTURE_MAX_FILE_SIZE, &bytes, loader->error))
		return false;
	return load(loader, bytes.data, bytes.size) ||
	       edip_fail_within(loader->error, "%s", strcmp(path, "-") ? path : "standard input");
}

bool picture_decode(const uint8_t *bytes, size_t size, const struct picture_options *options,
		    struct edip_picture *picture, struct edip_error *error)
{
	struct animation first = { 0 };
	bool loaded = load(&(struct loader){ options, &first, .error = error }, bytes, size);

	*picture = first.frames[0];
	return loaded;
}

bool picture_load(const char *path, const struct picture_options *options,
		  struct edip_picture *picture, struct edip_error *error)
{
	struct animation first = { 0 };
	bool loaded = load_file(&(struct loader){ options, &first, .error = error }, path);

	*picture = first.frames[0];
	return loaded;
}

bool animation_load(const char *path, const struct picture_options *options,
		    struct animation *animation, struct edip_error *error)
{
	*animation = (struct animation){ 0 };
	if (load_file(&(struct loader){ options, animation, true, .error = error }, path))
		return true;
	animation_release(animation);
	return false;
}

void animation_release(struct animation *animation)
{
	while (animation->count > 0)
		edip_picture_release(&animation->frames[--animation->count]);
}
