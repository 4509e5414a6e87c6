/* What happens if a command runs twice. */
#pragma once

#include "daemon/link/known_settings.h"

enum effect {
	EFFECT_SETS,   /* stores its arguments for later commands */
	EFFECT_PAINTS, /* gives pixels values that do not depend on what they were */
	EFFECT_OTHER,  /* or not known: it must run exactly once */
};

enum effect effect_of(const struct edip_model *model, const struct known_settings *known,
		      const struct edip_call *call);

/* Whether it is an image that covers all that a copy of it, ending in 00s, has painted. */
bool effect_covers_broken_copy(const struct edip_model *model, const struct known_settings *known,
			       const struct edip_call *call);
