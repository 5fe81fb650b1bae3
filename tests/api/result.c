#include "support.h"

static void free_noting(char *text) {
    note("freed %s", text);
}

TEST(strings_are_disposed_of_as_asked) {
    char changing[] = "volatile";
    Tcl_SetResult(interp, changing, TCL_VOLATILE);
    changing[0] = 'X';
    ASSERT_RESULT("volatile");
    Tcl_SetResult(interp, memcpy(ckalloc(8), "dynamic", 8), TCL_DYNAMIC);
    ASSERT_TEXT(Tcl_GetObjResult(interp), "dynamic");
    Tcl_SetResult(interp, "custom", free_noting);
    Tcl_SetResult(interp, NULL, TCL_STATIC);
    ck_assert_str_eq(notes(), "freed custom");
    ASSERT_RESULT("");
}

TEST(object_result_is_kept_as_it_is) {
    Tcl_Obj *object = string("a");
    Tcl_SetObjResult(interp, object);
    ck_assert(Tcl_GetObjResult(interp) == object && object->refCount == 2);
    Tcl_AppendResult(interp, "b", "c", NULL);
    Tcl_AppendElement(interp, "d e");
    ASSERT_RESULT("abc {d e}");
    ASSERT_TEXT(object, "a");
}

TEST(empty_result_may_be_changed) {
    RUN("proc p {} {}; p");
    Tcl_ResetResult(interp);
    Tcl_Obj *result = Tcl_GetObjResult(interp);
    Tcl_SetIntObj(result, 5);
    Tcl_ResetResult(interp);
    Tcl_AppendToObj(result, "still the result", -1);
    ASSERT_RESULT("still the result");
}

COMMAND(failing_command) {
    Tcl_SetObjResult(caller, Tcl_NewStringObj("it failed", -1));
    Tcl_SetErrorCode(caller, "MINE", "two words", NULL);
    Tcl_AddErrorInfo(caller, "\n    (first)");
    Tcl_AddObjErrorInfo(caller, "\n    (second) cut", 13);
    return TCL_ERROR;
}

TEST(command_describes_its_error) {
    Tcl_CreateObjCommand(interp, "fail", failing_command, NULL, NULL);
    ASSERT_SCRIPT_FAILS("\nfail now", "it failed");
    ck_assert_str_eq(Tcl_GetVar(interp, "errorCode", 0), "MINE {two words}");
    ck_assert_str_eq(Tcl_GetVar(interp, "errorInfo", 0),
                     "it failed\n    (first)\n    (second)\n    invoked from within\n\"fail now\"");
    ck_assert_int_eq(Tcl_GetErrorLine(interp), 2);
    ASSERT_SCRIPT("try fail trap MINE message {set message}", "it failed");
}

TEST(command_info_is_logged) {
    const char *script = "one\ntwo three\nfour";
    Tcl_SetResult(interp, "bad", TCL_STATIC);
    Tcl_LogCommandInfo(interp, script, script + 4, 9);
    ck_assert_str_eq(error_option("-errorinfo"), "bad\n    while executing\n\"two three\"");
    ck_assert_int_eq(Tcl_GetErrorLine(interp), 2);
}

TEST(state_is_saved_and_restored) {
    ASSERT_SCRIPT_FAILS("error first info {A B}", "first");
    Tcl_InterpState state = Tcl_SaveInterpState(interp, TCL_ERROR);
    Tcl_DiscardInterpState(Tcl_SaveInterpState(interp, TCL_OK));
    ASSERT_RESULT("first");
    ASSERT_SCRIPT("catch {error second}", "1");
    ASSERT_FAILS(Tcl_RestoreInterpState(interp, state), "first");
    ck_assert_str_eq(error_option("-errorcode"), "A B");

    Tcl_SavedResult saved;
    Tcl_SaveResult(interp, &saved);
    ASSERT_RESULT("");
    RUN("list other");
    Tcl_RestoreResult(interp, &saved);
    ASSERT_RESULT("first");
}

TEST(return_options_are_applied) {
    Tcl_Obj *options = Tcl_NewStringObj("-code error -level 0 -errorcode {X Y}", -1);
    ck_assert_int_eq(Tcl_SetReturnOptions(interp, options), TCL_ERROR);
    ck_assert_str_eq(error_option("-errorcode"), "X Y");
    ASSERT_FAILS(Tcl_SetReturnOptions(interp, string("odd")), "expected dict but got \"odd\"");
}

TEST(result_moves_between_interpreters) {
    Tcl_Interp *other = Tcl_CreateInterp();
    Tcl_TransferResult(other, Tcl_Eval(other, "throw {A B} moved"), interp);
    ASSERT_RESULT("moved");
    ck_assert_str_eq(error_option("-errorcode"), "A B");
    ck_assert_str_eq(Tcl_GetStringResult(other), "");
    Tcl_DeleteInterp(other);
}
