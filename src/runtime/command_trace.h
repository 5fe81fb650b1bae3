/* Traces on commands: callbacks for when one is renamed, deleted or run.
 *
 * A trace belongs either to one command or to the interpreter, where it sees every command. Calls
 * that nothing watches pay nothing: the rest are sent through command_invoke(). Any trace may be
 * added or removed during a callback. */
#ifndef PINION_RUNTIME_COMMAND_TRACE_H
#define PINION_RUNTIME_COMMAND_TRACE_H

#include "runtime/command.h"

typedef enum {
    ON_RENAME = 1 << 0,
    ON_DELETE = 1 << 1,
    ON_ENTER = 1 << 2,
    ON_LEAVE = 1 << 3,
    ON_ENTER_STEP = 1 << 4, /* These two see each command that runs during the traced one. */
    ON_LEAVE_STEP = 1 << 5,
    ON_EXECUTION = ON_ENTER | ON_LEAVE | ON_ENTER_STEP | ON_LEAVE_STEP,
} CommandEventKind;

typedef struct {
    CommandEventKind kind;
    Command *command;
    Value old_name, new_name; /* In full, for a rename. A deletion has only the first. */
    Args words;               /* For an execution. */
    Text source;              /* The call as it is written; empty if it is not. */
    int depth;                /* 1 for a command at the top. */
    Status status;            /* On leaving, with `result`. */
    Value result;
} CommandEvent;

/* The interpreter's result is put aside meanwhile. For an execution, any status but TCL_OK takes
 * the place of the command's; otherwise the status is ignored. */
typedef Status CommandTraceProc(Interp *interp, const CommandEvent *event, void *data);

typedef struct Trace {
    struct Trace *next; /* The one made before. */
    unsigned kinds;
    CommandTraceProc *proc;
    void *data;
    CommandFree *free; /* Called once it is removed and not running. May be NULL. */
    size_t references;
    bool removed, running;
    struct Trace *stepper; /* While its steps are watched: the interpreter's trace that does it. */
} Trace;

/* The trace lasts until it is removed, or the command is deleted. */
Trace *command_trace_add(Command *command, unsigned kinds, CommandTraceProc *proc, void *data,
                         CommandFree *free);
void command_trace_remove(Command *command, Trace *trace);
void command_trace_remove_all(Command *command);

/* A trace on every command. `kinds` has ON_ENTER, ON_LEAVE or both. */
Trace *interp_trace_add(Interp *interp, unsigned kinds, CommandTraceProc *proc, void *data,
                        CommandFree *free);
void interp_trace_remove(Interp *interp, Trace *trace);

/* Runs the traces for a rename or, with `new_name` NULL, for a deletion. */
void command_trace_name_change(Command *command, Value old_name, Value new_name);

/* Works out `traced` again, for the command and its imports. */
void command_trace_refresh(Command *command);

/* command_call() with the traces around it. */
Status command_call_traced(Interp *interp, Command *command, Args words);

#endif
