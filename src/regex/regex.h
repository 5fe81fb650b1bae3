/* Tcl's regular expressions.
 *
 * A match is the leftmost one, and then the longest or the shortest as the pattern's first
 * quantifier prefers. Matching reads the UTF-8 bytes as they are, through automata that are built
 * as the text needs them, so a Regex gets faster with use and belongs to one thread. Only
 * back-references can make it try the same text many times over. */
#ifndef PINION_REGEX_REGEX_H
#define PINION_REGEX_REGEX_H

#include "base/status.h"
#include "base/text.h"

typedef struct Regex Regex;

/* How to read a pattern. The numbers are those of the TCL_REG_ constants. */
enum {
    REGEX_BASIC = 0,
    REGEX_EXTENDED = 1 << 0,
    REGEX_ADVANCED_FEATURES = 1 << 1,
    REGEX_ADVANCED = REGEX_EXTENDED | REGEX_ADVANCED_FEATURES, /* What Tcl's commands use. */
    REGEX_LITERAL = 1 << 2,
    REGEX_NOCASE = 1 << 3,
    REGEX_EXPANDED = 1 << 5,
    REGEX_LINE_STOP = 1 << 6,
    REGEX_LINE_ANCHOR = 1 << 7,
    REGEX_LINE = REGEX_LINE_STOP | REGEX_LINE_ANCHOR,
};

/* How to read a subject: `^` does not match at its start, or `$` at its end. */
enum { REGEX_NOT_LINE_START = 1 << 0, REGEX_NOT_LINE_END = 1 << 1 };

/* Where a group matched, in bytes from the start of the subject. Both are -1 if it took no part. */
typedef struct {
    int32_t start, end;
} Span;

static inline Text span_text(Span span, Text subject) {
    return span.start < 0 ? (Text){"", 0}
                          : text_between(subject.at + span.start, subject.at + span.end);
}

/* Gives a reference that the caller releases. */
Status regex_compile(Interp *interp, Text pattern, unsigned flags, Regex **regex);

Regex *regex_retain(Regex *regex);
void regex_release(Regex *regex);

static inline void regex_cleanup(Regex **variable) {
    if (*variable)
        regex_release(*variable);
}

/* `HELD_REGEX Regex *regex = NULL;` releases the regex at the end of its block. */
#define HELD_REGEX SCOPED(regex_cleanup)

/* How many groups there are, counting the whole match, which is group 0. */
size_t regex_span_count(const Regex *regex);

/* Looks for the first match. If there is one, fills in `count` spans, which may be any number; the
 * fewer are asked for, the less work it is. A long match calls interp_poll(), whose scripts may
 * use the same Regex. Fails only if it is interrupted or meets a limit. */
Status regex_match(Interp *interp, Regex *regex, Text subject, unsigned options, Span *spans,
                   size_t count, bool *matched);

#endif
