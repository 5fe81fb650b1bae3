#include "system/file_tree.h"

#include "base/stack.h"
#include "system/directory.h"
#include "system/encoding.h"
#include "system/path.h"
#include "system/posix.h"
#include "value/list.h"

#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COPY_BLOCK_SIZE = 128 << 10 };

/* What stopped a walk over a tree. */
typedef struct {
    int error;
    char *path; /* Native. */
} Fault;

static void fault_free(Fault *fault) {
    mem_free(fault->path);
}

/* Records errno against `path`, and gives false. */
static bool blame(Fault *fault, const char *path) {
    *fault = (Fault){errno, mem_copy_string(path)};
    return false;
}

static char *native_child(const char *directory, const char *name) {
    Buffer path = {0};
    buffer_printf(&path, "%s/%s", directory, name);
    return buffer_take(&path);
}

static bool list_for_walk(const char *path, Listing *listing) {
    if (stack_is_low()) {
        errno = ENAMETOOLONG;
        return false;
    }
    return directory_list(path, listing);
}

/* --- Making --- */

Status file_make_directory(Interp *interp, Value path) {
    HELD Value list = value_retain(path_split(TEXT(path)));
    Args parts = list_items(value_peek_list(list));
    if (parts.count == 0)
        return posix_fail(interp, ENOENT, "can't create directory \"\"");
    for (size_t count = 1; count <= parts.count; count++) {
        HELD Value prefix = value_retain(path_join((Args){parts.at, count}));
        NATIVE_PATH char *native = NULL;
        TRY(path_to_native(interp, prefix, &native));
        int error = mkdir(native, 0777) == 0 ? 0 : errno;
        struct stat info;
        if (error && stat(native, &info) == 0)
            error = S_ISDIR(info.st_mode) ? 0 : EEXIST;
        if (error)
            return posix_fail(interp, error, "can't create directory \"%s\"", CSTRING(prefix));
    }
    return TCL_OK;
}

/* --- Deleting --- */

static bool delete_tree(const char *path, Fault *fault) {
    struct stat info;
    if (lstat(path, &info) != 0)
        return errno == ENOENT || blame(fault, path);
    if (!S_ISDIR(info.st_mode))
        return unlink(path) == 0 || errno == ENOENT || blame(fault, path);
    LISTING(listing);
    if (!list_for_walk(path, &listing))
        return blame(fault, path);
    for (ListingEntry entry = {0}; listing_next(&listing, &entry);) {
        NATIVE_PATH char *child = native_child(path, entry.name);
        if (!entry.is_dots && !delete_tree(child, fault))
            return false;
    }
    return rmdir(path) == 0 || blame(fault, path);
}

/* Whether the directory `inner` is at or below the directory `outer`. */
static bool lies_in(const char *inner, const char *outer) {
    char real_inner[PATH_MAX], real_outer[PATH_MAX];
    if (!realpath(inner, real_inner) || !realpath(outer, real_outer))
        return false;
    size_t length = strlen(real_outer);
    return strncmp(real_inner, real_outer, length) == 0 &&
           (real_inner[length] == '/' || real_inner[length] == '\0' || length == 1);
}

/* If the process is working in the tree that is about to go, moves it to the tree's parent, and
 * makes `*native` a name that is still good there. */
static void step_out_of(char **native) {
    char real[PATH_MAX];
    if (!lies_in(".", *native) || !realpath(*native, real))
        return;
    NATIVE_PATH char *parent = native_child(real, "..");
    if (chdir(parent) == 0) {
        mem_free(*native);
        *native = mem_copy_string(real);
    }
}

Status file_delete(Interp *interp, Value path, bool force) {
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, path, &native));
    struct stat info;
    bool is_directory = lstat(native, &info) == 0 && S_ISDIR(info.st_mode);
    if (is_directory) {
        const char *slash = strrchr(native, '/');
        if (name_is_dots(slash ? slash + 1 : native))
            return posix_fail(interp, EINVAL, "error deleting \"%s\"", CSTRING(path));
        if (rmdir(native) == 0)
            return TCL_OK;
        if (errno != ENOTEMPTY && errno != EEXIST)
            return posix_fail(interp, errno, "error deleting \"%s\"", CSTRING(path));
        if (!force) {
            error_raise(interp, NULL, NULL, "error deleting \"%s\": directory not empty",
                        CSTRING(path));
            posix_set_error_code(interp, EEXIST);
            return TCL_ERROR;
        }
        step_out_of(&native);
    }
    /* The directory that was named is unlocked, but none within it. */
    bool locked = is_directory && (info.st_mode & S_IRWXU) != S_IRWXU;
    if (locked)
        chmod(native, info.st_mode | S_IRWXU);
    SCOPED(fault_free) Fault fault = {0};
    if (delete_tree(native, &fault))
        return TCL_OK;
    if (locked)
        chmod(native, info.st_mode);
    HELD Value culprit =
        value_retain(strcmp(fault.path, native) == 0 ? path : encoding_native_to_value(fault.path));
    return posix_fail(interp, fault.error, "error deleting \"%s\"", CSTRING(culprit));
}

/* --- Copying and moving --- */

static bool copy_bytes(int from, int to) {
    SCOPED(mem_cleanup) char *block = mem_alloc(COPY_BLOCK_SIZE);
    for (;;) {
        ssize_t length = read(from, block, COPY_BLOCK_SIZE);
        if (length == 0)
            return true;
        if (length < 0 ? errno != EINTR : !descriptor_write_all(to, block, (size_t)length))
            return false;
    }
}

static bool make_way(const char *target) {
    return unlink(target) == 0 || errno == ENOENT;
}

/* The old target goes only once the source is known to be readable. */
static bool copy_regular_file(const char *source, const char *target, Fault *fault) {
    SCOPED(descriptor_close) int from = open(source, O_RDONLY | O_CLOEXEC);
    if (from < 0)
        return blame(fault, source);
    int to = make_way(target) ? open(target, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600) : -1;
    if (to < 0)
        return blame(fault, target);
    bool done = copy_bytes(from, to) || blame(fault, target);
    if (close(to) != 0 && done)
        done = blame(fault, target);
    if (!done)
        unlink(target);
    return done;
}

static bool copy_link(const char *source, const char *target, Fault *fault) {
    NATIVE_PATH char *destination = directory_read_link(source);
    if (!destination)
        return blame(fault, source);
    return (make_way(target) && symlink(destination, target) == 0) || blame(fault, target);
}

static bool copy_tree(const char *source, const char *target, Fault *fault);

static bool copy_directory(const char *source, const char *target, Fault *fault) {
    LISTING(listing);
    if (!list_for_walk(source, &listing))
        return blame(fault, source);
    if (mkdir(target, S_IRWXU) != 0)
        return blame(fault, target);
    for (ListingEntry entry = {0}; listing_next(&listing, &entry);) {
        NATIVE_PATH char *from = native_child(source, entry.name);
        NATIVE_PATH char *to = native_child(target, entry.name);
        if (!entry.is_dots && !copy_tree(from, to, fault))
            return false;
    }
    return true;
}

static bool copy_tree(const char *source, const char *target, Fault *fault) {
    struct stat info;
    if (lstat(source, &info) != 0)
        return blame(fault, source);
    if (S_ISLNK(info.st_mode))
        return copy_link(source, target, fault);
    bool done;
    if (S_ISDIR(info.st_mode))
        done = copy_directory(source, target, fault);
    else if (S_ISREG(info.st_mode))
        done = copy_regular_file(source, target, fault);
    else
        done = (make_way(target) && mknod(target, info.st_mode, info.st_rdev) == 0) ||
               blame(fault, target);
    /* Some file systems keep neither of these, and the copy is still good. */
    if (done) {
        chmod(target, info.st_mode & ALLPERMS);
        utimensat(AT_FDCWD, target, (struct timespec[]){info.st_atim, info.st_mtim}, 0);
    }
    return done;
}

static bool move_tree(const char *source, const char *target, Fault *fault) {
    if (rename(source, target) == 0)
        return true;
    if (errno == EXDEV)
        return copy_tree(source, target, fault) && delete_tree(source, fault);
    if (errno == ENOTEMPTY)
        errno = EEXIST;
    return blame(fault, target);
}

typedef struct {
    const char *doing;
    Value source, target;
    const char *native_source, *native_target;
} Transfer;

static Status fail_transfer(Interp *interp, const Transfer *transfer, int error, const char *path) {
    if (strcmp(path, transfer->native_source) == 0)
        return posix_fail(interp, error, "error %s \"%s\"", transfer->doing,
                          CSTRING(transfer->source));
    if (strcmp(path, transfer->native_target) == 0)
        return posix_fail(interp, error, "error %s \"%s\" to \"%s\"", transfer->doing,
                          CSTRING(transfer->source), CSTRING(transfer->target));
    HELD Value culprit = value_retain(encoding_native_to_value(path));
    return posix_fail(interp, error, "error %s \"%s\" to \"%s\": \"%s\"", transfer->doing,
                      CSTRING(transfer->source), CSTRING(transfer->target), CSTRING(culprit));
}

/* Fails if the transfer must not be tried. Sets `*same` if both names are the one file's. */
static Status check_transfer(Interp *interp, const Transfer *transfer, bool force, bool *same) {
    const char *source = CSTRING(transfer->source), *target = CSTRING(transfer->target);
    struct stat from, to;
    if (lstat(transfer->native_source, &from) != 0)
        return fail_transfer(interp, transfer, errno, transfer->native_source);
    if (lstat(transfer->native_target, &to) == 0) {
        if (!force)
            return fail_transfer(interp, transfer, EEXIST, transfer->native_target);
        *same = from.st_dev == to.st_dev && from.st_ino == to.st_ino;
        if (S_ISDIR(from.st_mode) && !S_ISDIR(to.st_mode))
            return interp_fail(interp, NULL, "can't overwrite file \"%s\" with directory \"%s\"",
                               target, source);
        if (!S_ISDIR(from.st_mode) && S_ISDIR(to.st_mode))
            return interp_fail(interp, NULL, "can't overwrite directory \"%s\" with file \"%s\"",
                               target, source);
    } else if (errno != ENOENT) {
        return fail_transfer(interp, transfer, errno, transfer->native_target);
    }
    NATIVE_PATH char *parent = mem_copy_string(transfer->native_target);
    if (!*same && S_ISDIR(from.st_mode) && lies_in(dirname(parent), transfer->native_source))
        return interp_fail(interp, NULL,
                           "error %s \"%s\" to \"%s\": trying to rename a volume or move a "
                           "directory into itself",
                           transfer->doing, source, target);
    return TCL_OK;
}

Status file_transfer(Interp *interp, FileTransfer how, Value source, Value target, bool force) {
    NATIVE_PATH char *from = NULL;
    NATIVE_PATH char *to = NULL;
    TRY(path_to_native(interp, source, &from));
    TRY(path_to_native(interp, target, &to));
    Transfer transfer = {how == FILE_COPY ? "copying" : "renaming", source, target, from, to};
    bool same = false;
    TRY(check_transfer(interp, &transfer, force, &same));
    SCOPED(fault_free) Fault fault = {0};
    if (same || (how == FILE_COPY ? copy_tree : move_tree)(from, to, &fault))
        return TCL_OK;
    return fail_transfer(interp, &transfer, fault.error, fault.path);
}
