/* The text of `help`. */
#ifndef PINION_INSPECT_DESCRIBE_H
#define PINION_INSPECT_DESCRIBE_H

#include "runtime/interp.h"

/* Leaves as the result the usage and summary of a command, named by one word or more. */
Status describe_command(Interp *interp, Args words);

#endif
