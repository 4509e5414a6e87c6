/* `screen load`, which is in edipctl-full since a screen may name picture files. */
#include "cli/screen/subcommands.h"

#include <string.h>

#include "cli/screen/images.h"
#include "lib/base/file.h"
#include "lib/base/json_strict.h"
#include "lib/base/text.h"

enum { LARGEST_FILE = 4 * 1024 * 1024 };

static struct json_object *parse(struct edip_buffer *text, struct edip_error *error)
{
	struct json_tokener *tokener = json_tokener_new();
	const char *start = edip_buffer_text(text);
	struct json_object *definition = json_parse_strictly(tokener, 0, start, text->size + 1);
	enum json_tokener_error problem = json_tokener_get_error(tokener);
	size_t end = EDIP_MIN(json_tokener_get_parse_end(tokener), text->size);
	int line = 1;

	json_tokener_free(tokener);
	if (json_object_is_type(definition, json_type_object) && end == text->size)
		return definition;
	json_object_put(definition);
	for (size_t i = 0; i < end; i++)
		line += start[i] == '\n';
	if (problem == json_tokener_success)
		edip_error_set(error, EDIP_ERROR_BAD_ARGUMENT,
			       "a screen is one JSON object with \"name\" and \"widgets\"");
	else
		edip_error_set(error, EDIP_ERROR_BAD_ARGUMENT, "line %d: not JSON: %s", line,
			       json_tokener_error_desc(problem));
	return NULL;
}

static struct json_object *read_definition(const char *path, struct edip_error *error)
{
	EDIP_AUTO_BUFFER bytes = { 0 };
	EDIP_AUTO_BUFFER text = { 0 };
	struct json_object *definition = NULL;

	if (!edip_file_read(path, LARGEST_FILE, &bytes, error))
		return NULL;
	if (!edip_text_decode(bytes.data, bytes.size, false, &text, error) ||
	    !(definition = parse(&text, error)))
		edip_error_prefix(error, "%s", strcmp(path, "-") ? path : "standard input");
	return definition;
}

static int run_load(struct invocation *invocation)
{
	const char *path = argument_text(invocation, "file");
	struct edip_error error;
	AUTO_JSON definition = read_definition(path, &error);

	if (!definition)
		return cli_fail_with(invocation, &error);
	if (!embed_images(invocation, definition, path))
		return EXIT_FAILED;

	struct json_object *request = cli_request("screen-load");

	json_object_object_add(request, "definition", json_object_get(definition));
	json_add_boolean(request, "keep", true);
	json_add_boolean(request, "show", !argument_flag(invocation, "behind"));
	return cli_submit(invocation, request, NULL);
}

const struct subcommand screen_full_subcommands[] = {
	{ .name = "screen load",
	  .summary = "Load a screen, which the daemon keeps",
	  .details = "A screen of the same name is replaced, unless the file has a mistake.",
	  .example = "edipctl screen load examples/panel.json",
	  .parameters = PARAMETERS(
		  { "FILE", PARAMETER_FILE, "its JSON, or - for standard input" },
		  { "--behind", PARAMETER_FLAG, "do not bring it before others of its priority" }),
	  .run = run_load },
	{ 0 },
};
