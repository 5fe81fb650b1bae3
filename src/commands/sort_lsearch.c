#include "commands/sort_commands.h"

#include "base/glob.h"
#include "regex/pattern.h"
#include "runtime/interrupt.h"
#include "value/collation.h"
#include "value/keyword.h"

const char *const lsearch_options[] = {
    "-all",        "-ascii",  "-bisect", "-decreasing", "-dictionary", "-exact", "-glob",
    "-increasing", "-index",  "-inline", "-integer",    "-nocase",     "-not",   "-real",
    "-regexp",     "-sorted", "-start",  "-subindices", NULL};

typedef enum {
    SEARCH_ALL,
    SEARCH_ASCII,
    SEARCH_BISECT,
    SEARCH_DECREASING,
    SEARCH_DICTIONARY,
    SEARCH_EXACT,
    SEARCH_GLOB,
    SEARCH_INCREASING,
    SEARCH_INDEX,
    SEARCH_INLINE,
    SEARCH_INTEGER,
    SEARCH_NOCASE,
    SEARCH_NOT,
    SEARCH_REAL,
    SEARCH_REGEXP,
    SEARCH_SORTED,
    SEARCH_START,
    SEARCH_SUBINDICES,
} SearchOption;

typedef struct {
    SearchOption style; /* One of exact, glob, regexp and sorted. */
    Collation collation;
    bool all, bisect, decreasing, is_inline, nocase, negated, subindices;
    Value start; /* May be NULL. */
    List *path;  /* May be NULL. */

    /* The pattern, in the form that the style needs. */
    Value pattern;
    Text text;
    NumberText room;
    uint64_t number_key;
    Regex *regex;
} Search;

static void search_cleanup(Search *search) {
    list_cleanup(&search->path);
    regex_cleanup(&search->regex);
}

static Status read_option(Interp *interp, Args args, size_t *cursor, Search *search) {
    int option;
    TRY(keyword_find(interp, args.at[*cursor], lsearch_options, "option", &option));
    switch ((SearchOption)option) {
    case SEARCH_EXACT:
    case SEARCH_GLOB:
    case SEARCH_REGEXP:
    case SEARCH_SORTED: search->style = option; break;
    case SEARCH_ASCII: search->collation = COLLATE_ASCII; break;
    case SEARCH_DICTIONARY: search->collation = COLLATE_DICTIONARY; break;
    case SEARCH_INTEGER: search->collation = COLLATE_INTEGER; break;
    case SEARCH_REAL: search->collation = COLLATE_REAL; break;
    case SEARCH_ALL: search->all = true; break;
    case SEARCH_DECREASING: search->decreasing = true; break;
    case SEARCH_INCREASING: search->decreasing = false; break;
    case SEARCH_INLINE: search->is_inline = true; break;
    case SEARCH_NOCASE: search->nocase = true; break;
    case SEARCH_NOT: search->negated = true; break;
    case SEARCH_SUBINDICES: search->subindices = true; break;
    case SEARCH_INDEX: return sort_read_index_path(interp, args, 2, cursor, &search->path);
    case SEARCH_BISECT:
        search->style = SEARCH_SORTED;
        search->bisect = true;
        break;
    case SEARCH_START:
        TRY(sort_option_argument(interp, args, 2, cursor, "missing starting index"));
        search->start = args.at[*cursor];
        break;
    }
    return TCL_OK;
}

static Status read_options(Interp *interp, Args args, Search *search) {
    for (size_t i = 1; i + 2 < args.count; i++)
        TRY(read_option(interp, args, &i, search));
    const char *code = "TCL OPERATION LSEARCH BAD_OPTION_MIX";
    if (search->subindices && (!search->path || search->path->count == 0))
        return interp_fail(interp, code, "-subindices cannot be used without -index option");
    if (search->bisect && (search->all || search->negated))
        return interp_fail(interp, code, "-bisect is not compatible with -all or -not");
    if (search->style == SEARCH_SORTED && (search->all || search->negated))
        search->style = SEARCH_EXACT;
    if (search->style == SEARCH_GLOB || search->style == SEARCH_REGEXP)
        search->collation = COLLATE_ASCII;
    if (search->nocase && search->collation == COLLATE_ASCII)
        search->collation = COLLATE_NOCASE;
    return TCL_OK;
}

static Status prepare_pattern(Interp *interp, Search *search) {
    if (collation_is_numeric(search->collation))
        return collation_number_key(interp, search->collation, search->pattern,
                                    &search->number_key);
    search->text = value_text(search->pattern, &search->room);
    if (search->style == SEARCH_GLOB && glob_is_literal(search->text))
        search->style = SEARCH_EXACT;
    return TCL_OK;
}

static Status key_of(Interp *interp, const Search *search, Value element, Value *key) {
    *key = element;
    return search->path ? sort_select_key(interp, element, list_items(search->path), NULL, key)
                        : TCL_OK;
}

/* How the pattern compares with the key. */
static Status compare(Interp *interp, const Search *search, Value key, int *order) {
    if (!collation_is_numeric(search->collation)) {
        NumberText room;
        *order = collation_compare(search->collation, search->text, value_text(key, &room));
        return TCL_OK;
    }
    uint64_t number_key;
    TRY(collation_number_key(interp, search->collation, key, &number_key));
    *order = (search->number_key > number_key) - (search->number_key < number_key);
    return TCL_OK;
}

static Status matches(Interp *interp, const Search *search, Value key, bool *matched) {
    NumberText room;
    if (search->style == SEARCH_REGEXP) {
        HELD Value subject = value_retain(key); /* A long match lets scripts run. */
        return regex_match(interp, search->regex, value_text(key, &room), 0, NULL, 0, matched);
    }
    if (search->style == SEARCH_GLOB) {
        HELD Value subject = value_retain(key);
        return glob_match_polling(interp, search->text, value_text(key, &room), search->nocase,
                                  matched);
    }
    int order;
    TRY(compare(interp, search, key, &order));
    *matched = order == 0;
    return TCL_OK;
}

/* These set `*place`, where they start, to that of the next match, or to -1. */
static Status search_in_turn(Interp *interp, const Search *search, const List *list,
                             int64_t *place) {
    if (search->style == SEARCH_EXACT && search->collation == COLLATE_ASCII && !search->path &&
        !search->negated)
        return list_find(interp, list, search->pattern, place);
    for (; (size_t)*place < list->count; ++*place) {
        Value key;
        bool matched;
        TRY(interrupt_poll(interp));
        TRY(key_of(interp, search, list->at[*place], &key));
        TRY(matches(interp, search, key, &matched));
        if (matched != search->negated)
            return TCL_OK;
    }
    *place = -1;
    return TCL_OK;
}

/* Finds the first equal element; or, when bisecting, the last that is not beyond the pattern. */
static Status search_by_halves(Interp *interp, const Search *search, const List *list,
                               int64_t *place) {
    int64_t before = *place - 1, after = (int64_t)list->count, found = -1;
    while (before + 1 < after) {
        int64_t middle = (before + after) / 2;
        Value key;
        int order;
        TRY(key_of(interp, search, list->at[middle], &key));
        TRY(compare(interp, search, key, &order));
        if (order == 0)
            found = middle;
        if (order == 0 ? search->bisect : (order > 0) != search->decreasing)
            before = middle;
        else
            after = middle;
    }
    *place = search->bisect && found < 0 ? before : found;
    return TCL_OK;
}

/* What to report for the element at `place`, or for none if that is -1. Stores it in `slot`. */
static Status describe(Interp *interp, const Search *search, const List *list, int64_t place,
                       Value *slot) {
    Value key;
    if (search->is_inline) {
        key = place < 0 ? value_empty() : list->at[place];
        if (search->all && search->subindices)
            TRY(key_of(interp, search, key, &key));
        value_store(slot, key);
    } else if (search->subindices) {
        value_store(slot, list_new(ARGS(value_from_small_int(place))));
        if (place < 0)
            return list_append(interp, slot, list_items(search->path));
        return sort_select_key(interp, list->at[place], list_items(search->path), *slot, &key);
    } else {
        value_store(slot, value_from_small_int(place));
    }
    return TCL_OK;
}

static Status search_for_all(Interp *interp, const Search *search, const List *list,
                             int64_t place) {
    HELD Value found = value_retain(list_new_empty());
    for (;; place++) {
        TRY(search_in_turn(interp, search, list, &place));
        if (place < 0)
            return interp_return(interp, found);
        HELD Value report = NULL;
        TRY(describe(interp, search, list, place, &report));
        TRY(list_append(interp, &found, ARGS(report)));
    }
}

Status lsearch_command(Interp *interp, Args args) {
    SCOPED(search_cleanup) Search search = {.style = SEARCH_GLOB};
    search.pattern = args.at[args.count - 1];
    TRY(read_options(interp, args, &search));
    if (search.style == SEARCH_REGEXP)
        TRY(value_to_regex(interp, search.pattern,
                           REGEX_ADVANCED | (search.nocase ? REGEX_NOCASE : 0), &search.regex));
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, args.at[args.count - 2], &list));
    int64_t place = 0;
    if (search.start) {
        TRY(list_read_index(interp, search.start, list->count, &place));
        place = place < 0 ? 0 : place;
        if ((size_t)place >= list->count)
            return search.all || search.is_inline ? TCL_OK : interp_return_int(interp, -1);
    }
    TRY(prepare_pattern(interp, &search));
    if (search.all)
        return search_for_all(interp, &search, list, place);
    if (search.style == SEARCH_SORTED)
        TRY(search_by_halves(interp, &search, list, &place));
    else
        TRY(search_in_turn(interp, &search, list, &place));
    HELD Value report = NULL;
    TRY(describe(interp, &search, list, place, &report));
    return interp_return(interp, report);
}
