/* The main thread's side: a worker is a line, and a mailbox and a runner for each display. */
#include "daemon/link/link.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include "daemon/link/runner.h"
#include "lib/base/memory.h"

struct link {
	struct mailbox mailbox;
	struct runner runner;
	struct link_handlers handlers;
	void *user;
	struct link *next;
};

struct link_worker {
	struct line line;
	struct turns turns;
	int report_fd;
	struct link *links;
};

struct link_worker *link_worker_new(const struct bus_settings *settings, struct edip_error *error)
{
	int report_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);

	if (report_fd < 0) {
		edip_error_set(error, EDIP_ERROR_FAILED, "cannot make an eventfd for %s: %s",
			       settings->device, strerror(errno));
		return NULL;
	}

	struct link_worker *worker = edip_allocate(1, sizeof(*worker));

	worker->report_fd = report_fd;
	worker->line.bus = bus_new(settings);
	pthread_mutex_init(&worker->turns.lock, NULL);
	pthread_cond_init(&worker->turns.changed, NULL);
	return worker;
}

struct link *link_worker_add(struct link_worker *worker, const struct link_settings *settings,
			     const struct link_handlers *handlers, void *user)
{
	struct link *link = edip_allocate(1, sizeof(*link)), **end = &worker->links;

	mailbox_init(&link->mailbox, worker->report_fd);
	runner_init(&link->runner, settings, &worker->line, &worker->turns, &link->mailbox);
	link->handlers = *handlers;
	link->user = user;
	while (*end)
		end = &(*end)->next;
	*end = link;
	return link;
}

bool link_worker_start(struct link_worker *worker, struct edip_error *error)
{
	for (struct link *link = worker->links; link; link = link->next)
		if (!runner_start(&link->runner, error))
			return false;
	return true;
}

int link_worker_fd(const struct link_worker *worker)
{
	return worker->report_fd;
}

static bool dispatch(struct link_worker *worker)
{
	bool any = false;

	for (struct link *link = worker->links; link; link = link->next)
		any |= mailbox_dispatch(&link->mailbox, &link->handlers, link->user);
	return any;
}

void link_worker_dispatch(struct link_worker *worker)
{
	eventfd_t count;

	eventfd_read(worker->report_fd, &count);
	dispatch(worker);
}

bool link_worker_is_alive(struct link_worker *worker)
{
	for (struct link *link = worker->links; link; link = link->next)
		if (!runner_is_alive(&link->runner))
			return false;
	return true;
}

void link_worker_free(struct link_worker *worker)
{
	struct edip_error refusal;

	if (!worker)
		return;
	edip_error_set(&refusal, EDIP_ERROR_OFFLINE, "edipd is stopping");
	for (struct link *link = worker->links; link; link = link->next) {
		link->mailbox.stopping = true;
		runner_wake(&link->runner);
	}
	for (struct link *link = worker->links; link; link = link->next) {
		runner_release(&link->runner);
		mailbox_close(&link->mailbox, &refusal);
	}
	while (dispatch(worker))
		continue;
	for (struct link *link; (link = worker->links); free(link)) {
		worker->links = link->next;
		mailbox_release(&link->mailbox);
	}
	worker->line.bus->operations->free(worker->line.bus);
	pthread_cond_destroy(&worker->turns.changed);
	pthread_mutex_destroy(&worker->turns.lock);
	close(worker->report_fd);
	free(worker);
}

void link_submit(struct link *link, struct job *job)
{
	if (mailbox_submit(&link->mailbox, job))
		runner_wake(&link->runner);
}

void link_set_listening(struct link *link, bool listening)
{
	if (atomic_exchange(&link->mailbox.listening, listening) != listening)
		runner_wake(&link->runner);
}

struct link_statistics link_get_statistics(struct link *link)
{
	return mailbox_statistics(&link->mailbox);
}
