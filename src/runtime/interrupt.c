#include "runtime/interrupt.h"

#include "base/thread.h"
#include "runtime/limit.h"
#include "value/shortage.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

struct Doorbell {
    atomic_bool *pending;
    atomic_int holds;
    atomic_bool stopping;
    atomic_bool async_ready;
    atomic_int write_fd; /* A pipe, made when the thread first waits. */
    int read_fd;
};

struct AsyncHandler {
    AsyncHandler *next;
    Doorbell *doorbell;
    atomic_bool marked;
    AsyncProc *proc;
    void *data;
};

/* Other threads change the first three fields, under `cancellation_lock`. */
typedef struct Cancellation {
    _Atomic uint64_t serial; /* Not zero while the script is cancelled. */
    bool unwind;
    char *message; /* From malloc, or NULL. */

    Doorbell *doorbell;
    uint64_t seen; /* The ancestors' cancellations up to this one are over, as seen from here. */
} Cancellation;

THREAD_LOCAL atomic_bool interrupt_pending;

static THREAD_LOCAL Doorbell own_doorbell = {.write_fd = -1, .read_fd = -1};
static THREAD_LOCAL AsyncHandler *async_handlers;

static pthread_mutex_t cancellation_lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic uint64_t last_serial;

Doorbell *interrupt_doorbell(void) {
    if (!own_doorbell.pending)
        own_doorbell.pending = &interrupt_pending;
    return &own_doorbell;
}

void interrupt_ring(Doorbell *doorbell) {
    *doorbell->pending = true;
    int descriptor = doorbell->write_fd;
    if (descriptor >= 0) {
        int saved = errno;
        UNUSED ssize_t written = write(descriptor, "", 1); /* A full pipe is ringing already. */
        errno = saved;
    }
}

static void close_wake_pipe(void) {
    close(atomic_exchange(&own_doorbell.write_fd, -1));
    close(own_doorbell.read_fd);
    own_doorbell.read_fd = -1;
}

bool interrupt_can_wake(void) {
    return own_doorbell.read_fd >= 0;
}

int interrupt_wake_fd(void) {
    int ends[2];
    if (own_doorbell.read_fd < 0 && pipe2(ends, O_CLOEXEC | O_NONBLOCK) == 0) {
        /* The numbers of the standard channels stay free for whatever is opened to replace them. */
        for (size_t i = 0; i < COUNT_OF(ends); i++) {
            int moved = ends[i] <= STDERR_FILENO ? fcntl(ends[i], F_DUPFD_CLOEXEC, 3) : -1;
            if (moved >= 0) {
                close(ends[i]);
                ends[i] = moved;
            }
        }
        own_doorbell.read_fd = ends[0];
        own_doorbell.write_fd = ends[1];
        thread_at_exit(close_wake_pipe);
    }
    return own_doorbell.read_fd;
}

void interrupt_drain_wake_fd(void) {
    char bytes[256];
    while (read(own_doorbell.read_fd, bytes, sizeof bytes) == sizeof bytes) {
    }
}

int64_t interrupt_wait_limit(Interp *interp) {
    return limit_time_left(interp);
}

void interrupt_hold(void) {
    own_doorbell.holds++;
    interrupt_pending = true;
}

void interrupt_drop_hold(void) {
    own_doorbell.holds--;
}

/* Others give their reason before they set the flag, so none is lost by looking after clearing. */
static void lower_flag(void) {
    if (own_doorbell.holds > 0)
        return;
    interrupt_pending = false;
    if (own_doorbell.holds > 0 || own_doorbell.stopping || own_doorbell.async_ready || shortage)
        interrupt_pending = true;
}

void interrupt_for_shortage(void) {
    interrupt_pending = true;
}

void interrupt_stop(Doorbell *doorbell) {
    doorbell->stopping = true;
    interrupt_ring(doorbell);
}

bool interrupt_is_stopping(void) {
    return own_doorbell.stopping;
}

bool interrupt_resume(void) {
    return atomic_exchange(&own_doorbell.stopping, false);
}

/* The caller has the lock. */
static void begin_cancellation(Cancellation *cancellation, uint64_t serial, const char *message,
                               bool unwind) {
    free(cancellation->message);
    cancellation->message = message ? strdup(message) : NULL;
    cancellation->unwind |= unwind;
    if (atomic_exchange(&cancellation->serial, serial) == 0)
        cancellation->doorbell->holds++;
}

static void end_cancellation(Cancellation *cancellation) {
    if (cancellation->serial == 0)
        return;
    pthread_mutex_lock(&cancellation_lock);
    free(cancellation->message);
    cancellation->message = NULL;
    cancellation->unwind = false;
    cancellation->serial = 0;
    cancellation->doorbell->holds--;
    pthread_mutex_unlock(&cancellation_lock);
}

void interrupt_cancel(Interp *interp, const char *message, bool unwind) {
    pthread_mutex_lock(&cancellation_lock);
    begin_cancellation(interp->cancellation, ++last_serial, message, unwind);
    interrupt_ring(interp->cancellation->doorbell);
    pthread_mutex_unlock(&cancellation_lock);
}

static void inherit_cancellation(Interp *interp) {
    Cancellation *own = interp->cancellation;
    for (Interp *ancestor = interp->parent; ancestor; ancestor = ancestor->parent) {
        const Cancellation *other = ancestor->cancellation;
        if (other->serial > own->seen) {
            pthread_mutex_lock(&cancellation_lock);
            own->seen = other->serial;
            begin_cancellation(own, other->serial, NULL, other->unwind);
            pthread_mutex_unlock(&cancellation_lock);
        }
    }
}

static bool is_unwinding(const Cancellation *cancellation) {
    if (cancellation->serial == 0)
        return false;
    pthread_mutex_lock(&cancellation_lock);
    bool unwind = cancellation->unwind;
    pthread_mutex_unlock(&cancellation_lock);
    return unwind;
}

static void report_cancellation(Interp *interp, bool unwind) {
    pthread_mutex_lock(&cancellation_lock);
    const char *given = interp->cancellation->message;
    const char *usual = unwind ? "eval unwound" : "eval canceled";
    SCOPED(mem_cleanup) char *message = mem_copy_string(given && *given ? given : usual);
    pthread_mutex_unlock(&cancellation_lock);
    error_raise(interp, unwind ? "TCL CANCEL IUNWIND" : "TCL CANCEL ICANCEL", message, "%s",
                message);
}

bool interrupt_take_cancellation(Interp *interp, bool only_unwinding, bool report) {
    inherit_cancellation(interp);
    if (interp->cancellation->serial == 0)
        return false;
    bool unwind = is_unwinding(interp->cancellation);
    bool cancelled = unwind || !only_unwinding;
    if (cancelled && report)
        report_cancellation(interp, unwind);
    if (!unwind)
        end_cancellation(interp->cancellation);
    return cancelled;
}

void interrupt_end_evaluation(Interp *interp) {
    end_cancellation(interp->cancellation);
    interp->cancellation->seen = last_serial;
}

void interrupt_attach(Interp *interp) {
    interp->cancellation = NEW(Cancellation);
    interp->cancellation->doorbell = interrupt_doorbell();
    interp->cancellation->seen = last_serial;
}

void interrupt_note_deletion(UNUSED Interp *interp) {
    interrupt_hold();
}

void interrupt_detach(Interp *interp) {
    if (interp->deleted)
        interrupt_drop_hold();
    limit_detach(interp);
    end_cancellation(interp->cancellation);
    mem_free(interp->cancellation);
    interp->cancellation = NULL;
}

AsyncHandler *async_create(AsyncProc *proc, void *data) {
    AsyncHandler **link = &async_handlers;
    while (*link)
        link = &(*link)->next;
    AsyncHandler *handler = *link = NEW(AsyncHandler);
    handler->doorbell = interrupt_doorbell();
    handler->proc = proc;
    handler->data = data;
    return handler;
}

void async_delete(AsyncHandler *handler) {
    AsyncHandler **link = &async_handlers;
    while (*link && *link != handler)
        link = &(*link)->next;
    if (*link)
        *link = handler->next;
    mem_free(handler);
}

void async_mark(AsyncHandler *handler) {
    Doorbell *doorbell = handler->doorbell;
    handler->marked = true;
    doorbell->async_ready = true;
    interrupt_ring(doorbell);
}

bool async_is_ready(void) {
    return own_doorbell.async_ready;
}

Status async_invoke(Interp *interp, Status status) {
    static THREAD_LOCAL bool running;
    if (running || !own_doorbell.async_ready)
        return status;
    running = true;
    own_doorbell.async_ready = false;
    /* A handler may delete any handler, so the search starts again after each. */
    for (AsyncHandler *handler = async_handlers; handler;) {
        if (atomic_exchange(&handler->marked, false)) {
            status = handler->proc(handler->data, (Tcl_Interp *)interp, interp ? status : TCL_OK);
            handler = async_handlers;
        } else {
            handler = handler->next;
        }
    }
    running = false;
    return status;
}

Status interrupt_handle(Interp *interp) {
    lower_flag();
    if (own_doorbell.stopping)
        return interp_fail(interp, "TCL INTERRUPT", "interrupted");
    if (!interp)
        return TCL_OK;
    TRY(shortage_check(interp));
    TRY(async_invoke(interp, TCL_OK));
    if (interp->deleted)
        return interp_fail_about(interp, "TCL IDELETE",
                                 "attempt to call eval in deleted interpreter",
                                 "attempt to call eval in deleted interpreter");
    if (interrupt_take_cancellation(interp, false, true))
        return TCL_ERROR;
    return limit_poll(interp);
}

Status interrupt_handle_turn(Interp *interp) {
    limit_count_turn(interp);
    return interrupt_handle(interp);
}

Status interp_poll(Interp *interp) {
    return interp ? interrupt_poll(interp) : TCL_OK;
}

bool interrupt_allows_catch(Interp *interp) {
    if (interp->unwinding || interp->error.uncatchable)
        return false;
    if (!interrupt_is_pending())
        return true;
    return !own_doorbell.stopping && shortage != SHORTAGE_DIRE &&
           !is_unwinding(interp->cancellation) && !limit_is_exceeded(interp);
}
