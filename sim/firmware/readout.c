/* Values on the user's scale, beside a bar or an instrument or from an analogue input. */
#include <ctype.h>
#include <inttypes.h>
#include <math.h>

#include "sim/firmware/state.h"

enum { MAX_DIGITS = 6 };

struct number {
	int digits, decimals;
	char point;
};

static bool parse_number(struct sim_text text, struct number *number)
{
	int count = 0, sign = 1;

	*number = (struct number){ 0 };
	for (size_t i = 0; i < text.size; i++) {
		uint8_t code = text.codes[i];

		if (isdigit(code) && ++count <= MAX_DIGITS) {
			number->digits = number->digits * 10 + sign * (code - '0');
			number->decimals += number->point != 0;
		} else if ((code == '.' || code == ',') && !number->point) {
			number->point = (char)code;
		} else if ((code == '-' || code == '+') && !count) {
			sign = code == '-' ? -1 : 1;
		} else if (code != ' ') {
			return false;
		}
	}
	return count;
}

static int64_t power_of_ten(int exponent)
{
	return exponent > 0 ? 10 * power_of_ten(exponent - 1) : 1;
}

bool sim_scale_parse(struct sim_device *device, const struct edip_call *call,
		     struct sim_scale *scale)
{
	struct sim_text rest = sim_call_text(call);
	struct number raw[2], shown[2];
	bool good = true;

	for (int i = 0; i < 2 && good; i++) {
		struct sim_text pair = sim_text_split(&rest, ';');

		good = parse_number(sim_text_split(&pair, '='), &raw[i]) && !raw[i].point &&
		       parse_number(pair, &shown[i]);
	}
	if (!good || raw[0].digits == raw[1].digits) {
		sim_complain(device, "the scale is not two points like \"0=-1.5;100=1.5\"");
		return false;
	}
	scale->decimals = EDIP_MAX(shown[0].decimals, shown[1].decimals);
	scale->point = shown[0].point ?: shown[1].point;
	for (int i = 0; i < 2; i++) {
		scale->raw[i] = raw[i].digits;
		scale->shown[i] =
			shown[i].digits * power_of_ten(scale->decimals - shown[i].decimals);
	}
	return true;
}

void sim_scale_format(const struct sim_scale *scale, int raw, struct edip_buffer *out)
{
	double slope =
		(double)(scale->shown[1] - scale->shown[0]) / (scale->raw[1] - scale->raw[0]);
	int64_t value = scale->shown[0] + llround(slope * (raw - scale->raw[0]));
	int64_t unit = power_of_ten(scale->decimals);

	edip_buffer_printf(out, "%s%" PRId64, value < 0 ? "-" : "", imaxabs(value) / unit);
	if (scale->decimals)
		edip_buffer_printf(out, "%c%0*" PRId64, scale->point, scale->decimals,
				   imaxabs(value) % unit);
}

void sim_readout_draw(struct sim_device *device, struct sim_readout *readout, int raw)
{
	struct sim_axes axes = { readout->x, readout->y, readout->style.quarter_turns };
	EDIP_AUTO_BUFFER codes = { 0 };
	struct sim_lettering lettering;

	if (!sim_style_lettering(device, &readout->style, &lettering))
		return;
	sim_scale_format(&readout->scale, raw, &codes);

	struct sim_text text = { codes.data, codes.size };
	struct sim_box size = sim_text_measure(&lettering, text);
	struct sim_box before = { 1 - readout->width, 0, 0, size.y2 };

	sim_fill(&device->memory.glass, sim_axes_place(axes, before),
		 lettering.inks[SIM_STEADY].of[SIM_BACKGROUND]);
	sim_text_draw(&device->memory.glass, &lettering, axes.x, axes.y, SIM_END, text);
	readout->width = sim_box_width(size);
}
