/* Arithmetic on tagged words, for the VM. Each function gives NULL when the case is not one that it
 * can settle quickly, and the full operation in value/arithmetic.h must. */
#ifndef PINION_ENGINE_SHORTCUTS_H
#define PINION_ENGINE_SHORTCUTS_H

#include "value/number.h"

static ALWAYS_INLINE bool both_ints(Value a, Value b) {
    return LIKELY(value_bits(a) & value_bits(b) & 1);
}

static ALWAYS_INLINE int64_t word_of(Value value) {
    return (int64_t)value_bits(value);
}

static ALWAYS_INLINE Value int_add(Value a, Value b) {
    int64_t sum;
    return __builtin_add_overflow(word_of(a), word_of(b) - 1, &sum)
               ? NULL
               : value_from_bits((uint64_t)sum);
}

static ALWAYS_INLINE Value int_subtract(Value a, Value b) {
    int64_t rest;
    return __builtin_sub_overflow(word_of(a), word_of(b) - 1, &rest)
               ? NULL
               : value_from_bits((uint64_t)rest);
}

static ALWAYS_INLINE Value int_multiply(Value a, Value b) {
    int64_t twice;
    if (__builtin_mul_overflow(value_small_int(a), word_of(b) - 1, &twice))
        return NULL;
    return value_from_bits((uint64_t)twice | 1);
}

/* These two take a positive divisor, and round down as Tcl does. */
static ALWAYS_INLINE Value int_divide(Value a, Value b) {
    int64_t dividend = value_small_int(a), divisor = value_small_int(b);
    if (divisor <= 0)
        return NULL;
    if ((divisor & (divisor - 1)) == 0)
        return value_from_small_int(dividend >> __builtin_ctzll((uint64_t)divisor));
    return value_from_small_int(dividend / divisor - (dividend % divisor < 0));
}

static ALWAYS_INLINE Value int_modulo(Value a, Value b) {
    int64_t dividend = value_small_int(a), divisor = value_small_int(b);
    if (divisor <= 0)
        return NULL;
    if ((divisor & (divisor - 1)) == 0)
        return value_from_small_int(dividend & (divisor - 1));
    int64_t rest = dividend % divisor;
    return value_from_small_int(rest < 0 ? rest + divisor : rest);
}

static ALWAYS_INLINE Value int_shift_left(Value a, Value b) {
    uint64_t distance = (uint64_t)value_small_int(b);
    if (distance >= 63)
        return NULL;
    int64_t shifted = (int64_t)((value_bits(a) - 1) << distance);
    return shifted >> distance == word_of(a) - 1 ? value_from_bits((uint64_t)shifted | 1) : NULL;
}

static ALWAYS_INLINE Value int_shift_right(Value a, Value b) {
    uint64_t distance = (uint64_t)value_small_int(b);
    return distance < 64 ? value_from_bits((uint64_t)(word_of(a) >> distance) | 1) : NULL;
}

static ALWAYS_INLINE Value int_and(Value a, Value b) {
    return value_from_bits(value_bits(a) & value_bits(b));
}

static ALWAYS_INLINE Value int_or(Value a, Value b) {
    return value_from_bits(value_bits(a) | value_bits(b));
}

static ALWAYS_INLINE Value int_xor(Value a, Value b) {
    return value_from_bits((value_bits(a) ^ value_bits(b)) | 1);
}

static ALWAYS_INLINE bool as_real(Value value, double *real) {
    if (LIKELY(value_is_small_double(value))) {
        *real = value_small_double(value);
        return true;
    }
    /* A larger integer may not be a double exactly, which comparisons would notice. */
    *real = (int32_t)value_small_int(value);
    return value_is_small_int32(value);
}

/* For two words that are not both integers. */
static ALWAYS_INLINE bool both_reals(Value a, Value b, double *x, double *y) {
    return as_real(a, x) && as_real(b, y);
}

static ALWAYS_INLINE Value real_result(double real) {
    Value value = value_from_small_double(real);
    return LIKELY(value_is_small_double(value) && real == real) ? value : NULL;
}

#endif
