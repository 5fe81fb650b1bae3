/* C stacks: how much is left of this one, and moving to another.
 *
 * Every recursion whose depth a script controls asks stack_is_low() on its way down, and then
 * either raises an error or goes on through stack_extend(). In return, any other function may use
 * up to STACK_MARGIN bytes without asking. */
#ifndef PINION_BASE_STACK_H
#define PINION_BASE_STACK_H

#include "base/status.h"

#ifdef ADDRESS_SANITIZER
enum { STACK_MARGIN = 256 << 10 };
#else
enum { STACK_MARGIN = 128 << 10 };
#endif

/* The address below which less than the margin is left. The highest address until it is known. */
extern THREAD_LOCAL uintptr_t stack_limit;

bool stack_confirm_low(void);

static inline bool stack_is_low(void) {
    return UNLIKELY((uintptr_t)__builtin_frame_address(0) < stack_limit) && stack_confirm_low();
}

/* Calls `work(data)` on a fresh stack. False, without calling it, if there is no memory for one,
 * or if the stacks in use have reached their limit. */
bool stack_extend(void (*work)(void *data), void *data);

/* For a recursion that cannot fail: calls `work(data)`, on a fresh stack if this one is low. That
 * may pass the limit and draw on the reserve of memory. */
void stack_insist(void (*work)(void *data), void *data);

#define stack_fail(interp) \
    interp_fail(interp, "TCL LIMIT STACK", "nested too deeply: out of stack space")

/* For a recursion that would rather fail than go on: `TRY(stack_check(interp))`. */
static inline Status stack_check(Interp *interp) {
    return stack_is_low() ? stack_fail(interp) : TCL_OK;
}

/* A function running on a stack of its own, which can pause. */
typedef struct Fiber Fiber;

/* NULL if no stack can be had. `work` does not start until the first fiber_resume(). */
Fiber *fiber_new(void (*work)(void *data), void *data);

/* Runs the fiber until it pauses, giving true, or until `work` returns, which frees it. */
bool fiber_resume(Fiber *fiber);

/* From within the fiber: goes back to whoever resumed it. */
void fiber_pause(Fiber *fiber);

#endif
