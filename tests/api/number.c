#include "support.h"

TEST(new_boolean_is_zero_or_one) {
    Tcl_Obj *truth = Tcl_NewBooleanObj(-5);
    ck_assert_int_eq(truth->refCount, 0);
    ASSERT_TEXT(keep(truth), "1");
    ASSERT_TEXT(keep(Tcl_NewBooleanObj(0)), "0");
}

TEST(set_boolean_frees_the_old_value) {
    Tcl_Obj *item = string("item"), *object = keep(Tcl_NewListObj(1, &item));
    ck_assert_int_eq(item->refCount, 2);
    Tcl_SetBooleanObj(object, 7);
    ck_assert_int_eq(item->refCount, 1);
    ASSERT_TEXT(object, "1");
}

TEST(shared_object_is_not_set) {
    Tcl_Obj *shared = keep(string("x"));
    ASSERT_PANICS(Tcl_SetDoubleObj(shared, 1), "Tcl_SetDoubleObj called with shared object");
    catch_panics();
    if (!setjmp(after_panic))
        Tcl_SetBooleanObj(shared, 1);
    ck_assert_ptr_nonnull(strstr(notes(), "called with shared object"));
    ASSERT_TEXT(shared, "x");
}

TEST(boolean_from_object_takes_any_number) {
    static const char *const truths[] = {"1", "5", "-0.5", "0x10", "TRUE", "y", "on", " 2 "};
    static const char *const falsehoods[] = {"0", "0.0", "00", "false", "No", "of"};
    int value;
    for (size_t i = 0; i < sizeof truths / sizeof *truths; i++)
        ck_assert(Tcl_GetBooleanFromObj(NULL, string(truths[i]), &value) == TCL_OK && value == 1);
    for (size_t i = 0; i < sizeof falsehoods / sizeof *falsehoods; i++)
        ck_assert(Tcl_GetBooleanFromObj(NULL, string(falsehoods[i]), &value) == TCL_OK && !value);
    ck_assert_int_eq(Tcl_GetBooleanFromObj(NULL, string("o"), &value), TCL_ERROR);
    ASSERT_FAILS(Tcl_GetBooleanFromObj(interp, string(""), &value),
                 "expected boolean value but got \"\"");
}

TEST(boolean_is_cached_beside_its_text) {
    Tcl_Obj *word = string("Yes");
    ASSERT_OK(Tcl_GetBooleanFromObj(interp, word, &(int){0}));
    ck_assert_str_eq(word->typePtr->name, "booleanString");
    ASSERT_TEXT(word, "Yes");
}

TEST(boolean_from_string_is_strict) {
    int value;
    ck_assert(Tcl_GetBoolean(interp, "tr", &value) == TCL_OK && value == 1);
    ck_assert(Tcl_GetBoolean(interp, "0", &value) == TCL_OK && value == 0);
    ASSERT_FAILS(Tcl_GetBoolean(interp, "5", &value), "expected boolean value but got \"5\"");
    ck_assert_int_eq(Tcl_GetBoolean(NULL, "1.0", &value), TCL_ERROR);
}

TEST(numbers_have_the_usual_types) {
    Tcl_Obj *integer = keep(Tcl_NewLongObj(-12)), *real = keep(Tcl_NewDoubleObj(0.5));
    ck_assert_ptr_eq(integer->typePtr, Tcl_GetObjType("int"));
    ck_assert_int_eq(integer->internalRep.longValue, -12);
    ck_assert_ptr_eq(real->typePtr, Tcl_GetObjType("double"));
    ck_assert_double_eq(real->internalRep.doubleValue, 0.5);
    RUN("expr {1.5 * 2}");
    ck_assert_str_eq(Tcl_GetObjResult(interp)->typePtr->name, "double");
}

TEST(integers_make_the_round_trip) {
    Tcl_Obj *object = keep(Tcl_NewWideIntObj(INT64_MIN));
    Tcl_WideInt wide;
    long whole;
    int small;
    ASSERT_TEXT(object, "-9223372036854775808");
    ck_assert(Tcl_GetWideIntFromObj(interp, object, &wide) == TCL_OK && wide == INT64_MIN);
    ASSERT_FAILS(Tcl_GetIntFromObj(interp, object, &small), "integer value too large to represent");
    Tcl_SetIntObj(object, 7);
    ck_assert(Tcl_GetLongFromObj(interp, object, &whole) == TCL_OK && whole == 7);
    Tcl_SetLongObj(object, 8);
    ASSERT_TEXT(object, "8");
    Tcl_SetWideIntObj(object, INT64_MAX);
    ASSERT_TEXT(object, "9223372036854775807");
}

TEST(numbers_are_read_from_text) {
    int integer;
    double real;
    ck_assert(Tcl_GetInt(interp, " 0x1f ", &integer) == TCL_OK && integer == 31);
    ck_assert(Tcl_GetDouble(interp, "1e3", &real) == TCL_OK && real == 1000);
    ck_assert(Tcl_GetDoubleFromObj(interp, string("3"), &real) == TCL_OK && real == 3);
    ASSERT_FAILS(Tcl_GetInt(interp, "1.5", &integer), "expected integer but got \"1.5\"");
    ASSERT_FAILS(Tcl_GetDouble(interp, "x", &real), "expected floating-point number but got \"x\"");
}
