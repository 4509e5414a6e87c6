/* Not built yet. */
#include "daemon/screens/services.h"

struct stage *stage_new(EDIP_UNUSED struct display *display)
{
	return NULL;
}

void stage_free(EDIP_UNUSED struct stage *stage)
{
}
