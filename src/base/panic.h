/* The last resort, for a broken contract in C. No script may be able to cause a panic. */
#ifndef PINION_BASE_PANIC_H
#define PINION_BASE_PANIC_H

#include "base/common.h"

#include <stdarg.h>

typedef void PanicProc(const char *format, ...);

_Noreturn void panic(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void panic_va(const char *format, va_list values) PRINTF_LIKE(1, 0);

/* `proc` is given the message in place of stderr. The process aborts if it returns. */
void panic_set_proc(PanicProc *proc);

#endif
