/* The stubs table, through which a compiled extension calls us. No slot of it is null. */
#include "api/api.h"
#include "base/panic.h"

#include <errno.h>

#define MISSING_FORMAT "%s is not implemented in Pinion"

/* The ways in which a function that we do not have can fail, by what its signature allows. */
#define FAIL_IN_INTERP(name)                                                           \
    static int name(Tcl_Interp *interp) {                                              \
        return interp ? interp_fail_about(interp_of(interp), "TCL UNSUPPORTED", #name, \
                                          MISSING_FORMAT, #name)                       \
                      : (int)complain(#name, TCL_ERROR);                               \
    }
#define FAIL_WITH_ERROR(name)                   \
    static int name(void) {                     \
        return (int)complain(#name, TCL_ERROR); \
    }
#define FAIL_WITH_NULL(name)       \
    static intptr_t name(void) {   \
        return complain(#name, 0); \
    }
#define FAIL_BY_PANIC(name)           \
    static void name(void) {          \
        panic(MISSING_FORMAT, #name); \
    }

static intptr_t complain(const char *name, intptr_t result) {
    fprintf(stderr, MISSING_FORMAT "\n", name);
    errno = ENOSYS;
    return result;
}

#define TCL_API(slot, type, name, ...)
#define TCL_API_MISSING(slot, name, failure) failure(name)
#include "tcl_functions.h"

static void unused_slot(void) {
    panic("an extension called a function that Tcl 8.6 does not have");
}

#pragma GCC diagnostic ignored "-Woverride-init"

const TclStubs api_stubs = {
    TCL_STUB_MAGIC,
    &api_private_stubs,
    {
        [0 ... TCL_STUB_SLOTS - 1] = unused_slot,
#define TCL_API(slot, type, name, ...) [slot] = (void (*)(void))(name),
#define TCL_API_MISSING(slot, name, failure) [slot] = (void (*)(void))(name),
#include "tcl_functions.h"
    },
};
