/* The subcommands for the backlight, the buzzer, the ports and the power. */
#include <stdio.h>
#include <string.h>

#include "cli/parameter.h"
#include "cli/program.h"

static int run_backlight(struct invocation *invocation)
{
	const char *level = argument_text(invocation, "level");
	bool switched = level && (strcmp(level, "on") == 0 || strcmp(level, "off") == 0);
	int percent = 0;

	if (!level && !argument_value(invocation, "fade"))
		return cli_fail_usage(invocation, "give a percentage, on or off");
	if (level && !switched && !parse_integer(level, &percent))
		return cli_fail_usage(invocation, "'%s' is not a number from 0 to 100, on or off",
				      level);

	struct json_object *request = cli_request_from_arguments(invocation, "backlight");

	if (switched)
		json_add_boolean(request, "on", strcmp(level, "on") == 0);
	else if (level)
		json_add_integer(request, "percent", percent);
	return cli_submit(invocation, request, NULL);
}

static int run_outputs(struct invocation *invocation)
{
	bool has_port = argument_value(invocation, "port");

	if (has_port ? !argument_value(invocation, "state")
		     : !argument_value(invocation, "value") && !argument_value(invocation, "count"))
		return cli_fail_usage(invocation, "give a port with on, off or toggle, or --value");
	return cli_submit(invocation, cli_request_from_arguments(invocation, "outputs"), NULL);
}

static void print_millivolts(struct json_object *reply)
{
	printf("%d\n", reply_integer(reply, "millivolts"));
}

const struct subcommand device_subcommands[] = {
	{ .name = "backlight",
	  .summary = "Set the backlight",
	  .example = "edipctl backlight 40 --fade 1.5\nedipctl backlight on",
	  .parameters =
		  PARAMETERS({ "LEVEL", PARAMETER_TEXT, "a brightness from 0 to 100, or a state",
			       PARAMETER_OPTIONAL | PARAMETER_LOCAL, "PERCENT|on|off" },
			     { "--fade", PARAMETER_NUMBER, "how long changes take, up to 3.1",
			       .value = "SECONDS" }),
	  .run = run_backlight,
	  .rehearsable = true },
	{ .name = "contrast",
	  .summary = "Set the contrast (mono)",
	  .example = "edipctl contrast 20",
	  .parameters = PARAMETERS({ "LEVEL", PARAMETER_INTEGER, "0 to 40" }),
	  .operation = "contrast" },
	{ .name = "beep",
	  .summary = "Sound the buzzer",
	  .example = "edipctl beep 0.5",
	  .parameters = PARAMETERS({ "SECONDS", PARAMETER_NUMBER, "up to 25.5; 0.2 if not given",
				     PARAMETER_OPTIONAL }),
	  .operation = "beep" },
	{ .name = "orientation",
	  .summary = "Turn the display's coordinates",
	  .example = "edipctl orientation 180",
	  .parameters = PARAMETERS({ "ANGLE", PARAMETER_INTEGER, "0, 90, 180 or 270" }),
	  .operation = "orientation" },
	{ .name = "inputs",
	  .summary = "Print one digital input, or all as a number",
	  .example = "edipctl inputs 3",
	  .parameters = PARAMETERS({ "PORT", PARAMETER_INTEGER,
				     "1 to 8; without it, input 1 is the number's lowest bit",
				     PARAMETER_OPTIONAL }),
	  .operation = "inputs",
	  .print = print_value },
	{ .name = "outputs",
	  .summary = "Switch one digital output, or all",
	  .details = "A mono display's pins are inputs after a reset, and writing to them does "
		     "nothing\n"
		     "until --count has made them outputs.",
	  .example = "edipctl outputs 1 on\nedipctl outputs --value 0x0f",
	  .parameters = PARAMETERS(
		  { "PORT", PARAMETER_INTEGER, "1 to 8", PARAMETER_OPTIONAL },
		  { "STATE", PARAMETER_CHOICE, "what to do", PARAMETER_OPTIONAL, "on|off|toggle" },
		  { "--value", PARAMETER_INTEGER, "all at once, with output 1 as the lowest bit",
		    .value = "BITS" },
		  { "--count", PARAMETER_INTEGER, "mono: make this many pins outputs" }),
	  .run = run_outputs,
	  .rehearsable = true },
	{ .name = "analog",
	  .summary = "Print an analogue input in millivolts (colour)",
	  .example = "edipctl analog 1",
	  .parameters = PARAMETERS({ "CHANNEL", PARAMETER_INTEGER, "1 or 2" }),
	  .operation = "analog",
	  .print = print_millivolts },
	{ .name = "power-down",
	  .summary = "Put the display to sleep (mono)",
	  .example = "edipctl power-down",
	  .parameters =
		  PARAMETERS({ "--mode", PARAMETER_INTEGER, "0 to 2, as in the datasheet's PD" },
			     { "--no-wake-by-touch", PARAMETER_FLAG, "a touch does not wake it" }),
	  .operation = "power-down" },
	{ .name = "wake",
	  .summary = "Wake the display, by its WUP pin or over I2C",
	  .example = "edipctl wake",
	  .operation = "wake" },
	{ .name = "reset",
	  .summary = "Restart the display by its RESET pin, and wait for it",
	  .example = "edipctl reset",
	  .operation = "reset" },
	{ 0 },
};
