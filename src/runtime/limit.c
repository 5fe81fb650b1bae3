#include "runtime/limit.h"

#include "base/now.h"
#include "runtime/interrupt.h"

/* So many turns with no command between them count as a command, which stops an empty loop. */
enum { TURNS_PER_COMMAND = 8 };

typedef struct LimitHandler {
    struct LimitHandler *next;
    LimitKind kind;
    LimitHandlerProc *proc;
    void *data;
    void (*free)(void *data);
    bool running, removed; /* While it runs, it stays in the list. */
} LimitHandler;

typedef struct Limits {
    Limit of[LIMIT_KIND_COUNT];
    LimitHandler *handlers; /* Newest first. */
    unsigned polls;
    uint64_t last_command_count;
    unsigned idle_turns;
    bool after_wait; /* The time is to be looked at, whatever the granularity. */
} Limits;

static const Limits no_limits = {
    .of = {[LIMIT_COMMANDS] = {.granularity = 1}, [LIMIT_TIME] = {.granularity = 10}}};

static Limits *limits_of(Interp *interp) {
    if (!interp->limits) {
        interp->limits = NEW(Limits);
        *interp->limits = no_limits;
    }
    return interp->limits;
}

Limit limit_get(Interp *interp, LimitKind kind) {
    return (interp->limits ? interp->limits : &no_limits)->of[kind];
}

void limit_enable(Interp *interp, LimitKind kind, bool enabled) {
    Limit *limit = &limits_of(interp)->of[kind];
    limit->exceeded = false;
    if (limit->enabled == enabled)
        return;
    limit->enabled = enabled;
    if (enabled)
        interrupt_hold();
    else
        interrupt_drop_hold();
    if (kind == LIMIT_COMMANDS && enabled)
        interp_add_watcher(interp);
    else if (kind == LIMIT_COMMANDS)
        interp_remove_watcher(interp);
}

void limit_set_bound(Interp *interp, LimitKind kind, int64_t bound) {
    Limit *limit = &limits_of(interp)->of[kind];
    limit->bound = bound;
    limit->exceeded = false;
}

void limit_set_granularity(Interp *interp, LimitKind kind, int granularity) {
    limits_of(interp)->of[kind].granularity = granularity;
}

/* The nearest ancestor that has a time limit and is in the middle of a command, or NULL. */
static Interp *timed_ancestor(Interp *interp) {
    do
        interp = interp->parent;
    while (interp && !(interp->depth > 0 && limit_get(interp, LIMIT_TIME).enabled));
    return interp;
}

bool limit_is_exceeded(Interp *interp) {
    for (Interp *bound = interp; bound; bound = timed_ancestor(bound))
        if (limit_get(bound, LIMIT_TIME).exceeded)
            return true;
    return limit_get(interp, LIMIT_COMMANDS).exceeded;
}

int64_t limit_time_left(Interp *interp) {
    int64_t deadline = INT64_MAX;
    for (; interp; interp = timed_ancestor(interp)) {
        Limit limit = limit_get(interp, LIMIT_TIME);
        if (limit.enabled) {
            interp->limits->after_wait = true;
            deadline = limit.bound < deadline ? limit.bound : deadline;
        }
    }
    if (deadline == INT64_MAX)
        return -1;
    int64_t now = now_since_1970();
    return deadline < now ? 0 : deadline - now + 1;
}

static bool kind_is_due(const Limits *limits, LimitKind kind) {
    const Limit *limit = &limits->of[kind];
    return limit->enabled && (limit->exceeded || (kind == LIMIT_TIME && limits->after_wait) ||
                              limits->polls % (unsigned)limit->granularity == 0);
}

bool limit_is_due(Interp *interp) {
    Limits *limits = interp->limits;
    if (!limits)
        return false;
    limits->polls++;
    return kind_is_due(limits, LIMIT_COMMANDS) || kind_is_due(limits, LIMIT_TIME);
}

static void free_removed_handlers(Limits *limits) {
    for (LimitHandler **link = &limits->handlers; *link;) {
        LimitHandler *handler = *link;
        if (!handler->removed || handler->running) {
            link = &handler->next;
            continue;
        }
        *link = handler->next;
        if (handler->free)
            handler->free(handler->data);
        mem_free(handler);
    }
}

static void run_handlers(Interp *interp, LimitKind kind) {
    for (LimitHandler *handler = interp->limits->handlers; handler; handler = handler->next) {
        if (handler->kind == kind && !handler->running && !handler->removed) {
            handler->running = true;
            interp->yield_barriers++;
            handler->proc(handler->data, (Tcl_Interp *)interp);
            interp->yield_barriers--;
            handler->running = false;
        }
    }
    free_removed_handlers(interp->limits);
}

static Status check_kind(Interp *interp, LimitKind kind) {
    Limit *limit = &interp->limits->of[kind];
    int64_t reached = kind == LIMIT_TIME ? now_since_1970() : (int64_t)interp->command_count;
    if (reached <= limit->bound)
        return TCL_OK;
    limit->exceeded = true;
    run_handlers(interp, kind);
    limit->exceeded = limit->exceeded && reached > limit->bound;
    if (!limit->exceeded)
        return TCL_OK;
    if (kind == LIMIT_TIME)
        return interp_fail(interp, "TCL LIMIT TIME", "time limit exceeded");
    return interp_fail(interp, "TCL LIMIT COMMANDS", "command count limit exceeded");
}

Status limit_check(Interp *interp) {
    Limits *limits = interp->limits;
    if (!limits || interp->deleted)
        return TCL_OK;
    interp_retain(interp);
    Status status = TCL_OK;
    for (LimitKind kind = 0; kind < LIMIT_KIND_COUNT && status == TCL_OK; kind++)
        if (kind_is_due(limits, kind))
            status = check_kind(interp, kind);
    limits->after_wait = false;
    interp_release(interp);
    return status;
}

static Status poll_ancestors(Interp *interp) {
    Interp *ancestor = timed_ancestor(interp);
    if (!ancestor)
        return TCL_OK;
    interp_retain(ancestor);
    Status status = limit_is_due(ancestor) ? limit_check(ancestor) : TCL_OK;
    if (status == TCL_OK)
        status = poll_ancestors(ancestor);
    if (status != TCL_OK)
        error_transfer(ancestor, status, interp);
    interp_release(ancestor);
    return status;
}

void limit_count_turn(Interp *interp) {
    Limits *limits = interp->limits;
    if (limits && limits->of[LIMIT_COMMANDS].enabled) {
        if (limits->last_command_count != interp->command_count)
            limits->idle_turns = 0;
        else if (++limits->idle_turns >= TURNS_PER_COMMAND)
            interp->command_count++;
        limits->last_command_count = interp->command_count;
    }
}

Status limit_poll(Interp *interp) {
    if (limit_is_due(interp))
        TRY(limit_check(interp));
    return poll_ancestors(interp);
}

void limit_add_handler(Interp *interp, LimitKind kind, LimitHandlerProc *proc, void *data,
                       void (*free)(void *data)) {
    Limits *limits = limits_of(interp);
    LimitHandler *handler = NEW(LimitHandler);
    *handler = (LimitHandler){
        .next = limits->handlers, .kind = kind, .proc = proc, .data = data, .free = free};
    limits->handlers = handler;
}

void limit_remove_handler(Interp *interp, LimitKind kind, LimitHandlerProc *proc, void *data) {
    Limits *limits = limits_of(interp);
    for (LimitHandler *handler = limits->handlers; handler; handler = handler->next) {
        if (handler->kind == kind && handler->proc == proc && handler->data == data &&
            !handler->removed) {
            handler->removed = true;
            break;
        }
    }
    free_removed_handlers(limits);
}

void limit_inherit(Interp *child, Interp *parent) {
    for (LimitKind kind = 0; kind < LIMIT_KIND_COUNT; kind++) {
        Limit limit = limit_get(parent, kind);
        if (limit.enabled) {
            limit_set_bound(child, kind, kind == LIMIT_TIME ? limit.bound : 0);
            limit_set_granularity(child, kind, limit.granularity);
            limit_enable(child, kind, true);
        }
    }
}

void limit_detach(Interp *interp) {
    Limits *limits = interp->limits;
    if (!limits)
        return;
    for (LimitKind kind = 0; kind < LIMIT_KIND_COUNT; kind++)
        if (limits->of[kind].enabled)
            interrupt_drop_hold();
    for (LimitHandler *handler = limits->handlers; handler; handler = handler->next)
        handler->removed = true;
    free_removed_handlers(limits);
    mem_free(limits);
    interp->limits = NULL;
}
