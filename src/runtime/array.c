#include "runtime/array.h"

#include "runtime/variable_place.h"
#include "value/dict.h"
#include "value/list.h"
#include "value/shortage.h"

static Status run_array_traces(VarPlace *place) {
    if (!place->var || !(place->var->flags & VAR_TRACED) || place->var->value)
        return TCL_OK;
    place_pin(place);
    return place_run_traces(place, VAR_ON_ARRAY, 0);
}

Status array_find(Interp *interp, Value name, Var **array) {
    *array = NULL;
    VAR_PLACE(place, interp, name, NULL);
    if (place_find(&place, interp->frame, 0) != PLACE_FOUND)
        return TCL_OK;
    TRY(run_array_traces(&place));
    if (place.var && place.var->flags & VAR_ARRAY)
        *array = place.var;
    return TCL_OK;
}

size_t array_size(const Var *array) {
    if (!var_array(array)->has_vars)
        return array->elements->count;
    size_t size = 0;
    TABLE_FOR_EACH (entry, array->elements) {
        size += slot_is_set(entry->value);
    }
    return size;
}

static void list_element(List *list, const Entry *entry, bool with_value) {
    Value value = slot_has_var(entry->value) ? slot_var(entry->value)->value : entry->value;
    if (!value)
        return;
    list_add(list, entry->key);
    if (with_value)
        list_add(list, value);
}

static Status list_elements(Interp *interp, const Table *elements, Value pattern, bool with_values,
                            Value *list) {
    NumberText room;
    Text glob = pattern ? value_text(pattern, &room) : (Text){0};
    SCOPED(entries_free) Entries found = table_matching(elements, glob);
    TRY(shortage_check(interp));
    TRY(list_with_capacity(interp, with_values ? 2 * found.count : found.count, list));
    for (size_t i = 0; i < found.count; i++)
        list_element(value_peek_list(*list), found.at[i], with_values);
    return TCL_OK;
}

Status array_keys(Interp *interp, const Var *array, Value pattern, Value *keys) {
    return list_elements(interp, array->elements, pattern, false, keys);
}

static bool has_traces(const Var *array) {
    if (array->flags & VAR_TRACED)
        return true;
    if (!var_array(array)->has_vars)
        return false;
    TABLE_FOR_EACH (entry, array->elements) {
        if (slot_has_var(entry->value) && slot_var(entry->value)->flags & VAR_TRACED)
            return true;
    }
    return false;
}

/* An element that cannot be read is left out, unless the whole array has gone. */
static Status read_pairs(Interp *interp, Value name, const Var *array, const List *keys,
                         Value *pairs) {
    HELD Value list = value_retain(list_new_empty());
    for (size_t i = 0; i < keys->count; i++) {
        Value value;
        if (var_get(interp, name, keys->at[i], 0, &value) == TCL_OK)
            TRY(list_append(interp, &list, ARGS(keys->at[i], value)));
        else if (array->flags & VAR_ARRAY)
            interp_reset_result(interp);
        else
            return TCL_ERROR;
    }
    *pairs = value_retain(list);
    return TCL_OK;
}

Status array_pairs(Interp *interp, Value name, Var *array, Value pattern, Value *pairs) {
    bool traced = has_traces(array);
    Value listed;
    TRY(list_elements(interp, array->elements, pattern, !traced, &listed));
    if (!traced) {
        *pairs = value_retain(listed);
        return TCL_OK;
    }
    HELD Value held = value_retain(listed);
    HELD_LIST List *keys = NULL;
    TRY(value_to_list(interp, held, &keys));
    array->references++;
    Status status = read_pairs(interp, name, array, keys, pairs);
    var_release(array);
    return status;
}

static inline Status set_element(const VarPlace *place, Value key, Value value) {
    if (LIKELY(place->var->flags == VAR_ARRAY)) {
        Entry *entry = table_try_insert(place->var->elements, key);
        if (LIKELY(entry && !slot_has_var(entry->value))) {
            value_store(&entry->value, value);
            return TCL_OK;
        }
    }
    return var_set(place->interp, place->name, key, value, 0, NULL);
}

static Status ensure_array(const VarPlace *place, bool has_elements) {
    if (var_can_become_array(place->var))
        var_become_array(place->var);
    /* If there are elements, the first will fail with its own message. */
    if (place->var->flags & VAR_ARRAY || has_elements)
        return TCL_OK;
    return place_fail(place, 0, "array set", "variable isn't array", "TCL WRITE ARRAY");
}

static Status set_from_dict(const VarPlace *place, Value pairs) {
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(place->interp, pairs, &dict));
    TRY(ensure_array(place, dict->table.count > 0));
    TABLE_FOR_EACH (entry, &dict->table) {
        TRY(set_element(place, entry->key, entry->value));
    }
    return TCL_OK;
}

static Status set_from_list(const VarPlace *place, Value pairs) {
    HELD_LIST List *list = NULL;
    TRY(value_to_list(place->interp, pairs, &list));
    if (list->count % 2 != 0)
        return interp_fail(place->interp, "TCL ARGUMENT FORMAT",
                           "list must have an even number of elements");
    TRY(ensure_array(place, list->count > 0));
    for (size_t i = 0; i < list->count; i += 2)
        TRY(set_element(place, list->at[i], list->at[i + 1]));
    return TCL_OK;
}

Status array_set(Interp *interp, Value name, Value pairs) {
    Var *unused;
    TRY(array_find(interp, name, &unused));
    VAR_PLACE(place, interp, name, NULL);
    PlaceFault fault = place_find(&place, interp->frame, VAR_CREATE);
    if (fault != PLACE_FOUND)
        return place_fail_to_find(&place, 0, "set", fault);
    place_pin(&place);
    if (place.array)
        return interp_fail_about(interp, "TCL LOOKUP VARNAME", CSTRING(name),
                                 "can't set \"%s\": variable isn't array", CSTRING(name));
    bool is_pure_dict = value_peek_dict(pairs) && !value_object(pairs)->bytes;
    return is_pure_dict ? set_from_dict(&place, pairs) : set_from_list(&place, pairs);
}

Status array_start_search(Interp *interp, Var *array, int *number) {
    Value keys;
    TRY(array_keys(interp, array, NULL, &keys));
    ArraySearch *newest = var_array(array)->searches, *search = NEW(ArraySearch);
    *number = newest ? newest->number + 1 : 1;
    *search = (ArraySearch){.next = newest, .number = *number, .keys = value_retain(keys)};
    var_array(array)->searches = search;
    array->flags |= VAR_SEARCHED;
    return TCL_OK;
}

ArraySearch *array_find_search(const Var *array, int number) {
    ArraySearch *search = var_array(array)->searches;
    while (search && search->number != number)
        search = search->next;
    return search;
}

Value array_search_next(const Var *array, ArraySearch *search, bool advance) {
    const List *keys = value_peek_list(search->keys);
    for (; keys && search->position < keys->count; search->position++) {
        /* An element may have been unset by way of a link. */
        const Entry *entry = table_find(array->elements, keys->at[search->position]);
        if (entry && slot_is_set(entry->value)) {
            search->position += advance;
            return entry->key;
        }
    }
    return NULL;
}

void array_end_search(Var *array, ArraySearch *search) {
    ArraySearch **link = &var_array(array)->searches;
    while (*link != search)
        link = &(*link)->next;
    *link = search->next;
    value_release(search->keys);
    mem_free(search);
    if (!var_array(array)->searches)
        array->flags &= ~VAR_SEARCHED;
}
