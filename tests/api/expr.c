#include "support.h"

TEST(long_truncates) {
    long value;
    ASSERT_OK(Tcl_ExprLong(interp, "2**40 + 1", &value));
    ck_assert_int_eq(value, 1099511627777);
    ASSERT_OK(Tcl_ExprLongObj(interp, string("-7 / 2.0"), &value));
    ck_assert_int_eq(value, -3);
    ASSERT_FAILS(Tcl_ExprLong(interp, "1e30", &value), "integer value too large to represent");
    ASSERT_FAILS(Tcl_ExprLong(interp, "2**64", &value), "integer value too large to represent");
    ASSERT_FAILS(Tcl_ExprLong(interp, "{yes}", &value), "expected number but got \"yes\"");
}

TEST(double_converts) {
    double value;
    ASSERT_OK(Tcl_ExprDouble(interp, "7 / 2", &value));
    ck_assert_double_eq(value, 3);
    ASSERT_OK(Tcl_ExprDoubleObj(interp, string("2**70"), &value));
    ck_assert_double_eq(value, 0x1p70);
    ASSERT_FAILS(Tcl_ExprDouble(interp, "{abc}", &value), "expected number but got \"abc\"");
}

TEST(boolean_takes_words_and_numbers) {
    int value;
    ASSERT_OK(Tcl_ExprBoolean(interp, "{yes}", &value));
    ck_assert_int_eq(value, 1);
    ASSERT_OK(Tcl_ExprBooleanObj(interp, string("off"), &value));
    ck_assert_int_eq(value, 0);
    ASSERT_OK(Tcl_ExprBoolean(interp, "0.25", &value));
    ck_assert_int_eq(value, 1);
    ASSERT_FAILS(Tcl_ExprBoolean(interp, "{abc}", &value),
                 "expected boolean value but got \"abc\"");
}

TEST(object_result_is_the_callers) {
    Tcl_Obj *value;
    RUN("set x 20; string cat before");
    ASSERT_GIVES(Tcl_ExprObj(interp, string("$x + [set x] + 2"), &value), "before");
    ck_assert_int_eq(value->refCount, 1);
    ASSERT_TEXT(value, "42");
    Tcl_DecrRefCount(value);
}

TEST(empty_string_is_zero) {
    long integer = 1;
    double real = 1;
    int truth = 1;
    ASSERT_OK(Tcl_ExprLong(interp, "", &integer));
    ASSERT_OK(Tcl_ExprDouble(interp, "", &real));
    ASSERT_OK(Tcl_ExprBoolean(interp, "", &truth));
    ck_assert(integer == 0 && real == 0 && !truth);
    ASSERT_GIVES(Tcl_ExprString(interp, ""), "0");
    ASSERT_FAILS(Tcl_ExprLongObj(interp, string(""), &integer),
                 "empty expression\nin expression \"\"");
}

TEST(errors_come_through) {
    long value;
    Tcl_Obj *object;
    ASSERT_FAILS(Tcl_ExprLong(interp, "1 + [error inner]", &value), "inner");
    Tcl_ResetResult(interp);
    ASSERT_FAILS(Tcl_ExprObj(interp, string("1 / 0"), &object), "divide by zero");
    ck_assert_str_eq(error_option("-errorcode"), "ARITH DIVZERO {divide by zero}");
}

TEST(doubles_print_by_precision) {
    char text[TCL_DOUBLE_SPACE];
    ASSERT_GIVES(Tcl_ExprString(interp, "0.1 + 0.2"), "0.30000000000000004");
    ASSERT_GIVES(Tcl_ExprString(interp, "4 / 2.0"), "2.0");
    RUN("set tcl_precision 6");
    ASSERT_GIVES(Tcl_ExprString(interp, "2 / 3.0"), "0.666667");
    Tcl_PrintDouble(interp, 1.0 / 3, text);
    ck_assert_str_eq(text, "0.333333");
}

static int scale(ClientData factor, UNUSED Tcl_Interp *caller, Tcl_Value *operands,
                 Tcl_Value *result) {
    result->type = TCL_DOUBLE;
    result->doubleValue = (double)operands[0].intValue * operands[1].doubleValue * *(int *)factor;
    return TCL_OK;
}

TEST(math_function_in_c) {
    int factor = 10;
    Tcl_CreateMathFunc(interp, "scale", 2, (Tcl_ValueType[]){TCL_INT, TCL_DOUBLE}, scale, &factor);
    ASSERT_SCRIPT("expr {scale(2.9, 3)}", "60.0");
    ASSERT_SCRIPT_FAILS("expr {scale(1, {x})}",
                        "argument to math function didn't have numeric value");
    ASSERT_SCRIPT_FAILS("expr {scale(1, 2, 3)}", "too many arguments for math function \"scale\"");
    ASSERT_TEXT(keep(Tcl_ListMathFuncs(interp, "sca*")), "scale");

#ifndef REFERENCE /* Tcl 8.6.13 does not recognise its own function. */
    int count;
    Tcl_ValueType *types;
    Tcl_MathProc *proc;
    ClientData data;
    ASSERT_OK(Tcl_GetMathFuncInfo(interp, "scale", &count, &types, &proc, &data));
    ck_assert(count == 2 && types[1] == TCL_DOUBLE && proc == scale && data == &factor);
    ckfree(types);
#endif
}
