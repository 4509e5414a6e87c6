/*
 * A umockdev handler cannot give the daemon a descriptor, as a request for a GPIO line must. So
 * preload.c opens one of these files in umockdev's folder, and mock_gpio.c has their other ends.
 */
#pragma once

#include <stdint.h>

#define LINES_EDGES "%s/edges-%u" /* a FIFO for each line, which is the request's descriptor */
#define LINES_LEVELS "%s/levels"  /* a byte for each line: 1 if it is low */
#define LINES_DRIVES "%s/drives"  /* a FIFO of struct line_drive */

struct line_drive {
	uint8_t line;
	uint8_t low;
};
