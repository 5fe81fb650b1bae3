/* The system's errors and signals, by the names and in the words that Tcl scripts expect. */
#ifndef PINION_SYSTEM_POSIX_H
#define PINION_SYSTEM_POSIX_H

#include "base/status.h"

#include <errno.h>

/* As "ENOENT" and "no such file or directory". */
const char *posix_error_name(int error);
const char *posix_error_message(int error);

/* As "SIGKILL" and "kill signal". */
const char *posix_signal_name(int signal);
const char *posix_signal_message(int signal);

/* Sets errorCode to {POSIX name message}, and gives the message. */
const char *posix_set_error_code(Interp *interp, int error);

void posix_raise(Interp *interp, int error, const char *format, ...) PRINTF_LIKE(3, 4);

/* Fails with the formatted text, ": " and the message for `error`. Leaves `error` in errno. */
#define posix_fail(interp, error, ...) (posix_raise(interp, error, __VA_ARGS__), failed())

/* Whether the error only says that a non-blocking operation has to wait. */
static inline bool posix_would_block(int error) {
    return error == EAGAIN;
}

/* For a descriptor that blocks. On failure the cause is in errno. */
bool descriptor_write_all(int descriptor, const char *bytes, size_t length);

/* For `SCOPED(descriptor_close) int descriptor = -1`. Keeps errno. */
void descriptor_close(int *descriptor);

#endif
