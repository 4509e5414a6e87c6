/* The running daemon: its parts, put together. */
#pragma once

#include "daemon/api/server.h"
#include "daemon/api/socket.h"
#include "daemon/config/config.h"

struct daemon {
	const struct config *config;
	sd_event *loop;
	struct api_socket socket;
	struct store *store;

	struct link_worker *workers[CONFIG_MAX_DISPLAYS];
	size_t worker_count;
	sd_event_source *worker_sources[CONFIG_MAX_DISPLAYS];
	struct services services[CONFIG_MAX_DISPLAYS];
	size_t display_count;

	struct server *server;
	struct lcdproc_listener *lcdproc;
};

/*
 * Starts the links. Clients can connect, but wait until server_listen(). Stop it even if it fails.
 */
EDIP_MUST_CHECK bool daemon_start(struct daemon *daemon, const struct config *config,
				  sd_event *loop, struct edip_error *error);
/*
 * Asks the services to leave the displays in order: a hosted macro may be in the middle of a pulse,
 * and the glass may be dark or show what ends with the daemon. Run the loop while it is busy.
 */
void daemon_wind_down(struct daemon *daemon);
bool daemon_is_busy(const struct daemon *daemon);
/* Finishes the commands in hand, answers what it can, and frees everything. */
void daemon_stop(struct daemon *daemon);
