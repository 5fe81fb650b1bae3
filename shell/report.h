/* Laying out reports that point into the source. */
#ifndef PINION_SHELL_REPORT_H
#define PINION_SHELL_REPORT_H

#include "objects.h"

/* Prints the interpreter's error on the standard error. If the command `was_typed`, it is quoted
 * only when there is something within it to point at. */
void report_error(Tcl_Interp *interp, bool was_typed);

/* Prints "file:line:column: message" on the standard output for each. */
void report_faults(Pinion_Notes faults);

#endif
