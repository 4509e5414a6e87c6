/* What can be told about a line of JSON without parsing it, and so also about a bad one. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct span {
	const char *start; /* NULL for none */
	size_t length;
};

size_t line_count_values(struct span line);

/* The length without the blanks at the end. */
size_t line_trimmed_length(const char *start, size_t length);

/* Whether it has NaN, 1., 01.5 or the like, which json-c reads and writes, though JSON has none. */
bool line_has_non_number(const char *text);

/* The value of the outermost object's "id", as it is written. */
struct span line_find_id(struct span line);

/* The name, with its quotes, of the outermost object's field in which this byte lies. */
struct span line_field_at(struct span line, size_t offset);
