/* Who else is using a device. */
#pragma once

/*
 * The holder and the cure, to follow "in use by", or NULL if none can be seen. The caller frees it.
 * Without root, another user's program shows only if it locked the device or has it as its
 * terminal.
 */
char *holder_describe(const char *path);
