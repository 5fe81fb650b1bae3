/* The options of channels on terminals and serial ports. */
#ifndef PINION_SYSTEM_SERIAL_H
#define PINION_SYSTEM_SERIAL_H

#include "system/channel.h"

/* Turns off the terminal's own editing and translation, as a port that carries data needs. */
void serial_make_raw(int descriptor);

/* As Tcl_DriverGetOptionProc and Tcl_DriverSetOptionProc. */
Status serial_get_option(Interp *interp, int descriptor, const char *name, Tcl_DString *reply);
Status serial_set_option(Interp *interp, int descriptor, const char *name, const char *value);

#endif
