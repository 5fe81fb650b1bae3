#include "history_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LARGEST_READ = 64 << 20, LOCK_TRIES = 100, LOCK_PAUSE_MILLISECONDS = 5 };

void history_file_locate(Tcl_DString *path) {
    const char *chosen = getenv("PINION_HISTORY");
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (chosen) {
        /* The file must stay the same after `cd`. */
        char folder[PATH_MAX];
        if (*chosen && *chosen != '/' && getcwd(folder, sizeof folder)) {
            Tcl_DStringAppend(path, folder, -1);
            Tcl_DStringAppend(path, "/", -1);
        }
        Tcl_DStringAppend(path, chosen, -1);
    } else if (state && *state == '/') {
        Tcl_DStringAppend(path, state, -1);
        Tcl_DStringAppend(path, "/pinion/history", -1);
    } else if (home && *home) {
        Tcl_DStringAppend(path, home, -1);
        Tcl_DStringAppend(path, "/.local/state/pinion/history", -1);
    }
}

static void close_file(const int *file) {
    int saved_errno = errno;
    if (*file >= 0)
        close(*file);
    errno = saved_errno;
}

#define CLOSED __attribute__((cleanup(close_file)))

/* Gives up after a while, so that a shell that was stopped holding the lock blocks no other. */
static bool lock(int file) {
    for (int tries = 0; tries < LOCK_TRIES; tries++) {
        if (flock(file, LOCK_EX | LOCK_NB) == 0)
            return true;
        if (errno != EWOULDBLOCK)
            break;
        Tcl_Sleep(LOCK_PAUSE_MILLISECONDS);
    }
    return false;
}

/* Another shell may replace the file while this one waits for the lock; then it tries again. */
static int open_locked(const char *path, int flags, struct stat *facts, bool *is_locked) {
    for (;;) {
        int file = open(path, flags | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, S_IRUSR | S_IWUSR);
        if (file < 0)
            return -1;
        *is_locked = lock(file);
        struct stat named;
        if (fstat(file, facts) != 0) {
            close_file(&file);
            return -1;
        }
        if (stat(path, &named) != 0 || named.st_ino == facts->st_ino)
            return file;
        close(file);
    }
}

/* Where the last `count` lines start. */
static const char *last_lines(const char *start, const char *end, int count) {
    for (const char *at = end; at > start; at--)
        if (at[-1] == '\n' && count-- == 0)
            return at;
    return start;
}

static void decode_entry(const char *at, const char *end, Tcl_DString *entry) {
    for (; at < end; at++) {
        char byte = *at;
        if (byte == '\\' && at + 1 < end && (at[1] == 'n' || at[1] == '\\'))
            byte = *++at == 'n' ? '\n' : '\\';
        if (byte != '\0')
            Tcl_DStringAppend(entry, &byte, 1);
    }
}

void history_file_parse(const char *contents, size_t length, HistoryVisitor *visit) {
    const char *end = contents + length, *newline;
    for (const char *at = last_lines(contents, end, HISTORY_ENTRIES);
         (newline = memchr(at, '\n', (size_t)(end - at))); at = newline + 1) {
        STRING(entry);
        decode_entry(at, newline, &entry);
        if (Tcl_DStringLength(&entry) > 0)
            visit(Tcl_DStringValue(&entry));
    }
}

/* Renames a new file over the old, so that a kill leaves one or the other. */
static void replace_contents(const char *path, const char *bytes, size_t length) {
    char real[PATH_MAX], temporary[PATH_MAX + sizeof ".XXXXXX"];
    if (!realpath(path, real))
        return;
    (void)snprintf(temporary, sizeof temporary, "%s.XXXXXX", real);
    CLOSED int file = mkostemp(temporary, O_CLOEXEC);
    if (file >= 0 &&
        (!write_all(file, bytes, length) || fsync(file) != 0 || rename(temporary, real) != 0))
        unlink(temporary);
}

void history_file_load(const char *path, HistoryVisitor *visit) {
    struct stat facts;
    bool is_locked;
    CLOSED int file = open_locked(path, O_RDONLY, &facts, &is_locked);
    if (file < 0 || !S_ISREG(facts.st_mode))
        return;
    off_t skipped = facts.st_size > LARGEST_READ ? facts.st_size - LARGEST_READ : 0;
    STRING(contents);
    Tcl_DStringSetLength(&contents, (int)(facts.st_size - skipped));
    char *start = Tcl_DStringValue(&contents);
    ssize_t length = pread(file, start, (size_t)Tcl_DStringLength(&contents), skipped);
    if (length != Tcl_DStringLength(&contents))
        return;
    const char *end = start + length;
    history_file_parse(start, (size_t)length, visit);
    if (is_locked && last_lines(start, end, 2 * HISTORY_ENTRIES) > start) {
        const char *kept = last_lines(start, end, HISTORY_ENTRIES);
        replace_contents(path, kept, (size_t)(end - kept));
    }
}

static void make_folders(const char *path) {
    STRING(copy);
    char *folder = Tcl_DStringAppend(&copy, path, -1);
    for (char *slash = folder; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(folder, S_IRWXU);
        *slash = '/';
    }
}

bool history_file_append(const char *path, const char *entry) {
    if (access(path, F_OK) != 0)
        make_folders(path);
    struct stat facts;
    bool is_locked;
    CLOSED int file = open_locked(path, O_RDWR | O_APPEND | O_CREAT, &facts, &is_locked);
    if (file < 0)
        return false;
    if (S_ISREG(facts.st_mode) && (facts.st_mode & (S_IRWXG | S_IRWXO)))
        fchmod(file, S_IRUSR | S_IWUSR);
    STRING(line);
    char last;
    if (facts.st_size > 0 && pread(file, &last, 1, facts.st_size - 1) == 1 && last != '\n')
        Tcl_DStringAppend(&line, "\n", 1);
    for (; *entry; entry++) {
        if (*entry == '\\' || *entry == '\n')
            Tcl_DStringAppend(&line, "\\", 1);
        Tcl_DStringAppend(&line, *entry == '\n' ? "n" : entry, 1);
    }
    Tcl_DStringAppend(&line, "\n", 1);
    return write_all(file, Tcl_DStringValue(&line), (size_t)Tcl_DStringLength(&line));
}
