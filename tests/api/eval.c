#include "support.h"

#include <unistd.h>

static int eval_object(const char *script, int flags) {
    return Tcl_EvalObjEx(interp, Tcl_NewStringObj(script, -1), flags);
}

/* Runs its second argument in the way that its first names, and gives the status and the result. */
COMMAND(nested_command) {
    const char *way = Tcl_GetString(objv[1]), *script = Tcl_GetString(objv[2]);
    int count, status = -1;
    Tcl_Obj **words;
    Tcl_ListObjGetElements(NULL, string(script), &count, &words);
    if (strcmp(way, "Eval") == 0)
        status = Tcl_Eval(caller, script);
    else if (strcmp(way, "EvalObjEx") == 0)
        status = Tcl_EvalObjEx(caller, objv[2], 0);
    else if (strcmp(way, "EvalObjv") == 0)
        status = Tcl_EvalObjv(caller, count, words, 0);
    else if (strcmp(way, "GlobalEval") == 0)
        status = Tcl_GlobalEval(caller, script);
    else if (strcmp(way, "GlobalEvalObj") == 0)
        status = Tcl_GlobalEvalObj(caller, objv[2]);
    else if (strcmp(way, "EvalEx global") == 0)
        status = Tcl_EvalEx(caller, script, -1, TCL_EVAL_GLOBAL);
    else if (strcmp(way, "EvalObjEx global") == 0)
        status = Tcl_EvalObjEx(caller, objv[2], TCL_EVAL_GLOBAL | TCL_EVAL_DIRECT);
    else if (strcmp(way, "EvalObjv global") == 0)
        status = Tcl_EvalObjv(caller, count, words, TCL_EVAL_GLOBAL);
    Tcl_Obj *outcome = Tcl_ObjPrintf("%d:%s", status, Tcl_GetStringResult(caller));
    Tcl_ResetResult(caller);
    Tcl_SetObjResult(caller, outcome);
    return TCL_OK;
}

static void define_nested(void) {
    Tcl_CreateObjCommand(interp, "nested", nested_command, NULL, NULL);
}

TEST(object_keeps_its_code) {
    Tcl_Obj *script = string("incr n");
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, 0), "1");
    ck_assert_str_eq(script->typePtr->name, "bytecode");
    void *code = script->internalRep.twoPtrValue.ptr1;
    ASSERT_GIVES(Tcl_EvalObj(interp, script), "2");
    ck_assert_ptr_eq(script->internalRep.twoPtrValue.ptr1, code);
    ck_assert_int_eq(script->refCount, 1);
}

TEST(direct_evaluation_keeps_nothing) {
    Tcl_Obj *script = string("incr n");
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, TCL_EVAL_DIRECT), "1");
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, TCL_EVAL_DIRECT), "2");
    ck_assert_ptr_null(script->typePtr);
}

TEST(code_follows_redefined_commands) {
    Tcl_Obj *script = string("llength [p]");
    RUN("proc p {} {return {a b}}");
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, 0), "2");
    RUN("proc p {} {return a}");
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, 0), "1");
    RUN("proc llength list {return mine}");
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, 0), "mine");
}

TEST(code_moves_between_interpreters) {
    Tcl_Obj *script = string("set x");
    Tcl_Interp *other = Tcl_CreateInterp();
    Tcl_SetVar(interp, "x", "here", 0);
    Tcl_SetVar(other, "x", "there", 0);
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, 0), "here");
    ck_assert_int_eq(Tcl_EvalObjEx(other, script, 0), TCL_OK);
    ck_assert_str_eq(Tcl_GetStringResult(other), "there");
    Tcl_DeleteInterp(other);
    ASSERT_GIVES(Tcl_EvalObjEx(interp, script, 0), "here");
}

TEST(code_moves_between_namespaces_and_frames) {
    define_nested();
    RUN("set ::script {list [who] $x}; set x global; proc who {} {return top}\n"
        "namespace eval a {variable x in_a; proc who {} {return a}}\n"
        "proc p {x} {nested EvalObjEx $::script}; proc q {y x} {nested EvalObjEx $::script}");
    ASSERT_SCRIPT("list [p 1] [q 2 3] [namespace eval a {nested EvalObjEx $::script}] "
                  "[nested EvalObjEx $script]",
                  "{0:top 1} {0:top 3} {0:a in_a} {0:top global}");
}

TEST(list_runs_as_one_command) {
    Tcl_Obj *words[] = {string("set"), string("x"), string("$no [substitution]")};
    ASSERT_GIVES(Tcl_EvalObjEx(interp, Tcl_NewListObj(3, words), 0), "$no [substitution]");
}

TEST(script_may_be_the_result) {
    RUN("string cat {set a 1; } {set b 2}");
    ASSERT_GIVES(Tcl_EvalObjEx(interp, keep(Tcl_GetObjResult(interp)), 0), "2");
#ifndef REFERENCE
    RUN("string cat {set a 1; } {set b 3}");
    ASSERT_GIVES(Tcl_Eval(interp, Tcl_GetStringResult(interp)), "3");
#endif
}

TEST(length_is_respected) {
    ASSERT_GIVES(Tcl_EvalEx(interp, "set x 12345", 8, 0), "12");
    ASSERT_GIVES(Tcl_EvalEx(interp, "set x 12345", 0, 0), "");
    ASSERT_GIVES(Tcl_EvalEx(interp, "set x 12345", -1, 0), "12345");
}

TEST(commands_before_a_syntax_error_run) {
    ASSERT_FAILS(Tcl_Eval(interp, "set x 1\nset y {"), "missing close-brace");
    ck_assert_str_eq(Tcl_GetVar(interp, "x", 0), "1");
    ck_assert_int_eq(Tcl_GetErrorLine(interp), 2);
}

TEST(old_result_field_is_filled) {
    ASSERT_OK(Tcl_Eval(interp, "expr {6 * 7}"));
    ck_assert_str_eq(interp->result, "42");
    ck_assert_int_eq(Tcl_Eval(interp, "error oops"), TCL_ERROR);
    ck_assert_str_eq(interp->result, "oops");
    ASSERT_OK(Tcl_Eval(interp, "string repeat x 5000"));
    ck_assert_uint_eq(strlen(interp->result), 5000);
    Tcl_ResetResult(interp);
    ck_assert_str_eq(interp->result, "");
}

TEST(words_are_not_substituted) {
    Tcl_Obj *words[] = {string("list"), string("$a"), string("[b] c")};
    ASSERT_GIVES(Tcl_EvalObjv(interp, 3, words, 0), "{$a} {[b] c}");
    ASSERT_GIVES(Tcl_EvalObjv(interp, 0, words, 0), "");
    ASSERT_FAILS(Tcl_EvalObjv(interp, 1, words + 1, 0), "invalid command name \"$a\"");
}

TEST(shared_words_are_not_changed) {
    Tcl_Obj *words[] = {string("linsert"), keep(string("a b")), string("end"), string("c")};
    ASSERT_GIVES(Tcl_EvalObjv(interp, 4, words, 0), "a b c");
    ASSERT_TEXT(words[1], "a b");
}

TEST(errors_are_traced) {
    Tcl_Obj *words[] = {string("error"), string("a b")};
    ASSERT_FAILS(Tcl_EvalObjv(interp, 2, words, 0), "a b");
    ck_assert_str_eq(Tcl_GetVar(interp, "errorInfo", TCL_GLOBAL_ONLY),
                     "a b\n    while executing\n\"error {a b}\"");
    ASSERT_FAILS(Tcl_Eval(interp, "set x [error y]"), "y");
    ck_assert_str_eq(error_option("-errorinfo"), "y\n    while executing\n\"error y\"\n"
                                                 "    invoked from within\n\"set x [error y]\"");
    ASSERT_FAILS(eval_object("set x [error y]", 0), "y");
    ck_assert_str_eq(error_option("-errorinfo"), "y\n    while executing\n\"error y\"");
}

TEST(file_is_run) {
    char name[] = "script-XXXXXX";
    FILE *file = fdopen(mkstemp(name), "w");
    fputs("set x [info script]\nif {[incr n] > 1} {\nerror again}\nreturn done\nerror no", file);
    fclose(file);
    ASSERT_GIVES(Tcl_EvalFile(interp, name), "done");
    ck_assert_str_eq(Tcl_GetVar(interp, "x", 0), name);
    ASSERT_FAILS(Tcl_FSEvalFileEx(interp, string(name), "utf-8"), "again");
    ck_assert_ptr_nonnull(strstr(error_option("-errorinfo"), "\" line 2)"));
    unlink(name);
}

TEST(file_is_run_as_windows_saves_it) {
    const char *name = "mes \xC3\xA9l\xC3\xA8ves.tcl";
    FILE *file = fopen(name, "w");
    fputs("\xEF\xBB\xBFlist a \\\r\n  [scan \xC3\xA9 %c] [string length {\r\n}]\x1A{", file);
    fclose(file);
    ASSERT_SCRIPT("encoding system utf-8", "");
    ASSERT_GIVES(Tcl_EvalFile(interp, name), "a 233 1");
    unlink(name);
}

TEST(unreadable_file_is_explained) {
    ASSERT_FAILS(Tcl_EvalFile(interp, "no/such.tcl"),
                 "couldn't read file \"no/such.tcl\": no such file or directory");
    ck_assert_str_eq(error_option("-errorcode"), "POSIX ENOENT {no such file or directory}");
}

TEST(global_forms_leave_the_procedure) {
    define_nested();
    RUN("set x global; namespace eval a {proc p {way script} {set x local; nested $way $script}}");
    ASSERT_SCRIPT("lmap way {Eval EvalObjEx EvalObjv} {a::p $way {set x}}",
                  "0:local 0:local 0:local");
    RUN("set ways {GlobalEval GlobalEvalObj {EvalEx global} {EvalObjEx global} {EvalObjv global}}");
    ASSERT_SCRIPT("lsort -unique [lmap way $ways {a::p $way {set x}}]", "0:global");
    ASSERT_SCRIPT("lsort -unique [lmap way $ways {a::p $way {namespace current}}]", "0:::");
}

static int eval_pieces TCL_VARARGS_DEF(Tcl_Interp *, first) {
    va_list pieces;
    Tcl_Interp *target = TCL_VARARGS_START(Tcl_Interp *, first, pieces);
    int status = Tcl_VarEvalVA(target, pieces);
    va_end(pieces);
    return status;
}

TEST(pieces_are_joined) {
    ASSERT_GIVES(Tcl_VarEval(interp, "li", "st a", "", " b", NULL), "a b");
    ASSERT_GIVES(eval_pieces(interp, "expr ", "1+", "2", NULL), "3");
    ASSERT_GIVES(Tcl_VarEval(interp, NULL), "");
}

TEST(nested_calls_give_any_status) {
    define_nested();
    ASSERT_SCRIPT("lsort -unique [lmap way {Eval EvalObjEx EvalObjv} {\n"
                  "    lmap script {{return x} break continue {return -level 0 -code 7 y}} {\n"
                  "        nested $way $script}}]",
                  "{2:x 3: 4: 7:y}");
}

TEST(topmost_calls_give_ok_or_error) {
    static const char *const cases[][2] = {
        {"break", "invoked \"break\" outside of a loop"},
        {"continue", "invoked \"continue\" outside of a loop"},
        {"return -code break", "invoked \"break\" outside of a loop"},
        {"return -level 2", "command returned bad code: 2"},
        {"return -code 7", "command returned bad code: 7"},
        {"return -code error oops", "oops"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        int count;
        Tcl_Obj **words;
        Tcl_ListObjGetElements(NULL, string(cases[i][0]), &count, &words);
        ASSERT_FAILS(Tcl_Eval(interp, cases[i][0]), cases[i][1]);
        ASSERT_FAILS(eval_object(cases[i][0], 0), cases[i][1]);
        ASSERT_FAILS(eval_object(cases[i][0], TCL_EVAL_DIRECT), cases[i][1]);
        ASSERT_FAILS(Tcl_EvalObjv(interp, count, words, 0), cases[i][1]);
    }
    ASSERT_GIVES(Tcl_Eval(interp, "return early; error late"), "early");
    ASSERT_GIVES(eval_object("return early; error late", 0), "early");
}

TEST(stray_break_is_traced) {
    ck_assert_int_eq(Tcl_Eval(interp, "set a 1\nbreak"), TCL_ERROR);
    ck_assert_str_eq(error_option("-errorinfo"),
                     "invoked \"break\" outside of a loop\n    while executing\n\"break\"");
    ck_assert_str_eq(error_option("-errorcode"), "TCL UNEXPECTED_RESULT_CODE 3");
}

TEST(exceptions_can_be_allowed_once) {
    Tcl_AllowExceptions(interp);
    ck_assert_int_eq(Tcl_Eval(interp, "break"), TCL_BREAK);
    ck_assert_int_eq(Tcl_Eval(interp, "break"), TCL_ERROR);
}

TEST(substitution_takes_flags) {
    RUN("set x 1");
    ASSERT_TEXT(Tcl_SubstObj(interp, string("$x [set x] \\x41"), TCL_SUBST_ALL), "1 1 A");
    ASSERT_TEXT(Tcl_SubstObj(interp, string("$x [set x]"), TCL_SUBST_VARIABLES), "1 [set x]");
    ck_assert_ptr_null(Tcl_SubstObj(interp, string("$y"), TCL_SUBST_ALL));
}
