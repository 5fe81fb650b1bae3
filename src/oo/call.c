#include "oo/call.h"

#include "base/stack.h"

static ALWAYS_INLINE Status run_step(Interp *interp, MethodCall *call) {
    Object *object = call->object;
    const Method *method = call_method(call);
    bool was_filtering = object->filtering;
    object->filtering = call->under_filter || call->step < call->chain->filter_count;
    Status status = method->type->run(interp, call, method->data);
    object->filtering = was_filtering;
    return status;
}

static ALWAYS_INLINE Status run_chain(Interp *interp, MethodCall *call) {
    call->chain->references++;
    oo_retain(call->object);
    Status status = run_step(interp, call);
    chain_release(call->chain);
    oo_release(call->object);
    return status;
}

static ALWAYS_INLINE Status start(Interp *interp, Object *object, Chain *chain, Args words,
                                  size_t skip) {
    MethodCall call = {
        .object = object,
        .chain = chain,
        .step = object->filtering ? chain->filter_count : 0,
        .words = words,
        .skip = skip,
        .is_last_act = true,
        .under_filter = object->filtering,
    };
    return run_chain(interp, &call);
}

static Status call_without_method(Interp *interp, Object *object, Args words) {
    Chain *chain = chain_for_no_method(receiver_of(object));
    Status status = chain->count > chain->filter_count
                        ? start(interp, object, chain, words, 1)
                        : interp_wrong_args(interp, words, 1, "method ?arg ...?");
    chain_release(chain);
    return status;
}

static NOINLINE Status dispatch_slowly(Interp *interp, Object *object, Args words, Access access) {
    if (!object->instance_of.class)
        return command_fail_missing(interp, words.at[0]);
    if (words.count < 2)
        return call_without_method(interp, object, words);
    Chain *chain = chain_for_method(receiver_of(object), words.at[1], access);
    if (chain->count == chain->filter_count)
        return interp_fail_about(
            interp, "TCL LOOKUP METHOD", CSTRING(words.at[1]),
            "impossible to invoke method \"%s\": no defined method or unknown method",
            CSTRING(words.at[1]));
    return start(interp, object, chain, words, chain->kind == CHAIN_UNKNOWN ? 1 : 2);
}

static ALWAYS_INLINE Status dispatch(Interp *interp, Object *object, Args words, Access access) {
    if (LIKELY(words.count >= 2 && object->instance_of.class)) {
        Chain *chain = chain_remembered(object, words.at[1], access);
        if (LIKELY(chain))
            return start(interp, object, chain, words, 2);
    }
    return dispatch_slowly(interp, object, words, access);
}

Status oo_object_command(Interp *interp, Args words, void *object) {
    return dispatch(interp, object, words, CALL_PUBLIC);
}

Status oo_my_command(Interp *interp, Args words, void *object) {
    return dispatch(interp, object, words, CALL_PRIVATE);
}

Status call_private(Interp *interp, Object *object, Args words) {
    TRY(stack_check(interp));
    interp_reset_result(interp);
    return command_run_tail_calls(interp, oo_my_command(interp, words, object));
}

Status call_life_event(Object *object, ChainKind kind, Args words, size_t skip) {
    Chain *chain = chain_for_life_event(receiver_of(object), kind);
    if (chain->count == 0)
        return TCL_OK;
    MethodCall call = {.object = object, .chain = chain, .words = words, .skip = skip};
    return run_chain(object->system->interp, &call);
}

Status call_later_step(Interp *interp, const MethodCall *call, size_t step, Args words,
                       size_t skip) {
    if (step >= call->chain->count || !call->object->instance_of.class) {
        if (interp->deleted)
            return TCL_OK;
        return interp_fail(interp, "TCL OO NOTHING_NEXT", "no next %s implementation",
                           chain_noun(call->chain));
    }
    MethodCall later = {call->object, call->chain, step, words, skip, true, call->under_filter};
    return run_step(interp, &later);
}
