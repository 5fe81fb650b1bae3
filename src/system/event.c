#include "system/event_private.h"

#include "base/thread.h"
#include "runtime/interrupt.h"
#include "runtime/limit.h"

typedef struct {
    Tcl_EventSetupProc *setup;
    Tcl_EventCheckProc *check;
    void *data;
    uint64_t serial; /* Rises along the array. */
} EventSource;

typedef struct {
    Tcl_Event *event;
    Tcl_QueuePosition position;
} Delivery;

/* Other threads never touch a queue. They leave events here, and its own thread takes them in. */
typedef struct Mailbox {
    pthread_t thread;
    Doorbell *doorbell;
    Delivery *deliveries;
    _Atomic size_t count;
    struct Mailbox *next;
} Mailbox;

typedef struct {
    Tcl_Event *first, *last;
    Tcl_Event *mark; /* The latest of those queued with TCL_QUEUE_MARK. */
    EventSource *sources;
    size_t source_count;
    uint64_t source_serial;
    int64_t wait;
    bool service_is_off;
    bool will_be_freed;
    Mailbox *mailbox;
} Loop;

static THREAD_LOCAL Loop loop;
static pthread_mutex_t mailbox_lock = PTHREAD_MUTEX_INITIALIZER;
static Mailbox *mailboxes;

static void take_deliveries(void) {
    Mailbox *mailbox = loop.mailbox;
    if (!mailbox || mailbox->count == 0)
        return;
    pthread_mutex_lock(&mailbox_lock);
    SCOPED(mem_cleanup) Delivery *deliveries = mailbox->deliveries;
    size_t count = mailbox->count;
    mailbox->deliveries = NULL;
    mailbox->count = 0;
    pthread_mutex_unlock(&mailbox_lock);
    for (size_t i = 0; i < count; i++)
        event_queue(deliveries[i].event, deliveries[i].position);
}

static void free_loop(void) {
    pthread_mutex_lock(&mailbox_lock);
    for (Mailbox **link = &mailboxes; *link; link = &(*link)->next) {
        if (*link == loop.mailbox) {
            *link = loop.mailbox->next;
            break;
        }
    }
    pthread_mutex_unlock(&mailbox_lock);
    take_deliveries();
    for (Tcl_Event *event; (event = loop.first); mem_free(event))
        loop.first = event->nextPtr;
    mem_free(loop.mailbox);
    mem_free(loop.sources);
    loop = (Loop){0};
}

static void arrange_to_free_loop(void) {
    if (!loop.will_be_freed)
        thread_at_exit(free_loop);
    loop.will_be_freed = true;
}

void event_open_to_threads(void) {
    if (loop.mailbox)
        return;
    loop.mailbox = NEW(Mailbox);
    loop.mailbox->thread = pthread_self();
    loop.mailbox->doorbell = interrupt_doorbell();
    /* After the doorbell is made, so that the mailbox goes before that does. */
    thread_at_exit(free_loop);
    pthread_mutex_lock(&mailbox_lock);
    loop.mailbox->next = mailboxes;
    mailboxes = loop.mailbox;
    pthread_mutex_unlock(&mailbox_lock);
}

/* The caller holds the lock. */
static Mailbox *mailbox_of(pthread_t thread) {
    Mailbox *mailbox = mailboxes;
    while (mailbox && !pthread_equal(mailbox->thread, thread))
        mailbox = mailbox->next;
    return mailbox;
}

void event_queue_in_thread(pthread_t thread, Tcl_Event *event, Tcl_QueuePosition position) {
    if (pthread_equal(thread, pthread_self())) {
        event_queue(event, position);
        return;
    }
    pthread_mutex_lock(&mailbox_lock);
    Mailbox *mailbox = mailbox_of(thread);
    if (mailbox)
        ARRAY_PUSH(mailbox->deliveries, mailbox->count, (Delivery){event, position});
    else
        mem_free(event);
    pthread_mutex_unlock(&mailbox_lock);
}

void event_alert_thread(pthread_t thread) {
    pthread_mutex_lock(&mailbox_lock);
    Mailbox *mailbox = mailbox_of(thread);
    if (mailbox)
        interrupt_ring(mailbox->doorbell);
    pthread_mutex_unlock(&mailbox_lock);
}

void event_queue(Tcl_Event *event, Tcl_QueuePosition position) {
    arrange_to_free_loop();
    Tcl_Event *before = position == TCL_QUEUE_TAIL   ? loop.last
                        : position == TCL_QUEUE_MARK ? loop.mark
                                                     : NULL;
    Tcl_Event **link = before ? &before->nextPtr : &loop.first;
    event->nextPtr = *link;
    *link = event;
    if (!event->nextPtr)
        loop.last = event;
    if (position == TCL_QUEUE_MARK)
        loop.mark = event;
}

static void delete_event(Tcl_Event *event) {
    Tcl_Event *before = NULL;
    for (Tcl_Event *other = loop.first; other != event; other = other->nextPtr)
        before = other;
    *(before ? &before->nextPtr : &loop.first) = event->nextPtr;
    if (loop.last == event)
        loop.last = before;
    if (loop.mark == event)
        loop.mark = before;
    mem_free(event);
}

/* An event that is being served has no `proc`, and stays queued until that is over. */
void event_delete_matching(Tcl_EventDeleteProc *matches, void *data) {
    take_deliveries();
    for (Tcl_Event *event = loop.first, *next; event; event = next) {
        bool doomed = event->proc && matches(event, data);
        next = event->nextPtr;
        if (doomed)
            delete_event(event);
    }
}

static int with_default_kinds(int flags) {
    return flags & TCL_ALL_EVENTS ? flags : flags | TCL_ALL_EVENTS;
}

static bool run_async_handlers(void) {
    if (!async_is_ready())
        return false;
    async_invoke(NULL, TCL_OK);
    return true;
}

bool event_serve_queued(int flags) {
    if (run_async_handlers())
        return true;
    take_deliveries();
    for (Tcl_Event *event = loop.first; event; event = event->nextPtr) {
        Tcl_EventProc *proc = event->proc;
        event->proc = NULL;
        if (proc && proc(event, with_default_kinds(flags))) {
            delete_event(event);
            return true;
        }
        event->proc = proc;
    }
    return false;
}

void event_add_source(Tcl_EventSetupProc *setup, Tcl_EventCheckProc *check, void *data) {
    arrange_to_free_loop();
    ARRAY_PUSH(loop.sources, loop.source_count,
               (EventSource){setup, check, data, loop.source_serial++});
}

void event_remove_source(Tcl_EventSetupProc *setup, Tcl_EventCheckProc *check, void *data) {
    for (size_t i = loop.source_count; i-- > 0;) {
        EventSource *source = &loop.sources[i];
        if (source->setup == setup && source->check == check && source->data == data) {
            memmove(source, source + 1, (--loop.source_count - i) * sizeof *source);
            return;
        }
    }
}

/* Newest first. Any of them may add and remove others. */
static void call_sources(bool checking, int flags) {
    uint64_t previous = UINT64_MAX;
    for (size_t i = loop.source_count; i > 0; i = size_min(i - 1, loop.source_count)) {
        EventSource source = loop.sources[i - 1];
        Tcl_EventSetupProc *proc = checking ? source.check : source.setup;
        if (source.serial < previous && proc)
            proc(source.data, flags);
        previous = source.serial < previous ? source.serial : previous;
    }
}

void event_limit_wait(int64_t microseconds) {
    loop.wait = wait_min(loop.wait, microseconds < 0 ? 0 : microseconds);
}

void event_wait(int64_t microseconds) {
    descriptors_wait(microseconds, -1);
}

/* Waits as long as the sources allow, but no longer than `limit`, and queues what has happened. */
static Waking gather_events(int flags, int64_t limit, int extra) {
    loop.wait = limit;
    if ((flags & TCL_DONT_WAIT) || ((flags & TCL_IDLE_EVENTS) && idle_is_pending()))
        loop.wait = 0;
    call_sources(false, flags);
    if (flags & TCL_TIMER_EVENTS)
        loop.wait = wait_min(loop.wait, timers_wait());
    Waking waking = descriptors_wait(loop.wait, extra);
    call_sources(true, flags);
    if (flags & TCL_TIMER_EVENTS)
        timers_check();
    return waking;
}

static bool serve_queued_or_idle(int flags) {
    return event_serve_queued(flags) || ((flags & TCL_IDLE_EVENTS) && idle_run());
}

static bool take_turn(int flags, int64_t limit) {
    if ((flags & TCL_ALL_EVENTS) == TCL_IDLE_EVENTS)
        return run_async_handlers() || idle_run();
    if (event_serve_queued(flags))
        return true;
    for (;;) {
        bool roused = gather_events(flags, limit, -1).roused;
        if (serve_queued_or_idle(flags))
            return true;
        if (roused || limit != FOR_EVER || (flags & TCL_DONT_WAIT))
            return false;
    }
}

static bool do_one(int flags, int64_t limit) {
    int mode = event_set_service_mode(TCL_SERVICE_NONE);
    bool served = take_turn(with_default_kinds(flags), limit);
    event_set_service_mode(mode);
    return served;
}

bool event_do_one(int flags) {
    return do_one(flags, FOR_EVER);
}

static Status do_one_for(Interp *interp, int flags, bool *served) {
    /* With the descriptor made first, no interrupt can slip in between the poll and the wait. */
    interrupt_wake_fd();
    TRY(interrupt_poll(interp));
    bool did_something = do_one(flags, interrupt_wait_limit(interp));
    if (served)
        *served = did_something;
    interp_reset_result(interp);
    return interrupt_handle(interp);
}

Status event_do_one_for(Interp *interp, int flags, bool *served) {
    Status status = do_one_for(interp, flags, served);
    if (status != TCL_OK && limit_is_exceeded(interp))
        interp_return_string(interp, "limit exceeded");
    return status;
}

bool event_wait_for_input(int descriptor, void (*before_event)(void *data), void *data) {
    take_deliveries();
    bool has_work = loop.first || async_is_ready();
    Waking waking = gather_events(TCL_ALL_EVENTS, has_work ? 0 : FOR_EVER, descriptor);
    if (waking.extra_ready)
        return true;
    take_deliveries();
    if (before_event && (loop.first || idle_is_pending() || async_is_ready()))
        before_event(data);
    serve_queued_or_idle(TCL_ALL_EVENTS);
    return false;
}

Status event_sleep(Interp *interp, int64_t microseconds) {
    int64_t start = timer_now();
    for (;;) {
        int64_t left = microseconds - (timer_now() - start);
        if (left > 0)
            interrupt_wake_fd();
        if (interp)
            TRY(interrupt_handle(interp));
        if (left <= 0)
            return TCL_OK;
        event_pause(wait_min(left, interrupt_wait_limit(interp)), -1, 0);
    }
}

bool event_serve_all(void) {
    if (loop.service_is_off)
        return false;
    loop.service_is_off = true;
    gather_events(TCL_ALL_EVENTS, 0, -1);
    bool served = false;
    while (event_serve_queued(TCL_ALL_EVENTS))
        served = true;
    served |= idle_run();
    loop.service_is_off = false;
    return served;
}

int event_service_mode(void) {
    return loop.service_is_off ? TCL_SERVICE_NONE : TCL_SERVICE_ALL;
}

int event_set_service_mode(int mode) {
    int previous = event_service_mode();
    loop.service_is_off = mode == TCL_SERVICE_NONE;
    return previous;
}
