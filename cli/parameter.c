/* One parameter: its names, and turning a word into its value. */
#include "cli/parameter.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/memory.h"
#include "lib/base/text.h"

const struct parameter common_parameters[] = {
	{ "--socket", PARAMETER_FILE, "the daemon's socket, if not $EDIP_SOCKET or the usual one",
	  .value = "PATH" },
	{ "--display", PARAMETER_TEXT, "which display, if not the daemon's first",
	  .value = "NAME" },
	{ "--json", PARAMETER_FLAG, "print results and errors as JSON" },
	{ "--help", PARAMETER_FLAG, "explain edipctl or a subcommand" },
	{ "--version", PARAMETER_FLAG, "print edipctl's version" },
	{ 0 },
};

const struct parameter *parameters_of(const struct subcommand *subcommand)
{
	static const struct parameter none = { 0 };

	return subcommand && subcommand->parameters ? subcommand->parameters : &none;
}

static const struct parameter *find(const struct parameter *parameter, const char *name)
{
	for (; parameter->name; parameter++)
		if (strcmp(parameter->name, name) == 0)
			return parameter;
	return NULL;
}

const struct parameter *parameter_find_option(const struct subcommand *subcommand, const char *name)
{
	const struct parameter *own = find(parameters_of(subcommand), name);

	return own ? own : find(common_parameters, name);
}

static bool is_negation(const struct parameter *parameter)
{
	return parameter->type == PARAMETER_FLAG && strncmp(parameter->name, "--no-", 5) == 0;
}

void parameter_field(const struct parameter *parameter, char field[FIELD_NAME_SIZE])
{
	const char *name = parameter->name + strspn(parameter->name, "-");
	size_t length = 0;

	if (is_negation(parameter))
		name += strlen("no-");
	for (; name[length] && length < FIELD_NAME_SIZE - 1; length++)
		field[length] = name[length] == '-' ? '_' : (char)tolower(name[length]);
	field[length] = '\0';
}

/* A leading zero does not mean octal: `date +%M` prints 08. */
bool parse_integer(const char *word, int *value)
{
	char *end;

	errno = 0;
	long long number = strtoll(word, &end, strpbrk(word, "xX") ? 16 : 10);

	*value = (int)number;
	return end != word && !*end && errno == 0 && number >= INT_MIN && number <= INT_MAX;
}

static struct json_object *parse_number(const char *word)
{
	char *end;
	int whole;

	if (parse_integer(word, &whole))
		return json_object_new_int(whole);

	double number = strtod(word, &end);

	if (end == word || *end || !isfinite(number))
		return NULL;

	/* json-c would write 0.1 with 17 digits, and an error would quote those. */
	EDIP_AUTO_FREE char *text = edip_format("%.15g", number);

	return json_object_new_double_s(number, text);
}

static bool is_among(const char *word, const char *choices)
{
	for (const char *choice = choices; *choice; choice += *choice == '|') {
		size_t length = strcspn(choice, "|");

		if (strlen(word) == length && strncmp(word, choice, length) == 0)
			return true;
		choice += length;
	}
	return false;
}

static struct json_object *refuse(const struct parameter *parameter, const char *word,
				  const char *expected, const char *choices,
				  struct edip_error *error)
{
	edip_error_set(error, EDIP_ERROR_BAD_ARGUMENT, "%s: '%s' is not %s%s", parameter->name,
		       word, expected, choices);
	return NULL;
}

struct json_object *parameter_parse(const struct parameter *parameter, const char *word,
				    struct edip_error *error)
{
	struct json_object *number;
	int whole;

	switch (parameter->type) {
	case PARAMETER_FLAG:
		return json_object_new_boolean(!is_negation(parameter));
	case PARAMETER_INTEGER:
		if (!parse_integer(word, &whole))
			return refuse(parameter, word, "a whole number", "", error);
		return json_object_new_int(whole);
	case PARAMETER_NUMBER:
		number = parse_number(word);
		return number ? number : refuse(parameter, word, "a number", "", error);
	case PARAMETER_SWITCH:
		if (!is_among(word, "on|1|true|off|0|false"))
			return refuse(parameter, word, "on or off", "", error);
		return json_object_new_boolean(is_among(word, "on|1|true"));
	case PARAMETER_CHOICE:
		if (!is_among(word, parameter->value))
			return refuse(parameter, word, "one of ", parameter->value, error);
		break;
	case PARAMETER_TEXT:
	case PARAMETER_COLOR:
		if (edip_text_is_utf8((const uint8_t *)word, strlen(word)))
			break;
		edip_error_set(error, EDIP_ERROR_BAD_ARGUMENT,
			       "%s is not UTF-8; convert it, for instance with iconv",
			       parameter->name);
		return NULL;
	case PARAMETER_FILE:
		break;
	}
	return json_object_new_string(word);
}
