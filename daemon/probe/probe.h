/* edipd --probe: finds the settings of the displays on one device. */
#pragma once

/*
 * Prints a config section for each display to standard output, and all else to standard error.
 * Returns the exit status: 0 if it found any, otherwise 1.
 */
int probe_run(const char *device);
