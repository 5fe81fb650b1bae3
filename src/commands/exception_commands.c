/* Raising and catching. */
#include "commands/builtins.h"

#include "engine/try.h"
#include "runtime/eval.h"
#include "runtime/interrupt.h"
#include "runtime/variable.h"
#include "value/dict.h"
#include "value/list.h"
#include "value/shortage.h"
#include "value/string.h"

static Status return_command(Interp *interp, Args args) {
    bool has_result = args.count % 2 == 0;
    Status status = TCL_RETURN;
    if (args.count > 2)
        TRY(error_take_options(interp, (Args){args.at + 1, args.count - 1 - has_result}, &status));
    if (has_result)
        interp_return(interp, args.at[args.count - 1]);
    return status;
}

/* `info` and `code` may be NULL. They show first among the options, as with `return`. */
static Status raise_error(Interp *interp, Value message, Value info, Value code) {
    interp_fail_with(interp, code, message);
    ErrorState *error = &interp->error;
    if (info || code)
        value_store(&error->options, dict_new());
    if (info)
        dict_put_named(error->options, "-errorinfo", info);
    if (code)
        dict_put_named(error->options, "-errorcode", code);
    if (info && !string_is_empty(info)) {
        value_store(&error->info, info);
        error->logged = true;
    }
    return TCL_ERROR;
}

static Status error_command(Interp *interp, Args args) {
    return raise_error(interp, args.at[1], args.count > 2 ? args.at[2] : NULL,
                       args.count > 3 ? args.at[3] : NULL);
}

static Status throw_command(Interp *interp, Args args) {
    size_t length;
    TRY(list_length(interp, args.at[1], &length));
    if (length == 0)
        return interp_fail(interp, "TCL OPERATION THROW BADEXCEPTION",
                           "type must be non-empty list");
    return raise_error(interp, args.at[2], NULL, args.at[1]);
}

/* How a script ended. */
typedef struct {
    Status status;
    Value result, options;
} Ending;

static void ending_free(Ending *ending) {
    value_clear(&ending->result);
    value_clear(&ending->options);
}

/* Takes over what is in flight, in place of what `ending` held. Fails if that may not be caught. */
static Status take_ending(Interp *interp, Status status, bool wants_options, Ending *ending) {
    if (status == TCL_ERROR && !interrupt_allows_catch(interp))
        return TCL_ERROR;
    if (wants_options) {
        Value options = error_options(interp, status);
        if (ending->options && status == TCL_ERROR)
            try_note_during(options, ending->options);
        value_store(&ending->options, options);
    }
    ending->status = status;
    value_store(&ending->result, interp_result(interp));
    interp_reset_result(interp);
    if (status == TCL_ERROR)
        shortage_settle();
    return TCL_OK;
}

static Status assign_ending(Interp *interp, Args names, const Ending *ending) {
    if (names.count > 0)
        TRY(var_assign(interp, names.at[0], ending->result));
    return names.count > 1 ? var_assign(interp, names.at[1], ending->options) : TCL_OK;
}

static Status eval_noted(Interp *interp, Value script, const char *note) {
    Status status = interp_eval(interp, script);
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (%s line %d)", note, interp->error_line);
    return status;
}

static Status catch_command(Interp *interp, Args args) {
    SCOPED(ending_free) Ending ending = {0};
    if (take_ending(interp, interp_eval(interp, args.at[1]), args.count > 3, &ending) != TCL_OK) {
        error_add_info(interp, "\n    (\"catch\" body line %d)", interp->error_line);
        return TCL_ERROR;
    }
    TRY(assign_ending(interp, args_from(args, 2), &ending));
    return interp_return_int(interp, ending.status);
}

static Status run_clause(Interp *interp, Args args, const TryClause *clause, const Ending *ending) {
    while (value_is(args.at[clause->word + 3], "-"))
        clause++;
    HELD_LIST List *names = NULL;
    TRY(value_to_list(interp, args.at[clause->word + 2], &names));
    TRY(assign_ending(interp, list_items(names), ending));
    return eval_noted(interp, args.at[clause->word + 3],
                      clause->pattern ? "\"try ... trap\" handler" : "\"try ... on\" handler");
}

static bool handles_success(const TryForm *form) {
    for (size_t i = 0; i < form->clause_count; i++)
        if (form->clauses[i].code == TCL_OK)
            return true;
    return form->finally;
}

static Status try_command(Interp *interp, Args args) {
    SCOPED(try_form_free) TryForm form = {0};
    TRY(try_read_form(interp, args, &form));
    Status status = eval_noted(interp, args.at[1], "\"try\" body");
    if (status == TCL_OK && !handles_success(&form))
        return TCL_OK;
    SCOPED(ending_free) Ending ending = {0};
    TRY(take_ending(interp, status, true, &ending));
    for (size_t i = 0; i < form.clause_count; i++) {
        const TryClause *clause = &form.clauses[i];
        if (clause->code != status ||
            (clause->pattern && !try_traps(clause->pattern, ending.options)))
            continue;
        status = run_clause(interp, args, clause, &ending);
        if (status == TCL_OK && !form.finally)
            return TCL_OK;
        TRY(take_ending(interp, status, true, &ending));
        break;
    }
    status = form.finally ? eval_noted(interp, args.at[form.finally], "\"try ... finally\" body")
                          : TCL_OK;
    if (status != TCL_OK)
        TRY(take_ending(interp, status, true, &ending));
    return error_apply_dict(interp, ending.options, ending.result);
}

static const char *const return_options[] = {"-code",  "-errorcode", "-errorinfo", "-errorstack",
                                             "-level", "-options",   NULL};

static const Builtin exception_builtins[] = {
    {"catch", "script ?resultVarName? ?optionVarName?", 1, 3, catch_command,
     "Run a script and give its completion code, whatever that is", NULL},
    {"error", "message ?errorInfo? ?errorCode?", 1, 3, error_command, "Raise an error", NULL},
    {"return", "?-option value ...? ?result?", 0, MANY, return_command,
     "Leave a procedure or a file, with a result and a completion code", return_options},
    {"throw", "type message", 2, 2, throw_command, "Raise an error with an error code", NULL},
    {"try", "body ?handler ...? ?finally script?", 1, MANY, try_command,
     "Run a script, with handlers for how it ends", NULL},
    {0},
};

void exception_commands_install(Interp *interp) {
    builtin_install(interp, "::", exception_builtins);
}
