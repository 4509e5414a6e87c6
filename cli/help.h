/* Help, made from the tables of subcommands. */
#pragma once

#include <stdio.h>

#include "cli/subcommand.h"

/* All subcommands, or those whose first word is `group`. */
void print_overview(FILE *out, const char *group);
void print_help(const struct subcommand *subcommand);
/* The usage line, on standard error, after a mistake. */
void print_usage_hint(const struct subcommand *subcommand);
