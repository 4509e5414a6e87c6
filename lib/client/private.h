/* What edipctl, which links libedip's code, may use beyond the installed header. */
#pragma once

#include <json.h>

#include "lib/client/edip.h"

struct edip_request {
	struct json_object *body;
	int failure;	   /* a negative errno value, or 0 */
	char mistake[128]; /* its message */
};

/* A request with this body, which it takes over. */
struct edip_request *edip_request_adopt(struct json_object *body);

/* Takes over `value`. NULL stands for one that could not be made. */
void edip_request_set_object(struct edip_request *request, const char *field,
			     struct json_object *value);

/* A value is a json-c object under another name, which keeps json-c out of the interface. */
static inline struct json_object *edip_value_object(const struct edip_value *value)
{
	return (struct json_object *)value;
}

static inline const struct edip_value *edip_value_of(struct json_object *object)
{
	return (const struct edip_value *)object;
}
