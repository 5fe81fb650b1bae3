/* `file attributes`. */
#include "commands/file_commands.h"
#include "system/encoding.h"
#include "system/path.h"
#include "system/posix.h"
#include "value/keyword.h"
#include "value/list.h"

#include <grp.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

enum { GROUP, OWNER, PERMISSIONS };

const char *const file_attribute_names[] = {"-group", "-owner", "-permissions", NULL};

/* Room for an entry of the user or group database; a group's lists its members. */
enum { ACCOUNT_ROOM = 32 << 10 };

static Value attribute_value(const struct stat *info, int attribute) {
    char room[ACCOUNT_ROOM];
    if (attribute == GROUP) {
        struct group entry, *found = NULL;
        getgrgid_r(info->st_gid, &entry, room, sizeof room, &found);
        return found ? encoding_native_to_value(found->gr_name) : value_new_int(info->st_gid);
    }
    if (attribute == OWNER) {
        struct passwd entry, *found = NULL;
        getpwuid_r(info->st_uid, &entry, room, sizeof room, &found);
        return found ? encoding_native_to_value(found->pw_name) : value_new_int(info->st_uid);
    }
    /* tclsh shows all of the type but its top bit, so a directory's start with 040. */
    return value_printf("0%04o", info->st_mode & ~S_IFREG);
}

/* The number of a user or a group, given by number or by name; -1 if there is none. */
static int64_t account_number(Value account, int attribute) {
    int64_t number;
    if (value_to_int64(NULL, account, &number) == TCL_OK)
        return number;
    SCOPED(mem_cleanup) char *name = encoding_value_to_native(account);
    char room[ACCOUNT_ROOM];
    if (attribute == GROUP) {
        struct group entry, *found = NULL;
        getgrnam_r(name, &entry, room, sizeof room, &found);
        return found ? (int64_t)found->gr_gid : -1;
    }
    struct passwd entry, *found = NULL;
    getpwnam_r(name, &entry, room, sizeof room, &found);
    return found ? (int64_t)found->pw_uid : -1;
}

static Status set_account(Interp *interp, Value path, const char *native, int attribute,
                          Value account) {
    bool group = attribute == GROUP;
    const char *what = file_attribute_names[attribute] + 1;
    int64_t number = account_number(account, attribute);
    if (number < 0)
        return interp_fail(interp,
                           group ? "TCL OPERATION SETGRP NO_GROUP" : "TCL OPERATION SETOWN NO_USER",
                           "could not set %s for file \"%s\": %s \"%s\" does not exist", what,
                           CSTRING(path), group ? "group" : "user", CSTRING(account));
    if (chown(native, (uid_t)(group ? -1 : number), (gid_t)(group ? number : -1)) != 0)
        return posix_fail(interp, errno, "could not set %s for file \"%s\"", what, CSTRING(path));
    return TCL_OK;
}

/* Reads the form that `ls -l` shows, such as rwxr-s---. */
static bool parse_listed_mode(Text text, mode_t *mode) {
    if (text.length != 9)
        return false;
    mode_t bits = 0;
    for (size_t i = 0; i < 9; i++) {
        char letter = text.at[i];
        bool is_last = i % 3 == 2, special = is_last && letter == "sst"[i / 3];
        if (special || letter == "rwx"[i % 3])
            bits |= S_IRUSR >> i;
        else if (is_last && letter == "SST"[i / 3])
            special = true;
        else if (letter != '-')
            return false;
        if (special)
            bits |= S_ISUID >> (i / 3);
    }
    *mode = bits;
    return true;
}

/* Steps over any of `letters`, and gives the union of their `bits`. */
static mode_t read_letters(const char **cursor, const char *letters, const mode_t *bits) {
    mode_t all = 0;
    for (const char *letter; **cursor && (letter = strchr(letters, **cursor)); ++*cursor)
        all |= bits[letter - letters];
    return all;
}

/* Applies the form that `chmod` takes, such as u+x,go-w. */
static bool apply_symbolic_mode(const char *text, mode_t *mode) {
    static const mode_t classes[] = {04700, 02070, 01007, 07777};
    static const mode_t rights[] = {0444, 0222, 0111, 06000, 01000};
    while (*text) {
        mode_t who = read_letters(&text, "ugoa", classes);
        char operation = *text++;
        if (!operation || !strchr("+-=", operation))
            return false;
        who = who ? who : ALLPERMS;
        mode_t bits = who & read_letters(&text, "rwxst", rights);
        if (operation == '=')
            *mode &= ~who;
        *mode = operation == '-' ? *mode & ~bits : *mode | bits;
        if (*text && *text++ != ',')
            return false;
    }
    return true;
}

static Status set_permissions(Interp *interp, Value path, const char *native, Value given) {
    int number;
    mode_t mode;
    if (value_to_int(NULL, given, &number) == TCL_OK) {
        mode = (mode_t)number;
    } else if (!parse_listed_mode(TEXT(given), &mode)) {
        struct stat info;
        TRY(file_status(interp, path, true, &info));
        mode = info.st_mode;
        if (!apply_symbolic_mode(CSTRING(given), &mode))
            return interp_fail(interp, "TCL VALUE PERMISSION",
                               "unknown permission string format \"%s\"", CSTRING(given));
    }
    if (chmod(native, mode & ALLPERMS) != 0)
        return posix_fail(interp, errno, "could not set permissions for file \"%s\"",
                          CSTRING(path));
    return TCL_OK;
}

static Status set_attributes(Interp *interp, Value path, Args pairs) {
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, path, &native));
    for (size_t i = 0; i < pairs.count; i += 2) {
        int attribute;
        TRY(keyword_find(interp, pairs.at[i], file_attribute_names, "option", &attribute));
        if (i + 1 == pairs.count)
            return interp_fail(interp, "TCL OPERATION FATTR NOVALUE", "value for \"%s\" missing",
                               CSTRING(pairs.at[i]));
        TRY(attribute == PERMISSIONS
                ? set_permissions(interp, path, native, pairs.at[i + 1])
                : set_account(interp, path, native, attribute, pairs.at[i + 1]));
    }
    return TCL_OK;
}

Status file_attributes_command(Interp *interp, Args args) {
    if (args.count > 3)
        return set_attributes(interp, args.at[1], args_from(args, 2));
    int attribute = 0;
    if (args.count == 3)
        TRY(keyword_find(interp, args.at[2], file_attribute_names, "option", &attribute));
    struct stat info;
    TRY(file_status(interp, args.at[1], true, &info));
    if (args.count == 3)
        return interp_return(interp, attribute_value(&info, attribute));
    Value all = list_new_empty();
    for (; file_attribute_names[attribute]; attribute++) {
        list_push(all, value_new_string(file_attribute_names[attribute]));
        list_push(all, attribute_value(&info, attribute));
    }
    return interp_return(interp, all);
}
