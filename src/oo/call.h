/* Calling methods. */
#ifndef PINION_OO_CALL_H
#define PINION_OO_CALL_H

#include "oo/chain.h"
#include "oo/method.h"

/* One step of a chain, running. Whoever started the chain holds it and the object. */
struct MethodCall {
    Object *object;
    Chain *chain;
    size_t step;
    Args words;
    size_t skip;       /* How many words come before the arguments. */
    bool is_last_act;  /* As for an Invocation. */
    bool under_filter; /* The chain was started by a filter, and so passed over the filters. */
};

static inline const Method *call_method(const MethodCall *call) {
    return call->chain->steps[call->step].method;
}

static inline Args call_arguments(const MethodCall *call) {
    return args_from(call->words, call->skip);
}

/* Fails with "wrong # args" unless there are from `min` to `max` arguments. */
static inline Status call_expect(Interp *interp, const MethodCall *call, size_t min, size_t max,
                                 const char *usage) {
    size_t count = call->words.count - call->skip;
    if (LIKELY(count >= min && count <= max))
        return TCL_OK;
    return interp_wrong_args(interp, call->words, call->skip, usage);
}

/* What an object's command and its `my` do. The data is the Object. */
CommandProc oo_object_command, oo_my_command;

/* Calls the method that the second word names, exported or not, and makes any tail call. */
Status call_private(Interp *interp, Object *object, Args words);

/* Runs the constructors or the destructors, if there are any. */
Status call_life_event(Object *object, ChainKind kind, Args words, size_t skip);

/* Runs a later step of the same chain, or fails if there is none or the object is destroyed. */
Status call_later_step(Interp *interp, const MethodCall *call, size_t step, Args words,
                       size_t skip);

#endif
