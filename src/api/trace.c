/* Traces on commands. */
#include "api/api.h"
#include "runtime/command_trace.h"
#include "value/list.h"

/* --- On renaming or deleting one command --- */

typedef struct {
    Tcl_CommandTraceProc *proc;
    ClientData data;
} NameCallback;

static unsigned kinds_of(int flags) {
    return (flags & TCL_TRACE_RENAME ? ON_RENAME : 0) | (flags & TCL_TRACE_DELETE ? ON_DELETE : 0);
}

static Status report_name_change(Interp *interp, const CommandEvent *event, void *data) {
    const NameCallback *callback = data;
    int flags =
        event->kind == ON_RENAME ? TCL_TRACE_RENAME : TCL_TRACE_DELETE | TCL_TRACE_DESTROYED;
    callback->proc(callback->data, interp_handle(interp), CSTRING(event->old_name),
                   event->new_name ? CSTRING(event->new_name) : NULL, flags);
    return TCL_OK;
}

/* The first trace from this one on that calls `proc`, or NULL. */
static Trace *next_calling(Trace *trace, Tcl_CommandTraceProc *proc) {
    while (trace && (trace->removed || trace->proc != report_name_change ||
                     ((NameCallback *)trace->data)->proc != proc))
        trace = trace->next;
    return trace;
}

static Command *find_traced(Tcl_Interp *interp, const char *name) {
    return command_of(Tcl_FindCommand(interp, name, NULL, TCL_LEAVE_ERR_MSG));
}

int Tcl_TraceCommand(Tcl_Interp *interp, const char *name, int flags, Tcl_CommandTraceProc *proc,
                     ClientData data) {
    Command *command = find_traced(interp, name);
    if (!command)
        return TCL_ERROR;
    NameCallback *callback = NEW(NameCallback);
    *callback = (NameCallback){proc, data};
    command_trace_add(command, kinds_of(flags), report_name_change, callback, mem_free);
    return TCL_OK;
}

void Tcl_UntraceCommand(Tcl_Interp *interp, const char *name, int flags, Tcl_CommandTraceProc *proc,
                        ClientData data) {
    Command *command = find_traced(interp, name);
    for (Trace *trace = command ? command->traces : NULL; (trace = next_calling(trace, proc));
         trace = trace->next)
        if (trace->kinds == kinds_of(flags) && ((NameCallback *)trace->data)->data == data) {
            command_trace_remove(command, trace);
            return;
        }
}

ClientData Tcl_CommandTraceInfo(Tcl_Interp *interp, const char *name, UNUSED int flags,
                                Tcl_CommandTraceProc *proc, ClientData previous) {
    Command *command = find_traced(interp, name);
    Trace *trace = command ? command->traces : NULL;
    for (bool passed = !previous; (trace = next_calling(trace, proc)); trace = trace->next) {
        const NameCallback *callback = trace->data;
        if (passed)
            return callback->data;
        passed = callback->data == previous;
    }
    return NULL;
}

/* --- On running any command --- */

typedef struct {
    int max_depth; /* Zero for any. */
    Tcl_CmdObjTraceProc *object_proc;
    Tcl_CmdTraceProc *string_proc;
    ClientData data;
    Tcl_CmdObjTraceDeleteProc *delete_proc;
} RunCallback;

static Status report_run(Interp *interp, const CommandEvent *event, void *data) {
    const RunCallback *callback = data;
    if (callback->max_depth > 0 && event->depth > callback->max_depth)
        return TCL_OK;
    HELD Value written = value_retain(event->source.length > 0 ? value_new_text(event->source)
                                                               : list_new(event->words));
    char *text = Tcl_GetString(value_object(written));
    int count = (int)event->words.count;
    if (callback->object_proc) {
        BOXED_WORDS(boxed, event->words);
        return callback->object_proc(callback->data, interp_handle(interp), event->depth, text,
                                     command_token(event->command), count, words_objects(&boxed));
    }
    Tcl_CmdInfo info = {0};
    Tcl_GetCommandInfoFromToken(command_token(event->command), &info);
    SCOPED(mem_cleanup) const char **strings = api_strings_of(event->words);
    callback->string_proc(callback->data, interp_handle(interp), event->depth, text, info.proc,
                          info.clientData, count, strings);
    return TCL_OK;
}

static void free_run_callback(void *data) {
    RunCallback *callback = data;
    if (callback->delete_proc)
        callback->delete_proc(callback->data);
    mem_free(callback);
}

static Tcl_Trace trace_runs(Tcl_Interp *interp, RunCallback model) {
    RunCallback *callback = NEW(RunCallback);
    *callback = model;
    return (Tcl_Trace)interp_trace_add(interp_of(interp), ON_ENTER, report_run, callback,
                                       free_run_callback);
}

Tcl_Trace Tcl_CreateObjTrace(Tcl_Interp *interp, int level, UNUSED int flags,
                             Tcl_CmdObjTraceProc *proc, ClientData data,
                             Tcl_CmdObjTraceDeleteProc *delete_proc) {
    return trace_runs(interp, (RunCallback){level, proc, NULL, data, delete_proc});
}

Tcl_Trace Tcl_CreateTrace(Tcl_Interp *interp, int level, Tcl_CmdTraceProc *proc, ClientData data) {
    return trace_runs(interp, (RunCallback){level, NULL, proc, data, NULL});
}

void Tcl_DeleteTrace(Tcl_Interp *interp, Tcl_Trace trace) {
    interp_trace_remove(interp_of(interp), (Trace *)trace);
}
