/* The daemon's configuration: from its file, and from flags that override the file. */
#pragma once

#include "daemon/display/settings.h"

struct daemon_settings {
	char *socket;
	char *state_directory;
	char *lcdproc, *lcdproc_display;
	bool lcdproc_allow_remote;
};

enum { CONFIG_MAX_DISPLAYS = 32 };

struct config {
	struct daemon_settings daemon;
	struct display_settings *displays;
	size_t display_count;
	/* For each display, the keys that were given: a bit for each row of config_keys. */
	uint64_t given[CONFIG_MAX_DISPLAYS];
};

void config_release(struct config *config);

struct display_settings *config_find_display(const struct config *config, const char *name);
/* The display of that name, which is added with the defaults if it is new. NULL on an error. */
struct display_settings *config_display(struct config *config, const char *name,
					struct edip_error *error);

/* Reads a file's bytes. The error starts with the number of the line. */
EDIP_MUST_CHECK bool config_parse(struct config *config, const uint8_t *bytes, size_t size,
				  struct edip_error *error);

/* Fills in the remaining defaults, and checks that the keys make sense together. */
EDIP_MUST_CHECK bool config_finish(struct config *config, struct edip_error *error);

/* Whether two displays hang on one serial port. */
bool config_share_port(const struct display_settings *a, const struct display_settings *b);
