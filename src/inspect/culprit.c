#include "inspect/culprit.h"

#include "parse/script.h"
#include "parse/syntax.h"

static void hint_at(Pinion_Notes *hints, SourceSpan within, const char *place,
                    const char *message) {
    note_add_hint(hints, (SourceSpan){within.source, {place, 0}}, value_new_string(message));
}

static const char *describe_lookalike(Rune rune) {
    switch (rune) {
    case 0x00A0:
    case 0x2007:
    case 0x202F: return "a no-break space, which does not separate words; use a plain space";
    case 0x200B:
    case 0x2060:
    case 0xFEFF: return "an invisible character, which is part of the word; delete it";
    case 0x2018 ... 0x201F: return "a curly quote, which does not quote; use a straight \"";
    case 0x2010 ... 0x2014:
    case 0x2212: return "a typographic dash; use a plain -";
    default: return NULL;
    }
}

bool culprit_in_typography(SourceSpan span, Pinion_Notes *hints) {
    for (const char *at = span.text.at; at < text_end(span.text);) {
        const char *start = at;
        Rune rune = visible_next(&at, text_end(span.text));
        const char *description = describe_lookalike(rune);
        if (description) {
            note_add_hint(hints, (SourceSpan){span.source, text_between(start, at)},
                          value_printf("U+%04X is %s", rune, description));
            return true;
        }
    }
    return false;
}

/* Whether the line ends in a backslash and then blanks, which it then blames. */
static bool blame_continuation(SourceSpan line, Pinion_Notes *hints) {
    const char *end = text_end(line.text), *blanks = end;
    while (blanks > line.text.at && syntax_is(blanks[-1], SYNTAX_SPACE))
        blanks--;
    if (blanks == end || !parse_is_escaped(line.text.at, blanks))
        return false;
    hint_at(hints, line, blanks - 1,
            "a space follows this backslash, so it does not continue the line; delete the space");
    return true;
}

static bool blame_continuation_near(SourceSpan command, Pinion_Notes *hints) {
    SourceSpan root = span_in_root(command);
    Text whole = root.source->text, lines = lines_around(whole, root.text);
    if (blame_continuation((SourceSpan){root.source, lines}, hints))
        return true;
    if (lines.at == whole.at)
        return false;
    Text previous = lines_around(whole, (Text){lines.at - 1, 0});
    const char *first = syntax_skip(previous.at, text_end(previous), SYNTAX_SPACE);
    return *first != '#' && blame_continuation((SourceSpan){root.source, previous}, hints);
}

bool culprit_in_command(SourceSpan command, Pinion_Notes *hints) {
    ARENA(arena);
    SyntaxError error;
    Text rest = command.text;
    const Node *parsed = parse_command(&arena, &rest, &error);
    for (const Node *word = parsed ? parsed->child : NULL; word; word = word->next) {
        if (word->flags & (WORD_BRACED | WORD_QUOTED))
            continue;
        for (const Node *part = word->child; part; part = part->next)
            if (part->kind == NODE_TEXT &&
                culprit_in_typography((SourceSpan){command.source, part->text}, hints))
                return true;
    }
    return blame_continuation_near(command, hints);
}

/* Braces are matched as Tcl does it, while indentation tells how the author matched them. */
typedef struct {
    const char *brace;
    size_t indent; /* Of the line on which its command seems to start. */
} Opening;

typedef struct {
    Opening *open;
    size_t depth;
    size_t indent;
    const char *outdented; /* The first line that is no deeper than the outermost brace's. */
} BraceScan;

static size_t indent_of(Text line) {
    enum { TAB_STOP = 8 };
    size_t indent = 0;
    for (size_t i = 0; i < line.length && syntax_is(line.at[i], SYNTAX_SPACE); i++)
        indent += line.at[i] == '\t' ? TAB_STOP - indent % TAB_STOP : 1;
    return indent;
}

/* Gives the open brace that a close brace further left than its own line has been matched with. */
static const char *scan_line(BraceScan *scan, Text line) {
    const char *end = text_end(line), *first = syntax_skip(line.at, end, SYNTAX_SPACE);
    for (const char *at = first; at < end; at++) {
        if (*at == '\\') {
            at++;
        } else if (*at == '{') {
            ARRAY_PUSH(scan->open, scan->depth, (Opening){at, scan->indent});
        } else if (*at == '}' && scan->depth > 1) {
            Opening opening = scan->open[--scan->depth];
            if (at == first && scan->indent < opening.indent)
                return opening.brace;
            scan->indent = size_min(scan->indent, opening.indent);
        }
    }
    return NULL;
}

static const char *find_mismatched_brace(BraceScan *scan, Text whole, Text text) {
    Text line = lines_around(whole, (Text){text.at, 0});
    size_t outer_indent = scan->indent = indent_of(line);
    for (line = text_between(text.at, text_end(line));;) {
        const char *brace = scan_line(scan, line), *end = text_end(line);
        if (brace || end + 1 >= text_end(text))
            return brace;
        bool is_continued = parse_is_escaped(line.at, end);
        line = lines_around(text, (Text){end + 1, 0});
        const char *first = syntax_skip(line.at, text_end(line), SYNTAX_SPACE);
        if (is_continued || first == text_end(line))
            continue;
        scan->indent = indent_of(line);
        if (!scan->outdented && scan->indent <= outer_indent && *first != '}')
            scan->outdented = first;
    }
}

static const char *describe_brace(Text whole, const char *brace) {
    const char *at = lines_around(whole, (Text){brace, 0}).at;
    bool is_quoted = false, starts_command = true;
    for (; at < brace; at++) {
        if (*at == '#' && starts_command && !is_quoted)
            return "this brace is the likely culprit: braces count even in a comment";
        is_quoted ^= *at == '"';
        starts_command = *at == ';' || (starts_command && syntax_is(*at, SYNTAX_SPACE));
        at += *at == '\\';
    }
    return is_quoted
               ? "this brace is the likely culprit: braces count even in quotes; write \\{"
               : "this brace is the likely culprit: going by the indentation, nothing closes it";
}

static void blame_brace(SourceSpan unclosed, Pinion_Notes *hints) {
    Text whole = unclosed.source->text;
    BraceScan scan = {0};
    const char *brace = find_mismatched_brace(&scan, whole, unclosed.text);
    if (!brace && scan.depth > 1)
        brace = scan.open[scan.depth - 1].brace;
    if (brace)
        hint_at(hints, unclosed, brace, describe_brace(whole, brace));
    else if (scan.outdented)
        hint_at(hints, unclosed, scan.outdented,
                "going by the indentation, the close-brace belongs before this line");
    else
        note_add_hint(hints, (SourceSpan){0},
                      value_new_string("the brace is still open where the script ends"));
    mem_free(scan.open);
}

/* A quote that is left open swallows lines up to the next one, so the fault shows up later. */
static bool blame_quote(SourceSpan command, Pinion_Notes *hints) {
    const char *opening = NULL;
    for (const char *at = command.text.at; at < text_end(command.text); at++) {
        if (*at == '\n' && opening) {
            hint_at(hints, command, opening,
                    "this quote is the likely culprit: it is not closed on its line");
            return true;
        }
        if (*at == '"')
            opening = opening ? NULL : at;
        at += *at == '\\';
    }
    return false;
}

void culprit_of_syntax_error(SourceSpan script, Pinion_Notes *hints) {
    ARENA(arena);
    SyntaxError error;
    Text rest = script.text;
    if (parse_command(&arena, &rest, &error) || !error.message || error.code)
        return;
    SourceSpan before = {script.source, text_between(error.command.at, error.place)};
    SourceSpan after = {script.source, text_between(error.place, text_end(script.text))};
    SourceSpan line = {script.source, lines_around(after.text, (Text){error.place, 0})};
    bool is_about_quote = error.incomplete ? *error.place == '"' : error.place[-1] == '"';
    if (error.incomplete && *error.place == '{' && !strstr(error.message, "variable")) {
        blame_brace(span_in_root(after), hints);
        return;
    }
    if (culprit_in_typography(line, hints) || blame_continuation(line, hints) ||
        (is_about_quote && blame_quote(before, hints)))
        return;
    if (error.incomplete)
        hint_at(hints, script, text_end(line.text), "it was probably meant to be closed by here");
    else if (*error.place == '{')
        hint_at(hints, script, error.place, "a space is missing before this brace");
}
