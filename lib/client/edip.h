/*
 * libedip: the client library of edipd.
 *
 * A function that returns int gives a negative errno value when it fails, and
 * edip_client_error_message() then says why. The library prints nothing, raises no signal and has
 * no global state. One client is for one thread at a time.
 */
#ifndef EDIP_H
#define EDIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#pragma GCC visibility push(default)
#endif

struct edip_client;  /* a connection to the daemon */
struct edip_request; /* a request that is being put together */
struct edip_value;   /* a reply, an event, or a part of one */

/* As a time-out: no limit. */
#define EDIP_FOREVER (-1)
/* As a font: leave the choice to the daemon. */
#define EDIP_DEFAULT (-1)

/* The connection */

/* $EDIP_SOCKET, or else /run/edipd/edipd.sock. */
const char *edip_default_socket(void);

/*
 * Connects to `socket_path`, or to the default for NULL. Returns NULL and sets errno if it fails.
 */
struct edip_client *edip_client_open(const char *socket_path);
/* Closes the connection without waiting for replies. NULL is allowed. */
void edip_client_close(struct edip_client *client);

/* The display for later requests that name none. NULL is the daemon's first. */
int edip_client_set_display(struct edip_client *client, const char *name);
/* How long sending a request, and waiting for a reply, may each take. At first EDIP_FOREVER. */
void edip_client_set_timeout(struct edip_client *client, int milliseconds);

/* The last failure, for people. */
const char *edip_client_error_message(const struct edip_client *client);
/* Its code, such as "bad-argument", if it was a refusal by the daemon. Otherwise NULL. */
const char *edip_client_error_code(const struct edip_client *client);

/*
 * Any operation. A mistake or a lack of memory while building is remembered, and reported when the
 * request is sent. For that reason these functions all accept a NULL request.
 */

struct edip_request *edip_request_new(const char *operation);
/* Only for a request that is not sent. */
void edip_request_free(struct edip_request *request);

void edip_request_set_integer(struct edip_request *request, const char *field, int64_t value);
void edip_request_set_number(struct edip_request *request, const char *field, double value);
void edip_request_set_boolean(struct edip_request *request, const char *field, bool value);
/* UTF-8. NULL leaves the field out. */
void edip_request_set_string(struct edip_request *request, const char *field, const char *value);
/* Pixels and files, which travel as base64. */
void edip_request_set_bytes(struct edip_request *request, const char *field, const void *bytes,
			    size_t size);
/* Any value as JSON text, for lists and objects. */
void edip_request_set_json(struct edip_request *request, const char *field, const char *json);

/* Sends the request, frees it, and waits for its reply. Returns 0 if the daemon answered "ok". */
int edip_client_call(struct edip_client *client, struct edip_request *request);

/* The two halves of that, for pipelining. Replies are received in the order of their requests. */
int edip_client_send(struct edip_client *client, struct edip_request *request);
int edip_client_receive(struct edip_client *client);

/* The reply that the last call or receive got, or NULL. It is valid until the next of them. */
const struct edip_value *edip_client_reply(const struct edip_client *client);

/*
 * The daily operations, each of them one edip_client_call(). A colour is a name, a palette number
 * or "#rrggbb"; NULL is white.
 */

int edip_client_info(struct edip_client *client);
int edip_client_sync(struct edip_client *client);
int edip_client_clear(struct edip_client *client);
int edip_client_text(struct edip_client *client, int x, int y, const char *text, int font,
		     const char *color);
int edip_client_line(struct edip_client *client, int x1, int y1, int x2, int y2, const char *color);
int edip_client_rect(struct edip_client *client, int x1, int y1, int x2, int y2, const char *color);
int edip_client_fill(struct edip_client *client, int x1, int y1, int x2, int y2, const char *color);
/* `down` and `up` are the codes of its events; 0 is not reported. */
int edip_client_key(struct edip_client *client, int x1, int y1, int x2, int y2, const char *label,
		    int down, int up);
int edip_client_backlight(struct edip_client *client, int percent);
int edip_client_beep(struct edip_client *client);
int edip_client_output(struct edip_client *client, int port, bool on);
/* One of the display's own commands, such as "#GD 0,0,127,63". */
int edip_client_command(struct edip_client *client, const char *command);

/* Screens, in the same way */

/*
 * `definition` is JSON text. Unless kept, the screen ends with the client, which gets its events.
 */
int edip_client_screen_load(struct edip_client *client, const char *definition, bool keep);
/* Sets a widget's main field. Text serves for every type: "21.5", "on". */
int edip_client_screen_set(struct edip_client *client, const char *screen, const char *widget,
			   const char *value);
int edip_client_screen_set_number(struct edip_client *client, const char *screen,
				  const char *widget, double value);
/* The reply has the widget's "value" or, for a NULL widget, the screen's "definition". */
int edip_client_screen_get(struct edip_client *client, const char *screen, const char *widget);
int edip_client_screen_show(struct edip_client *client, const char *screen);
int edip_client_screen_remove(struct edip_client *client, const char *screen);
/* The reply has the list "screens". */
int edip_client_screen_list(struct edip_client *client);

/* Events */

/* `kinds` ends with NULL. NULL in its place means all kinds. */
int edip_client_subscribe(struct edip_client *client, const char *const *kinds);

/*
 * Returns 1 with the next event, which is valid until this is called again; 0 when the time is up;
 * or -EINTR after a signal. Events that came while a reply was awaited are delivered first.
 */
int edip_client_next_event(struct edip_client *client, int milliseconds,
			   const struct edip_value **event);

/* Event loops */

#define EDIP_READY_REPLY 1 /* edip_client_receive() will not block */
#define EDIP_READY_EVENT 2 /* edip_client_next_event() will not block */

/* Waits for either and returns their bits, or 0 when the time is up, or -EINTR after a signal. */
int edip_client_wait(struct edip_client *client, int milliseconds);

/* To poll for reading, once edip_client_wait(client, 0) has returned 0. */
int edip_client_fd(const struct edip_client *client);

/*
 * Replies and events. `field` names a field of `value`, or is NULL for the value itself. What is
 * absent, or of another type, gives the fallback. All accept a NULL value.
 */

const char *edip_value_string(const struct edip_value *value, const char *field,
			      const char *fallback);
int64_t edip_value_integer(const struct edip_value *value, const char *field, int64_t fallback);
double edip_value_number(const struct edip_value *value, const char *field, double fallback);
bool edip_value_boolean(const struct edip_value *value, const char *field, bool fallback);

/* A nested list or object, or NULL. */
const struct edip_value *edip_value_field(const struct edip_value *value, const char *field);
size_t edip_value_count(const struct edip_value *list);
const struct edip_value *edip_value_item(const struct edip_value *list, size_t index);

/* The value as one line of JSON, valid until this is called for it again. */
const char *edip_value_json(const struct edip_value *value);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
