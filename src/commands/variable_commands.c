#include "commands/builtins.h"
#include "runtime/variable.h"
#include "value/arithmetic.h"

static Status set_command(Interp *interp, Args args) {
    Value value;
    if (args.count == 2)
        TRY(var_get(interp, args.at[1], NULL, 0, &value));
    else
        TRY(var_set(interp, args.at[1], NULL, args.at[2], 0, &value));
    return interp_return(interp, value);
}

static Status unset_command(Interp *interp, Args args) {
    size_t first = 1;
    bool quiet = first < args.count && value_is(args.at[first], "-nocomplain");
    first += quiet;
    first += first < args.count && value_is(args.at[first], "--");
    for (size_t i = first; i < args.count; i++)
        if (var_unset(interp, args.at[i], NULL, quiet ? VAR_QUIET : 0) != TCL_OK && !quiet)
            return TCL_ERROR;
    return TCL_OK;
}

static Status incr_command(Interp *interp, Args args) {
    Value amount = args.count > 2 ? args.at[2] : value_from_small_int(1), sum;
    TRY(var_update(interp, args.at[1], NULL, 0, arithmetic_increment, ARGS(amount), &sum));
    return interp_return(interp, sum);
}

static Status global_command(Interp *interp, Args args) {
    for (size_t i = 1; i < args.count; i++)
        TRY(var_declare_global(interp, args.at[i]));
    return TCL_OK;
}

static Status variable_command(Interp *interp, Args args) {
    for (size_t i = 1; i < args.count; i += 2)
        TRY(var_declare(interp, args.at[i], i + 1 < args.count ? args.at[i + 1] : NULL));
    return TCL_OK;
}

static Status upvar_command(Interp *interp, Args args) {
    Value level = args.count % 2 == 0 ? args.at[1] : NULL;
    Frame *other;
    bool was_level;
    TRY(frame_from_level(interp, level, &other, &was_level));
    if (level && !was_level)
        return interp_fail_about(interp, "TCL LOOKUP LEVEL", CSTRING(level), "bad level \"%s\"",
                                 CSTRING(level));
    for (size_t i = level ? 2 : 1; i < args.count; i += 2)
        TRY(var_link(interp, other, args.at[i], args.at[i + 1]));
    return TCL_OK;
}

static const char *const unset_options[] = {"-nocomplain", "--", NULL};

static const Builtin variable_builtins[] = {
    {"set", "varName ?newValue?", 1, 2, set_command, "Read or write a variable", NULL},
    {"unset", "?-nocomplain? ?--? ?name ...?", 0, MANY, unset_command, "Remove variables",
     unset_options},
    {"incr", "varName ?increment?", 1, 2, incr_command, "Add to the integer in a variable", NULL},
    {"global", "?varName ...?", 0, MANY, global_command, "Use global variables in a procedure",
     NULL},
    {"variable", "?name value ...? ?name?", 0, MANY, variable_command,
     "Declare variables of the current namespace", NULL},
    {"upvar", "?level? otherVar localVar ?otherVar localVar ...?", 2, MANY, upvar_command,
     "Give a caller's variable a local name", NULL},
    {0},
};

void variable_commands_install(Interp *interp) {
    builtin_install(interp, "::", variable_builtins);
}
