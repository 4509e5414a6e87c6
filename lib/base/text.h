/* Text files as editors save them, lists of words, and the nearest spelling of a mistyped one. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

/* How many bytes from the start are valid UTF-8. */
size_t edip_text_utf8_prefix(const uint8_t *bytes, size_t size);
bool edip_text_is_utf8(const uint8_t *bytes, size_t size);

/*
 * Appends a file's bytes to `out` as UTF-8 with LF line ends and no byte-order mark. It reads
 * UTF-8, and UTF-16 with or without a mark. Anything else is read as Windows-1252 if `cp1252`
 * allows, and otherwise refused with the number of the line.
 */
EDIP_MUST_CHECK bool edip_text_decode(const uint8_t *bytes, size_t size, bool cp1252,
				      struct edip_buffer *out, struct edip_error *error);

/* Whether it is one or more digits and nothing else. */
bool edip_word_is_number(const char *word);

/* Whether a list of words, with a space between them, holds this one. */
bool edip_word_is_listed(const char *word, const char *list);

/* Collects the candidate that a mistyped word most likely meant. Start with only `word` set. */
struct edip_suggestion {
	const char *word;
	const char *best; /* NULL while no candidate was near enough */
	size_t distance;
};

void edip_suggestion_offer(struct edip_suggestion *suggestion, const char *candidate);
