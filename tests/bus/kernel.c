/*
 * The board behind the test VM's kernel module, and so behind the real spidev, i2c-dev and gpiolib.
 */
#include <err.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/bus/board.h"
#include "tests/vm/relay.h"

static void tell(const struct board *board, const struct relay_message *message)
{
	if (write(board->front.fd, message, sizeof(*message)) != sizeof(*message))
		err(EXIT_FAILURE, "writing to the relay");
}

static void set_level(struct board *board, int line, bool low)
{
	tell(board, &(struct relay_message){ .kind = low ? RELAY_LINE_FELL : RELAY_LINE_ROSE,
					     .line = line });
}

static void serve(struct board *board)
{
	struct relay_message message;

	if (read(board->front.fd, &message, sizeof(message)) != sizeof(message))
		return;
	if (message.kind == RELAY_SPI)
		panel_spi(&board->panels[BOARD_SPI],
			  &(struct panel_spi_transfer){ (int)message.mode, (int)message.hertz,
							(int)message.delay, message.release },
			  message.bytes, message.size);
	else if (message.kind == RELAY_I2C)
		message.failure = panel_i2c(&board->panels[BOARD_I2C], (int)message.address,
					    message.reading, message.bytes, message.size);
	else if (message.kind == RELAY_DRIVE_HIGH)
		board_violate(board, (int)message.line);
	else
		board_drive(board, (int)message.line, message.kind == RELAY_DRIVE_LOW);
	board_update(board);
	tell(board, &message);
}

static void stop(struct board *board)
{
	close(board->front.fd);
}

void kernel_start(struct board *board)
{
	board->front = (struct board_front){ .fd = open("/dev/edip-relay", O_RDWR),
					     .serve = serve,
					     .set_level = set_level,
					     .stop = stop };
	if (board->front.fd < 0)
		err(EXIT_FAILURE, "/dev/edip-relay");
}
