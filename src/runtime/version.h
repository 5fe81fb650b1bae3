/* Version numbers such as 8.6 and 2.0b3, and requirements such as 8.5, 8.5- and 8.5-9. */
#ifndef PINION_RUNTIME_VERSION_H
#define PINION_RUNTIME_VERSION_H

#include "value/value.h"

Status version_check(Interp *interp, Text version);
Status version_check_requirements(Interp *interp, Args requirements);

/* The rest take only what has been checked. */

/* Gives -1, 0 or 1. */
int version_compare(Text a, Text b);

/* Neither an alpha nor a beta release. */
bool version_is_stable(Text version);

/* Whether it meets any of the requirements, or there are none. */
bool version_satisfies(Text version, Args requirements);

/* Appends each requirement after a space, as error messages show it. */
void version_describe_requirements(Buffer *out, Args requirements);

/* A new requirement that only this version meets. */
Value version_exactly(Text version);

#endif
