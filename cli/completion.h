/* Completion for shells, made from the tables of subcommands. */
#pragma once

#include <stddef.h>

/* Prints what `start` could become after these words, one candidate a line. */
void print_completions(char *const *words, size_t count, const char *start);
