#include "system/exit.h"

#include "system/channel.h"

#include <stdatomic.h>
#include <stdlib.h>

typedef struct Handler {
    ExitProc *proc;
    void *data;
    struct Handler *older;
} Handler;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Handler *process_handlers;
static THREAD_LOCAL Handler *thread_handlers;
static THREAD_LOCAL bool finalizing;
static ExitProc *_Atomic exit_proc;

static Handler **handlers_of(ExitScope scope) {
    return scope == EXIT_OF_PROCESS ? &process_handlers : &thread_handlers;
}

void exit_add_handler(ExitScope scope, ExitProc *proc, void *data) {
    Handler *handler = NEW(Handler);
    pthread_mutex_lock(&lock);
    *handler = (Handler){proc, data, *handlers_of(scope)};
    *handlers_of(scope) = handler;
    pthread_mutex_unlock(&lock);
}

/* Takes out the newest handler, or with `like` the newest that is the same. All zero if none. */
static Handler take_handler(ExitScope scope, const Handler *like) {
    pthread_mutex_lock(&lock);
    Handler **link = handlers_of(scope), taken = {0};
    while (like && *link && ((*link)->proc != like->proc || (*link)->data != like->data))
        link = &(*link)->older;
    if (*link) {
        taken = **link;
        mem_free(*link);
        *link = taken.older;
    }
    pthread_mutex_unlock(&lock);
    return taken;
}

void exit_remove_handler(ExitScope scope, ExitProc *proc, void *data) {
    take_handler(scope, &(Handler){proc, data, NULL});
}

static void run_handlers(ExitScope scope) {
    for (Handler handler; (handler = take_handler(scope, NULL)).proc;)
        handler.proc(handler.data);
}

ExitProc *exit_set_proc(ExitProc *proc) {
    return atomic_exchange(&exit_proc, proc);
}

bool exit_finalize_thread(void) {
    run_handlers(EXIT_OF_THREAD);
    finalizing = true;
    bool all_written = channel_close_all();
    finalizing = false;
    return all_written;
}

bool exit_finalize(void) {
    run_handlers(EXIT_OF_PROCESS);
    return exit_finalize_thread();
}

bool exit_in_progress(void) {
    return finalizing;
}

void exit_process(int status) {
    ExitProc *proc = exit_proc;
    if (proc)
        proc((void *)(intptr_t)status);
    bool all_written = exit_finalize();
    exit(status == 0 && !all_written ? EXIT_FAILURE : status);
}
