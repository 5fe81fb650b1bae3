#include "session.h"

#include "prompt.h"
#include "report.h"
#include "terminal.h"

#include <signal.h>
#include <unistd.h>

static const char orientation[] =
    "This is Pinion, a Tcl 8.6. Type a command, such as:  puts [string toupper hello]\n"
    "\n"
    "  = 2**70           evaluate an expression\n"
    "  help lrange       usage of a command, a subcommand (help string map) or a procedure\n"
    "  info commands     list the commands\n"
    "  $_                the last result\n"
    "  history, !!, !3   list commands that were typed; run the last or the third again\n"
    "  ls -l             run a program, if no command has that name\n"
    "\n"
    "  Tab               complete a command, an option, a variable or a file name\n"
    "  Up, Ctrl-R        recall and search earlier commands\n"
    "  Ctrl-C            drop the line, or stop the running command\n"
    "  Ctrl-D, exit      leave\n"
    "\n"
    "The manual: man pinion";

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static void flush_output(void) {
    Tcl_Channel output = Tcl_GetStdChannel(TCL_STDOUT);
    if (output && isatty(STDOUT_FILENO))
        Tcl_Flush(output);
}

static void conclude_error(const Session *session, Origin origin) {
    Tcl_Interp *interp = session->interp;
    HELD Tcl_Obj *message = hold(Tcl_GetObjResult(interp));
    HELD Tcl_Obj *code = hold(Pinion_GetErrorOption(interp, "-errorcode"));
    if (starts_with(Tcl_GetString(code), "POSIX EPIPE") &&
        strstr(Tcl_GetString(message), "\"stdout\""))
        Pinion_FinishApplication(interp, 128 + SIGPIPE);
    flush_output();
    if (session->rich_errors)
        report_error(interp, origin == FROM_TYPING);
    else if (origin == FROM_SCRIPT)
        Pinion_PrintLine(TCL_STDERR, Pinion_GetErrorOption(interp, "-errorinfo"));
    else
        Pinion_PrintLine(TCL_STDERR, message);
    if (session->reports_codes)
        Pinion_PrintLine(TCL_STDERR, Tcl_ObjPrintf("TCL_ERROR: %s\nerrorCode: %s",
                                                   Tcl_GetString(message), Tcl_GetString(code)));
}

void session_conclude(const Session *session, int status, Origin origin) {
    static const char *const names[] = {"TCL_OK", "TCL_ERROR", "TCL_RETURN", "TCL_BREAK",
                                        "TCL_CONTINUE"};
    if (status == TCL_ERROR) {
        conclude_error(session, origin);
    } else if (session->reports_codes) {
        const char *result = Tcl_GetStringResult(session->interp);
        flush_output();
        Pinion_PrintLine(TCL_STDERR, (unsigned)status < COUNT_OF(names)
                                         ? Tcl_ObjPrintf("%s: %s", names[status], result)
                                         : Tcl_ObjPrintf("code %d: %s", status, result));
    }
}

bool session_print_result(const Session *session) {
    Tcl_Obj *result = Tcl_GetObjResult(session->interp);
    if (*Tcl_GetString(result) == '\0')
        return false;
    Pinion_PrintLine(TCL_STDOUT, result);
    return true;
}

Tcl_Obj *session_expr_command(Tcl_Obj *expression) {
    Tcl_Obj *words[] = {Tcl_NewStringObj("expr", -1), expression};
    HELD Tcl_Obj *command = hold(Tcl_NewListObj(COUNT_OF(words), words));
    /* As plain text, the command gives an error report something to point into. */
    return Tcl_NewStringObj(Tcl_GetString(command), -1);
}

static void load_if_missing(Tcl_Interp *interp, Tcl_Obj *name) {
    HELD Tcl_Obj *load = hold(Tcl_NewStringObj("::auto_load", -1));
    if (!Tcl_GetCommandFromObj(interp, name))
        (void)Tcl_EvalObjv(interp, 2, (Tcl_Obj *[]){load, name}, TCL_EVAL_GLOBAL);
}

static int show_help(Tcl_Interp *interp, const char *topic) {
    if (*topic == '\0') {
        Tcl_SetObjResult(interp, Tcl_NewStringObj(orientation, -1));
        return TCL_OK;
    }
    HELD Tcl_Obj *words = hold(Tcl_NewStringObj(topic, -1));
    Tcl_Obj *name = NULL;
    if (Tcl_ListObjIndex(NULL, words, 0, &name) == TCL_OK && name)
        load_if_missing(interp, name);
    return Pinion_Describe(interp, words);
}

static const char blanks[] = " \t\r\n";

/* What follows `name` if the command starts with it, and its first word names no command. */
static const char *after_prompt_word(Tcl_Interp *interp, const char *command, const char *name) {
    command += strspn(command, blanks);
    size_t length = strcspn(command, blanks);
    if (!starts_with(command, name) || (length > strlen(name) && !string_is(name, "=")))
        return NULL;
    HELD Tcl_Obj *first = hold(Tcl_NewStringObj(command, (int)length));
    if (Tcl_GetCommandFromObj(interp, first))
        return NULL;
    command += strlen(name);
    return command + strspn(command, blanks);
}

void session_run_command(ClientData data, Tcl_Obj *command) {
    const Session *session = data;
    Tcl_Interp *interp = session->interp;
    const char *text = Tcl_GetString(command);
    bool interactive = Pinion_IsInteractive(interp);
    const char *expression = interactive ? after_prompt_word(interp, text, "=") : NULL;
    const char *topic = interactive ? after_prompt_word(interp, text, "help") : NULL;
    if (expression)
        command = session_expr_command(Tcl_NewStringObj(expression, -1));
    int status =
        topic ? show_help(interp, topic) : Tcl_RecordAndEvalObj(interp, command, TCL_EVAL_GLOBAL);
    terminal_end_command();
    bool is_printed =
        status == TCL_OK && Pinion_IsInteractive(interp) && session_print_result(session);
    if (text[strspn(text, blanks)] != '\0')
        session_conclude(session, status, FROM_TYPING);
    if (is_printed && !topic)
        Tcl_SetVar2Ex(interp, "_", NULL, Tcl_GetObjResult(interp), TCL_GLOBAL_ONLY);
}

void session_interact(Session *session) {
    if (!isatty(STDIN_FILENO)) {
        Pinion_ReadCommands(session->interp, session_run_command, session);
        return;
    }
    /* Completion loads nothing, so this makes the library's commands known from the first line. */
    HELD Tcl_Obj *history = hold(Tcl_NewStringObj("history", -1));
    load_if_missing(session->interp, history);
    prompt_run(session->interp, session_run_command, session);
}

void Pinion_Prompt(Tcl_Interp *interp) {
    Session session = {interp, .rich_errors = isatty(STDERR_FILENO)};
    if (session.rich_errors)
        Pinion_TrackErrors(interp);
    Tcl_SetVar2Ex(interp, "tcl_interactive", NULL, Tcl_NewBooleanObj(isatty(STDIN_FILENO)),
                  TCL_GLOBAL_ONLY);
    session_interact(&session);
}
