#include "commands/dict_commands.h"

#include "engine/dict_binding.h"
#include "engine/engine.h"
#include "runtime/interrupt.h"
#include "runtime/variable.h"
#include "value/dict.h"
#include "value/list.h"

/* --- Loops --- */

typedef struct DictLoop {
    const char *name;
    const char *script_noun; /* What errorInfo calls the script. */
    /* Takes the result of a round that ended normally. May be NULL. */
    Status (*collect)(Interp *interp, const struct DictLoop *loop, const Entry *entry);
    Value key_name;
    Value collected;
} DictLoop;

static Status assign(Interp *interp, const DictLoop *loop, Value name, Value value,
                     const char *role) {
    Status status = var_assign(interp, name, value);
    if (UNLIKELY(status != TCL_OK) && strcmp(loop->name, "filter") == 0)
        error_add_info(interp, "\n    (\"dict filter\" filter script %s variable)", role);
    return status;
}

/* Gives TCL_BREAK if the script does. */
static Status run_loop(Interp *interp, DictLoop *loop, Value variables, Value dictionary,
                       Value script) {
    HELD_LIST List *names = NULL;
    TRY(value_to_list(interp, variables, &names));
    if (names->count != 2)
        return interp_fail_about(interp, "TCL SYNTAX dict", loop->name,
                                 "must have exactly two variable names");
    loop->key_name = names->at[0];
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, dictionary, &dict));
    TABLE_FOR_EACH (entry, &dict->table) {
        TRY(interrupt_poll_turn(interp));
        TRY(assign(interp, loop, names->at[0], entry->key, "key"));
        TRY(assign(interp, loop, names->at[1], entry->value, "value"));
        Status status = engine_eval_compiled(interp, script);
        if (status == TCL_ERROR)
            error_add_info(interp, "\n    (\"dict %s\" %s line %d)", loop->name, loop->script_noun,
                           interp->error_line);
        if (status == TCL_OK && loop->collect)
            status = loop->collect(interp, loop, entry);
        if (status != TCL_OK && status != TCL_CONTINUE)
            return status;
        interp_reset_result(interp);
    }
    return TCL_OK;
}

Status dict_for_command(Interp *interp, Args args) {
    DictLoop loop = {.name = "for", .script_noun = "body"};
    Status status = run_loop(interp, &loop, args.at[1], args.at[2], args.at[3]);
    return status == TCL_BREAK ? interp_return_empty(interp) : status;
}

static Status return_collected(Interp *interp, Status status, Value collected) {
    if (status != TCL_OK && status != TCL_BREAK)
        return status;
    interp_reset_result(interp);
    return interp_return(interp, collected);
}

static Status collect_mapped(Interp *interp, const DictLoop *loop, UNUSED const Entry *entry) {
    HELD Value value = interp_take_result(interp);
    Value key;
    TRY(var_get(interp, loop->key_name, NULL, 0, &key));
    return dict_store(interp, value_peek_dict(loop->collected), key, value);
}

Status dict_map_command(Interp *interp, Args args) {
    HELD Value mapped = value_retain(dict_new());
    DictLoop loop = {"map", "body", collect_mapped, NULL, mapped};
    return return_collected(interp, run_loop(interp, &loop, args.at[1], args.at[2], args.at[3]),
                            mapped);
}

static Status collect_accepted(Interp *interp, const DictLoop *loop, const Entry *entry) {
    HELD Value verdict = interp_take_result(interp);
    bool accepted;
    TRY(value_to_boolean(interp, verdict, &accepted));
    if (!accepted)
        return TCL_OK;
    return dict_store(interp, value_peek_dict(loop->collected), entry->key, entry->value);
}

Status dict_filter_by_script(Interp *interp, Args args) {
    if (args.count != 5)
        return interp_wrong_args(interp, args, 1,
                                 "dictionary script {keyVarName valueVarName} filterScript");
    HELD Value kept = value_retain(dict_new());
    DictLoop loop = {"filter", "script", collect_accepted, NULL, kept};
    return return_collected(interp, run_loop(interp, &loop, args.at[3], args.at[1], args.at[4]),
                            kept);
}

/* --- Entries as variables --- */

static Status run_bound(Interp *interp, BindingKind kind, Args args) {
    Value binding;
    TRY(dict_bind(interp, kind, (Args){args.at + 1, args.count - 2}, &binding));
    HELD Value held = value_retain(binding);
    Status status = interp_eval(interp, args.at[args.count - 1]);
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (body of \"dict %s\")", kind == BIND_ALL ? "with" : "update");
    Outcome outcome = outcome_save(interp, status);
    if (dict_unbind(interp, binding) == TCL_OK)
        return outcome_restore(interp, &outcome);
    outcome_discard(&outcome);
    return TCL_ERROR;
}

Status dict_update_command(Interp *interp, Args args) {
    return args.count % 2 == 0 ? builtin_wrong_args(interp, args)
                               : run_bound(interp, BIND_CHOSEN, args);
}

Status dict_with_command(Interp *interp, Args args) {
    return run_bound(interp, BIND_ALL, args);
}
