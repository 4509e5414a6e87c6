/*
 * board MODEL [TTY]: displays on SPI, I2C and a serial port, behind umockdev and a pty; or, with
 * the far end of a serial line, behind the test VM's kernel module. It prints where they are, and
 * then answers each line of standard input until that ends.
 */
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/bus/board.h"

enum { TICK_MILLISECONDS = 10 };

static int open_line(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);
	struct termios mode;

	if (fd < 0 || tcgetattr(fd, &mode) < 0)
		err(EXIT_FAILURE, "%s", path);
	cfmakeraw(&mode);
	cfsetspeed(&mode, B115200);
	tcsetattr(fd, TCSAFLUSH, &mode);
	return fd;
}

/* The slave stays open, or the master would read as hung up between two daemons. */
static int open_pty(const char **path)
{
	int master, slave;

	if (openpty(&master, &slave, NULL, NULL, NULL) < 0)
		err(EXIT_FAILURE, "openpty");
	fcntl(master, F_SETFL, O_NONBLOCK);
	*path = ttyname(slave);
	return master;
}

/* A test waits for each answer, so stdio never holds a second line that poll() cannot see. */
static bool serve(struct board *board, int serial, bool check_baud)
{
	struct pollfd fds[] = { { STDIN_FILENO, POLLIN },
				{ board->front.fd, POLLIN },
				{ serial, POLLIN } };
	char line[128];

	poll(fds, EDIP_COUNT(fds), TICK_MILLISECONDS);
	if (fds[0].revents && !fgets(line, sizeof(line), stdin))
		return false;
	pthread_mutex_lock(&board->lock);
	if (fds[0].revents)
		board_command(board, line);
	if (fds[1].revents)
		board->front.serve(board);
	panel_serial(&board->panels[BOARD_SERIAL], serial, check_baud);
	board_update(board);
	pthread_mutex_unlock(&board->lock);
	return true;
}

int main(int count, char **arguments)
{
	static struct board board = { .lock = PTHREAD_MUTEX_INITIALIZER };
	const struct edip_model *model = count > 1 ? edip_model_find(arguments[1]) : NULL;
	const char *path = count > 2 ? arguments[2] : NULL;
	bool mocked = !path;
	int serial;

	if (!model)
		errx(EXIT_FAILURE, "usage: board MODEL [TTY]");
	for (int port = 0; port < BOARD_PORTS; port++)
		panel_start(&board.panels[port], model);
	serial = mocked ? open_pty(&path) : open_line(path);
	if (mocked)
		mock_start(&board);
	else
		kernel_start(&board);
	printf("%s %s\n", path, mocked ? board.front.folder : "-");
	fflush(stdout);

	while (serve(&board, serial, mocked))
		continue;
	board.front.stop(&board);
	for (int port = 0; port < BOARD_PORTS; port++)
		panel_stop(&board.panels[port]);
	return EXIT_SUCCESS;
}
