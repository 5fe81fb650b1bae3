/* Dictionaries. Like a List, a Dict is counted apart from its object, and copied on write. */
#ifndef PINION_VALUE_DICT_H
#define PINION_VALUE_DICT_H

#include "value/table.h"

typedef struct Dict {
    Table table; /* Maps to Values, which the Dict owns. */
    size_t references;
    /* The C API's: a dict from integer keys to the objects that stand for them, or NULL. */
    Value key_objects;
} Dict;

extern const Tcl_ObjType dict_type;

void dict_free(Dict *dict);

static inline void dict_release(Dict *dict) {
    if (--dict->references == 0)
        dict_free(dict);
}

static inline void dict_cleanup(Dict **variable) {
    if (*variable)
        dict_release(*variable);
}

/* `HELD_DICT Dict *dict = NULL;` releases the dict at the end of its block. */
#define HELD_DICT SCOPED(dict_cleanup)

/* The value's Dict, borrowed, if it has one already. */
static inline Dict *value_peek_dict(Value value) {
    return value_has_type(value, &dict_type) ? value_object(value)->internalRep.otherValuePtr
                                             : NULL;
}

/* The value's Dict, if it may be changed in place and the value has no text to go stale. */
static inline Dict *value_peek_writable_dict(Value value) {
    Dict *dict = value_peek_dict(value);
    if (!dict || dict->references > 1 || value_is_shared(value) || value_object(value)->bytes)
        return NULL;
    return dict;
}

/* The value's Dict, if its keys and values are all that the value holds as a list: that is, unless
 * its text repeats a key. */
Dict *value_peek_dict_as_list(Value value);

Status dict_convert(Interp *interp, Value value, Dict **dict);

/* Gives a reference that the caller releases. */
static inline Status value_to_dict(Interp *interp, Value value, Dict **dict) {
    if (UNLIKELY(!value_has_type(value, &dict_type)))
        return dict_convert(interp, value, dict);
    *dict = value_object(value)->internalRep.otherValuePtr;
    (*dict)->references++;
    return TCL_OK;
}

/* Makes `*slot` an unshared dict, whose Dict (borrowed) the caller may then change. */
Status dict_for_update(Interp *interp, Value *slot, Dict **dict);

/* These change a Dict that may be changed. */
Status dict_store(Interp *interp, Dict *dict, Value key, Value value);
Status dict_store_pairs(Interp *interp, Dict *dict, Args pairs);
void dict_delete(Dict *dict, Value key);

Value dict_new(void);

/* A new value with a reference of its own to `dict`. */
Value dict_value(Dict *dict);

/* These change an unshared dict that the caller made. */
void dict_put(Value dict, Value key, Value value);
void dict_put_named(Value dict, const char *key, Value value);
void dict_remove(Value dict, Value key);

/* NULL if the key is not there. */
static inline Value dict_find(const Dict *dict, Value key) {
    return table_get(&dict->table, key);
}

Value dict_find_named(const Dict *dict, const char *key);

/* --- The operations behind commands and instructions --- */

/* `dict get`; with no keys, the value itself. Unlike most results, `*value` is retained. */
Status dict_get(Interp *interp, Value dict, Args keys, Value *value);

/* What `keys` lead to, borrowed, or NULL if one is missing. Fails if a step is no dict. */
Status dict_follow(Interp *interp, Value dict, Args keys, Value *value);
bool dict_exists(Value dict, Args keys);

/* As dict_for_update(), for the dict that `keys` lead to. Those that are missing are made, or else
 * are an error. */
typedef enum { PATH_CREATE, PATH_MUST_EXIST } DictPathMode;
Status dict_path_for_update(Interp *interp, Value *slot, Args keys, DictPathMode mode, Dict **dict);

/* The operands are the words after the variable's name. An empty slot counts as an empty dict. */
Updater dict_set, dict_unset, dict_increment, dict_append, dict_list_append;

#endif
