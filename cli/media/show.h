/* What the subcommands here share in talking to the daemon, above all sending a picture. */
#pragma once

#include "cli/subcommand.h"
#include "lib/display/color.h"
#include "lib/display/model.h"
#include "lib/formats/picture.h"

/* Each of these reports a failure itself. */

/* Takes a request whose reply holds nothing of interest. */
EDIP_MUST_CHECK bool call_quietly(struct invocation *invocation, struct json_object *request);
/* The display as the daemon knows it now. */
EDIP_MUST_CHECK bool ask_target(struct invocation *invocation, struct edip_target *target);
/* Whether the arguments X and Y lie on the display. */
EDIP_MUST_CHECK bool check_position(struct invocation *invocation,
				    const struct edip_target *target);
/* Leaves `color` as it is if the argument is absent. A failure is wrong usage. */
EDIP_MUST_CHECK bool argument_color(struct invocation *invocation, const char *field,
				    struct edip_color *color);

/* Draws the part of the picture that is on the display, and returns the exit status. */
int show_picture(struct invocation *invocation, const struct edip_target *target,
		 const struct edip_picture *picture, int x, int y, bool changes_only);

/* Adds bytes to a request in base64. */
void add_data(struct json_object *request, const uint8_t *bytes, size_t size);
