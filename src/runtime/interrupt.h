/* Stopping a running script from outside: Ctrl-C, cancellation, limits and asynchronous handlers.
 *
 * Whatever wants attention sets one flag of the thread. Loops, calls and long-running commands test
 * it, which costs next to nothing, and only then find out what the matter is. */
#ifndef PINION_RUNTIME_INTERRUPT_H
#define PINION_RUNTIME_INTERRUPT_H

#include "runtime/interp.h"

#include <stdatomic.h>

extern THREAD_LOCAL atomic_bool interrupt_pending;

static inline bool interrupt_is_pending(void) {
    return UNLIKELY(atomic_load_explicit(&interrupt_pending, memory_order_relaxed));
}

/* Fails if the script is to stop. Also fails in an interpreter that has been deleted. */
Status interrupt_handle(Interp *interp);

/* May run scripts. */
static inline Status interrupt_poll(Interp *interp) {
    return interrupt_is_pending() ? interrupt_handle(interp) : TCL_OK;
}

/* Whether `catch` and `try` may catch the error in flight. */
bool interrupt_allows_catch(Interp *interp);

#endif
