/* The end of the process, and of a thread's use of Tcl. */
#ifndef PINION_SYSTEM_EXIT_H
#define PINION_SYSTEM_EXIT_H

#include "base/common.h"

typedef void ExitProc(void *data);
typedef enum { EXIT_OF_PROCESS, EXIT_OF_THREAD } ExitScope;

/* Handlers run newest first: the process's, then the calling thread's. */
void exit_add_handler(ExitScope scope, ExitProc *proc, void *data);
void exit_remove_handler(ExitScope scope, ExitProc *proc, void *data);

/* Has exit_process() call `proc`, with the status as its data, instead. Gives the previous one. */
ExitProc *exit_set_proc(ExitProc *proc);

/* Runs the handlers, and flushes and closes the thread's channels. False, after a message on the
 * standard error, if output was lost. */
bool exit_finalize(void);

/* The same without the process's handlers. */
bool exit_finalize_thread(void);

/* Whether this thread's channels are being closed for good, so that nothing should wait. */
bool exit_in_progress(void);

/* Finalizes and exits. A status of 0 becomes 1 if output was lost. */
_Noreturn void exit_process(int status);

#endif
