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

bool rune_is(Rune rune, RuneClass class);
Rune rune_to_lower(Rune rune);
Rune rune_to_upper(Rune rune);
Rune rune_to_title(Rune rune);

int unicode_compare_nocase(Text a, Text b);

/* The white space of Tcl's own syntax, which separates list elements and may surround numbers. */
static inline bool byte_is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline bool byte_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

#endif
