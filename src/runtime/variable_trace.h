/* Traces: functions that are called when a variable is read, written or unset.
 *
 * A traced variable has the flag VAR_TRACED, which sends every access down the slow path, so other
 * variables pay nothing. The newest trace runs first, and an array's run before its element's.
 * While a variable's read or write traces run, they are off. */
#ifndef PINION_RUNTIME_VARIABLE_TRACE_H
#define PINION_RUNTIME_VARIABLE_TRACE_H

#include "runtime/variable.h"

/* These have the values of TCL_TRACE_READS and its kin. */
typedef enum {
    VAR_ON_READ = 0x10,
    VAR_ON_WRITE = 0x20,
    VAR_ON_UNSET = 0x40,
    VAR_ON_ARRAY = 0x800,
    /* Only ever reported, beside VAR_ON_UNSET. */
    VAR_TRACE_ENDS = 0x80, /* The trace goes with the variable, and will not be called again. */
    VAR_INTERP_ENDS = 0x100,
} VarEvent;

typedef struct {
    Value name, key;  /* As the access spelt them. `key` is NULL unless it is to an element. */
    unsigned event;   /* One VarEvent, and perhaps those that go beside it. */
    unsigned options; /* VAR_GLOBAL_ONLY or VAR_NAMESPACE_ONLY, if `name` needs it. */
} VarAccess;

/* Called with an empty result; the interpreter's outcome is put back afterwards. TCL_ERROR makes
 * the access fail, with the result as the reason, unless it is an unset. */
typedef Status VarTraceProc(Interp *interp, const VarAccess *access, void *data);

typedef struct VarTrace {
    unsigned events;
    VarTraceProc *proc;
    void *data;
    /* Called with `data` once the trace is gone and no longer running. May be NULL. */
    void (*free)(void *data);

    struct VarTrace *next; /* The next older. */
    size_t references;
} VarTrace;

/* Adds a trace with the first four fields of `trace`, and makes the variable, unset, if it is
 * missing. On failure, frees the data. */
Status var_trace_add(Interp *interp, Value name, Value key, unsigned options, VarTrace trace);

/* The variable's newest trace, or NULL. The list is good until a script runs or a trace goes. */
VarTrace *var_traces(Interp *interp, Value name, Value key, unsigned options);

/* `trace` is one of var_traces(). It may be running. */
void var_trace_remove(Interp *interp, Value name, Value key, unsigned options, VarTrace *trace);

/* Removes the newest trace with this function and data, if there is one. */
void var_untrace(Interp *interp, Value name, Value key, unsigned options, VarTraceProc *proc,
                 void *data);

#endif
