/* Text files, base64, suggestions, errors and whole files. */
#include "tests/unit/support.h"

#include <unistd.h>

#include "lib/base/base64.h"
#include "lib/base/text.h"

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

static void check_text(const uint8_t *bytes, size_t size)
{
	EDIP_AUTO_BUFFER out = { 0 };

	assert_true(edip_text_decode(bytes, size, true, &out, NULL));
	assert_string_equal(edip_buffer_text(&out), "a\n€");
}

static void text_is_read_as_editors_save_it(EDIP_UNUSED void **state)
{
	check_text(BYTES("a\n€"));
	check_text(BYTES("a\r€"));
	check_text(BYTES("\xEF\xBB\xBF"
			 "a\r\n€"));
	check_text(BYTES("a\r\n\x80"));
	check_text(BYTES("\xFF\xFE"
			 "a\0\r\0\n\0\xAC\x20"));
	check_text(BYTES("\xFE\xFF\0a\0\n\x20\xAC"));
	check_text(BYTES("a\0\n\0\xAC\x20"));
}

static void every_byte_of_the_old_code_page_is_read(EDIP_UNUSED void **state)
{
	EDIP_AUTO_BUFFER out = { 0 };

	assert_true(edip_text_decode(BYTES("a\x81\xE4"), true, &out, NULL));
	assert_buffer_equal(out, "a\xC2\x81ä");
}

static void bad_text_is_refused_with_its_line(EDIP_UNUSED void **state)
{
	EDIP_AUTO_BUFFER out = { 0 };
	struct edip_error error;

	assert_false(edip_text_decode(BYTES("a\r\nb\n\xE4"), false, &out, &error));
	assert_contains(error.message, "line 3 is not valid UTF-8");
	assert_false(edip_text_decode(BYTES("21 °C\n\xE4"), true, &out, &error));
	assert_contains(error.message, "line 2 is not valid UTF-8");
	assert_false(edip_text_decode(BYTES("ab\n\0"), true, &out, &error));
	assert_contains(error.message, "line 2 holds a zero byte");
	assert_false(edip_text_is_utf8(BYTES("\xC0\x80")));
	assert_false(edip_text_is_utf8(BYTES("\xED\xA0\x80")));
	assert_false(edip_text_is_utf8(BYTES("\xF8\x90\x80\x80")));
	assert_true(edip_text_is_utf8(BYTES("\xF0\x9F\x99\x82")));
}

static void base64_follows_the_rfc(EDIP_UNUSED void **state)
{
	static const char *const encoded[] = { "", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==" };
	static const char *const wrong[] = { "Z", "Zg=a", "Z!==", "Zg===" };
	EDIP_AUTO_BUFFER out = { 0 };

	for (size_t i = 0; i < EDIP_COUNT(encoded); i++) {
		edip_base64_encode((const uint8_t *)"foob", i, &out);
		assert_string_equal(edip_buffer_text(&out), encoded[i]);
		out.size = 0;
		assert_true(edip_base64_decode(encoded[i], strlen(encoded[i]), &out));
		assert_int_equal(out.size, i);
		assert_memory_equal(out.data, "foob", i);
		out.size = 0;
	}
	for (size_t i = 0; i < EDIP_COUNT(wrong); i++)
		assert_false(edip_base64_decode(wrong[i], strlen(wrong[i]), &out));
	assert_int_equal(out.size, 0);
}

static const char *suggest(const char *word)
{
	static const char *const words[] = { "clear", "text", "terminal", "key" };
	struct edip_suggestion suggestion = { word };

	for (size_t i = 0; i < EDIP_COUNT(words); i++)
		edip_suggestion_offer(&suggestion, words[i]);
	return suggestion.best;
}

static void only_near_words_are_suggested(EDIP_UNUSED void **state)
{
	assert_string_equal(suggest("txet"), "text");
	assert_string_equal(suggest("Termnal"), "terminal");
	assert_null(suggest("banana"));
}

static void a_long_error_is_cut_between_characters(EDIP_UNUSED void **state)
{
	struct edip_error error = { EDIP_ERROR_BUSY, "" };

	for (int i = 0; i < 100; i++) {
		edip_error_prefix(&error, "€€");
		assert_true(
			edip_text_is_utf8((const uint8_t *)error.message, strlen(error.message)));
	}
	assert_string_equal(edip_error_name(error.code), "busy");
}

static void files_are_replaced_read_and_removed(EDIP_UNUSED void **state)
{
	char folder[] = "/tmp/edip-XXXXXX";
	EDIP_AUTO_FREE char *inner = edip_format("%s/inner", mkdtemp(folder));
	EDIP_AUTO_FREE char *path = edip_format("%s/file", inner);
	EDIP_AUTO_BUFFER out = { 0 };
	struct edip_error error;

	assert_true(edip_file_replace(path, "older", 5, NULL));
	assert_true(edip_file_replace(path, "new", 3, NULL));
	assert_true(edip_file_read(path, 3, &out, NULL));
	assert_buffer_equal(out, "new");
	assert_false(edip_file_read(path, 2, &out, &error));
	assert_int_equal(error.code, EDIP_ERROR_TOO_LARGE);
	assert_false(edip_file_replace(inner, "x", 1, &error));
	assert_contains(error.message, "cannot replace");
	assert_true(edip_file_write(path, "x", 1, NULL));
	assert_true(edip_file_read(path, 1, &out, NULL));
	assert_int_equal(out.data[out.size - 1], 'x');
	assert_true(edip_file_remove(path, NULL));
	assert_true(edip_file_remove(path, NULL));
	assert_int_equal(rmdir(inner), 0);
	assert_int_equal(rmdir(folder), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(text_is_read_as_editors_save_it),
		cmocka_unit_test(every_byte_of_the_old_code_page_is_read),
		cmocka_unit_test(bad_text_is_refused_with_its_line),
		cmocka_unit_test(base64_follows_the_rfc),
		cmocka_unit_test(only_near_words_are_suggested),
		cmocka_unit_test(a_long_error_is_cut_between_characters),
		cmocka_unit_test(files_are_replaced_read_and_removed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
