/* Whole files: reading with a limit, and replacing so that a crash leaves the old or the new. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

/* Appends the file to `out`. "-" is standard input. More than `limit` bytes is too-large. */
EDIP_MUST_CHECK bool edip_file_read(const char *path, size_t limit, struct edip_buffer *out,
				    struct edip_error *error);

/*
 * Writes PATH.new, flushes it to the disk and renames it. Missing folders are created. It blocks
 * for as long as the disk takes.
 */
EDIP_MUST_CHECK bool edip_file_replace(const char *path, const void *bytes, size_t size,
				       struct edip_error *error);

/* Writes to a path that a user names, which may be a link, a pipe, or "-" for standard output. */
EDIP_MUST_CHECK bool edip_file_write(const char *path, const void *bytes, size_t size,
				     struct edip_error *error);

/* Removes the file for good. One that is not there is no error. */
EDIP_MUST_CHECK bool edip_file_remove(const char *path, struct edip_error *error);
