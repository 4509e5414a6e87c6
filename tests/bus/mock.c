/* spidev and i2c-dev behind umockdev, with the limits that they have on a 64-bit Raspberry Pi. */
#include "tests/bus/mock.h"

#include <err.h>
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>

#include "lib/base/memory.h"

enum {
	SPI_BUFFER_SIZE = 4096,
	SPI_ALIGNMENT = 128,
	I2C_MESSAGE_SIZE = 8192,
	I2C_CLOCK_CHIP = 0x68, /* a kernel driver owns it */
};

struct node {
	struct board *board;
	mock_handler *handler;
};

static UMockdevTestbed *testbed;
static uint8_t spi_mode;

UMockdevIoctlData *mock_follow(UMockdevIoctlData *parent, size_t offset, size_t size)
{
	UMockdevIoctlData *child = umockdev_ioctl_data_resolve(parent, offset, size, NULL);

	if (!child)
		errx(EXIT_FAILURE, "an ioctl came with a null pointer or an empty buffer");
	g_object_unref(child);
	return child;
}

static long spi_message(struct panel *panel, UMockdevIoctlData *argument, size_t count)
{
	UMockdevIoctlData *list = mock_follow(argument, 0, count * sizeof(struct spi_ioc_transfer));
	const struct spi_ioc_transfer *transfers = (void *)list->data;
	long total = 0, space = 0;

	for (size_t i = 0; i < count; i++)
		space += (transfers[i].len + SPI_ALIGNMENT - 1) / SPI_ALIGNMENT * SPI_ALIGNMENT;
	if (space > SPI_BUFFER_SIZE)
		return -EMSGSIZE;
	for (size_t i = 0; i < count; i++) {
		const struct spi_ioc_transfer *transfer = &transfers[i];
		struct panel_spi_transfer facts = { .mode = spi_mode,
						    .hertz = (int)transfer->speed_hz,
						    .delay = transfer->delay_usecs,
						    .release = !transfer->cs_change ==
							       (i + 1 == count) };
		size_t offset = i * sizeof(*transfer) + offsetof(struct spi_ioc_transfer, tx_buf);

		if (transfer->tx_buf != transfer->rx_buf)
			errx(EXIT_FAILURE,
			     "the board knows only SPI transfers that exchange in place");
		panel_spi(panel, &facts, mock_follow(list, offset, transfer->len)->data,
			  transfer->len);
		total += transfer->len;
	}
	return total;
}

static long spi_ioctl(struct board *board, const char *node, unsigned long request,
		      UMockdevIoctlData *argument)
{
	(void)node;
	if (request == SPI_IOC_WR_MODE || request == SPI_IOC_WR_LSB_FIRST) {
		uint8_t value = mock_follow(argument, 0, 1)->data[0];

		if (request == SPI_IOC_WR_LSB_FIRST ? value : value & SPI_LSB_FIRST)
			return -EINVAL;
		if (request == SPI_IOC_WR_MODE)
			spi_mode = value;
		return 0;
	}
	if ((request & ~IOCSIZE_MASK) != _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0))
		return -ENOTTY;
	return spi_message(&board->panels[BOARD_SPI], argument,
			   _IOC_SIZE(request) / sizeof(struct spi_ioc_transfer));
}

static long i2c_transfer(struct panel *panel, UMockdevIoctlData *argument)
{
	UMockdevIoctlData *request = mock_follow(argument, 0, sizeof(struct i2c_rdwr_ioctl_data));
	UMockdevIoctlData *list = mock_follow(request, offsetof(struct i2c_rdwr_ioctl_data, msgs),
					      sizeof(struct i2c_msg));
	const struct i2c_msg *message = (void *)list->data;
	int failure;

	/* The display needs a STOP between writing and reading, and no repeated START. */
	if (((struct i2c_rdwr_ioctl_data *)request->data)->nmsgs != 1 ||
	    message->len > I2C_MESSAGE_SIZE || message->addr == I2C_CLOCK_CHIP) {
		panel->violations++;
		return -EINVAL;
	}
	failure = panel_i2c(panel, message->addr, message->flags & I2C_M_RD,
			    mock_follow(list, offsetof(struct i2c_msg, buf), message->len)->data,
			    message->len);
	return failure ? -failure : 1;
}

static long i2c_ioctl(struct board *board, const char *node, unsigned long request,
		      UMockdevIoctlData *argument)
{
	(void)node;
	switch (request) {
	case I2C_FUNCS:
		*(unsigned long *)mock_follow(argument, 0, sizeof(long))->data = I2C_FUNC_I2C;
		return 0;
	case I2C_SLAVE:
		return *(unsigned long *)argument->data == I2C_CLOCK_CHIP ? -EBUSY : 0;
	case I2C_RDWR:
		return i2c_transfer(&board->panels[BOARD_I2C], argument);
	}
	return -ENOTTY;
}

static gboolean handle_ioctl(UMockdevIoctlBase *base, UMockdevIoctlClient *client,
			     struct node *node)
{
	struct board *board = node->board;
	long result;

	(void)base;
	pthread_mutex_lock(&board->lock);
	result = node->handler(board, umockdev_ioctl_client_get_devnode(client),
			       umockdev_ioctl_client_get_request(client),
			       umockdev_ioctl_client_get_arg(client));
	board_update(board);
	pthread_mutex_unlock(&board->lock);
	umockdev_ioctl_client_complete(client, result < 0 ? -1 : result,
				       result < 0 ? (int)-result : 0);
	return TRUE;
}

void mock_add_node(struct board *board, const char *subsystem, const char *name, const char *number,
		   mock_handler *handler)
{
	/* With contents the node is a file. Without, it links to a pty, and realpath() crashes. */
	EDIP_AUTO_FREE char *record =
		edip_format("P: /devices/board/%s\nN: %s=00\nE: DEVNAME=/dev/%s\nE: SUBSYSTEM=%s\n"
			    "A: dev=%s\\n\n",
			    name, name, name, subsystem, number);
	EDIP_AUTO_FREE char *path = edip_format("/dev/%s", name);
	g_autoptr(UMockdevIoctlBase) base = umockdev_ioctl_base_new();
	struct node *node = edip_allocate(1, sizeof(*node));
	GError *error = NULL;

	*node = (struct node){ board, handler };
	g_object_set_data_full(G_OBJECT(base), "node", node, free);
	g_signal_connect(base, "handle-ioctl", G_CALLBACK(handle_ioctl), node);
	if (!umockdev_testbed_add_from_string(testbed, record, &error) ||
	    !umockdev_testbed_attach_ioctl(testbed, path, base, &error))
		errx(EXIT_FAILURE, "%s: %s", path, error->message);
}

static void stop(struct board *board)
{
	g_object_unref(testbed);
	g_free(board->front.folder);
}

void mock_start(struct board *board)
{
	testbed = umockdev_testbed_new();
	board->front.folder = umockdev_testbed_get_root_dir(testbed);
	board->front.stop = stop;
	mock_add_node(board, "spidev", "spidev0.0", "153:0", spi_ioctl);
	mock_add_node(board, "i2c-dev", "i2c-1", "89:1", i2c_ioctl);
	mock_start_gpio(board);
}
