/* Child processes: the pipelines of `exec` and `open |`. No shell comes in between. */
#ifndef PINION_SYSTEM_PROCESS_H
#define PINION_SYSTEM_PROCESS_H

#include "system/channel.h"

/* Tcl_OpenCommandChannel: `flags` has TCL_STDIN, TCL_STDOUT and TCL_STDERR for what the channel is
 * to take over, and TCL_ENFORCE_MODE. The channel has no users yet. */
Status process_open_channel(Interp *interp, Args words, int flags, Channel **channel);

/* `exec`. The result is the output, or for the background the list of process numbers. */
Status process_run(Interp *interp, Args words, bool ignore_stderr, bool keep_newline);
Status process_run_in_background(Interp *interp, Args words);

/* A new list, which is empty unless the channel leads to a pipeline. */
Value process_channel_ids(Channel *channel);

/* Nobody will wait for this child, so process_reap() is to collect it once it has ended. */
void process_detach(pid_t child);
void process_reap(void);

#endif
