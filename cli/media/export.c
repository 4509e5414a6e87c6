/* Writing PNG, and drawing with characters. */
#include "cli/media/export.h"

#include <png.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/media/canvas.h"
#include "lib/formats/pixels.h"

enum { DEFAULT_COLUMNS = 80 };

bool export_png(const struct edip_picture *picture, const char *path, struct edip_error *error)
{
	bool transparent = edip_picture_has_transparency(picture);
	png_image image = { .version = PNG_IMAGE_VERSION,
			    .width = (png_uint_32)picture->width,
			    .height = (png_uint_32)picture->height,
			    .format = transparent ? PNG_FORMAT_RGBA : PNG_FORMAT_RGB };
	EDIP_AUTO_BUFFER pixels = { 0 };
	FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "wbe");

	if (!file)
		return edip_fail(error, EDIP_ERROR_FAILED, "cannot create %s: %m", path);
	edip_pixels_encode(transparent ? EDIP_PIXELS_RGBA : EDIP_PIXELS_RGB, picture, &pixels);

	bool written = png_image_write_to_stdio(&image, file, 0, pixels.data, 0, NULL);

	written &= (file == stdout ? fflush(file) : fclose(file)) == 0;
	return written || edip_fail(error, EDIP_ERROR_FAILED, "cannot write %s: %m", path);
}

static int terminal_columns(void)
{
	struct winsize size;

	return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col
									       : DEFAULT_COLUMNS;
}

/* Eight pixels a character, so that a mono display fits into 80 columns with nothing lost. */
static void print_braille(const struct edip_picture *picture)
{
	static const unsigned dots[4][2] = { { 1, 8 }, { 2, 16 }, { 4, 32 }, { 64, 128 } };

	for (int top = 0; top < picture->height; top += 4) {
		for (int left = 0; left < picture->width; left += 2) {
			unsigned cell = 0;

			for (int y = top; y < EDIP_MIN(top + 4, picture->height); y++)
				for (int x = left; x < EDIP_MIN(left + 2, picture->width); x++)
					if (edip_picture_row(picture, y)[x] != EDIP_PIXEL_PAPER)
						cell |= dots[y - top][x - left];
			printf("\xE2%c%c", 0xA0 | cell >> 6,
			       0x80 | (cell & 63)); /* U+2800 + cell */
		}
		putchar('\n');
	}
}

/* Two pixels a character: the upper is its colour, the lower its background. */
static void print_half_blocks(const struct canvas *canvas)
{
	for (int y = 0; y < canvas->height; y += 2) {
		for (int x = 0; x < canvas->width; x++) {
			const uint8_t *upper = canvas_pixel(canvas, x, y);

			printf("\x1B[38;2;%d;%d;%d", upper[0], upper[1], upper[2]);
			if (y + 1 < canvas->height) {
				const uint8_t *lower = canvas_pixel(canvas, x, y + 1);

				printf(";48;2;%d;%d;%d", lower[0], lower[1], lower[2]);
			}
			fputs("m▀", stdout);
		}
		puts("\x1B[0m");
	}
}

void export_to_terminal(const struct edip_picture *picture, bool mono)
{
	struct picture_options room = { .fit = PICTURE_FIT_SHRINK,
					.width = terminal_columns(),
					.height = picture->height };
	int width = picture->width, height = picture->height;

	if (mono && (width > room.width || !isatty(STDOUT_FILENO))) {
		print_braille(picture);
		return;
	}
	canvas_fit(&room, &width, &height);

	AUTO_CANVAS whole = canvas_from_picture(picture);
	AUTO_CANVAS scaled = canvas_scale(&whole, width, height);

	print_half_blocks(&scaled);
}
