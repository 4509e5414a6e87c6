/* Tells the causes of a failed connection apart, each with its cure. */
#include <errno.h>
#include <string.h>

#include "cli/session.h"
#include "lib/base/memory.h"

char *explain_no_connection(const char *path, int number)
{
	switch (number) {
	case ENOENT:
	case ENOTDIR:
		return edip_format("edipd is not running: there is no socket at %s. Start it with "
				   "'sudo systemctl start edipd', or name its socket with --socket "
				   "or EDIP_SOCKET",
				   path);
	case ECONNREFUSED:
		return edip_format("edipd is not running: nothing listens at %s. Start it with "
				   "'sudo systemctl start edipd'; 'journalctl -u edipd' says why "
				   "it stopped",
				   path);
	case EACCES:
	case EPERM:
		return edip_format("no permission to use %s. Join the group edip with "
				   "'sudo usermod -aG edip $USER', then log in again",
				   path);
	case ENAMETOOLONG:
		return edip_format("%s is too long for a socket's path; choose a shorter one",
				   path);
	default:
		return edip_format("cannot connect to %s: %s", path, strerror(number));
	}
}
