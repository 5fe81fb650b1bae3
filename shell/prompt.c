#include "prompt.h"

#include "editor.h"
#include "history_file.h"
#include "terminal.h"

#include <errno.h>

/* Its strings are in the system's encoding. */
typedef struct {
    Tcl_Interp *interp;
    Pinion_CommandHandler *handler;
    ClientData data;
    Tcl_DString *command; /* The lines of an incomplete command, each with its newline. */
    Tcl_DString *previous;
    Tcl_DString *history_path;
} Prompt;

static Tcl_Obj *decode(Tcl_DString *text) {
    return Pinion_NewNativeObj(Tcl_DStringValue(text), Tcl_DStringLength(text));
}

/* Puts the pointers and the strings that they point to in one block. */
static Completions pack_completions(Tcl_Obj **endings, int count) {
    STRING(texts);
    for (int i = 0; i < count; i++) {
        STRING(native);
        Tcl_UtfToExternalDString(NULL, Tcl_GetString(endings[i]), -1, &native);
        Tcl_DStringAppend(&texts, Tcl_DStringValue(&native), Tcl_DStringLength(&native) + 1);
    }
    size_t length = (size_t)Tcl_DStringLength(&texts);
    char **block = (char **)Tcl_Alloc((unsigned)((size_t)count * sizeof *block + length + 1));
    char *text = memcpy(block + count, Tcl_DStringValue(&texts), length);
    for (int i = 0; i < count; i++, text += strlen(text) + 1)
        block[i] = text;
    return (Completions){count, block};
}

static Completions complete(void *data, const char *line, int length) {
    Prompt *prompt = data;
    STRING(typed);
    Tcl_DStringAppend(&typed, Tcl_DStringValue(prompt->command), -1);
    Tcl_DStringAppend(&typed, line, length);
    HELD Tcl_Obj *script = hold(decode(&typed));
    HELD Tcl_Obj *list = hold(Pinion_Complete(prompt->interp, script));
    int count = 0;
    Tcl_Obj **endings = NULL;
    Tcl_ListObjGetElements(NULL, list, &count, &endings);
    return pack_completions(endings, count);
}

static void stop_saving_history(Prompt *prompt) {
    const char *reason = Tcl_ErrnoMsg(errno);
    HELD Tcl_Obj *path = hold(decode(prompt->history_path));
    HELD Tcl_Obj *shown = hold(Pinion_NewPrintableObj(path));
    Pinion_PrintLine(TCL_STDERR, Tcl_ObjPrintf("pinion: history is not being saved to \"%s\": %s",
                                               Tcl_GetString(shown), reason));
    Tcl_DStringSetLength(prompt->history_path, 0);
}

static void remember(Prompt *prompt, const char *command) {
    if (command[strspn(command, " \t\n")] == '\0' ||
        string_is(command, Tcl_DStringValue(prompt->previous)))
        return;
    Tcl_DStringSetLength(prompt->previous, 0);
    Tcl_DStringAppend(prompt->previous, command, -1);
    editor_remember(command);
    const char *path = Tcl_DStringValue(prompt->history_path);
    if (*path && !history_file_append(path, command))
        stop_saving_history(prompt);
}

static bool can_go_on(Tcl_Interp *interp) {
    return !Tcl_InterpDeleted(interp) && !Tcl_LimitExceeded(interp) && Tcl_GetStdChannel(TCL_STDIN);
}

static void take_line(Prompt *prompt, const char *line, size_t length) {
    Tcl_DStringAppend(prompt->command, line, (int)length);
    Tcl_DStringAppend(prompt->command, "\n", 1);
    HELD Tcl_Obj *lines = hold(decode(prompt->command));
    if (!Tcl_CommandComplete(Tcl_GetString(lines)))
        return;
    Tcl_DStringSetLength(prompt->command, Tcl_DStringLength(prompt->command) - 1);
    remember(prompt, Tcl_DStringValue(prompt->command));
    HELD Tcl_Obj *command = hold(decode(prompt->command));
    Tcl_DStringSetLength(prompt->command, 0);
    prompt->handler(prompt->data, command);
}

/* A paste runs a command at a time, as if it had been typed, until one is interrupted. */
static void take_lines(Prompt *prompt, const char *lines) {
    unsigned interruptions = terminal_interruptions();
    do {
        size_t length = strcspn(lines, "\n");
        take_line(prompt, lines, length);
        lines += length + (lines[length] == '\n');
    } while (*lines && can_go_on(prompt->interp) && terminal_interruptions() == interruptions);
}

static ReadOutcome read_and_run(Prompt *prompt) {
    STRING(text);
    STRING(lines);
    if (Pinion_IsInteractive(prompt->interp))
        terminal_capture_prompt(prompt->interp, Tcl_DStringLength(prompt->command) > 0, &text);
    /* Editors redraw a prompt of one row, so any rows before that are written just once. */
    char *last_row = Tcl_DStringValue(&text), *newline = strrchr(last_row, '\n');
    if (newline) {
        *newline = '\0';
        terminal_write(last_row);
        terminal_write("\n");
        last_row = newline + 1;
    }
    ReadOutcome outcome = editor_read(last_row, &lines);
    if (outcome == READ_LINE)
        take_lines(prompt, Tcl_DStringValue(&lines));
    else
        Tcl_DStringSetLength(prompt->command, 0);
    return outcome;
}

void prompt_run(Tcl_Interp *interp, Pinion_CommandHandler *handler, ClientData data) {
    STRING(command);
    STRING(previous);
    STRING(history_path);
    Prompt prompt = {interp, handler, data, &command, &previous, &history_path};
    Tcl_Preserve(interp);
    terminal_open();
    editor_open(complete, &prompt);
    history_file_locate(&history_path);
    history_file_load(Tcl_DStringValue(&history_path), editor_remember);
    while (can_go_on(interp) && read_and_run(&prompt) != READ_END) {
    }
    editor_close();
    terminal_close();
    Tcl_Release(interp);
}
