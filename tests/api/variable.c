#include "support.h"

TEST(scalars_and_elements) {
    ck_assert_str_eq(Tcl_SetVar(interp, "x", "1", 0), "1");
    Tcl_SetVar2(interp, "a", "k", "2", 0);
    Tcl_ObjSetVar2(interp, string("a"), string("7"), Tcl_NewIntObj(3), 0);
    ASSERT_SCRIPT("list $x $a(k) $a(7)", "1 2 3");
    ck_assert_str_eq(Tcl_GetVar(interp, "a(k)", 0), "2");
    ASSERT_TEXT(Tcl_ObjGetVar2(interp, string("a(7)"), NULL, 0), "3");
    ASSERT_OK(Tcl_UnsetVar2(interp, "a", "k", 0));
    ASSERT_OK(Tcl_UnsetVar(interp, "x", 0));
    ck_assert(!Tcl_GetVar2(interp, "a", "k", 0) && !Tcl_GetVar(interp, "x", 0));
}

TEST(values_last_as_long_as_the_variable) {
    RUN("set x [expr {6 * 7}]; set a(1) [expr {0.5}]");
    const char *x = Tcl_GetVar(interp, "x", 0), *element = Tcl_GetVar2(interp, "a", "1", 0);
    ck_assert_ptr_eq(Tcl_GetVar2Ex(interp, "x", NULL, 0), Tcl_GetVar2Ex(interp, "x", NULL, 0));
    RUN("for {set i 0} {$i < 99} {incr i} {lappend l <$i>}");
    ck_assert_str_eq(x, "42");
    ck_assert_str_eq(element, "0.5");
}

TEST(errors_are_left_only_on_request) {
    RUN("array set a {}; list before");
    ck_assert(!Tcl_GetVar(interp, "x", 0) && !Tcl_SetVar(interp, "a", "1", 0));
    ASSERT_RESULT("before");
    ck_assert_ptr_null(Tcl_SetVar2Ex(interp, "a", NULL, Tcl_NewObj(), TCL_LEAVE_ERR_MSG));
    ASSERT_RESULT("can't set \"a\": variable is array");
    ASSERT_FAILS(Tcl_UnsetVar(interp, "x", TCL_LEAVE_ERR_MSG),
                 "can't unset \"x\": no such variable");
}

TEST(appending) {
    ck_assert_str_eq(Tcl_SetVar(interp, "x", "a b", TCL_LIST_ELEMENT), "{a b}");
    ck_assert_str_eq(Tcl_SetVar(interp, "x", "c", TCL_APPEND_VALUE | TCL_LIST_ELEMENT), "{a b} c");
    ck_assert_str_eq(Tcl_SetVar(interp, "x", "d", TCL_APPEND_VALUE), "{a b} cd");
    ck_assert_str_eq(Tcl_SetVar(interp, "new", "e", TCL_APPEND_VALUE), "e");
}

COMMAND(scopes_command) {
    note("%s %s %s", Tcl_GetVar(caller, "x", 0), Tcl_GetVar(caller, "x", TCL_NAMESPACE_ONLY),
         Tcl_GetVar(caller, "x", TCL_GLOBAL_ONLY));
    ASSERT_OK(Tcl_UpVar(caller, "#0", "x", "alias", 0));
    return Tcl_UpVar2(caller, "1", "array", "k", "element", 0);
}

TEST(scopes) {
    Tcl_CreateObjCommand(interp, "scopes", scopes_command, NULL, NULL);
    RUN("set x global; set array(k) item\n"
        "namespace eval a {variable x shared; proc p x {scopes; list $alias $element}}");
    ASSERT_SCRIPT("a::p local", "global item");
    ck_assert_str_eq(notes(), "local shared global");
}

static char *note_access(ClientData refusal, UNUSED Tcl_Interp *caller, const char *name,
                         const char *key, int flags) {
    note("%s(%s):%x", name, key ? key : "", flags & ~(TCL_GLOBAL_ONLY | TCL_LEAVE_ERR_MSG));
    return refusal;
}

TEST(traces_see_each_access) {
    int events = TCL_TRACE_READS | TCL_TRACE_WRITES | TCL_TRACE_UNSETS;
    ASSERT_OK(Tcl_TraceVar(interp, "a", events, note_access, NULL));
    RUN("set a(k) 1; set a(k); unset a(k); unset a; set a 1");
    ck_assert_str_eq(notes(), "a(k):20 a(k):10 a(k):40 a():c0");
    ASSERT_OK(Tcl_TraceVar(interp, "a", TCL_TRACE_UNSETS, note_access, NULL));
    Tcl_DeleteInterp(interp);
    interp = NULL;
    ck_assert_ptr_nonnull(strstr(notes(), "a():1c0"));
}

TEST(trace_may_refuse) {
    char *refusal = "not now";
    ASSERT_OK(Tcl_TraceVar(interp, "x", TCL_TRACE_WRITES, note_access, refusal));
    ASSERT_SCRIPT_FAILS("set x 1", "can't set \"x\": not now");
    ck_assert_ptr_eq(Tcl_VarTraceInfo(interp, "x", 0, note_access, NULL), refusal);
    ck_assert_ptr_null(Tcl_VarTraceInfo(interp, "x", 0, note_access, refusal));
    Tcl_UntraceVar(interp, "x", TCL_TRACE_WRITES, note_access, refusal);
    ASSERT_SCRIPT("set x 2", "2");
}

TEST(linked_integer) {
    static int number = 5;
    ASSERT_OK(Tcl_LinkVar(interp, "n", (char *)&number, TCL_LINK_INT));
    ASSERT_SCRIPT("set n 0x10; set n", "0x10");
    ck_assert_int_eq(number, 16);
    number = -3;
    ASSERT_SCRIPT_FAILS("set n x", "can't set \"n\": variable must have integer value");
    ASSERT_SCRIPT("unset n; incr n", "-2");
    ASSERT_FAILS(Tcl_LinkVar(interp, "n", (char *)&number, TCL_LINK_INT),
                 "variable 'n' is already linked");
    RUN("trace add variable n write {lappend seen $n; list}");
    number = 9;
    Tcl_UpdateLinkedVar(interp, "n");
    Tcl_UnlinkVar(interp, "n");
    ASSERT_SCRIPT("set n 1; set seen", "9 1");
    ck_assert_int_eq(number, 9);
}

TEST(other_linked_types) {
    static unsigned char byte = 200;
    static double real = 0.5;
    static int truth = 7;
    static char *text;
    Tcl_LinkVar(interp, "byte", (char *)&byte, TCL_LINK_UCHAR);
    Tcl_LinkVar(interp, "real", (char *)&real, TCL_LINK_DOUBLE);
    Tcl_LinkVar(interp, "truth", (char *)&truth, TCL_LINK_BOOLEAN | TCL_LINK_READ_ONLY);
    Tcl_LinkVar(interp, "text", (char *)&text, TCL_LINK_STRING);
    ASSERT_SCRIPT("list $byte $real $truth $text", "200 0.5 1 NULL");
    ASSERT_SCRIPT_FAILS("set byte 256",
                        "can't set \"byte\": variable must have unsigned char value");
    ASSERT_SCRIPT_FAILS("set truth 0", "can't set \"truth\": linked variable is read-only");
    RUN("set real 2e; set byte {}; set text one; set text two");
    ck_assert(real == 2 && strcmp(text, "two") == 0);
    ckfree(text);
}
