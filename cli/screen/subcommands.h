/* Screens. */
#pragma once

#include "cli/subcommand.h"

/* In both programs, so these may use json-c and lib/base only. */
extern const struct subcommand screen_subcommands[];
/* In edipctl-full only. */
extern const struct subcommand screen_full_subcommands[];
