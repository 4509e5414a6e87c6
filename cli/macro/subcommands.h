/* Macro sources. Part of edipctl-full only. */
#pragma once

#include "cli/subcommand.h"

extern const struct subcommand macro_subcommands[];

/* `edipctl upload FILE.kmc`: compiles the source and has the daemon host it. */
int macro_upload_source(struct invocation *invocation, const char *path);
