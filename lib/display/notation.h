/* Commands as people write them: #ZL 5,5,"Hi". */
#pragma once

#include "lib/display/call.h"

/*
 * Reads one command from UTF-8 text: numbers in decimal, $hex, 0xhex or %binary, strings in either
 * kind of quotes or as {hex}, and a comment after ';'. The call borrows `scratch` and is not yet
 * checked.
 */
EDIP_MUST_CHECK bool edip_notation_parse(const struct edip_model *model, const char *text,
					 struct edip_call *call, struct edip_buffer *scratch,
					 struct edip_error *error);

/* Appends the call in UTF-8, on one line. It parses back, unless it holds an image. */
void edip_notation_write(const struct edip_call *call, struct edip_buffer *out);
