/* `glob`. */
#include "commands/file_commands.h"
#include "commands/support.h"
#include "system/file_search.h"
#include "value/keyword.h"
#include "value/list.h"

#include <sys/stat.h>
#include <unistd.h>

enum { DIRECTORY, JOIN, NO_COMPLAIN, PATH, TAILS, TYPES, LAST };

const char *const glob_options[] = {"-directory", "-join",  "-nocomplain", "-path",
                                    "-tails",     "-types", "--",          NULL};

#define BAD_COMBINATION "TCL OPERATION GLOB BADOPTIONCOMBINATION"

/* For each option, its value, or the option itself if it takes none; NULL if it is not given. */
typedef struct {
    Value given[LAST + 1];
    Args patterns;
} GlobCall;

static Status read_options(Interp *interp, Args args, GlobCall *call) {
    size_t i = 1;
    for (; i < args.count && !call->given[LAST] && word_is_option(args.at[i]); i++) {
        int option;
        TRY(keyword_find(interp, args.at[i], glob_options, "option", &option));
        const char *name = glob_options[option];
        bool is_place = option == DIRECTORY || option == PATH;
        if ((is_place || option == TYPES) && ++i == args.count)
            return interp_fail(interp, "TCL ARGUMENT MISSING", "missing argument to \"%s\"", name);
        if (is_place && call->given[option])
            return interp_fail(interp, BAD_COMBINATION, "\"%s\" may only be used once", name);
        if (is_place && (call->given[DIRECTORY] || call->given[PATH]))
            return interp_fail(interp, BAD_COMBINATION, "\"%s\" cannot be used with \"%s\"", name,
                               option == PATH ? "-dictionary" : "-path");
        call->given[option] = args.at[i];
    }
    call->patterns = args_from(args, i);
    if (call->given[TAILS] && !call->given[DIRECTORY] && !call->given[PATH])
        return interp_fail(interp, BAD_COMBINATION,
                           "\"-tails\" must be used with either \"-directory\" or \"-path\"");
    return TCL_OK;
}

/* The file types and creators of the classic Mac OS are accepted, and mean nothing. */
static bool is_mac_type(Value type) {
    HELD_LIST List *words = NULL;
    return TEXT(type).length == 4 ||
           (value_to_list(NULL, type, &words) == TCL_OK && words->count == 3 &&
            value_is(words->at[0], "macintosh") &&
            (value_is(words->at[1], "type") || value_is(words->at[1], "creator")));
}

static Status add_type(Interp *interp, Value type, FileFilter *filter) {
    static const struct {
        const char *name;
        unsigned format;
        int access;
    } letters[] = {{"b", S_IFBLK, 0}, {"c", S_IFCHR, 0}, {"d", S_IFDIR, 0},  {"f", S_IFREG, 0},
                   {"l", S_IFLNK, 0}, {"p", S_IFIFO, 0}, {"s", S_IFSOCK, 0}, {"r", 0, R_OK},
                   {"w", 0, W_OK},    {"x", 0, X_OK}};
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        if (value_is(type, letters[i].name)) {
            filter->kinds |= letters[i].format ? file_kind_bit(letters[i].format) : 0;
            filter->access |= letters[i].access;
            return TCL_OK;
        }
    }
    if (value_is(type, "readonly"))
        filter->read_only = true;
    else if (value_is(type, "hidden"))
        filter->hidden = true;
    else if (!is_mac_type(type))
        return interp_fail(interp, "TCL ARGUMENT BAD", "bad argument to \"-types\": %s",
                           CSTRING(type));
    return TCL_OK;
}

static Status read_filter(Interp *interp, Value types, FileFilter *filter) {
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, types, &list));
    bool has_mac_type = false;
    for (size_t i = 0; i < list->count; i++) {
        TRY(add_type(interp, list->at[i], filter));
        if (TEXT(list->at[i]).length == 4 && has_mac_type)
            return interp_fail(interp, "TCL ARGUMENT BAD",
                               "only one MacOS type or creator argument to \"-types\" allowed");
        has_mac_type |= is_mac_type(list->at[i]);
    }
    return TCL_OK;
}

static void join_patterns(Buffer *out, Args patterns, char separator) {
    for (size_t i = 0; i < patterns.count; i++) {
        if (i > 0)
            buffer_add_byte(out, separator);
        buffer_add_value(out, patterns.at[i]);
    }
}

/* `stem` is literal text that each name starts with. */
static Status search_joined(Interp *interp, const FileSearch *search, Text stem, Args patterns,
                            Value names) {
    BUFFER(pattern);
    file_search_quote(&pattern, stem);
    join_patterns(&pattern, patterns, '/');
    if (pattern.overflowed)
        return interp_fail_memory(interp);
    return file_search(interp, search, buffer_text(&pattern), names);
}

Status glob_command(Interp *interp, Args args) {
    GlobCall call = {0};
    TRY(read_options(interp, args, &call));
    Value place = call.given[PATH] ? call.given[PATH] : call.given[DIRECTORY];
    FileSearch search = {.directory = TEXT(place ? place : value_empty()),
                         .tails = call.given[TAILS]};
    if (call.given[TYPES])
        TRY(read_filter(interp, call.given[TYPES], &search.filter));
    Text stem = {"", 0};
    if (call.given[PATH]) {
        const char *slash = strrchr(search.directory.at, '/');
        stem = text_of(slash ? slash + 1 : search.directory.at);
        search.directory.length -= stem.length;
    }

    HELD Value names = value_retain(list_new_empty());
    bool join = call.given[JOIN];
    if (join)
        TRY(search_joined(interp, &search, stem, call.patterns, names));
    for (size_t i = 0; !join && i < call.patterns.count; i++)
        TRY(search_joined(interp, &search, stem, ARGS(call.patterns.at[i]), names));
    if (call.given[NO_COMPLAIN] || value_peek_list(names)->count > 0)
        return interp_return(interp, names);

    BUFFER(shown);
    join_patterns(&shown, call.patterns, join ? '/' : ' ');
    return interp_fail(interp, "TCL OPERATION GLOB NOMATCH",
                       "no files matched glob pattern%s \"%s\"",
                       join || call.patterns.count == 1 ? "" : "s", buffer_text(&shown).at);
}
