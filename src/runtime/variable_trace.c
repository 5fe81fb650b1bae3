#include "runtime/variable_place.h"

static void release_trace(VarTrace *trace) {
    if (--trace->references > 0)
        return;
    if (trace->free)
        trace->free(trace->data);
    mem_free(trace);
}

Status var_trace_add(Interp *interp, Value name, Value key, unsigned options, VarTrace trace) {
    VAR_PLACE(place, interp, name, key);
    PlaceFault fault = place_find(&place, interp->frame, options | VAR_CREATE);
    if (fault != PLACE_FOUND) {
        if (trace.free)
            trace.free(trace.data);
        return place_fail_to_find(&place, options, "trace", fault);
    }
    Var *var = place_promote(&place);
    trace.next = var->traces;
    trace.references = 1;
    var->traces = NEW(VarTrace);
    *var->traces = trace;
    var->flags |= VAR_TRACED;
    return TCL_OK;
}

static Var *find_var(Interp *interp, Value name, Value key, unsigned options) {
    VAR_PLACE(place, interp, name, key);
    return place_find(&place, interp->frame, options) == PLACE_FOUND ? place.var : NULL;
}

VarTrace *var_traces(Interp *interp, Value name, Value key, unsigned options) {
    Var *var = find_var(interp, name, key, options);
    return var ? var->traces : NULL;
}

void var_trace_remove(Interp *interp, Value name, Value key, unsigned options, VarTrace *trace) {
    Var *var = find_var(interp, name, key, options);
    VarTrace **link = &var->traces;
    while (*link != trace)
        link = &(*link)->next;
    *link = trace->next;
    if (!var->traces)
        var->flags &= ~VAR_TRACED;
    if (var->references == 0 && !var_is_set(var))
        var_collect(var);
    trace->next = NULL;
    var_free_traces(trace);
}

void var_untrace(Interp *interp, Value name, Value key, unsigned options, VarTraceProc *proc,
                 void *data) {
    for (VarTrace *trace = var_traces(interp, name, key, options); trace; trace = trace->next) {
        if (trace->proc == proc && trace->data == data) {
            var_trace_remove(interp, name, key, options, trace);
            return;
        }
    }
}

VarTrace *var_detach_traces(Var *var) {
    VarTrace *traces = var->traces;
    var->traces = NULL;
    var->flags &= ~VAR_TRACED;
    return traces;
}

void var_free_traces(VarTrace *detached) {
    while (detached) {
        VarTrace *trace = detached;
        detached = trace->next;
        trace->events = 0; /* For a round that has yet to come to it. */
        release_trace(trace);
    }
}

static bool any_wants(const VarTrace *traces, unsigned event) {
    while (traces && !(traces->events & event))
        traces = traces->next;
    return traces != NULL;
}

/* Works from a copy of the list, since a trace may change the list in any way. */
static Status run_round(Interp *interp, VarTrace *traces, const VarAccess *access) {
    SCOPED(mem_cleanup) VarTrace **round = NULL;
    size_t count = 0;
    for (VarTrace *trace = traces; trace; trace = trace->next) {
        if (trace->events & access->event) {
            trace->references++;
            ARRAY_PUSH(round, count, trace);
        }
    }
    Status status = TCL_OK;
    for (size_t i = 0; i < count; i++) {
        if (round[i]->events && (status == TCL_OK || access->event & VAR_ON_UNSET)) {
            interp_reset_result(interp);
            interp->yield_barriers++;
            status = round[i]->proc(interp, access, round[i]->data);
            interp->yield_barriers--;
        }
        release_trace(round[i]);
    }
    return status;
}

static VarAccess describe_access(const VarPlace *place, unsigned event, unsigned options) {
    return (VarAccess){place->name, place->key,
                       event | (place->interp->deleted ? VAR_INTERP_ENDS : 0),
                       options & (VAR_GLOBAL_ONLY | VAR_NAMESPACE_ONLY)};
}

static VarTrace *array_traces(const VarPlace *place) {
    const Var *array = place->array;
    return array && !(array->traits & VAR_TRACES_RUNNING) ? array->traces : NULL;
}

/* Rewords the error of a trace as one of the access, and keeps its errorInfo. */
static COLD Status blame_trace(const VarPlace *place, VarEvent event) {
    Interp *interp = place->interp;
    const char *kind = "array", *verb = "trace array", *code = NULL;
    if (event == VAR_ON_READ) {
        kind = verb = "read";
        code = "TCL READ VARNAME";
    } else if (event == VAR_ON_WRITE) {
        kind = "write";
        verb = "set";
        code = "TCL WRITE VARNAME";
    }
    BUFFER(spelling);
    place_spell(place, &spelling);
    const char *name = buffer_text(&spelling).at;
    error_add_info(interp, "\n    (%s trace on \"%s\")", kind, name);
    interp_return(interp,
                  value_printf("can't %s \"%s\": %s", verb, name, CSTRING(interp_result(interp))));
    if (code)
        error_set_code(interp, value_new_string(code));
    interp->error.logged = false;
    return TCL_ERROR;
}

Status place_run_traces(VarPlace *place, VarEvent event, unsigned options) {
    Interp *interp = place->interp;
    Var *var = place->var;
    if (var->traits & VAR_TRACES_RUNNING ||
        !(any_wants(array_traces(place), event) || any_wants(var->traces, event)))
        return TCL_OK;

    VarAccess access = describe_access(place, event, options);
    Outcome outcome = outcome_save(interp, TCL_OK);
    var->traits |= VAR_TRACES_RUNNING;
    Status status = run_round(interp, array_traces(place), &access);
    if (status == TCL_OK)
        status = run_round(interp, var->traces, &access);
    var->traits &= ~VAR_TRACES_RUNNING;

    if (status == TCL_OK || options & VAR_QUIET) {
        outcome_restore(interp, &outcome);
    } else {
        outcome_discard(&outcome);
        blame_trace(place, event);
    }
    return status == TCL_OK ? TCL_OK : TCL_ERROR;
}

void place_run_unset_traces(const VarPlace *place, VarTrace *detached, unsigned options) {
    Interp *interp = place->interp;
    if (any_wants(array_traces(place), VAR_ON_UNSET) || any_wants(detached, VAR_ON_UNSET)) {
        VarAccess access = describe_access(place, VAR_ON_UNSET, options);
        Outcome outcome = outcome_save(interp, TCL_OK);
        run_round(interp, array_traces(place), &access);
        access.event |= VAR_TRACE_ENDS;
        run_round(interp, detached, &access);
        outcome_restore(interp, &outcome);
    }
    var_free_traces(detached);
}
