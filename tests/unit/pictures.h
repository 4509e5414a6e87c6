/* Seeded pictures of every kind that the encoders tell apart. */
#pragma once

#include "lib/formats/picture.h"
#include "tests/unit/support.h"

/* Plain and noisy rectangles, from a palette whose size varies, some of them transparent. */
static inline void scribble(uint64_t *random, struct edip_picture *picture, int count)
{
	static const int palette_sizes[] = { 1, 2, 3, 16, 17, 200, 257, 60000 };
	int colors = palette_sizes[edip_random_between(random, 0, EDIP_COUNT(palette_sizes) - 1)];
	bool holes = edip_random_between(random, 0, 2) == 0;

	for (int i = 0; i < count; i++) {
		bool whole = i == 0 && edip_random_between(random, 0, 1);
		int left = whole ? 0 : edip_random_between(random, 0, picture->width - 1);
		int top = whole ? 0 : edip_random_between(random, 0, picture->height - 1);
		int right = whole ? picture->width - 1
				  : edip_random_between(random, left, picture->width - 1);
		int bottom = whole ? picture->height - 1
				   : edip_random_between(random, top, picture->height - 1);
		int run = 1 << edip_random_between(random, 0, 3) * 5;
		uint32_t pixel = 0;

		for (int y = top, n = 0; y <= bottom; y++)
			for (int x = left; x <= right; x++) {
				if (n++ % run == 0) {
					int index = edip_random_between(random, 0, colors - 1);

					pixel = (uint32_t)index * 0xE5D9B7 & EDIP_PIXEL_PAPER;
					if (edip_random_between(random, 0, 9) == 0)
						pixel = holes ? EDIP_PIXEL_TRANSPARENT : 0;
				}
				edip_picture_row(picture, y)[x] = pixel;
			}
	}
}

static inline struct edip_picture random_picture(uint64_t *random, int widest, int highest)
{
	int width = edip_random_between(random, 1, widest);
	int height = edip_random_between(random, 1, highest);
	struct edip_picture picture = edip_picture_new(width, height, EDIP_PIXEL_PAPER);

	scribble(random, &picture, 1 << edip_random_between(random, 0, 3));
	return picture;
}

static inline void assert_same_on_glass(const struct edip_picture *got,
					const struct edip_picture *wanted, bool color)
{
	assert_int_equal(got->width, wanted->width);
	assert_int_equal(got->height, wanted->height);
	for (size_t i = 0; i < edip_picture_area(got); i++)
		if (edip_pixel_reduce(got->pixels[i], color) !=
		    edip_pixel_reduce(wanted->pixels[i], color))
			fail_msg("pixel %zu,%zu is %06X, not %06X", i % (size_t)got->width,
				 i / (size_t)got->width, got->pixels[i], wanted->pixels[i]);
}
