/* Finds a pin's line among the GPIO chips, and says what went wrong with it. */
#include "daemon/bus/gpio.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/bus/gpio_library.h"
#include "lib/base/memory.h"

#define CHIP_PREFIX "gpiochip"

enum { MOST_OFFSET_DIGITS = 5 };

struct search {
	const char *line;
	char *chip_name; /* before the colon; NULL if `line` is a line's name */
	unsigned offset;

	struct gpiod_chip *chip; /* the first that fits */
	struct gpio_chip_facts facts;
	char rival[GPIO_NAME_SIZE]; /* another that fits */
	int open_error;
};

static void parse(struct search *search)
{
	const char *colon = strrchr(search->line, ':');
	size_t digits = colon ? strspn(colon + 1, "0123456789") : 0;

	if (digits == 0 || digits > MOST_OFFSET_DIGITS || colon[1 + digits])
		return;
	search->chip_name = edip_format("%.*s", (int)(colon - search->line), search->line);
	search->offset = (unsigned)strtoul(colon + 1, NULL, 10);
}

/* The line's offset on this chip, or -1. */
static int match(const struct search *search, struct gpiod_chip *chip,
		 const struct gpio_chip_facts *facts, const char *path)
{
	const char *name = search->chip_name;

	if (!name)
		return gpio_library_find(chip, search->line);
	if (strcmp(name, path) == 0 || strcmp(name, basename(path)) == 0 ||
	    strcmp(name, facts->label) == 0)
		return (int)search->offset;
	return -1;
}

static void consider(struct search *search, const char *path)
{
	struct gpiod_chip *chip = gpiod_chip_open(path);
	struct gpio_chip_facts facts;
	int offset;

	if (!chip) {
		if (search->open_error != EACCES)
			search->open_error = errno;
		return;
	}
	facts = gpio_library_describe(chip);
	offset = match(search, chip, &facts, path);
	if (offset >= 0 && !search->chip) {
		search->chip = chip;
		search->facts = facts;
		search->offset = offset;
		return;
	}
	/* A Raspberry Pi 5 has one chip under two paths. */
	if (offset >= 0 && strcmp(facts.name, search->facts.name) != 0)
		memcpy(search->rival, facts.name, sizeof(search->rival));
	gpiod_chip_close(chip);
}

static void consider_all(struct search *search)
{
	DIR *folder = opendir("/dev");
	struct dirent *entry;

	if (!folder)
		return;
	while ((entry = readdir(folder))) {
		if (strncmp(entry->d_name, CHIP_PREFIX, strlen(CHIP_PREFIX)) == 0) {
			EDIP_AUTO_FREE char *path = edip_format("/dev/%s", entry->d_name);

			consider(search, path);
		}
	}
	closedir(folder);
}

static bool check_found(const struct search *search, struct edip_error *error)
{
	if (!search->chip && search->open_error == EACCES)
		return edip_fail(error, EDIP_ERROR_OFFLINE,
				 "no permission to open the GPIO chips; install edipd's udev rules "
				 "and run 'sudo udevadm trigger', or join the group gpio");
	if (!search->chip)
		return edip_fail(error, EDIP_ERROR_OFFLINE,
				 "no such %s; give a name such as GPIO17, or a chip and an offset "
				 "such as gpiochip0:17, as 'gpioinfo' lists them",
				 search->chip_name ? "chip" : "line");
	/* To guess could drive a pin that does something else. */
	if (search->rival[0])
		return edip_fail(error, EDIP_ERROR_OFFLINE,
				 "both %s and %s fit; name one of them, as in %s:%u",
				 search->facts.name, search->rival, search->facts.name,
				 search->offset);
	if (search->offset >= search->facts.lines)
		return edip_fail(error, EDIP_ERROR_OFFLINE,
				 "%s has only %u lines; 'gpioinfo' lists them", search->facts.name,
				 search->facts.lines);
	return true;
}

static struct gpio *request(const struct search *search, enum gpio_role role,
			    struct edip_error *error)
{
	struct gpio *gpio = gpio_library_request(search->chip, search->offset, role);
	int number = errno;
	EDIP_AUTO_FREE char *consumer = NULL;

	if (gpio)
		return gpio;
	consumer = gpio_library_consumer(search->chip, search->offset);
	if (number == EBUSY)
		edip_error_set(error, EDIP_ERROR_OFFLINE,
			       "it is in use by %s; stop that, or wire another pin",
			       consumer ? consumer : "a driver");
	else
		edip_error_set(error, EDIP_ERROR_OFFLINE, "it cannot be %s (%s); wire another pin",
			       role == GPIO_WATCH ? "an interrupt" : "an open-drain output",
			       strerror(number));
	return NULL;
}

struct gpio *gpio_open(const char *line, enum gpio_role role, struct edip_error *error)
{
	struct search search = { .line = line };
	struct gpio *gpio = NULL;

	parse(&search);
	if (search.chip_name && search.chip_name[0] == '/')
		consider(&search, search.chip_name);
	else
		consider_all(&search);
	if (check_found(&search, error))
		gpio = request(&search, role, error);
	free(search.chip_name);

	if (!gpio) {
		edip_error_prefix(error, "GPIO line %s", line);
		if (search.chip)
			gpiod_chip_close(search.chip);
	} else if (role == GPIO_WATCH) {
		fcntl(gpio_fd(gpio), F_SETFL, O_NONBLOCK);
	}
	return gpio;
}

static bool fail_gone(struct edip_error *error)
{
	return edip_fail(error, EDIP_ERROR_OFFLINE,
			 "a GPIO line stopped working (%s); check that its chip is still there",
			 strerror(errno));
}

bool gpio_take_edges(struct gpio *gpio, struct edip_error *error)
{
	return gpio_library_read_edges(gpio) >= 0 || errno == EAGAIN || fail_gone(error);
}

bool gpio_is_low(struct gpio *gpio, bool *low, struct edip_error *error)
{
	int level = gpio_library_get(gpio);

	*low = level == 0;
	return level >= 0 || fail_gone(error);
}

bool gpio_pull_low(struct gpio *gpio, bool low, struct edip_error *error)
{
	return gpio_library_set(gpio, !low) == 0 || fail_gone(error);
}
