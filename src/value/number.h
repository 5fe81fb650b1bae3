/* Numbers and booleans: reading them from values, and making values of them.
 *
 * An integer is immediate if it fits in 63 bits, an `int_type` object if it fits in 64, and a
 * `bignum_type` object otherwise. Results always take the smallest form, but an object that came
 * from text or from C may hold a small number too. */
#ifndef PINION_VALUE_NUMBER_H
#define PINION_VALUE_NUMBER_H

#include "value/value.h"

#include <gmp.h>

extern const Tcl_ObjType int_type;     /* In `wideValue`. */
extern const Tcl_ObjType double_type;  /* In `doubleValue`. */
extern const Tcl_ObjType bignum_type;  /* The internal form is an mpz_t. */
extern const Tcl_ObjType boolean_type; /* A word such as "yes", in `longValue`. */

typedef enum { NUMBER_NONE, NUMBER_INT, NUMBER_BIG, NUMBER_DOUBLE } NumberKind;

typedef struct {
    NumberKind kind;
    union {
        int64_t integer;
        mpz_srcptr big; /* Borrowed from the value, until that changes its type. */
        double real;    /* May be NaN. */
    };
} Number;

Tcl_Obj *object_new_int(int64_t number);
Tcl_Obj *object_new_double(double number);

static inline Value value_new_int(int64_t number) {
    return LIKELY(int_is_small(number)) ? value_from_small_int(number)
                                        : value_from_object(object_new_int(number));
}

static inline Value value_new_size(size_t size) {
    return value_from_small_int((int64_t)size);
}

static inline Value value_new_double(double number) {
    Value value = value_from_small_double(number);
    return LIKELY(value_is_small_double(value)) ? value
                                                : value_from_object(object_new_double(number));
}

Value value_new_unsigned(uint64_t number);

/* Takes the digits, and leaves `number` cleared. */
Value value_take_bignum(mpz_t number);

/* --- Reading values --- */

Number object_number(Tcl_Obj *object);
Status value_to_int64_slowly(Interp *interp, Value value, int64_t *number);
Status value_to_int_slowly(Interp *interp, Value value, int *number);
Status value_to_double_slowly(Interp *interp, Value value, double *number);
Status value_to_index_slowly(Interp *interp, Value value, int64_t end, int64_t *index);

/* The number that the value is, or NUMBER_NONE. Caches the conversion. */
static inline Number value_number(Value value) {
    if (value_is_small_int(value))
        return (Number){NUMBER_INT, .integer = value_small_int(value)};
    if (value_is_small_double(value))
        return (Number){NUMBER_DOUBLE, .real = value_small_double(value)};
    return object_number(value_object(value));
}

static inline bool number_is_integer(Number number) {
    return number.kind == NUMBER_INT || number.kind == NUMBER_BIG;
}

/* The nearest double. */
double number_to_double(Number number);

/* The low 64 bits of an integer, in two's complement. */
uint64_t number_low_bits(Number integer);

static inline bool value_is_small_int32(Value value) {
    return value_is_small_int(value) && value_small_int(value) == (int32_t)value_small_int(value);
}

/* These fail with the messages of Tcl_GetWideIntFromObj, Tcl_GetIntFromObj, Tcl_GetDoubleFromObj
 * and Tcl_GetBooleanFromObj, and accept what they accept: an integer may be of any size that the
 * unsigned type holds, and then wraps around. */
static inline Status value_to_int64(Interp *interp, Value value, int64_t *number) {
    if (UNLIKELY(!value_is_small_int(value)))
        return value_to_int64_slowly(interp, value, number);
    *number = value_small_int(value);
    return TCL_OK;
}

static inline Status value_to_int(Interp *interp, Value value, int *number) {
    if (UNLIKELY(!value_is_small_int32(value)))
        return value_to_int_slowly(interp, value, number);
    *number = (int)value_small_int(value);
    return TCL_OK;
}

static inline Status value_to_double(Interp *interp, Value value, double *number) {
    double real = value_small_double(value);
    if (!value_is_small_double(value) || UNLIKELY(real != real))
        return value_to_double_slowly(interp, value, number);
    *number = real;
    return TCL_OK;
}

Status value_to_boolean(Interp *interp, Value value, bool *truth);

/* An integer of any size; and any number but NaN. */
Status value_to_integer(Interp *interp, Value value, Number *integer);
Status value_to_number(Interp *interp, Value value, Number *number);

/* Reads an index such as 3, end-1 or 2+4, given what `end` means. The result may lie outside the
 * sequence, but is far enough from the limits of int64_t that small sums are safe. */
static inline Status value_to_index(Interp *interp, Value value, int64_t end, int64_t *index) {
    if (!value_is_small_int32(value))
        return value_to_index_slowly(interp, value, end, index);
    *index = value_small_int(value);
    return TCL_OK;
}

/* Fails with "integer value too large to represent". */
Status number_fail_too_large(Interp *interp);

/* --- Reading and writing text --- */

/* Accepts 0, 1 and the words such as "yes" and "of", but no other number. */
bool boolean_parse(Text text, bool *truth);

/* How many bytes at the start of `text` make a number, with no sign or space; 0 if none do. */
size_t number_prefix_length(Text text);

typedef enum { NUMBER_SYNTAX_ANY, NUMBER_SYNTAX_INTEGER } NumberSyntax;

/* The same, with any sign and the white space on both sides: where `string is` finds fault. */
size_t number_valid_length(Text text, NumberSyntax syntax);

/* The immediate whose text is exactly `text` whatever `tcl_precision` is, or NULL. */
Value number_from_canonical_text(Text text);

/* That immediate, or else a new string: the value of a word or an element as it is written. */
static inline Value value_new_literal(Text text) {
    bool may_be_number = text.length > 0 && text.at[0] >= '-' && text.at[0] <= '9';
    Value number = may_be_number ? number_from_canonical_text(text) : NULL;
    return number ? number : value_new_text(text);
}

/* The text lies somewhere in `room`, followed by a zero byte. A double is as short as will read
 * back the same, unless the thread's `tcl_precision` is set. */
Text number_format_int(int64_t number, NumberText *room);
Text number_format_double(double number, NumberText *room);

extern THREAD_LOCAL int number_precision;

#endif
