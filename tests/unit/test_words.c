/* Splitting the lines of a batch. */
#include "cli/words.h"
#include "tests/unit/support.h"

/* `expected` has each word in brackets. */
static void check(const char *text, const char *expected)
{
	EDIP_AUTO_BUFFER shown = { 0 };
	AUTO_WORDS words = { 0 };

	assert_true(words_split(&words, &text, NULL));
	for (size_t i = 0; i < words.count; i++)
		edip_buffer_printf(&shown, "[%s]", words.list[i]);
	assert_string_equal(edip_buffer_text(&shown), expected);
	assert_string_equal(text, "");
}

static void quotes_work_as_in_a_shell(void **state)
{
	(void)state;
	check(" a\tb  c\n", "[a][b][c]");
	check("'a b' \"c d\" e\\ f '' \"\"", "[a b][c d][e f][][]");
	check("a'b'\"c\"d", "[abcd]");
	check("'\\n' \"\\n\" \"\\\"\\\\\\$\"", "[\\n][\\n][\"\\$]");
	check("$'\\e\\x41B\\x9'", "[\033AB\t]");
	check("$'a\\nb\\t\\'\\302\\260'", "[a\nb\t'°]");
}

static void nothing_is_expanded(void **state)
{
	(void)state;
	check("$HOME `id` $(id) * ~ a|b;c >d", "[$HOME][`id`][$(id)][*][~][a|b;c][>d]");
}

static void colours_and_commands_are_no_comments(void **state)
{
	(void)state;
	check("#anything 'at all", "");
	check("fill #ff8800 '#' # it's orange", "[fill][#ff8800][#]");
}

static void a_backslash_continues_the_line(void **state)
{
	const char *text = "a \\\n b\\\nc \"d\\\ne\"\nnext";
	AUTO_WORDS words = { 0 };

	(void)state;
	assert_true(words_split(&words, &text, NULL));
	assert_int_equal(words.count, 3);
	assert_string_equal(words.list[1], "bc");
	assert_string_equal(words.list[2], "de");
	assert_int_equal(words.lines, 4);
	assert_string_equal(text, "next");
}

static void a_mistake_ends_with_its_line(void **state)
{
	const char *text = "a \"b\n$'\\0'\nc";
	AUTO_WORDS words = { 0 };
	struct edip_error error;

	(void)state;
	assert_false(words_split(&words, &text, &error));
	assert_contains(error.message, "closing \"");
	assert_false(words_split(&words, &text, &error));
	assert_contains(error.message, "backslash");
	assert_string_equal(text, "c");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(quotes_work_as_in_a_shell),
		cmocka_unit_test(nothing_is_expanded),
		cmocka_unit_test(colours_and_commands_are_no_comments),
		cmocka_unit_test(a_backslash_continues_the_line),
		cmocka_unit_test(a_mistake_ends_with_its_line),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
