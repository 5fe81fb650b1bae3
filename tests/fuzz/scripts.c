/* The targets that run their input, each time in a new safe interpreter. */
#include "fuzz.h"

enum { MAX_COMMANDS = 1000, MAX_DEPTH = 40, MAX_MICROSECONDS = 200000, LIMITS = 2 };

static const int limit_types[LIMITS] = {TCL_LIMIT_TIME, TCL_LIMIT_COMMANDS};

/* Words by which a script may learn the time, or how it is being run, as it may in tclsh. */
static const char *const revealing_words[] = {
    "interp",      "VARNAME", "clock",     "time",    "rand",    "pid",
    "after",       "inf",     "errorInfo", "-errori", "-errors", "-errorl",
    "unsupported", "limit",   "tcl::i",    "memory",  "nested",
};

static bool is_revealing(Tcl_Obj *text) {
    const char *string = Tcl_GetString(text);
    for (size_t i = 0; i < COUNT_OF(revealing_words); i++)
        if (strstr(string, revealing_words[i]))
            return true;
    /* Only the command lappend, and not its instruction, calls read traces for one value. */
    return strstr(string, "trace") && strstr(string, "read") && strstr(string, "lappend");
}

static int eval_directly(ClientData script, Tcl_Interp *interp, UNUSED int count,
                         UNUSED Tcl_Obj *const *words) {
    return Tcl_EvalObjEx(interp, script, TCL_EVAL_DIRECT);
}

/* Built-in commands are not inlined while commands are counted. */
static Tcl_Interp *new_limited_interp(bool counts_commands) {
    Tcl_Interp *interp = Tcl_CreateInterp();
    Tcl_MakeSafe(interp);
    Tcl_SetRecursionLimit(interp, MAX_DEPTH);
    Tcl_Time deadline;
    Tcl_GetTime(&deadline);
    deadline.usec += MAX_MICROSECONDS;
    Tcl_LimitSetTime(interp, &deadline);
    Tcl_LimitTypeSet(interp, TCL_LIMIT_TIME);
    if (counts_commands) {
        Tcl_LimitSetCommands(interp, MAX_COMMANDS);
        Tcl_LimitTypeSet(interp, TCL_LIMIT_COMMANDS);
    }
    return interp;
}

typedef int Runner(Tcl_Interp *interp, Tcl_Obj *script, bool directly);

static int run_at_top(Tcl_Interp *interp, Tcl_Obj *script, bool directly) {
    return Tcl_EvalObjEx(interp, script, directly ? TCL_EVAL_DIRECT : 0);
}

static int run_in_procedure(Tcl_Interp *interp, Tcl_Obj *script, bool directly) {
    Tcl_CreateObjCommand(interp, "directly", eval_directly, script, NULL);
    Tcl_Obj *lambda[] = {Tcl_NewObj(), directly ? Tcl_NewStringObj("directly", -1) : script};
    HELD Tcl_Obj *result = CALL(interp, "apply", Tcl_NewListObj(2, lambda));
    return result ? TCL_OK : TCL_ERROR;
}

/* The status and the result, held; or NULL if the script was stopped. */
static Tcl_Obj *outcome_of(Runner *run, Tcl_Obj *script, bool directly, int depth) {
    Tcl_Interp *interp = new_limited_interp(directly);
    Tcl_SetRecursionLimit(interp, depth);
    HELD Tcl_Obj *copy = hold(text_copy(script));
    int status = run(interp, copy, directly);
    Tcl_Obj *outcome = NULL;
    if (!Tcl_LimitExceeded(interp) && !target_is_late())
        outcome = hold(Tcl_ObjPrintf("%d %.5000s", status, Tcl_GetStringResult(interp)));
    for (size_t i = 0; i < LIMITS; i++)
        Tcl_LimitTypeReset(interp, limit_types[i]);
    require_usable(interp);
    Tcl_DeleteInterp(interp);
    return outcome;
}

static void note_change(ClientData changed, Tcl_Interp *interp, UNUSED const char *old_name,
                        UNUSED const char *new_name, UNUSED int flags) {
    *(bool *)changed |= !Tcl_InterpDeleted(interp);
}

/* As in tclsh, an inlined command that has begun goes on, even if its arguments replace it. */
static bool changes_a_builtin(Runner *run, Tcl_Obj *script) {
    Tcl_Interp *interp = new_limited_interp(true);
    Tcl_Eval(interp, "info commands");
    HELD Tcl_Obj *names = hold(Tcl_GetObjResult(interp));
    Tcl_Obj **name;
    int count;
    Tcl_ListObjGetElements(NULL, names, &count, &name);
    bool changed = false;
    for (int i = 0; i < count; i++)
        Tcl_TraceCommand(interp, Tcl_GetString(name[i]), TCL_TRACE_RENAME | TCL_TRACE_DELETE,
                         note_change, &changed);
    run(interp, script, true);
    Tcl_DeleteInterp(interp);
    return changed;
}

/* The evaluators meet the recursion limit at different commands, which shows if a script catches
 * that error. Then moving the limit shows too. */
static bool depends_on_depth(Runner *run, Tcl_Obj *script, bool directly, Tcl_Obj *outcome) {
    enum { OTHER_DEPTHS = 8 };
    for (int i = 1; i <= OTHER_DEPTHS; i++) {
        HELD Tcl_Obj *other = outcome_of(run, script, directly, MAX_DEPTH + i);
        if (!other || !string_is(Tcl_GetString(other), Tcl_GetString(outcome)))
            return true;
    }
    return false;
}

static void compare_evaluators(Runner *run, Tcl_Obj *script) {
    HELD Tcl_Obj *direct = outcome_of(run, script, true, MAX_DEPTH);
    HELD Tcl_Obj *compiled = direct ? outcome_of(run, script, false, MAX_DEPTH) : NULL;
    if (!compiled || string_is(Tcl_GetString(direct), Tcl_GetString(compiled)))
        return;
    if (!is_revealing(script) && !is_revealing(direct) && !is_revealing(compiled) &&
        !changes_a_builtin(run, script) && !depends_on_depth(run, script, true, direct) &&
        !depends_on_depth(run, script, false, compiled) && !target_is_late())
        fail("direct and compiled evaluation agree", direct, compiled);
}

/* A script of odd length runs as the body of a procedure, where variables are registers. */
void fuzz_script(UNUSED Tcl_Interp *interp, Input input) {
    HELD Tcl_Obj *script = hold(text_of_input(input));
    Tcl_CommandComplete(Tcl_GetString(script));
    compare_evaluators(input.length % 2 ? run_in_procedure : run_at_top, script);
}

/* The expression is compiled into a procedure, or given to the command as a value. */
static int run_expression(Tcl_Interp *interp, Tcl_Obj *expression, bool directly) {
    Tcl_Obj *words[] = {Tcl_NewStringObj("expr", -1), expression};
    HELD Tcl_Obj *command = hold(Tcl_NewListObj(2, words));
    HELD Tcl_Obj *script = hold(Tcl_ObjPrintf(
        "set a 3; set b -0.5; set i 0x7fffffffffffffff; set x {1 b}; set y(0) 1e308; %s",
        Tcl_GetString(command)));
    return run_in_procedure(interp, script, directly);
}

/* Only what can call a command needs the costly interpreter of its own. */
void fuzz_expression(Tcl_Interp *interp, Input input) {
    HELD Tcl_Obj *expression = hold(text_of_input(input));
    if (memchr(input.at, '[', input.length) || memchr(input.at, '$', input.length)) {
        compare_evaluators(run_expression, expression);
        return;
    }
    HELD Tcl_Obj *result = CALL(interp, "expr", expression);
    double number;
    if (result && Tcl_GetDoubleFromObj(NULL, result, &number) == TCL_OK) {
        HELD Tcl_Obj *again = CALL(interp, "expr", text_copy(result));
        if (again || !strstr(Tcl_GetStringResult(interp), "memory"))
            require_same("a number reads back as itself", result, again);
    }
}
