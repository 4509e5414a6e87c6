/* Reading a request's fields. A field that is null counts as left out. */
#include "daemon/api/fields.h"

#include <math.h>
#include <string.h>

#include "lib/base/base64.h"
#include "lib/base/json_builder.h"
#include "lib/base/json_text.h"

enum {
	MAX_TEXT = 4096,
	MAX_COLOR_ZOOM = 8,
	MAX_MONO_ZOOM = 4,
	LAST_MONO_FONT = 15,
	LAST_MONO_FRAME = 18
};

static struct json_object *find(const struct request *request, const char *name)
{
	return json_object_object_get(request->body, name);
}

static void refuse(struct request *request, struct json_object *value, const char *name,
		   const char *expected)
{
	if (value)
		request_fail(request, EDIP_ERROR_BAD_ARGUMENT, "%s: expected %s, not %.64s", name,
			     expected, json_object_to_json_string_ext(value, JSON_LINE_FLAGS));
	else
		request_fail(request, EDIP_ERROR_BAD_ARGUMENT, "%s is missing; expected %s", name,
			     expected);
}

static bool expect(struct request *request, struct json_object *value, const char *name,
		   enum json_type type, const char *expected)
{
	if (json_object_is_type(value, type))
		return true;
	refuse(request, value, name, expected);
	return false;
}

static bool is_number(struct json_object *value)
{
	return json_object_is_type(value, json_type_int) ||
	       json_object_is_type(value, json_type_double);
}

bool field_present(const struct request *request, const char *name)
{
	return find(request, name) != NULL;
}

/* Many languages write 10.0 for a whole number that came from a division. */
int value_integer(struct request *request, struct json_object *value, const char *name, int minimum,
		  int maximum)
{
	double number = is_number(value) ? json_object_get_double(value) : NAN;

	if (number != floor(number))
		refuse(request, value, name, "a whole number");
	else if (number < minimum || number > maximum)
		request_fail(request, EDIP_ERROR_BAD_ARGUMENT, "%s: %.32s is outside %d..%d", name,
			     json_object_to_json_string(value), minimum, maximum);
	else
		return (int)number;
	return minimum;
}

int field_integer(struct request *request, const char *name, int minimum, int maximum)
{
	return value_integer(request, find(request, name), name, minimum, maximum);
}

int field_integer_or(struct request *request, const char *name, int minimum, int maximum,
		     int fallback)
{
	return field_present(request, name) ? field_integer(request, name, minimum, maximum)
					    : fallback;
}

bool field_boolean(struct request *request, const char *name)
{
	struct json_object *value = find(request, name);

	return expect(request, value, name, json_type_boolean, "true or false") &&
	       json_object_get_boolean(value);
}

bool field_boolean_or(struct request *request, const char *name, bool fallback)
{
	return field_present(request, name) ? field_boolean(request, name) : fallback;
}

static const char *value_string(struct request *request, struct json_object *value,
				const char *name)
{
	if (!expect(request, value, name, json_type_string, "a string"))
		return "";

	const char *string = json_object_get_string(value);

	if (strlen(string) == (size_t)json_object_get_string_len(value))
		return string;
	request_fail(request, EDIP_ERROR_BAD_ARGUMENT, "%s: a string cannot hold the character 00",
		     name);
	return "";
}

const char *field_string(struct request *request, const char *name)
{
	return value_string(request, find(request, name), name);
}

const char *field_string_or(struct request *request, const char *name, const char *fallback)
{
	return field_present(request, name) ? field_string(request, name) : fallback;
}

const char *value_markup(struct request *request, struct json_object *value, const char *name)
{
	const char *text = value_string(request, value, name);

	if (strlen(text) <= MAX_TEXT)
		return text;
	request_fail(request, EDIP_ERROR_TOO_LARGE,
		     "%s: %zu bytes are more than the %d of one text", name, strlen(text),
		     MAX_TEXT);
	return "";
}

const char *value_text(struct request *request, struct json_object *value, const char *name)
{
	json_drop_nul(value);
	return value_markup(request, value, name);
}

const char *field_text_or(struct request *request, const char *name, const char *fallback)
{
	return fallback && !field_present(request, name)
		       ? fallback
		       : value_text(request, find(request, name), name);
}

int value_choice(struct request *request, struct json_object *value, const char *name,
		 const char *const *choices)
{
	EDIP_AUTO_BUFFER expected = { 0 };

	for (int i = 0; choices[i] && json_object_is_type(value, json_type_string); i++)
		if (strcmp(json_whole_string(value), choices[i]) == 0)
			return i;
	for (int i = 0; choices[i]; i++)
		edip_buffer_printf(&expected, "%s%s",
				   i == 0	    ? ""
				   : choices[i + 1] ? ", "
						    : " or ",
				   choices[i]);
	refuse(request, value, name, edip_buffer_text(&expected));
	return 0;
}

int field_choice(struct request *request, const char *name, const char *const *choices)
{
	return value_choice(request, find(request, name), name, choices);
}

int field_choice_or(struct request *request, const char *name, const char *const *choices,
		    int fallback)
{
	return field_present(request, name) ? field_choice(request, name, choices) : fallback;
}

struct json_object *field_container(struct request *request, const char *name, enum json_type type)
{
	struct json_object *value = find(request, name);

	return expect(request, value, name, type, type == json_type_array ? "a list" : "an object")
		       ? value
		       : NULL;
}

struct json_object *field_list(struct request *request, const char *name, size_t shortest,
			       size_t longest, size_t *length)
{
	struct json_object *list = field_container(request, name, json_type_array);

	*length = list ? json_object_array_length(list) : 0;
	if (*length >= shortest && *length <= longest)
		return list;
	request_fail(request, *length > longest ? EDIP_ERROR_TOO_LARGE : EDIP_ERROR_BAD_ARGUMENT,
		     "%s: takes %zu to %zu entries, not %zu", name, shortest, longest, *length);
	*length = 0;
	return NULL;
}

void field_base64(struct request *request, const char *name, struct edip_buffer *out)
{
	const char *text = field_string(request, name);

	if (!edip_base64_decode(text, strlen(text), out))
		request_fail(request, EDIP_ERROR_BAD_ARGUMENT, "%s: this is not base64", name);
}

int field_tenths_or(struct request *request, const char *name, int minimum, int maximum,
		    int fallback)
{
	struct json_object *value = find(request, name);
	double tenths = round(json_object_get_double(value) * 10);

	if (!value)
		return fallback;
	if (!is_number(value))
		refuse(request, value, name, "a number of seconds");
	else if (tenths >= minimum && tenths <= maximum)
		return (int)tenths;
	request_fail(request, EDIP_ERROR_BAD_ARGUMENT, "%s: %.32s is outside %.1f..%.1f", name,
		     json_object_to_json_string(value), minimum / 10.0, maximum / 10.0);
	return minimum;
}

int field_angle(struct request *request, const char *name, int most_quarter_turns)
{
	int degrees = field_integer(request, name, 0, 270);

	if (degrees % 90)
		refuse(request, find(request, name), name, "0, 90, 180 or 270");
	else if (request_require(request, degrees / 90 <= most_quarter_turns,
				 "angle beyond 90 degrees for this"))
		return degrees / 90;
	return 0;
}

int field_font_or(struct request *request, int fallback)
{
	return request_model(request)->color
		       ? field_integer_or(request, "font", 1, UINT8_MAX, fallback)
		       : field_integer_or(request, "font", 0, LAST_MONO_FONT, fallback);
}

int field_zoom(struct request *request)
{
	return field_integer_or(request, "zoom", 1,
				request_model(request)->color ? MAX_COLOR_ZOOM : MAX_MONO_ZOOM, 1);
}

enum alignment field_align_or(struct request *request, enum alignment fallback)
{
	static const char *const names[] = { "left", "center", "right", NULL };

	return (enum alignment)field_choice_or(request, "align", names, (int)fallback);
}

struct edip_color field_color_or(struct request *request, const char *name,
				 struct edip_color fallback)
{
	struct json_object *value = find(request, name);
	struct edip_color color = fallback;

	if (!value)
		return fallback;
	if (!edip_color_parse(json_whole_string(value), &color))
		refuse(request, value, name,
		       "a colour name such as red, #rrggbb or a palette number 1..32");
	else if (color.number == EDIP_COLOR_TRANSPARENT && strcmp(name, "background") != 0)
		request_fail(request, EDIP_ERROR_BAD_ARGUMENT,
			     "%s: only a background can be transparent", name);
	else
		return color;
	return fallback;
}

struct point field_point(struct request *request, const char *x, const char *y)
{
	const struct edip_target *target = display_target(request->display);
	struct point point;

	point.x = field_integer(request, x, 0, target->width - 1);
	point.y = field_integer(request, y, 0, target->height - 1);
	return point;
}

struct area field_area(struct request *request)
{
	struct point a = field_point(request, "x1", "y1");
	struct point b = field_point(request, "x2", "y2");

	return (struct area){ EDIP_MIN(a.x, b.x), EDIP_MIN(a.y, b.y), EDIP_MAX(a.x, b.x),
			      EDIP_MAX(a.y, b.y) };
}

bool field_area_present(const struct request *request)
{
	return field_present(request, "x1") || field_present(request, "y1") ||
	       field_present(request, "x2") || field_present(request, "y2");
}

int field_frame_or(struct request *request, int minimum, int fallback)
{
	return field_integer_or(request, "frame", minimum,
				request_model(request)->color ? UINT8_MAX : LAST_MONO_FRAME,
				fallback);
}
