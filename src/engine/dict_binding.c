#include "engine/dict_binding.h"

#include "runtime/variable.h"
#include "value/dict.h"
#include "value/list.h"

/* A binding, taken apart. */
typedef struct {
    Value variable; /* The name of the one that holds the dict. */
    Args path;
    Args keys; /* Every `stride` words there is a key, and the last of them names its variable. */
    size_t stride;
} Bindings;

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

Status dict_bind(Interp *interp, BindingKind kind, Args words, Value *binding) {
    Args rest = args_from(words, 1);
    HELD_LIST List *keys = NULL;
    if (kind == BIND_ALL)
        TRY(bind_all(interp, &(Bindings){.variable = words.at[0], .path = rest}, &keys));
    else
        TRY(bind_chosen(interp, &(Bindings){.variable = words.at[0], .keys = rest}));
    *binding =
        list_new(ARGS(words.at[0], keys ? list_new(rest) : list_new_empty(),
                      keys ? list_value(keys) : list_new(rest), value_new_int(keys ? 1 : 2)));
    return TCL_OK;
}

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

Status dict_unbind(Interp *interp, Value binding) {
    const Value *parts = value_peek_list(binding)->at;
    return write_back(interp, &(Bindings){parts[0], list_items(value_peek_list(parts[1])),
                                          list_items(value_peek_list(parts[2])),
                                          (size_t)value_small_int(parts[3])});
}
