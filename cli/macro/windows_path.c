/* Finds a file by the name that a source written on Windows gives it. */
#include "cli/macro/windows_path.h"

#include <ctype.h>
#include <dirent.h>
#include <libgen.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unicase.h>
#include <unistd.h>

#include "lib/base/memory.h"

static const char slashes[] = "\\/";

static bool same_but_for_case(const char *first, const char *second)
{
	int order;

	return u8_casecmp((const uint8_t *)first, strlen(first), (const uint8_t *)second,
			  strlen(second), NULL, UNINORM_NFD, &order) == 0 &&
	       order == 0;
}

/* The entry with exactly that name wins, and otherwise the first in alphabetical order. */
static char *find_entry(const char *folder, const char *name)
{
	char *path = edip_format("%s/%s", folder, name);
	struct dirent **entries;

	if (access(path, F_OK) == 0)
		return path;
	free(path);
	path = NULL;

	int count = scandir(folder, &entries, NULL, alphasort);

	for (int i = 0; i < count; i++) {
		if (!path && same_but_for_case(entries[i]->d_name, name))
			path = edip_format("%s/%s", folder, entries[i]->d_name);
		free(entries[i]);
	}
	if (count >= 0)
		free(entries);
	return path;
}

static char *find_below(const char *folder, const char *name)
{
	EDIP_AUTO_FREE char *parts = edip_duplicate(name);
	EDIP_AUTO_FREE char *path = edip_duplicate(folder);
	char *rest = NULL;
	struct stat status;

	for (char *part = strtok_r(parts, slashes, &rest); part && path;
	     part = strtok_r(NULL, slashes, &rest)) {
		char *entry = find_entry(path, part);

		free(path);
		path = entry;
	}
	/* Reading a pipe or a device might never end. */
	if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
		return NULL;
	return realpath(path, NULL);
}

char *windows_path_find(const char *from, const char *name)
{
	EDIP_AUTO_FREE char *copy = edip_duplicate(from);
	const char *folder = dirname(copy);

	name += strspn(name, " \t");
	if (name[0] == '/')
		return find_below("/", name);
	if (name[0] != '\\' && !(isalpha((unsigned char)name[0]) && name[1] == ':'))
		return find_below(folder, name);
	for (const char *tail = strpbrk(name, slashes); tail; tail = strpbrk(tail + 1, slashes)) {
		char *path = find_below(folder, tail);

		if (path)
			return path;
	}
	return NULL;
}
