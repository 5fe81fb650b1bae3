#include "base/unicode.h"

#include <utf8proc.h>

enum {
    IN_ASCII = 1 << CLASS_ASCII,
    IN_CONTROL = 1 << CLASS_CONTROL,
    IN_SPACE = 1 << CLASS_SPACE,
    IN_XDIGIT = 1 << CLASS_XDIGIT,
    IN_WORD = 1 << CLASS_WORD,
    BLANK = 1 << CLASS_PRINT | IN_SPACE,
    VISIBLE = 1 << CLASS_PRINT | 1 << CLASS_GRAPH,
    PUNCTUATION = VISIBLE | 1 << CLASS_PUNCT,
    DIGIT = VISIBLE | IN_WORD | 1 << CLASS_ALNUM | 1 << CLASS_DIGIT,
    LETTER = VISIBLE | IN_WORD | 1 << CLASS_ALNUM | 1 << CLASS_ALPHA,
    UPPER = LETTER | 1 << CLASS_UPPER,
    LOWER = LETTER | 1 << CLASS_LOWER,
};

// clang-format off
const uint16_t ascii_classes[128] = {
    [0 ... '\b']    = IN_ASCII | IN_CONTROL,
    ['\t' ... '\r'] = IN_ASCII | IN_CONTROL | IN_SPACE,
    [0x0E ... 0x1F] = IN_ASCII | IN_CONTROL,
    [' ']           = IN_ASCII | BLANK,
    ['!' ... '#']   = IN_ASCII | PUNCTUATION,
    ['$']           = IN_ASCII | VISIBLE,
    ['%' ... '*']   = IN_ASCII | PUNCTUATION,
    ['+']           = IN_ASCII | VISIBLE,
    [',' ... '/']   = IN_ASCII | PUNCTUATION,
    ['0' ... '9']   = IN_ASCII | DIGIT | IN_XDIGIT,
    [':' ... ';']   = IN_ASCII | PUNCTUATION,
    ['<' ... '>']   = IN_ASCII | VISIBLE,
    ['?' ... '@']   = IN_ASCII | PUNCTUATION,
    ['A' ... 'F']   = IN_ASCII | UPPER | IN_XDIGIT,
    ['G' ... 'Z']   = IN_ASCII | UPPER,
    ['[' ... ']']   = IN_ASCII | PUNCTUATION,
    ['^']           = IN_ASCII | VISIBLE,
    ['_']           = IN_ASCII | PUNCTUATION | IN_WORD,
    ['`']           = IN_ASCII | VISIBLE,
    ['a' ... 'f']   = IN_ASCII | LOWER | IN_XDIGIT,
    ['g' ... 'z']   = IN_ASCII | LOWER,
    ['{']           = IN_ASCII | PUNCTUATION,
    ['|']           = IN_ASCII | VISIBLE,
    ['}']           = IN_ASCII | PUNCTUATION,
    ['~']           = IN_ASCII | VISIBLE,
    [0x7F]          = IN_ASCII | IN_CONTROL,
};

static const uint16_t category_classes[] = {
    [UTF8PROC_CATEGORY_LU]                          = UPPER,
    [UTF8PROC_CATEGORY_LL]                          = LOWER,
    [UTF8PROC_CATEGORY_LT ... UTF8PROC_CATEGORY_LO] = LETTER,
    [UTF8PROC_CATEGORY_MN ... UTF8PROC_CATEGORY_ME] = VISIBLE,
    [UTF8PROC_CATEGORY_ND]                          = DIGIT,
    [UTF8PROC_CATEGORY_NL ... UTF8PROC_CATEGORY_NO] = VISIBLE,
    [UTF8PROC_CATEGORY_PC]                          = PUNCTUATION | IN_WORD,
    [UTF8PROC_CATEGORY_PD ... UTF8PROC_CATEGORY_PO] = PUNCTUATION,
    [UTF8PROC_CATEGORY_SM ... UTF8PROC_CATEGORY_SO] = VISIBLE,
    [UTF8PROC_CATEGORY_ZS ... UTF8PROC_CATEGORY_ZP] = BLANK,
    [UTF8PROC_CATEGORY_CC ... UTF8PROC_CATEGORY_CF] = IN_CONTROL,
    [UTF8PROC_CATEGORY_CO]                          = IN_CONTROL,
};
// clang-format on

/* Characters that Tcl counts as space although Unicode does not call them separators. */
static bool is_invisible_space(Rune rune) {
    return rune == 0x85 || rune == 0x180E || rune == 0x200B || rune == 0x2060 || rune == 0xFEFF;
}

unsigned rune_classes(Rune rune) {
    if (rune < 0x80)
        return ascii_classes[rune];
    return category_classes[utf8proc_category((utf8proc_int32_t)rune)] |
           (is_invisible_space(rune) ? IN_SPACE : 0);
}

/* utf8proc maps the sharp s to its capital, which Unicode's simple case mapping does not. */
enum { SHARP_S = 0xDF };

Rune rune_look_up_lower(Rune rune) {
    return (Rune)utf8proc_tolower((utf8proc_int32_t)rune);
}

Rune rune_look_up_upper(Rune rune) {
    return rune == SHARP_S ? rune : (Rune)utf8proc_toupper((utf8proc_int32_t)rune);
}

Rune rune_to_title(Rune rune) {
    return rune == SHARP_S ? rune : (Rune)utf8proc_totitle((utf8proc_int32_t)rune);
}

int unicode_compare_nocase(Text a, Text b) {
    const char *a_end = text_end(a), *b_end = text_end(b);
    while (a.at < a_end && b.at < b_end) {
        Rune a_rune = rune_to_lower(utf8_next(&a.at, a_end));
        Rune b_rune = rune_to_lower(utf8_next(&b.at, b_end));
        if (a_rune != b_rune)
            return a_rune < b_rune ? -1 : 1;
    }
    return (a.at < a_end) - (b.at < b_end);
}
