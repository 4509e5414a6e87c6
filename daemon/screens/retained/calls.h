/* Looking through the commands of somebody else's job. */
#pragma once

#include <string.h>

#include "daemon/link/job.h"
#include "lib/display/call.h"

/* Reads the command at `offset` and steps past it. False at the end. */
static inline bool calls_next(const struct edip_model *model, const struct job *job, size_t *offset,
			      struct edip_call *call)
{
	size_t used;

	/* Other bytes are text for the terminal. */
	while (*offset < job->bytes.size && job->bytes.data[*offset] != EDIP_ESCAPE)
		++*offset;
	if (job->kind != JOB_COMMANDS || *offset >= job->bytes.size ||
	    edip_call_decode(model, job->bytes.data + *offset, job->bytes.size - *offset, call,
			     &used) != EDIP_DECODED_COMPLETE)
		return false;
	*offset += used;
	return true;
}

/* `codes` has two letters for each command, with a space between. */
static inline bool call_is(const struct edip_call *call, const char *codes)
{
	return call->command->code[1] && strstr(codes, call->command->code);
}
