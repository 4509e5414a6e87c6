/* The socket: opening, reading and writing with a deadline. */
#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/client/client.h"

enum { READ_SIZE = 4096 };

const char *edip_default_socket(void)
{
	const char *path = secure_getenv("EDIP_SOCKET");

	return path && *path ? path : "/run/edipd/edipd.sock";
}

static int connect_to(struct edip_client *client, const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	size_t length = strlen(path);

	if (length == 0 || length >= sizeof(address.sun_path))
		return length ? -ENAMETOOLONG : -ENOENT;
	memcpy(address.sun_path, path, length + 1);
	client->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
	if (client->fd < 0 ||
	    TEMP_FAILURE_RETRY(connect(client->fd, (struct sockaddr *)&address, sizeof(address))))
		return -errno;
	return 0;
}

struct edip_client *edip_client_open(const char *socket_path)
{
	struct edip_client *client = calloc(1, sizeof(*client));

	if (!client)
		return NULL;
	client->fd = -1;
	client->timeout = EDIP_FOREVER;

	int result = edip_inbox_init(&client->inbox);

	if (result == 0)
		result = connect_to(client, socket_path ? socket_path : edip_default_socket());
	if (result == 0)
		return client;
	edip_client_close(client);
	errno = -result;
	return NULL;
}

void edip_client_close(struct edip_client *client)
{
	if (!client)
		return;
	if (client->fd >= 0)
		close(client->fd);
	edip_inbox_release(&client->inbox);
	json_object_put(client->reply);
	json_object_put(client->event);
	free(client->display);
	free(client);
}

int edip_client_fd(const struct edip_client *client)
{
	return client->fd;
}

void edip_client_set_timeout(struct edip_client *client, int milliseconds)
{
	client->timeout = milliseconds;
}

int edip_client_fail(struct edip_client *client, int failure, const char *format, ...)
{
	va_list arguments;

	client->error_code[0] = '\0';
	va_start(arguments, format);
	vsnprintf(client->error_message, sizeof(client->error_message), format, arguments);
	va_end(arguments);
	return failure;
}

static int explain(struct edip_client *client, int failure)
{
	char text[64];

	switch (-failure) {
	case ECONNRESET:
		return edip_client_fail(client, failure, "edipd closed the connection");
	case EPROTO:
		return edip_client_fail(client, failure,
					"the answer is not edipd's; is this the right socket?");
	case ETIMEDOUT:
		return edip_client_fail(client, failure, "edipd did not answer in time");
	default:
		return edip_client_fail(client, failure, "the connection to edipd: %s",
					strerror_r(-failure, text, sizeof(text)));
	}
}

uint64_t edip_deadline(int milliseconds)
{
	return milliseconds < 0 ? EDIP_NEVER
				: edip_clock_now() + (uint64_t)milliseconds * EDIP_MILLISECOND;
}

/* Returns the poll events that came. */
static int await(const struct edip_client *client, short events, uint64_t deadline)
{
	struct pollfd watched = { .fd = client->fd, .events = events };
	struct timespec left = edip_clock_timespec(edip_clock_until(deadline));
	int ready = ppoll(&watched, 1, deadline == EDIP_NEVER ? NULL : &left, NULL);

	if (ready < 0)
		return -errno;
	return ready ? watched.revents : -ETIMEDOUT;
}

static void read_available(struct edip_client *client)
{
	char bytes[READ_SIZE];
	ssize_t size = recv(client->fd, bytes, sizeof(bytes), MSG_DONTWAIT);

	if (size > 0)
		client->lost = edip_inbox_feed(&client->inbox, bytes, (size_t)size);
	else if (size == 0)
		client->lost = -ECONNRESET;
	else if (errno != EAGAIN && errno != EINTR)
		client->lost = -errno;
}

int edip_client_read(struct edip_client *client, uint64_t deadline)
{
	int result = client->lost ? client->lost : await(client, POLLIN, deadline);

	if (result < 0)
		return explain(client, result);
	/* A loss is reported by the next call, after the messages that came before it. */
	read_available(client);
	return 0;
}

/* Returns how many bytes went, which may be none. */
static ssize_t write_some(struct edip_client *client, const char *text, size_t length,
			  uint64_t deadline)
{
	struct iovec parts[] = { { (void *)text, length }, { (void *)"\n", 1 } };
	struct msghdr message = { .msg_iov = parts, .msg_iovlen = EDIP_COUNT(parts) };
	ssize_t written = sendmsg(client->fd, &message, MSG_DONTWAIT | MSG_NOSIGNAL);

	if (written >= 0)
		return written;
	if (errno != EAGAIN && errno != EINTR)
		return errno == EPIPE ? -ECONNRESET : -errno;

	int events = await(client, POLLIN | POLLOUT, deadline);

	if (events < 0)
		return events == -EINTR ? 0 : events;
	if (events & POLLIN)
		read_available(client);
	return client->lost;
}

int edip_client_write_line(struct edip_client *client, const char *text, size_t length)
{
	uint64_t deadline = edip_deadline(client->timeout);

	for (size_t sent = 0; sent <= length;) {
		ssize_t result = client->lost
					 ? client->lost
					 : write_some(client, text + sent, length - sent, deadline);

		/* The daemon may have said why it hung up, so this is left to the reader. */
		if (result == -ECONNRESET && !client->lost)
			return 0;
		if (result < 0) {
			/* Half a line would spoil the next one. */
			if (!client->lost)
				client->lost = -ENOTCONN;
			return explain(client, (int)result);
		}
		sent += (size_t)result;
	}
	return 0;
}
