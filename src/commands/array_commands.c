#include "base/unicode.h"
#include "commands/builtins.h"
#include "regex/pattern.h"
#include "runtime/array.h"
#include "value/keyword.h"
#include "value/list.h"

#include <stdlib.h>

static Status require_array(Interp *interp, Value name, Var **array) {
    TRY(array_find(interp, name, array));
    if (*array)
        return TCL_OK;
    return interp_fail_about(interp, "TCL LOOKUP ARRAY", CSTRING(name), "\"%s\" isn't an array",
                             CSTRING(name));
}

static Status array_exists_command(Interp *interp, Args args) {
    Var *array;
    TRY(array_find(interp, args.at[1], &array));
    return interp_return_bool(interp, array != NULL);
}

static Status array_size_command(Interp *interp, Args args) {
    Var *array;
    TRY(array_find(interp, args.at[1], &array));
    return interp_return(interp, value_new_size(array ? array_size(array) : 0));
}

static Status array_get_command(Interp *interp, Args args) {
    Var *array;
    TRY(array_find(interp, args.at[1], &array));
    if (!array)
        return TCL_OK;
    HELD Value pairs = NULL;
    TRY(array_pairs(interp, args.at[1], array, args.count > 2 ? args.at[2] : NULL, &pairs));
    return interp_return(interp, pairs);
}

static Status array_set_command(Interp *interp, Args args) {
    return array_set(interp, args.at[1], args.at[2]);
}

/* Gives a reference that the caller releases. */
static Status matching_keys(Interp *interp, const Var *array, Value pattern, List **keys) {
    Value list;
    TRY(array_keys(interp, array, pattern, &list));
    HELD Value held = value_retain(list);
    return value_to_list(interp, held, keys);
}

static Status return_keys_by_regex(Interp *interp, const Var *array, Value pattern) {
    HELD_LIST List *keys = NULL;
    TRY(matching_keys(interp, array, NULL, &keys));
    HELD Value chosen = value_retain(list_new_empty());
    for (size_t i = 0; i < keys->count; i++) {
        bool matched;
        TRY(pattern_matches(interp, pattern, REGEX_ADVANCED, TEXT(keys->at[i]), &matched));
        if (matched)
            TRY(list_append(interp, &chosen, ARGS(keys->at[i])));
    }
    return interp_return(interp, chosen);
}

static const char *const match_modes[] = {"-exact", "-glob", "-regexp", NULL};
enum { MATCH_EXACT, MATCH_GLOB, MATCH_REGEXP };

static Status array_names_command(Interp *interp, Args args) {
    Var *array;
    TRY(array_find(interp, args.at[1], &array));
    int mode = MATCH_GLOB;
    if (args.count == 4)
        TRY(keyword_find(interp, args.at[2], match_modes, "option", &mode));
    if (!array)
        return TCL_OK;
    Value pattern = args.count > 2 ? args.at[args.count - 1] : NULL, keys;
    if (mode == MATCH_REGEXP)
        return return_keys_by_regex(interp, array, pattern);
    if (mode == MATCH_EXACT)
        keys = slot_is_set(table_get(array->elements, pattern)) ? list_new(ARGS(pattern))
                                                                : value_empty();
    else
        TRY(array_keys(interp, array, pattern, &keys));
    return interp_return(interp, keys);
}

static Status array_unset_command(Interp *interp, Args args) {
    Var *array;
    TRY(array_find(interp, args.at[1], &array));
    if (!array)
        return TCL_OK;
    if (args.count == 2)
        return var_unset(interp, args.at[1], NULL, 0);
    HELD_LIST List *keys = NULL;
    TRY(matching_keys(interp, array, args.at[2], &keys));
    /* A trace may have got to some of them first. */
    for (size_t i = 0; i < keys->count; i++)
        var_unset(interp, args.at[1], keys->at[i], VAR_QUIET);
    return TCL_OK;
}

static Status array_startsearch_command(Interp *interp, Args args) {
    Var *array;
    TRY(require_array(interp, args.at[1], &array));
    int number;
    TRY(array_start_search(interp, array, &number));
    return interp_return(interp, value_printf("s-%d-%s", number, CSTRING(args.at[1])));
}

/* Finds the array and the search that the two arguments name. */
static Status require_search(Interp *interp, Args args, Var **array, ArraySearch **search) {
    static const char code[] = "TCL LOOKUP ARRAYSEARCH";
    TRY(require_array(interp, args.at[1], array));
    const char *name = CSTRING(args.at[1]), *id = CSTRING(args.at[2]);
    char *rest = NULL;
    long number = 0;
    if (id[0] == 's' && id[1] == '-' && byte_is_digit(id[2]))
        number = strtol(id + 2, &rest, 10);
    if (!rest || *rest != '-')
        return interp_fail_about(interp, code, id, "illegal search identifier \"%s\"", id);
    if (strcmp(rest + 1, name) != 0)
        return interp_fail_about(interp, code, id,
                                 "search identifier \"%s\" isn't for variable \"%s\"", id, name);
    *search = number <= INT32_MAX ? array_find_search(*array, (int)number) : NULL;
    return *search ? TCL_OK
                   : interp_fail_about(interp, code, id, "couldn't find search \"%s\"", id);
}

static Status array_anymore_command(Interp *interp, Args args) {
    Var *array;
    ArraySearch *search;
    TRY(require_search(interp, args, &array, &search));
    return interp_return_bool(interp, array_search_next(array, search, false) != NULL);
}

static Status array_nextelement_command(Interp *interp, Args args) {
    Var *array;
    ArraySearch *search;
    TRY(require_search(interp, args, &array, &search));
    Value key = array_search_next(array, search, true);
    return key ? interp_return(interp, key) : TCL_OK;
}

static Status array_donesearch_command(Interp *interp, Args args) {
    Var *array;
    ArraySearch *search;
    TRY(require_search(interp, args, &array, &search));
    array_end_search(array, search);
    return TCL_OK;
}

static Status array_statistics_command(Interp *interp, Args args) {
    Var *array;
    TRY(require_array(interp, args.at[1], &array));
    BUFFER(report);
    table_tcl_statistics(array->elements, &report);
    return interp_return_buffer(interp, &report);
}

static const Builtin array_builtins[] = {
    {"anymore", "arrayName searchId", 2, 2, array_anymore_command,
     "Tell whether a search has elements left", NULL},
    {"donesearch", "arrayName searchId", 2, 2, array_donesearch_command, "End a search", NULL},
    {"exists", "arrayName", 1, 1, array_exists_command, "Tell whether a variable is an array",
     NULL},
    {"get", "arrayName ?pattern?", 1, 2, array_get_command, "List keys and their values", NULL},
    {"names", "arrayName ?mode? ?pattern?", 1, 3, array_names_command, "List keys", match_modes},
    {"nextelement", "arrayName searchId", 2, 2, array_nextelement_command,
     "Give the next key of a search", NULL},
    {"set", "arrayName list", 2, 2, array_set_command, "Set elements from keys and values", NULL},
    {"size", "arrayName", 1, 1, array_size_command, "Count the elements", NULL},
    {"startsearch", "arrayName", 1, 1, array_startsearch_command,
     "Start going through the keys one at a time", NULL},
    {"statistics", "arrayName", 1, 1, array_statistics_command,
     "Describe how the keys spread over a hash table", NULL},
    {"unset", "arrayName ?pattern?", 1, 2, array_unset_command,
     "Remove matching elements, or the whole array", NULL},
    {0},
};

void array_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "array", "::tcl::array", "Work on whole arrays",
                             array_builtins);
}
