/* Finding a request's operation. */
#include "daemon/api/operations.h"

#include <string.h>

#include "daemon/api/connection.h"
#include "daemon/api/fields.h"
#include "lib/base/json_text.h"
#include "lib/base/text.h"

static const struct operation *const groups[] = {
	draw_operations,    touch_operations, screen_operations, device_operations, send_operations,
	session_operations, image_operations, upload_operations, macro_operations,
};

static const struct operation *find_operation(const char *name, struct edip_suggestion *suggestion)
{
	for (size_t i = 0; i < EDIP_COUNT(groups); i++)
		for (const struct operation *operation = groups[i]; operation->name; operation++) {
			if (strcmp(operation->name, name) == 0)
				return operation;
			if (suggestion)
				edip_suggestion_offer(suggestion, operation->name);
		}
	return NULL;
}

static void refuse_unknown(struct request *request, const char *name)
{
	struct edip_suggestion suggestion = { name };

	find_operation(name, &suggestion);
	if (suggestion.best)
		request_fail(request, EDIP_ERROR_BAD_REQUEST,
			     "there is no operation \"%s\"; did you mean \"%s\"?", name,
			     suggestion.best);
	else
		request_fail(request, EDIP_ERROR_BAD_REQUEST, "there is no operation \"%.64s\"",
			     name);
}

static void check_field_names(struct request *request, const struct operation *operation)
{
	const char *fields = operation->fields ? operation->fields : "";

	for (struct lh_entry *entry = lh_table_head(json_object_get_object(request->body)); entry;
	     entry = lh_entry_next(entry)) {
		const char *name = lh_entry_k(entry);

		if (!edip_word_is_listed(name, fields) &&
		    !edip_word_is_listed(name, "op id display"))
			request_fail(request, EDIP_ERROR_BAD_REQUEST,
				     "%s has no field \"%.64s\"; it takes %s", operation->name,
				     name, *fields ? fields : "none");
	}
}

bool operations_run(struct request *request)
{
	struct json_object *name = json_object_object_get(request->body, "op");

	if (!json_object_is_type(name, json_type_string)) {
		request_fail(request, EDIP_ERROR_BAD_REQUEST,
			     "\"op\" must name an operation, as in {\"op\":\"info\"}");
		return true;
	}

	const struct operation *operation = find_operation(json_whole_string(name), NULL);

	if (!operation) {
		refuse_unknown(request, json_whole_string(name));
		return true;
	}
	if (!request_take_route(request,
				operation->flags & (OPERATION_BY_SCREENS | OPERATION_BY_PROJECT)))
		return false;
	check_field_names(request, operation);
	if (!(operation->flags & OPERATION_OFFLINE) && !display_is_online(request->display))
		request_fail(request, EDIP_ERROR_OFFLINE, "the display \"%s\" is offline: %s",
			     display_name(request->display), display_problem(request->display));
	if (!request_failed(request))
		operation->run(request);
	return true;
}
