/* "Did you mean", for a name that was not found. */
#ifndef PINION_INSPECT_SUGGEST_H
#define PINION_INSPECT_SUGGEST_H

#include "runtime/interp.h"

/* Advice on the error with this message and errorCode, as a new value, or NULL. `site` is where it
 * was raised, or NULL. */
Value suggest_name(Interp *interp, Value message, Value code, const ErrorSite *site);

#endif
