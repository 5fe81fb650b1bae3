/* What the event loop needs from its built-in sources. */
#ifndef PINION_SYSTEM_EVENT_PRIVATE_H
#define PINION_SYSTEM_EVENT_PRIVATE_H

#include "system/event.h"

enum { FOR_EVER = -1 };

/* The shorter of two waits. */
static inline int64_t wait_min(int64_t a, int64_t b) {
    return a < 0 || (b >= 0 && b < a) ? b : a;
}

typedef struct {
    bool roused;      /* By a signal, or by another thread. */
    bool extra_ready; /* The extra descriptor is readable. */
} Waking;

/* Waits, and queues an event for each watched descriptor that is ready. `extra` may be -1. */
Waking descriptors_wait(int64_t microseconds, int extra);

/* How long until the next timer is due. */
int64_t timers_wait(void);

/* Queues an event if one is. */
void timers_check(void);

bool idle_is_pending(void);

/* Makes the calls that were pending at the start, and says whether there were any. */
bool idle_run(void);

#endif
