/* libedip's reader takes any bytes, cut anywhere. The first byte is the size of the pieces. */
#include <assert.h>

#include "lib/base/macros.h"
#include "lib/client/inbox.h"
#include "lib/client/private.h"

enum { REQUESTS = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void read_and_free(struct json_object *object)
{
	const struct edip_value *value = edip_value_of(object);

	edip_value_string(edip_value_field(value, "error"), "code", NULL);
	edip_value_number(edip_value_item(edip_value_field(value, "answers"), 0), "value", 0);
	assert(edip_value_json(value));
	json_object_put(object);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	struct inbox inbox;
	int64_t last_id = 0;

	if (size == 0 || edip_inbox_init(&inbox) < 0)
		return 0;
	for (int i = 0; i < REQUESTS; i++) {
		struct letter *letter = edip_inbox_expect(&inbox);

		if (i % 3 == 1)
			edip_inbox_take_reply(&inbox, letter);
	}
	for (size_t at = 1, piece = bytes[0] + 1u; at < size; at += piece)
		if (edip_inbox_feed(&inbox, (const char *)bytes + at, EDIP_MIN(piece, size - at)) <
		    0)
			break;
	for (struct letter *letter; (letter = edip_inbox_oldest(&inbox));) {
		assert(letter->id > last_id);
		last_id = letter->id;
		read_and_free(edip_inbox_take_reply(&inbox, letter));
	}
	assert(last_id == REQUESTS - 1);
	while (edip_inbox_has_event(&inbox))
		read_and_free(edip_inbox_take_event(&inbox));
	edip_inbox_release(&inbox);
	return 0;
}
