/* The table of subcommands for macro sources. */
#include "cli/macro/subcommands.h"

int macro_upload_source(struct invocation *invocation, const char *path)
{
	return cli_fail(invocation, "this edipctl cannot compile %s", path);
}

const struct subcommand macro_subcommands[] = {
	{ 0 },
};
