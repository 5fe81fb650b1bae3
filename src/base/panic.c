#include "base/panic.h"

#include <stdio.h>
#include <stdlib.h>

static PanicProc *panic_proc;

void panic_set_proc(PanicProc *proc) {
    panic_proc = proc;
}

void panic_va(const char *format, va_list values) {
    char message[1024]; /* Not on the heap: running out of it is one reason to be here. */
    vsnprintf(message, sizeof message, format, values);
    if (panic_proc)
        panic_proc("%s", message);
    else
        fprintf(stderr, "%s\n", message);
    abort();
}

void panic(const char *format, ...) {
    va_list values;
    va_start(values, format);
    panic_va(format, values);
}
