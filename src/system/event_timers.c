/* Timers and idle calls.
 *
 * Timers live in numbered slots, so that a TimerId finds its own at once; a binary heap of slot
 * numbers keeps them in order. */
#include "system/event_private.h"

#include "base/now.h"
#include "base/thread.h"

typedef struct {
    EventProc *proc; /* NULL if the slot is free. */
    void *data;
    int64_t due;
    uint64_t serial;
    uint32_t place; /* In the heap; or for a free slot, one more than the next free one. */
} Timer;

typedef struct IdleCall {
    EventProc *proc;
    void *data;
    uint64_t serial;
    struct IdleCall *next;
} IdleCall;

typedef struct {
    Timer *slots;
    uint32_t *heap;
    size_t slot_count, count;
    uint32_t first_free; /* One more than its number. */
    uint64_t serial;
    bool event_is_queued;
    bool will_be_freed;
    IdleCall *first_idle, *last_idle;
} Schedule;

static THREAD_LOCAL Schedule schedule;

static void free_schedule(void) {
    for (IdleCall *call; (call = schedule.first_idle); mem_free(call))
        schedule.first_idle = call->next;
    mem_free(schedule.slots);
    mem_free(schedule.heap);
    schedule = (Schedule){.serial = schedule.serial};
}

static uint64_t next_serial(void) {
    if (!schedule.will_be_freed)
        thread_at_exit(free_schedule);
    schedule.will_be_freed = true;
    return ++schedule.serial;
}

int64_t timer_now(void) {
    return now_by_clock(CLOCK_MONOTONIC);
}

static bool is_earlier(uint32_t slot, uint32_t other) {
    const Timer *a = &schedule.slots[slot], *b = &schedule.slots[other];
    return a->due != b->due ? a->due < b->due : a->serial < b->serial;
}

static void put_in_heap(size_t place, uint32_t slot) {
    schedule.heap[place] = slot;
    schedule.slots[slot].place = (uint32_t)place;
}

/* Moves the gap at `place` up or down to where the timer belongs, and puts it there. */
static void settle(size_t place, uint32_t slot) {
    const uint32_t *heap = schedule.heap;
    for (; place > 0 && is_earlier(slot, heap[(place - 1) / 2]); place = (place - 1) / 2)
        put_in_heap(place, heap[(place - 1) / 2]);
    for (size_t child; (child = 2 * place + 1) < schedule.count; place = child) {
        if (child + 1 < schedule.count && is_earlier(heap[child + 1], heap[child]))
            child++;
        if (!is_earlier(heap[child], slot))
            break;
        put_in_heap(place, heap[child]);
    }
    put_in_heap(place, slot);
}

static TimerId id_of(uint32_t slot) {
    return (TimerId)schedule.slots[slot].serial << 32 | (slot + 1);
}

TimerId timer_start(int64_t microseconds, EventProc *proc, void *data) {
    if (!schedule.first_free) {
        ARRAY_PUSH(schedule.slots, schedule.slot_count, (Timer){0});
        schedule.first_free = (uint32_t)schedule.slot_count;
    }
    uint32_t slot = schedule.first_free - 1;
    schedule.first_free = schedule.slots[slot].place;

    int64_t due;
    if (__builtin_add_overflow(timer_now(), microseconds < 0 ? 0 : microseconds, &due))
        due = INT64_MAX;
    schedule.slots[slot] = (Timer){proc, data, due, next_serial(), 0};
    ARRAY_PUSH(schedule.heap, schedule.count, slot);
    settle(schedule.count - 1, slot);
    return id_of(slot);
}

void timer_cancel(TimerId id) {
    uint32_t slot = (uint32_t)id - 1;
    if (slot >= schedule.slot_count || !schedule.slots[slot].proc || id_of(slot) != id)
        return;
    size_t place = schedule.slots[slot].place;
    if (place < --schedule.count)
        settle(place, schedule.heap[schedule.count]);
    schedule.slots[slot] = (Timer){.place = schedule.first_free};
    schedule.first_free = slot + 1;
}

int64_t timers_wait(void) {
    if (schedule.count == 0)
        return FOR_EVER;
    int64_t wait = schedule.slots[schedule.heap[0]].due - timer_now();
    return wait < 0 ? 0 : wait;
}

/* Timers that are started meanwhile wait for the next turn, so they cannot starve the rest. */
static int serve_timers(UNUSED Tcl_Event *event, int flags) {
    if (!(flags & TCL_TIMER_EVENTS))
        return false;
    schedule.event_is_queued = false;
    int64_t now = timer_now();
    for (uint64_t newest = schedule.serial; schedule.count > 0;) {
        Timer timer = schedule.slots[schedule.heap[0]];
        if (timer.due > now || timer.serial > newest)
            break;
        timer_cancel(id_of(schedule.heap[0]));
        timer.proc(timer.data);
    }
    return true;
}

void timers_check(void) {
    if (schedule.event_is_queued || timers_wait() != 0)
        return;
    schedule.event_is_queued = true;
    Tcl_Event *event = NEW(Tcl_Event);
    event->proc = serve_timers;
    event_queue(event, TCL_QUEUE_TAIL);
}

void idle_add(EventProc *proc, void *data) {
    IdleCall *call = mem_alloc(sizeof *call);
    *call = (IdleCall){proc, data, next_serial(), NULL};
    *(schedule.first_idle ? &schedule.last_idle->next : &schedule.first_idle) = call;
    schedule.last_idle = call;
}

void idle_cancel(EventProc *proc, void *data) {
    for (IdleCall **link = &schedule.first_idle, *call; (call = *link);) {
        if (call->proc == proc && call->data == data) {
            *link = call->next;
            mem_free(call);
        } else {
            link = &call->next;
            schedule.last_idle = call;
        }
    }
}

bool idle_is_pending(void) {
    return schedule.first_idle;
}

bool idle_run(void) {
    bool any = idle_is_pending();
    for (uint64_t newest = schedule.serial;
         schedule.first_idle && schedule.first_idle->serial <= newest;) {
        IdleCall call = *schedule.first_idle;
        mem_free(schedule.first_idle);
        schedule.first_idle = call.next;
        call.proc(call.data);
    }
    return any;
}
