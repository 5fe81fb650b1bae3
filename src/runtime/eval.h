/* The hook by which the runtime reaches the engine, which implements all of this. */
#ifndef PINION_RUNTIME_EVAL_H
#define PINION_RUNTIME_EVAL_H

#include "runtime/interp.h"

/* Runs a script in the current frame, and keeps it while it runs. Any status may come back; on
 * TCL_ERROR, `error_line` is the line within the script. */
Status interp_eval(Interp *interp, Value script);

/* The same, in the global frame. */
Status interp_eval_global(Interp *interp, Value script);

/* The same for text that runs once, which must not change meanwhile: nothing is compiled. */
Status interp_eval_text(Interp *interp, Text script);

/* The command `name` in `ns` has come or gone, or has gained or lost an execution trace, or is an
 * ensemble that was reconfigured. With `name` NULL: the path of `ns` has changed. With both NULL:
 * `watchers` has left or reached zero. Code that relied on the old state is withdrawn. */
void engine_commands_changed(Interp *interp, Namespace *ns, Value name);

/* The text of the command that is running, as it is written; empty if it has none. */
Text engine_current_command(Interp *interp);

/* Frees the engine's part of an interpreter whose commands and variables are gone. */
void engine_detach(Interp *interp);

#endif
