#include "commands/string_commands.h"

#include "base/glob.h"
#include "commands/builtins.h"
#include "commands/support.h"
#include "runtime/variable.h"
#include "value/bytes.h"
#include "value/keyword.h"
#include "value/string.h"

static const char *const nocase_options[] = {"-nocase", NULL};
static const char *const compare_options[] = {"-nocase", "-length", NULL};

/* Unlike most options, these are never called ambiguous, and a lone dash abbreviates none. */
static Status find_option(Interp *interp, Value word, const char *const *options, int *index) {
    KeywordMatch match = TEXT(word).length > 1 ? KEYWORD_ABBREVIATED : KEYWORD_EXACT;
    return keyword_find_row(interp, word, options, sizeof *options, "option", match, index);
}

Status string_nocase_option(Interp *interp, Args args, bool *nocase) {
    int option;
    *nocase = args.count == 4;
    return *nocase ? find_option(interp, args.at[1], nocase_options, &option) : TCL_OK;
}

static Status read_index(Interp *interp, Value index, Value string, int64_t *position) {
    if (value_is_small_int32(index)) {
        *position = value_small_int(index);
        return TCL_OK;
    }
    return value_to_index(interp, index, (int64_t)string_length(string) - 1, position);
}

/* Where character `index` starts in `text`, the string's. Beyond either end is at that end. */
static const char *place_of(Value string, Text text, int64_t index) {
    if (index <= 0)
        return text.at;
    return text.at + string_offset(string, size_min((size_t)index, text.length));
}

static Status return_index_of(Interp *interp, Value string, Text text, const char *place) {
    return interp_return(interp,
                         value_new_size(string_index_at(string, (size_t)(place - text.at))));
}

static Status return_joined(Interp *interp, Args parts) {
    Value joined;
    TRY(string_join(interp, parts, &joined));
    return interp_return(interp, joined);
}

/* Gives the buffer's contents as bytes if `model` is a byte array, and otherwise as text. */
static Status return_like(Interp *interp, Buffer *buffer, Value model) {
    Value value;
    TRY((value_is_pure_bytes(model) ? bytes_from_buffer : value_from_buffer)(interp, buffer,
                                                                             &value));
    return interp_return(interp, value);
}

static Status bytelength_command(Interp *interp, Args args) {
    return interp_return(interp, value_new_size(TEXT(args.at[1]).length));
}

static Status cat_command(Interp *interp, Args args) {
    if (args.count < 3 || value_is_shared(args.at[1]))
        return return_joined(interp, args_from(args, 1));
    TRY(string_append(interp, &args.at[1], args_from(args, 2)));
    return interp_return(interp, args.at[1]);
}

static Status length_command(Interp *interp, Args args) {
    return interp_return(interp, value_new_size(string_length(args.at[1])));
}

static Status index_command(Interp *interp, Args args) {
    int64_t index;
    TRY(read_index(interp, args.at[2], args.at[1], &index));
    return interp_return(interp, string_index(args.at[1], index));
}

static Status range_command(Interp *interp, Args args) {
    int64_t first, last;
    TRY(read_index(interp, args.at[2], args.at[1], &first));
    TRY(read_index(interp, args.at[3], args.at[1], &last));
    return interp_return(interp, string_range(args.at[1], first, last));
}

static Status compare_with_options(Interp *interp, Args args, int *order) {
    enum { NOCASE, LENGTH };
    bool nocase = false;
    int length = -1;
    for (size_t i = 1; i < args.count - 2; i++) {
        int option;
        TRY(find_option(interp, args.at[i], compare_options, &option));
        if (option == NOCASE)
            nocase = true;
        else if (++i < args.count - 2)
            TRY(value_to_int(interp, args.at[i], &length));
        else
            return builtin_wrong_args(interp, args);
    }
    Text a = TEXT(args.at[args.count - 2]), b = TEXT(args.at[args.count - 1]);
    if (length >= 0) {
        a = text_between(a.at, utf8_skip(a, (size_t)length));
        b = text_between(b.at, utf8_skip(b, (size_t)length));
    }
    *order = nocase ? unicode_compare_nocase(a, b) : utf8_compare(a, b);
    return TCL_OK;
}

static Status compare_command(Interp *interp, Args args) {
    int order = 0;
    if (args.count == 3)
        order = string_compare(args.at[1], args.at[2]);
    else
        TRY(compare_with_options(interp, args, &order));
    return interp_return_int(interp, (order > 0) - (order < 0));
}

static Status equal_command(Interp *interp, Args args) {
    if (args.count == 3)
        return interp_return_bool(interp, string_equal(args.at[1], args.at[2]));
    int order = 0;
    TRY(compare_with_options(interp, args, &order));
    return interp_return_bool(interp, order == 0);
}

static const char *find_first(Text needle, Text haystack) {
    if (needle.length == 1)
        return memchr(haystack.at, needle.at[0], haystack.length);
    return memmem(haystack.at, haystack.length, needle.at, needle.length);
}

/* Searches forwards through ever larger windows at the end, then halves the one with a match, so
 * that no text makes it take quadratic time. */
static const char *find_last(Text needle, Text haystack) {
    if (needle.length == 1)
        return memrchr(haystack.at, needle.at[0], haystack.length);
    const char *end = text_end(haystack), *found = NULL;
    for (size_t size = 2 * needle.length + 32; !found; size *= 2) {
        found = find_first(needle, text_between(end - size_min(size, haystack.length), end));
        if (!found && size >= haystack.length)
            return NULL;
    }
    for (const char *latest = end - needle.length; found < latest;) {
        const char *middle = latest - (latest - found) / 2;
        const char *later = find_first(needle, text_between(middle, latest + needle.length));
        if (later)
            found = later;
        else
            latest = middle - 1;
    }
    return found;
}

/* Gives the index at which `find` finds the needle among the characters from `start` to `end`. */
static inline Status search(Interp *interp, Args args, int64_t start, int64_t end,
                            const char *(*find)(Text needle, Text haystack)) {
    Value needle = args.at[1], haystack = args.at[2];
    bool narrow = string_fits_bytes(haystack) && string_fits_bytes(needle);
    NumberText needle_room, room;
    Text wanted =
        narrow ? string_narrow_text(needle, &needle_room) : value_text(needle, &needle_room);
    Text text = narrow ? string_narrow_text(haystack, &room) : value_text(haystack, &room);
    if (end > (int64_t)text.length)
        end = (int64_t)text.length;
    if (start < 0)
        start = 0;
    if (wanted.length == 0 || start >= end)
        return interp_return_int(interp, -1);
    const char *from = narrow ? text.at + start : place_of(haystack, text, start);
    const char *to =
        narrow || end == (int64_t)text.length ? text.at + end : place_of(haystack, text, end);
    const char *found = from < to ? find(wanted, text_between(from, to)) : NULL;
    if (!found || narrow)
        return interp_return_int(interp, found ? found - text.at : -1);
    return return_index_of(interp, haystack, text, found);
}

static Status first_command(Interp *interp, Args args) {
    int64_t start = 0;
    if (args.count == 4)
        TRY(read_index(interp, args.at[3], args.at[2], &start));
    return search(interp, args, start, INT32_MAX, find_first);
}

static Status last_command(Interp *interp, Args args) {
    int64_t last = INT32_MAX;
    if (args.count == 4)
        TRY(read_index(interp, args.at[3], args.at[2], &last));
    return search(interp, args, 0, last + 1, find_last);
}

static Status match_command(Interp *interp, Args args) {
    bool nocase;
    TRY(string_nocase_option(interp, args, &nocase));
    Text pattern = TEXT(args.at[args.count - 2]), text = TEXT(args.at[args.count - 1]);
    bool matched;
    TRY(glob_match_polling(interp, pattern, text, nocase, &matched));
    return interp_return_bool(interp, matched);
}

static Status repeat_command(Interp *interp, Args args) {
    int count;
    TRY(value_to_int(interp, args.at[2], &count));
    if (count == 1)
        return interp_return(interp, args.at[1]);
    NumberText room;
    Text text = string_narrow_text(args.at[1], &room);
    if (count <= 0 || text.length == 0)
        return TCL_OK;
    size_t length = text.length * (size_t)count;
    BUFFER(out);
    if (buffer_reserve(&out, length)) {
        buffer_add(&out, text);
        while (out.length < length)
            buffer_add(&out, (Text){out.at, size_min(out.length, length - out.length)});
    }
    return return_like(interp, &out, args.at[1]);
}

static Status replace_command(Interp *interp, Args args) {
    Value string = args.at[1];
    int64_t first, last, end = (int64_t)string_length(string) - 1;
    TRY(value_to_index(interp, args.at[2], end, &first));
    TRY(value_to_index(interp, args.at[3], end, &last));
    if (last < 0 || first > end || last < first)
        return interp_return(interp, string);
    HELD Value head = value_retain(string_range(string, 0, first - 1));
    HELD Value tail = value_retain(string_range(string, last + 1, end));
    return return_joined(interp, ARGS(head, args.count == 5 ? args.at[4] : value_empty(), tail));
}

static Status reverse_command(Interp *interp, Args args) {
    NumberText room;
    Text text = string_narrow_text(args.at[1], &room);
    BUFFER(out);
    if (!buffer_reserve(&out, text.length))
        return interp_fail_memory(interp);
    out.length = text.length;
    if (string_fits_bytes(args.at[1])) {
        for (size_t i = 0; i < text.length; i++)
            out.at[i] = text.at[text.length - 1 - i];
    } else {
        for (const char *at = text.at, *end = text_end(text); at < end;) {
            const char *start = at;
            utf8_next(&at, end);
            memcpy(out.at + (end - at), start, (size_t)(at - start));
        }
    }
    return return_like(interp, &out, args.at[1]);
}

/* As in tclsh, a character stays as it is if its other case would take more bytes. */
static ALWAYS_INLINE char *convert_case(char *out, Text text, Rune (*convert)(Rune)) {
    for (const char *at = text.at, *end = text_end(text); at < end;) {
        if ((unsigned char)*at < 0x80) {
            *out++ = (char)convert((unsigned char)*at++);
            continue;
        }
        const char *start = at;
        char bytes[UTF8_MAX];
        Text converted = {bytes, utf8_encode(convert(utf8_next(&at, end)), bytes)};
        if (converted.length > (size_t)(at - start))
            converted = text_between(start, at);
        out = mempcpy(out, converted.at, converted.length);
    }
    return out;
}

static ALWAYS_INLINE Status change_case(Interp *interp, Args args, Rune (*convert_first)(Rune),
                                        Rune (*convert_rest)(Rune)) {
    Value string = args.at[1];
    Text text = TEXT(string);
    const char *start = text.at, *end = text_end(text);
    if (args.count > 2) {
        int64_t first, last;
        TRY(read_index(interp, args.at[2], string, &first));
        last = first = first < 0 ? 0 : first;
        if (args.count > 3)
            TRY(read_index(interp, args.at[3], string, &last));
        start = place_of(string, text, first);
        end = place_of(string, text, last + 1);
    }
    if (start >= end)
        return interp_return(interp, string);
    BUFFER(result);
    if (!buffer_reserve(&result, text.length))
        return interp_fail_memory(interp);
    const char *second = start;
    utf8_next(&second, end);
    char *out = mempcpy(result.at, text.at, (size_t)(start - text.at));
    out = convert_case(out, text_between(start, second), convert_first);
    out = convert_case(out, text_between(second, end), convert_rest);
    out = mempcpy(out, end, (size_t)(text_end(text) - end));
    result.length = (size_t)(out - result.at);
    return interp_return_buffer(interp, &result);
}

static Status tolower_command(Interp *interp, Args args) {
    return change_case(interp, args, rune_to_lower, rune_to_lower);
}

static Status toupper_command(Interp *interp, Args args) {
    return change_case(interp, args, rune_to_upper, rune_to_upper);
}

/* Georgian has no title case: its capitals stay so after the first. */
static Rune lower_within_title(Rune rune) {
    return rune >= 0x1C90 && rune <= 0x1CBF ? rune : rune_to_lower(rune);
}

static Status totitle_command(Interp *interp, Args args) {
    return change_case(interp, args, rune_to_title, lower_within_title);
}

static bool is_word_at(const char *at, const char *end) {
    return rune_is(utf8_next(&at, end), CLASS_WORD);
}

static Status wordend_command(Interp *interp, Args args) {
    int64_t index;
    TRY(read_index(interp, args.at[2], args.at[1], &index));
    Text text = TEXT(args.at[1]);
    const char *at = place_of(args.at[1], text, index), *end = text_end(text);
    if (at < end && rune_is(utf8_next(&at, end), CLASS_WORD))
        while (at < end && is_word_at(at, end))
            utf8_next(&at, end);
    return return_index_of(interp, args.at[1], text, at);
}

static Status wordstart_command(Interp *interp, Args args) {
    int64_t index;
    TRY(read_index(interp, args.at[2], args.at[1], &index));
    Text text = TEXT(args.at[1]);
    const char *at = place_of(args.at[1], text, index), *end = text_end(text);
    if (at == end && at > text.at)
        at = utf8_previous(text.at, at);
    if (at < end && is_word_at(at, end))
        while (at > text.at && is_word_at(utf8_previous(text.at, at), end))
            at = utf8_previous(text.at, at);
    return return_index_of(interp, args.at[1], text, at);
}

static Status append_command(Interp *interp, Args args) {
    Value value = NULL;
    if (args.count == 2)
        TRY(var_get(interp, args.at[1], NULL, 0, &value));
    /* A trace sees each piece arrive. */
    for (size_t i = 2; i < args.count; i++)
        TRY(var_update(interp, args.at[1], NULL, VAR_NO_READ_TRACE, string_append,
                       (Args){&args.at[i], 1}, &value));
    return interp_return(interp, value);
}

static const Builtin string_builtins[] = {
    {"bytelength", "string", 1, 1, bytelength_command, "Count the bytes of a string in memory",
     NULL},
    {"cat", "?string ...?", 0, MANY, cat_command, "Put strings together", NULL},
    {"compare", "?-nocase? ?-length int? string1 string2", 2, 5, compare_command,
     "Order two strings: -1, 0 or 1", compare_options},
    {"equal", "?-nocase? ?-length int? string1 string2", 2, 5, equal_command,
     "Tell whether two strings are the same", compare_options},
    {"first", "needleString haystackString ?startIndex?", 2, 3, first_command,
     "Find the first place where one string occurs in another", NULL},
    {"index", "string charIndex", 2, 2, index_command, "Get one character of a string", NULL},
    {"is", "class ?-strict? ?-failindex var? str", 2, 5, string_is_command,
     "Tell whether a string belongs to a class", string_is_classes},
    {"last", "needleString haystackString ?startIndex?", 2, 3, last_command,
     "Find the last place where one string occurs in another", NULL},
    {"length", "string", 1, 1, length_command, "Count the characters of a string", NULL},
    {"map", "?-nocase? charMap string", 2, 3, string_map_command,
     "Replace substrings by a list of pairs", nocase_options},
    {"match", "?-nocase? pattern string", 2, 3, match_command,
     "Tell whether a string matches a glob pattern", nocase_options},
    {"range", "string first last", 3, 3, range_command, "Get a run of a string's characters", NULL},
    {"repeat", "string count", 2, 2, repeat_command, "Repeat a string", NULL},
    {"replace", "string first last ?string?", 3, 4, replace_command,
     "Replace or remove a run of characters", NULL},
    {"reverse", "string", 1, 1, reverse_command, "Reverse the characters of a string", NULL},
    {"tolower", "string ?first? ?last?", 1, 3, tolower_command, "Convert to lower case", NULL},
    {"totitle", "string ?first? ?last?", 1, 3, totitle_command,
     "Capitalise the first character and lower the rest", NULL},
    {"toupper", "string ?first? ?last?", 1, 3, toupper_command, "Convert to upper case", NULL},
    {"trim", "string ?chars?", 1, 2, string_trim_command,
     "Remove space or other characters from both ends", NULL},
    {"trimleft", "string ?chars?", 1, 2, string_trim_left_command,
     "Remove space or other characters from the start", NULL},
    {"trimright", "string ?chars?", 1, 2, string_trim_right_command,
     "Remove space or other characters from the end", NULL},
    {"wordend", "string index", 2, 2, wordend_command, "Find the index just after a word", NULL},
    {"wordstart", "string index", 2, 2, wordstart_command, "Find the index where a word starts",
     NULL},
    {0},
};

static const Builtin text_builtins[] = {
    {"append", "varName ?value ...?", 1, MANY, append_command, "Add text to the end of a variable",
     NULL},
    {"join", "list ?joinString?", 1, 2, join_command,
     "Put a list's elements together with a separator", NULL},
    {"split", "string ?splitChars?", 1, 2, split_command,
     "Cut a string into a list at separator characters", NULL},
    {0},
};

void string_commands_install(Interp *interp) {
    builtin_install(interp, "::", text_builtins);
    builtin_install_ensemble(interp, "::string", "::tcl::string", "Examine and change strings",
                             string_builtins);
    builtin_install_ensemble(interp, "::tcl::prefix", "::tcl::prefix",
                             "Match abbreviations against a list of words", prefix_builtins);
    builtins_export(namespace_ensure(interp, "::tcl"), "prefix");
}
