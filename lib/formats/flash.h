/* What a DF leaves in a colour model's flash: a system block with a directory, and objects. */
#pragma once

#include "lib/formats/g16.h"
#include "lib/formats/i16.h"

enum {
	EDIP_FLASH_DATA_ADDRESS = 0x8000,
	EDIP_FLASH_SIZE = EDIP_FLASH_DATA_ADDRESS + 4 * 1024 * 1024,
	EDIP_FLASH_NAME_SIZE = 32,
};

/* The functions take the flash as a buffer from address 0 on. It may end after the last object. */

struct edip_flash_summary {
	char project[EDIP_FLASH_NAME_SIZE + 1]; /* in the display's character set */
	size_t system_size, data_size;
	unsigned stored_crc;   /* the first two bytes */
	unsigned computed_crc; /* what they should be */
	unsigned whole_crc;    /* with those two bytes; a DF's preamble repeats it */
};

/* Fails if there is no system block, or less data than it promises. CRCs are not compared. */
EDIP_MUST_CHECK bool edip_flash_summarize(const struct edip_buffer *flash,
					  struct edip_flash_summary *summary,
					  struct edip_error *error);

/* Appends a project's name, from here or from SJ, as UTF-8 without the blanks that may pad it. */
void edip_project_name_decode(const char *name, struct edip_buffer *out);

/* The kinds whose place in the directory is known. Each value is that place. */
enum edip_flash_kind {
	EDIP_FLASH_FONT = 0,
	EDIP_FLASH_PATTERN = 1,
	EDIP_FLASH_BORDER = 2,
	EDIP_FLASH_INSTRUMENT = 6,
};

/* These look on page 0, the only one seen in a real file. False if it is absent or damaged. */
bool edip_flash_has(const struct edip_buffer *flash, enum edip_flash_kind kind, int number);
bool edip_flash_font(const struct edip_buffer *flash, int number, struct edip_g16 *font);
bool edip_flash_instrument(const struct edip_buffer *flash, int number, struct edip_i16 *i16);

enum { EDIP_PATTERN_SIDE = 8, EDIP_BORDER_SIDE = 24 };

/* A pattern or a border. The indexes matter, since the display recolours the stock ones. */
struct edip_tile {
	int side; /* EDIP_PATTERN_SIDE or EDIP_BORDER_SIDE */
	int colors;
	int key;	       /* the transparent index, or -1 */
	uint32_t palette[256]; /* 0xRRGGBB */
	int images;	       /* 2 for a border with a pressed look */
	uint8_t indexes[2][EDIP_BORDER_SIDE][EDIP_BORDER_SIDE]; /* image, y, x */
};

bool edip_flash_pattern(const struct edip_buffer *flash, int number, struct edip_tile *pattern);
bool edip_flash_border(const struct edip_buffer *flash, int number, struct edip_tile *border);
