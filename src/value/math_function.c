/* The functions of `expr`. */
#include "value/arithmetic.h"
#include "value/bignum.h"

#include <math.h>

/* --- Functions of doubles --- */

static Status apply_real(Interp *interp, const MathFunction *self, Args operands, Value *result) {
    double real;
    TRY(value_to_double(interp, operands.at[0], &real));
    return arithmetic_real_result(interp, self->real ? self->real(real) : real, result);
}

static Status apply_to_pair(Interp *interp, double (*function)(double, double), Args operands,
                            Value *result) {
    double first, second;
    TRY(value_to_double(interp, operands.at[0], &first));
    TRY(value_to_double(interp, operands.at[1], &second));
    return arithmetic_real_result(interp, function(first, second), result);
}

#define DEFINE_PAIR_FUNCTION(name)                                                             \
    static Status apply_##name(Interp *interp, UNUSED const MathFunction *self, Args operands, \
                               Value *result) {                                                \
        return apply_to_pair(interp, name, operands, result);                                  \
    }
DEFINE_PAIR_FUNCTION(atan2)
DEFINE_PAIR_FUNCTION(fmod)
DEFINE_PAIR_FUNCTION(hypot)
DEFINE_PAIR_FUNCTION(pow)

/* An integer that no double holds must round the same way as a fraction does. */
static Status round_to_bound(Interp *interp, bool down, Args operands, Value *result) {
    double real;
    TRY(value_to_double(interp, operands.at[0], &real));
    Number bound = {NUMBER_DOUBLE, .real = down ? floor(real) : ceil(real)};
    if (fabs(real) >= 0x1p53 && arithmetic_compare(bound, value_number(operands.at[0])) ==
                                    (down ? ORDER_GREATER : ORDER_LESS))
        bound.real = nextafter(bound.real, down ? -INFINITY : INFINITY);
    return arithmetic_real_result(interp, bound.real, result);
}

static Status apply_floor(Interp *interp, UNUSED const MathFunction *self, Args operands,
                          Value *result) {
    return round_to_bound(interp, true, operands, result);
}

static Status apply_ceil(Interp *interp, UNUSED const MathFunction *self, Args operands,
                         Value *result) {
    return round_to_bound(interp, false, operands, result);
}

static Status apply_sqrt(Interp *interp, const MathFunction *self, Args operands, Value *result) {
    Number number = value_number(operands.at[0]);
    /* Alone among the functions, this leaves the error to whatever uses its result. */
    if (number.kind != NUMBER_NONE && number_to_double(number) < 0) {
        *result = value_new_double(-NAN);
        return TCL_OK;
    }
    if (number.kind != NUMBER_BIG || bignum_to_double(number.big) != INFINITY)
        return apply_real(interp, self, operands, result);
    long scale;
    double fraction = mpz_get_d_2exp(&scale, number.big);
    double root = ldexp(sqrt(ldexp(fraction, (int)(scale % 2))), (int)(scale / 2));
    return arithmetic_real_result(interp, root, result);
}

/* --- Functions that give integers --- */

static Status apply_whole(Interp *interp, UNUSED const MathFunction *self, Args operands,
                          Value *result) {
    Number number;
    TRY(value_to_number(interp, operands.at[0], &number));
    if (number.kind != NUMBER_DOUBLE) {
        *result = operands.at[0];
    } else if (fabs(number.real) < 0x1p63) {
        *result = value_new_int((int64_t)number.real);
    } else if (isinf(number.real)) {
        return number_fail_too_large(interp);
    } else {
        mpz_t big;
        mpz_init_set_d(big, number.real);
        *result = value_take_bignum(big);
    }
    return TCL_OK;
}

static Status apply_round(Interp *interp, const MathFunction *self, Args operands, Value *result) {
    Number number = value_number(operands.at[0]);
    if (number.kind != NUMBER_DOUBLE || !(fabs(number.real) < 0x1p63))
        return apply_whole(interp, self, operands, result);
    *result = value_new_int(llround(number.real));
    return TCL_OK;
}

/* `int` and `wide`. */
static Status apply_wide(Interp *interp, const MathFunction *self, Args operands, Value *result) {
    Value whole;
    TRY(apply_whole(interp, self, operands, &whole));
    *result = value_new_int((int64_t)number_low_bits(value_number(whole)));
    if (whole != operands.at[0])
        value_discard(whole);
    return TCL_OK;
}

static Status apply_isqrt(Interp *interp, const MathFunction *self, Args operands, Value *result) {
    Number number;
    TRY(value_to_number(interp, operands.at[0], &number));
    if (number_to_double(number) < 0) {
        return interp_fail(interp, "ARITH DOMAIN {domain error: argument not in valid range}",
                           "square root of negative argument");
    }
    if (number_to_double(number) < 0x1p52) {
        *result = value_new_int((int64_t)sqrt(trunc(number_to_double(number))));
        return TCL_OK;
    }
    if (number.kind == NUMBER_BIG)
        TRY(bignum_check_size(interp, (double)mpz_sizeinbase(number.big, 2)));
    Value whole;
    TRY(apply_whole(interp, self, operands, &whole));
    mpz_t root;
    mpz_init(root);
    mpz_sqrt(root, BIGNUM(value_number(whole)));
    if (whole != operands.at[0])
        value_discard(whole);
    *result = value_take_bignum(root);
    return TCL_OK;
}

static Status apply_bool(Interp *interp, UNUSED const MathFunction *self, Args operands,
                         Value *result) {
    bool truth;
    TRY(value_to_boolean(interp, operands.at[0], &truth));
    *result = value_from_bool(truth);
    return TCL_OK;
}

/* --- Functions that keep the kind of number --- */

static Status apply_abs(Interp *interp, UNUSED const MathFunction *self, Args operands,
                        Value *result) {
    Number number;
    TRY(value_to_number(interp, operands.at[0], &number));
    double real = number_to_double(number);
    if (signbit(real) ||
        (real == 0 && number.kind == NUMBER_INT && strchr(CSTRING(operands.at[0]), '-')))
        return arithmetic_unary(interp, OPERATOR_NEGATE, operands.at[0], result);
    *result = operands.at[0];
    return TCL_OK;
}

static Status choose(Interp *interp, Order wanted, Args operands, Value *result) {
    Number best = {.kind = NUMBER_NONE};
    for (size_t i = 0; i < operands.count; i++) {
        double real;
        TRY(value_to_double(interp, operands.at[i], &real));
        Number number = value_number(operands.at[i]);
        if (i == 0 || arithmetic_compare(number, best) == wanted) {
            best = number;
            *result = operands.at[i];
        }
    }
    return TCL_OK;
}

static Status apply_max(Interp *interp, UNUSED const MathFunction *self, Args operands,
                        Value *result) {
    return choose(interp, ORDER_GREATER, operands, result);
}

static Status apply_min(Interp *interp, UNUSED const MathFunction *self, Args operands,
                        Value *result) {
    return choose(interp, ORDER_LESS, operands, result);
}

static const MathFunction functions[] = {
    {"abs", 1, 1, apply_abs, NULL},      {"acos", 1, 1, apply_real, acos},
    {"asin", 1, 1, apply_real, asin},    {"atan", 1, 1, apply_real, atan},
    {"atan2", 2, 2, apply_atan2, NULL},  {"bool", 1, 1, apply_bool, NULL},
    {"ceil", 1, 1, apply_ceil, NULL},    {"cos", 1, 1, apply_real, cos},
    {"cosh", 1, 1, apply_real, cosh},    {"double", 1, 1, apply_real, NULL},
    {"entier", 1, 1, apply_whole, NULL}, {"exp", 1, 1, apply_real, exp},
    {"floor", 1, 1, apply_floor, NULL},  {"fmod", 2, 2, apply_fmod, NULL},
    {"hypot", 2, 2, apply_hypot, NULL},  {"int", 1, 1, apply_wide, NULL},
    {"isqrt", 1, 1, apply_isqrt, NULL},  {"log", 1, 1, apply_real, log},
    {"log10", 1, 1, apply_real, log10},  {"max", 1, -1, apply_max, NULL},
    {"min", 1, -1, apply_min, NULL},     {"pow", 2, 2, apply_pow, NULL},
    {"round", 1, 1, apply_round, NULL},  {"sin", 1, 1, apply_real, sin},
    {"sinh", 1, 1, apply_real, sinh},    {"sqrt", 1, 1, apply_sqrt, sqrt},
    {"tan", 1, 1, apply_real, tan},      {"tanh", 1, 1, apply_real, tanh},
    {"wide", 1, 1, apply_wide, NULL},
};

const MathFunction *math_function_named(Text name) {
    for (size_t i = 0; i < COUNT_OF(functions) && name.length > 0; i++) {
        if (functions[i].name[0] == name.at[0] && text_is(name, functions[i].name))
            return &functions[i];
    }
    return NULL;
}
