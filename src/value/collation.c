#include "value/collation.h"

#include "base/unicode.h"
#include "value/number.h"

static const uint64_t sign_bit = UINT64_C(1) << 63;

Status collation_number_key(Interp *interp, Collation collation, Value value, uint64_t *key) {
    if (collation == COLLATE_INTEGER) {
        int64_t integer;
        TRY(value_to_int64(interp, value, &integer));
        *key = (uint64_t)integer ^ sign_bit;
        return TCL_OK;
    }
    double real;
    TRY(value_to_double(interp, value, &real));
    real += 0.0; /* Makes the two zeros one. */
    memcpy(key, &real, sizeof real);
    *key = *key & sign_bit ? ~*key : *key | sign_bit;
    return TCL_OK;
}

/* Steps over a run of digits, and gives them without leading zeros. */
static Text take_digits(const char **cursor, const char *end) {
    const char *start = *cursor, *stop = start;
    while (stop < end && byte_is_digit(*stop))
        stop++;
    while (start + 1 < stop && *start == '0')
        start++;
    *cursor = stop;
    return text_between(start, stop);
}

static int compare_sizes(size_t a, size_t b) {
    return (a > b) - (a < b);
}

static int compare_numbers(const char **a, const char *a_end, const char **b, const char *b_end,
                           int *tie_break) {
    const char *a_start = *a, *b_start = *b;
    Text a_digits = take_digits(a, a_end), b_digits = take_digits(b, b_end);
    if (a_digits.length != b_digits.length)
        return compare_sizes(a_digits.length, b_digits.length);
    if (*tie_break == 0)
        *tie_break = compare_sizes((size_t)(*a - a_start), (size_t)(*b - b_start));
    return memcmp(a_digits.at, b_digits.at, a_digits.length);
}

static int compare_letters(Rune a, Rune b, int *tie_break) {
    if (a == b)
        return 0;
    if (*tie_break == 0)
        *tie_break = (rune_is(a, CLASS_LOWER) && rune_is(b, CLASS_UPPER)) -
                     (rune_is(a, CLASS_UPPER) && rune_is(b, CLASS_LOWER));
    return compare_sizes(rune_to_lower(a), rune_to_lower(b));
}

static int compare_as_dictionary(Text a, Text b) {
    const char *a_end = text_end(a), *b_end = text_end(b);
    int tie_break = 0;
    while (a.at < a_end && b.at < b_end) {
        int order =
            byte_is_digit(*a.at) && byte_is_digit(*b.at)
                ? compare_numbers(&a.at, a_end, &b.at, b_end, &tie_break)
                : compare_letters(utf8_next(&a.at, a_end), utf8_next(&b.at, b_end), &tie_break);
        if (order != 0)
            return order;
    }
    int order = (a.at < a_end) - (b.at < b_end);
    return order != 0 ? order : tie_break;
}

int collation_compare(Collation collation, Text a, Text b) {
    if (collation == COLLATE_ASCII) {
        int order = memcmp(a.at, b.at, size_min(a.length, b.length));
        return order != 0 ? order : compare_sizes(a.length, b.length);
    }
    return collation == COLLATE_NOCASE ? unicode_compare_nocase(a, b) : compare_as_dictionary(a, b);
}

/* A number stands where any digit would. Its length comes first, so that longer ones sort later.
 * One too long for a byte to count fills the key, which leaves the matter open. */
static size_t add_number_to_key(Text digits, char *key, size_t length) {
    key[length++] = '0';
    if (digits.length >= UINT8_MAX) {
        memset(key + length, UINT8_MAX, COLLATION_KEY_ROOM - length);
        return COLLATION_KEY_MAX;
    }
    key[length++] = (char)digits.length;
    for (size_t i = 0; i < digits.length && length < COLLATION_KEY_MAX; i++)
        key[length++] = digits.at[i];
    return length;
}

size_t collation_text_key(Collation collation, Text text, char key[COLLATION_KEY_ROOM]) {
    if (collation == COLLATE_ASCII) {
        Text start = {text.at, size_min(text.length, COLLATION_KEY_MAX)};
        memcpy(key, start.at, start.length);
        return start.length;
    }
    size_t length = 0;
    for (const char *end = text_end(text); text.at < end && length < COLLATION_KEY_MAX;) {
        if (collation == COLLATE_DICTIONARY && byte_is_digit(*text.at)) {
            length = add_number_to_key(take_digits(&text.at, end), key, length);
            continue;
        }
        Rune rune = rune_to_lower(utf8_next(&text.at, end));
        if (LIKELY(rune > 1 && rune < 0x80)) {
            key[length++] = (char)rune;
        } else if (rune > 1) {
            length += utf8_encode(rune, key + length);
        } else {
            key[length++] = 1;
            key[length++] = (char)(rune + 1);
        }
    }
    return size_min(length, COLLATION_KEY_MAX);
}
