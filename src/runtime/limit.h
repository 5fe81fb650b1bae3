/* Limits on how many commands an interpreter may run, and until when.
 *
 * An interpreter with no limit pays nothing. While one is on, the thread's interrupt flag stays
 * set, so that every loop and call comes to limit_poll(). A time limit also binds the descendants
 * that the interpreter is waiting for, since it can lift their own limits. */
#ifndef PINION_RUNTIME_LIMIT_H
#define PINION_RUNTIME_LIMIT_H

#include "runtime/interp.h"

typedef enum { LIMIT_COMMANDS, LIMIT_TIME, LIMIT_KIND_COUNT } LimitKind;

typedef struct {
    bool enabled;
    bool exceeded;
    int granularity; /* It is looked at once in this many polls. */
    int64_t bound;   /* A count of commands, or microseconds since 1970. */
} Limit;

Limit limit_get(Interp *interp, LimitKind kind);

/* After either of these the limit does not count as exceeded, until it is next looked at. */
void limit_enable(Interp *interp, LimitKind kind, bool enabled);
void limit_set_bound(Interp *interp, LimitKind kind, int64_t bound);

void limit_set_granularity(Interp *interp, LimitKind kind, int granularity);

bool limit_is_exceeded(Interp *interp);

/* Counts one poll, and says whether a limit is due to be looked at. */
bool limit_is_due(Interp *interp);

/* Looks at the limits that are due. For one that has been passed, calls its handlers, and fails
 * unless they have raised it. */
Status limit_check(Interp *interp);

/* Both of those, and the same for the time limits of waiting ancestors. */
Status limit_poll(Interp *interp);

/* A loop has gone round. */
void limit_count_turn(Interp *interp);

typedef void LimitHandlerProc(void *data, Tcl_Interp *interp);

/* `free` may be NULL. */
void limit_add_handler(Interp *interp, LimitKind kind, LimitHandlerProc *proc, void *data,
                       void (*free)(void *data));
void limit_remove_handler(Interp *interp, LimitKind kind, LimitHandlerProc *proc, void *data);

/* Microseconds until the time limit is due, when the next poll will look at it; or -1. */
int64_t limit_time_left(Interp *interp);

/* A new child may run no longer than its parent, and no command if the parent's are counted. */
void limit_inherit(Interp *child, Interp *parent);

/* For an interpreter about to be freed. */
void limit_detach(Interp *interp);

#endif
