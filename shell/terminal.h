/* The terminal that the prompt runs on: its modes, its signals, and what has been written to it.
 *
 * A process has one, so its state is global. The line editors leave all signals to this module, so
 * that they behave alike. */
#ifndef PINION_SHELL_TERMINAL_H
#define PINION_SHELL_TERMINAL_H

#include "objects.h"

/* From now on Ctrl-C interrupts scripts, and the present modes come back however the process ends.
 * Does nothing if it is open already. */
void terminal_open(void);
void terminal_close(void);

/* A command has ended: lets scripts run again if it was interrupted. Harmless if it is not open. */
void terminal_end_command(void);

/* How many commands have been interrupted. */
unsigned terminal_interruptions(void);

/* Gives the prompt that the interpreter wants, in the system's encoding, instead of writing it. */
void terminal_capture_prompt(Tcl_Interp *interp, bool continues, Tcl_DString *prompt);

/* What an editor does for the terminal while it has a line on the screen. */
typedef struct {
    void (*hide)(void); /* Leaves the cursor at the start of an empty row. */
    void (*show)(void); /* Draws the prompt and the line from there. */
    void (*resize)(void);
    bool brackets_pastes;
} LineDisplay;

/* To be called before the editor changes the modes, and after it has put them back. */
void terminal_begin_editing(const LineDisplay *display);
void terminal_end_editing(void);

/* Serves events until there is input, giving true, or until Ctrl-C. */
bool terminal_wait_for_input(void);

/* Whether more input is waiting than the one key that a quick typist can be ahead by. */
bool terminal_is_pasting(void);

/* Writes past the channels, which a script may have closed or changed. */
void terminal_write(const char *text);

#endif
