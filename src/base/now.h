/* What time it is, in microseconds. */
#ifndef PINION_BASE_NOW_H
#define PINION_BASE_NOW_H

#include "base/common.h"

#include <time.h>

enum { MICROSECONDS_PER_SECOND = 1000000 };

static inline int64_t now_by_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * MICROSECONDS_PER_SECOND + now.tv_nsec / 1000;
}

/* It jumps when the system's clock is set. */
static inline int64_t now_since_1970(void) {
    return now_by_clock(CLOCK_REALTIME);
}

#endif
