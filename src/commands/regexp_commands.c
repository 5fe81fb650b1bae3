#include "commands/builtins.h"
#include "parse/script.h"
#include "regex/pattern.h"
#include "runtime/eval.h"
#include "runtime/interrupt.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"
#include "value/string.h"

/* The switches that are not flags of the pattern go on from those that are. */
enum {
    PATTERN_FLAGS = REGEX_ADVANCED | REGEX_NOCASE | REGEX_EXPANDED | REGEX_LINE,
    SWITCH_ALL = 1 << 8,
    SWITCH_ABOUT = 1 << 9,
    SWITCH_INDICES = 1 << 10,
    SWITCH_INLINE = 1 << 11,
    SWITCH_START = 1 << 12,
    SWITCH_LAST = 1 << 13,
};

// clang-format off
static const char *const regexp_switches[] = {
    "-all", "-about", "-indices", "-inline", "-expanded", "-line", "-linestop", "-lineanchor",
    "-nocase", "-start", "--", NULL};
static const unsigned regexp_meanings[] = {
    SWITCH_ALL, SWITCH_ABOUT, SWITCH_INDICES, SWITCH_INLINE, REGEX_EXPANDED, REGEX_LINE,
    REGEX_LINE_STOP, REGEX_LINE_ANCHOR, REGEX_NOCASE, SWITCH_START, SWITCH_LAST};

static const char *const regsub_switches[] = {
    "-all", "-nocase", "-expanded", "-line", "-linestop", "-lineanchor", "-start", "--", NULL};
static const unsigned regsub_meanings[] = {
    SWITCH_ALL, REGEX_NOCASE, REGEX_EXPANDED, REGEX_LINE, REGEX_LINE_STOP, REGEX_LINE_ANCHOR,
    SWITCH_START, SWITCH_LAST};
// clang-format on

enum { FEW_SPANS = 16 };

/* A walk through the matches in a subject. */
typedef struct {
    unsigned switches;
    Value start_index; /* NULL without -start. */
    Regex *regex;
    Value subject;
    Text text;
    size_t offset;     /* Where the next search starts. */
    int64_t overshoot; /* How many characters beyond the end -start was. */
    size_t span_count;
    Span *spans; /* Of the latest match, from the start of the whole text. */
    Span few_spans[FEW_SPANS];
    NumberText room;
} Search;

static void search_init(Search *search) {
    search->switches = REGEX_ADVANCED;
    search->start_index = search->subject = NULL;
    search->regex = NULL;
    search->spans = search->few_spans;
    search->offset = 0;
    search->overshoot = 0;
}

static void search_free(Search *search) {
    regex_cleanup(&search->regex);
    value_clear(&search->subject);
    if (search->spans != search->few_spans)
        mem_free(search->spans);
}

/* Reads the switches, and leaves the words after them in `*args`. */
static inline Status read_switches(Interp *interp, Args *args, const char *const *names,
                                   const unsigned *meanings, Search *search) {
    size_t i = 1;
    for (; i < args->count && !(search->switches & SWITCH_LAST); i++) {
        Text word = TEXT(args->at[i]);
        if (word.at[0] != '-')
            break;
        /* tclsh lets scripts get away with abbreviating just this one. */
        KeywordMatch match =
            names == regexp_switches && word.at[1] == 'n' ? KEYWORD_ABBREVIATED : KEYWORD_EXACT;
        int index;
        TRY(keyword_find_row(interp, args->at[i], names, sizeof *names, "option", match, &index));
        search->switches |= meanings[index];
        if (meanings[index] == SWITCH_START) {
            if (++i == args->count)
                break;
            int64_t unused;
            TRY(value_to_index(interp, args->at[i], 0, &unused));
            search->start_index = args->at[i];
        }
    }
    *args = args_from(*args, i);
    return TCL_OK;
}

static Status search_begin(Interp *interp, Search *search, Value pattern, Value subject) {
    TRY(value_to_regex(interp, pattern, search->switches & PATTERN_FLAGS, &search->regex));
    search->subject = value_retain(subject);
    search->text = value_text(subject, &search->room);
    if (search->start_index) {
        int64_t index, length = (int64_t)string_length(subject);
        TRY(value_to_index(interp, search->start_index, length, &index));
        search->overshoot = index > length ? index - length : 0;
        search->offset =
            index > 0 ? string_offset(subject, (size_t)(index - search->overshoot)) : 0;
    }
    return TCL_OK;
}

static void search_want_spans(Search *search, size_t count) {
    search->span_count = count;
    if (count > FEW_SPANS)
        search->spans = mem_alloc(count * sizeof(Span));
}

/* As in tclsh, the search sees nothing before its offset but whether a line starts there. */
static Status search_next(Interp *interp, Search *search, bool *matched) {
    size_t offset = search->offset;
    bool starts_line =
        search->overshoot == 0 && (offset == 0 || search->text.at[offset - 1] == '\n');
    Text rest = {search->text.at + offset, search->text.length - offset};
    TRY(regex_match(interp, search->regex, rest, starts_line ? 0 : REGEX_NOT_LINE_START,
                    search->spans, search->span_count, matched));
    for (size_t i = 0; offset > 0 && *matched && i < search->span_count; i++) {
        if (search->spans[i].start >= 0) {
            search->spans[i].start += (int32_t)offset;
            search->spans[i].end += (int32_t)offset;
        }
    }
    return TCL_OK;
}

/* Moves past the latest match, and one character more if it was empty. That may be past the end. */
static void search_advance(Search *search) {
    Span match = search->spans[0];
    search->offset = (size_t)match.end;
    if (match.start < match.end)
        return;
    const char *at = search->text.at + match.end, *end = text_end(search->text);
    search->offset += at < end ? (size_t)(utf8_skip(text_between(at, end), 1) - at) : 1;
}

/* --- regexp --- */

static Value group_value(const Search *search, size_t group) {
    Span span = search->spans[group];
    if (!(search->switches & SWITCH_INDICES))
        return string_part(search->subject, search->text, span_text(span, search->text));
    if (search->overshoot == 0 || span.start < 0)
        return span_indices(span, search->subject);
    int64_t index = (int64_t)string_length(search->subject) + search->overshoot;
    return list_new(ARGS(value_new_int(index), value_new_int(index - 1)));
}

static Status collect_groups(Interp *interp, const Search *search, Value *list) {
    Value batch[FEW_SPANS];
    for (size_t done = 0, count; done < search->span_count; done += count) {
        count = size_min(search->span_count - done, FEW_SPANS);
        for (size_t i = 0; i < count; i++)
            batch[i] = group_value(search, done + i);
        TRY(list_append(interp, list, (Args){batch, count}));
    }
    return TCL_OK;
}

static Status report_matches(Interp *interp, Search *search, Args variables) {
    bool all = search->switches & SWITCH_ALL, inlined = search->switches & SWITCH_INLINE;
    search_want_spans(search,
                      inlined ? regex_span_count(search->regex) : size_max(variables.count, all));
    HELD Value list = NULL;
    int64_t count = 0;
    do {
        bool matched;
        TRY(search_next(interp, search, &matched));
        if (!matched)
            break;
        count++;
        if (inlined)
            TRY(collect_groups(interp, search, &list));
        for (size_t i = 0; i < variables.count; i++)
            TRY(var_assign(interp, variables.at[i], group_value(search, i)));
        if (!all)
            break;
        search_advance(search);
        TRY(interrupt_poll(interp));
    } while (search->offset < search->text.length);
    return interp_return(interp, !inlined ? value_new_int(count) : list ? list : value_empty());
}

/* Whether the running command is written as `count` words, and the last but one is no constant. */
static COLD bool second_last_word_is_computed(Interp *interp, size_t count) {
    ARENA(arena);
    SyntaxError error = {0};
    Text text = engine_current_command(interp);
    const Node *command = parse_command(&arena, &text, &error);
    if (!command || command->child_count != count)
        return false;
    const Node *word = command->child;
    for (size_t i = 0; i + 2 < count; i++)
        word = word->next;
    return !(word->flags & (WORD_CONSTANT | WORD_EXPANDED));
}

/* In `regexp ?-nocase? $pattern $text`, tclsh's compiler never takes the pattern for a switch. */
static inline bool has_dashed_pattern(Interp *interp, Args args) {
    bool is_short = args.count == 3 || (args.count == 4 && value_is(args.at[1], "-nocase"));
    return is_short && CSTRING(args.at[args.count - 2])[0] == '-' &&
           second_last_word_is_computed(interp, args.count);
}

static Status regexp_command(Interp *interp, Args args) {
    SCOPED(search_free) Search search;
    search_init(&search);
    Args words = args;
    if (UNLIKELY(has_dashed_pattern(interp, args))) {
        search.switches |= args.count == 4 ? REGEX_NOCASE : 0;
        words = args_from(args, args.count - 2);
    } else {
        TRY(read_switches(interp, &words, regexp_switches, regexp_meanings, &search));
    }
    if (words.count < (search.switches & SWITCH_ABOUT ? 1 : 2))
        return builtin_wrong_args(interp, args);
    if (search.switches & SWITCH_INLINE && words.count != 2)
        return interp_fail(interp, "TCL OPERATION REGEXP MIX_VAR_INLINE",
                           "regexp match variables not allowed when using -inline");
    if (search.switches & SWITCH_ABOUT) {
        TRY(value_to_regex(interp, words.at[0], search.switches & PATTERN_FLAGS, &search.regex));
        return interp_return(interp, regex_about(search.regex));
    }
    TRY(search_begin(interp, &search, words.at[0], words.at[1]));
    return report_matches(interp, &search, args_from(words, 2));
}

/* --- regsub --- */

/* How many groups a replacement needs, counting the whole match; 0 if it is plain text. */
static size_t groups_in(Text replacement) {
    size_t count = 0;
    for (const char *at = replacement.at; at < text_end(replacement); at++)
        if (*at == '&' || *at == '\\')
            count = size_max(count,
                             *at == '\\' && byte_is_digit(at[1]) ? (size_t)(at[1] - '0') + 1 : 1);
    return count;
}

static void expand_replacement(Buffer *out, const Search *search, Text replacement) {
    const char *copied = replacement.at, *end = text_end(replacement);
    for (const char *at = copied; at < end; at++) {
        bool escapes = *at == '\\' && (byte_is_digit(at[1]) || at[1] == '\\' || at[1] == '&');
        if (!escapes && *at != '&')
            continue;
        buffer_add(out, text_between(copied, at));
        at += escapes;
        if (escapes && !byte_is_digit(*at))
            buffer_add_byte(out, *at);
        else
            buffer_add(out, span_text(search->spans[escapes ? *at - '0' : 0], search->text));
        copied = at + 1;
    }
    buffer_add(out, text_between(copied, end));
}

static Status substitute(Interp *interp, Search *search, Args words, Buffer *out, int64_t *count) {
    Text replacement = TEXT(words.at[2]);
    size_t groups = groups_in(replacement), copied = 0;
    bool all = search->switches & SWITCH_ALL;
    search_want_spans(search, size_max(groups, 1));
    /* In this one case, tclsh finds no match at the very end. */
    bool skips_end = all && groups == 0 && search->offset == 0 && string_is_empty(words.at[0]);
    while (search->offset + skips_end <= search->text.length && search->overshoot == 0 &&
           !out->overflowed) {
        bool matched;
        TRY(search_next(interp, search, &matched));
        if (!matched)
            break;
        ++*count;
        buffer_add(out, (Text){search->text.at + copied, (size_t)search->spans[0].start - copied});
        copied = (size_t)search->spans[0].end;
        if (groups == 0)
            buffer_add(out, replacement);
        else
            expand_replacement(out, search, replacement);
        if (!all)
            break;
        search_advance(search);
        TRY(interrupt_poll(interp));
    }
    if (*count > 0)
        buffer_add(out, (Text){search->text.at + copied, search->text.length - copied});
    return TCL_OK;
}

static Status regsub_command(Interp *interp, Args args) {
    SCOPED(search_free) Search search;
    search_init(&search);
    Args words = args;
    TRY(read_switches(interp, &words, regsub_switches, regsub_meanings, &search));
    if (words.count != 3 && words.count != 4)
        return builtin_wrong_args(interp, args);
    TRY(search_begin(interp, &search, words.at[0], words.at[1]));
    BUFFER(out);
    int64_t count = 0;
    TRY(substitute(interp, &search, words, &out, &count));
    Value result = search.subject;
    if (count > 0)
        TRY(value_from_buffer(interp, &out, &result));
    if (words.count == 3)
        return interp_return(interp, result);
    TRY(var_assign(interp, words.at[3], result));
    return interp_return_int(interp, count);
}

static const Builtin regexp_builtins[] = {
    {"regexp", "?-option ...? exp string ?matchVar? ?subMatchVar ...?", 1, MANY, regexp_command,
     "Match a regular expression against a string", regexp_switches},
    {"regsub", "?-option ...? exp string subSpec ?varName?", 1, MANY, regsub_command,
     "Replace what a regular expression matches", regsub_switches},
    {0},
};

void regexp_commands_install(Interp *interp) {
    builtin_install(interp, "::", regexp_builtins);
}
