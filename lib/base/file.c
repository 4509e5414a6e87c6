/* Reading and replacing whole files. */
#include "lib/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/base/memory.h"

enum { READ_SIZE = 64 * 1024, CREATE_FLAGS = O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC };

static bool fail_on(const char *action, const char *path, struct edip_error *error)
{
	return edip_fail(error, EDIP_ERROR_FAILED, "cannot %s %s: %m", action, path);
}

bool edip_file_read(const char *path, size_t limit, struct edip_buffer *out,
		    struct edip_error *error)
{
	bool is_input = strcmp(path, "-") == 0;
	EDIP_AUTO_CLOSE int fd = is_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
	const char *name = is_input ? "standard input" : path;
	size_t start = out->size;

	if (fd < 0)
		return fail_on("open", name, error);
	for (;;) {
		ssize_t count = TEMP_FAILURE_RETRY(
			read(fd, edip_buffer_reserve(out, READ_SIZE), READ_SIZE));

		if (count <= 0)
			return count == 0 || fail_on("read", name, error);
		out->size += (size_t)count;
		if (out->size - start > limit)
			return edip_fail(error, EDIP_ERROR_TOO_LARGE,
					 "%s is larger than the limit of %zu bytes", name, limit);
	}
}

/* A new or removed name lasts only once its folder is on the disk too. */
static bool flush_folder_of(const char *path, struct edip_error *error)
{
	EDIP_AUTO_FREE char *copy = edip_duplicate(path);
	const char *folder = dirname(copy);
	EDIP_AUTO_CLOSE int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	return (fd >= 0 && fsync(fd) == 0) || fail_on("flush", folder, error);
}

static bool make_folders_for(const char *path, struct edip_error *error)
{
	EDIP_AUTO_FREE char *folder = edip_duplicate(path);

	for (char *slash = folder; *slash && (slash = strchr(slash + 1, '/')); *slash = '/') {
		*slash = '\0';
		if (access(folder, F_OK) == 0)
			continue;
		if (mkdir(folder, 0777) < 0 && errno != EEXIST)
			return fail_on("create", folder, error);
		if (!flush_folder_of(folder, error))
			return false;
	}
	return true;
}

static bool write_all(int fd, const char *path, const uint8_t *bytes, size_t size,
		      struct edip_error *error)
{
	if (fd < 0)
		return fail_on("create", path, error);
	for (size_t done = 0; done < size;) {
		ssize_t count = TEMP_FAILURE_RETRY(write(fd, bytes + done, size - done));

		if (count < 0)
			return fail_on("write", path, error);
		done += (size_t)count;
	}
	return true;
}

static bool write_and_flush(const char *path, const uint8_t *bytes, size_t size,
			    struct edip_error *error)
{
	EDIP_AUTO_CLOSE int fd = open(path, CREATE_FLAGS | O_NOFOLLOW, 0666);

	return write_all(fd, path, bytes, size, error) &&
	       (fsync(fd) == 0 || fail_on("write", path, error));
}

bool edip_file_write(const char *path, const void *bytes, size_t size, struct edip_error *error)
{
	EDIP_AUTO_CLOSE int fd =
		strcmp(path, "-") == 0 ? dup(STDOUT_FILENO) : open(path, CREATE_FLAGS, 0666);

	return write_all(fd, path, bytes, size, error);
}

bool edip_file_replace(const char *path, const void *bytes, size_t size, struct edip_error *error)
{
	EDIP_AUTO_FREE char *draft = edip_format("%s.new", path);

	if (make_folders_for(path, error) && write_and_flush(draft, bytes, size, error) &&
	    (rename(draft, path) == 0 || fail_on("replace", path, error)))
		return flush_folder_of(path, error);
	unlink(draft);
	return false;
}

bool edip_file_remove(const char *path, struct edip_error *error)
{
	if (unlink(path) < 0)
		return errno == ENOENT || fail_on("remove", path, error);
	return flush_folder_of(path, error);
}
