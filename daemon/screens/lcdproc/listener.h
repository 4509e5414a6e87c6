/* The listener for LCDproc clients. */
#pragma once

#include "daemon/screens/services.h"

struct lcdproc_listener;

bool lcdproc_check_address(const char *address, bool allow_remote, struct edip_error *error);
struct lcdproc_listener *lcdproc_listener_new(struct services *services, const char *address,
					      bool allow_remote, struct edip_error *error);
void lcdproc_listener_free(struct lcdproc_listener *listener);
