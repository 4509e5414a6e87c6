/* The command line. */
#pragma once

#include "daemon/config/keys.h"

enum action { ACTION_SERVE, ACTION_CHECK, ACTION_PROBE, ACTION_HELP, ACTION_VERSION };

/* The strings are those of argv. */
struct flags {
	enum action action;
	const char *config_file; /* NULL for the usual one */
	const char *probe_device;
	const char *values[64]; /* by row of config_keys; NULL if not given */
};

EDIP_MUST_CHECK bool flags_parse(struct flags *flags, int argc, char **argv,
				 struct edip_error *error);
void flags_print_help(void);

/* Reads the config file, if one is needed, and puts the flags over it. */
EDIP_MUST_CHECK bool flags_make_config(const struct flags *flags, struct config *config,
				       struct edip_error *error);
