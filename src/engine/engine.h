/* Ways to run scripts and expressions, beyond those in runtime/eval.h.
 *
 * There are two routes. The direct evaluator parses and runs a command at a time, and suits text
 * that runs once. The compiler turns a script into register code for the VM, which is cached in the
 * script's object. interp_eval() takes the first route once, and the second after that. */
#ifndef PINION_ENGINE_ENGINE_H
#define PINION_ENGINE_ENGINE_H

#include "runtime/eval.h"

/* As interp_eval(), but compiles at once: for the body of a loop. */
Status engine_eval_compiled(Interp *interp, Value script);

/* As interp_eval(), but never compiles or caches. */
Status engine_eval_direct(Interp *interp, Value script);

/* tclsh's trace names every command that an error passed through in the main script, but only the
 * innermost in a file read by `source`. */
typedef enum { TRACE_EVERY_COMMAND, TRACE_INNERMOST_COMMAND } TraceStyle;

/* Runs a whole Source directly. If it is a file, sets `info script` meanwhile, ends at `return`,
 * and adds the file's name to errorInfo. */
Status engine_eval_source(Interp *interp, Source *source, TraceStyle style);

/* Evaluates an expression, leaving its value as the result. Keeps `expression` while it runs. */
Status engine_expr(Interp *interp, Value expression);

/* The same for a condition. Leaves the result empty. */
Status engine_condition(Interp *interp, Value expression, bool *truth);

/* Runs a script in another frame, as `uplevel` does. */
Status engine_eval_in(Interp *interp, Frame *frame, Value script);

/* `subst`. `kinds` is a set of the SUBST_ flags in parse/script.h. */
Status engine_subst(Interp *interp, Value text, unsigned kinds);

extern const char *const subst_options[];

/* Takes what one of those options turns off out of `*kinds`. */
Status subst_read_option(Interp *interp, Value option, unsigned *kinds);

/* Where `word` is written, if it is a literal word of a running command, or an element of one.
 * The Source is borrowed, and NULL if it is not. */
Place engine_origin(Interp *interp, Value word);

/* A listing of the instructions for a command's procedure or, if that is NULL, for `script`. */
struct Procedure;
Value engine_disassemble(Interp *interp, struct Procedure *procedure, Value script);

#endif
