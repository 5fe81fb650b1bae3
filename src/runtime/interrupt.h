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

/* The same two for a turn of a script's loop, which a command limit may count. */
Status interrupt_handle_turn(Interp *interp);

static inline Status interrupt_poll_turn(Interp *interp) {
    return interrupt_is_pending() ? interrupt_handle_turn(interp) : TCL_OK;
}

/* Whether `catch` and `try` may catch the error in flight. */
bool interrupt_allows_catch(Interp *interp);

/* --- An interpreter's life --- */

/* For a new interpreter; for one just marked deleted; and for one about to be freed. */
void interrupt_attach(Interp *interp);
void interrupt_note_deletion(Interp *interp);
void interrupt_detach(Interp *interp);

/* While more holds have been taken than dropped, this thread's flag stays set. */
void interrupt_hold(void);
void interrupt_drop_hold(void);

/* --- Waking a thread --- */

/* How others reach a thread. Good until the thread ends. */
typedef struct Doorbell Doorbell;

Doorbell *interrupt_doorbell(void);

/* Sets the thread's flag and ends its wait. Safe in any thread, and in a signal handler. */
void interrupt_ring(Doorbell *doorbell);

/* A blocking wait goes: get this descriptor, interrupt_poll(), then poll() with the descriptor
 * among the others, for no longer than interrupt_wait_limit(). If it is readable, call
 * interrupt_drain_wake_fd() and start again. It is -1 if the process has no descriptor to spare. */
int interrupt_wake_fd(void);
void interrupt_drain_wake_fd(void);

/* Whether the thread has made that descriptor, as one with a prompt has. */
bool interrupt_can_wake(void);

/* Microseconds until a time limit of the interpreter is due; -1 if it has none, or is NULL. */
int64_t interrupt_wait_limit(Interp *interp);

/* --- Ctrl-C --- */

/* Makes every interpreter of the thread fail with "interrupted" and the errorCode TCL INTERRUPT,
 * which nothing catches, until interrupt_resume(). Safe in a signal handler. */
void interrupt_stop(Doorbell *doorbell);
bool interrupt_is_stopping(void);

/* Lets this thread run scripts again. Says whether it had been stopped. */
bool interrupt_resume(void);

/* --- Cancellation --- */

/* Makes the script running in the interpreter and its descendants fail, with a copy of `message`
 * unless that is NULL. With `unwind`, nothing catches the error. Safe in any thread. */
void interrupt_cancel(Interp *interp, const char *message, bool unwind);

/* Tcl_Canceled: whether the script has been cancelled; with `only_unwinding`, for good. Leaves the
 * error in the interpreter if `report` is set. */
bool interrupt_take_cancellation(Interp *interp, bool only_unwinding, bool report);

/* The outermost evaluation in the interpreter has ended, and so has any cancellation of it. */
void interrupt_end_evaluation(Interp *interp);

/* --- Asynchronous handlers --- */

typedef struct AsyncHandler AsyncHandler;
typedef int AsyncProc(void *data, Tcl_Interp *interp, int status);

/* The handler belongs to the calling thread, which alone may delete it. */
AsyncHandler *async_create(AsyncProc *proc, void *data);
void async_delete(AsyncHandler *handler);

/* Has the handler called soon. Safe in any thread, and in a signal handler. */
void async_mark(AsyncHandler *handler);
bool async_is_ready(void);

/* Calls the marked handlers, oldest first, each with the status that the last gave. An event loop
 * passes NULL for `interp`. interrupt_handle() does this too. */
Status async_invoke(Interp *interp, Status status);

#endif
