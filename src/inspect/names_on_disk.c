#include "inspect/names.h"

#include "base/glob.h"
#include "runtime/package.h"
#include "system/directory.h"
#include "system/path.h"
#include "system/script_file.h"
#include "value/list.h"

#include <sys/stat.h>

/* Both names are native. */
static bool is_folder_in(const char *folder, const char *name) {
    BUFFER(path);
    buffer_printf(&path, "%s/%s", folder, name);
    struct stat facts;
    return stat(buffer_text(&path).at, &facts) == 0 && S_ISDIR(facts.st_mode);
}

void names_of_files(Text typed, Value names) {
    const char *slash = memrchr(typed.at, '/', typed.length);
    Text where = text_between(typed.at, slash ? slash + 1 : typed.at);
    bool wants_hidden = where.length < typed.length && typed.at[where.length] == '.';
    HELD Value path = value_retain(value_new_text(slash ? where : text_of(".")));
    NATIVE_PATH char *native = NULL;
    LISTING(listing);
    if (path_to_native(NULL, path, &native) != TCL_OK || !directory_list(native, &listing))
        return;
    for (ListingEntry entry = {0}; listing_next(&listing, &entry);) {
        if (entry.is_dots || (entry.name[0] == '.' && !wants_hidden))
            continue;
        bool is_folder = entry.may_be_directory && is_folder_in(native, entry.name);
        HELD Value decoded = value_retain(encoding_native_to_value(entry.name));
        list_push(names, value_printf(TEXT_FORMAT "%s%s", TEXT_ARGS(where), CSTRING(decoded),
                                      is_folder ? "/" : ""));
    }
}

/* An index is a script, which may do anything, so it is only searched. */
static void search_index(Value path, Value names) {
    static const char lead[] = "package ifneeded ";
    Source *index;
    if (script_file_read(NULL, path, NULL, &index) != TCL_OK)
        return;
    for (const char *at = index->text.at; (at = strstr(at, lead));) {
        at += strlen(lead);
        at += strspn(at, " \t\"{");
        Text name = {at, strcspn(at, " \t\n\"}$[\\")};
        if (name.length > 0 && !strchr("$[", *text_end(name)))
            list_push(names, value_new_text(name));
    }
    source_release(index);
}

/* `folder` ends in a slash. Collections such as Tcllib keep their indexes two levels down. */
static void search_folder(Text folder, int levels, Value names) {
    HELD Value files = value_retain(list_new_empty());
    names_of_files(folder, files);
    Args items = list_items(value_peek_list(files));
    bool has_index = false;
    for (size_t i = 0; i < items.count && !has_index; i++) {
        has_index = strcmp(CSTRING(items.at[i]) + folder.length, "pkgIndex.tcl") == 0;
        if (has_index)
            search_index(items.at[i], names);
    }
    for (size_t i = 0; i < items.count && (levels > 1 || (levels == 1 && has_index)); i++) {
        Text path = TEXT(items.at[i]);
        if (text_end(path)[-1] == '/')
            search_folder(path, levels - 1, names);
    }
}

static void search_for_indexes(Text folder, Value names) {
    search_folder(folder, 2, names);
}

/* A module is a file NAME-VERSION.tm. */
static void search_for_modules(Text folder, Value names) {
    HELD Value files = value_retain(list_new_empty());
    names_of_files(folder, files);
    Args items = list_items(value_peek_list(files));
    for (size_t i = 0; i < items.count; i++) {
        const char *name = CSTRING(items.at[i]) + folder.length;
        if (glob_match(text_of("?*-*.tm"), text_of(name), false))
            list_push(names, value_new_text((Text){name, strcspn(name, "-")}));
    }
}

static void search_path(Value path, void (*search)(Text folder, Value names), Value names) {
    HELD_LIST List *folders = NULL;
    if (!path || value_to_list(NULL, path, &folders) != TCL_OK)
        return;
    for (size_t i = 0; i < folders->count; i++) {
        HELD Value folder = value_retain(value_printf("%s/", CSTRING(folders->at[i])));
        search(TEXT(folder), names);
    }
}

void names_of_packages(Interp *interp, Value names) {
    TABLE_FOR_EACH (entry, &packages_of(interp)->packages)
        list_push(names, entry->key);
    search_path(names_peek_global(interp, "auto_path"), search_for_indexes, names);
    search_path(names_peek_global(interp, "::tcl::tm::paths"), search_for_modules, names);
}
