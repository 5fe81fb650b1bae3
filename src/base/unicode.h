/* Character classes and case, as `string is` and regular expressions define them. */
#ifndef PINION_BASE_UNICODE_H
#define PINION_BASE_UNICODE_H

#include "base/utf8.h"

typedef enum {
    CLASS_ALNUM,
    CLASS_ALPHA,
    CLASS_ASCII,
    CLASS_CONTROL,
    CLASS_DIGIT,
    CLASS_GRAPH,
    CLASS_LOWER,
    CLASS_PRINT,
    CLASS_PUNCT,
    CLASS_SPACE,
    CLASS_UPPER,
    CLASS_WORD,
    CLASS_XDIGIT,
} RuneClass;

/* For each ASCII character, one bit for each class that it is in. */
extern const uint16_t ascii_classes[128];

/* The same bits for any character. */
unsigned rune_classes(Rune rune);

static inline bool rune_is(Rune rune, RuneClass class) {
    return (LIKELY(rune < 0x80) ? ascii_classes[rune] : rune_classes(rune)) >> class & 1;
}

Rune rune_look_up_lower(Rune rune);
Rune rune_look_up_upper(Rune rune);
Rune rune_to_title(Rune rune);

static inline Rune rune_to_lower(Rune rune) {
    if (UNLIKELY(rune >= 0x80))
        return rune_look_up_lower(rune);
    return rune >= 'A' && rune <= 'Z' ? rune + ('a' - 'A') : rune;
}

static inline Rune rune_to_upper(Rune rune) {
    if (UNLIKELY(rune >= 0x80))
        return rune_look_up_upper(rune);
    return rune >= 'a' && rune <= 'z' ? rune - ('a' - 'A') : rune;
}

int unicode_compare_nocase(Text a, Text b);

/* The white space of Tcl's own syntax, which separates list elements and may surround numbers. */
static inline bool byte_is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline const char *skip_white_space(const char *at, const char *end) {
    while (at < end && byte_is_space(*at))
        at++;
    return at;
}

static inline bool byte_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

#endif
