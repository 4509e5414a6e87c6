/* Makes each of libedip's convenient calls, for test_libedip.py. */
#include <edip.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static struct edip_client *client;

static const struct edip_value *check(int result)
{
	if (result < 0) {
		fprintf(stderr, "%s\n", edip_client_error_message(client));
		exit(1);
	}
	return edip_client_reply(client);
}

static void use_a_screen(void)
{
	const struct edip_value *reply;

	check(edip_client_screen_load(
		client, "{\"name\":\"oven\",\"widgets\":[{\"type\":\"label\",\"name\":\"now\"}]}",
		true));
	check(edip_client_screen_set(client, "oven", "now", "cold"));
	check(edip_client_screen_set_number(client, "oven", "now", 21.5));
	check(edip_client_screen_show(client, "oven"));
	reply = check(edip_client_screen_get(client, "oven", "now"));
	printf("%g\n", edip_value_number(reply, "value", 0));
	reply = check(edip_client_screen_list(client));
	puts(edip_value_string(edip_value_item(edip_value_field(reply, "screens"), 0), "name",
			       "?"));
	check(edip_client_screen_remove(client, "oven"));
}

static void draw(void)
{
	check(edip_client_clear(client));
	check(edip_client_line(client, 0, 0, 9, 0, "red"));
	check(edip_client_rect(client, 10, 10, 20, 20, "red"));
	check(edip_client_fill(client, 30, 10, 40, 20, "#0000ff"));
	check(edip_client_text(client, 0, 40, "21.5 °C", EDIP_DEFAULT, NULL));
	check(edip_client_key(client, 100, 100, 150, 150, "OK", 1, 2));
	check(edip_client_backlight(client, 40));
	check(edip_client_beep(client));
	check(edip_client_output(client, 2, true));
	check(edip_client_sync(client));
	if (edip_client_line(client, 0, 0, 480, 0, NULL) == -EINVAL)
		printf("%s: %s\n", edip_client_error_code(client),
		       edip_client_error_message(client));
}

int main(void)
{
	const struct edip_value *event;

	client = edip_client_open(NULL);
	if (!client)
		return 1;
	puts(edip_value_string(check(edip_client_info(client)), "model", "?"));
	use_a_screen();
	draw();
	check(edip_client_subscribe(client, (const char *[]){ "data", NULL }));
	check(edip_client_command(client, "#SB 65"));
	check(edip_client_next_event(client, EDIP_FOREVER, &event));
	puts(edip_value_string(event, "event", "?"));
	edip_client_close(client);
	return 0;
}
