/* The interpreter's result, and what goes with an error. */
#include "api/api.h"
#include "base/panic.h"
#include "value/list.h"

/* The old `result` field holds nothing, or a copy of ours, or what an old command put there. */
static void free_shown_copy(char *copy) {
    mem_free(copy);
}

static void dispose(char *string, Tcl_FreeProc *how) {
    if (how != TCL_STATIC && how != TCL_VOLATILE)
        (how == TCL_DYNAMIC ? Tcl_Free : how)(string);
}

void api_hide_result(Interp *interp) {
    dispose(interp->legacy_result, interp->legacy_free_proc);
    interp->legacy_result = "";
    interp->legacy_free_proc = TCL_STATIC;
}

void api_show_result(Interp *interp) {
    api_hide_result(interp);
    /* Old programs also count on being free to change the result at this point. */
    if (interp->result && value_is_shared(interp->result))
        interp_return(interp, value_of(api_fresh(interp->result)));
    const char *text = Tcl_GetStringResult(interp_handle(interp));
    if (*text && !interp->deleted) { /* Otherwise it may be too late to have the copy freed. */
        interp->legacy_result = mem_copy_string(text);
        interp->legacy_free_proc = free_shown_copy;
    }
}

void api_adopt_shown_result(Interp *interp) {
    if (*interp->legacy_result && interp->legacy_free_proc != free_shown_copy)
        interp_return_string(interp, interp->legacy_result);
    api_hide_result(interp);
}

/* --- The result --- */

/* Whether this is one of the strings that value_new_text() gives to everyone. */
static bool is_common_string(const Tcl_Obj *object) {
    if (!Tcl_IsShared(object) || !object->bytes || object->length > 1)
        return false;
    HELD Value same = value_retain(value_new_string(object->bytes));
    return value_object(same) == object;
}

Tcl_Obj *Tcl_GetObjResult(Tcl_Interp *handle) {
    Interp *interp = interp_of(handle);
    if (!interp->result)
        interp_return(interp, value_of(Tcl_NewObj()));
    Tcl_Obj *result = api_box_slot(&interp->result);
    /* C code may change a result that it has no reason to think is shared. */
    if (is_common_string(result))
        interp_return(interp, value_of(object_duplicate(result)));
    return value_object(interp->result);
}

const char *Tcl_GetStringResult(Tcl_Interp *interp) {
    return interp_of(interp)->result ? Tcl_GetString(Tcl_GetObjResult(interp)) : "";
}

void Tcl_SetObjResult(Tcl_Interp *interp, Tcl_Obj *result) {
    interp_return(interp_of(interp), value_of(result));
    api_hide_result(interp_of(interp));
}

void Tcl_SetResult(Tcl_Interp *interp, char *result, Tcl_FreeProc *how) {
    interp_return(interp_of(interp), value_of(Tcl_NewStringObj(result, -1)));
    if (result)
        dispose(result, how);
    api_show_result(interp_of(interp));
}

/* An unshared result is emptied in place, because C code may still point to it. */
void Tcl_FreeResult(Tcl_Interp *handle) {
    Interp *interp = interp_of(handle);
    if (interp->result && !value_is_shared(interp->result))
        Tcl_SetStringObj(value_object(interp->result), "", 0);
    else
        value_clear(&interp->result);
    api_hide_result(interp);
}

void Tcl_ResetResult(Tcl_Interp *handle) {
    Interp *interp = interp_of(handle);
    Value kept = interp->result;
    interp->result = NULL;
    interp_reset_result(interp);
    interp->result = kept;
    Tcl_FreeResult(handle);
}

static void append_to_result(Tcl_Interp *interp, const Buffer *addition) {
    Tcl_Obj *result = Tcl_GetObjResult(interp);
    if (Tcl_IsShared(result))
        result = object_duplicate(result);
    Tcl_AppendToObj(result, addition->at, (int)addition->length);
    Tcl_SetObjResult(interp, result);
}

void Tcl_AppendResultVA(Tcl_Interp *interp, va_list strings) {
    BUFFER(joined);
    api_add_strings(&joined, strings);
    append_to_result(interp, &joined);
}

void Tcl_AppendResult(Tcl_Interp *interp, ...) {
    va_list strings;
    va_start(strings, interp);
    Tcl_AppendResultVA(interp, strings);
    va_end(strings);
}

void Tcl_AppendElement(Tcl_Interp *interp, const char *element) {
    BUFFER(quoted);
    api_quote_element(&quoted, TEXT(interp_result(interp_of(interp))), text_counted(element, -1));
    append_to_result(interp, &quoted);
}

void Tcl_TransferResult(Tcl_Interp *from, int status, Tcl_Interp *to) {
    if (from != to)
        error_transfer(interp_of(from), status, interp_of(to));
}

/* --- Putting it aside --- */

void Tcl_SaveResult(Tcl_Interp *interp, Tcl_SavedResult *saved) {
    saved->objResultPtr = Tcl_GetObjResult(interp);
    interp_of(interp)->result = NULL;
}

void Tcl_RestoreResult(Tcl_Interp *interp, Tcl_SavedResult *saved) {
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, saved->objResultPtr);
    Tcl_DiscardResult(saved);
}

void Tcl_DiscardResult(Tcl_SavedResult *saved) {
    value_release(value_of(saved->objResultPtr));
}

struct Tcl_InterpState_ {
    Outcome outcome;
};

/* Unlike outcome_save(), this leaves the interpreter as it is. */
Tcl_InterpState Tcl_SaveInterpState(Tcl_Interp *handle, int status) {
    Interp *interp = interp_of(handle);
    Tcl_InterpState state = NEW(struct Tcl_InterpState_);
    Outcome *saved = &state->outcome;
    *saved = (Outcome){status, interp->result, interp->error_line, interp->error};
    saved->error.sites = NULL;
    saved->error.site_count = 0;
    Value held[] = {saved->result, saved->error.options, saved->error.info, saved->error.code,
                    saved->error.stack};
    for (size_t i = 0; i < COUNT_OF(held); i++)
        if (held[i])
            value_retain(held[i]);
    return state;
}

int Tcl_RestoreInterpState(Tcl_Interp *interp, Tcl_InterpState state) {
    Status status = outcome_restore(interp_of(interp), &state->outcome);
    mem_free(state);
    return status;
}

void Tcl_DiscardInterpState(Tcl_InterpState state) {
    outcome_discard(&state->outcome);
    mem_free(state);
}

/* --- Errors --- */

void Tcl_AddObjErrorInfo(Tcl_Interp *interp, const char *message, int length) {
    error_add_text(interp_of(interp), text_counted(message, length));
}

void Tcl_AddErrorInfo(Tcl_Interp *interp, const char *message) {
    Tcl_AddObjErrorInfo(interp, message, -1);
}

void Tcl_AppendObjToErrorInfo(Tcl_Interp *interp, Tcl_Obj *message) {
    HELD Value held = value_retain(value_of(message));
    error_add_text(interp_of(interp), TEXT(held));
}

void Tcl_LogCommandInfo(Tcl_Interp *handle, const char *script, const char *command, int length) {
    Interp *interp = interp_of(handle);
    if (!command)
        return;
    if (!interp->error.logged) {
        interp->error_line = 1;
        for (; script && script < command; script++)
            interp->error_line += *script == '\n';
    }
    error_log_command(interp, text_counted(command, length));
}

void Tcl_SetObjErrorCode(Tcl_Interp *interp, Tcl_Obj *code) {
    error_set_code(interp_of(interp), value_of(code));
}

void Tcl_SetErrorCodeVA(Tcl_Interp *interp, va_list elements) {
    Value code = list_new_empty();
    for (const char *element; (element = va_arg(elements, const char *));)
        list_push(code, value_new_string(element));
    error_set_code(interp_of(interp), code);
}

void Tcl_SetErrorCode(Tcl_Interp *interp, ...) {
    va_list elements;
    va_start(elements, interp);
    Tcl_SetErrorCodeVA(interp, elements);
    va_end(elements);
}

int Tcl_GetErrorLine(Tcl_Interp *interp) {
    return interp_of(interp)->error_line;
}

void Tcl_SetErrorLine(Tcl_Interp *interp, int line) {
    interp_of(interp)->error_line = line;
}

Tcl_Obj *Tcl_GetReturnOptions(Tcl_Interp *interp, int status) {
    return api_fresh(error_options(interp_of(interp), status));
}

int Tcl_SetReturnOptions(Tcl_Interp *interp, Tcl_Obj *options) {
    HELD Value held = value_retain(value_of(options));
    HELD_LIST List *list = NULL;
    if (value_to_list(NULL, held, &list) != TCL_OK || list->count % 2 != 0)
        return interp_fail(interp_of(interp), "TCL RESULT ILLEGAL_OPTIONS",
                           "expected dict but got \"%s\"", CSTRING(held));
    return error_apply_options(interp_of(interp), list_items(list));
}

/* --- Panic --- */

void Tcl_SetPanicProc(Tcl_PanicProc *proc) {
    panic_set_proc(proc);
}

void Tcl_PanicVA(const char *format, va_list values) {
    panic_va(format, values);
}

void Tcl_Panic(const char *format, ...) {
    va_list values;
    va_start(values, format);
    panic_va(format, values);
}
