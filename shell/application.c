/* From the command line to the exit status. */
#include "editor.h"
#include "options.h"
#include "report.h"
#include "session.h"
#include "terminal.h"

#include <stdlib.h>
#include <unistd.h>

static const char tclsh_rc_file[] = "~/.tclshrc";

static int check_files(Tcl_Interp *interp, const Options *options) {
    int exit_status = EXIT_SUCCESS;
    for (int i = 0; i < options->argument_count; i++) {
        HELD Tcl_Obj *path = hold(Pinion_NewNativeObj(options->arguments[i], -1));
        Pinion_Notes faults = {0};
        int status = Pinion_CheckFile(interp, path, options->encoding, &faults);
        if (status != TCL_OK)
            Pinion_PrintLine(TCL_STDERR, Pinion_NewPrintableObj(Tcl_GetObjResult(interp)));
        if (status != TCL_OK || faults.count > 0)
            exit_status = EXIT_FAILURE;
        report_faults(faults);
        Pinion_FreeNotes(&faults);
    }
    return exit_status;
}

static int run_words(const Session *session, const Options *options) {
    Tcl_Obj *script = Pinion_NewNativeObj(options->subject, -1);
    if (options->task == TASK_EVALUATE)
        script = session_expr_command(script);
    int status = Tcl_EvalObjEx(session->interp, script, TCL_EVAL_GLOBAL | TCL_EVAL_DIRECT);
    if (status == TCL_OK)
        session_print_result(session);
    return status;
}

/* The application's `init` may have chosen another start-up script. */
static int run_task(const Session *session, const Options *options) {
    const char *encoding;
    Tcl_Obj *path = Tcl_GetStartupScript(&encoding);
    if (path)
        return Tcl_FSEvalFileEx(session->interp, path, encoding);
    if (options->task == TASK_RUN_INPUT)
        return Pinion_EvalStandardInput(session->interp, options->subject, options->encoding);
    return run_words(session, options);
}

static void source_rc_file(const Session *session) {
    Tcl_Interp *interp = session->interp;
    const char *name = Tcl_GetVar2(interp, "tcl_rcFileName", NULL, TCL_GLOBAL_ONLY);
    HELD Tcl_Obj *ours = hold(Tcl_NewStringObj("~/.pinionrc", -1));
    if (name && string_is(name, tclsh_rc_file) && Tcl_FSAccess(ours, F_OK) == 0)
        Tcl_SetVar2Ex(interp, "tcl_rcFileName", NULL, ours, TCL_GLOBAL_ONLY);
    int status = Pinion_SourceRCFile(interp);
    terminal_end_command();
    if (status != TCL_OK)
        session_conclude(session, status, FROM_TYPING);
}

static int run_application(Session *session, const Options *options) {
    bool has_task = Tcl_GetStartupScript(NULL) ||
                    (options->task != TASK_READ_COMMANDS && options->task != TASK_RUN_FILE);
    bool interacts = options->stays || !has_task;
    if (interacts && isatty(STDIN_FILENO))
        terminal_open();
    if (has_task) {
        int status = run_task(session, options);
        terminal_end_command();
        session_conclude(session, status, FROM_SCRIPT);
        if (!interacts)
            return status == TCL_OK ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    if (options->stays)
        Tcl_SetVar2(session->interp, "tcl_interactive", NULL, "1", TCL_GLOBAL_ONLY);
    source_rc_file(session);
    session_interact(session);
    return EXIT_SUCCESS;
}

static TCL_NORETURN void print_and_exit(Tcl_Obj *text) {
    Pinion_PrintLine(TCL_STDOUT, text);
    Tcl_Exit(EXIT_SUCCESS);
}

void Pinion_Main(int argc, char **argv, Tcl_AppInitProc *init) {
    Tcl_FindExecutable(argv[0]);
    Options options;
    if (!options_parse(argc, argv, &options))
        Tcl_Exit(EXIT_USAGE);
    if (options.task == TASK_SHOW_HELP)
        print_and_exit(Tcl_NewStringObj(options_help, -1));
    if (options.task == TASK_SHOW_VERSION)
        print_and_exit(Tcl_ObjPrintf("Pinion %s\nTcl %s, line editor: %s", PINION_VERSION,
                                     TCL_PATCH_LEVEL, editor_name()));
    Session session = {Tcl_CreateInterp(), options.reports_codes, options.rich_errors};
    if (options.task == TASK_CHECK)
        Tcl_Exit(check_files(session.interp, &options));
    if (options.rich_errors)
        Pinion_TrackErrors(session.interp);
    if (options.task == TASK_RUN_FILE)
        Tcl_SetStartupScript(Pinion_NewNativeObj(options.subject, -1), options.encoding);
    Tcl_Obj *argv0 = Tcl_GetStartupScript(NULL);
    bool interactive = !argv0 && options.task == TASK_READ_COMMANDS && isatty(STDIN_FILENO);
    if (!argv0)
        argv0 = Pinion_NewNativeObj(options.task == TASK_RUN_INPUT ? options.subject : argv[0], -1);
    Tcl_SetVar2(session.interp, "tcl_rcFileName", NULL, tclsh_rc_file, TCL_GLOBAL_ONLY);
    Pinion_StartApplication(session.interp, init, argv0, options.arguments, options.argument_count,
                            interactive);
    Pinion_FinishApplication(session.interp, run_application(&session, &options));
}
