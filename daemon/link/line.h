/* A bus as the displays on it share it. Only the session whose turn it is may touch this. */
#pragma once

#include "daemon/bus/bus.h"

enum { LINE_ADDRESSES = 256 };

enum selection { SELECTION_NO, SELECTION_MAYBE, SELECTION_YES };

/* An address on RS-485. */
struct station {
	bool ours;    /* a session has it */
	bool answers; /* it has done so lately */
	enum selection selection;
};

struct line {
	struct bus *bus;
	bool open;
	bool usable;		   /* open, or closed only because nobody answered on I2C */
	int baud;		   /* 0 on a clocked bus */
	int displays_found;	   /* which answer at this rate */
	struct edip_error failure; /* why it is closed */
	struct station stations[LINE_ADDRESSES];
};

/* Any of our addresses may be selected, and so may the one that a reset selects. */
void line_doubt_selection(struct line *line);

/* Each of these sets `failure` and leaves the line closed if it fails. */

/* An open line stays as it is. */
EDIP_MUST_CHECK bool line_open(struct line *line);
EDIP_MUST_CHECK bool line_set_baud(struct line *line, int baud);
EDIP_MUST_CHECK bool line_write(struct line *line, const uint8_t *bytes, size_t size);
/* As the bus's read(), but a failure reads as nothing. */
size_t line_read(struct line *line, uint8_t *bytes, size_t size, uint64_t timeout);

/* Microseconds on the wire. */
static inline uint64_t line_time(const struct line *line, size_t bytes)
{
	return (uint64_t)bytes * line->bus->byte_time / 1000;
}
