/* libedip, against a socket whose other end the test plays. */
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "lib/client/edip.h"
#include "lib/client/inbox.h"
#include "tests/unit/support.h"

static struct edip_client *client;
static int peer;

static int connect_pair(void **state)
{
	char folder[] = "/tmp/edip-client-XXXXXX";
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	EDIP_AUTO_CLOSE int listener = socket(AF_UNIX, SOCK_STREAM, 0);

	(void)state;
	assert_non_null(mkdtemp(folder));
	snprintf(address.sun_path, sizeof(address.sun_path), "%s/socket", folder);
	assert_null(edip_client_open(address.sun_path));
	assert_int_equal(errno, ENOENT);
	assert_int_equal(bind(listener, (struct sockaddr *)&address, sizeof(address)), 0);
	assert_int_equal(listen(listener, 1), 0);
	client = edip_client_open(address.sun_path);
	assert_non_null(client);
	peer = accept(listener, NULL, NULL);
	unlink(address.sun_path);
	return rmdir(folder);
}

static int close_pair(void **state)
{
	(void)state;
	edip_client_close(client);
	if (peer >= 0)
		close(peer);
	return 0;
}

static void say(const char *text)
{
	assert_int_equal(write(peer, text, strlen(text)), strlen(text));
}

static void expect(const char *expected)
{
	char text[512] = "";

	recv(peer, text, sizeof(text) - 1, MSG_DONTWAIT);
	assert_string_equal(text, expected);
}

static int64_t reply_number(void)
{
	return edip_value_integer(edip_client_reply(client), "n", -1);
}

static void fields_of_every_type_are_written(void **state)
{
	struct edip_request *request = edip_request_new("x");

	(void)state;
	edip_request_set_string(request, "text", "a\"\n/€");
	edip_request_set_string(request, "absent", NULL);
	edip_request_set_number(request, "tenth", 0.1);
	edip_request_set_number(request, "whole", 3);
	edip_request_set_boolean(request, "on", true);
	edip_request_set_bytes(request, "bytes", "\0\xFF", 2);
	edip_request_set_json(request, "list", "[1,\n 2]\n");
	assert_int_equal(edip_client_set_display(client, "left"), 0);
	assert_int_equal(edip_client_send(client, request), 0);
	expect("{\"op\":\"x\",\"text\":\"a\\\"\\n/€\",\"tenth\":0.1,\"whole\":3,\"on\":true,"
	       "\"bytes\":\"AP8=\",\"list\":[1,2],\"display\":\"left\",\"id\":1}\n");
}

static void a_spoilt_request_is_not_sent(void **state)
{
	struct edip_request *request = edip_request_new("x");

	(void)state;
	edip_request_set_number(request, "value", NAN);
	assert_int_equal(edip_client_call(client, request), -EINVAL);
	assert_int_equal(edip_client_screen_load(client, "{} x", false), -EINVAL);
	assert_contains(edip_client_error_message(client), "definition: not JSON");
	assert_int_equal(edip_client_call(client, NULL), -ENOMEM);
	assert_int_equal(edip_client_receive(client), -ENOMSG);
	expect("");
}

static void a_refusal_has_a_number_a_code_and_a_message(void **state)
{
	(void)state;
	say("{\"id\":1,\"ok\":false,\"error\":{\"code\":\"offline\",\"message\":\"gone\"}}\n");
	assert_int_equal(edip_client_clear(client), -ENODEV);
	assert_string_equal(edip_client_error_code(client), "offline");
	assert_string_equal(edip_client_error_message(client), "gone");
	say("{\"ok\":false,\"error\":{\"code\":\"from-the-future\"}}\n");
	assert_int_equal(edip_client_clear(client), -EIO);
	assert_string_equal(edip_client_error_code(client), "from-the-future");
}

static void replies_come_in_order_and_events_wait(void **state)
{
	const struct edip_value *event;

	(void)state;
	assert_int_equal(edip_client_send(client, edip_request_new("a")), 0);
	assert_int_equal(edip_client_send(client, edip_request_new("b")), 0);
	assert_int_equal(edip_client_wait(client, 0), 0);
	say("{\"id\":2,\"ok\":true,\"n\":2}\n{\"event\":\"key\",\"code\":7}\n"
	    "{\"id\":3,\"ok\":true,\"n\":3}\n");
	assert_int_equal(edip_client_sync(client), 0);
	assert_int_equal(reply_number(), 3);
	assert_int_equal(edip_client_wait(client, 0), EDIP_READY_EVENT);
	say("{\"id\":1,\"ok\":true,\"n\":1}\n");
	for (int n = 1; n <= 2; n++) {
		assert_int_equal(edip_client_receive(client), 0);
		assert_int_equal(reply_number(), n);
	}
	assert_int_equal(edip_client_next_event(client, 0, &event), 1);
	assert_int_equal(edip_value_integer(event, "code", 0), 7);
	assert_int_equal(edip_client_next_event(client, 1, &event), 0);
	assert_null(event);
}

static void a_late_reply_is_not_taken_for_the_next(void **state)
{
	(void)state;
	edip_client_set_timeout(client, 1);
	assert_int_equal(edip_client_sync(client), -ETIMEDOUT);
	assert_null(edip_client_error_code(client));
	edip_client_set_timeout(client, EDIP_FOREVER);
	say("{\"id\":1,\"ok\":true,\"n\":1}\n{\"id\":2,\"ok\":true,\"n\":2}\n");
	assert_int_equal(edip_client_sync(client), 0);
	assert_int_equal(reply_number(), 2);
}

static void a_closed_socket_raises_no_signal_and_its_last_words_are_read(void **state)
{
	(void)state;
	say("{\"ok\":false,\"error\":{\"code\":\"busy\",\"message\":\"too many clients\"}}\n");
	close(peer);
	peer = -1;
	assert_int_equal(edip_client_sync(client), -EBUSY);
	assert_int_equal(edip_client_sync(client), -ECONNRESET);
	assert_int_equal(edip_client_sync(client), -ECONNRESET);
}

static void another_protocol_is_noticed(void **state)
{
	(void)state;
	say("HTTP/1.1 400 Bad Request\n");
	assert_int_equal(edip_client_sync(client), -EPROTO);
}

static void unread_events_are_bounded_and_counted(void **state)
{
	static const char line[] = "{\"event\":\"key\"}\n";
	struct inbox inbox;

	(void)state;
	assert_int_equal(edip_inbox_init(&inbox), 0);
	for (int i = 0; i < INBOX_MAX_EVENTS + 5; i++)
		for (size_t at = 0; at < strlen(line); at++)
			assert_int_equal(edip_inbox_feed(&inbox, line + at, 1), 0);

	struct json_object *first = edip_inbox_take_event(&inbox);

	assert_string_equal(json_object_to_json_string_ext(first, 0),
			    "{\"event\":\"lost\",\"count\":5}");
	assert_int_equal(inbox.event_count, INBOX_MAX_EVENTS);
	json_object_put(first);
	edip_inbox_release(&inbox);
}

/* Like the daemon, it reads no further while its replies are not read. */
static void *answer_each_line(void *unused)
{
	static const char reply[] = "{\"ok\":true}\n";
	char byte;

	while (read(peer, &byte, 1) == 1)
		if (byte == '\n' && write(peer, reply, strlen(reply)) < 0)
			break;
	return unused;
}

static void a_long_pipeline_does_not_deadlock(void **state)
{
	enum { REQUESTS = 3000 };
	pthread_t thread;

	(void)state;
	edip_client_set_timeout(client, 60000);
	assert_int_equal(pthread_create(&thread, NULL, answer_each_line, NULL), 0);
	for (int i = 0; i < REQUESTS; i++)
		assert_int_equal(edip_client_send(client, edip_request_new("sync")), 0);
	for (int i = 0; i < REQUESTS; i++)
		assert_int_equal(edip_client_receive(client), 0);
	shutdown(peer, SHUT_RD);
	pthread_join(thread, NULL);
}

static void values_of_another_type_give_the_fallback(void **state)
{
	(void)state;
	say("{\"ok\":true,\"list\":[\"a\",2.5]}\n");
	assert_int_equal(edip_client_info(client), 0);

	const struct edip_value *list = edip_value_field(edip_client_reply(client), "list");

	assert_int_equal(edip_value_count(list), 2);
	assert_string_equal(edip_value_string(edip_value_item(list, 0), NULL, ""), "a");
	assert_true(edip_value_number(edip_value_item(list, 1), NULL, 0) == 2.5);
	assert_int_equal(edip_value_integer(edip_value_item(list, 1), NULL, 9), 9);
	assert_null(edip_value_item(list, 2));
	assert_null(edip_value_string(list, "field", NULL));
	assert_true(edip_value_boolean(NULL, "ok", true));
	assert_int_equal(edip_value_count(edip_client_reply(client)), 0);
}

#define CONNECTED(test) cmocka_unit_test_setup_teardown(test, connect_pair, close_pair)

int main(void)
{
	const struct CMUnitTest tests[] = {
		CONNECTED(fields_of_every_type_are_written),
		CONNECTED(a_spoilt_request_is_not_sent),
		CONNECTED(a_refusal_has_a_number_a_code_and_a_message),
		CONNECTED(replies_come_in_order_and_events_wait),
		CONNECTED(a_late_reply_is_not_taken_for_the_next),
		CONNECTED(a_closed_socket_raises_no_signal_and_its_last_words_are_read),
		CONNECTED(another_protocol_is_noticed),
		cmocka_unit_test(unread_events_are_bounded_and_counted),
		CONNECTED(a_long_pipeline_does_not_deadlock),
		CONNECTED(values_of_another_type_give_the_fallback),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
