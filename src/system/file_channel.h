/* Channels on files, terminals and whatever else a descriptor leads to. */
#ifndef PINION_SYSTEM_FILE_CHANNEL_H
#define PINION_SYSTEM_FILE_CHANNEL_H

#include "system/channel.h"

/* The second argument of `open`, such as "r+" or {WRONLY CREAT}. */
typedef struct {
    int flags; /* For open(2). */
    bool binary;
    bool at_end; /* The position starts at the end of the file. */
} OpenMode;

Status open_mode_parse(Interp *interp, const char *text, OpenMode *mode);

/* TCL_READABLE, TCL_WRITABLE or both. */
int open_mode_directions(OpenMode mode);

/* A channel with no users yet. The interpreter may be NULL. */
Status file_channel_open(Interp *interp, Value path, const char *mode, int permissions,
                         Channel **channel);

/* The same for an open descriptor, which the channel then owns. */
Channel *file_channel_adopt(int descriptor, int mode);

/* The same under a name of the caller's choice, or with NULL the usual one. */
Channel *file_channel_adopt_as(int descriptor, int mode, const char *name);

/* `chan pipe`. */
Status file_channel_pipe(Interp *interp, Channel **reader, Channel **writer);

#endif
