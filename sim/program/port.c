/* The pseudo-terminal that a host opens in place of a serial port. */
#include "sim/program/port.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "lib/base/terminal_speed.h"

enum { CHUNK = 4096 };

/* The slave stays open here too, so that the master does not hang up between two hosts. */
static bool open_terminal(struct port *port, char name[PATH_MAX])
{
	struct termios settings;

	port->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (port->master < 0 || grantpt(port->master) || unlockpt(port->master) ||
	    ptsname_r(port->master, name, PATH_MAX))
		return false;
	port->slave = open(name, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (port->slave < 0 || tcgetattr(port->slave, &settings))
		return false;
	cfmakeraw(&settings);
	return !tcsetattr(port->slave, TCSANOW, &settings);
}

static void close_terminal(struct port *port)
{
	int *fds[] = { &port->watch, &port->slave, &port->master };

	for (size_t i = 0; i < EDIP_COUNT(fds); i++) {
		if (*fds[i] >= 0)
			close(*fds[i]);
		*fds[i] = -1;
	}
}

bool port_open(struct port *port, struct edip_error *error)
{
	char name[PATH_MAX], old[PATH_MAX] = "";
	struct stat status;

	port->master = port->slave = port->watch = -1;
	if (!lstat(port->link, &status) &&
	    (readlink(port->link, old, sizeof(old) - 1) < 0 || !strstr(old, "/pts/")))
		return edip_fail(
			error, EDIP_ERROR_FAILED,
			"%s exists and is no link to a pseudo-terminal; choose another path",
			port->link);
	unlink(port->link);
	if (!open_terminal(port, name) || symlink(name, port->link)) {
		edip_error_set(error, EDIP_ERROR_FAILED, "cannot make the port %s: %s", port->link,
			       strerror(errno));
		close_terminal(port);
		return false;
	}
	/* Without the watch, only a killed host's lock is not lifted, so a failure is no error. */
	port->watch = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	inotify_add_watch(port->watch, name, IN_OPEN | IN_CLOSE);
	return true;
}

void port_close(struct port *port)
{
	if (port->master >= 0)
		unlink(port->link);
	close_terminal(port);
}

/* A real port loses TIOCEXCL with its last user. A pseudo-terminal would keep it for ever. */
void port_notice_closing(const struct port *port)
{
	struct inotify_event event;
	bool closed = false;

	while (read(port->watch, &event, sizeof(event)) == sizeof(event))
		closed = event.mask & IN_CLOSE;
	if (closed)
		ioctl(port->slave, TIOCNXCL);
}

static bool host_is_understood(const struct port *port)
{
	struct termios settings;

	return !port->host_baud || (!tcgetattr(port->slave, &settings) &&
				    cfgetospeed(&settings) == edip_terminal_speed(port->host_baud));
}

void port_receive(const struct port *port, struct sim_wire *wire)
{
	uint8_t bytes[CHUNK];
	ssize_t size = read(port->master, bytes, sizeof(bytes));

	if (size > 0 && host_is_understood(port))
		sim_wire_write(wire, edip_clock_now(), bytes, (size_t)size);
}

void port_transmit(const struct port *port, struct sim_wire *wire)
{
	uint8_t bytes[CHUNK];

	/* What the host has no room for is lost, as on a serial line. */
	for (size_t size; (size = sim_wire_read(wire, edip_clock_now(), bytes, sizeof(bytes)));)
		if (port->master >= 0 && write(port->master, bytes, size) < 0)
			continue;
}
