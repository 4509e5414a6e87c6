/* The jobs that wait for one display, in lanes that get equal shares of the wire. */
#pragma once

#include "daemon/link/job.h"

struct lane;

/* Zeroed, it is empty. An empty one holds no memory. */
struct lanes {
	struct lane *first, *last;
};

void lanes_add(struct lanes *lanes, struct job *job);

/* The job whose turn it is, or NULL. */
struct job *lanes_take(struct lanes *lanes);

static inline bool lanes_are_empty(const struct lanes *lanes)
{
	return !lanes->first;
}
