#include "commands/sort_commands.h"

#include "commands/builtins.h"
#include "runtime/command.h"
#include "value/keyword.h"
#include "value/sort.h"

Status sort_option_argument(Interp *interp, Args args, size_t operands, size_t *cursor,
                            const char *complaint) {
    if (++*cursor + operands >= args.count)
        return interp_fail(interp, "TCL ARGUMENT MISSING", "%s", complaint);
    return TCL_OK;
}

static Status check_selector(Interp *interp, Value word) {
    int64_t index;
    TRY(value_to_index(interp, word, LIST_MAX_LENGTH, &index));
    if (index < 0 || index > LIST_MAX_LENGTH)
        return interp_fail(interp, "TCL VALUE INDEXOUTOFRANGE",
                           "index \"%s\" cannot select an element from any list", CSTRING(word));
    return TCL_OK;
}

Status sort_read_index_path(Interp *interp, Args args, size_t operands, size_t *cursor,
                            List **path) {
    TRY(sort_option_argument(interp, args, operands, cursor,
                             "\"-index\" option must be followed by list index"));
    HELD_LIST List *earlier = *path;
    *path = NULL;
    TRY(value_to_list(interp, args.at[*cursor], path));
    for (size_t i = 0; i < (*path)->count; i++) {
        if (check_selector(interp, (*path)->at[i]) != TCL_OK) {
            error_add_info(interp, "\n    (-index option item number %zu)", i);
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

/* An index may also be a list on the way, which must not lose the items that hold the key. */
static Status read_step(Interp *interp, Value word, size_t count, int64_t *index) {
    if (LIKELY(!value_peek_list(word)))
        return list_read_index(interp, word, count, index);
    HELD Value copy = value_retain(value_from_object(object_duplicate(value_object(word))));
    return list_read_index(interp, copy, count, index);
}

Status sort_select_key(Interp *interp, Value element, Args path, Value steps, Value *key) {
    for (size_t i = 0; i < path.count; i++) {
        HELD_LIST List *list = NULL;
        TRY(value_to_list(interp, element, &list));
        int64_t index;
        TRY(read_step(interp, path.at[i], list->count, &index));
        if ((uint64_t)index >= list->count)
            return interp_fail(interp, "TCL OPERATION LSORT INDEXFAILED",
                               "element %lld missing from sublist \"%s\"", (long long)index,
                               CSTRING(element));
        if (steps)
            list_push(steps, value_from_small_int(index));
        element = list->at[index];
    }
    *key = element;
    return TCL_OK;
}

static const char *const lsort_options[] = {
    "-ascii",   "-command", "-decreasing", "-dictionary", "-increasing", "-index", "-indices",
    "-integer", "-nocase",  "-real",       "-stride",     "-unique",     NULL};

typedef enum {
    SORT_ASCII,
    SORT_COMMAND,
    SORT_DECREASING,
    SORT_DICTIONARY,
    SORT_INCREASING,
    SORT_INDEX,
    SORT_INDICES,
    SORT_INTEGER,
    SORT_NOCASE,
    SORT_REAL,
    SORT_STRIDE,
    SORT_UNIQUE,
} SortOption;

typedef struct {
    Interp *interp;
    SortOrder order;
    Value command;
    List *path;
    int stride;
    bool nocase, indices;
} SortRequest;

static void sort_request_cleanup(SortRequest *request) {
    list_cleanup(&request->path);
}

static Status compare_by_command(void *data, Value a, Value b, int *order) {
    const SortRequest *request = data;
    Interp *interp = request->interp;
    interp->yield_barriers++;
    Status status = interp_invoke_prefix(interp, request->command, ARGS(a, b));
    interp->yield_barriers--;
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (-compare command)");
    TRY(status);
    if (value_to_int(NULL, interp_result(interp), order) != TCL_OK)
        return interp_fail(interp, "TCL OPERATION LSORT COMPARISONFAILED",
                           "-compare command returned non-integer result");
    return TCL_OK;
}

static Status read_stride(Interp *interp, Args args, size_t *cursor, int *stride) {
    TRY(sort_option_argument(interp, args, 1, cursor,
                             "\"-stride\" option must be followed by stride length"));
    TRY(value_to_int(interp, args.at[*cursor], stride));
    if (*stride < 2)
        return interp_fail(interp, "TCL OPERATION LSORT BADSTRIDE",
                           "stride length must be at least 2");
    return TCL_OK;
}

static void choose_collation(SortRequest *request, Collation collation) {
    request->order.collation = collation;
    request->command = NULL;
}

static Status read_sort_options(Interp *interp, Args args, SortRequest *request) {
    for (size_t i = 1; i + 1 < args.count; i++) {
        int option;
        TRY(keyword_find(interp, args.at[i], lsort_options, "option", &option));
        switch ((SortOption)option) {
        case SORT_ASCII: choose_collation(request, COLLATE_ASCII); break;
        case SORT_DICTIONARY: choose_collation(request, COLLATE_DICTIONARY); break;
        case SORT_INTEGER: choose_collation(request, COLLATE_INTEGER); break;
        case SORT_REAL: choose_collation(request, COLLATE_REAL); break;
        case SORT_DECREASING: request->order.decreasing = true; break;
        case SORT_INCREASING: request->order.decreasing = false; break;
        case SORT_INDICES: request->indices = true; break;
        case SORT_NOCASE: request->nocase = true; break;
        case SORT_UNIQUE: request->order.unique = true; break;
        case SORT_INDEX: TRY(sort_read_index_path(interp, args, 1, &i, &request->path)); break;
        case SORT_STRIDE: TRY(read_stride(interp, args, &i, &request->stride)); break;
        case SORT_COMMAND:
            TRY(sort_option_argument(interp, args, 1, &i,
                                     "\"-command\" option must be followed by comparison command"));
            request->command = args.at[i];
            break;
        }
    }
    if (request->nocase && request->order.collation == COLLATE_ASCII)
        request->order.collation = COLLATE_NOCASE;
    if (request->command) {
        size_t length;
        TRY(list_length(interp, request->command, &length));
        request->order.collation = COLLATE_ASCII;
        request->order.compare = compare_by_command;
        request->order.data = request;
    }
    return TCL_OK;
}

/* Gives a List of the key of each element, or of each group of elements. */
static Status collect_keys(Interp *interp, const SortRequest *request, const List *list,
                           List **keys) {
    size_t stride = (size_t)request->stride;
    if (list->count % stride != 0)
        return interp_fail(interp, "TCL OPERATION LSORT BADSTRIDE",
                           "list size must be a multiple of the stride length");
    Args path = request->path ? list_items(request->path) : (Args){0};
    int64_t member = 0;
    if (stride > 1 && path.count > 0) {
        TRY(list_read_index(interp, path.at[0], stride, &member));
        if ((uint64_t)member >= stride)
            return interp_fail(interp, "TCL OPERATION LSORT BADINDEX",
                               "when used with \"-stride\", the leading \"-index\" value must be "
                               "within the group");
        path = args_from(path, 1);
    }
    TRY(list_allocate(interp, list->count / stride, keys));
    for (size_t i = (size_t)member; i < list->count; i += stride) {
        Value key;
        TRY(sort_select_key(interp, list->at[i], path, NULL, &key));
        list_add(*keys, key);
        uint64_t number; /* Read now, so that the first bad element is the one to be reported. */
        if (!value_is_small_int(key) && collation_is_numeric(request->order.collation))
            TRY(collation_number_key(interp, request->order.collation, key, &number));
    }
    return TCL_OK;
}

static Status lsort_command(Interp *interp, Args args) {
    SCOPED(sort_request_cleanup) SortRequest request = {.interp = interp, .stride = 1};
    TRY(read_sort_options(interp, args, &request));
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, args.at[args.count - 1], &list));
    if (list->count == 0)
        return TCL_OK;
    HELD_LIST List *keys = NULL;
    if (request.path || request.stride > 1)
        TRY(collect_keys(interp, &request, list, &keys));

    SCOPED(mem_cleanup) SortItem *items = NULL;
    size_t count, stride = (size_t)request.stride;
    TRY(sort_values(interp, list_items(keys ? keys : list), &request.order, &items, &count));
    HELD_LIST List *sorted = NULL;
    TRY(list_allocate(interp, count * stride, &sorted));
    for (size_t i = 0; i < count; i++)
        for (size_t place = items[i].place * stride, end = place + stride; place < end; place++)
            list_add(sorted, request.indices ? value_new_size(place) : list->at[place]);
    return interp_return(interp, list_value(sorted));
}

static const Builtin sort_builtins[] = {
    {"lsearch", "?-option value ...? list pattern", 2, MANY, lsearch_command,
     "Find the elements of a list that match", lsearch_options},
    {"lsort", "?-option value ...? list", 1, MANY, lsort_command,
     "Put the elements of a list in order", lsort_options},
    {0},
};

void sort_commands_install(Interp *interp) {
    builtin_install(interp, "::", sort_builtins);
}
