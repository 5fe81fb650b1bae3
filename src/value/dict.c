#include "value/dict.h"

#include "base/panic.h"
#include "base/reserve.h"
#include "value/arithmetic.h"
#include "value/list.h"
#include "value/number.h"
#include "value/string.h"

/* --- Storage --- */

static Dict *allocate(void) {
    Dict *dict = cell_alloc(sizeof *dict);
    *dict = (Dict){.references = 1};
    return dict;
}

void dict_free(Dict *dict) {
    TABLE_FOR_EACH (entry, &dict->table)
        value_release(entry->value);
    table_free(&dict->table);
    value_clear(&dict->key_objects);
    cell_free(dict, sizeof *dict);
}

/* Takes over the caller's reference. The second word says whether the text repeats a key. */
static Value attach(Tcl_Obj *object, Dict *dict, bool repeats_keys) {
    object->internalRep.ptrAndLongRep.ptr = dict;
    object->internalRep.ptrAndLongRep.value = repeats_keys;
    return value_from_object(object);
}

Value dict_new(void) {
    return attach(object_new(&dict_type), allocate(), false);
}

Value dict_value(Dict *dict) {
    dict->references++;
    return attach(object_new(&dict_type), dict, false);
}

Dict *value_peek_dict_as_list(Value value) {
    Dict *dict = value_peek_dict(value);
    return dict && !value_object(value)->internalRep.ptrAndLongRep.value ? dict : NULL;
}

static Status copy_dict(Interp *interp, const Dict *dict, Dict **copy) {
    Table table;
    if (!table_try_copy(&table, &dict->table))
        return interp_fail_memory(interp);
    TABLE_FOR_EACH (entry, &table)
        value_retain(entry->value);
    *copy = allocate();
    (*copy)->table = table;
    return TCL_OK;
}

Status dict_store(Interp *interp, Dict *dict, Value key, Value value) {
    value_retain(value);
    Entry *entry = table_try_insert(&dict->table, key);
    if (UNLIKELY(!entry)) {
        value_release(value);
        return interp_fail_memory(interp);
    }
    Value old = entry->value;
    entry->value = value;
    value_clear(&old);
    return TCL_OK;
}

Status dict_store_pairs(Interp *interp, Dict *dict, Args pairs) {
    if (!table_try_reserve(&dict->table, pairs.count / 2))
        return interp_fail_memory(interp);
    for (size_t i = 0; i + 1 < pairs.count; i += 2)
        TRY(dict_store(interp, dict, pairs.at[i], pairs.at[i + 1]));
    return TCL_OK;
}

void dict_delete(Dict *dict, Value key) {
    Entry *entry = table_find(&dict->table, key);
    if (!entry)
        return;
    HELD Value old = entry->value;
    table_remove(&dict->table, entry);
}

Value dict_find_named(const Dict *dict, const char *key) {
    const Entry *entry = table_find_text(&dict->table, text_of(key));
    return entry ? entry->value : NULL;
}

/* --- Converting --- */

Status dict_convert(Interp *interp, Value value, Dict **dict) {
    HELD_LIST List *pairs = NULL;
    if (value_is_immediate(value) || value_peek_list(value))
        TRY(value_to_list(interp, value, &pairs));
    else
        TRY(list_text_parse(interp, TEXT(value), PARSE_AS_DICT, &pairs));
    if (pairs->count % 2 != 0)
        return interp_fail(interp, "TCL VALUE DICTIONARY", "missing value to go with key");

    HELD_DICT Dict *made = allocate();
    TRY(dict_store_pairs(interp, made, list_items(pairs)));
    bool repeats_keys = made->table.count < pairs->count / 2;
    if (repeats_keys)
        (void)TEXT(value); /* Only the text will remember the repeats. */
    object_set_type(value_object(value), &dict_type);
    attach(value_object(value), made, repeats_keys);
    made->references += 2;
    *dict = made;
    return TCL_OK;
}

Status dict_for_update(Interp *interp, Value *slot, Dict **dict) {
    if (!*slot)
        value_store(slot, dict_new());
    HELD_DICT Dict *old = NULL;
    TRY(value_to_dict(interp, *slot, &old));
    if (value_is_shared(*slot)) {
        TRY(copy_dict(interp, old, dict));
        value_store(slot, attach(object_new(&dict_type), *dict, false));
        return TCL_OK;
    }
    *dict = old;
    if (old->references > 2) { /* The object has one, and so does this function. */
        TRY(copy_dict(interp, old, dict));
        old->references--;
    }
    object_forget_text(value_object(*slot));
    attach(value_object(*slot), *dict, false);
    return TCL_OK;
}

static Dict *own_dict(Value value) {
    Dict *dict = value_peek_writable_dict(value);
    if (!dict && dict_for_update(NULL, &value, &dict) != TCL_OK)
        panic("a value that should be a dict is not one");
    return dict;
}

void dict_put(Value dict, Value key, Value value) {
    if (dict_store(NULL, own_dict(dict), key, value) != TCL_OK)
        shortage_note(SHORTAGE_PASSING);
}

void dict_put_named(Value dict, const char *key, Value value) {
    dict_put(dict, value_new_string(key), value);
}

void dict_remove(Value dict, Value key) {
    dict_delete(own_dict(dict), key);
}

/* --- Paths --- */

static COLD Status fail_unknown_key(Interp *interp, Value key) {
    const char *name = CSTRING(key);
    return interp_fail_about(interp, "TCL LOOKUP DICT", name, "key \"%s\" not known in dictionary",
                             name);
}

/* Borrowed from the value, since no immediate is a dict. */
static ALWAYS_INLINE Status borrow_dict(Interp *interp, Value value, Dict **dict) {
    if (LIKELY(*dict = value_peek_dict(value)))
        return TCL_OK;
    TRY(dict_convert(interp, value, dict));
    (*dict)->references--;
    return TCL_OK;
}

/* Gives what `keys` lead to, borrowed. A missing key gives NULL if it could be created. */
static ALWAYS_INLINE Status follow(Interp *interp, Value value, Args keys, DictPathMode mode,
                                   Value *found) {
    for (size_t i = 0; i < keys.count && value; i++) {
        Dict *dict;
        TRY(borrow_dict(interp, value, &dict));
        value = dict_find(dict, keys.at[i]);
        if (!value && mode == PATH_MUST_EXIST)
            return fail_unknown_key(interp, keys.at[i]);
    }
    *found = value;
    return TCL_OK;
}

Status dict_get(Interp *interp, Value dict, Args keys, Value *value) {
    TRY(follow(interp, dict, keys, PATH_MUST_EXIST, value));
    value_retain(*value);
    return TCL_OK;
}

Status dict_follow(Interp *interp, Value dict, Args keys, Value *value) {
    return follow(interp, dict, keys, PATH_CREATE, value);
}

bool dict_exists(Value dict, Args keys) {
    Value found;
    return dict_follow(NULL, dict, keys, &found) == TCL_OK && found;
}

/* A dict on the way is copied or loses its text, so the whole way is checked first. */
static NOINLINE Status prepare_path(Interp *interp, Value *slot, Args keys, DictPathMode mode,
                                    Dict **dict) {
    if (!*slot && mode == PATH_MUST_EXIST && keys.count > 0)
        return fail_unknown_key(interp, keys.at[0]);
    Value last = NULL;
    TRY(follow(interp, *slot, keys, mode, &last));
    if (last)
        TRY(borrow_dict(interp, last, dict));
    TRY(dict_for_update(interp, slot, dict));
    for (size_t i = 0; i < keys.count; i++) {
        Entry *entry = table_try_insert(&(*dict)->table, keys.at[i]);
        if (!entry)
            return interp_fail_memory(interp);
        TRY(dict_for_update(interp, &entry->value, dict));
    }
    return TCL_OK;
}

static ALWAYS_INLINE Status descend(Interp *interp, Value *slot, Args keys, DictPathMode mode,
                                    Dict **dict) {
    while (*slot && (*dict = value_peek_writable_dict(*slot))) {
        if (keys.count == 0)
            return TCL_OK;
        Entry *entry = table_find(&(*dict)->table, keys.at[0]);
        if (!entry)
            break;
        slot = &entry->value;
        keys = args_from(keys, 1);
    }
    return prepare_path(interp, slot, keys, mode, dict);
}

Status dict_path_for_update(Interp *interp, Value *slot, Args keys, DictPathMode mode,
                            Dict **dict) {
    return descend(interp, slot, keys, mode, dict);
}

/* --- Updaters --- */

Status dict_set(Interp *interp, Value *slot, Args operands) {
    HELD Value pin = value_pin_if_among(*slot, operands);
    size_t depth = operands.count - 2;
    Dict *dict;
    TRY(descend(interp, slot, (Args){operands.at, depth}, PATH_CREATE, &dict));
    Entry *entry = table_find(&dict->table, operands.at[depth]);
    if (!entry)
        return dict_store(interp, dict, operands.at[depth], operands.at[depth + 1]);
    value_store(&entry->value, operands.at[depth + 1]);
    return TCL_OK;
}

Status dict_unset(Interp *interp, Value *slot, Args operands) {
    HELD Value pin = value_pin_if_among(*slot, operands);
    size_t depth = operands.count - 1;
    Dict *dict;
    TRY(dict_path_for_update(interp, slot, (Args){operands.at, depth}, PATH_MUST_EXIST, &dict));
    dict_delete(dict, operands.at[depth]);
    return TCL_OK;
}

/* Applies `updater`, with the other operands, to what the first operand maps to. */
static ALWAYS_INLINE Status update_entry(Interp *interp, Value *slot, Args operands,
                                         Updater *updater) {
    HELD Value pin = value_pin_if_among(*slot, operands);
    Dict *dict;
    Entry *entry = NULL;
    if (*slot) {
        TRY(borrow_dict(interp, *slot, &dict));
        entry = table_find(&dict->table, operands.at[0]);
    }
    if (entry && value_peek_writable_dict(*slot))
        return updater(interp, &entry->value, args_from(operands, 1));

    HELD Value value = entry ? value_retain(entry->value) : NULL;
    TRY(updater(interp, &value, args_from(operands, 1)));
    TRY(dict_for_update(interp, slot, &dict));
    return dict_store(interp, dict, operands.at[0], value ? value : value_empty());
}

static Status increment(Interp *interp, Value *slot, Args operands) {
    Value amount = operands.count > 0 ? operands.at[0] : value_from_small_int(1);
    if (*slot && value_is_small_int(*slot) && value_is_small_int(amount)) {
        value_store(slot, value_new_int(value_small_int(*slot) + value_small_int(amount)));
        return TCL_OK;
    }
    if (*slot)
        return arithmetic_increment(interp, slot, ARGS(amount));
    if (!number_is_integer(value_number(amount))) {
        (void)interp_fail(interp, "TCL VALUE NUMBER", "expected integer but got \"%s\"",
                          CSTRING(amount));
        error_add_info(interp, "\n    (reading increment)");
        return TCL_ERROR;
    }
    value_store(slot, amount);
    return TCL_OK;
}

/* With nothing to add, what is there need not even be a list. */
static Status append_items(Interp *interp, Value *slot, Args operands) {
    return operands.count > 0 ? list_append(interp, slot, operands) : TCL_OK;
}

Status dict_increment(Interp *interp, Value *slot, Args operands) {
    return update_entry(interp, slot, operands, increment);
}

Status dict_append(Interp *interp, Value *slot, Args operands) {
    return update_entry(interp, slot, operands, string_append);
}

Status dict_list_append(Interp *interp, Value *slot, Args operands) {
    return update_entry(interp, slot, operands, append_items);
}

/* --- The type --- */

static void free_dict_form(Tcl_Obj *object) {
    dict_release(object->internalRep.otherValuePtr);
}

static void share_dict_form(Tcl_Obj *object, Tcl_Obj *copy) {
    Dict *dict = object->internalRep.otherValuePtr;
    dict->references++;
    copy->typePtr = &dict_type;
    copy->internalRep = object->internalRep;
}

static int set_dict_form(Tcl_Interp *interp, Tcl_Obj *object) {
    Dict *dict;
    return borrow_dict((Interp *)interp, value_from_object(object), &dict);
}

const Tcl_ObjType dict_type = {"dict", free_dict_form, share_dict_form, list_text_update,
                               set_dict_form};
