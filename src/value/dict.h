/* Dictionaries. Like a List, a Dict is counted apart from its object, and copied on write. */
#ifndef PINION_VALUE_DICT_H
#define PINION_VALUE_DICT_H

#include "value/table.h"

typedef struct Dict {
    Table table; /* Maps to Values, which the Dict owns. */
    size_t references;
} Dict;

extern const Tcl_ObjType dict_type;

void dict_release(Dict *dict);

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

/* Gives a reference that the caller releases. */
Status value_to_dict(Interp *interp, Value value, Dict **dict);

/* Makes `*slot` an unshared dict, whose Dict (borrowed) the caller may then change. */
Status dict_for_update(Interp *interp, Value *slot, Dict **dict);

Value dict_new(void);

/* These change an unshared dict that the caller made. */
void dict_put(Value dict, Value key, Value value);
void dict_put_named(Value dict, const char *key, Value value);
void dict_remove(Value dict, Value key);

/* NULL if the key is not there. */
Value dict_find(const Dict *dict, Value key);
Value dict_find_named(const Dict *dict, const char *key);

/* --- The operations behind commands and instructions --- */

/* `dict get`, with at least one key. Unlike most results, `*value` is retained. */
Status dict_get(Interp *interp, Value dict, Args keys, Value *value);
bool dict_exists(Value dict, Args keys);

/* The operands are the words after the variable's name. An empty slot counts as an empty dict. */
Updater dict_set, dict_unset, dict_increment, dict_append, dict_list_append;

#endif
