/* What the `switch` command and its inlined form share. */
#ifndef PINION_ENGINE_SWITCH_H
#define PINION_ENGINE_SWITCH_H

#include "runtime/interp.h"

/* One of the first three, perhaps with the fourth. */
typedef enum { SWITCH_EXACT, SWITCH_GLOB, SWITCH_REGEXP, SWITCH_NOCASE = 4 } SwitchMode;

Status switch_matches(Interp *interp, unsigned mode, Value pattern, Value subject, bool *matched);

/* The words for a trace, such as `"a*" arm`. */
Value switch_arm_note(Text pattern);

#endif
