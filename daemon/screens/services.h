/* What the daemon does for a display by itself, with no client's help. */
#pragma once

#include "daemon/display/display.h"

struct services {
	struct display *display;
	struct stage *stage;	 /* retained screens */
	struct macro_host *host; /* the hosted macro project */
};

/*
 * Each loads what was kept for the display, before its link starts. They are freed after the link
 * and the clients, so no job of theirs is under way then, and before the store.
 */
struct stage *stage_new(struct display *display);
void stage_free(struct stage *stage);
struct macro_host *macro_host_new(struct display *display);
void macro_host_free(struct macro_host *host);
