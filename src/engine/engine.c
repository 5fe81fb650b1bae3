/* Choosing how to run a script or an expression, and caching its code in the value. */
#include "engine/engine.h"

#include "engine/compile.h"
#include "engine/direct.h"
#include "engine/vm.h"
#include "value/list.h"
#include "value/shortage.h"

/* How much of a file's name a trace quotes. */
enum { MAX_QUOTED_PATH = 150 };

static void release_cached_code(Tcl_Obj *object) {
    code_release(object->internalRep.otherValuePtr);
}

static const Tcl_ObjType script_type = {"bytecode", release_cached_code, object_copy_only_text,
                                        NULL, NULL};
static const Tcl_ObjType expression_type = {"exprcode", release_cached_code, object_copy_only_text,
                                            NULL, NULL};

static Code *cached_code(Interp *interp, Value value, const Tcl_ObjType *type) {
    Code *code =
        value_has_type(value, type) ? value_object(value)->internalRep.otherValuePtr : NULL;
    return code && code_suits(code, interp->frame->ns) ? code : NULL;
}

static NOINLINE Status compile_and_run(Interp *interp, Value value, const Tcl_ObjType *type) {
    TRY(shortage_foresee(interp, TEXT(value).length));
    Source *source = source_new(TEXT(value), engine_origin(interp, value));
    Code *code = type == &script_type ? compile_script(interp, source, source->text)
                                      : compile_expression(interp, source);
    source_release(source);
    if (!value_is_immediate(value)) {
        code->references++;
        object_set_type(value_object(value), type);
        value_object(value)->internalRep.otherValuePtr = code;
    }
    Status status = vm_run_code(interp, code);
    code_release(code);
    return status;
}

static Status run_compiled(Interp *interp, Value value, const Tcl_ObjType *type) {
    HELD Value held = value_retain(value);
    interp_reset_result(interp);
    Code *code = cached_code(interp, value, type);
    return LIKELY(code) ? vm_run_code(interp, code) : compile_and_run(interp, value, type);
}

static Status run_directly(Interp *interp, Value script, TraceStyle style) {
    HELD Value held = value_retain(script);
    if (value_is_canonical_list(script))
        return direct_eval_list(interp, script);
    return direct_eval(interp, script, TEXT(script), style);
}

Status engine_eval_direct(Interp *interp, Value script) {
    return run_directly(interp, script, TRACE_EVERY_COMMAND);
}

Status engine_eval_compiled(Interp *interp, Value script) {
    if (value_is_canonical_list(script))
        return run_directly(interp, script, TRACE_INNERMOST_COMMAND);
    return run_compiled(interp, script, &script_type);
}

/* Notes that it is being run now. `value` is an object. */
static bool was_run_before(Value value, const Tcl_ObjType *type) {
    Tcl_Obj *object = value_object(value);
    if (object->typePtr == type || (object->privateFacts & FACT_HAS_RUN))
        return true;
    value_text(value, NULL);
    object->privateFacts |= FACT_HAS_RUN;
    return false;
}

Status interp_eval(Interp *interp, Value script) {
    if (value_is_immediate(script) || value_is_canonical_list(script) ||
        !was_run_before(script, &script_type))
        return run_directly(interp, script, TRACE_INNERMOST_COMMAND);
    return run_compiled(interp, script, &script_type);
}

Status engine_eval_in(Interp *interp, Frame *frame, Value script) {
    Frame *own = interp->frame;
    __typeof__(interp->uplevel) outer = interp->uplevel;
    if (outer.to != own)
        interp->uplevel.from = own;
    interp->uplevel.to = interp->frame = frame;
    Status status = interp_eval(interp, script);
    interp->frame = own;
    interp->uplevel = outer;
    return status;
}

Status interp_eval_global(Interp *interp, Value script) {
    return engine_eval_in(interp, interp->global_frame, script);
}

Status interp_eval_text(Interp *interp, Text script) {
    return direct_eval(interp, NULL, script, TRACE_EVERY_COMMAND);
}

Status engine_eval_source(Interp *interp, Source *source, TraceStyle style) {
    if (!source->file)
        return direct_eval_source(interp, source, style);
    Value outer_file = interp->script_file;
    interp->script_file = value_retain(source->file_as_given);
    Status status = direct_eval_source(interp, source, style);
    value_clear(&interp->script_file);
    interp->script_file = outer_file;
    if (status == TCL_RETURN)
        return error_finish_return(interp);
    if (status == TCL_ERROR) {
        Text name = TEXT(source->file_as_given);
        error_add_info(interp, "\n    (file \"" CLIPPED_FORMAT "\" line %d)",
                       CLIPPED_ARGS(name, MAX_QUOTED_PATH), interp->error_line);
    }
    return status;
}

Status engine_expr(Interp *interp, Value expression) {
    NumberText room;
    Text text = value_text(expression, &room);
    bool runs_once =
        value_is_immediate(expression) || !was_run_before(expression, &expression_type);
    if (!runs_once || text.length > MAX_DIRECT_EXPRESSION)
        return run_compiled(interp, expression, &expression_type);
    HELD Value held = value_retain(expression);
    interp_reset_result(interp);
    return direct_expr(interp, expression, text);
}

Status engine_condition(Interp *interp, Value expression, bool *truth) {
    TRY(engine_expr(interp, expression));
    HELD Value result = interp_take_result(interp);
    return value_to_boolean(interp, result, truth);
}

Value engine_disassemble(Interp *interp, Procedure *procedure, Value script) {
    Source *source = procedure ? NULL : source_new(TEXT(script), (Place){0});
    Code *code = procedure ? compile_procedure(interp, procedure, procedure->command->ns)
                           : compile_script(interp, source, source->text);
    BUFFER(listing);
    code_disassemble(code, &listing);
    code_release(code);
    source_release(source);
    return value_new_text(buffer_text(&listing));
}
