/* What the subcommands that send files share. */
#include "cli/requests.h"

#include "cli/session.h"
#include "lib/base/base64.h"

bool ask_target(struct invocation *invocation, struct edip_target *target)
{
	AUTO_JSON info = cli_call(invocation, cli_request("info"));

	if (!info)
		return false;

	const char *name = reply_string(info, "model");
	const struct edip_model *model = name ? edip_model_find(name) : NULL;

	if (model) {
		*target = (struct edip_target){ model, reply_integer(info, "width"),
						reply_integer(info, "height") };
		return true;
	}
	cli_fail_offline(invocation, info);
	return false;
}

bool call_quietly(struct invocation *invocation, struct json_object *request)
{
	AUTO_JSON reply = cli_call(invocation, request);

	return reply != NULL;
}

void add_data(struct json_object *request, const uint8_t *bytes, size_t size)
{
	EDIP_AUTO_BUFFER text = { 0 };

	edip_base64_encode(bytes, size, &text);
	json_add_string(request, "data", edip_buffer_text(&text));
}
