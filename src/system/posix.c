#include "system/posix.h"

#include "runtime/error.h"
#include "value/list.h"

#include <signal.h>
#include <unistd.h>

/* The words are held in the rows, so that loading the library has no pointers to adjust. */
typedef struct {
    char name[16];
    char message[64];
    int number;
} Row;

#define ROW(symbol, message) \
    { #symbol, message, symbol }

static const Row errors[] = {
    ROW(E2BIG, "argument list too long"),
    ROW(EACCES, "permission denied"),
    ROW(EADDRINUSE, "address already in use"),
    ROW(EADDRNOTAVAIL, "cannot assign requested address"),
    ROW(EAFNOSUPPORT, "address family not supported by protocol"),
    ROW(EAGAIN, "resource temporarily unavailable"),
    ROW(EALREADY, "operation already in progress"),
    ROW(EBADF, "bad file number"),
    ROW(EBADMSG, "not a data message"),
    ROW(EBUSY, "file busy"),
    ROW(ECANCELED, "operation canceled"),
    ROW(ECHILD, "no children"),
    ROW(ECONNABORTED, "software caused connection abort"),
    ROW(ECONNREFUSED, "connection refused"),
    ROW(ECONNRESET, "connection reset by peer"),
    ROW(EDEADLK, "resource deadlock avoided"),
    ROW(EDESTADDRREQ, "destination address required"),
    ROW(EDOM, "math argument out of range"),
    ROW(EDQUOT, "disk quota exceeded"),
    ROW(EEXIST, "file already exists"),
    ROW(EFAULT, "bad address in system call argument"),
    ROW(EFBIG, "file too large"),
    ROW(EHOSTDOWN, "host is down"),
    ROW(EHOSTUNREACH, "host is unreachable"),
    ROW(EIDRM, "identifier removed"),
    ROW(EILSEQ, "illegal byte sequence"),
    ROW(EINPROGRESS, "operation now in progress"),
    ROW(EINTR, "interrupted system call"),
    ROW(EINVAL, "invalid argument"),
    ROW(EIO, "I/O error"),
    ROW(EISCONN, "socket is already connected"),
    ROW(EISDIR, "illegal operation on a directory"),
    ROW(ELOOP, "too many levels of symbolic links"),
    ROW(EMFILE, "too many open files"),
    ROW(EMLINK, "too many links"),
    ROW(EMSGSIZE, "message too long"),
    ROW(EMULTIHOP, "multihop attempted"),
    ROW(ENAMETOOLONG, "file name too long"),
    ROW(ENETDOWN, "network is down"),
    ROW(ENETRESET, "network dropped connection on reset"),
    ROW(ENETUNREACH, "network is unreachable"),
    ROW(ENFILE, "file table overflow"),
    ROW(ENOBUFS, "no buffer space available"),
    ROW(ENODEV, "no such device"),
    ROW(ENOENT, "no such file or directory"),
    ROW(ENOEXEC, "exec format error"),
    ROW(ENOLCK, "no locks available"),
    ROW(ENOLINK, "link has been severed"),
    ROW(ENOMEM, "not enough memory"),
    ROW(ENOMSG, "no message of desired type"),
    ROW(ENOPROTOOPT, "bad protocol option"),
    ROW(ENOSPC, "no space left on device"),
    ROW(ENOSYS, "function not implemented"),
    ROW(ENOTBLK, "block device required"),
    ROW(ENOTCONN, "socket is not connected"),
    ROW(ENOTDIR, "not a directory"),
    ROW(ENOTEMPTY, "directory not empty"),
    ROW(ENOTRECOVERABLE, "state not recoverable"),
    ROW(ENOTSOCK, "socket operation on non-socket"),
    ROW(ENOTSUP, "operation not supported"),
    ROW(ENOTTY, "inappropriate device for ioctl"),
    ROW(ENXIO, "no such device or address"),
    ROW(EOVERFLOW, "file too big"),
    ROW(EOWNERDEAD, "owner died"),
    ROW(EPERM, "not owner"),
    ROW(EPFNOSUPPORT, "protocol family not supported"),
    ROW(EPIPE, "broken pipe"),
    ROW(EPROTO, "protocol error"),
    ROW(EPROTONOSUPPORT, "protocol not supported"),
    ROW(EPROTOTYPE, "protocol wrong type for socket"),
    ROW(ERANGE, "math result unrepresentable"),
    ROW(EREMOTE, "pathname hit remote file system"),
    ROW(EROFS, "read-only file system"),
    ROW(ESHUTDOWN, "cannot send after socket shutdown"),
    ROW(ESOCKTNOSUPPORT, "socket type not supported"),
    ROW(ESPIPE, "invalid seek"),
    ROW(ESRCH, "no such process"),
    ROW(ESTALE, "stale remote file handle"),
    ROW(ETIMEDOUT, "connection timed out"),
    ROW(ETOOMANYREFS, "too many references: cannot splice"),
    ROW(ETXTBSY, "text file or pseudo-device busy"),
    ROW(EUSERS, "too many users"),
    ROW(EXDEV, "cross-domain link"),
#ifdef __linux__
    ROW(EADV, "advertise error"),
    ROW(EBADE, "bad exchange descriptor"),
    ROW(EBADFD, "file descriptor in bad state"),
    ROW(EBADR, "bad request descriptor"),
    ROW(EBADRQC, "bad request code"),
    ROW(EBADSLT, "invalid slot"),
    ROW(EBFONT, "bad font file format"),
    ROW(ECHRNG, "channel number out of range"),
    ROW(ECOMM, "communication error on send"),
    ROW(EDOTDOT, "cross mount point"),
    ROW(EL2HLT, "level 2 halted"),
    ROW(EL2NSYNC, "level 2 not synchronized"),
    ROW(EL3HLT, "level 3 halted"),
    ROW(EL3RST, "level 3 reset"),
    ROW(ELIBACC, "cannot access a needed shared library"),
    ROW(ELIBBAD, "accessing a corrupted shared library"),
    ROW(ELIBEXEC, "cannot exec a shared library directly"),
    ROW(ELIBMAX, "attempting to link in more shared libraries than system limit"),
    ROW(ELIBSCN, ".lib section in a.out corrupted"),
    ROW(ELNRNG, "link number out of range"),
    ROW(ENAVAIL, "not available"),
    ROW(ENOANO, "anode table overflow"),
    ROW(ENOCSI, "no CSI structure available"),
    ROW(ENODATA, "no data available"),
    ROW(ENONET, "machine is not on the network"),
    ROW(ENOPKG, "package not installed"),
    ROW(ENOSR, "out of stream resources"),
    ROW(ENOSTR, "not a stream device"),
    ROW(ENOTNAM, "not a name file"),
    ROW(ENOTUNIQ, "name not unique on network"),
    ROW(EREMCHG, "remote address changed"),
    ROW(EREMOTEIO, "remote i/o error"),
    ROW(ESRMNT, "srmount error"),
    ROW(ETIME, "timer expired"),
    ROW(EUCLEAN, "structure needs cleaning"),
    ROW(EUNATCH, "protocol driver not attached"),
    ROW(EXFULL, "message tables full"),
#endif
};

static const Row signals[] = {
    ROW(SIGABRT, "SIGABRT"),
    ROW(SIGALRM, "alarm clock"),
    ROW(SIGBUS, "bus error"),
    ROW(SIGCHLD, "child status changed"),
    ROW(SIGCONT, "continue after stop"),
    ROW(SIGFPE, "floating-point exception"),
    ROW(SIGHUP, "hangup"),
    ROW(SIGILL, "illegal instruction"),
    ROW(SIGINT, "interrupt"),
    ROW(SIGIO, "input/output possible on file"),
    ROW(SIGKILL, "kill signal"),
    ROW(SIGPIPE, "write on pipe with no readers"),
    ROW(SIGPROF, "profiling alarm"),
    ROW(SIGQUIT, "quit signal"),
    ROW(SIGSEGV, "segmentation violation"),
    ROW(SIGSTOP, "stop"),
    ROW(SIGSYS, "bad argument to system call"),
    ROW(SIGTERM, "software termination signal"),
    ROW(SIGTRAP, "trace trap"),
    ROW(SIGTSTP, "stop signal from tty"),
    ROW(SIGTTIN, "background tty read"),
    ROW(SIGTTOU, "background tty write"),
    ROW(SIGURG, "urgent I/O condition"),
    ROW(SIGUSR1, "user-defined signal 1"),
    ROW(SIGUSR2, "user-defined signal 2"),
    ROW(SIGVTALRM, "virtual time alarm"),
    ROW(SIGWINCH, "window changed"),
    ROW(SIGXCPU, "exceeded CPU time limit"),
    ROW(SIGXFSZ, "exceeded file size limit"),
#ifdef __linux__
    ROW(SIGPWR, "power-fail restart"),
#endif
};

static const Row *find_row(const Row *rows, size_t count, int number) {
    for (size_t i = 0; i < count; i++)
        if (rows[i].number == number)
            return &rows[i];
    return NULL;
}

const char *posix_error_name(int error) {
    const Row *row = find_row(errors, COUNT_OF(errors), error);
    return row ? row->name : "unknown error";
}

const char *posix_error_message(int error) {
    const Row *row = find_row(errors, COUNT_OF(errors), error);
    return row ? row->message : strerror(error);
}

const char *posix_signal_name(int signal) {
    const Row *row = find_row(signals, COUNT_OF(signals), signal);
    return row ? row->name : "unknown signal";
}

const char *posix_signal_message(int signal) {
    const Row *row = find_row(signals, COUNT_OF(signals), signal);
    return row ? row->message : "unknown signal";
}

const char *posix_set_error_code(Interp *interp, int error) {
    const char *message = posix_error_message(error);
    if (interp)
        error_set_code(interp, list_new(ARGS(value_new_string("POSIX"),
                                             value_new_string(posix_error_name(error)),
                                             value_new_string(message))));
    return message;
}

void posix_raise(Interp *interp, int error, const char *format, ...) {
    if (interp) {
        BUFFER(context);
        va_list values;
        va_start(values, format);
        buffer_vprintf(&context, format, values);
        va_end(values);
        error_raise(interp, NULL, NULL, "%s: %s", buffer_text(&context).at,
                    posix_error_message(error));
        posix_set_error_code(interp, error);
    }
    errno = error;
}

bool descriptor_write_all(int descriptor, const char *bytes, size_t length) {
    while (length > 0) {
        ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0) {
            bytes += written;
            length -= (size_t)written;
        }
    }
    return true;
}

void descriptor_close(int *descriptor) {
    int error = errno;
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
    errno = error;
}
