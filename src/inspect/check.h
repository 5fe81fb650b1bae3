/* Finding syntax errors without running anything. */
#ifndef PINION_INSPECT_CHECK_H
#define PINION_INSPECT_CHECK_H

#include "inspect/note.h"

/* Adds a note for each fault in the script, and in the bodies and expressions that built-in
 * commands are given in braces. Leaves the interpreter's result empty. */
void check_source(Interp *interp, Source *source, Pinion_Notes *faults);

#endif
