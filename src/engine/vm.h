/* The virtual machine. Each of these carries a Run to its end and pops it, leaving its result in
 * the interpreter; or stops short if that Run is the base of a coroutine, which has yielded. */
#ifndef PINION_ENGINE_VM_H
#define PINION_ENGINE_VM_H

#include "engine/activation.h"

/* Starts `run`, which has just been pushed. */
Status vm_run(Interp *interp, Run *run);

/* Runs compiled code in the current frame. */
Status vm_run_code(Interp *interp, Code *code);

/* Starts a Run of compile_list_call(), whose list invokes `command`. That may be NULL. */
Status vm_run_list_call(Interp *interp, Run *run, Command *command);

/* Goes on with a `base` that stopped short, as if its `yield` had just given `status`. */
Status vm_resume(Interp *interp, Run *base, Status status);

#endif
