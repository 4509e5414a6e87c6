/* What edipctl reads of a picture file by itself. The pixels are stb_image's business. */
#include "cli/media/bmp.h"
#include "cli/media/container.h"
#include "cli/media/gif.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct gif_reader reader = { bytes, size };
	size_t used;

	if (container_measure(bytes, size, &used) == EDIP_DECODED_COMPLETE &&
	    (used == 0 || used > size))
		__builtin_trap();
	if (container_of(bytes, size) == CONTAINER_BMP && size > BMP_COMPRESSION &&
	    bmp_needs_rewriting(bytes)) {
		EDIP_AUTO_BUFFER plain = { 0 };

		if (bmp_rewrite(bytes, size, 1 << 16, &plain) && bmp_needs_rewriting(plain.data))
			__builtin_trap();
	}
	while (container_of(bytes, size) == CONTAINER_GIF && gif_next(&reader) == GIF_FRAME) {
		EDIP_AUTO_BUFFER single = { 0 };

		gif_write_frame(&reader, &single);
		if (container_measure(single.data, single.size, &used) != EDIP_DECODED_COMPLETE)
			__builtin_trap();
	}
	return 0;
}
