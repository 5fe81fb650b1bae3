/* The operators and functions of `expr`, on any values. The VM has short cuts for immediates, and
 * comes here for the rest, as do `tcl::mathop` and `tcl::mathfunc`. */
#ifndef PINION_VALUE_ARITHMETIC_H
#define PINION_VALUE_ARITHMETIC_H

#include "value/number.h"

typedef enum {
    OPERATOR_ADD,
    OPERATOR_SUBTRACT,
    OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,
    OPERATOR_MODULO,
    OPERATOR_POWER,
    OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT,
    OPERATOR_BIT_AND,
    OPERATOR_BIT_OR,
    OPERATOR_BIT_XOR,
    OPERATOR_LESS,
    OPERATOR_LESS_EQUAL,
    OPERATOR_GREATER,
    OPERATOR_GREATER_EQUAL,
    OPERATOR_EQUAL,
    OPERATOR_NOT_EQUAL,
    OPERATOR_STRING_EQUAL,
    OPERATOR_STRING_NOT_EQUAL,
    OPERATOR_IN,
    OPERATOR_NOT_IN,
    /* Those with one operand. */
    OPERATOR_NEGATE,
    OPERATOR_PLUS,
    OPERATOR_BIT_NOT,
    OPERATOR_NOT,
} Operator;

/* The result may be one of the operands. */
Status arithmetic_binary(Interp *interp, Operator op, Value left, Value right, Value *result);
Status arithmetic_unary(Interp *interp, Operator op, Value operand, Value *result);

/* What `expr {$x}` gives: a number in its canonical form, anything else as it is. NaN fails. */
Status arithmetic_normalize(Interp *interp, Value operand, Value *result);

typedef enum { ORDER_LESS = -1, ORDER_EQUAL, ORDER_GREATER, ORDER_NONE } Order;

/* Exact, whatever the kinds. ORDER_NONE if either is NaN. */
Order arithmetic_compare(Number left, Number right);

/* Makes a value of a computed double, and fails with a domain error if it is NaN. */
Status arithmetic_real_result(Interp *interp, double real, Value *result);

/* `incr`, by its one operand. An empty slot counts as 0. */
Updater arithmetic_increment;

/* A math function whose result depends only on its operands. */
typedef struct MathFunction {
    const char *name;
    int min_operands, max_operands; /* -1: no limit. */
    /* The caller has checked the count. */
    Status (*apply)(Interp *interp, const struct MathFunction *self, Args operands, Value *result);
    double (*real)(double); /* The C function that does it for a double, or NULL. */
} MathFunction;

/* NULL for `rand` and `srand`, and for a name that is not built in. */
const MathFunction *math_function_named(Text name);

#endif
