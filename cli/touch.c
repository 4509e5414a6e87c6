/* The subcommands for keys, switches, menus and bars. */
#include <stdio.h>

#include "cli/geometry.h"
#include "cli/program.h"

// clang-format off
#define KEY_STYLE_PARAMETERS \
	{ "--font", PARAMETER_INTEGER, "of the label, as for text" }, \
	{ "--zoom", PARAMETER_INTEGER, "of the label" }, \
	{ "--align", PARAMETER_CHOICE, "of the label", .value = "left|center|right" }, \
	{ "--frame", PARAMETER_INTEGER, "one of the display's frames" }, \
	{ "--color", PARAMETER_COLOR, "of the label" }, \
	{ "--background", PARAMETER_COLOR, "of the face" }, \
	{ "--outline", PARAMETER_COLOR, "of the frame" }

#define BAR_PARAMETERS \
	{ "NUMBER", PARAMETER_INTEGER, "1 to 20, on mono to 32" }, \
	AREA_PARAMETERS(0), \
	{ "--value", PARAMETER_INTEGER, "at first; the minimum if not given" }, \
	{ "--min", PARAMETER_INTEGER, "0 if not given" }, \
	{ "--max", PARAMETER_INTEGER, "up to 254; 100 if not given" }, \
	{ "--direction", PARAMETER_CHOICE, "in which it grows", .value = "right|left|up|down" }, \
	{ "--color", PARAMETER_COLOR, "of the filled part" }, \
	{ "--background", PARAMETER_COLOR, "of the rest" }, \
	{ "--outline", PARAMETER_COLOR, "of the frame" }
// clang-format on

static void print_switch(struct json_object *reply)
{
	puts(reply_integer(reply, "on") ? "on" : "off");
}

static int run_switch_state(struct invocation *invocation)
{
	return cli_submit(invocation, cli_request_from_arguments(invocation, "switch-state"),
			  argument_value(invocation, "on") ? NULL : print_switch);
}

static int run_bar_value(struct invocation *invocation)
{
	return cli_submit(invocation, cli_request_from_arguments(invocation, "bar-value"),
			  argument_value(invocation, "value") ? NULL : print_value);
}

const struct subcommand touch_subcommands[] = {
	{ .name = "key",
	  .summary = "Draw a key that reports presses",
	  .details =
		  "Its codes, 1 to 255, arrive in 'edipctl wait-key' and 'edipctl watch'. Without\n"
		  "--down or --up it reports nothing.",
	  .example = "edipctl key 10 40 60 60 \"OK\" --down 1 --up 2",
	  .parameters = PARAMETERS(
		  AREA_PARAMETERS(0),
		  { "LABEL", PARAMETER_TEXT, "shown as it is", PARAMETER_OPTIONAL },
		  { "--down", PARAMETER_INTEGER, "reported when it is pressed", .value = "CODE" },
		  { "--up", PARAMETER_INTEGER, "reported when it is released", .value = "CODE" },
		  KEY_STYLE_PARAMETERS),
	  .operation = "key" },
	{ .name = "switch",
	  .summary = "Draw a switch, or one button of a radio group",
	  .example = "edipctl switch 10 10 70 30 \"Pump\" --down 3 --up 4 --on\n"
		     "edipctl switch 10 40 70 60 \"Slow\" --down 5 --group 1",
	  .parameters = PARAMETERS(
		  AREA_PARAMETERS(0),
		  { "LABEL", PARAMETER_TEXT, "shown as it is", PARAMETER_OPTIONAL },
		  { "--down", PARAMETER_INTEGER, "reported when it goes on", .value = "CODE" },
		  { "--up", PARAMETER_INTEGER, "reported when it goes off", .value = "CODE" },
		  { "--group", PARAMETER_INTEGER, "of the switches in a group, one is on" },
		  { "--on", PARAMETER_FLAG, "it starts switched on" }, KEY_STYLE_PARAMETERS),
	  .operation = "switch" },
	{ .name = "switch-state",
	  .summary = "Print whether a switch is on or off, or set it",
	  .example = "edipctl switch-state 3 off\nedipctl switch-state 3",
	  .parameters = PARAMETERS({ "CODE", PARAMETER_INTEGER, "the switch's --down code" },
				   { "ON", PARAMETER_SWITCH, "set it", PARAMETER_OPTIONAL }),
	  .run = run_switch_state },
	{ .name = "radio-state",
	  .summary = "Print the code of a radio group's chosen switch, or 0",
	  .example = "edipctl radio-state 1",
	  .parameters = PARAMETERS({ "GROUP", PARAMETER_INTEGER, "the switches' --group" }),
	  .operation = "radio-state",
	  .print = print_code },
	{ .name = "touch-area",
	  .summary = "Report where a finger is within an area",
	  .example = "edipctl touch-area 0 0 127 63",
	  .parameters = PARAMETERS(AREA_PARAMETERS(0)),
	  .operation = "touch-area" },
	{ .name = "menu",
	  .summary = "Draw a key that opens a menu (mono)",
	  .example = "edipctl menu 0 0 50 14 \"Mode\" Auto Manual Off",
	  .parameters = PARAMETERS(
		  AREA_PARAMETERS(0), { "LABEL", PARAMETER_TEXT, "on the key" },
		  { "ITEMS", PARAMETER_TEXT, "the menu's lines", PARAMETER_REPEATED, "ITEM" },
		  { "--first", PARAMETER_INTEGER, "reported for the first item; 1 if not given",
		    .value = "CODE" },
		  { "--down", PARAMETER_INTEGER, "reported when it opens", .value = "CODE" },
		  { "--up", PARAMETER_INTEGER, "reported when it is cancelled", .value = "CODE" },
		  { "--direction", PARAMETER_CHOICE, "in which it opens",
		    .value = "down|up|left|right" },
		  { "--font", PARAMETER_INTEGER, "as for text" }),
	  .operation = "menu" },
	{ .name = "bar",
	  .summary = "Draw a bar graph",
	  .example = "edipctl bar 1 10 10 117 20 --value 40",
	  .parameters = PARAMETERS(BAR_PARAMETERS),
	  .operation = "bar" },
	{ .name = "slider",
	  .summary = "Draw a bar that is set by touch",
	  .example = "edipctl slider 2 10 30 117 50 --max 10 --continuous",
	  .parameters = PARAMETERS(BAR_PARAMETERS,
				   { "--continuous", PARAMETER_FLAG,
				     "report while the finger moves; this holds for all sliders" }),
	  .operation = "slider" },
	{ .name = "bar-value",
	  .summary = "Print the value of a bar or slider, or set it",
	  .example = "edipctl bar-value 1 75\nedipctl bar-value 1",
	  .parameters = PARAMETERS({ "NUMBER", PARAMETER_INTEGER, "of the bar or slider" },
				   { "VALUE", PARAMETER_INTEGER, "set it", PARAMETER_OPTIONAL }),
	  .run = run_bar_value },
	{ .name = "remove-touch",
	  .summary = "Remove one touch area, or all",
	  .example = "edipctl remove-touch 1 --erase",
	  .parameters =
		  PARAMETERS({ "CODE", PARAMETER_INTEGER, "the key or switch with this code",
			       PARAMETER_OPTIONAL },
			     { "--x", PARAMETER_INTEGER, "with --y: the area at this point" },
			     { "--y", PARAMETER_INTEGER, "with --x" },
			     { "--bar", PARAMETER_INTEGER, "the bar or slider with this number" },
			     { "--erase", PARAMETER_FLAG, "erase its picture too" }),
	  .operation = "remove-touch" },
	{ 0 },
};
