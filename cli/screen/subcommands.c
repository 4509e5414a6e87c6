/* The table of the light subcommands for screens. */
#include "cli/screen/subcommands.h"

const struct subcommand screen_subcommands[] = {
	{ 0 },
};
