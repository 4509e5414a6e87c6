/* The listening socket. */
#include "daemon/api/socket.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "lib/base/memory.h"

enum { SOCKET_TYPE = SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, SOCKET_MODE = 0660 };

static bool adopt(struct api_socket *listener, int count, struct edip_error *error)
{
	if (count != 1 || sd_is_socket_unix(SD_LISTEN_FDS_START, SOCK_STREAM, 1, NULL, 0) <= 0)
		return edip_fail(error, EDIP_ERROR_FAILED,
				 "edipd.socket must have exactly one ListenStream=, with a path");
	listener->fd = SD_LISTEN_FDS_START;
	fcntl(listener->fd, F_SETFL, O_NONBLOCK);
	return true;
}

static bool clear_the_way(const struct sockaddr_un *address, struct edip_error *error)
{
	const char *path = address->sun_path;
	struct stat status;

	if (lstat(path, &status) < 0)
		return true;
	if (!S_ISSOCK(status.st_mode))
		return edip_fail(error, EDIP_ERROR_FAILED,
				 "%s exists and is not a socket; name another path with --socket",
				 path);

	EDIP_AUTO_CLOSE int probe = socket(AF_UNIX, SOCKET_TYPE, 0);

	if (probe < 0)
		return edip_fail(error, EDIP_ERROR_FAILED, "cannot make a socket: %m");
	if (connect(probe, (const struct sockaddr *)address, sizeof(*address)) == 0 ||
	    errno == EAGAIN)
		return edip_fail(error, EDIP_ERROR_BUSY,
				 "another daemon is listening on %s; stop it (systemctl stop "
				 "edipd.socket edipd), or name another path with --socket",
				 path);
	if (errno != ECONNREFUSED || unlink(path) < 0)
		return edip_fail(error, EDIP_ERROR_FAILED,
				 "cannot replace %s: %m; name another path with --socket", path);
	return true;
}

static bool bind_and_listen(struct api_socket *listener, const struct sockaddr_un *address,
			    struct edip_error *error)
{
	struct stat status;

	listener->fd = socket(AF_UNIX, SOCKET_TYPE, 0);
	if (listener->fd < 0 ||
	    bind(listener->fd, (const struct sockaddr *)address, sizeof(*address)) < 0 ||
	    chmod(address->sun_path, SOCKET_MODE) < 0 || listen(listener->fd, SOMAXCONN) < 0 ||
	    stat(address->sun_path, &status) < 0)
		return edip_fail(
			error, EDIP_ERROR_FAILED,
			"cannot listen on %s: %m; name another path with --socket or $EDIP_SOCKET",
			address->sun_path);
	listener->inode = status.st_ino;
	return true;
}

bool api_socket_open(struct api_socket *listener, const char *path, struct edip_error *error)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int inherited = sd_listen_fds(1);

	*listener = (struct api_socket){ .fd = -1 };
	if (inherited > 0)
		return adopt(listener, inherited, error);
	if (strlen(path) >= sizeof(address.sun_path))
		return edip_fail(error, EDIP_ERROR_BAD_ARGUMENT,
				 "a socket's path has at most %zu bytes, and this has more: %s",
				 sizeof(address.sun_path) - 1, path);
	memcpy(address.sun_path, path, strlen(path));

	EDIP_AUTO_FREE char *copy = edip_duplicate(path);
	const char *folder = dirname(copy);

	if (mkdir(folder, 0755) < 0 && errno != EEXIST)
		return edip_fail(
			error, EDIP_ERROR_FAILED,
			"cannot create %s: %m; name another path with --socket or $EDIP_SOCKET",
			folder);

	/* Of two daemons that start together, one must see the other already listening. */
	EDIP_AUTO_CLOSE int lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (lock >= 0)
		flock(lock, LOCK_EX);
	if (!clear_the_way(&address, error) || !bind_and_listen(listener, &address, error))
		return false;
	listener->path = path;
	return true;
}

void api_socket_close(struct api_socket *listener)
{
	struct stat status;

	if (listener->path && stat(listener->path, &status) == 0 &&
	    status.st_ino == listener->inode)
		unlink(listener->path);
	edip_close_indirect(&listener->fd);
	*listener = (struct api_socket){ .fd = -1 };
}
