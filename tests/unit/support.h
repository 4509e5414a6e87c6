/* cmocka, and what unit tests of every part need. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "lib/base/file.h"
#include "lib/base/memory.h"
#include "lib/base/random.h"

#define assert_contains(text, part)                                  \
	do {                                                         \
		if (!strstr(text, part))                             \
			fail_msg("\"%s\" lacks \"%s\"", text, part); \
	} while (0)

/* `literal` may hold 00. */
#define assert_buffer_equal(buffer, literal)                                      \
	do {                                                                      \
		assert_int_equal((buffer).size, sizeof(literal) - 1);             \
		assert_memory_equal((buffer).data, literal, sizeof(literal) - 1); \
	} while (0)

/* Reads a reference file from the folder that EDIP_SHARED names, or skips the test. */
static inline void read_shared_or_skip(const char *name, struct edip_buffer *out)
{
	const char *folder = getenv("EDIP_SHARED");
	char *path = edip_format("%s/%s", folder ? folder : "../shared", name);
	bool found = edip_file_read(path, SIZE_MAX, out, NULL);

	free(path);
	if (!found) {
		edip_buffer_release(out);
		print_message("skipped: the reference file %s is absent\n", name);
		skip();
	}
}
