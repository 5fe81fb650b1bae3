/* The loop that reads commands at a terminal. */
#ifndef PINION_SHELL_PROMPT_H
#define PINION_SHELL_PROMPT_H

#include "objects.h"

/* Pinion_ReadCommands, with the line editor, the history file, events and Ctrl-C. */
void prompt_run(Tcl_Interp *interp, Pinion_CommandHandler *handler, ClientData data);

#endif
