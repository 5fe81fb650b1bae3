/* What each byte means to the parsers. One look-up tells whether it ends a run of any kind. */
#ifndef PINION_PARSE_SYNTAX_H
#define PINION_PARSE_SYNTAX_H

#include "base/common.h"

enum {
    SYNTAX_SPACE = 1 << 0,      /* Separates words. */
    SYNTAX_TERMINATOR = 1 << 1, /* Separates commands. */
    SYNTAX_BACKSLASH = 1 << 2,
    SYNTAX_DOLLAR = 1 << 3,
    SYNTAX_OPEN_BRACKET = 1 << 4,
    SYNTAX_CLOSE_BRACKET = 1 << 5,
    SYNTAX_CLOSE_PAREN = 1 << 6,
    SYNTAX_QUOTE = 1 << 7,
    SYNTAX_BRACE = 1 << 8,
    SYNTAX_LETTER = 1 << 9,
    SYNTAX_DIGIT = 1 << 10,
    SYNTAX_UNDERSCORE = 1 << 11,

    SYNTAX_SUBSTITUTION = SYNTAX_BACKSLASH | SYNTAX_DOLLAR | SYNTAX_OPEN_BRACKET,
    SYNTAX_NAME = SYNTAX_LETTER | SYNTAX_DIGIT | SYNTAX_UNDERSCORE,
};

extern const uint16_t syntax_classes[256];

static inline bool syntax_is(char byte, unsigned classes) {
    return syntax_classes[(unsigned char)byte] & classes;
}

/* The first byte that is in one of the classes, or `end`. */
static inline const char *syntax_find(const char *at, const char *end, unsigned classes) {
    for (; end - at >= 4; at += 4) {
#pragma GCC unroll 4
        for (int i = 0; i < 4; i++)
            if (syntax_is(at[i], classes))
                return at + i;
    }
    while (at < end && !syntax_is(*at, classes))
        at++;
    return at;
}

/* The first byte that is in none of the classes, or `end`. */
static inline const char *syntax_skip(const char *at, const char *end, unsigned classes) {
    while (at < end && syntax_is(*at, classes))
        at++;
    return at;
}

static inline bool syntax_is_continuation(const char *at, const char *end) {
    return at < end && at[0] == '\\' && at + 1 < end && at[1] == '\n';
}

/* Steps over blanks and backslash-newlines. */
static inline const char *syntax_skip_space(const char *at, const char *end) {
    for (;; at += 2) {
        at = syntax_skip(at, end, SYNTAX_SPACE);
        if (LIKELY(!syntax_is_continuation(at, end)))
            return at;
    }
}

/* The same, and over newlines too. */
static inline const char *syntax_skip_lines(const char *at, const char *end) {
    for (;; at++) {
        at = syntax_skip_space(at, end);
        if (at == end || *at != '\n')
            return at;
    }
}

#endif
