/* Tcl_Main, in steps that a richer shell can share. It uses nothing but the public API. */
#include "base/common.h"

#include <pinion.h>
#include <unistd.h>

static THREAD_LOCAL Tcl_Obj *startup_script, *startup_encoding;
static THREAD_LOCAL Tcl_MainLoopProc *main_loop;

static void store(Tcl_Obj **slot, Tcl_Obj *object) {
    if (object)
        Tcl_IncrRefCount(object);
    if (*slot)
        Tcl_DecrRefCount(*slot);
    *slot = object;
}

static void clear(Tcl_Obj **slot) {
    store(slot, NULL);
}

void Tcl_SetStartupScript(Tcl_Obj *path, const char *encoding) {
    store(&startup_script, path);
    store(&startup_encoding, encoding ? Tcl_NewStringObj(encoding, -1) : NULL);
}

Tcl_Obj *Tcl_GetStartupScript(const char **encoding) {
    if (encoding)
        *encoding = startup_encoding ? Tcl_GetString(startup_encoding) : NULL;
    return startup_script;
}

void Tcl_SetMainLoop(Tcl_MainLoopProc *loop) {
    main_loop = loop;
}

static void run_main_loop(void) {
    Tcl_MainLoopProc *loop = main_loop;
    main_loop = NULL;
    loop();
}

int Tcl_RecordAndEvalObj(Tcl_Interp *interp, Tcl_Obj *command, int flags) {
    Tcl_Obj *words[] = {Tcl_NewStringObj("::history", -1), Tcl_NewStringObj("add", -1), command};
    SCOPED(clear) Tcl_Obj *record = NULL;
    store(&record, Tcl_NewListObj(COUNT_OF(words), words));
    /* A history that is missing or broken is no reason not to run the command. */
    (void)Tcl_EvalObjv(interp, COUNT_OF(words), words, TCL_EVAL_GLOBAL);
    if (Tcl_LimitExceeded(interp))
        return TCL_ERROR;
    Tcl_ResetResult(interp);
    return flags & TCL_NO_EVAL ? TCL_OK : Tcl_EvalObjEx(interp, command, flags & TCL_EVAL_GLOBAL);
}

int Tcl_RecordAndEval(Tcl_Interp *interp, const char *command, int flags) {
    int status = Tcl_RecordAndEvalObj(interp, Tcl_NewStringObj(command, -1), flags);
    (void)Tcl_GetStringResult(interp);
    return status;
}

Tcl_Obj *Pinion_NewNativeObj(const char *text, int length) {
    Tcl_DString converted;
    Tcl_ExternalToUtfDString(NULL, text, length, &converted);
    Tcl_Obj *object = Tcl_NewStringObj(Tcl_DStringValue(&converted), Tcl_DStringLength(&converted));
    Tcl_DStringFree(&converted);
    return object;
}

void Pinion_PrintLine(int stream, Tcl_Obj *line) {
    Tcl_Channel channel = Tcl_GetStdChannel(stream);
    Tcl_IncrRefCount(line);
    if (channel && Tcl_WriteObj(channel, line) >= 0)
        Tcl_WriteChars(channel, "\n", 1);
    Tcl_DecrRefCount(line);
}

Tcl_Obj *Pinion_GetErrorOption(Tcl_Interp *interp, const char *option) {
    SCOPED(clear) Tcl_Obj *options = NULL;
    SCOPED(clear) Tcl_Obj *key = NULL;
    store(&options, Tcl_GetReturnOptions(interp, TCL_ERROR));
    store(&key, Tcl_NewStringObj(option, -1));
    Tcl_Obj *value = NULL;
    Tcl_DictObjGet(NULL, options, key, &value);
    return value ? Tcl_DuplicateObj(value) : Tcl_NewObj();
}

void Pinion_StartApplication(Tcl_Interp *interp, Tcl_AppInitProc *init, Tcl_Obj *argv0,
                             char **arguments, int count, int interactive) {
    Tcl_Obj *list = Tcl_NewListObj(0, NULL);
    for (int i = 0; i < count; i++)
        Tcl_ListObjAppendElement(NULL, list, Pinion_NewNativeObj(arguments[i], -1));
    Tcl_SetVar2Ex(interp, "argv0", NULL, argv0, TCL_GLOBAL_ONLY);
    Tcl_SetVar2Ex(interp, "argc", NULL, Tcl_NewIntObj(count), TCL_GLOBAL_ONLY);
    Tcl_SetVar2Ex(interp, "argv", NULL, list, TCL_GLOBAL_ONLY);
    Tcl_SetVar2Ex(interp, "tcl_interactive", NULL, Tcl_NewIntObj(interactive), TCL_GLOBAL_ONLY);
    Tcl_Preserve(interp);
    if (init(interp) != TCL_OK)
        Pinion_PrintLine(TCL_STDERR, Tcl_ObjPrintf("application-specific initialization failed: %s",
                                                   Tcl_GetStringResult(interp)));
    if (Tcl_InterpDeleted(interp) || Tcl_LimitExceeded(interp))
        Pinion_FinishApplication(interp, 0);
}

int Pinion_SourceRCFile(Tcl_Interp *interp) {
    SCOPED(clear) Tcl_Obj *path = NULL;
    store(&path, Tcl_GetVar2Ex(interp, "tcl_rcFileName", NULL, TCL_GLOBAL_ONLY));
    if (!path || Tcl_FSAccess(path, R_OK) != 0)
        return TCL_OK;
    store(&path, Tcl_FSGetTranslatedPath(interp, path));
    return path ? Tcl_FSEvalFileEx(interp, path, NULL) : TCL_ERROR;
}

void Tcl_SourceRCFile(Tcl_Interp *interp) {
    if (Pinion_SourceRCFile(interp) != TCL_OK)
        Pinion_PrintLine(TCL_STDERR, Tcl_GetObjResult(interp));
}

int Pinion_IsInteractive(Tcl_Interp *interp) {
    Tcl_Obj *setting = Tcl_GetVar2Ex(interp, "tcl_interactive", NULL, TCL_GLOBAL_ONLY);
    int truth;
    return setting && Tcl_GetBooleanFromObj(NULL, setting, &truth) == TCL_OK && truth;
}

void Pinion_ShowPrompt(Tcl_Interp *interp, int continues, const char *otherwise) {
    const char *name = continues ? "tcl_prompt2" : "tcl_prompt1";
    Tcl_Obj *script = Tcl_GetVar2Ex(interp, name, NULL, TCL_GLOBAL_ONLY);
    bool is_shown = script && Tcl_EvalObjEx(interp, script, TCL_EVAL_GLOBAL) == TCL_OK;
    if (script && !is_shown) {
        Tcl_AddErrorInfo(interp, "\n    (script that generates prompt)");
        Pinion_PrintLine(TCL_STDERR, Tcl_GetObjResult(interp));
    }
    Tcl_Channel output = Tcl_GetStdChannel(TCL_STDOUT);
    if (output && !is_shown)
        Tcl_WriteChars(output, otherwise, -1);
    if (output)
        Tcl_Flush(output);
}

typedef struct {
    Tcl_Interp *interp;
    Pinion_CommandHandler *handler;
    ClientData data;
    Tcl_Obj *command; /* Its lines so far; NULL between commands. */
    Tcl_Channel watched;
    int interactive;
    bool ended;
} Reader;

static bool can_read(Reader *reader) {
    return !reader->ended && Tcl_GetStdChannel(TCL_STDIN) && !Tcl_InterpDeleted(reader->interp) &&
           !Tcl_LimitExceeded(reader->interp);
}

static void prompt(Reader *reader) {
    if (reader->interactive && can_read(reader))
        Pinion_ShowPrompt(reader->interp, reader->command != NULL, reader->command ? "" : "% ");
}

/* False if the input is non-blocking and has no whole line yet, or has ended. */
static bool read_line(Reader *reader) {
    Tcl_Channel input = Tcl_GetStdChannel(TCL_STDIN);
    if (!reader->command)
        store(&reader->command, Tcl_NewObj());
    if (Tcl_GetsObj(input, reader->command) < 0) {
        reader->ended = !Tcl_InputBlocked(input);
        return false;
    }
    Tcl_AppendToObj(reader->command, "\n", 1);
    return true;
}

static void run_if_complete(Reader *reader) {
    int length;
    if (!Tcl_CommandComplete(Tcl_GetStringFromObj(reader->command, &length)))
        return;
    SCOPED(clear) Tcl_Obj *command = reader->command;
    reader->command = NULL;
    Tcl_SetObjLength(command, length - 1);
    reader->handler(reader->data, command);
}

static void read_in_main_loop(ClientData data, int mask);

static void watch_input(Reader *reader, bool wanted) {
    Tcl_Channel input = Tcl_GetStdChannel(TCL_STDIN);
    if (reader->watched && reader->watched == input)
        Tcl_DeleteChannelHandler(input, read_in_main_loop, reader);
    reader->watched = wanted && can_read(reader) ? input : NULL;
    if (reader->watched)
        Tcl_CreateChannelHandler(input, TCL_READABLE, read_in_main_loop, reader);
}

/* The handler is taken away meanwhile, since the command may serve events itself. */
static void read_in_main_loop(ClientData data, UNUSED int mask) {
    Reader *reader = data;
    watch_input(reader, false);
    if (read_line(reader)) {
        run_if_complete(reader);
        prompt(reader);
    }
    if (reader->ended && reader->interactive)
        Tcl_Exit(0);
    watch_input(reader, true);
}

static void read_until_end(Reader *reader) {
    enum { RETRY_MILLISECONDS = 5 };
    prompt(reader);
    while (can_read(reader)) {
        if (main_loop) {
            watch_input(reader, true);
            run_main_loop();
            watch_input(reader, false);
        } else if (read_line(reader)) {
            run_if_complete(reader);
            prompt(reader);
        } else if (!reader->ended) {
            Tcl_Sleep(RETRY_MILLISECONDS);
        }
    }
}

void Pinion_ReadCommands(Tcl_Interp *interp, Pinion_CommandHandler *handler, ClientData data) {
    Reader reader = {interp, handler, data, .interactive = Pinion_IsInteractive(interp)};
    Tcl_Preserve(interp);
    Tcl_LinkVar(interp, "tcl_interactive", (char *)&reader.interactive, TCL_LINK_BOOLEAN);
    read_until_end(&reader);
    Tcl_UnlinkVar(interp, "tcl_interactive");
    Tcl_Release(interp);
    clear(&reader.command);
}

void Pinion_FinishApplication(Tcl_Interp *interp, int status) {
    if (status == 0 && main_loop && !Tcl_LimitExceeded(interp))
        run_main_loop();
    Tcl_SetStartupScript(NULL, NULL);
    /* A script may have redefined `exit`, to tidy up. */
    if (!Tcl_InterpDeleted(interp) && !Tcl_LimitExceeded(interp))
        (void)Tcl_EvalObjEx(interp, Tcl_ObjPrintf("exit %d", status), TCL_EVAL_GLOBAL);
    Tcl_Exit(status);
}

static void run_typed_command(ClientData interp, Tcl_Obj *command) {
    if (Tcl_RecordAndEvalObj(interp, command, TCL_EVAL_GLOBAL) != TCL_OK)
        Pinion_PrintLine(TCL_STDERR, Tcl_GetObjResult(interp));
    else if (Pinion_IsInteractive(interp) && *Tcl_GetStringResult(interp))
        Pinion_PrintLine(TCL_STDOUT, Tcl_GetObjResult(interp));
}

/* Says how many words, with the program's name, come before the script's arguments. */
static int choose_startup_script(int argc, char **argv) {
    int file_at = argc > 3 && strcmp(argv[1], "-encoding") == 0 ? 3 : 1;
    if (startup_script || file_at >= argc || argv[file_at][0] == '-')
        return 1;
    Tcl_SetStartupScript(Pinion_NewNativeObj(argv[file_at], -1), file_at > 1 ? argv[2] : NULL);
    return file_at + 1;
}

void Tcl_MainEx(int argc, char **argv, Tcl_AppInitProc *init, Tcl_Interp *interp) {
    Tcl_FindExecutable(argv[0]);
    int used = choose_startup_script(argc, argv);
    Tcl_Obj *argv0 = startup_script ? startup_script : Pinion_NewNativeObj(argv[0], -1);
    Pinion_StartApplication(interp, init, argv0, argv + used, argc - used,
                            !startup_script && isatty(STDIN_FILENO));
    const char *encoding;
    Tcl_Obj *script = Tcl_GetStartupScript(&encoding);
    if (!script) {
        Tcl_SourceRCFile(interp);
        Pinion_ReadCommands(interp, run_typed_command, interp);
    } else if (Tcl_FSEvalFileEx(interp, script, encoding) != TCL_OK) {
        Pinion_PrintLine(TCL_STDERR, Pinion_GetErrorOption(interp, "-errorinfo"));
        Pinion_FinishApplication(interp, 1);
    }
    Pinion_FinishApplication(interp, 0);
}
