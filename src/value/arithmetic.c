/* Each operator is tried on machine integers first, and goes to GMP only if that overflows. */
#include "value/arithmetic.h"

#include "value/bignum.h"
#include "value/list.h"
#include "value/string.h"

#include <limits.h>
#include <math.h>

enum { MAX_EXPONENT = (1 << 28) - 1 };

static const char *operator_symbol(Operator op) {
    static const char *const symbols[] = {
        [OPERATOR_ADD] = "+",
        [OPERATOR_SUBTRACT] = "-",
        [OPERATOR_MULTIPLY] = "*",
        [OPERATOR_DIVIDE] = "/",
        [OPERATOR_MODULO] = "%",
        [OPERATOR_POWER] = "**",
        [OPERATOR_SHIFT_LEFT] = "<<",
        [OPERATOR_SHIFT_RIGHT] = ">>",
        [OPERATOR_BIT_AND] = "&",
        [OPERATOR_BIT_OR] = "|",
        [OPERATOR_BIT_XOR] = "^",
        [OPERATOR_LESS] = "<",
        [OPERATOR_LESS_EQUAL] = "<=",
        [OPERATOR_GREATER] = ">",
        [OPERATOR_GREATER_EQUAL] = ">=",
        [OPERATOR_EQUAL] = "==",
        [OPERATOR_NOT_EQUAL] = "!=",
        [OPERATOR_STRING_EQUAL] = "eq",
        [OPERATOR_STRING_NOT_EQUAL] = "ne",
        [OPERATOR_IN] = "in",
        [OPERATOR_NOT_IN] = "ni",
        [OPERATOR_NEGATE] = "-",
        [OPERATOR_PLUS] = "+",
        [OPERATOR_BIT_NOT] = "~",
        [OPERATOR_NOT] = "!",
    };
    return symbols[op];
}

/* --- Operands --- */

static COLD Status fail_arithmetic(Interp *interp, const char *code, const char *message) {
    return interp_fail_about(interp, code, message, "%s", message);
}

static COLD Status fail_zero_to_negative_power(Interp *interp) {
    return fail_arithmetic(interp, "ARITH DOMAIN", "exponentiation of zero by negative power");
}

static COLD Status fail_operand(Interp *interp, Operator op, Value operand) {
    Number number = value_number(operand);
    Text text = TEXT(operand);
    const char *what = "non-numeric string";
    if (number.kind == NUMBER_DOUBLE)
        what = isnan(number.real) ? "non-numeric floating-point value" : "floating-point value";
    else if (text.length == 0)
        what = "empty string";
    else if (numeral_is_bad_octal(text))
        what = "invalid octal number";
    TRY(bignum_check_text(interp, text));
    return interp_fail_about(interp, "ARITH DOMAIN", what, "can't use %s as operand of \"%s\"",
                             what, operator_symbol(op));
}

static bool takes_doubles(Operator op) {
    return op <= OPERATOR_DIVIDE || op == OPERATOR_POWER || op == OPERATOR_NEGATE ||
           op == OPERATOR_PLUS;
}

static inline Status read_operand(Interp *interp, Operator op, Value operand, Number *number) {
    *number = value_number(operand);
    if (number->kind == NUMBER_NONE ||
        (number->kind == NUMBER_DOUBLE && (isnan(number->real) || !takes_doubles(op))))
        return fail_operand(interp, op, operand);
    return TCL_OK;
}

static int sign_of(Number integer) {
    if (integer.kind == NUMBER_BIG)
        return mpz_sgn(integer.big);
    return (integer.integer > 0) - (integer.integer < 0);
}

static Status give_int(int64_t number, Value *result) {
    *result = value_new_int(number);
    return TCL_OK;
}

/* --- Doubles --- */

Status arithmetic_real_result(Interp *interp, double real, Value *result) {
    if (isnan(real))
        return fail_arithmetic(interp, "ARITH DOMAIN", "domain error: argument not in valid range");
    *result = value_new_double(real);
    return TCL_OK;
}

static Status real_binary(Interp *interp, Operator op, double left, double right, Value *result) {
    switch (op) {
    case OPERATOR_ADD: return arithmetic_real_result(interp, left + right, result);
    case OPERATOR_SUBTRACT: return arithmetic_real_result(interp, left - right, result);
    case OPERATOR_MULTIPLY: return arithmetic_real_result(interp, left * right, result);
    case OPERATOR_DIVIDE: return arithmetic_real_result(interp, left / right, result);
    default:
        if (left == 0 && right < 0)
            return fail_zero_to_negative_power(interp);
        return arithmetic_real_result(interp, pow(left, right), result);
    }
}

/* --- Integers --- */

static bool machine_power(int64_t base, int64_t exponent, int64_t *power) {
    for (*power = 1;; exponent /= 2) {
        if (exponent % 2 != 0 && __builtin_mul_overflow(*power, base, power))
            return false;
        if (exponent < 2)
            return true;
        if (__builtin_mul_overflow(base, base, &base))
            return false;
    }
}

/* Rounds the quotient down, so that the remainder has the sign of the divisor. */
static bool machine_divide(Operator op, int64_t left, int64_t right, int64_t *result) {
    if (right == 0 || (right == -1 && left == INT64_MIN))
        return false;
    int64_t remainder = left % right;
    bool rounded_up = remainder != 0 && (remainder < 0) != (right < 0);
    if (op == OPERATOR_DIVIDE)
        *result = left / right - rounded_up;
    else
        *result = rounded_up ? remainder + right : remainder;
    return true;
}

/* False if the result is an error or needs more than 64 bits, and in some rare cases besides. */
static inline bool machine_binary(Operator op, int64_t left, int64_t right, int64_t *result) {
    switch (op) {
    case OPERATOR_ADD: return !__builtin_add_overflow(left, right, result);
    case OPERATOR_SUBTRACT: return !__builtin_sub_overflow(left, right, result);
    case OPERATOR_MULTIPLY: return !__builtin_mul_overflow(left, right, result);
    case OPERATOR_POWER: return right >= 0 && machine_power(left, right, result);
    case OPERATOR_SHIFT_LEFT:
        *result = (int64_t)((uint64_t)left << (right & 63));
        return right >= 0 && right < 64 && *result >> right == left;
    case OPERATOR_SHIFT_RIGHT: *result = left >> (right < 63 ? right & 63 : 63); return right >= 0;
    case OPERATOR_BIT_AND: *result = left & right; return true;
    case OPERATOR_BIT_OR: *result = left | right; return true;
    case OPERATOR_BIT_XOR: *result = left ^ right; return true;
    default: return machine_divide(op, left, right, result);
    }
}

static Status big_power(Interp *interp, Number base, Number exponent, Value *result) {
    if (sign_of(exponent) == 0)
        return give_int(1, result);
    if (sign_of(base) == 0)
        return sign_of(exponent) < 0 ? fail_zero_to_negative_power(interp) : give_int(0, result);
    if (base.kind == NUMBER_INT && (base.integer == 1 || base.integer == -1))
        return give_int(number_low_bits(exponent) % 2 ? base.integer : 1, result);
    if (sign_of(exponent) < 0)
        return give_int(0, result);
    if (exponent.kind == NUMBER_BIG || exponent.integer > MAX_EXPONENT)
        return interp_fail(interp, NULL, "exponent too large");
    mpz_srcptr big = BIGNUM(base);
    long scale;
    double fraction = fabs(mpz_get_d_2exp(&scale, big));
    TRY(bignum_check_size(interp, ((double)scale + log2(fraction)) * (double)exponent.integer));
    mpz_t power;
    mpz_init(power);
    mpz_pow_ui(power, big, (unsigned long)exponent.integer);
    *result = value_take_bignum(power);
    return TCL_OK;
}

static Status big_shift(Interp *interp, Operator op, Number number, Number count, Value *result) {
    if (sign_of(count) < 0)
        return interp_fail(interp, NULL, "negative shift argument");
    if (sign_of(number) == 0)
        return give_int(0, result);
    if (count.kind == NUMBER_BIG || count.integer > INT_MAX) {
        return op == OPERATOR_SHIFT_RIGHT
                   ? give_int(sign_of(number) < 0 ? -1 : 0, result)
                   : interp_fail(interp, NULL, "integer value too large to represent");
    }
    mpz_srcptr big = BIGNUM(number);
    size_t growth = op == OPERATOR_SHIFT_LEFT ? (size_t)count.integer : 0;
    TRY(bignum_check_size(interp, (double)(mpz_sizeinbase(big, 2) + growth)));
    mpz_t shifted;
    mpz_init(shifted);
    (op == OPERATOR_SHIFT_LEFT ? mpz_mul_2exp : mpz_fdiv_q_2exp)(shifted, big,
                                                                 (mp_bitcnt_t)count.integer);
    *result = value_take_bignum(shifted);
    return TCL_OK;
}

static NOINLINE Status big_binary(Interp *interp, Operator op, Number left, Number right,
                                  Value *result) {
    static void (*const operations[])(mpz_ptr, mpz_srcptr, mpz_srcptr) = {
        [OPERATOR_ADD] = mpz_add,       [OPERATOR_SUBTRACT] = mpz_sub,
        [OPERATOR_MULTIPLY] = mpz_mul,  [OPERATOR_DIVIDE] = mpz_fdiv_q,
        [OPERATOR_MODULO] = mpz_fdiv_r, [OPERATOR_BIT_AND] = mpz_and,
        [OPERATOR_BIT_OR] = mpz_ior,    [OPERATOR_BIT_XOR] = mpz_xor,
    };
    if (op == OPERATOR_POWER)
        return big_power(interp, left, right, result);
    if (op == OPERATOR_SHIFT_LEFT || op == OPERATOR_SHIFT_RIGHT)
        return big_shift(interp, op, left, right, result);
    if ((op == OPERATOR_DIVIDE || op == OPERATOR_MODULO) && sign_of(right) == 0)
        return fail_arithmetic(interp, "ARITH DIVZERO", "divide by zero");
    /* Masking is how scripts get arithmetic that wraps around, so it is worth a short cut. */
    if (op == OPERATOR_BIT_AND && right.kind == NUMBER_INT && right.integer >= 0)
        return give_int((int64_t)number_low_bits(left) & right.integer, result);
    mpz_srcptr a = BIGNUM(left), b = BIGNUM(right);
    size_t limbs = op == OPERATOR_MULTIPLY ? mpz_size(a) + mpz_size(b) - 1
                                           : size_max(mpz_size(a), mpz_size(b));
    TRY(bignum_check_size(interp, (double)(limbs * GMP_NUMB_BITS)));
    mpz_t big;
    mpz_init(big);
    operations[op](big, a, b);
    *result = value_take_bignum(big);
    return TCL_OK;
}

static inline Status integer_binary(Interp *interp, Operator op, Number left, Number right,
                                    Value *result) {
    int64_t number = 0;
    if (left.kind == NUMBER_INT && right.kind == NUMBER_INT &&
        machine_binary(op, left.integer, right.integer, &number))
        return give_int(number, result);
    return big_binary(interp, op, left, right, result);
}

/* --- Comparisons --- */

static Order order_from_sign(int sign) {
    return (Order)((sign > 0) - (sign < 0));
}

static Order compare_reals(double left, double right) {
    return isunordered(left, right) ? ORDER_NONE : (Order)((left > right) - (left < right));
}

/* Converting an integer may round it, which matters only if the two then look equal. */
static Order compare_with_real(Number integer, double real) {
    Order order = compare_reals(number_to_double(integer), real);
    return order == ORDER_EQUAL ? order_from_sign(mpz_cmp_d(BIGNUM(integer), real)) : order;
}

Order arithmetic_compare(Number left, Number right) {
    if (left.kind == NUMBER_INT && right.kind == NUMBER_INT)
        return (Order)((left.integer > right.integer) - (left.integer < right.integer));
    if (right.kind == NUMBER_DOUBLE) {
        return left.kind == NUMBER_DOUBLE ? compare_reals(left.real, right.real)
                                          : compare_with_real(left, right.real);
    }
    if (left.kind != NUMBER_DOUBLE)
        return order_from_sign(mpz_cmp(BIGNUM(left), BIGNUM(right)));
    Order reverse = compare_with_real(right, left.real);
    return reverse == ORDER_NONE ? ORDER_NONE : (Order)-reverse;
}

/* As numbers if both are, and otherwise as strings. */
static bool comparison_holds(Operator op, Value left, Value right) {
    /* Comparing a list with {} is common, and must not make the list's text. */
    bool may_be_numbers = !value_has_empty_text(right) && !value_has_empty_text(left);
    Number a = may_be_numbers ? value_number(left) : (Number){.kind = NUMBER_NONE};
    Number b = a.kind == NUMBER_NONE ? a : value_number(right);
    Order order;
    if (b.kind != NUMBER_NONE)
        order = arithmetic_compare(a, b);
    else if (op == OPERATOR_EQUAL || op == OPERATOR_NOT_EQUAL)
        order = string_equal(left, right) ? ORDER_EQUAL : ORDER_NONE;
    else
        order = order_from_sign(string_compare(left, right));
    switch (op) {
    case OPERATOR_LESS: return order == ORDER_LESS;
    case OPERATOR_LESS_EQUAL: return order == ORDER_LESS || order == ORDER_EQUAL;
    case OPERATOR_GREATER: return order == ORDER_GREATER;
    case OPERATOR_GREATER_EQUAL: return order == ORDER_GREATER || order == ORDER_EQUAL;
    case OPERATOR_EQUAL: return order == ORDER_EQUAL;
    default: return order != ORDER_EQUAL;
    }
}

static NOINLINE Status test_membership(Interp *interp, Operator op, Value item, Value items,
                                       Value *result) {
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, items, &list));
    int64_t place = 0;
    TRY(list_find(interp, list, item, &place));
    return give_int((place >= 0) == (op == OPERATOR_IN), result);
}

/* --- Operators --- */

Status arithmetic_binary(Interp *interp, Operator op, Value left, Value right, Value *result) {
    if (op >= OPERATOR_IN)
        return test_membership(interp, op, left, right, result);
    if (op >= OPERATOR_STRING_EQUAL)
        return give_int(string_equal(left, right) == (op == OPERATOR_STRING_EQUAL), result);
    if (op >= OPERATOR_LESS)
        return give_int(comparison_holds(op, left, right), result);
    Number a, b;
    TRY(read_operand(interp, op, left, &a));
    TRY(read_operand(interp, op, right, &b));
    if (a.kind == NUMBER_DOUBLE || b.kind == NUMBER_DOUBLE)
        return real_binary(interp, op, number_to_double(a), number_to_double(b), result);
    return integer_binary(interp, op, a, b, result);
}

Status arithmetic_unary(Interp *interp, Operator op, Value operand, Value *result) {
    if (op == OPERATOR_NOT) {
        bool truth;
        if (value_to_boolean(NULL, operand, &truth) != TCL_OK)
            return fail_operand(interp, op, operand);
        return give_int(!truth, result);
    }
    Number number;
    TRY(read_operand(interp, op, operand, &number));
    if (op == OPERATOR_PLUS)
        return arithmetic_normalize(interp, operand, result);
    if (number.kind == NUMBER_DOUBLE)
        return arithmetic_real_result(interp, -number.real, result);
    Number minuend = {NUMBER_INT, .integer = op == OPERATOR_BIT_NOT ? -1 : 0};
    return integer_binary(interp, OPERATOR_SUBTRACT, minuend, number, result);
}

Status arithmetic_normalize(Interp *interp, Value operand, Value *result) {
    Number number = value_number(operand);
    if (number.kind == NUMBER_INT)
        return give_int(number.integer, result);
    if (number.kind == NUMBER_DOUBLE)
        return arithmetic_real_result(interp, number.real, result);
    if (number.kind == NUMBER_BIG && value_object(operand)->bytes)
        return big_binary(interp, OPERATOR_ADD, number, (Number){NUMBER_INT, .integer = 0}, result);
    *result = operand;
    return TCL_OK;
}

/* Text that is no number at all is blamed before a double is. */
static COLD Status fail_increment(Interp *interp, Value old, Value step) {
    int unused;
    Number number = value_number(old);
    if (number.kind == NUMBER_NONE ||
        (number.kind == NUMBER_DOUBLE && value_number(step).kind != NUMBER_NONE))
        return value_to_int(interp, old, &unused);
    Status status = value_to_int(interp, step, &unused);
    error_add_info(interp, "\n    (reading increment)");
    return status;
}

Status arithmetic_increment(Interp *interp, Value *slot, Args operands) {
    Value old = *slot ? *slot : value_from_small_int(0), sum;
    Number number = value_number(old), step = value_number(operands.at[0]);
    if (!number_is_integer(number) || !number_is_integer(step))
        return fail_increment(interp, old, operands.at[0]);
    TRY(integer_binary(interp, OPERATOR_ADD, number, step, &sum));
    value_store(slot, sum);
    return TCL_OK;
}
