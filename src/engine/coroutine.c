#include "engine/coroutine.h"

#include "base/stack.h"
#include "engine/compile.h"
#include "engine/run.h"
#include "engine/vm.h"
#include "value/list.h"

typedef enum { STARTING, RUNNING, PARKED, PAUSED, FINISHED } State;

/* The part of an interpreter's state that each coroutine has its own of. */
typedef struct {
    Activation *activation;
    Frame *frame;
    Frame *uplevel_from, *uplevel_to;
    struct Coroutine *coroutine;
    int yield_barriers;
} Situation;

typedef struct Coroutine {
    Interp *interp;
    Command *command; /* NULL once that is deleted. */
    State state;
    Status status;   /* Passes in with each resumption, and out at the end. */
    bool takes_list; /* It waits in `yieldto`. */
    int depth;       /* How many commands are in progress within it. */
    Situation other; /* Its own while it waits, and its resumer's while it runs. */
    Run *base;
    Fiber *fiber; /* While it is running or paused. */
    Value call;   /* The words that it was started with, for traces. */
    Command *first_command;
    Value injected; /* A list of the commands to run at its next resumption, or NULL. */
} Coroutine;

static bool is_waiting(const Coroutine *coroutine) {
    return coroutine->state == PARKED || coroutine->state == PAUSED;
}

static void exchange(Interp *interp, Situation *other) {
    Situation current = {interp->activation, interp->frame,     interp->uplevel.from,
                         interp->uplevel.to, interp->coroutine, interp->yield_barriers};
    interp->activation = other->activation;
    interp->frame = other->frame;
    interp->uplevel.from = other->uplevel_from;
    interp->uplevel.to = other->uplevel_to;
    interp->coroutine = other->coroutine;
    interp->yield_barriers = other->yield_barriers;
    interp->rewrite.target = NULL;
    *other = current;
}

/* Runs the injected commands, the latest first. The last one's result is that of the `yield`. */
static Status wake(Coroutine *coroutine) {
    Status status = coroutine->status;
    if (LIKELY(!coroutine->injected))
        return status;
    HELD Value injected = coroutine->injected;
    coroutine->injected = NULL;
    Args commands = list_items(value_peek_list(injected));
    for (size_t i = commands.count; i > 0 && status == TCL_OK; i--)
        status = interp_invoke_prefix(coroutine->interp, commands.at[i - 1], (Args){0});
    return status;
}

static void carry_on(void *data) {
    Coroutine *coroutine = data;
    Interp *interp = coroutine->interp;
    bool starting = coroutine->state == STARTING;
    coroutine->state = RUNNING;
    Status status = starting ? vm_run_list_call(interp, coroutine->base, coroutine->first_command)
                             : vm_resume(interp, coroutine->base, wake(coroutine));
    if (coroutine->state == RUNNING) {
        coroutine->state = FINISHED;
        coroutine->status = status;
    }
}

static bool find_stack(Coroutine *coroutine) {
    return coroutine->state == PAUSED || (coroutine->fiber = fiber_new(carry_on, coroutine));
}

/* Runs it until it yields or ends; on the caller's stack if it has none of its own. */
static ALWAYS_INLINE void switch_to(Coroutine *coroutine, Status status) {
    Interp *interp = coroutine->interp;
    int outer_depth = interp->depth;
    interp->depth += coroutine->depth;
    coroutine->status = status;
    coroutine->base->head.outer = interp->activation;
    exchange(interp, &coroutine->other);
    if (LIKELY(coroutine->fiber))
        fiber_resume(coroutine->fiber);
    else
        carry_on(coroutine);
    exchange(interp, &coroutine->other);
    coroutine->depth = interp->depth - outer_depth;
    interp->depth = outer_depth;
}

static void coroutine_free(Coroutine *coroutine) {
    value_release(coroutine->call);
    value_clear(&coroutine->injected);
    mem_free(coroutine);
}

/* Frees a coroutine that is waiting, by making its `yield` fail in a way that nothing catches. */
static void unwind(Coroutine *coroutine) {
    Interp *interp = coroutine->interp;
    Outcome outcome = outcome_save(interp, TCL_OK);
    bool was_unwinding = interp->unwinding;
    interp->unwinding = true;
    while (coroutine->state != FINISHED) {
        if (!find_stack(coroutine))
            coroutine->other.yield_barriers++;
        switch_to(coroutine, interp_fail(interp, "TCL COROUTINE DELETED", "coroutine was deleted"));
    }
    interp->unwinding = was_unwinding;
    outcome_restore(interp, &outcome);
    coroutine_free(coroutine);
}

static void command_deleted(void *data) {
    Coroutine *coroutine = data;
    coroutine->command = NULL;
    /* In any other state, resume() is waiting to see to it. */
    if (is_waiting(coroutine))
        unwind(coroutine);
}

static Status finish(Interp *interp, Coroutine *coroutine) {
    Status status = coroutine->status;
    if (status == TCL_ERROR)
        error_log_command(interp, TEXT(coroutine->call));
    if (coroutine->command) {
        Outcome outcome = outcome_save(interp, status);
        command_delete(coroutine->command);
        outcome_restore(interp, &outcome);
    }
    coroutine_free(coroutine);
    return status;
}

static Status resume(Interp *interp, Coroutine *coroutine) {
    if (LIKELY(find_stack(coroutine))) {
        switch_to(coroutine, TCL_OK);
    } else {
        coroutine->status = interp_fail(
            interp, "TCL MEMORY",
            "no stack for the coroutine: not enough memory, or coroutines are nested too deeply");
        if (coroutine->state != STARTING)
            return TCL_ERROR;
        value_clear(&coroutine->base->registers[0]);
        run_pop(interp, coroutine->base);
        coroutine->state = FINISHED;
    }
    if (UNLIKELY(coroutine->state == FINISHED))
        return finish(interp, coroutine);
    if (UNLIKELY(!coroutine->command)) {
        /* What `yieldto` has left is for our caller, not for the calls that are being unwound. */
        Value tail_call = interp->tail_call;
        Namespace *ns = interp->tail_call_namespace;
        interp->tail_call = NULL;
        unwind(coroutine);
        interp->tail_call = tail_call;
        interp->tail_call_namespace = ns;
    }
    return TCL_OK;
}

static Status resume_command(Interp *interp, Args args, void *data) {
    Coroutine *coroutine = data;
    if (!is_waiting(coroutine))
        return interp_fail(interp, "TCL COROUTINE BUSY", "coroutine \"%s\" is already running",
                           CSTRING(args.at[0]));
    if (coroutine->takes_list)
        interp_return(interp, list_new(args_from(args, 1)));
    else if (args.count > 2)
        return interp_wrong_args(interp, args, 1, "?arg?");
    else if (args.count == 2)
        interp_return(interp, args.at[1]);
    return resume(interp, coroutine);
}

/* Makes the Run that invokes the words, in the global frame, without leaving it pushed. */
static Run *new_base(Interp *interp, Args words) {
    if (!interp->list_call)
        interp->list_call = compile_list_call(interp);
    Run *base = run_push(interp, interp->list_call, 1);
    interp->activation = base->head.outer;
    base->head.frame = interp->global_frame;
    base->registers[0] = value_retain(list_new(words));
    return base;
}

Status coroutine_start(Interp *interp, Namespace *ns, Value name, Args words) {
    Coroutine *coroutine = NEW(Coroutine);
    Command *command = command_create_in(ns, name, resume_command, coroutine, command_deleted);
    if (!command) {
        mem_free(coroutine);
        return interp_fail(interp, "TCL LOOKUP NAMESPACE",
                           "can't create coroutine: its namespace is deleted");
    }
    command->holds_frames = true;
    Run *base = new_base(interp, words);
    *coroutine = (Coroutine){.interp = interp,
                             .command = command,
                             .other = {&base->head, interp->global_frame, NULL, NULL, coroutine, 0},
                             .base = base,
                             .call = value_retain(list_new(words)),
                             .first_command = command_from_value(interp, words.at[0])};
    return resume(interp, coroutine);
}

static Status check_may_yield(Interp *interp, const char *command) {
    if (!interp->coroutine)
        return interp_fail(interp, "TCL COROUTINE ILLEGAL_YIELD",
                           "%s can only be called in a coroutine", command);
    if (interp->yield_barriers > 0)
        return interp_fail(interp, "TCL COROUTINE CANT_YIELD", "cannot yield: C stack busy");
    return TCL_OK;
}

static Status pause_running(Coroutine *coroutine, bool takes_list) {
    coroutine->state = PAUSED;
    coroutine->takes_list = takes_list;
    fiber_pause(coroutine->fiber);
    coroutine->state = RUNNING;
    return wake(coroutine);
}

Status coroutine_yield(Interp *interp) {
    TRY(check_may_yield(interp, "yield"));
    return pause_running(interp->coroutine, false);
}

Status coroutine_yield_to(Interp *interp, Args words) {
    TRY(check_may_yield(interp, "yieldto"));
    if (interp->frame->ns->dying)
        return interp_fail(interp, "TCL COROUTINE YIELDTO_IN_DELETED",
                           "yieldto called in deleted namespace");
    interp->tail_call = value_retain(list_new(words));
    interp->tail_call_namespace = namespace_retain(interp->frame->ns);
    return pause_running(interp->coroutine, true);
}

bool coroutine_park(Interp *interp, const Run *entry) {
    Coroutine *coroutine = interp->coroutine;
    if (!coroutine || coroutine->base != entry)
        return false;
    coroutine->state = PARKED;
    coroutine->takes_list = false;
    return true;
}

Command *coroutine_command(const Interp *interp) {
    return interp->coroutine ? interp->coroutine->command : NULL;
}

const char *coroutine_kind(const Command *command) {
    if (command->proc != resume_command)
        return NULL;
    const Coroutine *coroutine = command->data;
    if (!is_waiting(coroutine))
        return "active";
    return coroutine->takes_list ? "yieldto" : "yield";
}

Status coroutine_inject(Interp *interp, Command *command, Args words) {
    Coroutine *coroutine = command->data;
    if (!is_waiting(coroutine))
        return interp_fail(interp, "TCL COROUTINE ACTIVE",
                           "can only inject a command into a suspended coroutine");
    HELD Value call = value_retain(list_new(words));
    return list_append(interp, &coroutine->injected, ARGS(call));
}
