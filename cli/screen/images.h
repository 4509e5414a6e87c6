/* The picture files that a screen's definition names. */
#pragma once

#include "cli/subcommand.h"

/*
 * Replaces "file" with raw pixels in each image widget, since the daemon opens no files. `path` is
 * the definition's own. It reports a failure itself.
 */
EDIP_MUST_CHECK bool embed_images(struct invocation *invocation, struct json_object *definition,
				  const char *path);
