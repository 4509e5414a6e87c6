/* A display's state as JSON. */
#pragma once

#include "sim/control/session.h"

void sim_report_state(const struct sim_session *session, const struct sim_device *device,
		      struct json_object *object);
