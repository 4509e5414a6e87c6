/* A baud rate as termios names it. */
#pragma once

#include <stddef.h>
#include <termios.h>

#include "lib/base/macros.h"

/* B0 for a rate that no eDIP has. */
static inline speed_t edip_terminal_speed(int baud)
{
	static const struct {
		int baud;
		speed_t speed;
	} speeds[] = {
		{ 1200, B1200 },   { 2400, B2400 },	{ 4800, B4800 },
		{ 9600, B9600 },   { 19200, B19200 },	{ 38400, B38400 },
		{ 57600, B57600 }, { 115200, B115200 }, { 230400, B230400 },
	};

	for (size_t i = 0; i < EDIP_COUNT(speeds); i++)
		if (speeds[i].baud == baud)
			return speeds[i].speed;
	return B0;
}
