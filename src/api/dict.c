/* Dictionaries.
 *
 * A table keeps an integer key as an immediate, whereas C code counts on the dict owning an object
 * for each key. Those objects are kept on the side, in the Dict's `key_objects`. */
#include "value/dict.h"
#include "api/api.h"

/* The Dict that is the object's internal form, and so lasts while the object is left alone. */
static Status borrow_dict(Tcl_Interp *interp, Tcl_Obj *object, Dict **dict) {
    TRY(value_to_dict(interp_of(interp), value_of(object), dict));
    dict_release(*dict);
    return TCL_OK;
}

/* The object for an entry's key. If there is none yet, it is `offered`, unless that is NULL. */
static Tcl_Obj *key_object(Dict *dict, Value key, Value offered) {
    if (!value_is_immediate(key))
        return value_object(key);
    if (!dict->key_objects)
        dict->key_objects = value_retain(dict_new());
    Value object = dict_find(value_peek_dict(dict->key_objects), key);
    if (!object)
        dict_put(dict->key_objects, key, object = offered ? offered : value_of(value_box(key)));
    return value_object(object);
}

Tcl_Obj *Tcl_NewDictObj(void) {
    return api_fresh(dict_new());
}

int Tcl_DictObjSize(Tcl_Interp *interp, Tcl_Obj *object, int *size) {
    Dict *dict;
    TRY(borrow_dict(interp, object, &dict));
    *size = (int)dict->table.count;
    return TCL_OK;
}

int Tcl_DictObjGet(Tcl_Interp *interp, Tcl_Obj *object, Tcl_Obj *key, Tcl_Obj **value) {
    Dict *dict;
    *value = NULL;
    TRY(borrow_dict(interp, object, &dict));
    Entry *entry = table_find(&dict->table, value_of(key));
    if (entry)
        *value = api_box_slot(&entry->value);
    return TCL_OK;
}

/* --- Changing --- */

/* The operands are the keys and then the value. */
static Status put_at_path(Interp *interp, Value *slot, Args operands) {
    Args path = {operands.at, operands.count - 2};
    Value key = operands.at[path.count];
    Dict *dict;
    TRY(dict_path_for_update(interp, slot, path, PATH_CREATE, &dict));
    TRY(dict_store(interp, dict, key, operands.at[path.count + 1]));
    key_object(dict, table_find(&dict->table, key)->key, key);
    return TCL_OK;
}

static Status remove_at_path(Interp *interp, Value *slot, Args keys) {
    Args path = {keys.at, keys.count - 1};
    Dict *dict;
    TRY(dict_path_for_update(interp, slot, path, PATH_MUST_EXIST, &dict));
    dict_delete(dict, keys.at[path.count]);
    if (dict->key_objects)
        dict_remove(dict->key_objects, keys.at[path.count]);
    return TCL_OK;
}

static void require_keys(int count, const char *function) {
    if (count < 1)
        Tcl_Panic("%s called with empty key list", function);
}

static Status put(Tcl_Interp *interp, Tcl_Obj *dict, Args keys, Tcl_Obj *value,
                  const char *function) {
    SCOPED(mem_cleanup) Value *all = mem_alloc((keys.count + 1) * sizeof(Value));
    memcpy(all, keys.at, keys.count * sizeof(Value));
    all[keys.count] = value_of(value);
    PINNED_WORDS(operands, ((Args){all, keys.count + 1}));
    return api_update(interp_of(interp), dict, put_at_path, operands.args, function);
}

int Tcl_DictObjPut(Tcl_Interp *interp, Tcl_Obj *dict, Tcl_Obj *key, Tcl_Obj *value) {
    return put(interp, dict, ARGS(value_of(key)), value, __func__);
}

int Tcl_DictObjPutKeyList(Tcl_Interp *interp, Tcl_Obj *dict, int count, Tcl_Obj *const *keys,
                          Tcl_Obj *value) {
    require_keys(count, __func__);
    return put(interp, dict, args_of(count, keys), value, __func__);
}

int Tcl_DictObjRemove(Tcl_Interp *interp, Tcl_Obj *dict, Tcl_Obj *key) {
    api_require_unshared(dict, __func__);
    return Tcl_DictObjRemoveKeyList(interp, dict, 1, &key);
}

int Tcl_DictObjRemoveKeyList(Tcl_Interp *interp, Tcl_Obj *dict, int count, Tcl_Obj *const *keys) {
    require_keys(count, __func__);
    /* A key may be the dict's own, and go with its entry; so it is the text that is used. */
    WORDS(copies, (size_t)count);
    for (int i = 0; i < count; i++)
        words_add(&copies, ARGS(value_new_text(TEXT(value_of(keys[i])))));
    return api_update(interp_of(interp), dict, remove_at_path, copies.args, __func__);
}

/* --- Searching. A search holds the Dict, so a change meanwhile goes to a copy. --- */

int Tcl_DictObjFirst(Tcl_Interp *interp, Tcl_Obj *object, Tcl_DictSearch *search, Tcl_Obj **key,
                     Tcl_Obj **value, int *done) {
    Dict *dict;
    TRY(value_to_dict(interp_of(interp), value_of(object), &dict));
    *search = (Tcl_DictSearch){.dictionaryPtr = (Tcl_Dict)dict};
    Tcl_DictObjNext(search, key, value, done);
    return TCL_OK;
}

void Tcl_DictObjNext(Tcl_DictSearch *search, Tcl_Obj **key, Tcl_Obj **value, int *done) {
    Dict *dict = (Dict *)search->dictionaryPtr;
    Entry *entry = dict ? table_next(&dict->table, search->next) : NULL;
    search->next = entry;
    *done = !entry;
    if (!entry) {
        Tcl_DictObjDone(search);
        return;
    }
    GIVE(key, key_object(dict, entry->key, NULL));
    GIVE(value, api_box_slot(&entry->value));
}

void Tcl_DictObjDone(Tcl_DictSearch *search) {
    if (search->dictionaryPtr)
        dict_release((Dict *)search->dictionaryPtr);
    search->dictionaryPtr = NULL;
}
