/* A line editor. The build links one of editor_readline.c, editor_libedit.c and editor_plain.c.
 * All text here is in the system's encoding. */
#ifndef PINION_SHELL_EDITOR_H
#define PINION_SHELL_EDITOR_H

#include "objects.h"

typedef enum { READ_LINE, READ_INTERRUPTED, READ_END } ReadOutcome;

/* What Tab offers. */
typedef struct {
    int count;
    char **endings; /* Sorted; each could be inserted at the cursor. One block, for Tcl_Free. */
} Completions;

/* `line` is what precedes the cursor. */
typedef Completions Completer(void *data, const char *line, int length);

/* Where the word that a list of completions shows may begin. */
#define EDITOR_WORD_BREAKS " \t\n[{\"$(;/"

const char *editor_name(void);

void editor_open(Completer *complete, void *data);
void editor_close(void);

/* Adds a command to those that can be recalled. */
void editor_remember(const char *command);

/* Appends what the user enters to `line`: several lines, if they were pasted or recalled. */
ReadOutcome editor_read(const char *prompt, Tcl_DString *line);

#endif
