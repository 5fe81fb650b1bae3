#include "base/decimal.h"

#include <float.h>
#include <gmp.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

typedef unsigned __int128 Wide;

enum {
    FRACTION_BITS = 52,
    EXPONENT_BIAS = 1023 + FRACTION_BITS,
    MAX_BIASED_EXPONENT = 2046,
    MIN_POWER = -324,
    MAX_POWER = 324,
    MAX_EXACT_POWER = 22, /* The last power of ten that a double holds exactly. */
    /* No double, and no point half way between two, has more significant digits. */
    MAX_TELLING_DIGITS = 770,
};

#define HIDDEN_BIT (UINT64_C(1) << FRACTION_BITS)

/* The number `significand` times two to the power `exponent`. */
typedef struct {
    uint64_t significand;
    int exponent;
} Binary;

static Binary binary_from_double(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    int biased = (int)(bits >> FRACTION_BITS) & 0x7FF;
    uint64_t fraction = bits & (HIDDEN_BIT - 1);
    if (biased == 0)
        return (Binary){fraction, 1 - EXPONENT_BIAS};
    return (Binary){fraction | HIDDEN_BIT, biased - EXPONENT_BIAS};
}

/* --- Powers of ten --- */

static const double exact_powers[MAX_EXACT_POWER + 1] = {
    1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
};

/* The leading 128 bits of each power, rounded up. `high` is zero until they are known. Threads that
 * race to fill an entry store the same bits. */
static struct { _Atomic uint64_t high, low; } powers[MAX_POWER - MIN_POWER + 1];

static int floor_log2_of_power(int power) {
    return (power * 1741647) >> 19;
}

static COLD void compute_power(int power) {
    mpz_t top, bottom;
    mpz_init_set_ui(top, 1);
    mpz_init_set_ui(bottom, 1);
    mpz_ui_pow_ui(power < 0 ? bottom : top, 10, (unsigned)abs(power));
    int shift = 127 - floor_log2_of_power(power);
    mpz_ptr shifted = shift < 0 ? bottom : top;
    mpz_mul_2exp(shifted, shifted, (unsigned)abs(shift));
    mpz_cdiv_q(top, top, bottom);
    powers[power - MIN_POWER].low = mpz_getlimbn(top, 0);
    powers[power - MIN_POWER].high = mpz_getlimbn(top, 1);
    mpz_clears(top, bottom, NULL);
}

static inline Wide leading_bits_of_power(int power) {
    if (UNLIKELY(!powers[power - MIN_POWER].high))
        compute_power(power);
    return (Wide)powers[power - MIN_POWER].high << 64 | powers[power - MIN_POWER].low;
}

/* The upper 128 of the product's 192 bits. */
static inline Wide multiply_high(Wide power, uint64_t factor) {
    return (power >> 64) * factor + ((Wide)(uint64_t)power * factor >> 64);
}

/* --- Printing --- */

/* The upper 64 bits of the product, made odd if anything was dropped. */
static inline uint64_t scale_to_odd(Wide power, uint64_t factor) {
    Wide product = multiply_high(power, factor);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

/* Giulietti's Schubfach method. The numbers that read back as this one form an interval. Scaled by
 * the right power of ten, it holds at least one integer and at most one multiple of ten, and only
 * those next to the number need be tried. All is in quarters, so that the ends are integers.
 *
 * At a power of two the lower half of the interval is the narrower. The upper is narrowed to match,
 * which may cost a digit, because that gives tclsh's digits wherever those read back rightly. */
static Decimal shortest_with_zeros(Binary binary) {
    bool lopsided = binary.significand == HIDDEN_BIT && binary.exponent > 1 - EXPONENT_BIAS;
    bool open = binary.significand & 1;
    int exponent = ((binary.exponent - lopsided) * 1262611) >> 22;
    int shift = binary.exponent + floor_log2_of_power(-exponent) + 1;
    Wide power = leading_bits_of_power(-exponent);

    uint64_t quarters = 4 * binary.significand;
    uint64_t low = scale_to_odd(power, (quarters - 2 + lopsided) << shift) + open;
    uint64_t middle = scale_to_odd(power, quarters << shift);
    uint64_t high = scale_to_odd(power, (quarters + 2 - lopsided) << shift) - open;

    uint64_t units = middle / 4, tens = units / 10;
    bool below_fits = low <= 40 * tens, above_fits = 40 * tens + 40 <= high;
    if (tens > 0 && below_fits != above_fits)
        return (Decimal){tens + above_fits, exponent + 1};
    below_fits = low <= 4 * units;
    above_fits = 4 * units + 4 <= high;
    if (below_fits != above_fits)
        return (Decimal){units + above_fits, exponent};
    return (Decimal){units + (middle % 4 + units % 2 > 2), exponent};
}

static Decimal without_zeros(Decimal decimal) {
    if (decimal.digits == 0)
        return decimal;
    for (; decimal.digits % 10000 == 0; decimal.exponent += 4)
        decimal.digits /= 10000;
    for (; decimal.digits % 10 == 0; decimal.exponent++)
        decimal.digits /= 10;
    return decimal;
}

Decimal decimal_shortest(double number) {
    return without_zeros(shortest_with_zeros(binary_from_double(number)));
}

/* Rounding the shortest digits rounds the number, unless they end exactly half way, or are fewer
 * than the digits wanted, of which a double has only so many to spare. */
static bool round_shortest(double number, int count, Decimal *decimal) {
    if (number < DBL_MIN || count > DBL_DIG)
        return false;
    *decimal = decimal_shortest(number);
    uint64_t limit = (uint64_t)exact_powers[count];
    if (decimal->digits / 10 < limit && decimal->digits >= limit && decimal->digits % 10 == 5)
        return false;
    bool up = false;
    for (; decimal->digits >= limit; decimal->digits /= 10, decimal->exponent++)
        up = decimal->digits % 10 >= 5;
    decimal->digits += up;
    return true;
}

Decimal decimal_rounded(double number, int count) {
    Decimal decimal;
    if (round_shortest(number, count, &decimal))
        return without_zeros(decimal);
    char text[48];
    (void)snprintf(text, sizeof text, "%.*e", count - 1, number);
    const char *at = text;
    uint64_t digits = 0;
    for (; *at != 'e'; at++) {
        if (digit_value(*at) < 10)
            digits = 10 * digits + digit_value(*at);
    }
    return without_zeros((Decimal){digits, (int)strtol(at + 1, NULL, 10) - (count - 1)});
}

bool decimal_scale(double number, size_t places, uint64_t *scaled) {
    Binary binary = binary_from_double(number);
    if (places >= DECIMAL_MAX_DIGITS || binary.exponent >= 0)
        return false;
    Wide product = (Wide)binary.significand * (uint64_t)exact_powers[places];
    int shift = binary.exponent > -127 ? -binary.exponent : 127;
    Wide half = (Wide)1 << (shift - 1);
    Wide rounded = (product + half - 1 + (product >> shift & 1)) >> shift;
    *scaled = (uint64_t)rounded;
    return rounded == *scaled;
}

char *decimal_write_before(char *end, uint64_t number) {
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    for (; number >= 100; number /= 100) {
        end -= 2;
        memcpy(end, &pairs[2 * (number % 100)], 2);
    }
    if (number < 10) {
        *--end = (char)('0' + number);
        return end;
    }
    memcpy(end - 2, &pairs[2 * number], 2);
    return end - 2;
}

/* --- Reading --- */

/* False if the result is not a normal double, or lies so near a boundary of rounding that the error
 * in the power could matter. */
static bool read_approximately(uint64_t digits, int64_t power, double *number) {
    if (power < MIN_POWER || power > MAX_POWER)
        return false;
    int zeros = __builtin_clzll(digits);
    Wide product = multiply_high(leading_bits_of_power((int)power), digits << zeros);
    int dropped = 127 + (int)(product >> 127) - (FRACTION_BITS + 2);
    int biased = floor_log2_of_power((int)power) - 63 - zeros + dropped + 1 + EXPONENT_BIAS;
    if ((product & (((Wide)1 << dropped) - 1)) <= 1 || biased < 1 || biased > MAX_BIASED_EXPONENT)
        return false;
    uint64_t significand = ((uint64_t)(product >> dropped) + 1) / 2;
    /* Adding lets a significand that was rounded up to a power of two carry into the exponent. */
    uint64_t bits = ((uint64_t)biased << FRACTION_BITS) + (significand - HIDDEN_BIT);
    memcpy(number, &bits, sizeof bits);
    return true;
}

/* Without a point, which is left out, strtod() is the same in every locale. */
static COLD double read_exactly(Text mantissa, int64_t power) {
    char text[MAX_TELLING_DIGITS + 32];
    size_t length = 0;
    bool more = false;
    for (const char *at = mantissa.at; at < text_end(mantissa); at++) {
        if (*at == '.' || (*at == '0' && length == 0))
            continue;
        if (length < MAX_TELLING_DIGITS) {
            text[length++] = *at;
        } else {
            more |= *at != '0';
            power++;
        }
    }
    (void)snprintf(text + length, sizeof text - length, "%de%lld", more, (long long)power - 1);
    return strtod(text, NULL);
}

double decimal_read(Text mantissa, int64_t exponent) {
    uint64_t digits = 0;
    bool too_long = false;
    for (const char *at = mantissa.at, *end = text_end(mantissa); at < end; at++) {
        if (*at == '.') {
            exponent -= end - at - 1;
        } else {
            too_long |= digits >= UINT64_MAX / 10;
            digits = 10 * digits + (unsigned)(*at - '0');
        }
    }
    if (too_long)
        return read_exactly(mantissa, exponent);
    if (digits == 0)
        return 0;
    if (digits <= 2 * HIDDEN_BIT && llabs(exponent) <= MAX_EXACT_POWER) {
        return exponent < 0 ? (double)digits / exact_powers[-exponent]
                            : (double)digits * exact_powers[exponent];
    }
    double number;
    return read_approximately(digits, exponent, &number) ? number
                                                         : read_exactly(mantissa, exponent);
}
