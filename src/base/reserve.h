/* Running out of memory without dying of it.
 *
 * Most allocations have no way to fail, so the process keeps some memory in reserve. When the
 * system refuses a request, the allocator gives up part of that, tries again and notes a
 * *shortage*. The command in progress goes on for the moment, and then fails with TCL MEMORY. */
#ifndef PINION_BASE_RESERVE_H
#define PINION_BASE_RESERVE_H

#include "base/common.h"

/* A request up to this size can count on the reserve. */
enum { RESERVE_MAX_REQUEST = 1 << 20 };

typedef enum {
    SHORTAGE_NONE,
    SHORTAGE_PASSING,
    SHORTAGE_DIRE, /* A script that went on would use up the reserve, so nothing may catch this. */
} Shortage;

/* What this thread has noted, and no script has yet failed for. */
extern THREAD_LOCAL Shortage shortage;

void shortage_note(Shortage kind) __attribute__((cold));

/* Whether work that has made `count` things should make no more. Small jobs are seen through. */
static inline bool shortage_stops(size_t count) {
    enum { SMALL_JOB = 1000 };
    return UNLIKELY(shortage) && count > SMALL_JOB;
}

/* The hook by which shortage_note() stops a loop or a long command. */
void interrupt_for_shortage(void);

/* Whether part of the reserve has been given up, and not yet taken back. */
bool reserve_is_drawn_on(void);

/* Takes the reserve, or takes it back, if the system has that much to spare. */
void reserve_replenish(void);

/* Returns part of the reserve to the system, and notes a shortage. False if none is left. */
bool reserve_give_up(void);

#endif
