/* Sorts the daemon's lines into replies and events. */
#include "lib/client/inbox.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "lib/client/private.h"

/* A reply may wrap what a request held at the daemon's own limit of 32. */
enum { MAX_DEPTH = 64 };

int edip_inbox_init(struct inbox *inbox)
{
	*inbox = (struct inbox){ .tokener = json_tokener_new_ex(MAX_DEPTH) };
	TAILQ_INIT(&inbox->awaited);
	TAILQ_INIT(&inbox->answered);
	TAILQ_INIT(&inbox->events);
	return inbox->tokener ? 0 : -ENOMEM;
}

static struct json_object *unwrap(struct letters *letters, struct letter *letter)
{
	struct json_object *body = letter->body;

	TAILQ_REMOVE(letters, letter, link);
	free(letter);
	return body;
}

static void discard_all(struct letters *letters)
{
	while (!TAILQ_EMPTY(letters))
		json_object_put(unwrap(letters, TAILQ_FIRST(letters)));
}

void edip_inbox_release(struct inbox *inbox)
{
	discard_all(&inbox->awaited);
	discard_all(&inbox->answered);
	discard_all(&inbox->events);
	json_object_put(inbox->parsed);
	if (inbox->tokener)
		json_tokener_free(inbox->tokener);
}

struct letter *edip_inbox_expect(struct inbox *inbox)
{
	struct letter *letter = calloc(1, sizeof(*letter));

	if (letter) {
		letter->id = ++inbox->last_id;
		TAILQ_INSERT_TAIL(&inbox->awaited, letter, link);
	}
	return letter;
}

struct letter *edip_inbox_oldest(const struct inbox *inbox)
{
	struct letter *awaited = TAILQ_FIRST(&inbox->awaited);
	struct letter *answered = TAILQ_FIRST(&inbox->answered);

	while (awaited && awaited->abandoned)
		awaited = TAILQ_NEXT(awaited, link);
	return !awaited || (answered && answered->id < awaited->id) ? answered : awaited;
}

struct json_object *edip_inbox_take_reply(struct inbox *inbox, struct letter *letter)
{
	if (letter->body)
		return unwrap(&inbox->answered, letter);
	letter->abandoned = true;
	return NULL;
}

/* Replies for different displays can overtake each other. */
static void insert_by_id(struct letters *letters, struct letter *letter)
{
	struct letter *before = TAILQ_LAST(letters, letters);

	while (before && before->id > letter->id)
		before = TAILQ_PREV(before, letters, link);
	if (before)
		TAILQ_INSERT_AFTER(letters, before, letter, link);
	else
		TAILQ_INSERT_HEAD(letters, letter, link);
}

static int file_reply(struct inbox *inbox, struct json_object *reply)
{
	/* The daemon cannot echo the id of a line that it could not read. */
	int64_t id = edip_value_integer(edip_value_of(reply), "id", 0);
	struct letter *letter = TAILQ_FIRST(&inbox->awaited);

	while (letter && id && letter->id != id)
		letter = TAILQ_NEXT(letter, link);
	if (!letter) {
		json_object_put(reply);
		return -EPROTO;
	}
	json_object_object_del(reply, "id");
	letter->body = reply;
	if (letter->abandoned) {
		json_object_put(unwrap(&inbox->awaited, letter));
		return 0;
	}
	TAILQ_REMOVE(&inbox->awaited, letter, link);
	insert_by_id(&inbox->answered, letter);
	return 0;
}

static int file_event(struct inbox *inbox, struct json_object *event)
{
	struct letter *letter = calloc(1, sizeof(*letter));

	if (!letter) {
		json_object_put(event);
		return -ENOMEM;
	}
	if (inbox->event_count == INBOX_MAX_EVENTS) {
		json_object_put(unwrap(&inbox->events, TAILQ_FIRST(&inbox->events)));
		inbox->event_count--;
		inbox->lost_events++;
	}
	letter->body = event;
	TAILQ_INSERT_TAIL(&inbox->events, letter, link);
	inbox->event_count++;
	return 0;
}

bool edip_inbox_has_event(const struct inbox *inbox)
{
	return inbox->event_count > 0;
}

/* The same event that the daemon sends when its own queue overflows. */
static struct json_object *report_lost(struct inbox *inbox)
{
	struct edip_request *builder = edip_request_adopt(json_object_new_object());
	struct json_object *event = NULL;

	edip_request_set_string(builder, "event", "lost");
	edip_request_set_integer(builder, "count", inbox->lost_events);
	if (builder && !builder->failure) {
		event = json_object_get(builder->body);
		inbox->lost_events = 0;
	}
	edip_request_free(builder);
	return event;
}

struct json_object *edip_inbox_take_event(struct inbox *inbox)
{
	if (inbox->lost_events)
		return report_lost(inbox);
	if (!edip_inbox_has_event(inbox))
		return NULL;
	inbox->event_count--;
	return unwrap(&inbox->events, TAILQ_FIRST(&inbox->events));
}

static int end_line(struct inbox *inbox)
{
	struct json_object *message = inbox->parsed;

	inbox->parsed = NULL;
	inbox->line_length = 0;
	json_tokener_reset(inbox->tokener);
	if (edip_value_field(edip_value_of(message), "ok"))
		return file_reply(inbox, message);
	if (edip_value_string(edip_value_of(message), "event", NULL))
		return file_event(inbox, message);
	json_object_put(message);
	return -EPROTO;
}

/* The parser keeps its own state, so a line needs no buffer here. */
static int continue_line(struct inbox *inbox, const char *bytes, size_t size)
{
	if (size > INBOX_MAX_LINE - inbox->line_length)
		return -EPROTO;
	inbox->line_length += size;
	if (inbox->parsed || size == 0)
		return 0;
	inbox->parsed = json_tokener_parse_ex(inbox->tokener, bytes, (int)size);
	if (inbox->parsed || json_tokener_get_error(inbox->tokener) == json_tokener_continue)
		return 0;
	return -EPROTO;
}

int edip_inbox_feed(struct inbox *inbox, const char *bytes, size_t size)
{
	for (;;) {
		const char *end = memchr(bytes, '\n', size);
		size_t length = end ? (size_t)(end - bytes) : size;
		int result = continue_line(inbox, bytes, length);

		if (result < 0 || !end)
			return result;
		if ((result = end_line(inbox)) < 0)
			return result;
		bytes += length + 1;
		size -= length + 1;
	}
}
