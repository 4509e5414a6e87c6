/* Finds a file by the name that a source written on Windows gives it. */
#pragma once

/*
 * Takes either kind of slash and any letter case. A relative name counts from the folder of the
 * file `from`. One with a drive, such as C:\Work\Panel\logo.png, names the author's disk, so its
 * last parts are looked for in that folder. Returns the real path, to be freed, or NULL.
 */
char *windows_path_find(const char *from, const char *name);
