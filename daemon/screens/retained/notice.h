/* The widgets of the screen that `notify` shows. */
#pragma once

#include <json.h>

#include "lib/display/model.h"

/* A new array. They fit any display; `target`, which may be NULL, only helps to pick a font. */
struct json_object *notice_widgets(const char *title, const char *text,
				   const struct edip_target *target);
