/* Setting up a terminal device as the display's serial port. */
#pragma once

#include "daemon/bus/bus.h"

/* A non-blocking descriptor of the port: ours alone, raw, 8N1. Or -1. */
int tty_open(const struct bus_settings *settings, int baud, struct edip_error *error);
void tty_close(int *fd);

/* Waits for what is being sent, and drops what was received. */
EDIP_MUST_CHECK bool tty_set_baud(int fd, const struct bus_settings *settings, int baud,
				  struct edip_error *error);

bool tty_is_pseudo(int fd);
/* The Raspberry Pi's second UART, whose rate follows the core clock. */
bool tty_is_mini_uart(int fd);
