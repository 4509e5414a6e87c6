/* The test board: a Raspberry Pi's header, with one display on each bus. */
#pragma once

#include <pthread.h>

#include "tests/bus/panel.h"

enum board_port { BOARD_SPI, BOARD_I2C, BOARD_SERIAL, BOARD_PORTS };
enum { BOARD_LINES = 28 };

struct board;

/* How the daemon's system calls reach the board: through umockdev, or through the kernel. */
struct board_front {
	int fd; /* serve() is called when this is readable */
	void (*serve)(struct board *board);
	void (*set_level)(struct board *board, int line, bool low);
	void (*stop)(struct board *board);
	char *folder; /* umockdev's, or NULL */
};

struct board {
	pthread_mutex_t lock; /* umockdev calls from a thread of its own */
	struct panel panels[BOARD_PORTS];
	struct board_front front;
};

void mock_start(struct board *board);
void kernel_start(struct board *board);

/* Lets time pass and brings the SBUF lines up to date. Call it after anything that happens. */
void board_update(struct board *board);
/* The host pulls a line low, or releases it. */
void board_drive(struct board *board, int line, bool low);
/* The host set a line up in a way that harms the display on it. */
void board_violate(struct board *board, int line);

/* Runs a line such as "spi touch 10 20" and prints that display's state as a line of JSON. */
void board_command(struct board *board, const char *line);
