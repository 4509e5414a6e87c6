/* The pins through libgpiod 2. */
#if GPIOD_API == 2 /* before gpiod.h, which in 1.6 defines that name anew */

#include "daemon/bus/gpio_library.h"

#include <stdio.h>
#include <stdlib.h>

#include "lib/base/memory.h"

struct gpio {
	struct gpiod_line_request *request;
	struct gpiod_edge_event_buffer *edges;
	unsigned offset;
};

struct gpio_chip_facts gpio_library_describe(struct gpiod_chip *chip)
{
	struct gpiod_chip_info *info = gpiod_chip_get_info(chip);
	struct gpio_chip_facts facts = { 0 };

	if (!info)
		return facts;
	facts.lines = (unsigned)gpiod_chip_info_get_num_lines(info);
	snprintf(facts.name, sizeof(facts.name), "%s", gpiod_chip_info_get_name(info));
	snprintf(facts.label, sizeof(facts.label), "%s", gpiod_chip_info_get_label(info));
	gpiod_chip_info_free(info);
	return facts;
}

int gpio_library_find(struct gpiod_chip *chip, const char *name)
{
	return gpiod_chip_get_line_offset_from_name(chip, name);
}

char *gpio_library_consumer(struct gpiod_chip *chip, unsigned offset)
{
	struct gpiod_line_info *info = gpiod_chip_get_line_info(chip, offset);
	const char *consumer = info ? gpiod_line_info_get_consumer(info) : NULL;
	char *copy = consumer ? edip_duplicate(consumer) : NULL;

	gpiod_line_info_free(info);
	return copy;
}

static bool choose_settings(struct gpiod_line_settings *settings, enum gpio_role role)
{
	if (gpiod_line_settings_set_bias(settings, GPIOD_LINE_BIAS_PULL_UP) < 0)
		return false;
	if (role == GPIO_WATCH)
		return gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_INPUT) ==
			       0 &&
		       gpiod_line_settings_set_edge_detection(settings, GPIOD_LINE_EDGE_FALLING) ==
			       0;
	return gpiod_line_settings_set_direction(settings, GPIOD_LINE_DIRECTION_OUTPUT) == 0 &&
	       gpiod_line_settings_set_drive(settings, GPIOD_LINE_DRIVE_OPEN_DRAIN) == 0 &&
	       gpiod_line_settings_set_output_value(settings, GPIOD_LINE_VALUE_ACTIVE) == 0;
}

static struct gpiod_line_request *request_line(struct gpiod_chip *chip, unsigned offset,
					       enum gpio_role role)
{
	struct gpiod_line_settings *settings = gpiod_line_settings_new();
	struct gpiod_line_config *lines = gpiod_line_config_new();
	struct gpiod_request_config *config = gpiod_request_config_new();
	struct gpiod_line_request *request = NULL;

	if (settings && lines && config && choose_settings(settings, role) &&
	    gpiod_line_config_add_line_settings(lines, &offset, 1, settings) == 0) {
		gpiod_request_config_set_consumer(config, GPIO_CONSUMER);
		request = gpiod_chip_request_lines(chip, config, lines);
	}
	gpiod_request_config_free(config);
	gpiod_line_config_free(lines);
	gpiod_line_settings_free(settings);
	return request;
}

struct gpio *gpio_library_request(struct gpiod_chip *chip, unsigned offset, enum gpio_role role)
{
	struct gpio *gpio = edip_allocate(1, sizeof(*gpio));

	gpio->offset = offset;
	gpio->edges = gpiod_edge_event_buffer_new(GPIO_EDGE_QUEUE);
	gpio->request = gpio->edges ? request_line(chip, offset, role) : NULL;
	if (!gpio->request) {
		gpio_close(gpio);
		return NULL;
	}
	gpiod_chip_close(chip); /* a request outlives its chip */
	return gpio;
}

void gpio_close(struct gpio *gpio)
{
	if (!gpio)
		return;
	gpiod_line_request_release(gpio->request);
	gpiod_edge_event_buffer_free(gpio->edges);
	free(gpio);
}

int gpio_fd(const struct gpio *gpio)
{
	return gpiod_line_request_get_fd(gpio->request);
}

int gpio_library_read_edges(struct gpio *gpio)
{
	return gpiod_line_request_read_edge_events(gpio->request, gpio->edges, GPIO_EDGE_QUEUE);
}

int gpio_library_get(struct gpio *gpio)
{
	return gpiod_line_request_get_value(gpio->request, gpio->offset);
}

int gpio_library_set(struct gpio *gpio, bool high)
{
	return gpiod_line_request_set_value(gpio->request, gpio->offset,
					    high ? GPIOD_LINE_VALUE_ACTIVE
						 : GPIOD_LINE_VALUE_INACTIVE);
}

#endif
