/*
 * GPIO chips behind umockdev, in the kernel's first interface for libgpiod 1.6 and its second for
 * libgpiod 2. As on a Raspberry Pi 5, the header is both gpiochip0 and gpiochip4, among others.
 */
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/memory.h"
#include "tests/bus/lines.h"
#include "tests/bus/mock.h"

enum {
	TWIN_LINE = 0, /* has the same name on both chips */
	BUSY_LINE = 8,
};

#define ARGUMENT(type) ((type *)mock_follow(argument, 0, sizeof(type))->data)

static struct {
	int fifo;
	int interface; /* in which its edges were asked for, or 0 */
} edges[BOARD_LINES];
static int levels;

static bool is_header(const char *node)
{
	return strcmp(node, "/dev/gpiochip10") != 0;
}

static long describe_chip(const char *node, struct gpiochip_info *info)
{
	*info = is_header(node) ? (struct gpiochip_info){ "gpiochip0", "pinctrl-rp1", BOARD_LINES }
				: (struct gpiochip_info){ "gpiochip10", "gpio-brcmstb", 2 };
	return 0;
}

static long describe_line(const char *node, unsigned line, char *name, char *consumer)
{
	if (line == TWIN_LINE)
		snprintf(name, GPIO_MAX_NAME_SIZE, "TWIN");
	else if (is_header(node))
		snprintf(name, GPIO_MAX_NAME_SIZE, "GPIO%u", line);
	if (line == BUSY_LINE)
		snprintf(consumer, GPIO_MAX_NAME_SIZE, "spi0 CS0");
	return line < BOARD_LINES ? 0 : -EINVAL;
}

/* `harmless`: pulled up, and either an input for falling edges or a released open drain. */
static long grant(struct board *board, unsigned line, bool harmless, int edge_interface)
{
	char stale[256];

	if (line == BUSY_LINE)
		return -EBUSY;
	if (!harmless)
		board_violate(board, (int)line);
	edges[line].interface = edge_interface;
	while (read(edges[line].fifo, stale, sizeof(stale)) > 0)
		continue;
	return 0;
}

static long request_line(struct board *board, const struct gpio_v2_line_request *request)
{
	const struct gpio_v2_line_config *config = &request->config;
	const struct gpio_v2_line_attribute *first = &config->attrs[0].attr;
	uint64_t flags = config->flags ^ GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
	bool watches = flags == (GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_FALLING);
	bool released = flags == (GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN) &&
			first->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES && first->values == 1;

	return grant(board, request->offsets[0], watches || released, watches ? 2 : 0);
}

static long request_output(struct board *board, const struct gpiohandle_request *request)
{
	unsigned flags = GPIOHANDLE_REQUEST_OUTPUT | GPIOHANDLE_REQUEST_OPEN_DRAIN |
			 GPIOHANDLE_REQUEST_BIAS_PULL_UP;

	return grant(board, request->lineoffsets[0],
		     request->flags == flags && request->default_values[0] == 1, 0);
}

static long request_edges(struct board *board, const struct gpioevent_request *request)
{
	unsigned flags = GPIOHANDLE_REQUEST_INPUT | GPIOHANDLE_REQUEST_BIAS_PULL_UP;

	return grant(board, request->lineoffset,
		     request->handleflags == flags &&
			     request->eventflags == GPIOEVENT_REQUEST_FALLING_EDGE,
		     1);
}

static long chip_ioctl(struct board *board, const char *node, unsigned long request,
		       UMockdevIoctlData *argument)
{
	struct gpio_v2_line_info *new_info;
	struct gpioline_info *old_info;

	switch (request) {
	case GPIO_GET_CHIPINFO_IOCTL:
		return describe_chip(node, ARGUMENT(struct gpiochip_info));
	case GPIO_GET_LINEINFO_IOCTL:
		old_info = ARGUMENT(struct gpioline_info);
		return describe_line(node, old_info->line_offset, old_info->name,
				     old_info->consumer);
	case GPIO_V2_GET_LINEINFO_IOCTL:
		new_info = ARGUMENT(struct gpio_v2_line_info);
		return describe_line(node, new_info->offset, new_info->name, new_info->consumer);
	case GPIO_GET_LINEHANDLE_IOCTL:
		return request_output(board, ARGUMENT(struct gpiohandle_request));
	case GPIO_GET_LINEEVENT_IOCTL:
		return request_edges(board, ARGUMENT(struct gpioevent_request));
	case GPIO_V2_GET_LINE_IOCTL:
		return request_line(board, ARGUMENT(struct gpio_v2_line_request));
	}
	return -ENOTTY;
}

static void set_level(struct board *board, int line, bool low)
{
	static const struct gpioevent_data old_edge = { .id = GPIOEVENT_EVENT_FALLING_EDGE };
	static const struct gpio_v2_line_event new_edge = { .id = GPIO_V2_LINE_EVENT_FALLING_EDGE };
	ssize_t written = pwrite(levels, &low, 1, line);

	(void)board;
	if (low && edges[line].interface == 1)
		written = write(edges[line].fifo, &old_edge, sizeof(old_edge));
	if (low && edges[line].interface == 2)
		written = write(edges[line].fifo, &new_edge, sizeof(new_edge));
	if (written < 0)
		err(EXIT_FAILURE, "line %d", line);
}

static void serve(struct board *board)
{
	struct line_drive drive;

	if (read(board->front.fd, &drive, sizeof(drive)) == sizeof(drive))
		board_drive(board, drive.line, drive.low);
}

/* Frees the path. */
static int create(char *path, mode_t type)
{
	int fd = mknod(path, type | 0600, 0) == 0 ? open(path, O_RDWR | O_NONBLOCK) : -1;

	if (fd < 0)
		err(EXIT_FAILURE, "%s", path);
	free(path);
	return fd;
}

void mock_start_gpio(struct board *board)
{
	const char *folder = board->front.folder;

	for (unsigned line = 0; line < BOARD_LINES; line++)
		edges[line].fifo = create(edip_format(LINES_EDGES, folder, line), S_IFIFO);
	levels = create(edip_format(LINES_LEVELS, folder), S_IFREG);
	if (ftruncate(levels, BOARD_LINES) < 0)
		err(EXIT_FAILURE, "ftruncate");
	board->front.fd = create(edip_format(LINES_DRIVES, folder), S_IFIFO);
	board->front.serve = serve;
	board->front.set_level = set_level;

	mock_add_node(board, "gpio", "gpiochip0", "254:0", chip_ioctl);
	mock_add_node(board, "gpio", "gpiochip4", "254:4", chip_ioctl);
	mock_add_node(board, "gpio", "gpiochip10", "254:10", chip_ioctl);
}
