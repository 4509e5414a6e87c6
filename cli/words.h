/* Splits a line of a batch into words, with a shell's quoting and none of its expansions. */
#pragma once

#include "lib/base/buffer.h"
#include "lib/base/error.h"

/* Start with a zeroed one, and use it again for the next line. */
struct words {
	char **list;
	size_t count;
	size_t lines; /* how many the words took: more than one after a backslash at a line's end */
	struct edip_buffer storage;
};

/* Reads the line at `*text` and moves past it, also if it has a mistake. */
EDIP_MUST_CHECK bool words_split(struct words *words, const char **text, struct edip_error *error);
void words_release(struct words *words);

#define AUTO_WORDS EDIP_CLEANUP(words_release) struct words
