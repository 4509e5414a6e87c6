/* Error messages and the names of their codes. */
#include "lib/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Messages travel in JSON, where half a UTF-8 sequence would spoil the whole line. */
static void drop_last_character(char *text)
{
	size_t length = strlen(text);

	while (length > 0 && (text[length - 1] & 0xC0) == 0x80)
		length--;
	if (length > 0)
		text[length - 1] = '\0';
}

void edip_error_set(struct edip_error *error, enum edip_error_code code, const char *format, ...)
{
	char message[sizeof(error->message)] = "";
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	int length = vsnprintf(message, sizeof(message), format, arguments);
	va_end(arguments);
	if (length >= (int)sizeof(message))
		drop_last_character(message);
	error->code = code;
	memcpy(error->message, message, sizeof(message));
}

void edip_error_prefix(struct edip_error *error, const char *format, ...)
{
	char context[sizeof(error->message)];
	va_list arguments;

	if (!error)
		return;
	va_start(arguments, format);
	vsnprintf(context, sizeof(context), format, arguments);
	va_end(arguments);
	edip_error_set(error, error->code, "%s: %s", context, error->message);
}

const char *edip_error_name(enum edip_error_code code)
{
	static const char *const names[] = {
		[EDIP_ERROR_NONE] = "none",
		[EDIP_ERROR_BAD_REQUEST] = "bad-request",
		[EDIP_ERROR_BAD_ARGUMENT] = "bad-argument",
		[EDIP_ERROR_UNSUPPORTED] = "unsupported",
		[EDIP_ERROR_TOO_LARGE] = "too-large",
		[EDIP_ERROR_BUSY] = "busy",
		[EDIP_ERROR_OFFLINE] = "offline",
		[EDIP_ERROR_TIMEOUT] = "timeout",
		[EDIP_ERROR_FORBIDDEN] = "forbidden",
		[EDIP_ERROR_FAILED] = "failed",
	};

	return names[code];
}
