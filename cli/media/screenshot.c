/* edipctl screenshot. */
#include <fnmatch.h>
#include <string.h>

#include "cli/media/export.h"
#include "cli/media/subcommands.h"
#include "lib/base/base64.h"
#include "lib/formats/pixels.h"

static bool read_reply(struct json_object *reply, struct edip_picture *picture)
{
	int width = reply_integer(reply, "width"), height = reply_integer(reply, "height");
	const char *data = reply_string(reply, "data");
	EDIP_AUTO_BUFFER bytes = { 0 };

	if (!data || !edip_base64_decode(data, strlen(data), &bytes) || width <= 0 || height <= 0 ||
	    bytes.size != edip_pixels_size(EDIP_PIXELS_RGB, width, height))
		return false;
	*picture = edip_pixels_decode(EDIP_PIXELS_RGB, bytes.data, width, height);
	return true;
}

static bool names_another_format(const char *path)
{
	return fnmatch("*.@(jpg|jpeg|gif|bmp|tga|ppm|tif|tiff|webp|g16)", path,
		       FNM_EXTMATCH | FNM_CASEFOLD) == 0;
}

int media_screenshot(struct invocation *invocation)
{
	const char *path = argument_text(invocation, "file");
	EDIP_AUTO_PICTURE picture = { 0 };
	struct edip_error error;

	if (path && names_another_format(path))
		return cli_fail_usage(invocation, "%s: a screenshot is a PNG, so name it .png",
				      path);
	if (!path && invocation->json)
		return cli_submit(invocation, cli_request("screenshot"), NULL);

	AUTO_JSON reply = cli_call(invocation, cli_request("screenshot"));

	if (!reply)
		return EXIT_FAILED;
	if (!read_reply(reply, &picture))
		return cli_fail(invocation, "the daemon's reply holds no whole picture");
	if (!path) {
		export_to_terminal(
			&picture, !json_object_get_boolean(json_object_object_get(reply, "color")));
		return EXIT_DONE;
	}
	if (!export_png(&picture, path, &error))
		return cli_fail_with(invocation, &error);
	json_object_object_del(reply, "format");
	json_object_object_del(reply, "data");
	return strcmp(path, "-") == 0 ? EXIT_DONE : cli_print(invocation, reply, NULL);
}
