/* Completion.
 *
 * The text so far is made into a whole script, by adding a letter at the cursor and closing
 * whatever is open. The real parser then says what that letter is part of, and so what kind of
 * name could stand there. */
#ifndef PINION_INSPECT_COMPLETE_H
#define PINION_INSPECT_COMPLETE_H

#include "runtime/interp.h"

/* A new, sorted list of the texts that could be appended to `typed`, quoted as that place needs. */
Value complete_script(Interp *interp, Text typed);

#endif
