#include "commands/object_commands.h"

#include "commands/builtins.h"
#include "commands/support.h"
#include "oo/call.h"
#include "runtime/package.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"

static const char tcloo_version[] = "1.1.0";

static ALWAYS_INLINE Status current_call(Interp *interp, Args args, const MethodCall **call) {
    *call = method_call_of_frame(interp->frame);
    if (UNLIKELY(!*call))
        return interp_fail(interp, "TCL OO CONTEXT_REQUIRED",
                           "%s may only be called from inside a method", CSTRING(args.at[0]));
    return TCL_OK;
}

/* --- next --- */

/* The step runs at the level of the method that passes the call on, not below it. */
static Status pass_on(Interp *interp, const MethodCall *call, size_t step, Args args, size_t skip) {
    Frame *frame = interp->frame;
    interp->frame = frame->caller;
    Status status = call_later_step(interp, call, step, args, skip);
    interp->frame = frame;
    return status;
}

static Status next_command(Interp *interp, Args args) {
    const MethodCall *call;
    TRY(current_call(interp, args, &call));
    return pass_on(interp, call, call->step + 1, args, 1);
}

static Status nextto_command(Interp *interp, Args args) {
    const MethodCall *call;
    TRY(current_call(interp, args, &call));
    if (args.count < 2)
        return builtin_wrong_args(interp, args);
    Object *class;
    TRY(oo_object_from_value(interp, args.at[1], &class));
    const char *name = CSTRING(args.at[1]);
    if (!class->is_class)
        return interp_fail(interp, "TCL OO CLASS_REQUIRED", "\"%s\" is not a class", name);
    const Chain *chain = call->chain;
    for (size_t step = chain->filter_count; step < chain->count; step++) {
        if (chain->steps[step].method->declarer != &class->as_class->definitions)
            continue;
        if (step > call->step)
            return pass_on(interp, call, step, args, 2);
        return interp_fail(interp, "TCL OO CLASS_NOT_REACHABLE",
                           "%s implementation by \"%s\" not reachable from here", chain_noun(chain),
                           name);
    }
    return interp_fail(interp, "TCL OO CLASS_NOT_THERE",
                       "%s has no non-filter implementation by \"%s\"", chain_noun(chain), name);
}

/* --- self --- */

static const char *const self_topics[] = {"call",      "caller", "class",  "filter", "method",
                                          "namespace", "next",   "object", "target", NULL};

typedef enum {
    SELF_CALL,
    SELF_CALLER,
    SELF_CLASS,
    SELF_FILTER,
    SELF_METHOD,
    SELF_NAMESPACE,
    SELF_NEXT,
    SELF_OBJECT,
    SELF_TARGET,
} SelfTopic;

static Status return_step(Interp *interp, const Chain *chain, size_t step) {
    if (step >= chain->count)
        return TCL_OK;
    const Method *method = chain->steps[step].method;
    return interp_return(
        interp, list_new(ARGS(oo_name(method->declarer->owner), chain_method_name(chain, method))));
}

static Status return_caller(Interp *interp) {
    const MethodCall *caller = method_call_of_frame(interp->frame->caller);
    if (!caller)
        return interp_fail(interp, "TCL OO CONTEXT_REQUIRED", "caller is not an object");
    const Method *method = call_method(caller);
    return interp_return(interp,
                         list_new(ARGS(oo_name(method->declarer->owner), oo_name(caller->object),
                                       chain_method_name(caller->chain, method))));
}

static Status return_call(Interp *interp, const MethodCall *call) {
    size_t first = call->under_filter ? call->chain->filter_count : 0;
    return interp_return(interp, list_new(ARGS(chain_describe(call->chain, first),
                                               value_new_size(call->step - first))));
}

static Status return_about_filter(Interp *interp, const MethodCall *call, SelfTopic topic) {
    const Definitions *declarer = call->chain->steps[call->step].filter_declarer;
    if (!declarer)
        return interp_fail(interp, "TCL OO UNMATCHED_CONTEXT", "not inside a filtering context");
    if (topic == SELF_TARGET)
        return return_step(interp, call->chain, call->chain->filter_count);
    Value kind = value_new_string(declarer->of_class ? "class" : "object");
    return interp_return(interp,
                         list_new(ARGS(oo_name(declarer->owner), kind, call_method(call)->name)));
}

static Status self_command(Interp *interp, Args args) {
    const MethodCall *call;
    TRY(current_call(interp, args, &call));
    if (args.count > 2)
        return interp_wrong_args(interp, args, 1, "subcommand");
    int topic = SELF_OBJECT;
    if (args.count == 2)
        TRY(keyword_find(interp, args.at[1], self_topics, "subcommand", &topic));
    const Method *method = call_method(call);
    switch ((SelfTopic)topic) {
    case SELF_CALL: return return_call(interp, call);
    case SELF_CALLER: return return_caller(interp);
    case SELF_FILTER:
    case SELF_TARGET: return return_about_filter(interp, call, topic);
    case SELF_METHOD: return interp_return(interp, chain_method_name(call->chain, method));
    case SELF_NAMESPACE: return interp_return(interp, namespace_name(call->object->ns));
    case SELF_NEXT: return return_step(interp, call->chain, call->step + 1);
    case SELF_OBJECT: return interp_return(interp, oo_name(call->object));
    case SELF_CLASS: break;
    }
    if (!method->declarer->of_class)
        return interp_fail(interp, "TCL OO UNMATCHED_CONTEXT", "method not defined by a class");
    return interp_return(interp, oo_name(method->declarer->owner));
}

/* --- oo::copy --- */

static Value optional_name(Args args, size_t place) {
    return place < args.count && !value_is(args.at[place], "") ? args.at[place] : NULL;
}

static Status copy_command(Interp *interp, Args args) {
    Object *original;
    TRY(oo_object_from_value(interp, args.at[1], &original));
    ObjectNames names = {optional_name(args, 2), optional_name(args, 3)};
    if (names.ns && namespace_find(interp->frame->ns, TEXT(names.ns)))
        return interp_fail(interp, NULL, "%s refers to an existing namespace", CSTRING(names.ns));
    HELD_OBJECT Object *copy = NULL;
    TRY(oo_copy(original, names, &copy));
    return interp_return(interp, oo_name(copy));
}

static const Builtin helper_builtins[] = {
    {"next", "?arg ...?", 0, MANY, next_command, "Call the method that this one overrides", NULL},
    {"nextto", "class ?arg...?", 0, MANY, nextto_command,
     "Call one class's version of the running method", NULL},
    {"self", "?subcommand?", 0, MANY, self_command, "Tell about the running method and its object",
     self_topics},
    {0},
};

static const Builtin oo_builtins[] = {
    {"copy", "sourceName ?targetName? ?targetNamespace?", 1, 3, copy_command,
     "Make a copy of an object or a class", NULL},
    {0},
};

void object_commands_install(Interp *interp) {
    ObjectSystem *system = oo_system_new(interp);
    builtin_install(interp, "::oo", oo_builtins);
    builtin_install(interp, "::oo::Helpers", helper_builtins);
    object_methods_install(system);
    object_define_install(interp);
    object_slots_install(system);
    object_info_install(interp);

    builtins_export(system->home, "[a-z]*");
    HELD Value package = value_retain(value_new_string("TclOO"));
    HELD Value version = value_retain(value_new_string(tcloo_version));
    (void)var_set_global(interp, "::oo::version", version);
    (void)var_set_global(interp, "::oo::patchlevel", version);
    package_offer(interp, package, version, value_empty());
    (void)package_provide(interp, "TclOO", tcloo_version, NULL);
}
