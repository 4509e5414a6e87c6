/* The screens that `notify` shows. */
#pragma once

#include <json.h>

#include "daemon/screens/retained/stage.h"

/* A new array. They fit any display; `target`, which may be NULL, only helps to pick a font. */
struct json_object *notice_widgets(const char *title, const char *text,
				   const struct edip_target *target);

/*
 * The screen for a notice whose sender names none: that of the same notice, else a new one, else
 * the hindmost notice's.
 */
const char *notice_name(const struct stage *stage, const char *title, const char *text);
