/*
 * Any text splits into lines without a fault, and its words survive being quoted and split again.
 */
#include <assert.h>
#include <string.h>

#include "cli/words.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void check_round_trip(const struct words *words)
{
	EDIP_AUTO_BUFFER line = { 0 };
	AUTO_WORDS again = { 0 };

	for (size_t i = 0; i < words->count; i++) {
		edip_buffer_append_text(&line, " $'");
		for (const char *byte = words->list[i]; *byte; byte++)
			edip_buffer_printf(&line, "\\%03o", (uint8_t)*byte);
		edip_buffer_append_byte(&line, '\'');
	}

	const char *text = edip_buffer_text(&line);
	bool good = words_split(&again, &text, NULL);

	assert(good && again.count == words->count);
	for (size_t i = 0; i < words->count; i++)
		assert(strcmp(again.list[i], words->list[i]) == 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	EDIP_AUTO_BUFFER copy = { 0 };
	AUTO_WORDS words = { 0 };
	struct edip_error error;

	edip_buffer_append(&copy, bytes, size);
	for (const char *text = edip_buffer_text(&copy); *text;) {
		const char *start = text;
		size_t line_ends = 0;

		if (words_split(&words, &text, &error))
			check_round_trip(&words);
		assert(text > start);
		for (; start < text; start++)
			line_ends += *start == '\n';
		assert(line_ends == words.lines || !*text);
	}
	return 0;
}
