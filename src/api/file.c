/* File names and files. There is one file system, the machine's. */
#include "api/api.h"
#include "system/encoding.h"
#include "system/file_search.h"
#include "system/file_tree.h"
#include "system/path.h"
#include "value/list.h"

#include <errno.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

/* --- The forms of a name that its object owns --- */

enum { FORM_NORMAL, FORM_NATIVE, FORM_COUNT };

static Value *forms_of(Tcl_Obj *object) {
    return (Value *)&object->internalRep.twoPtrValue;
}

static void free_forms(Tcl_Obj *object) {
    for (int form = 0; form < FORM_COUNT; form++)
        value_clear(&forms_of(object)[form]);
}

static const Tcl_ObjType path_type = {"path", free_forms, object_copy_only_text, NULL, NULL};

/* Has `path` own a value with this text. One that it has already stays, if it is still right. */
static Tcl_Obj *own_form(Tcl_Obj *path, int form, Text text) {
    if (path->typePtr != &path_type) {
        Tcl_GetString(path);
        object_set_type(path, &path_type);
        memset(forms_of(path), 0, FORM_COUNT * sizeof(Value));
    }
    Value *slot = &forms_of(path)[form];
    if (!*slot || !text_equal(TEXT(*slot), text))
        value_store(slot, value_of(Tcl_NewStringObj(text.at, (int)text.length)));
    return value_object(*slot);
}

Tcl_Obj *Tcl_FSGetNormalizedPath(Tcl_Interp *interp, Tcl_Obj *object) {
    PINNED(path, object);
    Value normal;
    if (path_normalize(interp_of(interp), path, &normal) != TCL_OK)
        return NULL;
    HELD Value held = value_retain(normal);
    return own_form(object, FORM_NORMAL, TEXT(held));
}

const void *Tcl_FSGetNativePath(Tcl_Obj *object) {
    PINNED(path, object);
    NATIVE_PATH char *native = NULL;
    if (path_to_native(NULL, path, &native) != TCL_OK)
        return NULL;
    return own_form(object, FORM_NATIVE, text_of(native))->bytes;
}

int Tcl_FSConvertToPathType(Tcl_Interp *interp, Tcl_Obj *path) {
    return Tcl_FSGetNormalizedPath(interp, path) ? TCL_OK : TCL_ERROR;
}

int Tcl_FSEqualPaths(Tcl_Obj *a, Tcl_Obj *b) {
    if (a == b || !a || !b)
        return a == b;
    Tcl_Obj *normal_a = Tcl_FSGetNormalizedPath(NULL, a);
    Tcl_Obj *normal_b = Tcl_FSGetNormalizedPath(NULL, b);
    return normal_a && normal_b && value_equal(value_of(normal_a), value_of(normal_b));
}

/* --- Taking names apart and putting them together --- */

char *Tcl_TranslateFileName(Tcl_Interp *interp, const char *name, Tcl_DString *out) {
    BUFFER(expanded);
    if (path_expand(interp_of(interp), text_of(name), &expanded) != TCL_OK)
        return NULL;
    return api_dstring_start(out, buffer_text(&expanded));
}

const char *Tcl_FSGetTranslatedStringPath(Tcl_Interp *interp, Tcl_Obj *path) {
    Buffer expanded = {0};
    if (path_expand(interp_of(interp), TEXT(value_of(path)), &expanded) == TCL_OK)
        return buffer_take(&expanded);
    buffer_free(&expanded);
    return NULL;
}

Tcl_Obj *Tcl_FSGetTranslatedPath(Tcl_Interp *interp, Tcl_Obj *path) {
    SCOPED(mem_cleanup) const char *expanded = Tcl_FSGetTranslatedStringPath(interp, path);
    return expanded ? value_object(api_pin(Tcl_NewStringObj(expanded, -1))) : NULL;
}

Tcl_PathType Tcl_GetPathType(const char *path) {
    return path_is_absolute(text_of(path)) ? TCL_PATH_ABSOLUTE : TCL_PATH_RELATIVE;
}

Tcl_PathType Tcl_FSGetPathType(Tcl_Obj *path) {
    return Tcl_GetPathType(Tcl_GetString(path));
}

Tcl_Obj *Tcl_FSSplitPath(Tcl_Obj *path, int *count) {
    Value parts = path_split(TEXT(value_of(path)));
    GIVE(count, (int)value_peek_list(parts)->count);
    return api_fresh(parts);
}

void Tcl_SplitPath(const char *path, int *argc, const char ***argv) {
    HELD Value parts = value_retain(path_split(text_of(path)));
    *argc = (int)value_peek_list(parts)->count;
    *argv = api_strings_of(list_items(value_peek_list(parts)));
}

Tcl_Obj *Tcl_FSJoinToPath(Tcl_Obj *base, int objc, Tcl_Obj *const *objv) {
    BUFFER(joined);
    if (base)
        path_add(&joined, TEXT(value_of(base)));
    for (int i = 0; i < objc; i++)
        path_add(&joined, TEXT(value_of(objv[i])));
    return Tcl_NewStringObj(joined.at, (int)joined.length);
}

Tcl_Obj *Tcl_FSJoinPath(Tcl_Obj *list, int count) {
    int objc;
    Tcl_Obj **objv;
    if (Tcl_ListObjGetElements(NULL, list, &objc, &objv) != TCL_OK)
        return NULL;
    return Tcl_FSJoinToPath(NULL, count >= 0 && count < objc ? count : objc, objv);
}

char *Tcl_JoinPath(int argc, const char *const *argv, Tcl_DString *out) {
    BUFFER(joined);
    for (int i = 0; i < argc; i++)
        path_add(&joined, text_of(argv[i]));
    return Tcl_DStringAppend(out, joined.at, (int)joined.length);
}

Tcl_Obj *Tcl_FSPathSeparator(UNUSED Tcl_Obj *path) {
    return Tcl_NewStringObj("/", -1);
}

Tcl_Obj *Tcl_FSListVolumes(void) {
    return Tcl_NewStringObj("/", -1);
}

Tcl_Obj *Tcl_FSFileSystemInfo(UNUSED Tcl_Obj *path) {
    return Tcl_NewStringObj("native", -1);
}

/* --- The working directory --- */

Tcl_Obj *Tcl_FSGetCwd(Tcl_Interp *interp) {
    Value directory;
    if (path_working_directory(interp_of(interp), &directory) != TCL_OK)
        return NULL;
    return value_object(api_pin(value_box(directory)));
}

char *Tcl_GetCwd(Tcl_Interp *interp, Tcl_DString *out) {
    HELD Value directory = value_of(Tcl_FSGetCwd(interp));
    return directory ? api_dstring_start(out, TEXT(directory)) : NULL;
}

/* --- System calls, which give -1 and set errno on failure --- */

/* A name that cannot be expanded is no file's. */
static const char *native(Tcl_Obj *path) {
    const char *name = Tcl_FSGetNativePath(path);
    return name ? name : "";
}

int Tcl_FSChdir(Tcl_Obj *path) {
    return chdir(native(path));
}

int Tcl_FSAccess(Tcl_Obj *path, int mode) {
    return access(native(path), mode);
}

int Tcl_FSStat(Tcl_Obj *path, Tcl_StatBuf *facts) {
    return stat(native(path), facts);
}

int Tcl_FSLstat(Tcl_Obj *path, Tcl_StatBuf *facts) {
    return lstat(native(path), facts);
}

int Tcl_FSUtime(Tcl_Obj *path, struct utimbuf *times) {
    return utime(native(path), times);
}

int Tcl_Chdir(const char *name) {
    HELD Value path = api_pin(Tcl_NewStringObj(name, -1));
    return Tcl_FSChdir(value_object(path));
}

int Tcl_Access(const char *name, int mode) {
    HELD Value path = api_pin(Tcl_NewStringObj(name, -1));
    return Tcl_FSAccess(value_object(path), mode);
}

int Tcl_Stat(const char *name, struct stat *facts) {
    HELD Value path = api_pin(Tcl_NewStringObj(name, -1));
    return Tcl_FSStat(value_object(path), facts);
}

/* --- Changing files. These give TCL_ERROR, or NULL, and set errno on failure. --- */

int Tcl_FSCreateDirectory(Tcl_Obj *path) {
    return mkdir(native(path), ACCESSPERMS) == 0 ? TCL_OK : TCL_ERROR;
}

int Tcl_FSDeleteFile(Tcl_Obj *path) {
    return unlink(native(path)) == 0 ? TCL_OK : TCL_ERROR;
}

int Tcl_FSRenameFile(Tcl_Obj *from, Tcl_Obj *to) {
    return rename(native(from), native(to)) == 0 ? TCL_OK : TCL_ERROR;
}

int Tcl_FSCopyFile(Tcl_Obj *from, Tcl_Obj *to) {
    PINNED(source, from);
    PINNED(target, to);
    return file_transfer(NULL, FILE_COPY, source, target, true);
}

/* Gives the caller a reference to the name to blame. */
static Status blame(Status status, Tcl_Obj *path, Tcl_Obj **culprit) {
    if (status != TCL_OK)
        GIVE(culprit, value_object(api_pin(path)));
    return status;
}

int Tcl_FSCopyDirectory(Tcl_Obj *from, Tcl_Obj *to, Tcl_Obj **culprit) {
    return blame(Tcl_FSCopyFile(from, to), from, culprit);
}

int Tcl_FSRemoveDirectory(Tcl_Obj *object, int recursive, Tcl_Obj **culprit) {
    PINNED(path, object);
    if (rmdir(native(object)) == 0)
        return TCL_OK;
    if (errno == ENOTEMPTY)
        errno = EEXIST;
    return blame(recursive && errno == EEXIST ? file_delete(NULL, path, true) : TCL_ERROR, object,
                 culprit);
}

/* With no target, reads the link, and gives a reference. */
Tcl_Obj *Tcl_FSLink(Tcl_Obj *path, Tcl_Obj *target, int kind) {
    if (target) {
        int (*make)(const char *, const char *) = kind & TCL_CREATE_SYMBOLIC_LINK ? symlink : link;
        return make(native(target), native(path)) == 0 ? target : NULL;
    }
    char contents[PATH_MAX + 1];
    ssize_t length = readlink(native(path), contents, PATH_MAX);
    if (length < 0)
        return NULL;
    contents[length] = '\0';
    return value_object(api_pin(value_box(encoding_native_to_value(contents))));
}

/* --- Searching --- */

static FileFilter filter_of(const Tcl_GlobTypeData *types) {
    /* In the order of the TCL_GLOB_TYPE_ bits. */
    static const unsigned formats[] = {S_IFBLK, S_IFCHR, S_IFDIR, S_IFIFO,
                                       S_IFREG, S_IFLNK, S_IFSOCK};
    FileFilter filter = {.read_only = types->perm & TCL_GLOB_PERM_RONLY,
                         .hidden = types->perm & TCL_GLOB_PERM_HIDDEN};
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        filter.kinds |= types->type & 1 << i ? file_kind_bit(formats[i]) : 0;
    filter.access = (types->perm & TCL_GLOB_PERM_R ? R_OK : 0) |
                    (types->perm & TCL_GLOB_PERM_W ? W_OK : 0) |
                    (types->perm & TCL_GLOB_PERM_X ? X_OK : 0);
    return filter;
}

/* With no pattern, it is `path` itself that is tested. */
int Tcl_FSMatchInDirectory(Tcl_Interp *interp, Tcl_Obj *list, Tcl_Obj *path, const char *pattern,
                           Tcl_GlobTypeData *types) {
    if (types && types->type == TCL_GLOB_TYPE_MOUNT)
        return TCL_OK;
    FileSearch search = {.directory = text_of(path ? Tcl_GetString(path) : ""),
                         .filter = types ? filter_of(types) : (FileFilter){0}};
    BUFFER(itself);
    if (!pattern || !*pattern) {
        file_search_quote(&itself, search.directory);
        pattern = buffer_text(&itself).at;
        search.directory = text_of("");
    }
    HELD Value names = value_retain(list_new_empty());
    TRY(file_search(interp_of(interp), &search, text_of(pattern), names));
    return Tcl_ListObjAppendList(interp, list, value_object(names));
}

/* --- The fields of a Tcl_StatBuf --- */

Tcl_StatBuf *Tcl_AllocStatBuf(void) {
    return NEW(Tcl_StatBuf);
}

#define DEFINE_ACCESSOR(Name, type, field)                   \
    type Tcl_Get##Name##FromStat(const Tcl_StatBuf *facts) { \
        return (type)facts->field;                           \
    }

DEFINE_ACCESSOR(FSDevice, unsigned, st_dev)
DEFINE_ACCESSOR(FSInode, unsigned, st_ino)
DEFINE_ACCESSOR(Mode, unsigned, st_mode)
DEFINE_ACCESSOR(LinkCount, int, st_nlink)
DEFINE_ACCESSOR(UserId, int, st_uid)
DEFINE_ACCESSOR(GroupId, int, st_gid)
DEFINE_ACCESSOR(DeviceType, int, st_rdev)
DEFINE_ACCESSOR(AccessTime, Tcl_WideInt, st_atime)
DEFINE_ACCESSOR(ModificationTime, Tcl_WideInt, st_mtime)
DEFINE_ACCESSOR(ChangeTime, Tcl_WideInt, st_ctime)
DEFINE_ACCESSOR(Size, Tcl_WideUInt, st_size)
DEFINE_ACCESSOR(Blocks, Tcl_WideUInt, st_blocks)
DEFINE_ACCESSOR(BlockSize, unsigned, st_blksize)
