/* Limits on what an interpreter may use. */
#include "runtime/limit.h"
#include "api/api.h"

static LimitKind kind_of(int type) {
    return type == TCL_LIMIT_TIME ? LIMIT_TIME : LIMIT_COMMANDS;
}

static Limit limit_of(Tcl_Interp *interp, int type) {
    return limit_get(interp_of(interp), kind_of(type));
}

int Tcl_SetRecursionLimit(Tcl_Interp *interp, int depth) {
    int previous = interp_of(interp)->max_depth;
    if (depth > 0)
        interp_of(interp)->max_depth = depth;
    return previous;
}

int Tcl_LimitReady(Tcl_Interp *interp) {
    return limit_is_due(interp_of(interp));
}

int Tcl_LimitCheck(Tcl_Interp *interp) {
    return limit_check(interp_of(interp));
}

int Tcl_LimitExceeded(Tcl_Interp *interp) {
    return limit_is_exceeded(interp_of(interp));
}

int Tcl_LimitTypeExceeded(Tcl_Interp *interp, int type) {
    return limit_of(interp, type).exceeded;
}

int Tcl_LimitTypeEnabled(Tcl_Interp *interp, int type) {
    return limit_of(interp, type).enabled;
}

void Tcl_LimitTypeSet(Tcl_Interp *interp, int type) {
    limit_enable(interp_of(interp), kind_of(type), true);
}

void Tcl_LimitTypeReset(Tcl_Interp *interp, int type) {
    limit_enable(interp_of(interp), kind_of(type), false);
}

int Tcl_LimitGetCommands(Tcl_Interp *interp) {
    return (int)limit_of(interp, TCL_LIMIT_COMMANDS).bound;
}

void Tcl_LimitSetCommands(Tcl_Interp *interp, int count) {
    limit_set_bound(interp_of(interp), LIMIT_COMMANDS, count);
}

void Tcl_LimitGetTime(Tcl_Interp *interp, Tcl_Time *time) {
    int64_t microseconds = limit_of(interp, TCL_LIMIT_TIME).bound;
    *time = (Tcl_Time){microseconds / 1000000, microseconds % 1000000};
}

void Tcl_LimitSetTime(Tcl_Interp *interp, Tcl_Time *time) {
    limit_set_bound(interp_of(interp), LIMIT_TIME, api_microseconds(time));
}

int Tcl_LimitGetGranularity(Tcl_Interp *interp, int type) {
    return limit_of(interp, type).granularity;
}

void Tcl_LimitSetGranularity(Tcl_Interp *interp, int type, int granularity) {
    if (granularity < 1)
        Tcl_Panic("limit granularity must be positive");
    limit_set_granularity(interp_of(interp), kind_of(type), granularity);
}

void Tcl_LimitAddHandler(Tcl_Interp *interp, int type, Tcl_LimitHandlerProc *proc, ClientData data,
                         Tcl_LimitHandlerDeleteProc *delete_proc) {
    bool is_block = (uintptr_t)delete_proc == (uintptr_t)TCL_DYNAMIC;
    limit_add_handler(interp_of(interp), kind_of(type), proc, data,
                      is_block ? mem_free : delete_proc);
}

void Tcl_LimitRemoveHandler(Tcl_Interp *interp, int type, Tcl_LimitHandlerProc *proc,
                            ClientData data) {
    limit_remove_handler(interp_of(interp), kind_of(type), proc, data);
}
