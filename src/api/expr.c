/* Expressions, and math functions written in C. */
#include "api/api.h"
#include "base/glob.h"
#include "engine/engine.h"
#include "value/arithmetic.h"
#include "value/list.h"

/* Gives a value that the caller releases. On success, the result is what it was before. */
static Status evaluate(Tcl_Interp *handle, Tcl_Obj *object, Value *value) {
    Interp *interp = interp_of(handle);
    PINNED(expression, object);
    HELD Value previous = interp_take_result(interp);
    interp_retain(interp);
    interp_reset_result(interp);
    Status status = engine_expr(interp, expression);
    if (status == TCL_OK) {
        *value = interp_take_result(interp);
        interp_return(interp, previous);
    }
    interp_release(interp);
    return status;
}

/* The forms that convert the value know only success and failure. */
static Status evaluate_number(Tcl_Interp *interp, Tcl_Obj *expression, Value *value) {
    if (evaluate(interp, expression, value) != TCL_OK)
        return TCL_ERROR;
    if (value_number(*value).kind == NUMBER_NONE)
        return interp_fail(interp_of(interp), "TCL VALUE NUMBER",
                           "expected number but got \"" TEXT_FORMAT "\"",
                           TEXT_ARGS(text_clip(TEXT(*value), 50)));
    return TCL_OK;
}

static Status truncate_number(Interp *interp, Value number, long *integer) {
    const MathFunction *entier = math_function_named(text_of("entier"));
    Value whole;
    TRY(entier->apply(interp, entier, ARGS(number), &whole));
    HELD Value held = value_retain(whole);
    return value_to_int64(interp, held, integer);
}

int Tcl_ExprObj(Tcl_Interp *interp, Tcl_Obj *expression, Tcl_Obj **result) {
    Value value;
    TRY(evaluate(interp, expression, &value));
    *result = api_box_slot(&value);
    return TCL_OK;
}

int Tcl_ExprLongObj(Tcl_Interp *interp, Tcl_Obj *expression, long *result) {
    HELD Value value = NULL;
    TRY(evaluate_number(interp, expression, &value));
    return truncate_number(interp_of(interp), value, result);
}

int Tcl_ExprDoubleObj(Tcl_Interp *interp, Tcl_Obj *expression, double *result) {
    HELD Value value = NULL;
    TRY(evaluate_number(interp, expression, &value));
    return value_to_double(interp_of(interp), value, result);
}

int Tcl_ExprBooleanObj(Tcl_Interp *interp, Tcl_Obj *expression, int *result) {
    HELD Value value = NULL;
    TRY(evaluate(interp, expression, &value));
    return Tcl_GetBooleanFromObj(interp, api_box_slot(&value), result);
}

/* To the forms that take a string, an empty one is zero. Gives a reference. */
static Value expression_of(const char *string) {
    return value_retain(value_new_string(*string ? string : "0"));
}

int Tcl_ExprLong(Tcl_Interp *interp, const char *string, long *result) {
    HELD Value expression = expression_of(string);
    return Tcl_ExprLongObj(interp, value_object(expression), result);
}

int Tcl_ExprDouble(Tcl_Interp *interp, const char *string, double *result) {
    HELD Value expression = expression_of(string);
    return Tcl_ExprDoubleObj(interp, value_object(expression), result);
}

int Tcl_ExprBoolean(Tcl_Interp *interp, const char *string, int *result) {
    HELD Value expression = expression_of(string);
    return Tcl_ExprBooleanObj(interp, value_object(expression), result);
}

int Tcl_ExprString(Tcl_Interp *handle, const char *string) {
    Interp *interp = interp_of(handle);
    HELD Value expression = expression_of(string);
    HELD Value value = NULL;
    interp_retain(interp);
    Status status = evaluate(handle, value_object(expression), &value);
    if (status == TCL_OK)
        interp_return(interp, value);
    api_show_result(interp);
    interp_release(interp);
    return status;
}

/* --- Math functions --- */

typedef struct {
    Tcl_MathProc *proc;
    ClientData data;
    int count;
    Tcl_ValueType types[];
} MathFunc;

static Status convert_operand(Interp *interp, Value word, Tcl_ValueType type, Tcl_Value *operand) {
    if (value_to_double(NULL, word, &operand->doubleValue) != TCL_OK)
        return interp_fail(interp, NULL, "argument to math function didn't have numeric value");
    if (type == TCL_EITHER)
        type = value_number(word).kind == NUMBER_INT ? TCL_INT : TCL_DOUBLE;
    operand->type = type;
    if (type != TCL_DOUBLE)
        TRY(truncate_number(interp, word, &operand->intValue));
    operand->wideValue = operand->intValue;
    return TCL_OK;
}

static Status call_math_func(Interp *interp, Args args, void *data) {
    const MathFunc *function = data;
    int count = (int)args.count - 1;
    if (count != function->count)
        return interp_fail(interp, "TCL WRONGARGS", "%s arguments for math function \"%s\"",
                           count < function->count ? "not enough" : "too many",
                           name_tail(TEXT(args.at[0])).at);
    SCOPED(mem_cleanup) Tcl_Value *operands = mem_alloc_zeroed(args.count * sizeof *operands);
    for (int i = 0; i < count; i++)
        TRY(convert_operand(interp, args.at[i + 1], function->types[i], &operands[i]));
    Tcl_Value result = {0};
    TRY(function->proc(function->data, interp_handle(interp), operands, &result));
    if (result.type == TCL_INT || result.type == TCL_WIDE_INT)
        return interp_return_int(interp,
                                 result.type == TCL_INT ? result.intValue : result.wideValue);
    Value real = value_new_double(result.doubleValue), checked;
    interp_return(interp, real);
    TRY(arithmetic_normalize(interp, real, &checked));
    return interp_return(interp, checked);
}

/* Gives a reference. */
static Value function_command_name(const char *name) {
    return value_retain(value_printf("::tcl::mathfunc::%s", name));
}

void Tcl_CreateMathFunc(Tcl_Interp *interp, const char *name, int count, Tcl_ValueType *types,
                        Tcl_MathProc *proc, ClientData data) {
    MathFunc *function = mem_alloc(sizeof *function + (size_t)count * sizeof *types);
    *function = (MathFunc){proc, data, count};
    for (int i = 0; i < count; i++)
        function->types[i] = types[i];
    HELD Value full_name = function_command_name(name);
    if (!command_create(interp_of(interp), TEXT(full_name), call_math_func, function, mem_free))
        mem_free(function);
}

int Tcl_GetMathFuncInfo(Tcl_Interp *handle, const char *name, int *count, Tcl_ValueType **types,
                        Tcl_MathProc **proc, ClientData *data) {
    static const MathFunc of_another_kind = {.count = -1};
    Interp *interp = interp_of(handle);
    HELD Value full_name = function_command_name(name);
    const Command *command = command_from_value(interp, full_name);
    const MathFunc *function =
        command && command->proc == call_math_func ? command->data : &of_another_kind;
    *count = function->count;
    *proc = function->proc;
    *data = function->data;
    size_t size = function->proc ? (size_t)function->count * sizeof **types : 0;
    *types = function->proc ? memcpy(mem_alloc(size), function->types, size) : NULL;
    if (!command)
        return interp_fail_about(interp, "TCL LOOKUP MATHFUNC", name,
                                 "unknown math function \"%s\"", name);
    return TCL_OK;
}

Tcl_Obj *Tcl_ListMathFuncs(Tcl_Interp *interp, const char *pattern) {
    Value names = list_new_empty();
    Namespace *functions = namespace_ensure(interp_of(interp), "::tcl::mathfunc");
    TABLE_FOR_EACH (entry, &functions->commands)
        if (!pattern || glob_match(text_of(pattern), TEXT(entry->key), false))
            list_push(names, entry->key);
    return api_fresh(names);
}
