#include "commands/dict_commands.h"

#include "base/glob.h"
#include "commands/builtins.h"
#include "runtime/variable.h"
#include "value/dict.h"
#include "value/keyword.h"
#include "value/list.h"

/* --- Reading --- */

static Status get_command(Interp *interp, Args args) {
    if (args.count > 2) {
        HELD Value value = NULL;
        TRY(dict_get(interp, args.at[1], args_from(args, 2), &value));
        return interp_return(interp, value);
    }
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, args.at[1], &dict));
    return interp_return(interp, dict_value(dict));
}

static Status exists_command(Interp *interp, Args args) {
    return interp_return_bool(interp, dict_exists(args.at[1], args_from(args, 2)));
}

static Status size_command(Interp *interp, Args args) {
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, args.at[1], &dict));
    return interp_return_int(interp, dict->table.count);
}

static Status info_command(Interp *interp, Args args) {
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, args.at[1], &dict));
    BUFFER(report);
    table_tcl_statistics(&dict->table, &report);
    return interp_return_buffer(interp, &report);
}

/* In the order of the words of `dict filter`. */
typedef enum { BY_KEY, BY_SCRIPT, BY_VALUE } Selection;
static const char *const filter_types[] = {"key", "script", "value", NULL};

static bool matches_any(Value value, Args patterns) {
    for (size_t i = 0; i < patterns.count; i++)
        if (glob_match(TEXT(patterns.at[i]), TEXT(value), false))
            return true;
    return false;
}

/* Whether the patterns can match just one key, which is then quicker to look up. */
static bool names_one_key(Selection selection, Args patterns) {
    return selection == BY_KEY && patterns.count == 1 && glob_is_literal(TEXT(patterns.at[0]));
}

static Status list_matching(Interp *interp, Args args, Selection selection) {
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, args.at[1], &dict));
    Args patterns = args_from(args, 2);
    if (names_one_key(selection, patterns))
        return dict_find(dict, patterns.at[0]) ? interp_return(interp, list_new(patterns)) : TCL_OK;
    HELD_LIST List *list = NULL;
    TRY(list_allocate(interp, dict->table.count, &list));
    TABLE_FOR_EACH (entry, &dict->table) {
        Value item = selection == BY_KEY ? entry->key : entry->value;
        if (patterns.count == 0 || matches_any(item, patterns))
            list_add(list, item);
    }
    if (list->count == dict->table.count)
        return interp_return(interp, list_value(list));
    Value fitted;
    TRY(list_with_capacity(interp, list->count, &fitted));
    list_add_all(value_peek_list(fitted), list_items(list));
    return interp_return(interp, fitted);
}

static Status keys_command(Interp *interp, Args args) {
    return list_matching(interp, args, BY_KEY);
}

static Status values_command(Interp *interp, Args args) {
    return list_matching(interp, args, BY_VALUE);
}

/* --- Making --- */

static Status filter_command(Interp *interp, Args args) {
    int selection;
    TRY(keyword_find(interp, args.at[2], filter_types, "filterType", &selection));
    if (selection == BY_SCRIPT)
        return dict_filter_by_script(interp, args);
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, args.at[1], &dict));
    Args patterns = args_from(args, 3);
    HELD Value kept = value_retain(dict_new());
    if (names_one_key(selection, patterns)) {
        Value value = dict_find(dict, patterns.at[0]);
        if (value)
            dict_put(kept, patterns.at[0], value);
        return interp_return(interp, kept);
    }
    TABLE_FOR_EACH (entry, &dict->table)
        if (matches_any(selection == BY_KEY ? entry->key : entry->value, patterns))
            TRY(dict_store(interp, value_peek_dict(kept), entry->key, entry->value));
    return interp_return(interp, kept);
}

static Status create_command(Interp *interp, Args args) {
    if (args.count % 2 == 0)
        return builtin_wrong_args(interp, args);
    HELD Value dict = value_retain(dict_new());
    TRY(dict_store_pairs(interp, value_peek_dict(dict), args_from(args, 1)));
    return interp_return(interp, dict);
}

typedef Status DictEdit(Interp *interp, Dict *dict, Args operands);

/* Gives the dict that is the first argument, as changed by the rest. */
static Status return_edited(Interp *interp, Args args, DictEdit *edit) {
    HELD Value holder = NULL;
    Value *slot = value_slot_of_word(&args.at[1], &holder);
    Dict *dict;
    TRY(dict_for_update(interp, slot, &dict));
    TRY(edit(interp, dict, args_from(args, 2)));
    return interp_return(interp, *slot);
}

static Status replace_command(Interp *interp, Args args) {
    if (args.count % 2 != 0)
        return builtin_wrong_args(interp, args);
    return return_edited(interp, args, dict_store_pairs);
}

static Status remove_keys(UNUSED Interp *interp, Dict *dict, Args keys) {
    for (size_t i = 0; i < keys.count; i++)
        dict_delete(dict, keys.at[i]);
    return TCL_OK;
}

static Status remove_command(Interp *interp, Args args) {
    return return_edited(interp, args, remove_keys);
}

static Status merge_into(Interp *interp, Dict *dict, Args others) {
    for (size_t i = 0; i < others.count; i++) {
        HELD_DICT Dict *other = NULL;
        TRY(value_to_dict(interp, others.at[i], &other));
        TABLE_FOR_EACH (entry, &other->table)
            TRY(dict_store(interp, dict, entry->key, entry->value));
    }
    return TCL_OK;
}

static Status merge_command(Interp *interp, Args args) {
    bool adds_keys = false;
    for (size_t i = 1; i < args.count; i++) {
        HELD_DICT Dict *dict = NULL;
        TRY(value_to_dict(interp, args.at[i], &dict));
        adds_keys |= i > 1 && dict->table.count > 0;
    }
    if (adds_keys)
        return return_edited(interp, args, merge_into);
    return args.count > 1 ? interp_return(interp, args.at[1]) : TCL_OK;
}

/* --- Changing a variable --- */

static Status update_variable(Interp *interp, Args args, Updater *updater) {
    Value dict;
    TRY(var_update(interp, args.at[1], NULL, 0, updater, args_from(args, 2), &dict));
    return interp_return(interp, dict);
}

static Status set_command(Interp *interp, Args args) {
    return update_variable(interp, args, dict_set);
}

static Status unset_command(Interp *interp, Args args) {
    return update_variable(interp, args, dict_unset);
}

static Status incr_command(Interp *interp, Args args) {
    return update_variable(interp, args, dict_increment);
}

static Status append_command(Interp *interp, Args args) {
    return update_variable(interp, args, dict_append);
}

static Status lappend_command(Interp *interp, Args args) {
    return update_variable(interp, args, dict_list_append);
}

static const Builtin dict_builtins[] = {
    {"append", "dictVarName key ?value ...?", 2, MANY, append_command,
     "Add text to the value of a key", NULL},
    {"create", "?key value ...?", 0, MANY, create_command, "Make a dict", NULL},
    {"exists", "dictionary key ?key ...?", 2, MANY, exists_command,
     "Tell whether a key, or a path of keys, is there", NULL},
    {"filter", "dictionary filterType ?arg ...?", 2, MANY, filter_command,
     "Give the entries that match patterns or pass a test", filter_types},
    {"for", "{keyVarName valueVarName} dictionary script", 3, 3, dict_for_command,
     "Run a script for each entry", NULL},
    {"get", "dictionary ?key ...?", 1, MANY, get_command,
     "Give the value of a key, or of a path of keys", NULL},
    {"incr", "dictVarName key ?increment?", 2, 3, incr_command,
     "Add an integer to the value of a key", NULL},
    {"info", "dictionary", 1, 1, info_command, "Describe how the keys spread over buckets", NULL},
    {"keys", "dictionary ?pattern?", 1, 2, keys_command, "List the keys", NULL},
    {"lappend", "dictVarName key ?value ...?", 2, MANY, lappend_command,
     "Add list elements to the value of a key", NULL},
    {"map", "{keyVarName valueVarName} dictionary script", 3, 3, dict_map_command,
     "Make a dict of what a script gives for each entry", NULL},
    {"merge", "?dictionary ...?", 0, MANY, merge_command,
     "Combine dicts, the later ones taking precedence", NULL},
    {"remove", "dictionary ?key ...?", 1, MANY, remove_command, "Give a dict without some keys",
     NULL},
    {"replace", "dictionary ?key value ...?", 1, MANY, replace_command,
     "Give a dict with some keys set", NULL},
    {"set", "dictVarName key ?key ...? value", 3, MANY, set_command,
     "Set a key of the dict in a variable", NULL},
    {"size", "dictionary", 1, 1, size_command, "Count the entries", NULL},
    {"unset", "dictVarName key ?key ...?", 2, MANY, unset_command,
     "Remove a key from the dict in a variable", NULL},
    {"update", "dictVarName key varName ?key varName ...? script", 4, MANY, dict_update_command,
     "Run a script with some entries in variables, and store them back", NULL},
    {"values", "dictionary ?pattern?", 1, 2, values_command, "List the values", NULL},
    {"with", "dictVarName ?key ...? script", 2, MANY, dict_with_command,
     "Run a script with every entry in a variable, and store them back", NULL},
    {0},
};

void dict_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "dict", "::tcl::dict", "Work with tables of keys and values",
                             dict_builtins);
}
