/* The subcommands that draw. */
#include "cli/program.h"

static int run_text(struct invocation *invocation)
{
	if (argument_text(invocation, "ttf"))
		return program_draw_ttf_text(invocation);
	return cli_submit(invocation, cli_request_from_arguments(invocation, "text"), NULL);
}

const struct subcommand draw_subcommands[] = {
	{ .name = "text",
	  .summary = "Draw text",
	  .example = "edipctl text 10 20 \"21.5 °C\" --font 6 --color red",
	  .parameters = PARAMETERS(
		  { "X", PARAMETER_INTEGER, "pixels from the left" },
		  { "Y", PARAMETER_INTEGER, "pixels from the top" },
		  { "TEXT", PARAMETER_TEXT, "shown as it is" },
		  { "--font", PARAMETER_INTEGER, "one of the display's fonts" },
		  { "--color", PARAMETER_COLOR, "of the letters" },
		  { "--background", PARAMETER_COLOR, "behind the letters" },
		  { "--align", PARAMETER_CHOICE, "where X is", .value = "left|center|right" },
		  { "--ttf", PARAMETER_FILE, "draw with this font file", .value = "FONT" },
		  { "--size", PARAMETER_INTEGER, "with --ttf: the height", PARAMETER_LOCAL,
		    "PIXELS" }),
	  .run = run_text },
	{ 0 },
};
