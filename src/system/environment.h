/* Environment variables, and the array `env`.
 *
 * The process's environment is the truth: traces bring an element up to date as it is read, so
 * changes by C code and by other interpreters show at once. */
#ifndef PINION_SYSTEM_ENVIRONMENT_H
#define PINION_SYSTEM_ENVIRONMENT_H

#include "runtime/interp.h"

/* A new value, or NULL if it is not set. `name` is in the system's encoding. */
Value environment_get(const char *name);

/* Makes the array ::env, which reads and writes the process's environment. */
void environment_attach(Interp *interp);

#endif
