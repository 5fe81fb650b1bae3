/* The instructions that use variables. */
#include "engine/operations.h"

#include "value/arithmetic.h"
#include "value/dict.h"
#include "value/list.h"
#include "value/string.h"

static Status assign(UNUSED Interp *interp, Value *slot, Args operands) {
    value_store(slot, operands.at[0]);
    return TCL_OK;
}

static Status extend(Interp *interp, Value *slot, Args operands) {
    if (*slot == operands.at[0]) {
        value_store(&operands.at[0], value_new_int(0));
        return string_append(interp, slot, args_from(operands, 1));
    }
    Value joined;
    TRY(string_join(interp, operands, &joined));
    value_store(slot, joined);
    return TCL_OK;
}

static Status rebuild(Interp *interp, Value *slot, Args operands) {
    const CallSite *site = &interp->activation->code->calls[value_small_int(operands.at[0])];
    value_store(&operands.at[0], site->name);
    bool lends = *slot == operands.at[1];
    if (lends)
        value_clear(slot);
    interp_reset_result(interp);
    Status status = builtin_call(interp, site->builtin, operands);
    if (status == TCL_OK)
        value_store(slot, interp_result(interp));
    else if (lends)
        value_store(slot, operands.at[1]);
    TRY(status);
    return interp_return_empty(interp);
}

static const struct {
    Updater *updater;
    unsigned options;
} updates[] = {
    [UPDATE_SET] = {assign, 0},
    [UPDATE_INCR] = {arithmetic_increment, 0},
    [UPDATE_APPEND] = {string_append, VAR_NO_READ_TRACE},
    [UPDATE_LAPPEND] = {list_append, 0},
    [UPDATE_LSET] = {list_set, VAR_MUST_EXIST},
    [UPDATE_DICT_SET] = {dict_set, 0},
    [UPDATE_DICT_UNSET] = {dict_unset, 0},
    [UPDATE_DICT_INCR] = {dict_increment, 0},
    [UPDATE_DICT_APPEND] = {dict_append, 0},
    [UPDATE_DICT_LAPPEND] = {dict_list_append, 0},
    [UPDATE_EXTEND] = {extend, VAR_NO_READ_TRACE},
    [UPDATE_REBUILD] = {rebuild, VAR_NO_READ_TRACE},
};

/* The way for a variable that may have traces, which see what they would in tclsh's compiled code:
 * each piece of an `append`, and in a procedure no read before the `lappend` of one item. */
static Status update_by_name(Interp *interp, const Run *run, int32_t variable, Value key,
                             UpdateKind kind, Args operands, Value *stored) {
    Value name = variable_name(run->head.code, variable);
    if (kind == UPDATE_SET)
        return var_set(interp, name, key, operands.at[0], 0, stored);
    unsigned options = updates[kind].options;
    if (kind == UPDATE_LAPPEND && operands.count == 1 && run->procedure)
        options |= VAR_NO_READ_TRACE;
    for (; kind == UPDATE_APPEND && operands.count > 1; operands = args_from(operands, 1))
        TRY(var_update(interp, name, key, options, string_append, (Args){operands.at, 1}, stored));
    return var_update(interp, name, key, options, updates[kind].updater, operands, stored);
}

/* The caller owns a reference to each operand. */
static Status update_scalar(Interp *interp, Run *run, int32_t variable, UpdateKind kind,
                            Args operands, Value *stored) {
    Value *storage = variable_storage(run, variable);
    if (!storage || (!*storage && kind == UPDATE_LSET))
        return update_by_name(interp, run, variable, NULL, kind, operands, stored);
    TRY(updates[kind].updater(interp, storage, operands));
    *stored = *storage;
    return TCL_OK;
}

static Status add_element(Interp *interp, Table *elements, Value key, UpdateKind kind,
                          Args operands, Value *stored) {
    HELD Value value = NULL;
    TRY(updates[kind].updater(interp, &value, operands));
    Entry *entry = table_try_insert(elements, key);
    if (!entry)
        return interp_fail_memory(interp);
    *stored = entry->value = value_retain(value);
    return TCL_OK;
}

static Status update_element(Interp *interp, Run *run, int32_t variable, Value key, UpdateKind kind,
                             Args operands, Value *stored) {
    Table *elements = variable_elements(run, variable);
    Entry *entry = elements ? table_find(elements, key) : NULL;
    Value *storage = entry ? slot_storage(&entry->value) : NULL;
    if (storage && *storage) {
        TRY(updates[kind].updater(interp, storage, operands));
        *stored = *storage;
        return TCL_OK;
    }
    if (elements && !entry && kind != UPDATE_LSET)
        return add_element(interp, elements, key, kind, operands, stored);
    return update_by_name(interp, run, variable, key, kind, operands, stored);
}

Status op_get(Interp *interp, Run *run) {
    Value value;
    TRY(var_get(interp, variable_name(run->head.code, run->pc->b), NULL, 0, &value));
    return operation_result(interp, run, value);
}

Status op_get_element(Interp *interp, Run *run) {
    Value key, value;
    TRY(operands_read(interp, run, NULL, &key));
    HELD Value held = value_retain(key);
    TRY(var_get(interp, variable_name(run->head.code, run->pc->b), key, 0, &value));
    return operation_result(interp, run, value);
}

Status op_change(Interp *interp, Run *run) {
    Value operand, stored;
    TRY(operands_read(interp, run, NULL, &operand));
    HELD Value held = value_retain(operand);
    TRY(update_scalar(interp, run, run->pc->b, run->pc->mode, ARGS(operand), &stored));
    return operation_result(interp, run, stored);
}

Status op_incr_local(Interp *interp, Run *run) {
    Value stored;
    return update_scalar(interp, run, run->pc->b, UPDATE_INCR, ARGS(value_new_int(run->pc->c)),
                         &stored);
}

/* Takes the operands b and c into `pair`, as references that the caller releases. */
static Status take_pair(Interp *interp, Run *run, Value pair[2]) {
    TRY(operands_read(interp, run, &pair[0], &pair[1]));
    value_retain(pair[0]);
    value_retain(pair[1]);
    operands_release(run);
    return TCL_OK;
}

Status op_lset(Interp *interp, Run *run) {
    Value pair[2], stored;
    TRY(take_pair(interp, run, pair));
    Status status = update_scalar(interp, run, run->pc->a, UPDATE_LSET, (Args){pair, 2}, &stored);
    temps_release(pair, 2);
    return status;
}

Status op_set_element(Interp *interp, Run *run) {
    Value pair[2], stored;
    TRY(take_pair(interp, run, pair));
    Status status =
        update_element(interp, run, run->pc->a, pair[0], UPDATE_SET, (Args){pair + 1, 1}, &stored);
    temps_release(pair, 2);
    return status;
}

static Status finish_update(Interp *interp, Run *run, Value stored) {
    value_retain(stored);
    temps_release(run->registers + run->pc->c, run->pc->count);
    return register_store(interp, run, run->pc->a, stored);
}

Status op_update(Interp *interp, Run *run) {
    const Instruction *pc = run->pc;
    Value stored;
    TRY(update_scalar(interp, run, pc->b, pc->mode, (Args){run->registers + pc->c, pc->count},
                      &stored));
    return finish_update(interp, run, stored);
}

Status op_update_element(Interp *interp, Run *run) {
    const Instruction *pc = run->pc;
    Args operands = {run->registers + pc->c, pc->count};
    Value stored;
    TRY(update_element(interp, run, pc->b, operands.at[0], pc->mode, args_from(operands, 1),
                       &stored));
    return finish_update(interp, run, stored);
}

static Status unset_by_name(Interp *interp, const Run *run, Value key) {
    bool quiet = run->pc->mode;
    Status status =
        var_unset(interp, variable_name(run->head.code, run->pc->b), key, quiet ? VAR_QUIET : 0);
    return quiet ? TCL_OK : status;
}

Status op_unset(Interp *interp, Run *run) {
    int32_t variable = run->pc->b;
    if (variable < 0 || !slot_is_value(run->registers[variable]))
        return unset_by_name(interp, run, NULL);
    value_clear(&run->registers[variable]);
    return TCL_OK;
}

Status op_unset_element(Interp *interp, Run *run) {
    Value key;
    TRY(operands_read(interp, run, NULL, &key));
    HELD Value held = value_retain(key);
    operands_release(run);
    return unset_by_name(interp, run, key);
}

Status op_exists(Interp *interp, Run *run) {
    Value *storage = variable_storage(run, run->pc->b);
    bool exists = storage ? *storage != NULL
                          : var_exists(interp, variable_name(run->head.code, run->pc->b), NULL);
    return operation_result(interp, run, value_from_bool(exists));
}

Status op_exists_element(Interp *interp, Run *run) {
    Value key;
    TRY(operands_read(interp, run, NULL, &key));
    HELD Value held = value_retain(key);
    Table *elements = variable_elements(run, run->pc->b);
    Entry *entry = elements ? table_find(elements, key) : NULL;
    bool exists = elements && (!entry || slot_is_value(entry->value))
                      ? entry != NULL
                      : var_exists(interp, variable_name(run->head.code, run->pc->b), key);
    return operation_result(interp, run, value_from_bool(exists));
}

Status op_link(Interp *interp, Run *run) {
    const Instruction *pc = run->pc;
    VariableSite *site = &run->head.code->variables[~pc->b];
    TRY(pc->mode ? var_declare_global(interp, site->name) : var_declare(interp, site->name, NULL));
    if (slot_has_var(run->registers[pc->a]))
        site_remember(site, run->head.frame->ns, slot_var(run->registers[pc->a]));
    return TCL_OK;
}

Status op_upvar(Interp *interp, Run *run) {
    const Instruction *pc = run->pc;
    Frame *other = pc->c < 0 ? interp->global_frame : interp->frame;
    for (int32_t i = 0; other && i < pc->c; i++)
        other = other->caller;
    bool was_level;
    if (!other)
        TRY(frame_from_level(interp, value_new_int(pc->c), &other, &was_level));
    Value name;
    TRY(operands_read(interp, run, &name, NULL));
    HELD Value held = value_retain(name);
    operands_release(run);
    return var_link(interp, other, name, run->head.code->locals.names[pc->a]);
}

Status op_namespace_upvar(Interp *interp, Run *run) {
    Value name, links;
    Namespace *ns;
    TRY(operands_read(interp, run, &name, &links));
    TRY(namespace_from_value(interp, name, &ns));
    operands_release(run);
    Args pairs = list_items(value_peek_list(links));
    for (size_t i = 0; i < pairs.count; i += 2) {
        int64_t local = value_small_int(pairs.at[i + 1]);
        Value *slot = &run->registers[local];
        Var *var = *slot ? NULL : var_existing_in_namespace(ns, pairs.at[i]);
        if (LIKELY(var))
            slot_link(slot, var);
        else
            TRY(var_link_to_namespace(interp, ns, pairs.at[i],
                                      run->head.code->locals.names[local]));
    }
    return TCL_OK;
}
