#include "runtime/command_trace.h"

#include "base/stack.h"
#include "runtime/eval.h"
#include "runtime/import.h"
#include "value/list.h"

enum { ON_STEP = ON_ENTER_STEP | ON_LEAVE_STEP, QUOTED_CALL_LIMIT = 55 };

/* --- Lists of traces --- */

static Trace *push_trace(Trace **list, unsigned kinds, CommandTraceProc *proc, void *data,
                         CommandFree *free) {
    Trace *trace = NEW(Trace);
    *trace = (Trace){*list, kinds, proc, data, free, .references = 1};
    return *list = trace;
}

static void trace_release(void *data) {
    Trace *trace = data;
    if (--trace->references > 0)
        return;
    if (trace->free)
        trace->free(trace->data);
    mem_free(trace);
}

/* False if it is not in the list. */
static bool unlink_trace(Trace **list, Trace *trace) {
    while (*list && *list != trace)
        list = &(*list)->next;
    if (!*list)
        return false;
    *list = trace->next;
    trace->removed = true;
    return true;
}

/* Traces that are kept, newest first, while callbacks change the list that they came from. */
typedef struct {
    Trace **at;
    size_t count;
} Snapshot;

static void snapshot_add(Snapshot *snapshot, Trace *trace) {
    trace->references++;
    ARRAY_PUSH(snapshot->at, snapshot->count, trace);
}

static Snapshot snapshot_take(Trace *list, unsigned kinds) {
    Snapshot snapshot = {0};
    for (Trace *trace = list; trace; trace = trace->next)
        if (trace->kinds & kinds)
            snapshot_add(&snapshot, trace);
    return snapshot;
}

static void snapshot_free(Snapshot *snapshot) {
    for (size_t i = 0; i < snapshot->count; i++)
        trace_release(snapshot->at[i]);
    mem_free(snapshot->at);
}

Trace *interp_trace_add(Interp *interp, unsigned kinds, CommandTraceProc *proc, void *data,
                        CommandFree *free) {
    interp_add_watcher(interp);
    return push_trace(&interp->traces, kinds, proc, data, free);
}

void interp_trace_remove(Interp *interp, Trace *trace) {
    if (!unlink_trace(&interp->traces, trace))
        return;
    interp_remove_watcher(interp);
    trace_release(trace);
}

/* --- Steps --- */

static Status report_step(Interp *interp, const CommandEvent *event, void *data) {
    Trace *trace = data;
    CommandEvent step = *event;
    step.kind = event->kind == ON_ENTER ? ON_ENTER_STEP : ON_LEAVE_STEP;
    if (!(trace->kinds & step.kind) || trace->running)
        return TCL_OK;
    trace->running = true;
    Status status = trace->proc(interp, &step, trace->data);
    trace->running = false;
    return status;
}

/* Gives the traces that it has set going. A recursive call finds them going already. */
static Snapshot start_stepping(Interp *interp, const Command *command) {
    Snapshot started = {0};
    for (Trace *trace = command->traces; trace; trace = trace->next)
        if ((trace->kinds & ON_STEP) && !trace->stepper && !trace->running)
            snapshot_add(&started, trace);
    for (size_t i = started.count; i > 0; i--) {
        Trace *trace = started.at[i - 1];
        trace->references++;
        trace->stepper =
            interp_trace_add(interp, ON_ENTER | ON_LEAVE, report_step, trace, trace_release);
    }
    return started;
}

static void stop_stepping(Interp *interp, Trace *trace) {
    Trace *stepper = trace->stepper;
    trace->stepper = NULL;
    if (stepper)
        interp_trace_remove(interp, stepper);
}

/* --- The traces of one command --- */

static void refresh(void *data) {
    Command *command = data;
    command->traced = command->origin && command->origin->traced;
    for (const Trace *trace = command->traces; trace; trace = trace->next)
        command->traced |= (trace->kinds & ON_EXECUTION) != 0;
    command_announce_change(command);
    for (const Import *import = command->imports; import; import = import->next)
        command_trace_refresh(import->command);
}

void command_trace_refresh(Command *command) {
    stack_insist(refresh, command);
}

Trace *command_trace_add(Command *command, unsigned kinds, CommandTraceProc *proc, void *data,
                         CommandFree *free) {
    Trace *trace = push_trace(&command->traces, kinds, proc, data, free);
    if (kinds & ON_EXECUTION)
        command_trace_refresh(command);
    return trace;
}

void command_trace_remove(Command *command, Trace *trace) {
    if (!unlink_trace(&command->traces, trace))
        return;
    stop_stepping(command->ns->interp, trace);
    if (trace->kinds & ON_EXECUTION)
        command_trace_refresh(command);
    trace_release(trace);
}

void command_trace_remove_all(Command *command) {
    while (command->traces)
        command_trace_remove(command, command->traces);
}

/* --- Running traces --- */

/* Runs one callback, which sees neither the result nor a tail call that is waiting. If it does not
 * succeed and its failure `counts`, the outcome is the callback's. */
static Status run_callback(Interp *interp, Trace *trace, const CommandEvent *event, bool counts) {
    Value tail_call = interp->tail_call;
    Namespace *tail_call_namespace = interp->tail_call_namespace;
    Rewrite rewrite = interp->rewrite;
    interp->tail_call = NULL;
    Outcome outcome = outcome_save(interp, event->status);
    interp->yield_barriers++;
    Status status = trace->proc(interp, event, trace->data);
    interp->yield_barriers--;
    if (status == TCL_OK || !counts) {
        outcome_restore(interp, &outcome);
        status = TCL_OK;
    } else {
        outcome_discard(&outcome);
    }
    interp->tail_call = tail_call;
    interp->tail_call_namespace = tail_call_namespace;
    if (rewrite.target == event->words.at)
        interp->rewrite = rewrite;
    return status;
}

void command_trace_name_change(Command *command, Value old_name, Value new_name) {
    CommandEvent event = {new_name ? ON_RENAME : ON_DELETE, command, old_name, new_name,
                          .status = TCL_OK};
    SCOPED(snapshot_free) Snapshot traces = snapshot_take(command->traces, event.kind);
    for (size_t i = 0; i < traces.count; i++)
        if (!traces.at[i]->removed)
            run_callback(command->ns->interp, traces.at[i], &event, false);
}

/* Newest first on entering, and oldest first on leaving. */
static Status run_traces(Interp *interp, Trace *list, const CommandEvent *event) {
    SCOPED(snapshot_free) Snapshot traces = snapshot_take(list, event->kind);
    for (size_t i = 0; i < traces.count; i++) {
        Trace *trace = traces.at[event->kind == ON_ENTER ? i : traces.count - 1 - i];
        if (trace->removed || trace->running)
            continue;
        bool was_in_trace = interp->in_trace;
        trace->running = interp->in_trace = true;
        Status status = run_callback(interp, trace, event, true);
        trace->running = false;
        interp->in_trace = was_in_trace;
        TRY(status);
    }
    return TCL_OK;
}

static Status blame_trace(Interp *interp, const CommandEvent *event, Status status) {
    if (status != TCL_ERROR)
        return status;
    HELD Value words = value_retain(list_new(event->words));
    Text call = event->source.length > 0 ? event->source : TEXT(words);
    error_add_info(interp, "\n    (%s trace on \"" CLIPPED_FORMAT "\")",
                   event->kind == ON_ENTER ? "enter" : "leave",
                   CLIPPED_ARGS(call, QUOTED_CALL_LIMIT));
    interp->error.logged = true;
    return status;
}

static Status run_enter_traces(Interp *interp, const CommandEvent *event) {
    if (!interp->in_trace)
        TRY(run_traces(interp, interp->traces, event));
    return run_traces(interp, event->command->traces, event);
}

static Status run_leave_traces(Interp *interp, const CommandEvent *event) {
    TRY(run_traces(interp, event->command->traces, event));
    return interp->in_trace ? TCL_OK : run_traces(interp, interp->traces, event);
}

static Status call_and_leave(Interp *interp, CommandEvent *event) {
    /* A command may change an unshared word in place, and the traces must see it as it was. */
    WORDS(shared, event->words.count);
    words_add(&shared, event->words);
    SCOPED(snapshot_free) Snapshot stepping = start_stepping(interp, event->command);
    event->status = command_call(interp, event->command, event->words);
    for (size_t i = 0; i < stepping.count; i++)
        stop_stepping(interp, stepping.at[i]);
    if (event->command->dying)
        return event->status;

    HELD Value result = value_retain(interp_result(interp));
    event->kind = ON_LEAVE;
    event->result = result;
    TRY(blame_trace(interp, event, run_leave_traces(interp, event)));
    return event->status;
}

Status command_call_traced(Interp *interp, Command *command, Args words) {
    CommandEvent event = {ON_ENTER, command, .words = words, .depth = interp->depth};
    event.source = engine_current_command(interp);
    HELD Value name = value_retain(command->name);
    TRY(blame_trace(interp, &event, run_enter_traces(interp, &event)));

    /* A trace may have changed what the name means. The new command's own enter traces are not run,
     * or there might be no end to it. */
    if (command->deleted || command->name != name)
        event.command = command_find(command_context(interp, words), TEXT(words.at[0]));
    if (!event.command)
        return command_forward(interp, NULL, words);
    command_retain(event.command);
    Status status = call_and_leave(interp, &event);
    command_release(event.command);
    return status;
}
