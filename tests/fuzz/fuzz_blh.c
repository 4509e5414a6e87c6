/* Mono pictures and hardcopies. */
#include "lib/formats/blh.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	for (int planes = 1; planes <= 2; planes++) {
		EDIP_AUTO_PICTURE picture = { 0 };
		EDIP_AUTO_BUFFER again = { 0 };

		if (!edip_blh_decode(bytes, size, planes, &picture, NULL))
			continue;
		edip_blh_encode(&picture, planes, &again);
		if (again.size > size)
			__builtin_trap();
	}
	return 0;
}
