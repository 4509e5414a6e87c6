/* Requests out, replies and events in. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/base/clock.h"
#include "lib/base/json_builder.h"
#include "lib/client/client.h"

static int out_of_memory(struct edip_client *client)
{
	return edip_client_fail(client, -ENOMEM, "out of memory");
}

int edip_client_set_display(struct edip_client *client, const char *name)
{
	char *copy = name ? strdup(name) : NULL;

	if (name && !copy)
		return out_of_memory(client);
	free(client->display);
	client->display = copy;
	return 0;
}

const char *edip_client_error_message(const struct edip_client *client)
{
	return client->error_message;
}

const char *edip_client_error_code(const struct edip_client *client)
{
	return client->error_code[0] ? client->error_code : NULL;
}

const struct edip_value *edip_client_reply(const struct edip_client *client)
{
	return edip_value_of(client->reply);
}

static int write_request(struct edip_client *client, struct edip_request *request,
			 struct letter **letter)
{
	size_t length;

	if (!request)
		return out_of_memory(client);
	if (!json_object_object_get_ex(request->body, "display", NULL))
		edip_request_set_string(request, "display", client->display);
	edip_request_set_integer(request, "id", client->inbox.last_id + 1);
	if (request->failure)
		return edip_client_fail(client, request->failure, "%s", request->mistake);

	const char *text =
		json_object_to_json_string_length(request->body, JSON_LINE_FLAGS, &length);

	if (!text || !(*letter = edip_inbox_expect(&client->inbox)))
		return out_of_memory(client);
	return edip_client_write_line(client, text, length);
}

/* Returns the place of the reply, or NULL with the failure in `result`. */
static struct letter *send_request(struct edip_client *client, struct edip_request *request,
				   int *result)
{
	struct letter *letter = NULL;

	*result = write_request(client, request, &letter);
	edip_request_free(request);
	if (*result == 0)
		return letter;
	if (letter)
		json_object_put(edip_inbox_take_reply(&client->inbox, letter));
	return NULL;
}

static int judge_reply(struct edip_client *client)
{
	static const struct {
		char code[16];
		int number;
	} refusals[] = {
		{ "bad-request", EBADMSG }, { "bad-argument", EINVAL }, { "unsupported", ENOTSUP },
		{ "too-large", EMSGSIZE },  { "busy", EBUSY },		{ "offline", ENODEV },
		{ "timeout", ETIME },	    { "forbidden", EPERM },
	};
	const struct edip_value *reply = edip_client_reply(client);

	if (edip_value_boolean(reply, "ok", false))
		return 0;

	const struct edip_value *error = edip_value_field(reply, "error");
	const char *code = edip_value_string(error, "code", "failed");
	int failure =
		edip_client_fail(client, -EIO, "%s", edip_value_string(error, "message", code));

	snprintf(client->error_code, sizeof(client->error_code), "%s", code);
	for (size_t i = 0; i < EDIP_COUNT(refusals); i++)
		if (strcmp(code, refusals[i].code) == 0)
			failure = -refusals[i].number;
	return failure;
}

/* A signal does not end this wait: the caller could not tell whether the request ran. */
static int await_reply(struct edip_client *client, struct letter *letter)
{
	uint64_t deadline = edip_deadline(client->timeout);
	int result = 0;

	while (!letter->body && (result == 0 || result == -EINTR)) {
		bool last_try = edip_clock_now() >= deadline;

		result = edip_client_read(client, deadline);
		if (last_try && result == 0)
			result = edip_client_fail(client, -ETIMEDOUT,
						  "edipd did not answer in time");
	}
	client->reply = edip_inbox_take_reply(&client->inbox, letter);
	return client->reply ? judge_reply(client) : result;
}

static void forget_reply(struct edip_client *client)
{
	json_object_put(client->reply);
	client->reply = NULL;
}

int edip_client_call(struct edip_client *client, struct edip_request *request)
{
	int result;
	struct letter *letter = send_request(client, request, &result);

	forget_reply(client);
	return letter ? await_reply(client, letter) : result;
}

int edip_client_send(struct edip_client *client, struct edip_request *request)
{
	int result;

	send_request(client, request, &result);
	return result;
}

int edip_client_receive(struct edip_client *client)
{
	struct letter *letter = edip_inbox_oldest(&client->inbox);

	forget_reply(client);
	if (!letter)
		return edip_client_fail(client, -ENOMSG, "no request is waiting for its reply");
	return await_reply(client, letter);
}

static int readiness(const struct edip_client *client)
{
	const struct letter *oldest = edip_inbox_oldest(&client->inbox);

	return (oldest && oldest->body ? EDIP_READY_REPLY : 0) |
	       (edip_inbox_has_event(&client->inbox) ? EDIP_READY_EVENT : 0);
}

static int wait_for(struct edip_client *client, int wanted, int milliseconds)
{
	uint64_t deadline = edip_deadline(milliseconds);

	while (!(readiness(client) & wanted)) {
		int result = edip_client_read(client, deadline);

		if (result < 0)
			return result == -ETIMEDOUT ? 0 : result;
	}
	return readiness(client) & wanted;
}

int edip_client_wait(struct edip_client *client, int milliseconds)
{
	return wait_for(client, EDIP_READY_REPLY | EDIP_READY_EVENT, milliseconds);
}

int edip_client_next_event(struct edip_client *client, int milliseconds,
			   const struct edip_value **event)
{
	int result = wait_for(client, EDIP_READY_EVENT, milliseconds);

	json_object_put(client->event);
	client->event = result > 0 ? edip_inbox_take_event(&client->inbox) : NULL;
	*event = edip_value_of(client->event);
	if (result <= 0)
		return result;
	return client->event ? 1 : out_of_memory(client);
}
