/* Commands, traces on them, namespaces and ensembles. */
#include "support.h"

COMMAND(echo_command) {
    Tcl_SetObjResult(caller, Tcl_NewListObj(objc, objv));
    return TCL_OK;
}

static int count_command(ClientData data, Tcl_Interp *caller, int argc, const char *argv[]) {
    ck_assert_ptr_null(argv[argc]);
    Tcl_SetObjResult(caller, Tcl_ObjPrintf("%s %d %s", (char *)data, argc, argv[argc - 1]));
    return TCL_OK;
}

static int old_command(UNUSED ClientData data, Tcl_Interp *caller, int argc, const char *argv[]) {
    if (argc > 1)
        sprintf(caller->result, "wrote %s", argv[1]);
    else
        caller->result = "pointed";
    return TCL_OK;
}

TEST(both_kinds_of_command) {
    Tcl_CreateObjCommand(interp, "echo", echo_command, NULL, NULL);
    Tcl_CreateCommand(interp, "a::count", count_command, "data", NULL);
    ASSERT_SCRIPT("echo [expr 1] [expr 2.5] {c d}", "echo 1 2.5 {c d}");
    ASSERT_SCRIPT("llength [echo {*}[lrepeat 100 1]]", "101");
    ASSERT_SCRIPT("a::count x [expr 7]", "data 3 7");
}

TEST(old_commands_write_the_result_field) {
    Tcl_CreateCommand(interp, "old", old_command, NULL, NULL);
    ASSERT_SCRIPT("list [old] [old it]", "pointed {wrote it}");
}

TEST(deletion_is_reported) {
    Tcl_CreateObjCommand(interp, "a", echo_command, "replaced", note_data);
    Tcl_CreateObjCommand(interp, "a", echo_command, "deleted", note_data);
    Tcl_Command token = Tcl_CreateObjCommand(interp, "b", echo_command, "by-token", note_data);
    Tcl_CreateObjCommand(interp, "c", echo_command, "at-the-end", note_data);
    ck_assert_int_eq(Tcl_DeleteCommand(interp, "a"), 0);
    ck_assert_int_eq(Tcl_DeleteCommand(interp, "a"), -1);
    RUN("rename b x::y");
    Tcl_Obj *name = string("");
    Tcl_GetCommandFullName(interp, token, name);
    ASSERT_TEXT(name, "::x::y");
    ck_assert_str_eq(Tcl_GetCommandName(interp, token), "y");
    ck_assert_ptr_eq(Tcl_GetCommandFromObj(interp, name), token);
    Tcl_DeleteCommandFromToken(interp, token);
    Tcl_DeleteInterp(interp);
    interp = NULL;
    ck_assert_str_eq(notes(), "replaced deleted by-token at-the-end");
}

COMMAND(vanishing_command) {
    Tcl_DeleteCommand(caller, "vanish");
    return Tcl_Eval(caller, "info commands vanish");
}

TEST(command_may_delete_itself) {
    Tcl_CreateObjCommand(interp, "vanish", vanishing_command, NULL, NULL);
    ASSERT_SCRIPT("vanish", "");
}

COMMAND(wrapping_command) {
    const Tcl_CmdInfo *inner = data;
    note("%s", Tcl_GetString(objv[0]));
    return inner->objProc(inner->objClientData, caller, objc, objv);
}

TEST(any_command_can_be_wrapped) {
    static Tcl_CmdInfo inner[3];
    const char *const names[] = {"join", "p", "count"};
    Tcl_CreateCommand(interp, "count", count_command, "data", NULL);
    RUN("proc p x {return <$x>}");
    for (int i = 0; i < 3; i++) {
        ck_assert(Tcl_GetCommandInfo(interp, names[i], &inner[i]));
        ck_assert_int_eq(inner[i].isNativeObjectProc, i < 2);
        Tcl_CmdInfo outer = inner[i];
        outer.objProc = wrapping_command;
        outer.objClientData = &inner[i];
        ck_assert(Tcl_SetCommandInfo(interp, names[i], &outer));
    }
    ASSERT_SCRIPT("count [p [join {a b} -]]", "data 2 <a-b>");
    ck_assert_str_eq(notes(), "join p count");
    ck_assert(!Tcl_GetCommandInfo(interp, "none", &inner[0]));
}

TEST(object_command_can_be_called_with_strings) {
    Tcl_CmdInfo info;
    ck_assert(Tcl_GetCommandInfo(interp, "lreverse", &info));
    ASSERT_GIVES(info.proc(info.clientData, interp, 2, (const char *[]){"lreverse", "a b"}), "b a");
}

COMMAND(choosing_command) {
    static const char *const colours[] = {"red", "green", "grey", NULL};
    int index;
    if (objc != 2) {
        Tcl_WrongNumArgs(caller, 1, objv, "colour");
        return TCL_ERROR;
    }
    if (Tcl_GetIndexFromObj(caller, objv[1], colours, "colour", 0, &index) != TCL_OK)
        return TCL_ERROR;
    Tcl_SetObjResult(caller, Tcl_NewIntObj(index));
    return TCL_OK;
}

TEST(arguments_are_checked) {
    Tcl_CreateObjCommand(interp, "choose", choosing_command, NULL, NULL);
    ASSERT_SCRIPT("list [choose r] [choose grey]", "0 2");
    ASSERT_SCRIPT_FAILS("choose gr", "ambiguous colour \"gr\": must be red, green, or grey");
    ASSERT_SCRIPT_FAILS("choose", "wrong # args: should be \"choose colour\"");
    RUN("namespace ensemble create -command e -map {pick ::choose}");
    ASSERT_SCRIPT_FAILS("e pi 1 2", "wrong # args: should be \"e pick colour\"");
}

TEST(options_are_read_by_a_table) {
    int quiet = 0, size = 3, count = 0;
    const char *name = NULL;
    const Tcl_ArgvInfo table[] = {{TCL_ARGV_CONSTANT, "-quiet", (void *)1, &quiet, "Hush", NULL},
                                  {TCL_ARGV_INT, "-size", NULL, &size, "How big", NULL},
                                  {TCL_ARGV_STRING, "-name", NULL, &name, "Who", NULL},
                                  TCL_ARGV_AUTO_REST,
                                  TCL_ARGV_AUTO_HELP,
                                  TCL_ARGV_TABLE_END};
    Tcl_Obj **words, **others;
    Tcl_ListObjGetElements(NULL, string("c -q a -size 9 -name n -- -b"), &count, &words);
    ASSERT_OK(Tcl_ParseArgsObjv(interp, table, &count, words, &others));
    ck_assert(quiet == 1 && size == 9 && strcmp(name, "n") == 0);
    ASSERT_TEXT(keep(Tcl_NewListObj(count, others)), "c a -b");
    ckfree(others);
    Tcl_ListObjGetElements(NULL, string("c -size"), &count, &words);
    ASSERT_FAILS(Tcl_ParseArgsObjv(interp, table, &count, words, NULL),
                 "\"-size\" option requires an additional argument");
    Tcl_ListObjGetElements(NULL, string("c -help"), &count, &words);
    ASSERT_FAILS(
        Tcl_ParseArgsObjv(interp, table, &count, words, NULL),
        "Command-specific options:\n -quiet: Hush\n -size:  How big\n\t\tDefault value: 9\n"
        " -name:  Who\n\t\tDefault value: \"n\"\n --:     Marks the end of the options\n"
        " -help:  Print summary of command-line options and abort");
}

static int bracket_result(UNUSED ClientData data[], Tcl_Interp *caller, int status) {
    Tcl_SetObjResult(caller, Tcl_ObjPrintf("<%s>", Tcl_GetStringResult(caller)));
    return status;
}

COMMAND(deferring_command) {
    Tcl_NRAddCallback(caller, bracket_result, NULL, NULL, NULL, NULL);
    return objc == 2 ? Tcl_NREvalObj(caller, objv[1], 0)
                     : Tcl_NREvalObjv(caller, objc - 1, objv + 1, 0);
}

COMMAND(recursing_command) {
    return Tcl_EvalObjEx(caller, objv[1], 0);
}

TEST(only_a_deferring_command_can_be_yielded_through) {
    Tcl_NRCreateCommand(interp, "defer", NULL, deferring_command, NULL, NULL);
    Tcl_CreateObjCommand(interp, "recurse", recursing_command, NULL, NULL);
    RUN("proc p name {defer {defer yield $name}}");
    ASSERT_SCRIPT("list [coroutine a p 1] [coroutine b p 2] [a x] [b y]", "1 2 <<x>> <<y>>");
    ASSERT_SCRIPT_FAILS("coroutine c recurse yield", "cannot yield: C stack busy");
}

/* --- Traces --- */

static void note_name_change(UNUSED ClientData data, UNUSED Tcl_Interp *caller,
                             const char *old_name, const char *new_name, int flags) {
    note("%s>%s:%d", old_name, new_name ? new_name : "", !!(flags & TCL_TRACE_DELETE));
}

TEST(names_are_traced) {
    int flags = TCL_TRACE_RENAME | TCL_TRACE_DELETE;
    RUN("proc a {} {}");
    ASSERT_OK(Tcl_TraceCommand(interp, "a", flags, note_name_change, "first"));
    ASSERT_OK(Tcl_TraceCommand(interp, "a", flags, note_name_change, &flags));
    ck_assert_str_eq(Tcl_CommandTraceInfo(interp, "a", 0, note_name_change, &flags), "first");
    Tcl_UntraceCommand(interp, "a", flags, note_name_change, &flags);
    RUN("rename a b; rename b {}");
    ck_assert_str_eq(notes(), "::a>::b:0 ::b>:1");
    ASSERT_FAILS(Tcl_TraceCommand(interp, "a", flags, note_name_change, NULL),
                 "unknown command \"a\"");
}

static int note_run(UNUSED ClientData data, UNUSED Tcl_Interp *caller, int level, const char *text,
                    UNUSED Tcl_Command token, int objc, Tcl_Obj *const *objv) {
    note("%d(%s)%s", level, text, Tcl_GetString(objv[objc - 1]));
    return TCL_OK;
}

TEST(runs_are_traced) {
    RUN("proc p x {set y $x}");
    Tcl_Trace trace = Tcl_CreateObjTrace(interp, 0, 0, note_run, "ended", note_data);
    RUN("p 5");
    Tcl_DeleteTrace(interp, trace);
    RUN("p 6");
    ck_assert_str_eq(notes(), "1(p 5)5 2(set y $x)5 ended");
}

/* --- Namespaces --- */

TEST(namespaces_are_made_and_found) {
    Tcl_Namespace *ns = Tcl_CreateNamespace(interp, "a::b", "gone", note_data);
    ck_assert(strcmp(ns->name, "b") == 0 && strcmp(ns->fullName, "::a::b") == 0);
    ck_assert_ptr_eq(ns->parentPtr->parentPtr, Tcl_GetGlobalNamespace(interp));
    ck_assert_ptr_eq(Tcl_GetCurrentNamespace(interp), Tcl_GetGlobalNamespace(interp));
    ck_assert_ptr_eq(Tcl_FindNamespace(interp, "b", ns->parentPtr, 0), ns);
    ck_assert_ptr_null(Tcl_FindNamespace(interp, "b", NULL, TCL_LEAVE_ERR_MSG));
    ASSERT_RESULT("unknown namespace \"b\"");
    ck_assert_ptr_nonnull(Tcl_FindCommand(interp, "set", ns, 0));
    ck_assert_ptr_null(Tcl_FindCommand(interp, "set", ns, TCL_NAMESPACE_ONLY));
    Tcl_DeleteNamespace(ns);
    ck_assert_str_eq(notes(), "gone");
}

TEST(commands_are_exported) {
    Tcl_Namespace *ns = Tcl_CreateNamespace(interp, "a", NULL, NULL);
    Tcl_Obj *patterns = string("");
    Tcl_CreateObjCommand(interp, "a::echo", echo_command, NULL, NULL);
    ASSERT_OK(Tcl_Export(interp, ns, "e*", 0));
    ASSERT_OK(Tcl_AppendExportList(interp, ns, patterns));
    ASSERT_TEXT(patterns, "e*");
    ASSERT_OK(Tcl_Import(interp, NULL, "a::*", 0));
    ASSERT_SCRIPT("echo 1", "echo 1");
    ASSERT_OK(Tcl_ForgetImport(interp, NULL, "a::*"));
    ASSERT_SCRIPT("info commands echo", "");
}

TEST(ensembles_are_configured) {
    Tcl_Command token = Tcl_CreateEnsemble(interp, "::e", NULL, TCL_ENSEMBLE_PREFIX);
    Tcl_Obj *map;
    ck_assert(Tcl_IsEnsemble(token) && Tcl_FindEnsemble(interp, string("e"), 0) == token);
    ASSERT_OK(Tcl_SetEnsembleMappingDict(interp, token, string("length ::llength")));
    ASSERT_OK(Tcl_SetEnsembleParameterList(interp, token, string("list")));
    ASSERT_SCRIPT("e {a b} len", "2");
    ASSERT_OK(Tcl_GetEnsembleMappingDict(interp, token, &map));
    ASSERT_TEXT(map, "length ::llength");
    ASSERT_OK(Tcl_SetEnsembleFlags(interp, token, 0));
    ASSERT_SCRIPT_FAILS("e {} len", "unknown subcommand \"len\": must be length");
    ASSERT_FAILS(Tcl_SetEnsembleMappingDict(interp, token, string("a b")),
                 "ensemble target is not a fully-qualified command");
}
