/* Making, freeing and queueing jobs. */
#include "daemon/link/job.h"

#include <stdlib.h>

#include "lib/base/memory.h"

struct job *job_new(uint64_t lane)
{
	struct job *job = edip_allocate(1, sizeof(*job));

	job->lane = lane;
	return job;
}

void job_free(struct job *job)
{
	if (!job)
		return;
	edip_buffer_release(&job->bytes);
	edip_buffer_release(&job->restart_points);
	edip_buffer_release(&job->answers);
	free(job);
}

void job_list_append(struct job_list *list, struct job *job)
{
	job->next = NULL;
	*(list->first ? &list->last->next : &list->first) = job;
	list->last = job;
}

struct job *job_list_take(struct job_list *list)
{
	struct job *job = list->first;

	if (job)
		list->first = job->next;
	return job;
}
