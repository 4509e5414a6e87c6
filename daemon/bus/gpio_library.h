/*
 * The calls in which libgpiod 1.6 and 2 differ; gpio_library1.c or gpio_library2.c has them, with
 * gpio_close() and gpio_fd(). They fail as libgpiod does: with -1 or NULL, and errno.
 */
#pragma once

#include <gpiod.h>

#include "daemon/bus/gpio.h"

#define GPIO_CONSUMER "edipd"

enum {
	GPIO_NAME_SIZE = 32,
	GPIO_EDGE_QUEUE = 16, /* what the kernel keeps for one line, so one read takes all */
};

struct gpio_chip_facts {
	char name[GPIO_NAME_SIZE], label[GPIO_NAME_SIZE];
	unsigned lines;
};

struct gpio_chip_facts gpio_library_describe(struct gpiod_chip *chip);
int gpio_library_find(struct gpiod_chip *chip, const char *name);
/* Who has requested the line, or NULL. The caller frees it. */
char *gpio_library_consumer(struct gpiod_chip *chip, unsigned offset);

/*
 * Takes over the chip if it succeeds. Either role gets the pull-up: a Raspberry Pi's pins start
 * with a pull-down, about as strong as the display's own pull-up.
 */
struct gpio *gpio_library_request(struct gpiod_chip *chip, unsigned offset, enum gpio_role role);
int gpio_library_read_edges(struct gpio *gpio);
int gpio_library_get(struct gpio *gpio);
int gpio_library_set(struct gpio *gpio, bool high);
