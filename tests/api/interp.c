/* Interpreters, their limits, and packages. */
#include "support.h"

static void note_deletion(ClientData text, Tcl_Interp *ending) {
    note("%s:%d", (char *)text, Tcl_InterpDeleted(ending) != 0);
}

TEST(init_brings_the_library) {
    ASSERT_SCRIPT("info commands unknown", "");
    ASSERT_OK(Tcl_Init(interp));
    ASSERT_SCRIPT("tcl_endOfWord {one two} 0", "3");
    ASSERT_SCRIPT("package vsatisfies [package require tcltest] 2", "1");
}

TEST(version_and_program) {
    int major, minor;
    Tcl_GetVersion(&major, &minor, NULL, NULL);
    ck_assert(major == 8 && minor == 6);
    Tcl_FindExecutable("/bin/sh");
    ASSERT_SCRIPT("info nameofexecutable", Tcl_GetNameOfExecutable());
    ASSERT_SCRIPT("info hostname", Tcl_GetHostName());
    Tcl_PutEnv("PINION_TEST=a=b");
    ASSERT_SCRIPT("set env(PINION_TEST)", "a=b");
}

TEST(data_ends_with_the_interpreter) {
    Tcl_InterpDeleteProc *proc;
    char *cancelled = "cancelled";
    Tcl_SetAssocData(interp, "one", note_deletion, "first");
    ck_assert_str_eq(Tcl_GetAssocData(interp, "one", &proc), "first");
    ck_assert(proc == note_deletion && !Tcl_GetAssocData(interp, "two", NULL));
    Tcl_DeleteAssocData(interp, "one");
    Tcl_CallWhenDeleted(interp, note_deletion, cancelled);
    Tcl_CallWhenDeleted(interp, note_deletion, "last");
    Tcl_DontCallWhenDeleted(interp, note_deletion, cancelled);
    Tcl_DeleteInterp(interp);
    interp = NULL;
    ck_assert_str_eq(notes(), "first:0 last:1");
}

COMMAND(deleting_command) {
    ck_assert(Tcl_InterpActive(caller));
    Tcl_DeleteInterp(caller);
    return TCL_OK;
}

TEST(interpreter_may_be_deleted_while_it_runs) {
    Tcl_Interp *doomed = Tcl_CreateInterp();
    Tcl_CreateObjCommand(doomed, "die", deleting_command, "ended", note_data);
    Tcl_Preserve(doomed);
    ck_assert_int_eq(Tcl_Eval(doomed, "set x 1; die; set x 2"), TCL_ERROR);
    ck_assert_str_eq(Tcl_GetStringResult(doomed), "attempt to call eval in deleted interpreter");
    ck_assert_str_eq(Tcl_GetVar(doomed, "x", 0), "1");
    ck_assert_str_eq(notes(), "");
    Tcl_Release(doomed);
    ck_assert_str_eq(notes(), "ended");
}

TEST(children_and_aliases) {
    Tcl_Interp *child = Tcl_CreateSlave(interp, "child", 1), *target;
    const char *name;
    int count;
    Tcl_Obj **words;
    ck_assert(Tcl_IsSafe(child) && !Tcl_IsSafe(interp));
    ck_assert(Tcl_GetMaster(child) == interp && Tcl_GetSlave(interp, "child") == child);
    ASSERT_GIVES(Tcl_GetInterpPath(interp, child), "child");
    ASSERT_OK(Tcl_CreateAlias(child, "put", interp, "set", 1, (const char *[]){"x"}));
    ASSERT_SCRIPT("child eval {put 5}; set x", "5");
    ASSERT_OK(Tcl_GetAliasObj(child, "put", &target, &name, &count, &words));
    ck_assert(target == interp && strcmp(name, "set") == 0 && count == 1);
    ASSERT_OK(Tcl_HideCommand(child, "put", "hidden"));
    ASSERT_SCRIPT_FAILS("child eval {put 6}", "invalid command name \"put\"");
    ASSERT_OK(Tcl_ExposeCommand(child, "hidden", "back"));
    ASSERT_SCRIPT("child eval {back 7}", "7");
}

static void note_limit(ClientData text, UNUSED Tcl_Interp *limited) {
    note_data(text);
}

TEST(limits_stop_a_script) {
    ck_assert_int_eq(Tcl_SetRecursionLimit(interp, 20), 1000);
    ASSERT_SCRIPT_FAILS("proc p {} p; p", "too many nested evaluations (infinite loop?)");
    Tcl_LimitAddHandler(interp, TCL_LIMIT_COMMANDS, note_limit, "reached", NULL);
    Tcl_LimitSetCommands(interp, 2000);
    Tcl_LimitTypeSet(interp, TCL_LIMIT_COMMANDS);
    ASSERT_SCRIPT_FAILS("proc q {} {}; while 1 q", "command count limit exceeded");
    ck_assert(Tcl_LimitExceeded(interp) && Tcl_LimitTypeExceeded(interp, TCL_LIMIT_COMMANDS));
    ck_assert_str_eq(notes(), "reached");
    Tcl_LimitTypeReset(interp, TCL_LIMIT_COMMANDS);
    ASSERT_SCRIPT("q", "");
}

TEST(packages_carry_data) {
    static int data;
    void *found;
    ASSERT_OK(Tcl_PkgProvideEx(interp, "mine", "1.2", &data));
    ck_assert_str_eq(Tcl_PkgRequireEx(interp, "mine", "1", 0, &found), "1.2");
    ck_assert_ptr_eq(found, &data);
    ck_assert_ptr_null(Tcl_PkgPresent(interp, "mine", "1.1", 1));
    ASSERT_RESULT("version conflict for package \"mine\": have 1.2, need exactly 1.1");
    ck_assert_ptr_nonnull(Tcl_InitStubs(interp, "8.5", 0));
}

static int static_init(Tcl_Interp *target) {
    return Tcl_Eval(target, "incr loads");
}

TEST(static_package_is_loaded_once) {
    Tcl_StaticPackage(NULL, "Mine", static_init, NULL);
    ASSERT_SCRIPT("load {} Mine; load {} Mine; list $loads [info loaded {}]", "1 {{{} Mine}}");
    ASSERT_SCRIPT_FAILS("load {} Mine [interp create -safe]",
                        "can't use package in a safe interpreter: no Mine_SafeInit procedure");
}

TEST(configuration_is_published) {
    static const Tcl_Config rows[] = {{"colour", "red"}, {"size", "3"}, {NULL, NULL}};
    Tcl_RegisterConfig(interp, "mine", rows, "utf-8");
    ASSERT_SCRIPT("list [mine::pkgconfig list] [mine::pkgconfig get size]", "{colour size} 3");
    ASSERT_SCRIPT_FAILS("mine::pkgconfig get other", "key not known");
}

TEST(exit_handlers_run_newest_first) {
    char *removed = "removed";
    Tcl_DeleteInterp(interp);
    interp = NULL;
    Tcl_CreateThreadExitHandler(note_data, "thread");
    Tcl_CreateExitHandler(note_data, "older");
    Tcl_CreateExitHandler(note_data, removed);
    Tcl_CreateExitHandler(note_data, "newer");
    Tcl_DeleteExitHandler(note_data, removed);
    Tcl_Finalize();
    ck_assert_str_eq(notes(), "newer older thread");
}
