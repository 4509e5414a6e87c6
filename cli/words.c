/* Splits a line of a batch into words. */
#include "cli/words.h"

#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"

static bool ends_line(char character)
{
	return character == '\n' || character == '\0';
}

static bool ends_word(char character)
{
	return character == ' ' || character == '\t' || ends_line(character);
}

static bool skip_continuation(struct words *words, const char **at)
{
	if ((*at)[0] != '\\' || (*at)[1] != '\n')
		return false;
	*at += 2;
	words->lines++;
	return true;
}

/* Within $'...', after a backslash. Octal is how bash's printf %q writes other bytes. */
static int read_escape(const char **at)
{
	static const char letters[] = "ntreE\\'\"", meanings[] = "\n\t\r\033\033\\'\"";
	const char *letter = **at ? strchr(letters, **at) : NULL;
	bool hex = **at == 'x';

	if (letter) {
		++*at;
		return meanings[letter - letters];
	}
	*at += hex;

	size_t count = strspn(*at, hex ? "0123456789abcdefABCDEF" : "01234567");
	char digits[4] = "";

	count = EDIP_MIN(count, hex ? 2U : 3U);
	memcpy(digits, *at, count);
	*at += count;

	int value = (int)strtol(digits, NULL, hex ? 16 : 8);

	return value <= 0xFF ? value : 0;
}

/* `at` is past the opening quote. `kind` is that quote, or '$' for $'...'. */
static bool read_quoted(struct words *words, const char **at, char kind, struct edip_error *error)
{
	char quote = kind == '"' ? '"' : '\'';

	while (**at != quote) {
		if (kind == '"' && skip_continuation(words, at))
			continue;
		if (ends_line(**at))
			return edip_fail(error, EDIP_ERROR_BAD_REQUEST, "the closing %c is missing",
					 quote);

		int byte = (unsigned char)*(*at)++;

		if (byte == '\\' && kind == '"' && **at && strchr("\"\\$`", **at))
			byte = (unsigned char)*(*at)++;
		else if (byte == '\\' && kind == '$' && !(byte = read_escape(at)))
			return edip_fail(
				error, EDIP_ERROR_BAD_REQUEST,
				"in $'...', a backslash takes n, t, r, e, a quote, another "
				"backslash, or a byte but 0 in octal or after x");
		edip_buffer_append_byte(&words->storage, (unsigned)byte);
	}
	++*at;
	return true;
}

static bool read_word(struct words *words, const char **at, struct edip_error *error)
{
	while (!ends_word(**at)) {
		if (skip_continuation(words, at))
			continue;

		char character = *(*at)++;
		bool escaping_quote = character == '$' && **at == '\'';

		if (escaping_quote || character == '\'' || character == '"') {
			*at += escaping_quote;
			if (!read_quoted(words, at, character, error))
				return false;
			continue;
		}
		if (character == '\\' && **at)
			character = *(*at)++;
		edip_buffer_append_byte(&words->storage, (unsigned char)character);
	}
	edip_buffer_append_byte(&words->storage, '\0');
	words->count++;
	return true;
}

static bool read_words(struct words *words, const char **at, struct edip_error *error)
{
	for (;;) {
		do
			*at += strspn(*at, " \t");
		while (skip_continuation(words, at));
		/* Unlike in a shell, #ff8800 and #DL need no quotes. */
		if (ends_line(**at) || (**at == '#' && (words->count == 0 || ends_word((*at)[1]))))
			return true;
		if (!read_word(words, at, error))
			return false;
	}
}

bool words_split(struct words *words, const char **text, struct edip_error *error)
{
	words->count = words->storage.size = 0;
	words->lines = 1;

	bool good = read_words(words, text, error);
	char *word = edip_buffer_text(&words->storage);

	*text += strcspn(*text, "\n");
	*text += **text == '\n';
	words->list = edip_reallocate(words->list, words->count + 1, sizeof(*words->list));
	for (size_t i = 0; i < words->count; i++, word += strlen(word) + 1)
		words->list[i] = word;
	return good;
}

void words_release(struct words *words)
{
	free(words->list);
	edip_buffer_release(&words->storage);
}
