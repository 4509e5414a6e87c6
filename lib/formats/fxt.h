/* FXT, a one-bit font drawn in a text file with '#' and '.'. */
#pragma once

#include "lib/formats/picture.h"

enum { EDIP_GLYPH_MAX_SIDE = 512 };

struct edip_fxt {
	int height;
	struct edip_picture glyphs[256]; /* ink and paper; empty for a code that it lacks */
};

/* The error names the line. After a failure there is nothing to release. */
EDIP_MUST_CHECK bool edip_fxt_parse(const uint8_t *bytes, size_t size, struct edip_fxt *font,
				    struct edip_error *error);
void edip_fxt_release(struct edip_fxt *font);
