/* Compiled extensions: shared libraries, and those that an application has linked in.
 *
 * An extension belongs to the process, and is known by its file and by the prefix of its functions,
 * such as the Foo of Foo_Init. Each interpreter lists those that it has initialised. A record is
 * never freed, so one thread may unload an extension while another still lists it. */
#ifndef PINION_SYSTEM_EXTENSION_H
#define PINION_SYSTEM_EXTENSION_H

#include "runtime/interp.h"

/* --- Shared libraries --- */

/* `flags` has TCL_LOAD_GLOBAL and TCL_LOAD_LAZY. In these two, the interpreter may be NULL. */
Status shared_library_open(Interp *interp, Value path, int flags, void **library);
Status shared_library_symbol(Interp *interp, void *library, const char *name, void **address);

void shared_library_close(void *library);

/* --- Extensions --- */

typedef struct Extension {
    char *file; /* Empty for one that is linked in. */
    char *prefix;
    void *library;
    /* These two are indexed by whether the interpreter is safe. */
    Tcl_PackageInitProc *init[2];
    Tcl_PackageUnloadProc *unload[2];
    _Atomic int users;
    struct Extension *older;
} Extension;

/* An empty `file` or `prefix` matches any. Prefixes are compared without regard to case. */
Extension *extension_find(const char *file, const char *prefix);

/* Opens the library, and finds its functions. With `prefix` empty, guesses it from the name. */
Status extension_open(Interp *interp, Value path, const char *prefix, int flags,
                      Extension **extension);

Extension *extension_link_in(const char *prefix, Tcl_PackageInitProc *init,
                             Tcl_PackageInitProc *safe_init);

/* Forgets an extension that has no users, and closes its library. */
void extension_close(Extension *extension);

bool extension_is_in(const Extension *extension, Interp *interp);
void extension_enter(Extension *extension, Interp *interp);
void extension_leave(Extension *extension, Interp *interp);

/* A new list of {file prefix}, newest first: the interpreter's, or with NULL the process's. */
Value extension_names(Interp *interp);

#endif
