/* From text to Code. Compiling never fails and runs no script: a fault in the text becomes an
 * instruction that raises the error when it is reached. Each function gives one reference. */
#ifndef PINION_ENGINE_COMPILE_H
#define PINION_ENGINE_COMPILE_H

#include "engine/code.h"
#include "engine/procedure.h"

/* `script` is all or part of `source`. The code runs in any frame, and finds variables by name. */
Code *compile_script(Interp *interp, Source *source, Text script);
Code *compile_expression(Interp *interp, Source *source);

/* The code's locals start with the parameters. */
Code *compile_procedure(Interp *interp, const Procedure *procedure, Namespace *ns);

/* Code that invokes the list in its first register, and has no source. */
Code *compile_list_call(Interp *interp);

/* Whether the compiler treats the global built-in of this name specially. */
bool compile_may_inline(Text name);

/* Whether it would inline scripts or expressions among that command's arguments. */
bool compile_inlines_scripts(Text name);

#endif
