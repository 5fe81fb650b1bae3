#include "commands/builtins.h"

#include "commands/support.h"
#include "runtime/variable_trace.h"
#include "system/event.h"
#include "value/keyword.h"
#include "value/list.h"

#include <inttypes.h>

/* A script that `after` has put off. The interpreter has a Table of them, by name. */
typedef struct {
    Interp *interp;
    Table *table;
    Value name, script;
    TimerId timer; /* Zero if it waits for the loop to be idle. */
} Pending;

static void forget(Pending *pending) {
    table_remove(pending->table, table_find(pending->table, pending->name));
    value_release(pending->script);
    mem_free(pending);
}

static void run_pending(void *data) {
    Pending *pending = data;
    Interp *interp = pending->interp;
    HELD Value script = value_retain(pending->script);
    forget(pending);
    interp_retain(interp);
    Status status = event_run_script(interp, script);
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (\"after\" script)");
    background_error(interp, status);
    interp_release(interp);
}

static void cancel(Pending *pending) {
    if (pending->timer)
        timer_cancel(pending->timer);
    else
        idle_cancel(run_pending, pending);
    forget(pending);
}

static void cancel_all(void *table, UNUSED Interp *interp) {
    TABLE_FOR_EACH (entry, (Table *)table)
        cancel(entry->pointer);
    table_free(table);
    mem_free(table);
}

static Table *pending_table(Interp *interp) {
    return interp_ensure_attachment(interp, "after", sizeof(Table), cancel_all);
}

/* A negative delay stands for idle. */
static Status put_off(Interp *interp, int64_t microseconds, Args words) {
    static THREAD_LOCAL uint64_t next_number;
    Value script;
    TRY(script_from_words(interp, words, &script));
    Pending *pending = NEW(Pending);
    *pending = (Pending){interp, pending_table(interp),
                         value_printf("after#%" PRIu64, next_number++), value_retain(script), 0};
    table_insert(pending->table, pending->name)->pointer = pending;
    if (microseconds < 0)
        idle_add(run_pending, pending);
    else
        pending->timer = timer_start(microseconds, run_pending, pending);
    return interp_return(interp, pending->name);
}

static Status after_idle_command(Interp *interp, Args args) {
    return put_off(interp, -1, args_from(args, 1));
}

static Status after_cancel_command(Interp *interp, Args args) {
    Value joined;
    TRY(script_from_words(interp, args_from(args, 1), &joined));
    HELD Value wanted = value_retain(joined);
    Table *table = pending_table(interp);
    Pending *found = table_get(table, wanted);
    if (!found && !text_starts_with(TEXT(wanted), text_of("after#")))
        TABLE_FOR_EACH (entry, table)
            if (value_equal(((Pending *)entry->pointer)->script, wanted))
                found = entry->pointer;
    if (found)
        cancel(found);
    return TCL_OK;
}

static Status after_info_command(Interp *interp, Args args) {
    const Table *table = pending_table(interp);
    if (args.count == 1) {
        Value names = list_new_empty();
        for (size_t i = table->used; i-- > 0;)
            if (table->entries[i].key)
                list_push(names, table->entries[i].key);
        return interp_return(interp, names);
    }
    const Pending *pending = table_get(table, args.at[1]);
    if (!pending)
        return interp_fail_about(interp, "TCL LOOKUP EVENT", CSTRING(args.at[1]),
                                 "event \"%s\" doesn't exist", CSTRING(args.at[1]));
    return interp_return(
        interp,
        list_new(ARGS(pending->script, value_new_string(pending->timer ? "timer" : "idle"))));
}

static const char *const after_options[] = {"cancel", "idle", "info", NULL};

static const Builtin after_subcommands[] = {
    {"cancel", "id|command", 1, MANY, after_cancel_command, "Forget a script that was put off",
     NULL},
    {"idle", "script ?script ...?", 1, MANY, after_idle_command,
     "Run a script when there is nothing else to do", NULL},
    {"info", "?id?", 0, 1, after_info_command, "Describe the scripts that were put off", NULL},
    {0},
};

static Status after_command(Interp *interp, Args args) {
    int64_t milliseconds;
    if (value_to_int64(NULL, args.at[1], &milliseconds) != TCL_OK) {
        int index;
        if (keyword_find(NULL, args.at[1], after_options, "argument", &index) == TCL_OK)
            return builtin_dispatch(interp, args, after_subcommands, "argument");
        return interp_fail_about(interp, "TCL LOOKUP INDEX argument", CSTRING(args.at[1]),
                                 "bad argument \"%s\": must be cancel, idle, info, or an integer",
                                 CSTRING(args.at[1]));
    }
    int64_t microseconds;
    if (__builtin_mul_overflow(milliseconds < 0 ? 0 : milliseconds, 1000, &microseconds))
        microseconds = INT64_MAX;
    if (args.count == 2)
        return event_sleep(interp, microseconds);
    return put_off(interp, microseconds, args_from(args, 2));
}

/* It is shared between `vwait` and its trace, either of which may end first. */
typedef struct {
    bool changed;
    int references;
} Wait;

static Status note_change(UNUSED Interp *interp, UNUSED const VarAccess *access, void *wait) {
    ((Wait *)wait)->changed = true;
    return TCL_OK;
}

static void release_wait(void *wait) {
    if (--((Wait *)wait)->references == 0)
        mem_free(wait);
}

static Status vwait_command(Interp *interp, Args args) {
    Wait *wait = NEW(Wait);
    wait->references = 2;
    VarTrace trace = {.events = VAR_ON_WRITE | VAR_ON_UNSET, note_change, wait, release_wait};
    Status status = var_trace_add(interp, args.at[1], NULL, VAR_GLOBAL_ONLY, trace);
    while (status == TCL_OK && !wait->changed)
        status = event_do_one_for(interp, TCL_ALL_EVENTS, NULL);
    var_untrace(interp, args.at[1], NULL, VAR_GLOBAL_ONLY, note_change, wait);
    release_wait(wait);
    return status;
}

static const char *const update_options[] = {"idletasks", NULL};

static Status update_command(Interp *interp, Args args) {
    int flags = TCL_ALL_EVENTS;
    if (args.count == 2) {
        int index;
        TRY(keyword_find(interp, args.at[1], update_options, "option", &index));
        flags = TCL_IDLE_EVENTS;
    }
    for (bool served = true; served;)
        TRY(event_do_one_for(interp, flags | TCL_DONT_WAIT, &served));
    return TCL_OK;
}

static Status default_handler_command(Interp *interp, Args args) {
    return background_error_report(interp, args.at[1], args.at[2]);
}

static const Builtin event_builtins[] = {
    {"after", "option ?arg ...?", 1, MANY, after_command, "Pause, or run a script later",
     after_options},
    {"update", "?idletasks?", 0, 1, update_command, "Serve the events that are ready",
     update_options},
    {"vwait", "name", 1, 1, vwait_command, "Serve events until a variable is set", NULL},
    {0},
};

static const Builtin support_builtins[] = {
    {"Bgerror", "msg options", 2, 2, default_handler_command,
     "Pass a background error on to bgerror", NULL},
    {0},
};

void event_commands_install(Interp *interp) {
    builtin_install(interp, "::", event_builtins);
    builtin_install(interp, "::tcl", support_builtins);
}
