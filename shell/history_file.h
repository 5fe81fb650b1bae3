/* The file that keeps commands from one session to the next.
 *
 * Each entry is one line, in which "\\" stands for a backslash and "\n" for a newline. An entry is
 * appended by a single write under a lock, so shells can share the file, and one that is killed
 * loses nothing. */
#ifndef PINION_SHELL_HISTORY_FILE_H
#define PINION_SHELL_HISTORY_FILE_H

#include "objects.h"

/* How many entries are loaded. The file is cut back to these when it has twice as many. */
enum { HISTORY_ENTRIES = 10000 };

typedef void HistoryVisitor(const char *entry);

/* Appends the file's path to `path`, or nothing if no history is to be kept. */
void history_file_locate(Tcl_DString *path);

/* Visits the latest entries, oldest first. */
void history_file_load(const char *path, HistoryVisitor *visit);

/* The same for a file's contents, in which anything may stand. */
void history_file_parse(const char *contents, size_t length, HistoryVisitor *visit);

/* False, with errno set, if it cannot be written. */
bool history_file_append(const char *path, const char *entry);

#endif
