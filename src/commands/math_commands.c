/* The functions and operators of `expr` as commands: tcl::mathfunc and tcl::mathop. */
#include "base/now.h"
#include "commands/builtins.h"
#include "commands/support.h"
#include "value/arithmetic.h"

#include <unistd.h>

/* --- Functions --- */

/* Functions have messages of their own, so their rows accept any number of arguments. */
static Status check_count(Interp *interp, Args args, int min, int max) {
    bool too_few = args.count - 1 < (size_t)min;
    if (!too_few && (max < 0 || args.count - 1 <= (size_t)max))
        return TCL_OK;
    if (max < 0) {
        return interp_fail(interp, NULL, "not enough arguments to math function \"%s\"",
                           interp->builtin->name);
    }
    Text name = name_tail(TEXT(args.at[0]));
    return interp_fail(interp, "TCL WRONGARGS",
                       "%s arguments for math function \"" TEXT_FORMAT "\"",
                       too_few ? "not enough" : "too many", TEXT_ARGS(name));
}

static Status function_command(Interp *interp, Args args) {
    const MathFunction *function = math_function_named(text_of(interp->builtin->name));
    TRY(check_count(interp, args, function->min_operands, function->max_operands));
    Value result;
    TRY(function->apply(interp, function, args_from(args, 1), &result));
    return interp_return(interp, result);
}

/* Park and Miller's generator, which scripts that call `srand` rely on. */
enum { RANDOM_MODULUS = INT32_MAX, RANDOM_MULTIPLIER = 16807, RANDOM_MASK = 123459876 };

static uint32_t seed_from_bits(uint64_t bits) {
    uint32_t seed = bits & RANDOM_MODULUS;
    return seed == 0 || seed == RANDOM_MODULUS ? seed ^ RANDOM_MASK : seed;
}

static Status return_random(Interp *interp) {
    interp->random_seed =
        (uint32_t)((uint64_t)interp->random_seed * RANDOM_MULTIPLIER % RANDOM_MODULUS);
    return interp_return(interp, value_new_double(interp->random_seed * (1.0 / RANDOM_MODULUS)));
}

static Status rand_command(Interp *interp, Args args) {
    TRY(check_count(interp, args, 0, 0));
    if (interp->random_seed == 0) {
        interp->random_seed = seed_from_bits((uint64_t)now_since_1970() ^ (uint64_t)getpid() << 12 ^
                                             (uintptr_t)interp >> 4);
    }
    return return_random(interp);
}

static Status srand_command(Interp *interp, Args args) {
    TRY(check_count(interp, args, 1, 1));
    Number integer;
    TRY(value_to_integer(interp, args.at[1], &integer));
    interp->random_seed = seed_from_bits(number_low_bits(integer));
    return return_random(interp);
}

#define FUNCTION(name, usage, summary) \
    { name, usage, 0, MANY, function_command, summary, NULL }

static const Builtin function_builtins[] = {
    FUNCTION("abs", "number", "The size of a number, without its sign"),
    FUNCTION("acos", "number", "The angle that has this cosine"),
    FUNCTION("asin", "number", "The angle that has this sine"),
    FUNCTION("atan", "number", "The angle that has this tangent"),
    FUNCTION("atan2", "y x", "The angle of the point x, y"),
    FUNCTION("bool", "value", "A boolean as 0 or 1"),
    FUNCTION("ceil", "number", "Round up, giving a double"),
    FUNCTION("cos", "radians", "The cosine"),
    FUNCTION("cosh", "number", "The hyperbolic cosine"),
    FUNCTION("double", "number", "The nearest double"),
    FUNCTION("entier", "number", "The whole part, as an integer of any size"),
    FUNCTION("exp", "number", "Raise e to a power"),
    FUNCTION("floor", "number", "Round down, giving a double"),
    FUNCTION("fmod", "x y", "The remainder of x divided by y, as a double"),
    FUNCTION("hypot", "x y", "The distance from the origin to the point x, y"),
    FUNCTION("int", "number", "The low 64 bits of the whole part"),
    FUNCTION("isqrt", "number", "The whole part of the square root, exactly"),
    FUNCTION("log", "number", "The natural logarithm"),
    FUNCTION("log10", "number", "The logarithm to base 10"),
    FUNCTION("pow", "x y", "Raise x to the power y, giving a double"),
    {"rand", "", 0, MANY, rand_command, "A pseudo-random number between 0 and 1", NULL},
    FUNCTION("round", "number", "The nearest integer"),
    FUNCTION("sin", "radians", "The sine"),
    FUNCTION("sinh", "number", "The hyperbolic sine"),
    FUNCTION("sqrt", "number", "The square root"),
    {"srand", "seed", 0, MANY, srand_command, "Restart the pseudo-random numbers", NULL},
    FUNCTION("tan", "radians", "The tangent"),
    FUNCTION("tanh", "number", "The hyperbolic tangent"),
    FUNCTION("wide", "number", "The low 64 bits of the whole part"),
    FUNCTION("min", "number ?number ...?", "The least of some numbers"),
    FUNCTION("max", "number ?number ...?", "The greatest of some numbers"),
    {0},
};

/* --- Operators --- */

/* The row of each operator with two operands is at that operator's number. */
static const Builtin binary_builtins[OPERATOR_NOT_IN + 2];

static Operator running_operator(const Interp *interp) {
    return (Operator)(interp->builtin - binary_builtins);
}

static Status return_unary(Interp *interp, Operator op, Value operand) {
    Value result;
    TRY(arithmetic_unary(interp, op, operand, &result));
    return interp_return(interp, result);
}

static Status fold(Interp *interp, Operator op, Value first, Args rest) {
    HELD Value total = value_retain(first);
    for (size_t i = 0; i < rest.count; i++) {
        Value next;
        TRY(arithmetic_binary(interp, op, total, rest.at[i], &next));
        value_store(&total, next);
    }
    return interp_return(interp, total);
}

static Status fold_command(Interp *interp, Args args) {
    Operator op = running_operator(interp);
    if (args.count > 2)
        return fold(interp, op, args.at[1], args_from(args, 2));
    Value identity = value_from_small_int(op == OPERATOR_BIT_AND ? -1 : op == OPERATOR_MULTIPLY);
    if (op == OPERATOR_SUBTRACT)
        return return_unary(interp, OPERATOR_NEGATE, args.at[1]);
    if (op == OPERATOR_DIVIDE)
        identity = value_new_double(1);
    return fold(interp, op, identity, args_from(args, 1));
}

static Status power_command(Interp *interp, Args args) {
    size_t left = args.count - 1;
    HELD Value exponent = value_retain(left > 1 ? args.at[left--] : value_from_small_int(1));
    for (; left > 0; left--) {
        Value power;
        TRY(arithmetic_binary(interp, OPERATOR_POWER, args.at[left], exponent, &power));
        value_store(&exponent, power);
    }
    return interp_return(interp, exponent);
}

static Status chain_command(Interp *interp, Args args) {
    Operator op = running_operator(interp);
    Value holds = value_from_bool(true);
    for (size_t i = 2; i < args.count && holds == value_from_bool(true); i++)
        TRY(arithmetic_binary(interp, op, args.at[i - 1], args.at[i], &holds));
    return interp_return(interp, holds);
}

static Status not_command(Interp *interp, Args args) {
    return return_unary(interp, OPERATOR_NOT, args.at[1]);
}

static Status bit_not_command(Interp *interp, Args args) {
    return return_unary(interp, OPERATOR_BIT_NOT, args.at[1]);
}

#define ANY_COUNT "?value ...?", 0, MANY
#define AT_LEAST_ONE "value ?value ...?", 1, MANY

static const Builtin binary_builtins[OPERATOR_NOT_IN + 2] = {
    [OPERATOR_ADD] = {"+", ANY_COUNT, fold_command, "Add numbers", NULL},
    [OPERATOR_SUBTRACT] = {"-", AT_LEAST_ONE, fold_command, "Subtract numbers, or negate one",
                           NULL},
    [OPERATOR_MULTIPLY] = {"*", ANY_COUNT, fold_command, "Multiply numbers", NULL},
    [OPERATOR_DIVIDE] = {"/", AT_LEAST_ONE, fold_command, "Divide numbers, or invert one", NULL},
    [OPERATOR_MODULO] = {"%", "integer integer", 2, 2, fold_command, "The remainder", NULL},
    [OPERATOR_POWER] = {"**", ANY_COUNT, power_command, "Raise to powers, from the right", NULL},
    [OPERATOR_SHIFT_LEFT] = {"<<", "integer shift", 2, 2, fold_command, "Shift bits up", NULL},
    [OPERATOR_SHIFT_RIGHT] = {">>", "integer shift", 2, 2, fold_command, "Shift bits down", NULL},
    [OPERATOR_BIT_AND] = {"&", ANY_COUNT, fold_command, "The bits set in all", NULL},
    [OPERATOR_BIT_OR] = {"|", ANY_COUNT, fold_command, "The bits set in any", NULL},
    [OPERATOR_BIT_XOR] = {"^", ANY_COUNT, fold_command, "The bits set in an odd number", NULL},
    [OPERATOR_LESS] = {"<", ANY_COUNT, chain_command, "Whether the values rise", NULL},
    [OPERATOR_LESS_EQUAL] = {"<=", ANY_COUNT, chain_command, "Whether they never fall", NULL},
    [OPERATOR_GREATER] = {">", ANY_COUNT, chain_command, "Whether the values fall", NULL},
    [OPERATOR_GREATER_EQUAL] = {">=", ANY_COUNT, chain_command, "Whether they never rise", NULL},
    [OPERATOR_EQUAL] = {"==", ANY_COUNT, chain_command, "Whether all are equal", NULL},
    [OPERATOR_NOT_EQUAL] = {"!=", "value value", 2, 2, chain_command, "Whether two differ", NULL},
    [OPERATOR_STRING_EQUAL] = {"eq", ANY_COUNT, chain_command, "Whether all are the same text",
                               NULL},
    [OPERATOR_STRING_NOT_EQUAL] = {"ne", "value value", 2, 2, chain_command,
                                   "Whether two texts differ", NULL},
    [OPERATOR_IN] = {"in", "value list", 2, 2, chain_command, "Whether a list has a value", NULL},
    [OPERATOR_NOT_IN] = {"ni", "value list", 2, 2, chain_command, "Whether a list lacks a value",
                         NULL},
};

static const Builtin unary_builtins[] = {
    {"!", "boolean", 1, 1, not_command, "The opposite of a boolean", NULL},
    {"~", "integer", 1, 1, bit_not_command, "Flip every bit", NULL},
    {0},
};

void math_commands_install(Interp *interp) {
    builtin_install(interp, "::tcl::mathfunc", function_builtins);
    builtin_install(interp, "::tcl::mathop", binary_builtins);
    builtin_install(interp, "::tcl::mathop", unary_builtins);
    Namespace *functions = namespace_ensure(interp, "::tcl::mathfunc");
    for (const Builtin *row = function_builtins; row->name; row++)
        builtins_export(functions, row->name);
    builtins_export(namespace_ensure(interp, "::tcl::mathop"), "*");
}
