/*
 * Allocation for the programs. Every size that a user controls is bounded before it gets here, so
 * running out of memory aborts and leaves the restart to the service manager.
 */
#pragma once

#include <stddef.h>

#include "lib/base/macros.h"

/* Zeroed memory for `count` objects. */
void *edip_allocate(size_t count, size_t size) __attribute__((returns_nonnull));
void *edip_reallocate(void *memory, size_t count, size_t size) __attribute__((returns_nonnull));
char *edip_duplicate(const char *text) __attribute__((returns_nonnull));
char *edip_format(const char *format, ...) EDIP_PRINTF(1, 2) __attribute__((returns_nonnull));

void edip_free_indirect(void *pointer_to_pointer);
void edip_close_indirect(const int *fd);

/* For local variables: `EDIP_AUTO_FREE char *name = NULL;`, `EDIP_AUTO_CLOSE int fd = -1;`. */
#define EDIP_AUTO_FREE EDIP_CLEANUP(edip_free_indirect)
#define EDIP_AUTO_CLOSE EDIP_CLEANUP(edip_close_indirect)
