/* Where `image --follow` gets its frames: a pipe of pictures, or a file that is saved again. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

struct frames {
	const char *path;
	char *real_path;	   /* of a watched file, which may lie elsewhere than its link */
	int fd;			   /* readable when there may be a new frame */
	bool watching;		   /* `fd` is an inotify descriptor, not the stream itself */
	struct edip_buffer unread; /* the start of the stream's next frame */

	/* The newest file's bytes. Those that it overtook are dropped. */
	struct edip_buffer frame;
	bool fresh; /* for the caller to clear */
	bool ended;
};

/* A regular file is watched, and is its own first frame. Anything else, and "-", is a stream. */
EDIP_MUST_CHECK bool frames_open(struct frames *frames, const char *path, struct edip_error *error);
void frames_close(struct frames *frames);

/* Takes in what has arrived. It blocks unless `fd` is readable. A failure ends them too. */
void frames_read(struct frames *frames, struct edip_error *error);
