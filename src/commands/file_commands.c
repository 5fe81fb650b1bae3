/* `file`, `cd`, `pwd` and `source`. */
#include "commands/file_commands.h"

#include "commands/builtins.h"
#include "commands/support.h"
#include "engine/engine.h"
#include "runtime/variable.h"
#include "system/directory.h"
#include "system/file_channel.h"
#include "system/file_tree.h"
#include "system/path.h"
#include "system/posix.h"
#include "system/script_file.h"
#include "value/keyword.h"
#include "value/list.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* --- Names --- */

static Status return_derived(Interp *interp, Value path,
                             Status (*derive)(Interp *, Value, Value *)) {
    Value derived;
    TRY(derive(interp, path, &derived));
    return interp_return(interp, derived);
}

static Status dirname_command(Interp *interp, Args args) {
    return return_derived(interp, args.at[1], path_directory);
}

static Status tail_command(Interp *interp, Args args) {
    return return_derived(interp, args.at[1], path_tail);
}

static Status normalize_command(Interp *interp, Args args) {
    return return_derived(interp, args.at[1], path_normalize);
}

static Status extension_command(Interp *interp, Args args) {
    return interp_return(interp, value_new_text(path_extension(TEXT(args.at[1]))));
}

static Status rootname_command(Interp *interp, Args args) {
    Text path = TEXT(args.at[1]);
    return interp_return(interp, value_new_text(text_between(path.at, path_extension(path).at)));
}

static Status join_command(Interp *interp, Args args) {
    BUFFER(path);
    for (size_t i = 1; i < args.count; i++)
        path_add(&path, TEXT(args.at[i]));
    return interp_return_buffer(interp, &path);
}

static Status split_command(Interp *interp, Args args) {
    return interp_return(interp, path_split(TEXT(args.at[1])));
}

static Status nativename_command(Interp *interp, Args args) {
    BUFFER(path);
    TRY(path_expand(interp, TEXT(args.at[1]), &path));
    return interp_return_buffer(interp, &path);
}

static Status pathtype_command(Interp *interp, Args args) {
    return interp_return_string(interp,
                                path_is_absolute(TEXT(args.at[1])) ? "absolute" : "relative");
}

static Status volumes_command(Interp *interp, UNUSED Args args) {
    return interp_return_string(interp, "/");
}

/* Gives a fact about the one file system, which holds every name but the empty one. */
static Status describe_system(Interp *interp, Args args, const char *fact) {
    if (args.count > 1 && value_is(args.at[1], ""))
        return interp_fail(interp, "TCL LOOKUP FILESYSTEM {}", "unrecognised path");
    return interp_return_string(interp, fact);
}

static Status separator_command(Interp *interp, Args args) {
    return describe_system(interp, args, "/");
}

static Status system_command(Interp *interp, Args args) {
    return describe_system(interp, args, "native");
}

/* --- Questions about a file --- */

Status file_status(Interp *interp, Value path, bool follow, struct stat *info) {
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, path, &native));
    if ((follow ? stat : lstat)(native, info) != 0)
        return interp ? posix_fail(interp, errno, "could not read \"%s\"", CSTRING(path))
                      : failed();
    return TCL_OK;
}

static bool has_format(Value path, mode_t format) {
    struct stat info;
    return file_status(NULL, path, true, &info) == TCL_OK && (info.st_mode & S_IFMT) == format;
}

static bool allows(Value path, int mode) {
    NATIVE_PATH char *native = NULL;
    return path_to_native(NULL, path, &native) == TCL_OK && access(native, mode) == 0;
}

static Status exists_command(Interp *interp, Args args) {
    return interp_return_bool(interp, allows(args.at[1], F_OK));
}

static Status readable_command(Interp *interp, Args args) {
    return interp_return_bool(interp, allows(args.at[1], R_OK));
}

static Status writable_command(Interp *interp, Args args) {
    return interp_return_bool(interp, allows(args.at[1], W_OK));
}

static Status executable_command(Interp *interp, Args args) {
    return interp_return_bool(interp, allows(args.at[1], X_OK));
}

static Status isdirectory_command(Interp *interp, Args args) {
    return interp_return_bool(interp, has_format(args.at[1], S_IFDIR));
}

static Status isfile_command(Interp *interp, Args args) {
    return interp_return_bool(interp, has_format(args.at[1], S_IFREG));
}

static Status owned_command(Interp *interp, Args args) {
    struct stat info;
    return interp_return_bool(interp, file_status(NULL, args.at[1], true, &info) == TCL_OK &&
                                          info.st_uid == geteuid());
}

static Status size_command(Interp *interp, Args args) {
    struct stat info;
    TRY(file_status(interp, args.at[1], true, &info));
    return interp_return_int(interp, info.st_size);
}

static const char *type_name(mode_t mode) {
    switch (mode & S_IFMT) {
    case S_IFREG: return "file";
    case S_IFDIR: return "directory";
    case S_IFCHR: return "characterSpecial";
    case S_IFBLK: return "blockSpecial";
    case S_IFIFO: return "fifo";
    case S_IFLNK: return "link";
    case S_IFSOCK: return "socket";
    default: return "unknown";
    }
}

static Status type_command(Interp *interp, Args args) {
    struct stat info;
    TRY(file_status(interp, args.at[1], false, &info));
    return interp_return_string(interp, type_name(info.st_mode));
}

static Status set_field(Interp *interp, Value array, const char *name, Value value) {
    HELD Value key = value_retain(value_new_string(name));
    return var_set(interp, array, key, value, 0, NULL);
}

static Status store_status(Interp *interp, Args args, bool follow) {
    struct stat info;
    TRY(file_status(interp, args.at[1], follow, &info));
    const struct {
        const char *name;
        int64_t number;
    } fields[] = {
        {"dev", (int64_t)info.st_dev},
        {"ino", (int64_t)info.st_ino},
        {"nlink", (int64_t)info.st_nlink},
        {"uid", info.st_uid},
        {"gid", info.st_gid},
        {"size", info.st_size},
        {"blocks", info.st_blocks},
        {"blksize", info.st_blksize},
        {"atime", info.st_atime},
        {"mtime", info.st_mtime},
        {"ctime", info.st_ctime},
        {"mode", info.st_mode},
    };
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        TRY(set_field(interp, args.at[2], fields[i].name, value_new_int(fields[i].number)));
    return set_field(interp, args.at[2], "type", value_new_string(type_name(info.st_mode)));
}

static Status stat_command(Interp *interp, Args args) {
    return store_status(interp, args, true);
}

static Status lstat_command(Interp *interp, Args args) {
    return store_status(interp, args, false);
}

static Status get_or_set_time(Interp *interp, Args args, bool modified) {
    Value path = args.at[1];
    struct stat info;
    TRY(file_status(interp, path, true, &info));
    if (args.count == 3) {
        int64_t seconds;
        TRY(value_to_int64(interp, args.at[2], &seconds));
        NATIVE_PATH char *native = NULL;
        TRY(path_to_native(interp, path, &native));
        struct timespec times[] = {{.tv_nsec = UTIME_OMIT}, {.tv_nsec = UTIME_OMIT}};
        times[modified] = (struct timespec){.tv_sec = seconds};
        if (utimensat(AT_FDCWD, native, times, 0) != 0)
            return posix_fail(interp, errno, "could not set %s time for file \"%s\"",
                              modified ? "modification" : "access", CSTRING(path));
        TRY(file_status(interp, path, true, &info));
    }
    return interp_return_int(interp, modified ? info.st_mtime : info.st_atime);
}

static Status atime_command(Interp *interp, Args args) {
    return get_or_set_time(interp, args, false);
}

static Status mtime_command(Interp *interp, Args args) {
    return get_or_set_time(interp, args, true);
}

/* --- Links --- */

static Status readlink_command(Interp *interp, Args args) {
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, args.at[1], &native));
    NATIVE_PATH char *destination = directory_read_link(native);
    if (!destination)
        return posix_fail(interp, errno, "could not read link \"%s\"", CSTRING(args.at[1]));
    return interp_return(interp, encoding_native_to_value(destination));
}

/* Fails unless `name` is free, and `target`, as the link will see it, exists. */
static Status check_link(Interp *interp, Value name, Value target, bool hard) {
    Value directory;
    TRY(path_directory(interp, name, &directory));
    HELD Value held = value_retain(directory);
    HELD Value seen = value_retain(hard ? target : path_join(ARGS(directory, target)));
    struct stat info;
    bool taken = file_status(NULL, name, false, &info) == TCL_OK;
    if (taken)
        error_raise(interp, NULL, NULL,
                    "could not create new link \"%s\": that path already exists", CSTRING(name));
    else if (!allows(directory, F_OK))
        return posix_fail(interp, ENOENT, "could not create new link \"%s\"", CSTRING(name));
    else if (!allows(seen, F_OK))
        error_raise(interp, NULL, NULL,
                    "could not create new link \"%s\": target \"%s\" doesn't exist", CSTRING(name),
                    CSTRING(target));
    else
        return TCL_OK;
    posix_set_error_code(interp, taken ? EEXIST : ENOENT);
    return TCL_ERROR;
}

static const char *const link_options[] = {"-symbolic", "-hard", NULL};

static Status link_command(Interp *interp, Args args) {
    if (args.count == 2)
        return readlink_command(interp, args);
    int hard = 0;
    if (args.count == 4)
        TRY(keyword_find(interp, args.at[1], link_options, "option", &hard));
    Value name = args.at[args.count - 2], target = args.at[args.count - 1];
    NATIVE_PATH char *native_name = NULL;
    NATIVE_PATH char *native_target = NULL;
    TRY(path_to_native(interp, name, &native_name));
    TRY(path_to_native(interp, target, &native_target));
    TRY(check_link(interp, name, target, hard));
    if ((hard ? link : symlink)(native_target, native_name) != 0)
        return posix_fail(interp, errno, "could not create new link \"%s\" pointing to \"%s\"",
                          CSTRING(name), CSTRING(target));
    return interp_return(interp, target);
}

/* --- Changing the tree --- */

static const char *const force_options[] = {"-force", "--", NULL};

/* Leaves in `*args` the words after the options. */
static Status read_force(Interp *interp, Args *args, bool *force) {
    bool given[COUNT_OF(force_options)] = {0};
    *args = args_from(*args, 1);
    TRY(flags_read(interp, args, force_options, KEYWORD_EXACT, given));
    *force = given[0];
    return TCL_OK;
}

static Status mkdir_command(Interp *interp, Args args) {
    for (size_t i = 1; i < args.count; i++)
        TRY(file_make_directory(interp, args.at[i]));
    return TCL_OK;
}

static Status delete_command(Interp *interp, Args args) {
    bool force;
    TRY(read_force(interp, &args, &force));
    for (size_t i = 0; i < args.count; i++)
        TRY(file_delete(interp, args.at[i], force));
    return TCL_OK;
}

static Status transfer(Interp *interp, Args args, FileTransfer how) {
    Args names = args;
    bool force;
    TRY(read_force(interp, &names, &force));
    if (names.count < 2)
        return builtin_wrong_args(interp, args);
    Value target = names.at[names.count - 1];
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, target, &native));
    if (!has_format(target, S_IFDIR)) {
        if (names.count == 2)
            return file_transfer(interp, how, names.at[0], target, force);
        error_raise(interp, NULL, NULL, "error %s: target \"%s\" is not a directory",
                    how == FILE_COPY ? "copying" : "renaming", CSTRING(target));
        posix_set_error_code(interp, ENOTDIR);
        return TCL_ERROR;
    }
    for (size_t i = 0; i + 1 < names.count; i++) {
        Value tail;
        TRY(path_tail(interp, names.at[i], &tail));
        HELD Value held = value_retain(tail);
        HELD Value inside = value_retain(path_join(ARGS(target, tail)));
        TRY(file_transfer(interp, how, names.at[i], inside, force));
    }
    return TCL_OK;
}

static Status copy_command(Interp *interp, Args args) {
    return transfer(interp, args, FILE_COPY);
}

static Status rename_command(Interp *interp, Args args) {
    return transfer(interp, args, FILE_RENAME);
}

/* --- Channels --- */

static Status channels_command(Interp *interp, Args args) {
    return interp_return(interp,
                         channel_names(interp, args.count > 1 ? CSTRING(args.at[1]) : NULL));
}

/* A new name for mkostemps(), from whichever of a directory, a stem and an extension are given. */
static Value temporary_name(Text given) {
    const char *slash = strrchr(given.at, '/'), *fallback = getenv("TMPDIR");
    Text stem = text_between(slash ? slash + 1 : given.at, path_extension(given).at);
    BUFFER(name);
    if (slash)
        buffer_add(&name, text_between(given.at, slash));
    else if (fallback && access(fallback, W_OK | X_OK) == 0)
        encoding_decode(NULL, text_of(fallback), &name);
    else
        buffer_add_string(&name, "/tmp");
    return value_printf("%s/" TEXT_FORMAT "_XXXXXX%s", buffer_text(&name).at,
                        TEXT_ARGS(stem.length > 0 ? stem : text_of("tcl")),
                        path_extension(given).at);
}

static Status tempfile_command(Interp *interp, Args args) {
    HELD Value pattern =
        value_retain(temporary_name(TEXT(args.count > 2 ? args.at[2] : value_empty())));
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, pattern, &native));
    int descriptor = mkostemps(native, (int)path_extension(text_of(native)).length, O_CLOEXEC);
    if (descriptor < 0)
        return posix_fail(interp, errno, "can't create temporary file");
    Status status =
        args.count > 1 ? var_assign(interp, args.at[1], encoding_native_to_value(native)) : TCL_OK;
    if (args.count == 1 || status != TCL_OK)
        unlink(native);
    if (status != TCL_OK) {
        close(descriptor);
        return status;
    }
    return channel_return(interp, file_channel_adopt(descriptor, TCL_READABLE | TCL_WRITABLE));
}

/* --- The commands outside `file` --- */

static Status cd_command(Interp *interp, Args args) {
    HELD Value directory = value_retain(args.count > 1 ? args.at[1] : value_new_string("~"));
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, directory, &native));
    if (chdir(native) != 0)
        return posix_fail(interp, errno, "couldn't change working directory to \"%s\"",
                          CSTRING(directory));
    return TCL_OK;
}

static Status pwd_command(Interp *interp, UNUSED Args args) {
    Value directory;
    TRY(path_working_directory(interp, &directory));
    return interp_return(interp, directory);
}

static const char *const source_options[] = {"-encoding", NULL};

static Status source_command(Interp *interp, Args args) {
    if (args.count == 3)
        return builtin_wrong_args(interp, args);
    int option;
    if (args.count == 4)
        TRY(option_find_exact(interp, args.at[1], source_options, &option));
    Source *source;
    TRY(script_file_read(interp, args.at[args.count - 1],
                         args.count == 4 ? CSTRING(args.at[2]) : NULL, &source));
    Status status = engine_eval_source(interp, source, TRACE_INNERMOST_COMMAND);
    source_release(source);
    return status;
}

#define TRANSFER_USAGE "?-option value ...? source ?source ...? target"

static const Builtin file_subcommands[] = {
    {"atime", "name ?time?", 1, 2, atime_command, "Get or set when a file was last read", NULL},
    {"attributes", "name ?-option value ...?", 1, MANY, file_attributes_command,
     "Get or set a file's group, owner and permissions", file_attribute_names},
    {"channels", "?pattern?", 0, 1, channels_command, "List the open channels", NULL},
    {"copy", TRANSFER_USAGE, 1, MANY, copy_command, "Copy files or directories", force_options},
    {"delete", "?-option value ...? ?pathname ...?", 0, MANY, delete_command,
     "Delete files or directories", force_options},
    {"dirname", "name", 1, 1, dirname_command, "Give a name without its last component", NULL},
    {"executable", "name", 1, 1, executable_command, "Test whether a file may be run", NULL},
    {"exists", "name", 1, 1, exists_command, "Test whether a file exists", NULL},
    {"extension", "name", 1, 1, extension_command, "Give a name's end, from its last dot", NULL},
    {"isdirectory", "name", 1, 1, isdirectory_command, "Test for a directory", NULL},
    {"isfile", "name", 1, 1, isfile_command, "Test for a regular file", NULL},
    {"join", "name ?name ...?", 1, MANY, join_command, "Put components together as a name", NULL},
    {"link", "?-linktype? linkname ?target?", 1, 3, link_command, "Read or make a link",
     link_options},
    {"lstat", "name varName", 2, 2, lstat_command, "Describe a file or a link in an array", NULL},
    {"mtime", "name ?time?", 1, 2, mtime_command, "Get or set when a file was last changed", NULL},
    {"mkdir", "?dir ...?", 0, MANY, mkdir_command, "Make directories, and their parents", NULL},
    {"nativename", "name", 1, 1, nativename_command, "Give a name as other programs need it", NULL},
    {"normalize", "name", 1, 1, normalize_command, "Give the one absolute form of a name", NULL},
    {"owned", "name", 1, 1, owned_command, "Test whether a file is this user's", NULL},
    {"pathtype", "name", 1, 1, pathtype_command, "Say whether a name is absolute or relative",
     NULL},
    {"readable", "name", 1, 1, readable_command, "Test whether a file may be read", NULL},
    {"readlink", "name", 1, 1, readlink_command, "Give what a symbolic link points to", NULL},
    {"rename", TRANSFER_USAGE, 1, MANY, rename_command, "Move files or directories", force_options},
    {"rootname", "name", 1, 1, rootname_command, "Give a name without its extension", NULL},
    {"separator", "?name?", 0, 1, separator_command, "Give what stands between components", NULL},
    {"size", "name", 1, 1, size_command, "Give a file's size in bytes", NULL},
    {"split", "name", 1, 1, split_command, "List the components of a name", NULL},
    {"stat", "name varName", 2, 2, stat_command, "Describe a file in an array", NULL},
    {"system", "name", 1, 1, system_command, "Name the kind of file system that holds a file",
     NULL},
    {"tail", "name", 1, 1, tail_command, "Give the last component of a name", NULL},
    {"tempfile", "?nameVar? ?template?", 0, 2, tempfile_command, "Open a new temporary file", NULL},
    {"type", "name", 1, 1, type_command, "Say what kind of file it is", NULL},
    {"volumes", "", 0, 0, volumes_command, "List the roots of the file system", NULL},
    {"writable", "name", 1, 1, writable_command, "Test whether a file may be written", NULL},
    {0},
};

static const Builtin file_builtins[] = {
    {"cd", "?dirName?", 0, 1, cd_command, "Change the working directory", NULL},
    {"glob", "?-option ...? ?pattern ...?", 0, MANY, glob_command,
     "List the files whose names match patterns", glob_options},
    {"pwd", "", 0, 0, pwd_command, "Give the working directory", NULL},
    {"source", "?-encoding name? fileName", 1, 3, source_command, "Run the script in a file",
     source_options},
    {0},
};

void file_commands_install(Interp *interp) {
    builtin_install(interp, "::", file_builtins);
    builtin_install_ensemble(interp, "file", "::tcl::file", "Work with files and their names",
                             file_subcommands);
}
