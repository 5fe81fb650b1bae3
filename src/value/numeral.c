/* Numbers as text, in both directions. */
#include "value/numeral.h"

#include "base/decimal.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MAX_PAYLOAD_DIGITS = 13,
    /* A double is written without an exponent while its first digit is in these places. */
    MIN_PLAIN_PLACE = -4,
    MAX_PLAIN_PLACE = 16,
};

/* Larger than any text is long, so that an exponent cut off here still overflows. */
#define MAX_EXPONENT (INT64_C(1) << 40)
#define QUIET_NAN_BITS UINT64_C(0x7FF8000000000000)
#define NAN_PAYLOAD_MASK ((UINT64_C(1) << 51) - 1)

THREAD_LOCAL int number_precision;

/* --- Reading --- */

static const char *skip_digits(const char *at, const char *end) {
    while (at < end && byte_is_digit(*at))
        at++;
    return at;
}

static const char *skip_sign(const char *at, const char *end) {
    return at + (at < end && (*at == '-' || *at == '+'));
}

static char lower_case(char letter) {
    return (char)(letter | 0x20);
}

static bool starts_with_word(const char *at, const char *end, const char *word) {
    for (; *word; word++, at++) {
        if (at == end || lower_case(*at) != *word)
            return false;
    }
    return true;
}

/* The base that a prefix such as 0x gives to the digit after it, or 0. */
static unsigned prefix_base(const char *at, const char *end) {
    if (end - at < 3 || at[0] != '0')
        return 0;
    unsigned base = 0;
    switch (lower_case(at[1])) {
    case 'x': base = 16; break;
    case 'o': base = 8; break;
    case 'b': base = 2; break;
    default: break;
    }
    return digit_value(at[2]) < base ? base : 0;
}

static Numeral no_numeral(Text text) {
    return (Numeral){NUMBER_NONE, .end = text.at};
}

/* `at` is past the sign and the prefix of `text`. */
static inline Numeral scan_digits(Text text, const char *at, unsigned base) {
    const char *start = at, *end = text_end(text);
    uint64_t size = 0;
    bool big = false;
    for (; at < end && digit_value(*at) < base; at++) {
        big |= __builtin_mul_overflow(size, base, &size);
        big |= __builtin_add_overflow(size, digit_value(*at), &size);
    }
    if (at == start)
        return no_numeral(text);
    bool negative = text.at[0] == '-';
    return (Numeral){big || size > (uint64_t)INT64_MAX + negative ? NUMBER_BIG : NUMBER_INT,
                     .end = at,
                     .integer = (int64_t)(negative ? -size : size),
                     .negative = negative,
                     .base = base,
                     .digits = text_between(start, at)};
}

/* Steps over an exponent such as e-5, if there is one. */
static int64_t scan_exponent(const char **cursor, const char *end) {
    if (*cursor == end || lower_case(**cursor) != 'e')
        return 0;
    const char *sign = *cursor + 1;
    int64_t exponent = 0;
    for (const char *at = skip_sign(sign, end); at < end && byte_is_digit(*at); *cursor = ++at) {
        if (exponent < MAX_EXPONENT)
            exponent = 10 * exponent + (*at - '0');
    }
    return exponent != 0 && *sign == '-' ? -exponent : exponent;
}

/* Steps over what may follow NaN: hexadecimal digits in parentheses. */
static double scan_nan_payload(const char **cursor, const char *end) {
    uint64_t payload = 0, bits = QUIET_NAN_BITS;
    if (*cursor < end && **cursor == '(') {
        const char *at = skip_white_space(*cursor + 1, end);
        int count = 0;
        for (; at < end && digit_value(*at) < 16 && count < MAX_PAYLOAD_DIGITS; count++) {
            payload = 16 * payload + digit_value(*at);
            at = skip_white_space(at + 1, end);
        }
        if (count > 0 && at < end && *at == ')') {
            *cursor = at + 1;
            bits |= payload & NAN_PAYLOAD_MASK;
        }
    }
    double real;
    memcpy(&real, &bits, sizeof real);
    return real;
}

Numeral numeral_scan_real(Text text) {
    const char *end = text_end(text), *start = skip_sign(text.at, end);
    const char *at = skip_digits(start, end);
    bool has_point = at < end && *at == '.';
    if (has_point)
        at = skip_digits(at + 1, end);
    double real;
    if (at - start > has_point) {
        Text mantissa = text_between(start, at);
        real = decimal_read(mantissa, scan_exponent(&at, end));
    } else if (starts_with_word(start, end, "inf")) {
        at += starts_with_word(start, end, "infinity") ? strlen("infinity") : strlen("inf");
        real = INFINITY;
    } else if (starts_with_word(start, end, "nan")) {
        at += strlen("nan");
        real = scan_nan_payload(&at, end);
    } else {
        return no_numeral(text);
    }
    return (Numeral){NUMBER_DOUBLE, .end = at, .real = text.at[0] == '-' ? -real : real};
}

Numeral numeral_scan_in_base(Text text, unsigned base) {
    const char *at = skip_sign(text.at, text_end(text));
    return scan_digits(text, prefix_base(at, text_end(text)) == base ? at + 2 : at, base);
}

/* Whether what follows some digits makes them part of a double. */
static bool goes_on_as_real(const char *at, const char *end) {
    const char *after = at;
    scan_exponent(&after, end);
    return after > at || (at < end && *at == '.');
}

Numeral numeral_scan(Text text, NumberSyntax syntax) {
    const char *end = text_end(text), *at = skip_sign(text.at, end);
    unsigned base = prefix_base(at, end);
    if (base)
        return scan_digits(text, at + 2, base);
    Numeral decimal = scan_digits(text, at, 10);
    if (syntax == NUMBER_SYNTAX_ANY &&
        (decimal.kind == NUMBER_NONE || goes_on_as_real(decimal.end, end)))
        return numeral_scan_real(text);
    return decimal.digits.length > 1 && *at == '0' ? scan_digits(text, at, 8) : decimal;
}

static Numeral scan_with_space(Text text, NumberSyntax syntax) {
    const char *end = text_end(text);
    Numeral numeral = numeral_scan(text_between(skip_white_space(text.at, end), end), syntax);
    numeral.end = numeral.kind == NUMBER_NONE ? text.at : skip_white_space(numeral.end, end);
    return numeral;
}

Numeral numeral_read(Text text, NumberSyntax syntax) {
    Numeral numeral = scan_with_space(text, syntax);
    if (numeral.end != text_end(text))
        numeral.kind = NUMBER_NONE;
    return numeral;
}

size_t number_valid_length(Text text, NumberSyntax syntax) {
    return (size_t)(scan_with_space(text, syntax).end - text.at);
}

size_t number_prefix_length(Text text) {
    if (skip_sign(text.at, text_end(text)) != text.at)
        return 0;
    return (size_t)(numeral_scan(text, NUMBER_SYNTAX_ANY).end - text.at);
}

/* What follows any space, sign and zero at the start; NULL if there is no such zero. */
static const char *after_leading_zero(Text text) {
    const char *end = text_end(text), *at = skip_sign(skip_white_space(text.at, end), end);
    return at < end && *at == '0' ? at + 1 : NULL;
}

bool numeral_is_bad_octal(Text text) {
    const char *end = text_end(text), *at = after_leading_zero(text);
    if (!at)
        return false;
    at += at < end && lower_case(*at) == 'o';
    return skip_white_space(skip_digits(at, end), end) == end;
}

bool numeral_starts_bad_octal(Text text) {
    const char *end = text_end(text), *at = after_leading_zero(text);
    if (!at)
        return false;
    const char *stop = skip_digits(at, end);
    if (stop < end && (*stop == '.' || lower_case(*stop) == 'e'))
        return false;
    while (at < stop && *at < '8')
        at++;
    return at < stop;
}

Value number_from_canonical_text(Text text) {
    Value integer = small_int_with_text(text);
    if (integer || text.length < 3)
        return integer;
    const char *first = text.at + (text.at[0] == '-');
    /* Any other double has another text under some `tcl_precision`. */
    Text size = text_between(first, text_end(text));
    bool is_fixed = text_is(size, "0.5") ||
                    (size.length == 3 && byte_is_digit(*first) && memcmp(first + 1, ".0", 2) == 0);
    return is_fixed ? value_from_small_double(numeral_scan_real(text).real) : NULL;
}

bool boolean_parse(Text text, bool *truth) {
    static const struct {
        const char *word;
        size_t min_length;
        bool truth;
    } words[] = {
        {"1", 1, true},   {"0", 1, false},  {"true", 1, true}, {"false", 1, false},
        {"yes", 1, true}, {"no", 1, false}, {"on", 2, true},   {"off", 2, false},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const char *word = words[i].word;
        size_t same = 0;
        while (same < text.length && word[same] &&
               (byte_is_digit(*word) ? text.at[same] : lower_case(text.at[same])) == word[same])
            same++;
        if (same == text.length && same >= words[i].min_length) {
            *truth = words[i].truth;
            return true;
        }
    }
    return false;
}

/* --- Writing --- */

Text number_format_int(int64_t number, NumberText *room) {
    char *end = room->bytes + sizeof room->bytes - 1;
    *end = '\0';
    char *at = decimal_write_before(end, number < 0 ? -(uint64_t)number : (uint64_t)number);
    if (number < 0)
        *--at = '-';
    return text_between(at, end);
}

static char *put(char *out, const char *bytes, size_t count) {
    memcpy(out, bytes, count);
    return out + count;
}

static char *put_zeros(char *out, size_t count) {
    memset(out, '0', count);
    return out + count;
}

static char *put_scientific(char *out, Text digits, int place) {
    *out++ = digits.at[0];
    if (digits.length > 1)
        out = put(put(out, ".", 1), digits.at + 1, digits.length - 1);
    out = put(out, place < 0 ? "e-" : "e+", 2);
    if (number_precision != 0 && abs(place) < 10)
        *out++ = '0';
    NumberText room;
    Text exponent = number_format_int(abs(place), &room);
    return put(out, exponent.at, exponent.length);
}

static char *put_decimal(char *out, Decimal decimal) {
    NumberText room;
    Text digits = number_format_int((int64_t)decimal.digits, &room);
    int place = (int)digits.length - 1 + decimal.exponent;
    if (place < MIN_PLAIN_PLACE || place > MAX_PLAIN_PLACE)
        return put_scientific(out, digits, place);
    if (place < 0)
        return put(put_zeros(put(out, "0.", 2), (size_t)(-place - 1)), digits.at, digits.length);
    if (decimal.exponent >= 0)
        return put(put_zeros(put(out, digits.at, digits.length), (size_t)decimal.exponent), ".0",
                   2);
    size_t whole = (size_t)place + 1;
    return put(put(put(out, digits.at, whole), ".", 1), digits.at + whole, digits.length - whole);
}

static COLD char *put_nan(char *out, double nan) {
    uint64_t bits;
    memcpy(&bits, &nan, sizeof bits);
    unsigned long long payload = bits & NAN_PAYLOAD_MASK;
    out = put(out, "NaN", 3);
    return payload ? out + snprintf(out, MAX_PAYLOAD_DIGITS + sizeof "()", "(%llx)", payload) : out;
}

Text number_format_double(double number, NumberText *room) {
    char *out = room->bytes;
    if (signbit(number))
        *out++ = '-';
    if (isnan(number))
        out = put_nan(out, number);
    else if (isinf(number))
        out = put(out, "Inf", 3);
    else if (number == 0)
        out = put(out, "0.0", 3);
    else if (number_precision != 0)
        out = put_decimal(out, decimal_rounded(fabs(number), number_precision));
    else
        out = put_decimal(out, decimal_shortest(fabs(number)));
    *out = '\0';
    return text_between(room->bytes, out);
}
