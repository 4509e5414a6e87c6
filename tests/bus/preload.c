/* Preloaded into the daemon before umockdev: the descriptors of requested GPIO lines. */
#include <dlfcn.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tests/bus/lines.h"

enum { MOST_DESCRIPTORS = 1024 };

#define OPEN(path, flags, ...) \
	(snprintf(path, sizeof(path), __VA_ARGS__), open(path, (flags) | O_CLOEXEC))

static uint8_t line_of[MOST_DESCRIPTORS];

static int open_line(unsigned line, int *fd)
{
	char path[PATH_MAX];

	*fd = OPEN(path, O_RDWR, LINES_EDGES, getenv("UMOCKDEV_DIR"), line);
	if (*fd < 0 || *fd >= MOST_DESCRIPTORS)
		abort();
	line_of[*fd] = (uint8_t)line;
	return 0;
}

static bool is_high(int line_fd)
{
	char path[PATH_MAX];
	int fd = OPEN(path, O_RDONLY, LINES_LEVELS, getenv("UMOCKDEV_DIR"));
	uint8_t low;

	if (pread(fd, &low, 1, line_of[line_fd]) != 1)
		abort();
	close(fd);
	return !low;
}

static int drive(int line_fd, bool high)
{
	struct line_drive drive = { line_of[line_fd], !high };
	char path[PATH_MAX];
	int fd = OPEN(path, O_RDWR, LINES_DRIVES, getenv("UMOCKDEV_DIR"));

	if (write(fd, &drive, sizeof(drive)) != sizeof(drive))
		abort();
	return close(fd);
}

/* The board has granted the request. */
static int finish_request(unsigned long request, void *argument)
{
	struct gpio_v2_line_request *line = argument;
	struct gpiohandle_request *handle = argument;
	struct gpioevent_request *event = argument;

	switch (request) {
	case GPIO_V2_GET_LINE_IOCTL:
		return open_line(line->offsets[0], &line->fd);
	case GPIO_GET_LINEHANDLE_IOCTL:
		return open_line(handle->lineoffsets[0], &handle->fd);
	case GPIO_GET_LINEEVENT_IOCTL:
		return open_line(event->lineoffset, &event->fd);
	}
	return 0;
}

int ioctl(int fd, unsigned long request, ...)
{
	int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
	va_list arguments;
	void *argument;
	int result;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);

	switch (request) {
	case GPIO_V2_LINE_GET_VALUES_IOCTL:
		((struct gpio_v2_line_values *)argument)->bits = is_high(fd);
		return 0;
	case GPIOHANDLE_GET_LINE_VALUES_IOCTL:
		((struct gpiohandle_data *)argument)->values[0] = is_high(fd);
		return 0;
	case GPIO_V2_LINE_SET_VALUES_IOCTL:
		return drive(fd, ((struct gpio_v2_line_values *)argument)->bits & 1);
	case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
		return drive(fd, ((struct gpiohandle_data *)argument)->values[0]);
	}
	result = next(fd, request, argument);
	return result == 0 ? finish_request(request, argument) : result;
}
