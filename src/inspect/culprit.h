/* Guessing at the slip of the hand behind an error. Each function adds a hint, or nothing. */
#ifndef PINION_INSPECT_CULPRIT_H
#define PINION_INSPECT_CULPRIT_H

#include "inspect/note.h"

/* `script` starts with a command that does not parse. */
void culprit_of_syntax_error(SourceSpan script, Pinion_Notes *hints);

/* Looks for a character that a word processor put in place of a space or a quote. Says whether it
 * found one. */
bool culprit_in_typography(SourceSpan span, Pinion_Notes *hints);

/* Looks for the same in the bare words of a command that failed, and for a line that was meant to
 * be continued, in it or just before it. */
bool culprit_in_command(SourceSpan command, Pinion_Notes *hints);

#endif
