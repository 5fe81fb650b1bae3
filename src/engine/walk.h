/* What the files of the direct evaluator share. A function of theirs that gives a Value through a
 * pointer gives a reference with it. */
#ifndef PINION_ENGINE_WALK_H
#define PINION_ENGINE_WALK_H

#include "engine/activation.h"

static inline void walk_push(Interp *interp, Walk *walk) {
    walk->head = (Activation){interp->activation, interp->frame, NULL};
    interp->activation = &walk->head;
}

static inline Status walk_pop(Interp *interp, Walk *walk, Status status) {
    interp->activation = walk->head.outer;
    if (walk->source)
        source_release(walk->source);
    return status;
}

/* The same text in the Walk's Source. */
static inline Text walk_in_source(Interp *interp, Walk *walk, Text text) {
    return (Text){walk_source(interp, walk)->text.at + (text.at - walk->text.at), text.length};
}

Status walk_word(Interp *interp, Walk *walk, const Node *word, Value *value);

#endif
