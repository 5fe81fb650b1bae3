#include "system/file_search.h"

#include "base/glob.h"
#include "base/stack.h"
#include "runtime/interrupt.h"
#include "system/directory.h"
#include "system/encoding.h"
#include "system/path.h"
#include "system/posix.h"
#include "value/list.h"

#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

/* The place that a walk has reached is kept twice: as it is to be shown, and as the system knows
 * it. Both grow and shrink a component at a time. */
typedef struct {
    Interp *interp;
    const FileFilter *filter;
    Value names;
    Buffer shown, native;
    bool wants_slash; /* The pattern ends in one. */
    bool is_nowhere;  /* It starts from a name that no directory can have. */
} Walk;

static void walk_free(Walk *walk) {
    buffer_free(&walk->shown);
    buffer_free(&walk->native);
}

static void add_separator(Buffer *path) {
    if (path->length > 0 && path->at[path->length - 1] != '/')
        buffer_add_byte(path, '/');
}

static const char *native_place(Walk *walk) {
    return walk->native.length > 0 ? buffer_text(&walk->native).at : ".";
}

static bool is_of_kind(const char *path, unsigned kinds) {
    struct stat info;
    if (stat(path, &info) == 0 && (kinds & file_kind_bit(info.st_mode)))
        return true;
    return (kinds & file_kind_bit(S_IFLNK)) && lstat(path, &info) == 0 && S_ISLNK(info.st_mode);
}

static bool passes(const FileFilter *filter, const char *path) {
    struct stat info;
    if (filter->read_only && (stat(path, &info) != 0 || (info.st_mode & 0222)))
        return false;
    return (!filter->access || access(path, filter->access) == 0) &&
           (!filter->kinds || is_of_kind(path, filter->kinds));
}

/* `listed` says that the file is known to exist. */
static Status report(Walk *walk, bool listed) {
    const char *path = native_place(walk), *slash = strrchr(path, '/');
    struct stat info;
    if ((!listed && lstat(path, &info) != 0) || !passes(walk->filter, path) ||
        (walk->filter->hidden && *(slash ? slash + 1 : path) != '.') ||
        (walk->wants_slash && !is_of_kind(path, file_kind_bit(S_IFDIR))))
        return TCL_OK;
    if (walk->wants_slash)
        add_separator(&walk->shown);
    TRY(list_reserve(walk->interp, value_peek_list(walk->names), 1));
    list_push(walk->names, walk->shown.length > 0 ? value_new_text(buffer_text(&walk->shown))
                                                  : value_new_string("."));
    return TCL_OK;
}

/* The length of the separator at the start of `text`: a slash, escaped or not. */
static size_t separator_length(Text text) {
    return text_starts_with(text, text_of("/"))     ? 1
           : text_starts_with(text, text_of("\\/")) ? 2
                                                    : 0;
}

static Text skip_separators(Text text) {
    for (size_t length; (length = separator_length(text));)
        text = (Text){text.at + length, text.length - length};
    return text;
}

static Text first_component(Text pattern) {
    size_t length = 0;
    while (length < pattern.length &&
           !separator_length(text_between(pattern.at + length, text_end(pattern))))
        length += pattern.at[length] == '\\' ? 2 : 1;
    return (Text){pattern.at, size_min(length, pattern.length)};
}

static Status walk_on(Walk *walk, Text pattern, bool listed);

static Status walk_into(Walk *walk, Text name, Text native_name, Text rest, bool listed) {
    size_t shown_length = walk->shown.length, native_length = walk->native.length;
    add_separator(&walk->shown);
    buffer_add(&walk->shown, name);
    add_separator(&walk->native);
    buffer_add(&walk->native, native_name);
    Status status = walk_on(walk, rest, listed);
    walk->shown.length = shown_length;
    walk->native.length = native_length;
    return status;
}

static Status walk_literal(Walk *walk, Text name, Text rest) {
    BUFFER(native);
    encoding_encode(NULL, name, &native);
    Text native_name = buffer_text(&native);
    if (strlen(native_name.at) != native_name.length)
        return TCL_OK;
    return walk_into(walk, name, native_name, rest, false);
}

static Status walk_matches(Walk *walk, Text component, Text rest) {
    LISTING(listing);
    if (!directory_list(native_place(walk), &listing)) {
        if (errno == ENOENT || errno == ENOTDIR || errno == ELOOP || errno == ENAMETOOLONG)
            return TCL_OK;
        return posix_fail(walk->interp, errno, "couldn't read directory \"%s\"",
                          buffer_text(&walk->shown).at);
    }
    bool is_last = skip_separators(rest).length == 0;
    bool wants_hidden = component.at[0] == '.' || text_starts_with(component, text_of("\\.")) ||
                        (is_last && walk->filter->hidden);
    BUFFER(name);
    for (ListingEntry entry = {0}; listing_next(&listing, &entry);) {
        if ((entry.name[0] == '.') != wants_hidden || (rest.length > 0 && !entry.may_be_directory))
            continue;
        name.length = 0;
        encoding_decode(NULL, text_of(entry.name), &name);
        if (glob_match(component, buffer_text(&name), false))
            TRY(walk_into(walk, buffer_text(&name), text_of(entry.name), rest, true));
    }
    return interrupt_poll(walk->interp);
}

static Status walk_on(Walk *walk, Text pattern, bool listed) {
    if (walk->native.length >= PATH_MAX)
        return TCL_OK;
    TRY(stack_check(walk->interp));
    Text rest = skip_separators(pattern);
    if (rest.length == 0) {
        walk->wants_slash = pattern.length > 0;
        return report(walk, listed);
    }
    Text component = first_component(rest);
    rest = text_between(text_end(component), text_end(rest));
    return glob_is_literal(component) ? walk_literal(walk, component, rest)
                                      : walk_matches(walk, component, rest);
}

/* Starts the walk from `directory`, in which "~" is expanded for the system's sake only. */
static Status start_in(Walk *walk, Text directory, bool shown) {
    HELD Value path = value_retain(value_new_text(directory));
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(walk->interp, path, &native));
    buffer_add_string(&walk->native, native);
    walk->is_nowhere = !*native;
    if (shown)
        buffer_add(&walk->shown, directory);
    return TCL_OK;
}

static Status search_without_braces(Interp *interp, const FileSearch *search, Text pattern,
                                    Value names) {
    SCOPED(walk_free) Walk walk = {.interp = interp, .filter = &search->filter, .names = names};
    if (search->directory.length > 0) {
        TRY(start_in(&walk, search->directory, !search->tails));
    } else if (separator_length(pattern)) {
        TRY(start_in(&walk, text_of("/"), true));
    } else if (path_is_absolute(pattern)) {
        Text user = first_component(pattern);
        BUFFER(home);
        TRY(path_expand(interp, user, &home));
        TRY(start_in(&walk, buffer_text(&home), true));
        pattern = skip_separators(text_between(text_end(user), text_end(pattern)));
    }
    return walk.is_nowhere ? TCL_OK : walk_on(&walk, pattern, false);
}

/* The first of `stops` that is neither escaped nor within braces, or `end`. */
static const char *find_unnested(const char *at, const char *end, const char *stops) {
    for (size_t depth = 0; at < end; at++) {
        if (depth == 0 && strchr(stops, *at))
            return at;
        if (*at == '\\' && at + 1 < end)
            at++;
        else if (*at == '{')
            depth++;
        else if (*at == '}')
            depth--;
    }
    return end;
}

/* `depth` counts the groups in braces that have been replaced so far. */
static Status search_choices(Interp *interp, const FileSearch *search, Text pattern, Value names,
                             int depth) {
    enum { MAX_GROUPS = 256 };
    if (depth > MAX_GROUPS)
        return interp_fail(interp, "TCL LIMIT STACK",
                           "too many braces in pattern: the limit is %d pairs", MAX_GROUPS);
    TRY(stack_check(interp));
    TRY(interrupt_poll(interp));
    const char *end = text_end(pattern), *open = find_unnested(pattern.at, end, "{}");
    if (open == end)
        return search_without_braces(interp, search, pattern, names);
    const char *close = *open == '{' ? find_unnested(open + 1, end, "}") : end;
    if (close == end)
        return interp_fail(interp, "TCL OPERATION GLOB BALANCE", "unmatched %s-brace in file name",
                           *open == '{' ? "open" : "close");
    for (const char *start = open + 1, *stop; start <= close; start = stop + 1) {
        stop = find_unnested(start, close, ",");
        BUFFER(choice);
        buffer_add(&choice, text_between(pattern.at, open));
        buffer_add(&choice, text_between(start, stop));
        buffer_add(&choice, text_between(close + 1, end));
        TRY(choice.overflowed
                ? interp_fail_memory(interp)
                : search_choices(interp, search, buffer_text(&choice), names, depth + 1));
    }
    return TCL_OK;
}

Status file_search(Interp *interp, const FileSearch *search, Text pattern, Value names) {
    return search_choices(interp, search, pattern, names, 0);
}

void file_search_quote(Buffer *out, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        if (strchr("\\*?[]{}~", text.at[i]))
            buffer_add_byte(out, '\\');
        buffer_add_byte(out, text.at[i]);
    }
}
