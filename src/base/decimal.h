/* Between doubles and decimal digits, exactly and whatever the C locale.
 *
 * Both directions multiply by a 128-bit approximation of a power of ten. Each power is worked out
 * when it is first needed, so there is no table in the source and nothing to do at start-up. */
#ifndef PINION_BASE_DECIMAL_H
#define PINION_BASE_DECIMAL_H

#include "base/text.h"

enum { DECIMAL_MAX_DIGITS = 20 }; /* Of a uint64_t. */

/* The number `digits` times ten to the power `exponent`. */
typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

/* The fewest digits that read back as `number`, which is finite and above zero. A power of two may
 * get one more. */
Decimal decimal_shortest(double number);

/* `number`, which is finite and not negative, rounded to `count` digits, from 1 to 17. */
Decimal decimal_rounded(double number, int count);

/* `number`, which is finite and not negative, times ten to the power `places`, rounded to an
 * integer. False if that takes more than machine arithmetic. */
bool decimal_scale(double number, size_t places, uint64_t *scaled);

/* The double nearest to `mantissa`, digits with at most one point, times ten to the `exponent`. */
double decimal_read(Text mantissa, int64_t exponent);

/* Writes the digits so that they stop just before `end`, and gives their start. */
char *decimal_write_before(char *end, uint64_t number);

/* The value of a digit in any base up to 16, and 16 for any other byte. */
static inline unsigned digit_value(char byte) {
    unsigned digit = (unsigned)(unsigned char)byte - '0';
    unsigned letter = ((unsigned)(unsigned char)byte | 0x20) - 'a';
    if (digit < 10)
        return digit;
    return letter < 6 ? letter + 10 : 16;
}

#endif
