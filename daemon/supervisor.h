/* When the daemon is ready, and what it tells systemd: its status, and that it is alive. */
#pragma once

#include "daemon/daemon.h"

struct supervisor;

struct supervisor *supervisor_new(struct daemon *daemon, struct edip_error *error);
void supervisor_free(struct supervisor *supervisor);
