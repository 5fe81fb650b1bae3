/* Variables, and traces on them. */
#include "api/api.h"
#include "runtime/variable_trace.h"
#include "value/list.h"
#include "value/string.h"

static unsigned scope_of(int flags) {
    return (flags & TCL_GLOBAL_ONLY ? VAR_GLOBAL_ONLY : 0) |
           (flags & TCL_NAMESPACE_ONLY ? VAR_NAMESPACE_ONLY : 0);
}

static unsigned options_of(int flags) {
    return scope_of(flags) | (flags & TCL_LEAVE_ERR_MSG ? 0 : VAR_QUIET) | VAR_BOXED;
}

typedef struct {
    Value name, key;
} Name;

static void name_free(Name *name) {
    value_clear(&name->name);
    value_clear(&name->key);
}

static Name name_new(const char *name, const char *key) {
    return (Name){value_retain(value_new_string(name)),
                  key ? value_retain(value_new_string(key)) : NULL};
}

#define NAME(variable, name, key) SCOPED(name_free) Name variable = name_new(name, key)

static const char *string_or_null(Tcl_Obj *object) {
    return object ? Tcl_GetString(object) : NULL;
}

/* --- Reading, writing and unsetting --- */

Tcl_Obj *Tcl_ObjGetVar2(Tcl_Interp *handle, Tcl_Obj *name_object, Tcl_Obj *key_object, int flags) {
    Interp *interp = interp_of(handle);
    PINNED(name, name_object);
    PINNED(key, key_object);
    if (interp->error.in_flight) {
        Text tail = name_tail(TEXT(name));
        if (text_is(tail, "errorInfo") || text_is(tail, "errorCode"))
            error_publish(interp);
    }
    Value value;
    if (var_get(interp, name, key, options_of(flags), &value) != TCL_OK)
        return NULL;
    return value_object(value);
}

Tcl_Obj *Tcl_GetVar2Ex(Tcl_Interp *interp, const char *name, const char *key, int flags) {
    NAME(held, name, key);
    return Tcl_ObjGetVar2(interp, value_object(held.name), value_object(held.key), flags);
}

const char *Tcl_GetVar2(Tcl_Interp *interp, const char *name, const char *key, int flags) {
    return string_or_null(Tcl_GetVar2Ex(interp, name, key, flags));
}

const char *Tcl_GetVar(Tcl_Interp *interp, const char *name, int flags) {
    return Tcl_GetVar2(interp, name, NULL, flags);
}

Tcl_Obj *Tcl_ObjSetVar2(Tcl_Interp *handle, Tcl_Obj *name_object, Tcl_Obj *key_object,
                        Tcl_Obj *object, int flags) {
    Interp *interp = interp_of(handle);
    HELD Value value = value_retain(value_of(object));
    PINNED(name, name_object);
    PINNED(key, key_object);
    bool as_element = flags & TCL_LIST_ELEMENT;
    unsigned options = options_of(flags) | (flags & TCL_TRACE_READS ? 0 : VAR_NO_READ_TRACE);
    Value stored;
    Status status = flags & TCL_APPEND_VALUE
                        ? var_update(interp, name, key, options,
                                     as_element ? list_append : string_append, ARGS(value), &stored)
                        : var_set(interp, name, key, as_element ? list_new(ARGS(value)) : value,
                                  options, &stored);
    return status == TCL_OK ? value_object(stored) : NULL;
}

Tcl_Obj *Tcl_SetVar2Ex(Tcl_Interp *interp, const char *name, const char *key, Tcl_Obj *value,
                       int flags) {
    NAME(held, name, key);
    return Tcl_ObjSetVar2(interp, value_object(held.name), value_object(held.key), value, flags);
}

const char *Tcl_SetVar2(Tcl_Interp *interp, const char *name, const char *key, const char *value,
                        int flags) {
    return string_or_null(Tcl_SetVar2Ex(interp, name, key, Tcl_NewStringObj(value, -1), flags));
}

const char *Tcl_SetVar(Tcl_Interp *interp, const char *name, const char *value, int flags) {
    return Tcl_SetVar2(interp, name, NULL, value, flags);
}

int Tcl_UnsetVar2(Tcl_Interp *interp, const char *name, const char *key, int flags) {
    NAME(held, name, key);
    return var_unset(interp_of(interp), held.name, held.key, options_of(flags));
}

int Tcl_UnsetVar(Tcl_Interp *interp, const char *name, int flags) {
    return Tcl_UnsetVar2(interp, name, NULL, flags);
}

int Tcl_UpVar2(Tcl_Interp *handle, const char *level, const char *name, const char *key,
               const char *local_name, int flags) {
    Interp *interp = interp_of(handle);
    HELD Value level_word = value_retain(value_new_string(level));
    Frame *other;
    TRY(frame_from_level(interp, level_word, &other, &(bool){false}));
    BUFFER(link_name);
    if (scope_of(flags) && !name_is_absolute(text_of(local_name)))
        namespace_qualify(&link_name, api_context(interp, NULL, flags), text_of(local_name));
    else
        buffer_add_string(&link_name, local_name);
    HELD Value link = value_retain(value_new_text(buffer_text(&link_name)));
    HELD Value target =
        value_retain(key ? value_printf("%s(%s)", name, key) : value_new_string(name));
    return var_link(interp, other, target, link);
}

int Tcl_UpVar(Tcl_Interp *interp, const char *level, const char *name, const char *local_name,
              int flags) {
    return Tcl_UpVar2(interp, level, name, NULL, local_name, flags);
}

/* --- Traces --- */

enum {
    TRACE_EVENTS = TCL_TRACE_READS | TCL_TRACE_WRITES | TCL_TRACE_UNSETS | TCL_TRACE_ARRAY,
    TRACE_FLAGS = TRACE_EVENTS | TCL_TRACE_RESULT_DYNAMIC | TCL_TRACE_RESULT_OBJECT,
};

typedef struct {
    Tcl_VarTraceProc *proc;
    ClientData data;
    int flags;
} Callback;

static Status run_callback(Interp *interp, const VarAccess *access, void *data) {
    const Callback *callback = data;
    int flags = (int)access->event | (access->options & VAR_GLOBAL_ONLY ? TCL_GLOBAL_ONLY : 0) |
                (access->options & VAR_NAMESPACE_ONLY ? TCL_NAMESPACE_ONLY : 0);
    char *message = callback->proc(callback->data, interp_handle(interp), CSTRING(access->name),
                                   access->key ? CSTRING(access->key) : NULL, flags);
    if (!message)
        return TCL_OK;
    if (callback->flags & TCL_TRACE_RESULT_OBJECT) {
        HELD Value owned = value_of((Tcl_Obj *)message);
        return interp_fail_with(interp, NULL, owned);
    }
    SCOPED(mem_cleanup) char *block = callback->flags & TCL_TRACE_RESULT_DYNAMIC ? message : NULL;
    return interp_fail(interp, NULL, "%s", message);
}

/* The first trace from this one on that calls `proc`, or NULL. */
static VarTrace *next_calling(VarTrace *trace, Tcl_VarTraceProc *proc) {
    while (trace && !(trace->proc == run_callback && ((Callback *)trace->data)->proc == proc))
        trace = trace->next;
    return trace;
}

int Tcl_TraceVar2(Tcl_Interp *interp, const char *name, const char *key, int flags,
                  Tcl_VarTraceProc *proc, ClientData data) {
    NAME(held, name, key);
    Callback *callback = NEW(Callback);
    *callback = (Callback){proc, data, flags & TRACE_FLAGS};
    VarTrace trace = {
        .events = flags & TRACE_EVENTS, .proc = run_callback, .data = callback, .free = mem_free};
    return var_trace_add(interp_of(interp), held.name, held.key, scope_of(flags), trace);
}

int Tcl_TraceVar(Tcl_Interp *interp, const char *name, int flags, Tcl_VarTraceProc *proc,
                 ClientData data) {
    return Tcl_TraceVar2(interp, name, NULL, flags, proc, data);
}

void Tcl_UntraceVar2(Tcl_Interp *interp, const char *name, const char *key, int flags,
                     Tcl_VarTraceProc *proc, ClientData data) {
    NAME(held, name, key);
    VarTrace *trace = var_traces(interp_of(interp), held.name, held.key, scope_of(flags));
    for (; (trace = next_calling(trace, proc)); trace = trace->next) {
        const Callback *callback = trace->data;
        if (callback->data == data && callback->flags == (flags & TRACE_FLAGS)) {
            var_trace_remove(interp_of(interp), held.name, held.key, scope_of(flags), trace);
            return;
        }
    }
}

void Tcl_UntraceVar(Tcl_Interp *interp, const char *name, int flags, Tcl_VarTraceProc *proc,
                    ClientData data) {
    Tcl_UntraceVar2(interp, name, NULL, flags, proc, data);
}

ClientData Tcl_VarTraceInfo2(Tcl_Interp *interp, const char *name, const char *key, int flags,
                             Tcl_VarTraceProc *proc, ClientData previous) {
    NAME(held, name, key);
    VarTrace *trace = var_traces(interp_of(interp), held.name, held.key, scope_of(flags));
    for (bool passed = !previous; (trace = next_calling(trace, proc)); trace = trace->next) {
        const Callback *callback = trace->data;
        if (passed)
            return callback->data;
        passed = callback->data == previous;
    }
    return NULL;
}

ClientData Tcl_VarTraceInfo(Tcl_Interp *interp, const char *name, int flags, Tcl_VarTraceProc *proc,
                            ClientData previous) {
    return Tcl_VarTraceInfo2(interp, name, NULL, flags, proc, previous);
}
