/* The table of the subcommands for screens that need edipctl-full. */
#include "cli/screen/subcommands.h"

const struct subcommand screen_full_subcommands[] = {
	{ 0 },
};
