/* `tcl::prefix`: abbreviations, for commands written in Tcl. */
#include "commands/string_commands.h"
#include "value/keyword.h"
#include "value/list.h"
#include "value/string.h"

static const char *const match_options[] = {"-error", "-exact", "-message", NULL};

typedef struct {
    KeywordMatch match;
    Value what;          /* NULL for "option". */
    Value error_options; /* NULL to raise the error as it is. */
} MatchOptions;

typedef struct {
    const char *word;
    NumberText room;
} TableRow;

static Status all_command(Interp *interp, Args args) {
    HELD_LIST List *table = NULL;
    TRY(value_to_list(interp, args.at[1], &table));
    Text prefix = TEXT(args.at[2]);
    Value matches = list_new_empty();
    for (size_t i = 0; i < table->count; i++)
        if (text_starts_with(TEXT(table->at[i]), prefix))
            list_push(matches, table->at[i]);
    return interp_return(interp, matches);
}

static Status longest_command(Interp *interp, Args args) {
    HELD_LIST List *table = NULL;
    TRY(value_to_list(interp, args.at[1], &table));
    NumberText room;
    Text prefix = TEXT(args.at[2]), first = {NULL, 0};
    size_t common = 0;
    for (size_t i = 0; i < table->count; i++) {
        Text word = TEXT(table->at[i]);
        if (!text_starts_with(word, prefix))
            continue;
        if (!first.at) {
            first = value_text(table->at[i], &room);
            common = first.length;
        }
        size_t same = 0;
        while (same < common && word.at[same] == first.at[same])
            same++;
        common = same;
    }
    return interp_return(interp, value_new_text(text_clip(first, common)));
}

static Status read_match_options(Interp *interp, Args words, MatchOptions *options) {
    enum { ERROR, EXACT, MESSAGE };
    for (size_t i = 0; i < words.count; i++) {
        int option;
        TRY(keyword_find(interp, words.at[i], match_options, "option", &option));
        if (option == EXACT) {
            options->match = KEYWORD_EXACT;
        } else if (++i == words.count) {
            return interp_fail(interp, "TCL OPERATION NOARG", "missing value for %s",
                               match_options[option]);
        } else if (option == MESSAGE) {
            options->what = words.at[i];
        } else {
            size_t length;
            TRY(list_length(interp, words.at[i], &length));
            if (length % 2 != 0)
                return interp_fail(interp, "TCL VALUE DICTIONARY",
                                   "error options must have an even number of elements");
            options->error_options = words.at[i];
        }
    }
    return TCL_OK;
}

/* Turns the error just raised into a `return` with the caller's options, if it gave any. */
static Status return_error_with(Interp *interp, Value error_options) {
    HELD Value message = value_retain(interp_result(interp));
    HELD Value words = value_retain(error_options);
    HELD_LIST List *list = NULL;
    TRY(list_append(interp, &words, ARGS(value_new_string("-code"), value_new_int(TCL_ERROR))));
    TRY(value_to_list(interp, words, &list));
    interp_return(interp, message);
    return error_apply_options(interp, list_items(list));
}

static Status match_command(Interp *interp, Args args) {
    MatchOptions options = {KEYWORD_ABBREVIATED, NULL, NULL};
    TRY(read_match_options(interp, (Args){args.at + 1, args.count - 3}, &options));
    HELD_LIST List *table = NULL;
    TRY(value_to_list(interp, args.at[args.count - 2], &table));
    SCOPED(mem_cleanup) TableRow *rows = mem_try_alloc((table->count + 1) * sizeof *rows);
    if (!rows)
        return interp_fail_memory(interp);
    for (size_t i = 0; i < table->count; i++)
        rows[i].word = value_text(table->at[i], &rows[i].room).at;
    rows[table->count].word = NULL;

    size_t error_option_count = 1;
    if (options.error_options)
        TRY(list_length(interp, options.error_options, &error_option_count));
    bool quiet = error_option_count == 0;
    const char *what = options.what ? CSTRING(options.what) : "option";
    int index;
    if (keyword_search(quiet ? NULL : interp, TEXT(args.at[args.count - 1]), rows, sizeof *rows,
                       what, options.match, &index) == TCL_OK)
        return interp_return(interp, table->at[index]);
    if (quiet)
        return TCL_OK;
    return options.error_options ? return_error_with(interp, options.error_options) : TCL_ERROR;
}

const Builtin prefix_builtins[] = {
    {"all", "table string", 2, 2, all_command, "List the words that start with a string", NULL},
    {"longest", "table string", 2, 2, longest_command,
     "Get the longest start shared by the words that start with a string", NULL},
    {"match", "?options? table string", 2, MANY, match_command,
     "Get the one word that a string abbreviates", match_options},
    {0},
};
