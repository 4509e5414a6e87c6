/* Compiled projects. The input also serves as a flash image, which no CRC guards. */
#include "lib/formats/df.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void read_flash(const struct edip_buffer *flash)
{
	struct edip_flash_summary summary;
	struct edip_tile tile;
	struct edip_g16 font;
	struct edip_i16 instrument;

	if (edip_flash_summarize(flash, &summary, NULL) && summary.system_size > flash->size)
		__builtin_trap();
	for (int number = 0; number < 3; number++) {
		edip_flash_font(flash, number, &font);
		edip_flash_pattern(flash, number, &tile);
		edip_flash_border(flash, number, &tile);
		edip_flash_instrument(flash, number, &instrument);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct edip_error error;
	struct edip_df df;

	if (edip_df_parse(bytes, size, &df, &error)) {
		read_flash(&df.flash);
		edip_df_release(&df);
	}
	read_flash(&(struct edip_buffer){ (uint8_t *)bytes, size, size });
	return 0;
}
