/* The hooks by which `load` reaches the C API, which implements them. */
#ifndef PINION_COMMANDS_LOAD_H
#define PINION_COMMANDS_LOAD_H

#include "runtime/interp.h"

/* Makes a new interpreter fit to be handed to C code: it gains the stubs table. */
void load_prepare_interp(Interp *interp);

/* Calls an extension's initialiser, and takes any message from the old `result` field. */
Status load_call_init(Interp *interp, Tcl_PackageInitProc *init);

#endif
