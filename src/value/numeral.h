/* The syntax of numbers: finding the longest one at the start of some text. Nothing is allocated,
 * so the digits of a big integer are only pointed at. */
#ifndef PINION_VALUE_NUMERAL_H
#define PINION_VALUE_NUMERAL_H

#include "base/unicode.h"
#include "value/number.h"

typedef struct {
    NumberKind kind;
    const char *end; /* Where the text starts, if there is no number. */
    union {
        int64_t integer;
        double real;
    };
    /* For any integer. */
    bool negative;
    unsigned base;
    Text digits;
} Numeral;

/* The immediate integer that has exactly this text, or NULL. */
static ALWAYS_INLINE Value small_int_with_text(Text text) {
    enum { MAX_DIGITS = 19 };
    if (text.length == 0 || text.at[0] > '9')
        return NULL;
    size_t sign = text.at[0] == '-', digits = text.length - sign;
    if (digits == 0 || digits > MAX_DIGITS || (text.at[sign] == '0' && text.length > 1))
        return NULL;
    uint64_t size = 0;
    for (size_t i = sign; i < text.length; i++) {
        if (!byte_is_digit(text.at[i]))
            return NULL;
        size = size * 10 + (uint64_t)(text.at[i] - '0');
    }
    if (size > (uint64_t)SMALL_INT_MAX + sign)
        return NULL;
    return value_from_small_int(sign ? -(int64_t)size : (int64_t)size);
}

/* Any of Tcl's forms, with an optional sign. */
Numeral numeral_scan(Text text, NumberSyntax syntax);

/* The same with white space on both sides, and nothing else: NUMBER_NONE if there is more. */
Numeral numeral_read(Text text, NumberSyntax syntax);

/* An integer in one base, with an optional sign and optionally that base's prefix, such as 0x. */
Numeral numeral_scan_in_base(Text text, unsigned base);

/* A double in decimal with an optional sign, whether or not it has a point. */
Numeral numeral_scan_real(Text text);

/* Whether the text would be an integer, were it not for a leading zero and an 8 or a 9. */
bool numeral_is_bad_octal(Text text);

/* The same for text that only starts so, and does not go on as a double would. */
bool numeral_starts_bad_octal(Text text);

#endif
