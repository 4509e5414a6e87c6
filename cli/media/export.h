/* Pictures for people to look at: as PNG, and in a terminal. */
#pragma once

#include "lib/formats/picture.h"

/* "-" is standard output. */
EDIP_MUST_CHECK bool export_png(const struct edip_picture *picture, const char *path,
				struct edip_error *error);

/* Prints it within the terminal's width. */
void export_to_terminal(const struct edip_picture *picture, bool mono);
