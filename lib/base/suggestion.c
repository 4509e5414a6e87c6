/* Finding a word among others, exactly or by its nearest spelling. */
#include <ctype.h>
#include <string.h>

#include "lib/base/text.h"

enum { LONGEST_WORD = 63 };

static bool same(char a, char b)
{
	return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Letters added, dropped, changed, or swapped with a neighbour. */
static size_t count_edits(const char *a, size_t a_length, const char *b, size_t b_length)
{
	uint8_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1] = { 0 };

	for (size_t i = 0; i <= a_length; i++)
		for (size_t j = 0; j <= b_length; j++) {
			int best = (int)(i + j);

			if (i > 0 && j > 0)
				best = EDIP_MIN(EDIP_MIN(edits[i - 1][j], edits[i][j - 1]) + 1,
						edits[i - 1][j - 1] + !same(a[i - 1], b[j - 1]));
			if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
				best = EDIP_MIN(best, edits[i - 2][j - 2] + 1);
			edits[i][j] = (uint8_t)best;
		}
	return edits[a_length][b_length];
}

void edip_suggestion_offer(struct edip_suggestion *suggestion, const char *candidate)
{
	size_t length = strlen(suggestion->word), candidate_length = strlen(candidate);

	if (length > LONGEST_WORD || candidate_length > LONGEST_WORD)
		return;

	size_t distance = count_edits(suggestion->word, length, candidate, candidate_length);

	if (distance > (length + 1) / 3 || (suggestion->best && distance >= suggestion->distance))
		return;
	suggestion->best = candidate;
	suggestion->distance = distance;
}

bool edip_word_is_number(const char *word)
{
	return *word && !word[strspn(word, "0123456789")];
}

bool edip_word_is_listed(const char *word, const char *list)
{
	size_t length = strlen(word);

	for (const char *start = list, *at = list;; at++) {
		if (*at && *at != ' ')
			continue;
		if (length > 0 && (size_t)(at - start) == length &&
		    memcmp(start, word, length) == 0)
			return true;
		if (!*at)
			return false;
		start = at + 1;
	}
}
