#include "system/extension.h"

#include "base/unicode.h"
#include "system/path.h"
#include "value/list.h"

#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>

/* --- Shared libraries --- */

Status shared_library_open(Interp *interp, Value path, int flags, void **library) {
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, path, &native));
    /* A bare name is a file of the working directory if there is one, and is otherwise sought. */
    BUFFER(name);
    if (!strchr(native, '/') && (!*native || access(native, F_OK) == 0))
        buffer_add_string(&name, "./");
    buffer_add_string(&name, native);
    int mode = (flags & TCL_LOAD_GLOBAL ? RTLD_GLOBAL : RTLD_LOCAL) |
               (flags & TCL_LOAD_LAZY ? RTLD_LAZY : RTLD_NOW);
    if (!(*library = dlopen(buffer_text(&name).at, mode)))
        return interp_fail(interp, NULL, "couldn't load file \"%s\": %s", CSTRING(path), dlerror());
    return TCL_OK;
}

Status shared_library_symbol(Interp *interp, void *library, const char *name, void **address) {
    if ((*address = dlsym(library, name)))
        return TCL_OK;
    const char *reason = dlerror();
    return interp_fail_about(interp, "TCL LOOKUP LOAD_SYMBOL", name,
                             "cannot find symbol \"%s\": %s", name, reason ? reason : "unknown");
}

void shared_library_close(void *library) {
    dlclose(library);
}

/* --- The process's extensions --- */

static Extension *newest, *closed;
static pthread_mutex_t extensions_lock = PTHREAD_MUTEX_INITIALIZER;

Extension *extension_find(const char *file, const char *prefix) {
    Extension *found = NULL;
    pthread_mutex_lock(&extensions_lock);
    for (Extension *each = newest; each; each = each->older) {
        if ((*file && strcmp(file, each->file) != 0) ||
            (*prefix && unicode_compare_nocase(text_of(prefix), text_of(each->prefix)) != 0))
            continue;
        if (!found || *found->file) /* One that is linked in is preferred, and then the oldest. */
            found = each;
    }
    pthread_mutex_unlock(&extensions_lock);
    return found;
}

static Extension *add(const char *file, const char *prefix, const Extension *model) {
    Extension *extension = memcpy(mem_alloc(sizeof *model), model, sizeof *model);
    extension->file = mem_copy_string(file);
    extension->prefix = mem_copy_string(prefix);
    pthread_mutex_lock(&extensions_lock);
    extension->older = newest;
    newest = extension;
    pthread_mutex_unlock(&extensions_lock);
    return extension;
}

Extension *extension_link_in(const char *prefix, Tcl_PackageInitProc *init,
                             Tcl_PackageInitProc *safe_init) {
    Extension *known = extension_find("", prefix);
    if (known && !*known->file && known->init[false] == init && known->init[true] == safe_init)
        return known;
    return add("", prefix, &(Extension){.init = {init, safe_init}});
}

/* The "foo" of /usr/lib/libfoo1.2.so. */
static Text guess_prefix(const char *file) {
    const char *start = strrchr(file, '/') ? strrchr(file, '/') + 1 : file;
    if (text_starts_with(text_of(start), text_of("lib")))
        start += strlen("lib");
    const char *end = start, *limit = start + strlen(start);
    for (const char *next = end; next < limit; end = next) {
        Rune rune = utf8_next(&next, limit);
        if (!rune_is(rune, CLASS_WORD) || rune_is(rune, CLASS_DIGIT))
            break;
    }
    return text_between(start, end);
}

static void add_in_title_case(Buffer *out, Text text) {
    for (const char *at = text.at; at < text_end(text);)
        utf8_add(out,
                 (out->length ? rune_to_lower : rune_to_title)(utf8_next(&at, text_end(text))));
}

static void *function_named(Interp *interp, void *library, const char *prefix, const char *suffix) {
    HELD Value name = value_retain(value_printf("%s_%s", prefix, suffix));
    void *address;
    shared_library_symbol(interp, library, CSTRING(name), &address);
    return address;
}

/* These read tclsh's private structures, which would crash, so they are known by name. */
static Status check_needs_only_public_api(Interp *interp, Value path, void *library) {
    static const char *const prefixes[] = {"Tk", "Itcl", "Nsf", "Tclx"};
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (function_named(NULL, library, prefixes[i], "Init"))
            return interp_fail(interp, "TCL OPERATION LOAD PRIVATE",
                               "couldn't load file \"%s\": %s needs the private interfaces of "
                               "tclsh, which Pinion does not have",
                               CSTRING(path), prefixes[i]);
    return TCL_OK;
}

Status extension_open(Interp *interp, Value path, const char *prefix, int flags,
                      Extension **extension) {
    const char *file = CSTRING(path);
    BUFFER(title);
    add_in_title_case(&title, *prefix ? text_of(prefix) : guess_prefix(file));
    if (title.length == 0)
        return interp_fail(interp, "TCL OPERATION LOAD WHATPACKAGE",
                           "couldn't figure out package name for %s", file);
    prefix = buffer_text(&title).at;

    Extension model = {0};
    TRY(shared_library_open(interp, path, flags, &model.library));
    if (check_needs_only_public_api(interp, path, model.library) != TCL_OK ||
        !(model.init[false] = function_named(interp, model.library, prefix, "Init"))) {
        shared_library_close(model.library);
        return TCL_ERROR;
    }
    model.init[true] = function_named(NULL, model.library, prefix, "SafeInit");
    model.unload[false] = function_named(NULL, model.library, prefix, "Unload");
    model.unload[true] = function_named(NULL, model.library, prefix, "SafeUnload");
    *extension = add(file, prefix, &model);
    return TCL_OK;
}

void extension_close(Extension *extension) {
    pthread_mutex_lock(&extensions_lock);
    Extension **link = &newest;
    while (*link && *link != extension)
        link = &(*link)->older;
    bool was_open = *link;
    if (was_open) {
        *link = extension->older;
        extension->older = closed;
        closed = extension;
    }
    pthread_mutex_unlock(&extensions_lock);
    if (was_open)
        shared_library_close(extension->library);
}

/* --- An interpreter's extensions --- */

typedef struct {
    Extension **at;
    size_t count;
} Entered;

/* Their counts of users stay: what they left in other threads or in values may still need them. */
static void free_entered(void *data, UNUSED Interp *interp) {
    mem_free(((Entered *)data)->at);
    mem_free(data);
}

static Entered *entered_in(Interp *interp) {
    return interp_ensure_attachment(interp, "extensions", sizeof(Entered), free_entered);
}

bool extension_is_in(const Extension *extension, Interp *interp) {
    const Entered *entered = entered_in(interp);
    for (size_t i = 0; i < entered->count; i++)
        if (entered->at[i] == extension)
            return true;
    return false;
}

void extension_enter(Extension *extension, Interp *interp) {
    if (extension_is_in(extension, interp))
        return;
    Entered *entered = entered_in(interp);
    ARRAY_PUSH(entered->at, entered->count, extension);
    extension->users++;
}

void extension_leave(Extension *extension, Interp *interp) {
    Entered *entered = entered_in(interp);
    size_t kept = 0;
    for (size_t i = 0; i < entered->count; i++)
        if (entered->at[i] != extension)
            entered->at[kept++] = entered->at[i];
    extension->users -= kept < entered->count;
    entered->count = kept;
}

static void add_name(Value list, const Extension *extension) {
    list_push(list, list_new(ARGS(value_new_string(extension->file),
                                  value_new_string(extension->prefix))));
}

Value extension_names(Interp *interp) {
    Value names = list_new_empty();
    if (interp) {
        const Entered *entered = entered_in(interp);
        for (size_t i = entered->count; i-- > 0;)
            add_name(names, entered->at[i]);
        return names;
    }
    pthread_mutex_lock(&extensions_lock);
    for (const Extension *each = newest; each; each = each->older)
        add_name(names, each);
    pthread_mutex_unlock(&extensions_lock);
    return names;
}
