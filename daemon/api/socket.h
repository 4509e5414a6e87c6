/* The listening socket: systemd's, or one of our own. */
#pragma once

#include <sys/types.h>

#include "lib/base/error.h"

struct api_socket {
	int fd;
	const char *path; /* NULL if systemd made it */
	ino_t inode;
};

/* It replaces the file of a dead daemon, but never that of a live one. */
EDIP_MUST_CHECK bool api_socket_open(struct api_socket *listener, const char *path,
				     struct edip_error *error);
void api_socket_close(struct api_socket *listener);
