/*
 * Reading a request's fields. A missing or wrong one fails the request and yields a harmless value
 * (the minimum, "", NULL), so an operation reads them all and asks request_failed() once. The "_or"
 * forms take a default for a field that may be left out.
 */
#pragma once

#include "daemon/api/request.h"

bool field_present(const struct request *request, const char *name);

int field_integer(struct request *request, const char *name, int minimum, int maximum);
int field_integer_or(struct request *request, const char *name, int minimum, int maximum,
		     int fallback);
bool field_boolean(struct request *request, const char *name);
bool field_boolean_or(struct request *request, const char *name, bool fallback);
/* Borrowed from the request. One that holds U+0000 is refused. */
const char *field_string(struct request *request, const char *name);
const char *field_string_or(struct request *request, const char *name, const char *fallback);
/* The index of the field's word among `choices`, which end with NULL. */
int field_choice(struct request *request, const char *name, const char *const *choices);
int field_choice_or(struct request *request, const char *name, const char *const *choices,
		    int fallback);
/* An array or an object, borrowed from the request. */
struct json_object *field_container(struct request *request, const char *name, enum json_type type);
/* An array whose length is checked. That is 0 after an error. */
struct json_object *field_list(struct request *request, const char *name, size_t shortest,
			       size_t longest, size_t *length);
/* Appends the bytes of a base64 string. */
void field_base64(struct request *request, const char *name, struct edip_buffer *out);

/* Seconds, as tenths. */
int field_tenths_or(struct request *request, const char *name, int minimum, int maximum,
		    int fallback);
/* Degrees, as quarter turns. */
int field_angle(struct request *request, const char *name, int most_quarter_turns);
/* Text for the display, of a length that it can take. With no default it is required. */
const char *field_text_or(struct request *request, const char *name, const char *fallback);
/* The "font" and "zoom" of text. */
int field_font_or(struct request *request, int fallback);
int field_zoom(struct request *request);
/* The "frame" of a box or key. */
int field_frame_or(struct request *request, int minimum, int fallback);
/* "align": left, center or right. */
enum alignment field_align_or(struct request *request, enum alignment fallback);

/* Only a field named "background" may be transparent. */
struct edip_color field_color_or(struct request *request, const char *name,
				 struct edip_color fallback);
/* On the display as it is turned now. */
struct point field_point(struct request *request, const char *x, const char *y);
/* x1, y1, x2, y2: opposite corners, in either order. */
struct area field_area(struct request *request);
bool field_area_present(const struct request *request);

/* The same checks for a value from within an array. `name` is for the error. */
int value_integer(struct request *request, struct json_object *value, const char *name, int minimum,
		  int maximum);
const char *value_text(struct request *request, struct json_object *value, const char *name);
/* Text that goes out as it is written, so U+0000 is refused and not left out. */
const char *value_markup(struct request *request, struct json_object *value, const char *name);
int value_choice(struct request *request, struct json_object *value, const char *name,
		 const char *const *choices);
