/* The daily operations and those for screens, each as one blocking call. */
#include "lib/client/private.h"

static struct edip_request *area_request(const char *operation, int x1, int y1, int x2, int y2)
{
	struct edip_request *request = edip_request_new(operation);

	edip_request_set_integer(request, "x1", x1);
	edip_request_set_integer(request, "y1", y1);
	edip_request_set_integer(request, "x2", x2);
	edip_request_set_integer(request, "y2", y2);
	return request;
}

static int call_with(struct edip_client *client, struct edip_request *request, const char *field,
		     const char *text)
{
	edip_request_set_string(request, field, text);
	return edip_client_call(client, request);
}

/* `texts` ends with NULL. */
static void set_strings(struct edip_request *request, const char *field, const char *const *texts)
{
	struct json_object *list = json_object_new_array();

	for (; list && *texts; texts++) {
		struct json_object *text = json_object_new_string(*texts);

		if (!text || json_object_array_add(list, text) != 0) {
			json_object_put(text);
			json_object_put(list);
			list = NULL;
		}
	}
	edip_request_set_object(request, field, list);
}

int edip_client_subscribe(struct edip_client *client, const char *const *kinds)
{
	struct edip_request *request = edip_request_new("subscribe");

	if (kinds)
		set_strings(request, "events", kinds);
	return edip_client_call(client, request);
}

int edip_client_info(struct edip_client *client)
{
	return edip_client_call(client, edip_request_new("info"));
}

int edip_client_sync(struct edip_client *client)
{
	return edip_client_call(client, edip_request_new("sync"));
}

int edip_client_clear(struct edip_client *client)
{
	return edip_client_call(client, edip_request_new("clear"));
}

int edip_client_text(struct edip_client *client, int x, int y, const char *text, int font,
		     const char *color)
{
	struct edip_request *request = edip_request_new("text");

	edip_request_set_integer(request, "x", x);
	edip_request_set_integer(request, "y", y);
	edip_request_set_string(request, "text", text);
	if (font != EDIP_DEFAULT)
		edip_request_set_integer(request, "font", font);
	return call_with(client, request, "color", color);
}

int edip_client_line(struct edip_client *client, int x1, int y1, int x2, int y2, const char *color)
{
	return call_with(client, area_request("line", x1, y1, x2, y2), "color", color);
}

int edip_client_rect(struct edip_client *client, int x1, int y1, int x2, int y2, const char *color)
{
	return call_with(client, area_request("rect", x1, y1, x2, y2), "color", color);
}

int edip_client_fill(struct edip_client *client, int x1, int y1, int x2, int y2, const char *color)
{
	return call_with(client, area_request("fill", x1, y1, x2, y2), "color", color);
}

int edip_client_key(struct edip_client *client, int x1, int y1, int x2, int y2, const char *label,
		    int down, int up)
{
	struct edip_request *request = area_request("key", x1, y1, x2, y2);

	edip_request_set_integer(request, "down", down);
	edip_request_set_integer(request, "up", up);
	return call_with(client, request, "label", label);
}

int edip_client_backlight(struct edip_client *client, int percent)
{
	struct edip_request *request = edip_request_new("backlight");

	edip_request_set_integer(request, "percent", percent);
	return edip_client_call(client, request);
}

int edip_client_beep(struct edip_client *client)
{
	return edip_client_call(client, edip_request_new("beep"));
}

int edip_client_output(struct edip_client *client, int port, bool on)
{
	struct edip_request *request = edip_request_new("outputs");

	edip_request_set_integer(request, "port", port);
	return call_with(client, request, "state", on ? "on" : "off");
}

int edip_client_command(struct edip_client *client, const char *command)
{
	struct edip_request *request = edip_request_new("send");

	set_strings(request, "commands", (const char *const[]){ command, NULL });
	return edip_client_call(client, request);
}

int edip_client_screen_load(struct edip_client *client, const char *definition, bool keep)
{
	struct edip_request *request = edip_request_new("screen-load");

	edip_request_set_json(request, "definition", definition);
	edip_request_set_boolean(request, "keep", keep);
	return edip_client_call(client, request);
}

static struct edip_request *widget_request(const char *operation, const char *screen,
					   const char *widget)
{
	struct edip_request *request = edip_request_new(operation);

	edip_request_set_string(request, "screen", screen);
	edip_request_set_string(request, "widget", widget);
	return request;
}

int edip_client_screen_set(struct edip_client *client, const char *screen, const char *widget,
			   const char *value)
{
	return call_with(client, widget_request("set", screen, widget), "value", value);
}

int edip_client_screen_set_number(struct edip_client *client, const char *screen,
				  const char *widget, double value)
{
	struct edip_request *request = widget_request("set", screen, widget);

	edip_request_set_number(request, "value", value);
	return edip_client_call(client, request);
}

int edip_client_screen_get(struct edip_client *client, const char *screen, const char *widget)
{
	return edip_client_call(client, widget_request("screen-get", screen, widget));
}

int edip_client_screen_show(struct edip_client *client, const char *screen)
{
	return call_with(client, edip_request_new("screen-show"), "screen", screen);
}

int edip_client_screen_remove(struct edip_client *client, const char *screen)
{
	return call_with(client, edip_request_new("screen-remove"), "screen", screen);
}

int edip_client_screen_list(struct edip_client *client)
{
	return edip_client_call(client, edip_request_new("screen-list"));
}
