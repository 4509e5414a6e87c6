/* The operations of the socket, a table for each group. Each ends with a nameless row. */
#pragma once

#include "daemon/api/request.h"

extern const struct operation session_operations[];
extern const struct operation draw_operations[];
extern const struct operation touch_operations[];
extern const struct operation device_operations[];
extern const struct operation send_operations[];
extern const struct operation image_operations[];
extern const struct operation upload_operations[];
extern const struct operation macro_operations[];
extern const struct operation screen_operations[];

/* Finds the request's operation, checks its fields' names and runs it. False if it must wait. */
bool operations_run(struct request *request);
