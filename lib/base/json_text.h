/* JSON strings as C strings. */
#pragma once

#include <json.h>
#include <string.h>

#include "lib/base/buffer.h"

/* As json_object_get_string(), but "" for null, and for a string that U+0000 would cut short. */
static inline const char *json_whole_string(struct json_object *value)
{
	const char *text = value ? json_object_get_string(value) : "";

	return strlen(text) >= (size_t)json_object_get_string_len(value) ? text : "";
}

/* Takes U+0000 out of a string, since C would end it there. Other values stay as they are. */
static inline void json_drop_nul(struct json_object *value)
{
	size_t length = (size_t)json_object_get_string_len(value);
	EDIP_AUTO_BUFFER kept = { 0 };

	if (length == 0 || strlen(json_object_get_string(value)) == length)
		return;

	const char *text = json_object_get_string(value);

	for (size_t at = 0; at < length; at += strlen(text + at) + 1)
		edip_buffer_append_text(&kept, text + at);
	json_object_set_string(value, edip_buffer_text(&kept));
}
