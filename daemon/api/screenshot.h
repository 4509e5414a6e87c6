/* The `screenshot` operation. */
#pragma once

#include "daemon/api/request.h"

void run_screenshot(struct request *request);
