/* The commands that are written in Tcl, and embedded from src/library.
 *
 * Only `unknown` and its helpers are defined at the start. Any other file is run when `auto_load`
 * is asked for one of its commands, so an interpreter pays for nothing that it does not use. */
#ifndef PINION_COMMANDS_LIBRARY_H
#define PINION_COMMANDS_LIBRARY_H

#include "runtime/interp.h"

/* The default of `tcl_library`, which is used for its packages and message catalogues only. */
#ifndef SYSTEM_TCL_LIBRARY
#define SYSTEM_TCL_LIBRARY "/usr/share/tcltk/tcl8.6"
#endif

/* Tcl_Init: sets the search paths, and defines `unknown` and the auto-loader. Reads no file. */
Status library_init(Interp *interp);

/* Whether the text is the library's, and not a user's. */
bool library_owns_source(const Source *source);

#endif
