/* Facts about the machine and the process. */
#ifndef PINION_SYSTEM_PLATFORM_H
#define PINION_SYSTEM_PLATFORM_H

#include "runtime/interp.h"

/* Opens /dev/null in place of any standard descriptor that the process was started without, so that
 * no file takes its number and receives what was meant for it. */
void platform_reserve_standard_descriptors(void);

/* Tcl_FindExecutable: notes how the program was started. `argv0` may be NULL. */
void platform_note_program(const char *argv0);

/* The program's absolute path, in the system's encoding, which lasts as long as the process. NULL
 * if it is not known. */
const char *platform_executable(void);

/* New values. The user's name is empty if it is not known. */
Value platform_host_name(void);
Value platform_user_name(void);

#endif
