/* What the editors for Readline and libedit have in common. */
#ifndef PINION_SHELL_EDITOR_SUPPORT_H
#define PINION_SHELL_EDITOR_SUPPORT_H

#include "objects.h"

enum { PROMPT_INVISIBLE_START = '\001', PROMPT_INVISIBLE_END = '\002' };

/* Makes the C library read characters as the environment says, or as UTF-8 if that says nothing. */
void editor_choose_locale(void);

/* Copies a prompt, with each escape sequence marked as taking no room on the screen. */
void editor_mark_prompt(const char *prompt, Tcl_DString *marked);

/* Whether a Tab after this much of the line is text, in a paste or for indentation. */
bool editor_tab_is_text(const char *line, int length);

#endif
