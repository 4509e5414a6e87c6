/* edipsim --send: the control interface from a shell. */
#pragma once

#include "lib/base/error.h"

/* Prints the reply if the action was done. `words` ends with NULL. */
EDIP_MUST_CHECK bool send_action(const char *control, char **words, struct edip_error *error);
