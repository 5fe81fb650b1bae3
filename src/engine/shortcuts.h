/* Arithmetic on tagged words, for the VM. Each function gives false when the case is not one that
 * it can settle quickly, and the full operation in value/arithmetic.h must. */
#ifndef PINION_ENGINE_SHORTCUTS_H
#define PINION_ENGINE_SHORTCUTS_H

#include "value/arithmetic.h"

static ALWAYS_INLINE bool both_ints(Value a, Value b) {
    return LIKELY(value_bits(a) & value_bits(b) & 1);
}

static ALWAYS_INLINE int64_t word_of(Value value) {
    return (int64_t)value_bits(value);
}

/* Gives the word as an integer, whatever its lowest bit. */
static ALWAYS_INLINE bool tagged(int64_t word, Value *result) {
    *result = value_from_bits((uint64_t)word | 1);
    return true;
}

static ALWAYS_INLINE bool int_add(Value a, Value b, Value *result) {
    int64_t sum;
    bool overflows = __builtin_add_overflow(word_of(a), word_of(b) - 1, &sum);
    *result = value_from_bits((uint64_t)sum);
    return !overflows;
}

static ALWAYS_INLINE bool int_subtract(Value a, Value b, Value *result) {
    int64_t twice;
    return !__builtin_sub_overflow(word_of(a), word_of(b), &twice) && tagged(twice, result);
}

static ALWAYS_INLINE bool int_multiply(Value a, Value b, Value *result) {
    int64_t twice;
    return !__builtin_mul_overflow(value_small_int(a), word_of(b) - 1, &twice) &&
           tagged(twice, result);
}

/* These two take a positive divisor, and round down as Tcl does. */
static ALWAYS_INLINE bool int_divide(Value a, Value b, Value *result) {
    int64_t dividend = value_small_int(a), divisor = value_small_int(b);
    if (divisor <= 0)
        return false;
    if ((divisor & (divisor - 1)) == 0)
        return tagged(word_of(a) >> __builtin_ctzll((uint64_t)divisor), result);
    return tagged(2 * (dividend / divisor - (dividend % divisor < 0)), result);
}

static ALWAYS_INLINE bool int_modulo(Value a, Value b, Value *result) {
    int64_t dividend = value_small_int(a), divisor = value_small_int(b);
    if (divisor <= 0)
        return false;
    if ((divisor & (divisor - 1)) == 0)
        return tagged(word_of(a) & (word_of(b) - 2), result);
    int64_t rest = dividend % divisor;
    return tagged(2 * (rest < 0 ? rest + divisor : rest), result);
}

static ALWAYS_INLINE bool int_shift_left(Value a, Value b, Value *result) {
    uint64_t distance = (uint64_t)value_small_int(b);
    if (distance >= 63)
        return false;
    int64_t shifted = (int64_t)((value_bits(a) - 1) << distance);
    return shifted >> distance == word_of(a) - 1 && tagged(shifted, result);
}

static ALWAYS_INLINE bool int_shift_right(Value a, Value b, Value *result) {
    uint64_t distance = (uint64_t)value_small_int(b);
    return distance < 64 && tagged(word_of(a) >> distance, result);
}

static ALWAYS_INLINE bool int_and(Value a, Value b, Value *result) {
    return tagged(word_of(a) & word_of(b), result);
}

static ALWAYS_INLINE bool int_or(Value a, Value b, Value *result) {
    return tagged(word_of(a) | word_of(b), result);
}

static ALWAYS_INLINE bool int_xor(Value a, Value b, Value *result) {
    return tagged(word_of(a) ^ word_of(b), result);
}

static ALWAYS_INLINE bool int_compare(Operator op, Value a, Value b, Value *result) {
    /* For each operator, a bit for each of less, equal and greater that makes it true. */
    static const uint8_t truths[] = {
        [OPERATOR_LESS] = 1,          [OPERATOR_LESS_EQUAL] = 3, [OPERATOR_GREATER] = 4,
        [OPERATOR_GREATER_EQUAL] = 6, [OPERATOR_EQUAL] = 2,      [OPERATOR_NOT_EQUAL] = 5};
    if (op < OPERATOR_LESS || op > OPERATOR_NOT_EQUAL)
        return false;
    *result =
        value_from_bool(truths[op] >> ((word_of(a) >= word_of(b)) + (word_of(a) > word_of(b))) & 1);
    return true;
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

/* The same where one may be a double that is an object, as a literal such as 0.01 is. */
static ALWAYS_INLINE bool as_boxed_real(Value slot, double *real) {
    if ((value_bits(slot) & 7) != 0)
        return as_real(slot, real);
    if (!slot || value_object(slot)->typePtr != &double_type)
        return false;
    *real = value_object(slot)->internalRep.doubleValue;
    return true;
}

static ALWAYS_INLINE bool real_result(double real, Value *result) {
    *result = value_from_small_double(real);
    return LIKELY(value_is_small_double(*result) && real == real);
}

#endif
