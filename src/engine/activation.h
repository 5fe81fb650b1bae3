/* Scripts in progress.
 *
 * They form a chain, innermost first, from which `info frame`, error traces and the origins of
 * scripts are worked out when someone asks. Each is a Run of compiled code or a Walk of text. */
#ifndef PINION_ENGINE_ACTIVATION_H
#define PINION_ENGINE_ACTIVATION_H

#include "engine/code.h"
#include "engine/engine.h"
#include "engine/procedure.h"
#include "parse/script.h"

typedef struct Activation {
    struct Activation *outer;
    Frame *frame;
    Code *code; /* Retained. NULL for a Walk. */
} Activation;

/* A Run comes from the cell pool rather than the C stack, so a procedure can call another without
 * leaving the VM's loop, and a coroutine can be put aside without its stack. */
typedef struct {
    Activation head;
    const Instruction *pc;  /* Kept up to date only when control leaves the VM's loop. */
    Procedure *procedure;   /* Retained. If this is set, so are the next two. */
    Invocation *invocation; /* NULL unless it is a method. */
    Frame own_frame;
    Value spare;       /* Keeps an operand alive while another's traces run. */
    size_t call_temps; /* How many temporaries hold the words of the call in progress. */
    Status caught;     /* What the handler that is starting has caught. */
    Value registers[];
} Run;

typedef struct {
    Activation head;
    Text text;
    Value script;   /* The value that has the text, or NULL. */
    Source *source; /* Made only when it is needed, so its text may be a copy. */
    TraceStyle style;
    bool may_compile;
    bool is_topmost;
    bool traced;         /* An error has been given its command. */
    const Node *command; /* The innermost that is running. NULL if `script` is invoked as a list. */
    Args words;          /* Its words, once they are all known. */
} Walk;

/* Makes the Walk's Source if it has none yet. Borrowed. */
Source *walk_source(Interp *interp, Walk *walk);

/* How many commands `info frame` can describe. */
size_t activation_depth(Interp *interp);

/* The dict for `info frame`, of the command that is `distance` outside the innermost. */
Value activation_describe(Interp *interp, size_t distance);

#endif
