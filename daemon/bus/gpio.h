/* The display's pins SBUF, RESET and WUP, through libgpiod 1.6 or 2. */
#pragma once

#include "lib/base/error.h"

enum gpio_role {
	GPIO_WATCH,	 /* an input that reports falling edges, and is never driven */
	GPIO_OPEN_DRAIN, /* an output that starts released */
};

struct gpio;

/* `line` is a name ("GPIO17"), or a chip's name, path or label and an offset ("gpiochip0:17"). */
struct gpio *gpio_open(const char *line, enum gpio_role role, struct edip_error *error);
void gpio_close(struct gpio *gpio);

/* Readable after a falling edge, until gpio_take_edges(). */
int gpio_fd(const struct gpio *gpio);
/* Forgets the edges so far. It does not block. */
EDIP_MUST_CHECK bool gpio_take_edges(struct gpio *gpio, struct edip_error *error);
EDIP_MUST_CHECK bool gpio_is_low(struct gpio *gpio, bool *low, struct edip_error *error);

/* Pulls an open-drain line low, or releases it. */
EDIP_MUST_CHECK bool gpio_pull_low(struct gpio *gpio, bool low, struct edip_error *error);
