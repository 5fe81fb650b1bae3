#include "system/path.h"

#include "system/encoding.h"
#include "system/environment.h"
#include "system/posix.h"
#include "value/list.h"

#include <limits.h>
#include <pwd.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Steps over the next component. False if only slashes are left. */
static bool next_component(Text *rest, Text *component) {
    const char *start = rest->at, *end = text_end(*rest);
    while (start < end && *start == '/')
        start++;
    const char *slash = memchr(start, '/', (size_t)(end - start));
    *component = text_between(start, slash ? slash : end);
    *rest = text_between(text_end(*component), end);
    return component->length > 0;
}

static bool starts_with(Text text, char byte) {
    return text.length > 0 && text.at[0] == byte;
}

Value path_split(Text path) {
    Value parts = list_new_empty();
    if (starts_with(path, '/'))
        list_push(parts, value_new_string("/"));
    for (Text rest = path, part; next_component(&rest, &part);)
        list_push(parts, part.at[0] == '~' && part.at != path.at
                             ? value_printf("./" TEXT_FORMAT, TEXT_ARGS(part))
                             : value_new_text(part));
    return parts;
}

static void add_component(Buffer *out, Text component) {
    if (out->length > 0 && out->at[out->length - 1] != '/')
        buffer_add_byte(out, '/');
    buffer_add(out, component);
}

static void add_components(Buffer *out, Text path) {
    for (Text component; next_component(&path, &component);)
        add_component(out, component);
}

void path_add(Buffer *out, Text part) {
    if (path_is_absolute(part))
        out->length = 0;
    if (starts_with(part, '/'))
        buffer_add_byte(out, '/');
    if (out->length > 0 && text_starts_with(part, text_of("./~")))
        part = (Text){part.at + 2, part.length - 2};
    add_components(out, part);
}

Value path_join(Args parts) {
    BUFFER(path);
    for (size_t i = 0; i < parts.count; i++)
        path_add(&path, TEXT(parts.at[i]));
    return value_new_text(buffer_text(&path));
}

Text path_extension(Text path) {
    for (size_t i = path.length; i > 0 && path.at[i - 1] != '/'; i--)
        if (path.at[i - 1] == '.')
            return text_between(path.at + i - 1, text_end(path));
    return (Text){text_end(path), 0};
}

static Status add_home(Interp *interp, Text user, Buffer *out) {
    HELD Value directory = NULL;
    if (user.length > 0) {
        HELD Value name = value_retain(value_new_text(user));
        SCOPED(mem_cleanup) char *native = encoding_value_to_native(name);
        struct passwd entry, *found = NULL;
        char room[4096];
        if (getpwnam_r(native, &entry, room, sizeof room, &found) != 0 || !found)
            return interp_fail(interp, "TCL VALUE PATH NOUSER", "user \"%s\" doesn't exist",
                               CSTRING(name));
        directory = value_retain(encoding_native_to_value(found->pw_dir));
    } else {
        Value home = environment_get("HOME");
        if (!home)
            return interp_fail(interp, "TCL VALUE PATH HOMELESS",
                               "couldn't find HOME environment variable to expand path");
        directory = value_retain(home);
    }
    path_add(out, TEXT(directory));
    return TCL_OK;
}

Status path_expand(Interp *interp, Text path, Buffer *out) {
    BUFFER(expanded);
    Text user;
    if (starts_with(path, '~') && next_component(&path, &user))
        TRY(add_home(interp, (Text){user.at + 1, user.length - 1}, &expanded));
    else if (starts_with(path, '/'))
        buffer_add_byte(&expanded, '/');
    add_components(&expanded, path);
    buffer_add(out, buffer_text(&expanded));
    return TCL_OK;
}

static char *text_to_native(Text path) {
    Buffer native = {0};
    encoding_encode(NULL, path, &native);
    if (native.overflowed || (native.length > 0 && memchr(native.at, '\0', native.length)))
        native.length = 0;
    return buffer_take(&native);
}

Status path_to_native(Interp *interp, Value path, char **native) {
    BUFFER(expanded);
    TRY(path_expand(interp, TEXT(path), &expanded));
    *native = text_to_native(buffer_text(&expanded));
    return TCL_OK;
}

/* The components, retained. A lone "~user" stands for its directory's. */
static Status split_for_parts(Interp *interp, Value path, Value *parts) {
    Text text = TEXT(path);
    *parts = value_retain(path_split(text));
    if (!starts_with(text, '~') || value_peek_list(*parts)->count > 1)
        return TCL_OK;
    BUFFER(home);
    TRY(path_expand(interp, text, &home));
    value_store(parts, path_split(buffer_text(&home)));
    return TCL_OK;
}

Status path_directory(Interp *interp, Value path, Value *directory) {
    HELD Value list = NULL;
    TRY(split_for_parts(interp, path, &list));
    Args parts = list_items(value_peek_list(list));
    if (parts.count > 1)
        *directory = path_join((Args){parts.at, parts.count - 1});
    else
        *directory = value_new_string(parts.count == 1 && value_is(parts.at[0], "/") ? "/" : ".");
    return TCL_OK;
}

Status path_tail(Interp *interp, Value path, Value *tail) {
    HELD Value list = NULL;
    TRY(split_for_parts(interp, path, &list));
    Args parts = list_items(value_peek_list(list));
    if (parts.count == 0 || value_is(parts.at[parts.count - 1], "/"))
        *tail = value_empty();
    else
        *tail = value_new_text(TEXT(parts.at[parts.count - 1]));
    return TCL_OK;
}

Status path_working_directory(Interp *interp, Value *directory) {
    char *native = getcwd(NULL, 0);
    if (!native)
        return posix_fail(interp, errno, "error getting working directory name");
    *directory = encoding_native_to_value(native);
    free(native);
    return TCL_OK;
}

/* The length of an absolute path without its last component. */
static size_t parent_length(Text path) {
    const char *slash = memrchr(path.at, '/', path.length);
    return slash && slash > path.at ? (size_t)(slash - path.at) : 1;
}

/* Resolves the links in the first `length` bytes. False if they name nothing. */
static bool resolve_links(Buffer *path, size_t length) {
    NATIVE_PATH char *native = text_to_native((Text){path->at, length});
    char *real = realpath(native, NULL);
    if (!real)
        return false;
    if (strcmp(real, native) != 0) {
        Buffer resolved = {0};
        encoding_decode(NULL, text_of(real), &resolved);
        add_components(&resolved, (Text){path->at + length, path->length - length});
        buffer_free(path);
        *path = resolved;
    }
    free(real);
    return true;
}

static void go_up(Buffer *path) {
    if (path->length < PATH_MAX) {
        NATIVE_PATH char *native = text_to_native(buffer_text(path));
        struct stat info;
        if (lstat(native, &info) == 0 && S_ISLNK(info.st_mode))
            resolve_links(path, path->length);
    }
    path->length = parent_length(buffer_text(path));
}

/* The last component stays as it is even if it is a link, so that the link can be worked on. */
Status path_normalize(Interp *interp, Value path, Value *normal) {
    BUFFER(expanded);
    BUFFER(out);
    TRY(path_expand(interp, TEXT(path), &expanded));
    Text rest = buffer_text(&expanded);
    if (rest.length == 0) {
        *normal = value_empty();
        return TCL_OK;
    }
    if (rest.at[0] == '/') {
        buffer_add_byte(&out, '/');
    } else {
        Value directory;
        TRY(path_working_directory(interp, &directory));
        buffer_add_value(&out, directory);
        value_discard(directory);
    }
    for (Text component; next_component(&rest, &component);) {
        if (text_is(component, ".."))
            go_up(&out);
        else if (!text_is(component, "."))
            add_component(&out, component);
    }
    size_t length = size_min(out.length, PATH_MAX);
    do
        length = parent_length((Text){out.at, length});
    while (length > 1 && !resolve_links(&out, length));
    return value_from_buffer(interp, &out, normal);
}
