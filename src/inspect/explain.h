/* From the sites that an error passed through to a call stack and hints. */
#ifndef PINION_INSPECT_EXPLAIN_H
#define PINION_INSPECT_EXPLAIN_H

#include "inspect/note.h"

/* Adds a note for each call frame of the error in flight, innermost first, and then any hints. */
void explain_error(Interp *interp, Pinion_Notes *notes);

#endif
