/* Turns what the displays report into events, and hands them to the subscribers. */
#pragma once

#include "daemon/api/server.h"

void broadcast_start(struct server *server);
void broadcast_stop(struct server *server);
