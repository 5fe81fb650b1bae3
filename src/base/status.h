/* How operations fail.
 *
 * A function that can fail returns a Status and hands its result back through a pointer. On
 * TCL_ERROR the message is already in the interpreter. The functions below are the one hook by
 * which the lower layers reach it; the runtime implements them. All accept a NULL interpreter,
 * for a caller that only wants to know whether something works. */
#ifndef PINION_BASE_STATUS_H
#define PINION_BASE_STATUS_H

#include "base/common.h"

#include <tcl.h>

typedef struct Interp Interp;

/* TCL_OK, TCL_ERROR, TCL_RETURN, TCL_BREAK, TCL_CONTINUE, or any code of a script's own. */
typedef int Status;

#define TRY(operation)                      \
    do {                                    \
        Status try_status = (operation);    \
        if (UNLIKELY(try_status != TCL_OK)) \
            return try_status;              \
    } while (0)

void error_raise(Interp *interp, const char *code, const char *subject, const char *format, ...)
    PRINTF_LIKE(4, 5) __attribute__((cold));

/* Starts a new error and gives TCL_ERROR. `code` is the text of errorCode, or NULL for NONE. */
#define interp_fail(interp, code, ...) (error_raise(interp, code, NULL, __VA_ARGS__), failed())

/* The same, with `subject`, which may be any text, as one more element of errorCode. */
#define interp_fail_about(interp, code, subject, ...) \
    (error_raise(interp, code, subject, __VA_ARGS__), failed())

/* For a size that is over the limit of one value, or that the system refused. */
#define interp_fail_memory(interp)                                                           \
    interp_fail(interp, "TCL MEMORY",                                                        \
                "not enough memory: the result exceeds what is free, or the limit of 2 GiB " \
                "for one value")

/* The macros above end in this so that the compiler can see that they never give TCL_OK. */
static inline Status failed(void) {
    return TCL_ERROR;
}

/* Adds any text as one more element of the errorCode of the error just raised. */
void error_extend_code(Interp *interp, const char *element);

/* Keeps the interpreter's scripts from catching the error just raised. `interp` is not NULL. */
void error_forbid_catch(Interp *interp);

/* interrupt_poll(), for long work in the lower layers to call now and then. May run scripts. */
Status interp_poll(Interp *interp);

/* Counts steps of work, each about a byte's worth, so as to poll every millisecond or so. */
static inline Status interp_poll_after(Interp *interp, size_t steps, size_t *work) {
    enum { INTERVAL = 1 << 20 };
    if (LIKELY((*work += steps) < INTERVAL))
        return TCL_OK;
    *work = 0;
    return interp_poll(interp);
}

/* Adds to errorInfo, as in "\n    (parsing index \"%s\")". */
void error_add_info(Interp *interp, const char *format, ...) PRINTF_LIKE(2, 3);

#endif
