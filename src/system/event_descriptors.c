/* Waiting for descriptors.
 *
 * The wait itself is always a poll(). Where there is epoll, its one descriptor stands in that poll
 * for all those that it accepts, so that idle connections cost nothing. */
#include "system/event_private.h"

#include "base/thread.h"
#include "runtime/interrupt.h"
#include "system/posix.h"

#include <poll.h>

#ifdef __linux__
#include <sys/epoll.h>
#endif

typedef struct {
    Tcl_FileProc *proc; /* NULL if the descriptor is not watched. */
    void *data;
    int mask;
    int ready;   /* What its queued event is to report. */
    size_t slot; /* Its place in the poll, or zero if epoll has it. */
} Watcher;

enum { WAKE_SLOT, EXTRA_SLOT, EPOLL_SLOT, FIXED_SLOTS };

typedef struct {
    Watcher *watchers; /* By descriptor. */
    size_t watcher_count;
    struct pollfd *slots;
    size_t slot_count;
} Poller;

typedef struct {
    Tcl_Event head;
    int descriptor;
} DescriptorEvent;

static THREAD_LOCAL Poller poller;

static void free_poller(void) {
    descriptor_close(&poller.slots[EPOLL_SLOT].fd);
    mem_free(poller.watchers);
    mem_free(poller.slots);
    poller = (Poller){0};
}

static void prepare_poller(void) {
    if (poller.slots)
        return;
    while (poller.slot_count < FIXED_SLOTS)
        ARRAY_PUSH(poller.slots, poller.slot_count, (struct pollfd){-1, POLLIN, 0});
    thread_at_exit(free_poller);
}

static Watcher *watcher_of(int descriptor) {
    bool known = (size_t)descriptor < poller.watcher_count && poller.watchers[descriptor].proc;
    return known ? &poller.watchers[descriptor] : NULL;
}

static short poll_events(int mask) {
    return (short)((mask & TCL_READABLE ? POLLIN : 0) | (mask & TCL_WRITABLE ? POLLOUT : 0) |
                   (mask & TCL_EXCEPTION ? POLLPRI : 0));
}

static int serve_descriptor(Tcl_Event *event, int flags) {
    if (!(flags & TCL_FILE_EVENTS))
        return false;
    Watcher *watcher = watcher_of(((DescriptorEvent *)event)->descriptor);
    if (watcher) {
        int mask = watcher->ready & watcher->mask;
        watcher->ready = 0;
        if (mask)
            watcher->proc(watcher->data, mask);
    }
    return true;
}

static void note_ready(int descriptor, unsigned events) {
    Watcher *watcher = watcher_of(descriptor);
    if (!watcher)
        return;
    /* When the other end is gone, whatever is tried next will not block. */
    if (events & (POLLERR | POLLHUP | POLLNVAL))
        events |= POLLIN | POLLOUT;
    int ready = watcher->mask &
                ((events & POLLIN ? TCL_READABLE : 0) | (events & POLLOUT ? TCL_WRITABLE : 0) |
                 (events & POLLPRI ? TCL_EXCEPTION : 0));
    if (ready && !watcher->ready) {
        DescriptorEvent *event = mem_alloc(sizeof *event);
        *event = (DescriptorEvent){{serve_descriptor, NULL}, descriptor};
        event_queue(&event->head, TCL_QUEUE_TAIL);
    }
    watcher->ready |= ready;
}

#ifdef __linux__

static_assert(POLLIN == (int)EPOLLIN && POLLOUT == (int)EPOLLOUT && POLLPRI == (int)EPOLLPRI &&
                  POLLERR == (int)EPOLLERR && POLLHUP == (int)EPOLLHUP,
              "poll and epoll use the same bits");

/* False for a descriptor that it will not take, such as a regular file's. */
static bool tell_epoll(int descriptor, int old_mask, int mask) {
    int *epoll = &poller.slots[EPOLL_SLOT].fd;
    if (*epoll < 0)
        *epoll = epoll_create1(EPOLL_CLOEXEC);
    struct epoll_event event = {(uint32_t)poll_events(mask), {.fd = descriptor}};
    int operation = !mask ? EPOLL_CTL_DEL : old_mask ? EPOLL_CTL_MOD : EPOLL_CTL_ADD;
    return epoll_ctl(*epoll, operation, descriptor, &event) == 0;
}

static void collect_from_epoll(void) {
    struct epoll_event events[256];
    int count = epoll_wait(poller.slots[EPOLL_SLOT].fd, events, COUNT_OF(events), 0);
    for (int i = 0; i < count; i++)
        note_ready(events[i].data.fd, events[i].events);
}

static int poll_for(struct pollfd *slots, size_t count, int64_t microseconds) {
    struct timespec wait = {microseconds / 1000000, microseconds % 1000000 * 1000};
    return ppoll(slots, count, microseconds < 0 ? NULL : &wait, NULL);
}

#else

static bool tell_epoll(UNUSED int descriptor, UNUSED int old_mask, UNUSED int mask) {
    return false;
}

static void collect_from_epoll(void) {}

static int poll_for(struct pollfd *slots, size_t count, int64_t microseconds) {
    int64_t milliseconds = microseconds < 0 ? -1 : microseconds / 1000 + (microseconds % 1000 > 0);
    return poll(slots, (nfds_t)count, (int)wait_min(milliseconds, INT32_MAX));
}

#endif

void event_watch(int descriptor, int mask, Tcl_FileProc *proc, void *data) {
    if (!poll_events(mask) || descriptor < 0) {
        event_unwatch(descriptor);
        return;
    }
    prepare_poller();
    while (poller.watcher_count <= (size_t)descriptor)
        ARRAY_PUSH(poller.watchers, poller.watcher_count, (Watcher){0});
    Watcher *watcher = &poller.watchers[descriptor];
    if (!watcher->slot && mask != watcher->mask && !tell_epoll(descriptor, watcher->mask, mask)) {
        watcher->slot = poller.slot_count;
        ARRAY_PUSH(poller.slots, poller.slot_count, (struct pollfd){descriptor, 0, 0});
    }
    if (watcher->slot)
        poller.slots[watcher->slot].events = poll_events(mask);
    *watcher = (Watcher){proc, data, mask, watcher->ready, watcher->slot};
}

void event_unwatch(int descriptor) {
    Watcher *watcher = watcher_of(descriptor);
    if (!watcher)
        return;
    if (watcher->slot) {
        struct pollfd last = poller.slots[--poller.slot_count];
        poller.slots[watcher->slot] = last;
        poller.watchers[last.fd].slot = watcher->slot;
    } else {
        tell_epoll(descriptor, watcher->mask, 0);
    }
    *watcher = (Watcher){0};
}

/* Says whether the wait was roused. The first slot is for the thread's own descriptor. */
static bool wait_on(struct pollfd *slots, size_t count, int64_t microseconds) {
    slots[WAKE_SLOT].fd = interrupt_wake_fd();
    if (poll_for(slots, count, microseconds) < 0) {
        for (size_t i = 0; i < count; i++)
            slots[i].revents = 0;
        return true;
    }
    if (slots[WAKE_SLOT].revents)
        interrupt_drain_wake_fd();
    return slots[WAKE_SLOT].revents;
}

Waking descriptors_wait(int64_t microseconds, int extra) {
    prepare_poller();
    if (microseconds == 0 && extra < 0 && poller.watcher_count == 0)
        return (Waking){0};
    poller.slots[EXTRA_SLOT].fd = extra;
    bool roused = wait_on(poller.slots, poller.slot_count, microseconds);
    if (poller.slots[EPOLL_SLOT].revents)
        collect_from_epoll();
    for (size_t i = FIXED_SLOTS; i < poller.slot_count; i++)
        if (poller.slots[i].revents)
            note_ready(poller.slots[i].fd, (unsigned short)poller.slots[i].revents);
    return (Waking){roused, poller.slots[EXTRA_SLOT].revents};
}

bool event_pause(int64_t microseconds, int descriptor, int mask) {
    struct pollfd slots[] = {{-1, POLLIN, 0}, {descriptor, poll_events(mask), 0}};
    wait_on(slots, COUNT_OF(slots), microseconds);
    return slots[EXTRA_SLOT].revents;
}
