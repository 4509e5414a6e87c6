/* The table of subcommands for pictures, fonts and flash files. */
#include "cli/media/subcommands.h"

int media_draw_ttf_text(struct invocation *invocation)
{
	return cli_fail(invocation, "this edipctl cannot draw with a font file");
}

const struct subcommand media_subcommands[] = {
	{ 0 },
};
