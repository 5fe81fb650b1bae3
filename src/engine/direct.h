/* The direct evaluator: parses a command, runs it, and forgets it. */
#ifndef PINION_ENGINE_DIRECT_H
#define PINION_ENGINE_DIRECT_H

#include "engine/engine.h"

/* `script`, which may be NULL, is the value that `text` belongs to. */
Status direct_eval(Interp *interp, Value script, Text text, TraceStyle style);

Status direct_eval_source(Interp *interp, Source *source, TraceStyle style);

/* Runs one command of `source`, without compiling any of it. */
Status direct_eval_within(Interp *interp, Source *source, Text command);

/* How long an expression may be for direct_expr(), which does not check the stack. */
enum { MAX_DIRECT_EXPRESSION = 200 };

/* Evaluates `text`, which belongs to `expression`. */
Status direct_expr(Interp *interp, Value expression, Text text);

/* Invokes the items of a list, whose text is made only if a trace needs it. */
Status direct_eval_list(Interp *interp, Value list);

#endif
