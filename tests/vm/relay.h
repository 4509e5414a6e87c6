/* What the test VM's kernel module and the board say to each other through /dev/edip-relay. */
#pragma once

#include <linux/types.h>

enum relay_kind {
	/* The board reads these, and writes each back when it is done. */
	RELAY_SPI,
	RELAY_I2C,
	RELAY_DRIVE_LOW,
	RELAY_DRIVE_HIGH,
	RELAY_RELEASE,
	/* The board writes these when a display changes a line. */
	RELAY_LINE_FELL,
	RELAY_LINE_ROSE,
};

struct relay_message {
	__u32 kind;
	__u32 line;
	__u32 mode, hertz, delay, release; /* SPI */
	__u32 address, reading, failure;   /* I2C */
	__u32 size;
	__u8 bytes[512];
};
