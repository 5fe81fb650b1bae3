#include "commands/builtins.h"

#include "runtime/variable.h"
#include "value/list.h"

static Status list_command(Interp *interp, Args args) {
    return interp_return(interp, list_new(args_from(args, 1)));
}

static Status llength_command(Interp *interp, Args args) {
    size_t length;
    TRY(list_length(interp, args.at[1], &length));
    return interp_return(interp, value_new_size(length));
}

static Status lindex_command(Interp *interp, Args args) {
    HELD Value item = NULL;
    TRY(list_index(interp, args.at[1], args_from(args, 2), &item));
    return interp_return(interp, item);
}

static Status lappend_command(Interp *interp, Args args) {
    Value list;
    unsigned options = 0;
    if (args.count == 2) {
        /* With nothing to add, only a variable that is unset is written. */
        size_t length;
        if (var_get(interp, args.at[1], NULL, VAR_QUIET, &list) == TCL_OK) {
            TRY(list_length(interp, list, &length));
            return interp_return(interp, list);
        }
        options = VAR_NO_READ_TRACE;
    }
    TRY(var_update(interp, args.at[1], NULL, options, list_append, args_from(args, 2), &list));
    return interp_return(interp, list);
}

static Status lset_command(Interp *interp, Args args) {
    Value list;
    TRY(var_update(interp, args.at[1], NULL, VAR_MUST_EXIST, list_set, args_from(args, 2), &list));
    return interp_return(interp, list);
}

static Status lassign_command(Interp *interp, Args args) {
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, args.at[1], &list));
    Args names = args_from(args, 2);
    for (size_t i = 0; i < names.count; i++)
        TRY(var_assign(interp, names.at[i], i < list->count ? list->at[i] : value_empty()));
    if (list->count <= names.count)
        return interp_return_empty(interp);
    Value rest;
    TRY(list_slice(interp, list, names.count, list->count - names.count, &rest));
    return interp_return(interp, rest);
}

typedef struct {
    size_t length;
    int64_t first, last;
} Range;

/* For a command whose words start with a list and two indices. */
static Status read_range(Interp *interp, Args args, Range *range) {
    TRY(list_length(interp, args.at[1], &range->length));
    TRY(list_read_index(interp, args.at[2], range->length, &range->first));
    return list_read_index(interp, args.at[3], range->length, &range->last);
}

static Status lrange_command(Interp *interp, Args args) {
    Range range;
    Value items;
    TRY(read_range(interp, args, &range));
    TRY(list_range(interp, args.at[1], range.first, range.last, &items));
    return interp_return(interp, items);
}

static Status return_replaced(Interp *interp, Value list, int64_t first, int64_t last, Args items) {
    first = first < 0 ? 0 : first;
    size_t count = last < first ? 0 : (size_t)(last - first + 1);
    HELD Value holder = NULL;
    Value *slot = value_slot_of_word(&list, &holder);
    TRY(list_replace(interp, slot, (size_t)first, count, items));
    return interp_return(interp, *slot);
}

static Status lreplace_command(Interp *interp, Args args) {
    Range range;
    TRY(read_range(interp, args, &range));
    return return_replaced(interp, args.at[1], range.first, range.last, args_from(args, 4));
}

static Status linsert_command(Interp *interp, Args args) {
    size_t length;
    int64_t place;
    TRY(list_length(interp, args.at[1], &length));
    TRY(list_read_index(interp, args.at[2], length + 1, &place));
    return return_replaced(interp, args.at[1], place, -1, args_from(args, 3));
}

static Status lrepeat_command(Interp *interp, Args args) {
    int times;
    TRY(value_to_int(interp, args.at[1], &times));
    if (times < 0)
        return interp_fail(interp, "TCL OPERATION LREPEAT NEGARG",
                           "bad count \"%d\": must be integer >= 0", times);
    Args items = args_from(args, 2);
    size_t total = (size_t)times * items.count;
    HELD_LIST List *list = NULL;
    TRY(list_allocate(interp, total, &list));
    while (list->count < total)
        list_add_all(list, items);
    return interp_return(interp, list_value(list));
}

static Status lreverse_command(Interp *interp, Args args) {
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, args.at[1], &list));
    if (list->count == 0)
        return interp_return(interp, args.at[1]);
    HELD_LIST List *reversed = NULL;
    TRY(list_allocate(interp, list->count, &reversed));
    for (size_t i = list->count; i-- > 0;)
        list_add(reversed, list->at[i]);
    return interp_return(interp, list_value(reversed));
}

static Status concat_command(Interp *interp, Args args) {
    Value joined;
    TRY(list_concat_words(interp, args_from(args, 1), &joined));
    return interp_return(interp, joined);
}

static const Builtin list_builtins[] = {
    {"concat", "?arg ...?", 0, MANY, concat_command, "Join lists or scripts end to end", NULL},
    {"lappend", "varName ?value ...?", 1, MANY, lappend_command,
     "Add elements to the end of the list in a variable", NULL},
    {"lassign", "list ?varName ...?", 1, MANY, lassign_command,
     "Put the first elements of a list in variables, and give the rest", NULL},
    {"lindex", "list ?index ...?", 1, MANY, lindex_command, "Give one element of a list", NULL},
    {"linsert", "list index ?element ...?", 2, MANY, linsert_command,
     "Give a list with more elements at some place", NULL},
    {"list", "?arg ...?", 0, MANY, list_command, "Make a list of the arguments", NULL},
    {"llength", "list", 1, 1, llength_command, "Count the elements of a list", NULL},
    {"lrange", "list first last", 3, 3, lrange_command, "Give a run of a list's elements", NULL},
    {"lrepeat", "count ?value ...?", 1, MANY, lrepeat_command,
     "Make a list of the same values many times over", NULL},
    {"lreplace", "list first last ?element ...?", 3, MANY, lreplace_command,
     "Give a list with a run of elements replaced or removed", NULL},
    {"lreverse", "list", 1, 1, lreverse_command, "Reverse the order of a list", NULL},
    {"lset", "listVar ?index? ?index ...? value", 2, MANY, lset_command,
     "Change one element of the list in a variable", NULL},
    {0},
};

void list_commands_install(Interp *interp) {
    builtin_install(interp, "::", list_builtins);
}
