/* Conveniences for holding Tcl's objects and strings, and for writing them out. */
#ifndef PINION_SHELL_OBJECTS_H
#define PINION_SHELL_OBJECTS_H

#include <errno.h>
#include <pinion.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

#define UNUSED __attribute__((unused))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline Tcl_Obj *hold(Tcl_Obj *object) {
    Tcl_IncrRefCount(object);
    return object;
}

static inline void let_go(Tcl_Obj **variable) {
    if (*variable)
        Tcl_DecrRefCount(*variable);
    *variable = NULL;
}

/* `HELD Tcl_Obj *name = hold(...)` lets go of the object at the end of the block. */
#define HELD __attribute__((cleanup(let_go)))

/* Declares an empty Tcl_DString that is freed at the end of its block. */
#define STRING(name)                                            \
    __attribute__((cleanup(Tcl_DStringFree))) Tcl_DString name; \
    Tcl_DStringInit(&(name))

static inline bool string_is(const char *string, const char *other) {
    return strcmp(string, other) == 0;
}

/* On failure the cause is in errno. */
static inline bool write_all(int file, const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(file, bytes, length);
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0)
            return false;
        bytes += written;
        length -= (size_t)written;
    }
    return true;
}

#endif
