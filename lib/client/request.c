/* Putting a request together. */
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/base64.h"
#include "lib/base/json_strict.h"
#include "lib/client/private.h"

struct edip_request *edip_request_adopt(struct json_object *body)
{
	struct edip_request *request = body ? calloc(1, sizeof(*request)) : NULL;

	if (request)
		request->body = body;
	else
		json_object_put(body);
	return request;
}

struct edip_request *edip_request_new(const char *operation)
{
	struct edip_request *request = edip_request_adopt(json_object_new_object());

	edip_request_set_string(request, "op", operation);
	return request;
}

void edip_request_free(struct edip_request *request)
{
	if (request)
		json_object_put(request->body);
	free(request);
}

static void spoil(struct edip_request *request, int failure, const char *field, const char *reason)
{
	if (!request || request->failure)
		return;
	request->failure = failure;
	snprintf(request->mistake, sizeof(request->mistake), "%s: %s", field ? field : "a field",
		 reason);
}

void edip_request_set_object(struct edip_request *request, const char *field,
			     struct json_object *value)
{
	if (request && field && value && json_object_object_add(request->body, field, value) == 0)
		return;
	json_object_put(value);
	if (field)
		spoil(request, -ENOMEM, field, "out of memory");
	else
		spoil(request, -EINVAL, field, "its name is NULL");
}

void edip_request_set_integer(struct edip_request *request, const char *field, int64_t value)
{
	edip_request_set_object(request, field, json_object_new_int64(value));
}

void edip_request_set_number(struct edip_request *request, const char *field, double value)
{
	/* json-c would write 0.1 with 17 digits, and 3 as 3.0. */
	static const char format[] = "%.15g";

	if (!isfinite(value)) {
		spoil(request, -EINVAL, field, "JSON has no NaN or infinity");
		return;
	}
	if (value > INT_MIN && value < INT_MAX && value == (int)value) {
		edip_request_set_integer(request, field, (int)value);
		return;
	}
	struct json_object *number = json_object_new_double(value);

	if (number)
		json_object_set_serializer(number, json_object_double_to_json_string,
					   (void *)format, NULL);
	edip_request_set_object(request, field, number);
}

void edip_request_set_boolean(struct edip_request *request, const char *field, bool value)
{
	edip_request_set_object(request, field, json_object_new_boolean(value));
}

void edip_request_set_string(struct edip_request *request, const char *field, const char *value)
{
	if (value)
		edip_request_set_object(request, field, json_object_new_string(value));
}

void edip_request_set_bytes(struct edip_request *request, const char *field, const void *bytes,
			    size_t size)
{
	/* json-c counts in int. */
	if (size > INT_MAX / 2) {
		spoil(request, -EMSGSIZE, field, "too many bytes");
		return;
	}
	size_t length = (size + 2) / 3 * 4;
	char *text = malloc(length + 1);

	if (text)
		edip_base64_write(bytes, size, text);
	edip_request_set_object(request, field,
				text ? json_object_new_string_len(text, (int)length) : NULL);
	free(text);
}

void edip_request_set_json(struct edip_request *request, const char *field, const char *json)
{
	if (!json)
		return;
	size_t length = strlen(json);
	struct json_tokener *tokener = length < INT_MAX ? json_tokener_new() : NULL;

	if (!tokener) {
		edip_request_set_object(request, field, NULL);
		return;
	}
	/* The closing 00 tells the parser that a number has ended. */
	struct json_object *value =
		json_parse_strictly(tokener, JSON_TOKENER_VALIDATE_UTF8, json, length + 1);
	enum json_tokener_error error = json_tokener_get_error(tokener);
	char reason[96];

	if (value) {
		edip_request_set_object(request, field, value);
	} else if (error != json_tokener_success) {
		snprintf(reason, sizeof(reason), "not JSON at byte %zu: %s",
			 json_tokener_get_parse_end(tokener) + 1, json_tokener_error_desc(error));
		spoil(request, -EINVAL, field, reason);
	}
	json_tokener_free(tokener);
}
