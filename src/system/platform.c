#include "system/platform.h"

#include "system/encoding.h"

#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/utsname.h>
#include <unistd.h>

static pthread_mutex_t executable_lock = PTHREAD_MUTEX_INITIALIZER;
static char executable[PATH_MAX];

/* `directory` may be empty, and is taken from the working directory if it is relative. */
static bool try_executable(Text directory, const char *name) {
    char working[PATH_MAX] = "";
    bool absolute = (directory.length > 0 ? directory.at : name)[0] == '/';
    if (!absolute && !getcwd(working, sizeof working))
        return false;
    int length =
        snprintf(executable, sizeof executable, "%s%s" TEXT_FORMAT "%s%s", working,
                 absolute ? "" : "/", TEXT_ARGS(directory), directory.length > 0 ? "/" : "", name);
    return length < (int)sizeof executable && access(executable, X_OK) == 0;
}

static bool search_for_executable(const char *argv0) {
    if (strchr(argv0, '/'))
        return try_executable(text_of(""), argv0 + (strncmp(argv0, "./", 2) == 0 ? 2 : 0));
    for (const char *path = getenv("PATH"); path && *argv0;) {
        const char *colon = strchr(path, ':');
        if (try_executable(colon ? text_between(path, colon) : text_of(path), argv0))
            return true;
        path = colon ? colon + 1 : NULL;
    }
    return false;
}

void platform_reserve_standard_descriptors(void) {
    /* Each open() takes the lowest free number, which is the one that was just found closed. */
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor == STDIN_FILENO ? O_RDONLY : O_WRONLY) < 0)
            return;
}

void platform_note_program(const char *argv0) {
    pthread_mutex_lock(&executable_lock);
    if (argv0 && !search_for_executable(argv0))
        executable[0] = '\0';
    pthread_mutex_unlock(&executable_lock);
}

const char *platform_executable(void) {
    pthread_mutex_lock(&executable_lock);
    if (!executable[0]) {
        ssize_t length = readlink("/proc/self/exe", executable, sizeof executable - 1);
        executable[length > 0 ? length : 0] = '\0';
    }
    bool known = executable[0];
    pthread_mutex_unlock(&executable_lock);
    return known ? executable : NULL;
}

Value platform_host_name(void) {
    struct utsname system;
    return encoding_native_to_value(uname(&system) == 0 ? system.nodename : "");
}

Value platform_user_name(void) {
    struct passwd entry, *found = NULL;
    char room[4096];
    getpwuid_r(getuid(), &entry, room, sizeof room, &found);
    return encoding_native_to_value(found ? found->pw_name : "");
}
