/* Any bytes as a config file. */
#include "daemon/config/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	EDIP_CLEANUP(config_release) struct config config = { 0 };
	struct edip_error error;

	if (config_parse(&config, bytes, size, &error) && config_finish(&config, &error) &&
	    config.display_count == 0)
		__builtin_trap();
	return 0;
}
