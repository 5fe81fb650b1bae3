/* Starting the processes of a pipeline, with its redirections. */
#ifndef PINION_SYSTEM_PIPELINE_H
#define PINION_SYSTEM_PIPELINE_H

#include "system/channel.h"

/* The descriptors are ours to close; -1 stands for one that was not asked for or was redirected. */
typedef struct {
    pid_t *children;
    size_t child_count;
    int to_input, from_output;
    int errors; /* A temporary file that collects the standard error. */
} Pipeline;

/* `captured` has TCL_STDIN, TCL_STDOUT and TCL_STDERR. The rest are inherited or redirected. */
Status pipeline_start(Interp *interp, Args words, int captured, Pipeline *pipeline);

/* Closes the descriptors, and leaves the children that remain to process_reap(). */
void pipeline_abandon(Pipeline *pipeline);

#endif
