/* The rows that many tables of parameters share. */
#pragma once

// clang-format off
#define POINT_PARAMETERS(flags) \
	{ "X", PARAMETER_INTEGER, "pixels from the left", flags }, \
	{ "Y", PARAMETER_INTEGER, "pixels from the top", flags }

#define AREA_PARAMETERS(flags) \
	{ "X1", PARAMETER_INTEGER, "one corner, in pixels from the left", flags }, \
	{ "Y1", PARAMETER_INTEGER, "and from the top", flags }, \
	{ "X2", PARAMETER_INTEGER, "the opposite corner, from the left", flags }, \
	{ "Y2", PARAMETER_INTEGER, "and from the top", flags }

#define PEN_PARAMETERS \
	{ "--color", PARAMETER_COLOR, "a name, a palette number or '#rrggbb'; white if not given" }, \
	{ "--width", PARAMETER_INTEGER, "of the pen, 1 to 15", .value = "PIXELS" }
// clang-format on
