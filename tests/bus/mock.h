/* What the devices behind umockdev share. */
#pragma once

#include <umockdev.h>

#include "tests/bus/board.h"

/* Returns the ioctl's result, or minus an errno. The board is locked. */
typedef long mock_handler(struct board *board, const char *node, unsigned long request,
			  UMockdevIoctlData *argument);

/* Makes /dev/NAME and what sysfs has of it. */
void mock_add_node(struct board *board, const char *subsystem, const char *name, const char *number,
		   mock_handler *handler);

/*
 * Follows the pointer at `offset` in the daemon's memory. What is changed there is written back.
 * The result belongs to `parent`.
 */
UMockdevIoctlData *mock_follow(UMockdevIoctlData *parent, size_t offset, size_t size);

void mock_start_gpio(struct board *board);
