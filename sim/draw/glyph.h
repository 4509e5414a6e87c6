/* Fits one glyph of a free font into a cell of another size. */
#pragma once

#include <ft2build.h>
#include FT_FREETYPE_H

#include "lib/formats/picture.h"

struct sim_cell {
	int width, height;
	int baseline; /* rows above it */
	int gap;      /* columns to leave between two glyphs */
	int size;     /* for an outline font: pixels to the em */
	bool stretch; /* a proportional cell, which the glyph should fill */
};

/* A picture of roles, as large as the cell. It is blank if the face lacks the character. */
struct edip_picture sim_glyph_fit(FT_Face face, uint32_t character, const struct sim_cell *cell);
