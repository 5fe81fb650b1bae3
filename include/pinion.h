/* What Pinion offers beyond the C API of Tcl: its shell, and the parts that a shell is made of.
 *
 * The first two functions are in libpinion-prompt, which links a line editor. The rest are in
 * libpinion, which does not. A Tcl_Obj that a function returns is new, with no references. */
#ifndef PINION_H
#define PINION_H

#include "tcl.h"

#ifdef __cplusplus
extern "C" {
#endif

#define PINION_VERSION "0.1.0"

/* --- The shell --- */

/* Tcl_Main with the command line, the prompt and the error reports of pinion(1). `init` is the
 * application's, and should call Tcl_Init. */
DLLEXPORT TCL_NORETURN void Pinion_Main(int argc, char **argv, Tcl_AppInitProc *init);

/* Runs the prompt in `interp` until the input ends. Handles SIGINT meanwhile. */
DLLEXPORT void Pinion_Prompt(Tcl_Interp *interp);

/* --- The steps of Tcl_Main --- */

/* Sets argv0, argv, argc and tcl_interactive, and calls `init`, whose failure it reports. */
DLLEXPORT void Pinion_StartApplication(Tcl_Interp *interp, Tcl_AppInitProc *init, Tcl_Obj *argv0,
                                       char **arguments, int count, int interactive);

/* Tcl_SourceRCFile, but gives the status instead of printing an error. */
DLLEXPORT int Pinion_SourceRCFile(Tcl_Interp *interp);

/* Runs the script in tcl_prompt1, or in tcl_prompt2 for a command that `continues`. If there is
 * none or it fails, writes `otherwise`. */
DLLEXPORT void Pinion_ShowPrompt(Tcl_Interp *interp, int continues, const char *otherwise);

/* Runs one command that was typed, and prints its outcome. */
typedef void Pinion_CommandHandler(ClientData data, Tcl_Obj *command);

/* Whether tcl_interactive is true, so that prompts and results are to be shown. */
DLLEXPORT int Pinion_IsInteractive(Tcl_Interp *interp);

/* Gives `handler` each complete command of the standard input, until that ends. */
DLLEXPORT void Pinion_ReadCommands(Tcl_Interp *interp, Pinion_CommandHandler *handler,
                                   ClientData data);

/* Reads all of the standard input, and runs it as Tcl_FSEvalFileEx would a file called `name`. */
DLLEXPORT int Pinion_EvalStandardInput(Tcl_Interp *interp, const char *name, const char *encoding);

/* Runs any main loop if `status` is 0, and then the `exit` command. */
DLLEXPORT TCL_NORETURN void Pinion_FinishApplication(Tcl_Interp *interp, int status);

/* Converts text from the system's encoding. `length` may be -1. */
DLLEXPORT Tcl_Obj *Pinion_NewNativeObj(const char *text, int length);

/* Writes a line to TCL_STDOUT or TCL_STDERR, if that is open. Frees `line` if it has no owner. */
DLLEXPORT void Pinion_PrintLine(int stream, Tcl_Obj *line);

/* The errorInfo or errorCode of the error that a call has just returned. `option` is "-errorinfo"
 * or "-errorcode". */
DLLEXPORT Tcl_Obj *Pinion_GetErrorOption(Tcl_Interp *interp, const char *option);

/* --- Pointing into the source --- */

/* Something said about a place. Only `message` is set if there is no place. Every text is safe to
 * show on a terminal. */
typedef struct Pinion_Note {
    Tcl_Obj *message;
    Tcl_Obj *file;        /* As the user named it; NULL for text that is in no file. */
    int line, column;     /* From 1. Columns count characters. */
    Tcl_Obj *source_line; /* Cut short if it is long. */
    int mark_start;       /* What to underline in it, in terminal cells from 0. */
    int mark_width;
    int is_hint; /* It is advice on the error or on the note before, and no frame or fault. */
} Pinion_Note;

typedef struct Pinion_Notes {
    Pinion_Note *at;
    int count;
} Pinion_Notes;

DLLEXPORT void Pinion_FreeNotes(Pinion_Notes *notes);

/* Makes the interpreter remember where errors pass, which Pinion_ExplainError needs. */
DLLEXPORT void Pinion_TrackErrors(Tcl_Interp *interp);

/* For the error that a call has just returned: its call frames, innermost first, each with the name
 * of its procedure, or nothing, as the message; and then hints on its cause. */
DLLEXPORT Pinion_Notes Pinion_ExplainError(Tcl_Interp *interp);

/* Finds the syntax errors of a file without running it. Fails if it cannot be read. */
DLLEXPORT int Pinion_CheckFile(Tcl_Interp *interp, Tcl_Obj *path, const char *encoding,
                               Pinion_Notes *faults);

/* The text with its control characters, other than newlines, written as backslash sequences. */
DLLEXPORT Tcl_Obj *Pinion_NewPrintableObj(Tcl_Obj *text);

/* --- Helping with a command. Neither of these runs a script. --- */

/* The ways to go on from `typed`, the start of a script: a sorted list of texts to append to it. */
DLLEXPORT Tcl_Obj *Pinion_Complete(Tcl_Interp *interp, Tcl_Obj *typed);

/* Leaves as the result the usage and summary of the command and subcommands in the list `words`. */
DLLEXPORT int Pinion_Describe(Tcl_Interp *interp, Tcl_Obj *words);

/* --- Waiting for a user --- */

/* Stands for the calling thread. */
typedef struct Pinion_Interrupter Pinion_Interrupter;
DLLEXPORT Pinion_Interrupter *Pinion_GetInterrupter(void);

/* Makes that thread's scripts fail, with the errorCode TCL INTERRUPT, which nothing catches, until
 * it calls Pinion_Resume. Safe in a signal handler. */
DLLEXPORT void Pinion_Interrupt(Pinion_Interrupter *interrupter);

/* Says whether this thread had been interrupted. */
DLLEXPORT int Pinion_Resume(void);

/* Gives 1 once `descriptor` is readable, or 0 once an event has been served or a signal has come.
 */
DLLEXPORT int Pinion_WaitForInput(int descriptor);

/* Sees bytes just before this thread's channels write them to descriptor 1 or 2. If it gives true,
 * they are not written. */
typedef int Pinion_OutputWatcher(ClientData data, const char *bytes, size_t length);

/* There is one watcher at most; NULL removes it. */
DLLEXPORT void Pinion_WatchOutput(Pinion_OutputWatcher *watcher, ClientData data);

#ifdef __cplusplus
}
#endif

#endif
