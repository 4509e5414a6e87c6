/* Finds out from /proc who else is using a device. */
#include "daemon/bus/holder.h"

#include <dirent.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib/base/memory.h"

enum { LINE_SIZE = 512 };

struct process {
	long id;
	char name[32];
	dev_t terminal;
};

/* The first line of a file that holds `text`. */
static bool find_line(const char *path, const char *text, char line[LINE_SIZE])
{
	FILE *file = fopen(path, "re");
	bool found = false;

	if (!file)
		return false;
	while (!found && fgets(line, LINE_SIZE, file))
		found = strstr(line, text);
	fclose(file);
	return found;
}

/* "812 (agetty) S 1 812 812 1088 ...", where the name may hold anything, brackets too. */
static bool read_process(long id, struct process *process)
{
	EDIP_AUTO_FREE char *path = edip_format("/proc/%ld/stat", id);
	char line[LINE_SIZE];
	char *name, *end;
	unsigned terminal;

	if (!find_line(path, ")", line))
		return false;
	name = strchr(line, '(');
	end = strrchr(line, ')');
	if (!name || end < name || sscanf(end, ") %*c %*d %*d %*d %u", &terminal) != 1)
		return false;
	*process = (struct process){ .id = id, .terminal = terminal };
	snprintf(process->name, sizeof(process->name), "%.*s", (int)(end - name - 1), name + 1);
	for (char *letter = process->name; *letter; letter++)
		if (*letter < ' ' || *letter > '~')
			*letter = '?';
	return true;
}

/* "1: FLOCK  ADVISORY  WRITE 812 00:05:94 0 EOF" */
static bool find_locker(const struct stat *device, struct process *process)
{
	EDIP_AUTO_FREE char *file =
		edip_format(" %02x:%02x:%llu ", major(device->st_dev), minor(device->st_dev),
			    (unsigned long long)device->st_ino);
	char line[LINE_SIZE];
	long id;

	return find_line("/proc/locks", file, line) &&
	       sscanf(line, "%*s %*s %*s %*s %ld", &id) == 1 && id != getpid() &&
	       read_process(id, process);
}

static bool has_open(long id, const struct stat *device)
{
	EDIP_AUTO_FREE char *path = edip_format("/proc/%ld/fd", id);
	DIR *folder = opendir(path);
	struct dirent *entry;
	struct stat status;
	bool found = false;

	if (!folder)
		return false;
	while (!found && (entry = readdir(folder)))
		found = fstatat(dirfd(folder), entry->d_name, &status, 0) == 0 &&
			status.st_dev == device->st_dev && status.st_ino == device->st_ino;
	closedir(folder);
	return found;
}

static bool find_user(const struct stat *device, struct process *process)
{
	DIR *folder = opendir("/proc");
	struct dirent *entry;
	bool found = false;

	if (!folder)
		return false;
	while (!found && (entry = readdir(folder))) {
		long id = strtol(entry->d_name, NULL, 10);

		found = id > 0 && id != getpid() && read_process(id, process) &&
			(process->terminal == device->st_rdev || has_open(id, device));
	}
	closedir(folder);
	return found;
}

/* "ttyAMA0              -W- (EC p a)  204:64" */
static bool is_console(const struct stat *device)
{
	EDIP_AUTO_FREE char *number =
		edip_format(" %u:%u\n", major(device->st_rdev), minor(device->st_rdev));
	char line[LINE_SIZE];

	return find_line("/proc/consoles", number, line);
}

static const char *cure_for(const char *name)
{
	if (strstr(name, "getty") || strcmp(name, "login") == 0)
		return "turn off the login shell on the serial port (raspi-config, Interface "
		       "Options)";
	if (strcmp(name, "ModemManager") == 0)
		return "keep it away with a udev rule that sets ID_MM_DEVICE_IGNORE";
	if (strcmp(name, "edipd") == 0)
		return "stop that first (the service: 'sudo systemctl stop edipd.socket')";
	return "stop that program first";
}

char *holder_describe(const char *path)
{
	struct process process;
	struct stat device;

	if (stat(path, &device) < 0 || !S_ISCHR(device.st_mode))
		return NULL;
	if (find_locker(&device, &process) || find_user(&device, &process))
		return edip_format("%s (process %ld); %s", process.name, process.id,
				   cure_for(process.name));
	if (is_console(&device))
		return edip_duplicate("the kernel as its console; take that console= out of the "
				      "kernel's command line (cmdline.txt on a Raspberry Pi)");
	return NULL;
}
