/* Reading replies and events. */
#include "lib/base/json_builder.h"
#include "lib/client/private.h"

static struct json_object *find(const struct edip_value *value, const char *field)
{
	struct json_object *found = edip_value_object(value);

	if (field && !json_object_object_get_ex(edip_value_object(value), field, &found))
		return NULL;
	return found;
}

const char *edip_value_string(const struct edip_value *value, const char *field,
			      const char *fallback)
{
	struct json_object *found = find(value, field);

	return json_object_is_type(found, json_type_string) ? json_object_get_string(found)
							    : fallback;
}

int64_t edip_value_integer(const struct edip_value *value, const char *field, int64_t fallback)
{
	struct json_object *found = find(value, field);

	return json_object_is_type(found, json_type_int) ? json_object_get_int64(found) : fallback;
}

double edip_value_number(const struct edip_value *value, const char *field, double fallback)
{
	struct json_object *found = find(value, field);
	enum json_type type = json_object_get_type(found);

	return type == json_type_int || type == json_type_double ? json_object_get_double(found)
								 : fallback;
}

bool edip_value_boolean(const struct edip_value *value, const char *field, bool fallback)
{
	struct json_object *found = find(value, field);

	return json_object_is_type(found, json_type_boolean) ? json_object_get_boolean(found)
							     : fallback;
}

const struct edip_value *edip_value_field(const struct edip_value *value, const char *field)
{
	return edip_value_of(find(value, field));
}

size_t edip_value_count(const struct edip_value *list)
{
	struct json_object *array = edip_value_object(list);

	return json_object_is_type(array, json_type_array) ? json_object_array_length(array) : 0;
}

const struct edip_value *edip_value_item(const struct edip_value *list, size_t index)
{
	if (index >= edip_value_count(list))
		return NULL;
	return edip_value_of(json_object_array_get_idx(edip_value_object(list), index));
}

const char *edip_value_json(const struct edip_value *value)
{
	return json_object_to_json_string_ext(edip_value_object(value), JSON_LINE_FLAGS);
}
