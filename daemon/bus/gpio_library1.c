/* The pins through libgpiod 1.6. */
#if GPIOD_API == 1 /* before gpiod.h, which in 1.6 defines that name anew */

#include "daemon/bus/gpio_library.h"

#include <stdio.h>

#include "lib/base/memory.h"

struct gpio {
	struct gpiod_chip *chip;
	struct gpiod_line *line;
};

struct gpio_chip_facts gpio_library_describe(struct gpiod_chip *chip)
{
	struct gpio_chip_facts facts = { .lines = gpiod_chip_num_lines(chip) };

	snprintf(facts.name, sizeof(facts.name), "%s", gpiod_chip_name(chip));
	snprintf(facts.label, sizeof(facts.label), "%s", gpiod_chip_label(chip));
	return facts;
}

int gpio_library_find(struct gpiod_chip *chip, const char *name)
{
	struct gpiod_line *line = gpiod_chip_find_line(chip, name);

	return line ? (int)gpiod_line_offset(line) : -1;
}

char *gpio_library_consumer(struct gpiod_chip *chip, unsigned offset)
{
	struct gpiod_line *line = gpiod_chip_get_line(chip, offset);
	const char *consumer = line ? gpiod_line_consumer(line) : NULL;

	return consumer ? edip_duplicate(consumer) : NULL;
}

struct gpio *gpio_library_request(struct gpiod_chip *chip, unsigned offset, enum gpio_role role)
{
	struct gpiod_line_request_config config = {
		.consumer = GPIO_CONSUMER,
		.request_type = GPIOD_LINE_REQUEST_EVENT_FALLING_EDGE,
		.flags = GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP,
	};
	struct gpiod_line *line = gpiod_chip_get_line(chip, offset);
	struct gpio *gpio;

	if (role == GPIO_OPEN_DRAIN) {
		config.request_type = GPIOD_LINE_REQUEST_DIRECTION_OUTPUT;
		config.flags |= GPIOD_LINE_REQUEST_FLAG_OPEN_DRAIN;
	}
	if (!line || gpiod_line_request(line, &config, 1) < 0)
		return NULL;
	gpio = edip_allocate(1, sizeof(*gpio));
	*gpio = (struct gpio){ .chip = chip, .line = line };
	return gpio;
}

void gpio_close(struct gpio *gpio)
{
	if (!gpio)
		return;
	gpiod_chip_close(gpio->chip); /* which releases the line */
	free(gpio);
}

int gpio_fd(const struct gpio *gpio)
{
	return gpiod_line_event_get_fd(gpio->line);
}

int gpio_library_read_edges(struct gpio *gpio)
{
	struct gpiod_line_event edges[GPIO_EDGE_QUEUE];

	return gpiod_line_event_read_multiple(gpio->line, edges, GPIO_EDGE_QUEUE);
}

int gpio_library_get(struct gpio *gpio)
{
	return gpiod_line_get_value(gpio->line);
}

int gpio_library_set(struct gpio *gpio, bool high)
{
	return gpiod_line_set_value(gpio->line, high);
}

#endif
