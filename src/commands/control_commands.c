/* Conditionals, loops and evaluation. The compiler inlines most uses of these; they run as commands
 * when their words are not constant, or in text that is evaluated directly. */
#include "commands/builtins.h"

#include "commands/support.h"
#include "engine/engine.h"
#include "parse/script.h"
#include "runtime/interrupt.h"
#include "runtime/variable.h"
#include "value/list.h"

/* --- if --- */

static Status fail_missing_word(Interp *interp, const char *what, Value after) {
    return interp_fail(interp, "TCL WRONGARGS", "wrong # args: no %s \"%s\" argument", what,
                       CSTRING(after));
}

/* Checks the form of the whole command, though it tests conditions only until one holds. */
static Status if_command(Interp *interp, Args args) {
    Value chosen = NULL;
    size_t i = 0;
    do {
        if (++i == args.count)
            return fail_missing_word(interp, "expression after", args.at[i - 1]);
        bool holds = false;
        if (!chosen)
            TRY(engine_condition(interp, args.at[i], &holds));
        i += 1 + (i + 1 < args.count && value_is(args.at[i + 1], "then"));
        if (i == args.count)
            return fail_missing_word(interp, "script following", args.at[i - 1]);
        chosen = holds ? args.at[i] : chosen;
    } while (++i < args.count && value_is(args.at[i], "elseif"));

    if (i < args.count && value_is(args.at[i], "else") && ++i == args.count)
        return fail_missing_word(interp, "script following", args.at[i - 1]);
    if (i + 1 < args.count)
        return interp_fail(interp, "TCL WRONGARGS",
                           "wrong # args: extra words after \"else\" clause in \"if\" command");
    if (!chosen && i < args.count)
        chosen = args.at[i];
    return chosen ? interp_eval(interp, chosen) : TCL_OK;
}

/* --- Loops --- */

static Status note_body(Interp *interp, const char *command, Status status) {
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (\"%s\" body line %d)", command, interp->error_line);
    return status;
}

static Status note_step(Interp *interp, const char *step, Status status) {
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (\"for\" %s command)", step);
    return status;
}

static Status run_body(Interp *interp, const char *command, Value body) {
    TRY(interrupt_poll_turn(interp));
    return note_body(interp, command, engine_eval_compiled(interp, body));
}

/* `step` may be NULL. */
static Status run_loop(Interp *interp, const char *command, Value test, Value step, Value body) {
    for (;;) {
        bool holds;
        TRY(engine_condition(interp, test, &holds));
        Status status = holds ? run_body(interp, command, body) : TCL_BREAK;
        if (status == TCL_OK || status == TCL_CONTINUE)
            status =
                step ? note_step(interp, "loop-end", engine_eval_compiled(interp, step)) : TCL_OK;
        if (status != TCL_OK)
            return status == TCL_BREAK ? interp_return_empty(interp) : status;
    }
}

static Status while_command(Interp *interp, Args args) {
    return run_loop(interp, "while", args.at[1], NULL, args.at[2]);
}

static Status for_command(Interp *interp, Args args) {
    TRY(note_step(interp, "initial", interp_eval(interp, args.at[1])));
    return run_loop(interp, "for", args.at[2], args.at[3], args.at[4]);
}

/* The lists of `foreach`: names, items, names, items and so on. */
typedef struct {
    List **at;
    size_t count;
} Lists;

static void lists_free(Lists *lists) {
    for (size_t i = 0; i < lists->count; i++)
        list_release(lists->at[i]);
    mem_free(lists->at);
}

static Status read_lists(Interp *interp, Args args, bool collects, Lists *lists, size_t *turns) {
    for (size_t i = 1; i + 1 < args.count; i++) {
        List *list;
        TRY(value_to_list(interp, args.at[i], &list));
        ARRAY_PUSH(lists->at, lists->count, list);
        if (i % 2 == 1 && list->count == 0)
            return interp_fail(
                interp, collects ? "TCL OPERATION LMAP NEEDVARS" : "TCL OPERATION FOREACH NEEDVARS",
                "%s varlist is empty", collects ? "lmap" : "foreach");
        if (i % 2 == 0) {
            size_t width = lists->at[i - 2]->count;
            *turns = size_max(*turns, (list->count + width - 1) / width);
        }
    }
    return TCL_OK;
}

static Status assign_items(Interp *interp, const char *command, const Lists *lists, size_t turn) {
    for (size_t i = 0; i < lists->count; i += 2) {
        const List *names = lists->at[i], *items = lists->at[i + 1];
        for (size_t j = 0, at = turn * names->count; j < names->count; j++, at++) {
            if (var_assign(interp, names->at[j],
                           at < items->count ? items->at[at] : value_empty()) == TCL_OK)
                continue;
            error_add_info(interp, "\n    (setting %s loop variable \"%s\")", command,
                           CSTRING(names->at[j]));
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

static Status iterate(Interp *interp, Args args, bool collects) {
    const char *command = collects ? "lmap" : "foreach";
    if (args.count % 2 != 0)
        return builtin_wrong_args(interp, args);
    SCOPED(lists_free) Lists lists = {0};
    size_t turns = 0;
    TRY(read_lists(interp, args, collects, &lists, &turns));
    HELD Value results = NULL;
    for (size_t turn = 0; turn < turns; turn++) {
        TRY(assign_items(interp, command, &lists, turn));
        Status status = run_body(interp, command, args.at[args.count - 1]);
        if (status == TCL_BREAK)
            break;
        if (status == TCL_OK && collects)
            status = list_append(interp, &results, ARGS(interp_result(interp)));
        if (status != TCL_OK && status != TCL_CONTINUE)
            return status;
    }
    interp_reset_result(interp);
    return results ? interp_return(interp, results) : TCL_OK;
}

static Status foreach_command(Interp *interp, Args args) {
    return iterate(interp, args, false);
}

static Status lmap_command(Interp *interp, Args args) {
    return iterate(interp, args, true);
}

static Status break_command(UNUSED Interp *interp, UNUSED Args args) {
    return TCL_BREAK;
}

static Status continue_command(UNUSED Interp *interp, UNUSED Args args) {
    return TCL_CONTINUE;
}

/* --- Evaluation --- */

static Status eval_command(Interp *interp, Args args) {
    Value script;
    TRY(script_from_words(interp, args_from(args, 1), &script));
    return note_body(interp, "eval", interp_eval(interp, script));
}

static Status uplevel_command(Interp *interp, Args args) {
    /* A lone list of several words is no level, and needs no text to show it. */
    const List *list = args.count == 2 ? value_peek_list(args.at[1]) : NULL;
    Frame *frame;
    bool was_level;
    TRY(frame_from_level(interp, list && list->count > 1 ? NULL : args.at[1], &frame, &was_level));
    if (was_level && args.count == 2)
        return builtin_wrong_args(interp, args);
    Value script;
    TRY(script_from_words(interp, args_from(args, 1 + was_level), &script));
    return note_body(interp, "uplevel", engine_eval_in(interp, frame, script));
}

static Status expr_command(Interp *interp, Args args) {
    Value expression;
    TRY(script_from_words(interp, args_from(args, 1), &expression));
    return engine_expr(interp, expression);
}

static Status subst_command(Interp *interp, Args args) {
    unsigned kinds = SUBST_BACKSLASHES | SUBST_COMMANDS | SUBST_VARIABLES;
    for (size_t i = 1; i + 1 < args.count; i++)
        TRY(subst_read_option(interp, args.at[i], &kinds));
    return engine_subst(interp, args.at[args.count - 1], kinds);
}

static const Builtin control_builtins[] = {
    {"break", "", 0, 0, break_command, "Leave the innermost loop", NULL},
    {"continue", "", 0, 0, continue_command, "Go on to the next turn of the innermost loop", NULL},
    {"eval", "arg ?arg ...?", 1, MANY, eval_command, "Join the arguments and run them as a script",
     NULL},
    {"expr", "arg ?arg ...?", 1, MANY, expr_command, "Work out the value of an expression", NULL},
    {"for", "start test next command", 4, 4, for_command,
     "Repeat a script, with a start, a test and a step", NULL},
    {"foreach", "varList list ?varList list ...? command", 3, MANY, foreach_command,
     "Run a script for each item of one or more lists", NULL},
    {"if", "expr1 ?then? body1 ?elseif expr2 ?then? body2 ...? ?else? ?bodyN?", 0, MANY, if_command,
     "Run the first script whose condition holds", NULL},
    {"lmap", "varList list ?varList list ...? command", 3, MANY, lmap_command,
     "List the results of a script run for each item", NULL},
    {"subst", "?-nobackslashes? ?-nocommands? ?-novariables? string", 1, MANY, subst_command,
     "Substitute the backslashes, commands and variables in a text", subst_options},
    {"uplevel", "?level? command ?arg ...?", 1, MANY, uplevel_command,
     "Run a script in a caller's frame", NULL},
    {"while", "test command", 2, 2, while_command, "Repeat a script while a condition holds", NULL},
    {0},
};

void control_commands_install(Interp *interp) {
    builtin_install(interp, "::", control_builtins);
}
