/* The stub library, which an extension links in place of libpinion. It holds a pointer for each
 * function of the API, and fills them from the table of the interpreter that loads the extension.
 */
#define USE_TCL_STUBS
#include <tcl.h>

#include <string.h>

/* NOLINTNEXTLINE(bugprone-macro-parentheses): it is a declarator. */
#define TCL_API(slot, type, name, ...) type (*name)(__VA_ARGS__);
#define TCL_API_MISSING(slot, name, failure)
#include "tcl_functions.h"

const TclStubs *tclStubsPtr;

/* How an interpreter begins, in Pinion and in tclsh. */
typedef struct {
    Tcl_Interp head;
    const TclStubs *stubs;
} InterpStart;

static void fill_pointers(const TclStubs *stubs) {
#define TCL_API(slot, type, name, ...) name = (__typeof__(name))stubs->slots[slot];
#define TCL_API_MISSING(slot, name, failure)
#include "tcl_functions.h"
}

const char *Tcl_InitStubs(Tcl_Interp *interp, const char *version, int exact) {
    const TclStubs *stubs = ((InterpStart *)interp)->stubs;
    if (!stubs || stubs->magic != TCL_STUB_MAGIC) {
        interp->privateResult = "interpreter uses an incompatible stubs mechanism";
        interp->privateFreeProc = TCL_STATIC;
        return NULL;
    }
    if (tclStubsPtr != stubs) {
        fill_pointers(stubs);
        tclStubsPtr = stubs;
    }
    /* An exact "8.6" is met by any patch level. */
    return Tcl_PkgRequireEx(interp, "Tcl", version, exact && strcmp(version, TCL_VERSION) != 0,
                            NULL);
}
