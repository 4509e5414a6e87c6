/* The commands that only store their arguments: where they go, and their values after a reset. */
#include <stddef.h>
#include <string.h>

#include "sim/firmware/state.h"

struct sim_setting {
	const char *code;
	enum edip_models models;
	size_t offset;	  /* of the first argument's field */
	bool per_channel; /* the first argument chooses among analog_value[] */
};

#define AT(field) offsetof(struct sim_settings, field)

static const struct sim_setting table[] = {
	{ "FD", EDIP_TFT, AT(display) },
	{ "FT", EDIP_TFT, AT(terminal) },
	{ "TC", EDIP_ALL, AT(cursor) },
	{ "DG", EDIP_160, AT(gray) },
	{ "QZ", EDIP_MONO, AT(blink_tenths) },

	{ "FG", EDIP_TFT, AT(line.colors) },
	{ "GV", EDIP_MONO, AT(line.mode) },
	{ "GB", EDIP_MONO, AT(line.blink) },
	{ "GZ", EDIP_ALL, AT(pen_width) },
	{ "GM", EDIP_TFT, AT(line_pattern) },
	{ "FM", EDIP_TFT, AT(pattern) },
	{ "FR", EDIP_TFT, AT(border_colors) },
	{ "RE", EDIP_TFT, AT(border) },

	{ "FZ", EDIP_TFT, AT(text.paint.colors) },
	{ "ZV", EDIP_MONO, AT(text.paint.mode) },
	{ "ZB", EDIP_MONO, AT(text.paint.blink) },
	{ "ZF", EDIP_ALL, AT(text.font) },
	{ "ZZ", EDIP_ALL, AT(text.zoom_x) },
	{ "ZY", EDIP_TFT, AT(text.margin_x) },
	{ "ZY", EDIP_MONO, AT(text.line_gap) },
	{ "ZW", EDIP_ALL, AT(text.quarter_turns) },
	{ "ZJ", EDIP_ALL, AT(text.space) },

	{ "FU", EDIP_TFT, AT(image.paint.colors) },
	{ "UV", EDIP_MONO, AT(image.paint.mode) },
	{ "UB", EDIP_MONO, AT(image.paint.blink) },
	{ "UZ", EDIP_ALL, AT(image.zoom_x) },
	{ "UW", EDIP_ALL, AT(image.quarter_turns) },
	{ "UX", EDIP_TFT, AT(image.mirror) },
	{ "UT", EDIP_TFT, AT(image.transparency) },

	{ "FB", EDIP_TFT, AT(bar.colors) },
	{ "BM", EDIP_TFT, AT(bar.pattern) },
	{ "BE", EDIP_TFT, AT(bar.border) },
	{ "BB", EDIP_TFT, AT(bar.line_width) },
	{ "FX", EDIP_TFT, AT(bar_value.paint.colors) },
	{ "BF", EDIP_TFT, AT(bar_value.font) },
	{ "BZ", EDIP_TFT, AT(bar_value.zoom_x) },
	{ "BY", EDIP_TFT, AT(bar_value.margin_x) },
	{ "BW", EDIP_TFT, AT(bar_value.quarter_turns) },

	{ "FI", EDIP_TFT, AT(instrument_value.paint.colors) },
	{ "IF", EDIP_TFT, AT(instrument_value.font) },
	{ "IZ", EDIP_TFT, AT(instrument_value.zoom_x) },
	{ "IY", EDIP_TFT, AT(instrument_value.margin_x) },
	{ "IW", EDIP_TFT, AT(instrument_value.quarter_turns) },

	{ "FV", EDIP_TFT, AT(analog_value[0].paint.colors), true },
	{ "VF", EDIP_TFT, AT(analog_value[0].font), true },
	{ "VZ", EDIP_TFT, AT(analog_value[0].zoom_x), true },
	{ "VY", EDIP_TFT, AT(analog_value[0].margin_x), true },
	{ "VW", EDIP_TFT, AT(analog_value[0].quarter_turns), true },

	{ "NF", EDIP_MONO, AT(menu.font) },
	{ "NZ", EDIP_MONO, AT(menu.zoom_x) },
	{ "NY", EDIP_MONO, AT(menu.line_gap) },
	{ "NW", EDIP_MONO, AT(menu.quarter_turns) },

	{ "FE", EDIP_TFT, AT(key.normal) },
	{ "AE", EDIP_ALL, AT(key.border) },
	{ "AR", EDIP_ALL, AT(key.group) },
	{ "FA", EDIP_TFT, AT(key.label_color) },
	{ "AF", EDIP_ALL, AT(key.label.font) },
	{ "AZ", EDIP_ALL, AT(key.label.zoom_x) },
	{ "AY", EDIP_TFT, AT(key.label.margin_x) },
	{ "AY", EDIP_MONO, AT(key.label.line_gap) },
	{ "AW", EDIP_ALL, AT(key.label.quarter_turns) },
	{ "AO", EDIP_TFT, AT(key.offset_x) },
	{ "AA", EDIP_ALL, AT(touch_scan) },
	{ "AI", EDIP_ALL, AT(touch_inverts) },
	{ "AS", EDIP_ALL, AT(touch_beeps) },
	{ "AQ", EDIP_ALL, AT(touch_reports) },

	{ "YH", EDIP_ALL, AT(brightness) },
	{ "YZ", EDIP_ALL, AT(fade_tenths) },
	{ "YA", EDIP_ALL, AT(input_scan) },
	{ "YI", EDIP_ALL, AT(inputs_inverted) },
	{ "YM", EDIP_MONO, AT(output_count) },
	{ "YM", EDIP_TFT, AT(matrix_inputs) },
};

const struct sim_setting *sim_setting_find(const struct edip_model *model, const char *code)
{
	for (size_t i = 0; i < EDIP_COUNT(table); i++)
		if (table[i].models & model->bit && !strcmp(table[i].code, code))
			return &table[i];
	return NULL;
}

void sim_setting_store(const struct sim_setting *setting, const struct edip_call *call,
		       struct sim_settings *settings)
{
	const struct edip_argument *arguments = call->command->arguments;
	char *field = (char *)settings + setting->offset;

	if (setting->per_channel)
		field += (call->numbers[0] - 1) * sizeof(struct sim_text_style);
	for (int i = setting->per_channel; arguments[i].name; i++, field += sizeof(int))
		if (arguments[i].type != EDIP_ARGUMENT_COLOR ||
		    call->numbers[i] != EDIP_COLOR_UNCHANGED)
			memcpy(field, &call->numbers[i], sizeof(int));
}

struct sim_settings sim_settings_defaults(const struct edip_model *model)
{
	enum { BLACK = EDIP_COLOR_BLACK, BLUE = 2, YELLOW = 7, WHITE = EDIP_COLOR_WHITE };
	const struct sim_text_style value = {
		.paint = { { WHITE, BLACK }, SIM_SET },
		.font = model->color ? 5 : 0,
		.zoom_x = 1,
		.zoom_y = 1,
	};

	return (struct sim_settings){
		.display = { WHITE, BLACK },
		.terminal = { WHITE, BLACK },
		.pattern = { WHITE, BLACK },
		.line = { { WHITE, BLACK }, SIM_SET },
		.pen_width = 1,
		.pen_height = 1,
		.border_colors = { WHITE, BLACK, BLACK },
		.border = 1,
		.text = { { { WHITE, EDIP_COLOR_TRANSPARENT }, SIM_REPLACE },
			  .font = model->color ? 3 : 0,
			  .zoom_x = 1,
			  .zoom_y = 1 },
		.menu = value,
		.bar_value = value,
		.instrument_value = value,
		.analog_value = { value, value },
		.image = { { { BLACK, WHITE }, SIM_REPLACE }, 1, 1, .transparency = 2 },
		.key = { .normal = { WHITE, BLACK, BLUE },
			 .pressed = { WHITE, BLACK, YELLOW },
			 .border = 1,
			 .label = value,
			 .label_color = WHITE,
			 .pressed_label_color = BLACK },
		.bar = { { WHITE, BLACK }, WHITE, .border = 1 },
		.cursor = true,
		.blink_tenths = 6,
		.brightness = 100,
		.fade_tenths = 5,
		.touch_scan = true,
		.touch_inverts = true,
		.touch_beeps = true,
		.touch_reports = 1,
		.input_scan = true,
		.output_count = model->color ? SIM_PORTS : 0,
	};
}
