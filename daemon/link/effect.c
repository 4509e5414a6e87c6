/* The commands that are known to be harmless when repeated. Any other is taken not to be. */
#include "daemon/link/effect.h"

#include <string.h>

enum {
	MODE_INVERT = 3, /* of GV, ZV and UV */
	/* Offsets from the letters "G16": */
	G16_DEPTH = 3,
	G16_TRANSPARENT = 4,
	G16_KEY = 5,
};

/* Of UT. */
enum { TRANSPARENCY_NONE = 0, TRANSPARENCY_FROM_FILE = 2, TRANSPARENCY_AS_BACKGROUND = 3 };

static const struct painter {
	char code[3];
	enum edip_models models;
	const char *mono_mode; /* the setting with which a mono display may invert instead */
} painters[] = {
	{ "GD", EDIP_ALL, "GV" }, { "GP", EDIP_ALL, "GV" }, { "GR", EDIP_ALL, "GV" },
	{ "ZL", EDIP_ALL, "ZV" }, { "ZC", EDIP_ALL, "ZV" }, { "ZR", EDIP_ALL, "ZV" },
	{ "UL", EDIP_ALL, "UV" }, { "UI", EDIP_ALL, "UV" }, { "DL", EDIP_ALL },
	{ "DS", EDIP_ALL },	  { "RL", EDIP_ALL },	    { "RS", EDIP_ALL },
	{ "ZB", EDIP_TFT },	  { "DF", EDIP_TFT },	    { "RF", EDIP_TFT },
	{ "RM", EDIP_TFT },	  { "RO", EDIP_TFT },	    { "RR", EDIP_TFT },
};

enum effect effect_of(const struct edip_model *model, const struct known_settings *known,
		      const struct edip_call *call)
{
	if (call->command->flags & EDIP_COMMAND_SETTING)
		return EFFECT_SETS;
	for (const struct painter *painter = painters; painter < painters + EDIP_COUNT(painters);
	     painter++) {
		if (memcmp(painter->code, call->command->code, 2) != 0 ||
		    !(painter->models & model->bit))
			continue;
		if (model->color || !painter->mono_mode)
			return EFFECT_PAINTS;

		int mode = known_settings_value(known, painter->mono_mode);

		return mode < 0 || mode == MODE_INVERT ? EFFECT_OTHER : EFFECT_PAINTS;
	}
	return EFFECT_OTHER;
}

bool effect_covers_broken_copy(const struct edip_model *model, const struct known_settings *known,
			       const struct edip_call *call)
{
	if (strcmp(call->command->code, "UL") != 0 ||
	    effect_of(model, known, call) != EFFECT_PAINTS)
		return false;
	if (!model->color)
		return true;

	int transparency = known_settings_value(known, "UT");

	if (transparency != TRANSPARENCY_FROM_FILE)
		return transparency == TRANSPARENCY_NONE ||
		       transparency == TRANSPARENCY_AS_BACKGROUND;

	const uint8_t *key = call->data + G16_KEY;

	/* If 00 is the transparent colour, the broken copy has painted no more than this one. */
	return !call->data[G16_TRANSPARENT] ||
	       (call->data[G16_DEPTH] == 16 ? edip_read_word(key) : *key) == 0;
}
