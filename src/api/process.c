/* The process: its start and its end, its environment, its children, and the system's errors. */
#include "system/process.h"
#include "api/api.h"
#include "system/exit.h"
#include "system/platform.h"

#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

void Tcl_GetVersion(int *major, int *minor, int *patch_level, int *release_type) {
    GIVE(major, TCL_MAJOR_VERSION);
    GIVE(minor, TCL_MINOR_VERSION);
    GIVE(patch_level, TCL_RELEASE_SERIAL);
    GIVE(release_type, TCL_RELEASE_LEVEL);
}

void Tcl_FindExecutable(const char *argv0) {
    platform_reserve_standard_descriptors();
    platform_note_program(argv0);
}

const char *Tcl_GetNameOfExecutable(void) {
    return platform_executable();
}

static char *host_name;

static void learn_host_name(void) {
    HELD Value name = value_retain(platform_host_name());
    host_name = strdup(CSTRING(name));
}

const char *Tcl_GetHostName(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, learn_host_name);
    return host_name ? host_name : "";
}

int Tcl_PutEnv(const char *assignment) {
    const char *equals = assignment ? strchr(assignment, '=') : NULL;
    if (!equals)
        return 0;
    BUFFER(name);
    buffer_add(&name, text_between(assignment, equals));
    return setenv(buffer_text(&name).at, equals + 1, true);
}

/* --- Ending --- */

void Tcl_Exit(int status) {
    exit_process(status);
}

void Tcl_Finalize(void) {
    exit_finalize();
}

Tcl_ExitProc *Tcl_SetExitProc(Tcl_ExitProc *proc) {
    return exit_set_proc(proc);
}

void Tcl_CreateExitHandler(Tcl_ExitProc *proc, ClientData data) {
    exit_add_handler(EXIT_OF_PROCESS, proc, data);
}

void Tcl_DeleteExitHandler(Tcl_ExitProc *proc, ClientData data) {
    exit_remove_handler(EXIT_OF_PROCESS, proc, data);
}

void Tcl_CreateThreadExitHandler(Tcl_ExitProc *proc, ClientData data) {
    exit_add_handler(EXIT_OF_THREAD, proc, data);
}

void Tcl_DeleteThreadExitHandler(Tcl_ExitProc *proc, ClientData data) {
    exit_remove_handler(EXIT_OF_THREAD, proc, data);
}

/* --- Children --- */

void Tcl_DetachPids(int count, Tcl_Pid *children) {
    for (int i = 0; i < count; i++)
        process_detach((pid_t)(intptr_t)children[i]);
}

void Tcl_ReapDetachedProcs(void) {
    process_reap();
}

Tcl_Pid Tcl_WaitPid(Tcl_Pid child, int *status, int options) {
    return (Tcl_Pid)(intptr_t)TEMP_FAILURE_RETRY(waitpid((pid_t)(intptr_t)child, status, options));
}

/* --- Errors and signals --- */

int Tcl_GetErrno(void) {
    return errno;
}

void Tcl_SetErrno(int error) {
    errno = error;
}

const char *Tcl_ErrnoId(void) {
    return posix_error_name(errno);
}

const char *Tcl_ErrnoMsg(int error) {
    return posix_error_message(error);
}

const char *Tcl_PosixError(Tcl_Interp *interp) {
    return posix_set_error_code(interp_of(interp), errno);
}

const char *Tcl_SignalId(int signal) {
    return posix_signal_name(signal);
}

const char *Tcl_SignalMsg(int signal) {
    return posix_signal_message(signal);
}
