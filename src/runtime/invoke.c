/* The part of command.h that invokes commands. */
#include "base/stack.h"
#include "runtime/command_trace.h"
#include "runtime/interrupt.h"
#include "value/list.h"
#include "value/shortage.h"

typedef struct {
    Interp *interp;
    Command *command;
    Args words;
    Status status;
} Call;

static Status call_unknown(Interp *interp, Args words) {
    Namespace *ns = command_context(interp, words);
    Value handler = ns->unknown ? ns->unknown : interp->global->unknown;
    HELD Value held = value_retain(handler ? handler : value_new_string("::unknown"));
    HELD_LIST List *prefix = NULL;
    TRY(value_to_list(interp, held, &prefix));
    Command *command = command_find(ns, TEXT(prefix->at[0]));
    if (!command)
        return command_fail_missing(interp, words.at[0]);
    WORDS(call, prefix->count + words.count);
    words_add(&call, list_items(prefix));
    words_add(&call, words);
    /* The handler asks the frame where the name was looked up, which for an alias is global. */
    Frame *frame = interp->frame;
    Namespace *own = frame->ns;
    frame->ns = ns;
    Status status = command_forward(interp, command, call.args);
    frame->ns = own;
    return status;
}

static Status check_interp(Interp *interp) {
    if (interp->depth > interp->max_depth)
        return interp_fail(interp, "TCL LIMIT STACK",
                           "too many nested evaluations (infinite loop?)");
    return interp->deleted ? interrupt_handle(interp) : interrupt_poll(interp);
}

static Status call_checked(Interp *interp, Command *command, Args words) {
    TRY(check_interp(interp));
    /* A handler that has just run may have replaced the command. */
    if (command && command->deleted)
        command = command_find(command_context(interp, words), TEXT(words.at[0]));
    if (!command)
        return call_unknown(interp, words);
    if (!command->traced && !interp->traces)
        return command_call(interp, command, words);
    Status status = command_call_traced(interp, command_retain(command), words);
    command_release(command);
    return status;
}

static void run_call(void *data) {
    Call *call = data;
    call->status = call_checked(call->interp, call->command, call->words);
}

static NOINLINE Status call_carefully(Interp *interp, Command *command, Args words) {
    Call call = {interp, command, words, TCL_OK};
    if (command)
        command_retain(command);
    if (!stack_is_low())
        run_call(&call);
    else if (!stack_extend(run_call, &call))
        call.status = stack_fail(interp);
    if (command)
        command_release(command);
    return call.status;
}

static ALWAYS_INLINE Status call_counted(Interp *interp, Command *command, Args words) {
    interp_reset_result(interp);
    interp->command_count++;
    interp->depth++;
    bool plain = command && !command->traced && interp->watchers == 0 &&
                 interp->depth <= interp->max_depth && !interrupt_is_pending() && !stack_is_low();
    Status status = LIKELY(plain) ? command_call(interp, command, words)
                                  : call_carefully(interp, command, words);
    interp->depth--;
    return UNLIKELY(shortage) && status != TCL_ERROR ? shortage_fail(interp) : status;
}

Status command_forward(Interp *interp, Command *command, Args words) {
    return call_counted(interp, command, words);
}

Status command_invoke(Interp *interp, Command *command, Args words) {
    Status status = call_counted(interp, command, words);
    return UNLIKELY(interp->tail_call) ? command_run_tail_calls(interp, status) : status;
}

static Status forward_with(Interp *interp, Command *command, Args words, Rewrite rewrite) {
    Rewrite outer;
    rewrite_begin(interp, rewrite, &outer);
    return rewrite_end(interp, command_forward(interp, command, words));
}

Status command_forward_rewritten(Interp *interp, Command *command, Args words, Args original,
                                 size_t removed, size_t inserted) {
    return forward_with(interp, command, words,
                        (Rewrite){words.at, original, removed, inserted, .from = NULL});
}

Status command_forward_alias(Interp *interp, Command *command, Args words, Args original,
                             size_t inserted) {
    return forward_with(interp, command, words,
                        (Rewrite){words.at, original, 1, inserted, .from = interp->global});
}

static void log_words(Interp *interp, Args words) {
    HELD Value list = value_retain(list_new(words));
    error_log_command(interp, TEXT(list));
}

static Status make_tail_call(Interp *interp, Namespace *ns, Value call) {
    if (ns->dying && ns != interp->global)
        TRY(namespace_from_value(interp, namespace_name(ns), &ns));
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, call, &words));
    if (words->count == 0)
        return interp_return_empty(interp);
    CommandCache cache = {0};
    Command *command = ns == interp->frame->ns ? command_from_value(interp, words->at[0])
                                               : command_cache_fill(&cache, ns, words->at[0]);
    Status status = command_forward(interp, command, list_items(words));
    if (status == TCL_ERROR)
        log_words(interp, list_items(words));
    return status;
}

Status command_run_tail_calls(Interp *interp, Status status) {
    while (interp->tail_call) {
        HELD Value call = interp->tail_call;
        Namespace *ns = interp->tail_call_namespace;
        interp->tail_call = NULL;
        interp->tail_call_namespace = NULL;
        if (status == TCL_OK)
            status = make_tail_call(interp, ns, call);
        namespace_release(ns);
    }
    return status;
}

Status interp_invoke_prefix(Interp *interp, Value prefix, Args more) {
    HELD Value held = value_retain(prefix);
    HELD_LIST List *list = NULL;
    Status status = value_to_list(interp, prefix, &list);
    if (status == TCL_OK)
        status = shortage_foresee_words(interp, list->count);
    Args head = status == TCL_OK ? list_items(list) : (Args){0};
    WORDS(words, head.count + more.count);
    words_add(&words, head);
    words_add(&words, more);
    if (status != TCL_OK)
        return status;
    if (words.args.count == 0)
        return interp_return_empty(interp);
    status = interp_invoke(interp, words.args);
    if (status == TCL_ERROR)
        log_words(interp, words.args);
    return status;
}
