#include "commands/dict_commands.h"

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
        TRY(interrupt_poll(interp));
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

/* Entries that are in variables while a script runs. */
typedef struct {
    const char *command;
    Value variable; /* The name of the one that holds the dict. */
    Args path;
    Args keys; /* Every `stride` words there is a key, and the last of them names its variable. */
    size_t stride;
} Bindings;

/* An Updater whose operands are the length of a path, the path, and then keys and values, in which
 * NULL stands for a key to remove. */
static Status write_entries(Interp *interp, Value *slot, Args operands) {
    Args path = {operands.at + 1, (size_t)value_small_int(operands.at[0])};
    Dict *dict;
    TRY(dict_path_for_update(interp, slot, path, PATH_CREATE, &dict));
    for (size_t i = 1 + path.count; i < operands.count; i += 2) {
        if (operands.at[i + 1])
            TRY(dict_store(interp, dict, operands.at[i], operands.at[i + 1]));
        else
            dict_delete(dict, operands.at[i]);
    }
    return TCL_OK;
}

static Status write_back(Interp *interp, const Bindings *bindings) {
    Value outer, inner;
    if (var_get(interp, bindings->variable, NULL, VAR_QUIET, &outer) != TCL_OK)
        return TCL_OK;
    TRY(dict_follow(interp, outer, bindings->path, &inner));
    if (!inner)
        return TCL_OK;

    size_t count = 0, most = 1 + bindings->path.count + 2 * bindings->keys.count;
    SCOPED(mem_cleanup) Value *operands = mem_try_alloc(most * sizeof(Value));
    if (!operands)
        return interp_fail_memory(interp);
    operands[count++] = value_new_size(bindings->path.count);
    for (size_t i = 0; i < bindings->path.count; i++)
        operands[count++] = value_retain(bindings->path.at[i]);
    for (size_t i = 0; i < bindings->keys.count; i += bindings->stride) {
        Value name = bindings->keys.at[i + bindings->stride - 1], value;
        operands[count++] = value_retain(bindings->keys.at[i]);
        bool is_set = var_get(interp, name, NULL, VAR_QUIET, &value) == TCL_OK;
        operands[count++] = is_set ? value_retain(value) : NULL;
    }
    Status status = var_update(interp, bindings->variable, NULL, VAR_NO_READ_TRACE, write_entries,
                               (Args){operands, count}, &outer);
    for (size_t i = 0; i < count; i++)
        value_clear(&operands[i]);
    return status;
}

static Status run_bound(Interp *interp, const Bindings *bindings, Value script) {
    Status status = interp_eval(interp, script);
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (body of \"dict %s\")", bindings->command);
    Outcome outcome = outcome_save(interp, status);
    if (write_back(interp, bindings) == TCL_OK)
        return outcome_restore(interp, &outcome);
    outcome_discard(&outcome);
    return TCL_ERROR;
}

static Status bind_chosen(Interp *interp, const Bindings *bindings) {
    Value value;
    TRY(var_get(interp, bindings->variable, NULL, 0, &value));
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, value, &dict));
    for (size_t i = 0; i < bindings->keys.count; i += 2) {
        value = dict_find(dict, bindings->keys.at[i]);
        if (value)
            TRY(var_assign(interp, bindings->keys.at[i + 1], value));
        else
            (void)var_unset(interp, bindings->keys.at[i + 1], NULL, VAR_QUIET);
    }
    return TCL_OK;
}

Status dict_update_command(Interp *interp, Args args) {
    if (args.count % 2 == 0)
        return builtin_wrong_args(interp, args);
    Bindings bindings = {"update", args.at[1], {0}, {args.at + 2, args.count - 3}, 2};
    TRY(bind_chosen(interp, &bindings));
    return run_bound(interp, &bindings, args.at[args.count - 1]);
}

static Status bind_all(Interp *interp, const Bindings *bindings, List **keys) {
    Value outer;
    TRY(var_get(interp, bindings->variable, NULL, 0, &outer));
    HELD Value inner = NULL;
    TRY(dict_get(interp, outer, bindings->path, &inner));
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, inner, &dict));
    TRY(list_allocate(interp, dict->table.count, keys));
    TABLE_FOR_EACH (entry, &dict->table) {
        list_add(*keys, entry->key);
        TRY(var_assign(interp, entry->key, entry->value));
    }
    return TCL_OK;
}

Status dict_with_command(Interp *interp, Args args) {
    Bindings bindings = {"with", args.at[1], {args.at + 2, args.count - 3}, {0}, 1};
    HELD_LIST List *keys = NULL;
    TRY(bind_all(interp, &bindings, &keys));
    bindings.keys = list_items(keys);
    return run_bound(interp, &bindings, args.at[args.count - 1]);
}
