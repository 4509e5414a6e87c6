/* The option --model of the subcommands that need no daemon. */
#include "cli/model_option.h"

#include "lib/base/buffer.h"

bool model_option_read(struct invocation *invocation, const struct edip_model **model)
{
	const char *name = argument_text(invocation, "model");
	EDIP_AUTO_BUFFER known = { 0 };

	*model = name ? edip_model_find(name) : NULL;
	if (!name || *model)
		return true;
	for (size_t i = 0; i < edip_model_count; i++)
		edip_buffer_printf(&known, "%s%s", i ? ", " : "", edip_models[i].id);
	cli_fail_usage(invocation, "--model: '%s' is not one of %s", name,
		       edip_buffer_text(&known));
	return false;
}
