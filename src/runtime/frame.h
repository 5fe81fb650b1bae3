/* Frames: the levels that `upvar`, `uplevel` and `info level` count.
 *
 * A procedure's frame has local variables. Those that its body names are slots, which the VM uses
 * as registers; any others go in a table. Other frames, such as that of `namespace eval`, have only
 * their namespace's variables. */
#ifndef PINION_RUNTIME_FRAME_H
#define PINION_RUNTIME_FRAME_H

#include "runtime/namespace.h"

/* The names of a compiled body's slots. */
typedef struct {
    uint64_t id;   /* Never used again in this process. */
    Table numbers; /* From a name to the number of its first slot. */
    Value *names;
    size_t count;
} Locals;

/* What a method keeps in its frame: the head of a larger struct of the object system's. */
typedef struct FrameExtension {
    /* `name`, which has no slot, is about to be looked up for the first time. Gives the variable
     * that it stands for, or NULL if it is an ordinary local. */
    struct Var *(*resolve)(struct FrameExtension *self, Value name);
    /* The names that `resolve` knows. May be NULL. */
    Args (*names)(struct FrameExtension *self);
} FrameExtension;

struct Frame {
    Frame *caller; /* One level up. NULL for the global frame. */
    Namespace *ns;
    Args words;           /* The call, for `info level`. */
    const Locals *locals; /* NULL unless this is a procedure's frame. */
    Value *slots;
    Table *more_locals; /* To slots. NULL until needed. */
    FrameExtension *extension;
    Value tail_call; /* What `tailcall` has asked for. */
    int level;
};

/* Makes `frame`, which the caller provides, the current one. It has no local variables. */
static inline void frame_push(Interp *interp, Frame *frame, Namespace *ns, Args words) {
    Frame *caller = interp->frame;
    *frame = (Frame){.caller = caller, .ns = ns, .words = words, .level = caller->level + 1};
    ns->activations++;
    interp->frame = frame;
}

static inline void frame_pop(Interp *interp, Frame *frame) {
    interp->frame = frame->caller;
    if (--frame->ns->activations == 0 && UNLIKELY(frame->ns->dying))
        namespace_finish_deletion(frame->ns);
}

/* The current frame or the caller that is at `level`, or NULL. */
Frame *frame_at_level(Interp *interp, int64_t level);

/* Reads the optional level of `upvar` or `uplevel`, such as 1 or #0. If `word` is NULL or does not
 * look like a level, the frame is one level up and `*was_level` is false. */
Status frame_from_level(Interp *interp, Value word, Frame **frame, bool *was_level);

#endif
