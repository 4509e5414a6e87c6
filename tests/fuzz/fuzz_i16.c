/* Instruments. */
#include "lib/formats/i16.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	EDIP_AUTO_PICTURE picture = { 0 };
	struct edip_error error;
	struct edip_i16 i16;

	if (edip_i16_parse(bytes, size, &i16, &error) &&
	    edip_i16_decode(&i16, i16.last, &picture, &error) && !picture.pixels)
		__builtin_trap();
	return 0;
}
