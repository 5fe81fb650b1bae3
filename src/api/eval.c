/* Running scripts, commands and files. */
#include "api/api.h"
#include "engine/engine.h"
#include "parse/script.h"
#include "runtime/interrupt.h"
#include "system/script_file.h"
#include "value/list.h"

/* What every way in from C does before and after. */
typedef struct {
    Interp *interp;
    Frame *frame;
    bool is_topmost, allows_exceptions;
} Evaluation;

static Evaluation begin(Tcl_Interp *handle, int flags) {
    Interp *interp = interp_of(handle);
    Evaluation evaluation = {interp, interp->frame, interp->depth == 0, interp->allows_exceptions};
    interp_retain(interp);
    if (flags & TCL_EVAL_GLOBAL)
        interp->frame = interp->global_frame;
    return evaluation;
}

/* `command` is blamed if the status is one that nothing is left to receive. */
static Status settle(const Evaluation *evaluation, Status status, Text command) {
    Interp *interp = evaluation->interp;
    if (!evaluation->is_topmost || status == TCL_OK || status == TCL_ERROR)
        return status;
    if (evaluation->allows_exceptions)
        return status == TCL_RETURN ? error_finish_return(interp) : status;
    status = error_finish_topmost(interp, status);
    if (status == TCL_ERROR)
        error_log_command(interp, command);
    return status;
}

static Status end(const Evaluation *evaluation, Status status, bool show_result) {
    Interp *interp = evaluation->interp;
    interp->frame = evaluation->frame;
    interp->allows_exceptions = false;
    if (evaluation->is_topmost)
        interrupt_end_evaluation(interp);
    if (status == TCL_ERROR && evaluation->is_topmost)
        error_publish(interp);
    (show_result ? api_show_result : api_hide_result)(interp);
    interp_release(interp);
    return status;
}

void Tcl_AllowExceptions(Tcl_Interp *interp) {
    interp_of(interp)->allows_exceptions = true;
}

/* --- Scripts --- */

static Status eval_text(Tcl_Interp *interp, Text script, int flags, bool show_result) {
    Evaluation evaluation = begin(interp, flags);
    /* The text is copied, since it may be that of the result or of a variable that it changes. */
    Source *source = source_new(script, (Place){0});
    Status status = engine_eval_source(evaluation.interp, source, TRACE_EVERY_COMMAND);
    status = settle(&evaluation, status, source->text);
    source_release(source);
    return end(&evaluation, status, show_result);
}

int Tcl_EvalEx(Tcl_Interp *interp, const char *script, int length, int flags) {
    return eval_text(interp, text_counted(script, length), flags, false);
}

int Tcl_Eval(Tcl_Interp *interp, const char *script) {
    return eval_text(interp, text_of(script), 0, true);
}

int Tcl_GlobalEval(Tcl_Interp *interp, const char *script) {
    return eval_text(interp, text_of(script), TCL_EVAL_GLOBAL, true);
}

int Tcl_VarEvalVA(Tcl_Interp *interp, va_list strings) {
    BUFFER(script);
    api_add_strings(&script, strings);
    return Tcl_Eval(interp, buffer_text(&script).at);
}

int Tcl_VarEval(Tcl_Interp *interp, ...) {
    va_list strings;
    va_start(strings, interp);
    Status status = Tcl_VarEvalVA(interp, strings);
    va_end(strings);
    return status;
}

int Tcl_EvalObjEx(Tcl_Interp *interp, Tcl_Obj *object, int flags) {
    HELD Value script = value_retain(value_of(object));
    Evaluation evaluation = begin(interp, flags);
    Status status = flags & TCL_EVAL_DIRECT ? engine_eval_direct(evaluation.interp, script)
                                            : engine_eval_compiled(evaluation.interp, script);
    if (status != TCL_OK && evaluation.is_topmost)
        status = settle(&evaluation, status, TEXT(script));
    return end(&evaluation, status, false);
}

int Tcl_EvalObj(Tcl_Interp *interp, Tcl_Obj *script) {
    return Tcl_EvalObjEx(interp, script, 0);
}

int Tcl_GlobalEvalObj(Tcl_Interp *interp, Tcl_Obj *script) {
    return Tcl_EvalObjEx(interp, script, TCL_EVAL_GLOBAL);
}

/* --- Commands --- */

Status api_eval_words(Tcl_Interp *handle, Command *command, Args words, int flags) {
    Interp *interp = interp_of(handle);
    if (words.count == 0)
        return interp_return_empty(interp);
    PINNED_WORDS(held, words);
    Evaluation evaluation = begin(handle, flags);
    if (!command)
        command = flags & TCL_EVAL_INVOKE ? command_find(interp->global, TEXT(words.at[0]))
                                          : command_from_value(interp, words.at[0]);
    Status status = command_invoke(interp, command, held.args);
    if (status != TCL_OK && (status == TCL_ERROR || evaluation.is_topmost)) {
        HELD Value written = value_retain(list_new(held.args));
        if (status == TCL_ERROR && !(flags & (TCL_EVAL_NOERR | TCL_EVAL_INVOKE)))
            error_log_command(interp, TEXT(written));
        status = settle(&evaluation, status, TEXT(written));
    }
    return end(&evaluation, status, false);
}

int Tcl_EvalObjv(Tcl_Interp *interp, int objc, Tcl_Obj *const *objv, int flags) {
    return api_eval_words(interp, NULL, args_of(objc, objv), flags);
}

/* --- Files --- */

int Tcl_FSEvalFileEx(Tcl_Interp *interp, Tcl_Obj *file_name, const char *encoding_name) {
    PINNED(path, file_name);
    Source *source;
    TRY(script_file_read(interp_of(interp), path, encoding_name, &source));
    Evaluation evaluation = begin(interp, 0);
    Status status = engine_eval_source(evaluation.interp, source, TRACE_EVERY_COMMAND);
    status = settle(&evaluation, status, source->text);
    source_release(source);
    return end(&evaluation, status, false);
}

int Tcl_FSEvalFile(Tcl_Interp *interp, Tcl_Obj *file_name) {
    return Tcl_FSEvalFileEx(interp, file_name, NULL);
}

int Tcl_EvalFile(Tcl_Interp *interp, const char *file_name) {
    HELD Value path = value_retain(value_new_string(file_name));
    return Tcl_FSEvalFile(interp, value_object(path));
}

/* --- Substitution --- */

Tcl_Obj *Tcl_SubstObj(Tcl_Interp *interp, Tcl_Obj *object, int flags) {
    PINNED(text, object);
    unsigned kinds = (flags & TCL_SUBST_BACKSLASHES ? SUBST_BACKSLASHES : 0) |
                     (flags & TCL_SUBST_VARIABLES ? SUBST_VARIABLES : 0) |
                     (flags & TCL_SUBST_COMMANDS ? SUBST_COMMANDS : 0);
    if (engine_subst(interp_of(interp), text, kinds) != TCL_OK)
        return NULL;
    return Tcl_GetObjResult(interp);
}
