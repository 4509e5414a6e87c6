/* Not built yet. */
#include "daemon/screens/lcdproc/listener.h"

bool lcdproc_check_address(EDIP_UNUSED const char *address, EDIP_UNUSED bool allow_remote,
			   struct edip_error *error)
{
	return edip_fail(error, EDIP_ERROR_UNSUPPORTED, "LCDproc is not built yet");
}

struct lcdproc_listener *lcdproc_listener_new(EDIP_UNUSED struct services *services,
					      const char *address, bool allow_remote,
					      struct edip_error *error)
{
	lcdproc_check_address(address, allow_remote, error);
	return NULL;
}

void lcdproc_listener_free(EDIP_UNUSED struct lcdproc_listener *listener)
{
}
