/* Finding encodings by name, and choosing the system's. */
#include "system/codec.h"

#include "system/directory.h"
#include "system/path.h"
#include "system/script_file.h"
#include "value/dict.h"
#include "value/list.h"

#include <ctype.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#define FILE_SUFFIX ".enc"

static Encoding *const fixed[] = {
    &encoding_utf8,
    &encoding_latin1,
    __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? &encoding_utf16le : &encoding_utf16be,
    &encoding_identity,
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Encoding *registered; /* Newest first. */
static char *directories_text;
static Encoding *_Atomic system_encoding;

static Encoding *find_loaded(const char *name) {
    pthread_mutex_lock(&lock);
    Encoding *found = registered;
    while (found && strcmp(found->type.encodingName, name) != 0)
        found = found->next;
    pthread_mutex_unlock(&lock);
    for (size_t i = 0; !found && i < COUNT_OF(fixed); i++)
        if (strcmp(fixed[i]->type.encodingName, name) == 0)
            found = fixed[i];
    return found;
}

static Encoding *enlist(Encoding *encoding) {
    pthread_mutex_lock(&lock);
    encoding->next = registered;
    registered = encoding;
    pthread_mutex_unlock(&lock);
    return encoding;
}

Encoding *encoding_create(const Tcl_EncodingType *type) {
    Encoding *encoding = NEW(Encoding);
    encoding->type = *type;
    encoding->type.encodingName = mem_copy_string(type->encodingName);
    encoding->references = 1;
    return enlist(encoding);
}

Encoding *encoding_retain(Encoding *encoding) {
    if (encoding && !encoding->codec)
        encoding->references++;
    return encoding;
}

void encoding_release(Encoding *encoding) {
    if (!encoding || encoding->codec || --encoding->references > 0)
        return;
    pthread_mutex_lock(&lock);
    Encoding **link = &registered;
    while (*link != encoding)
        link = &(*link)->next;
    *link = encoding->next;
    pthread_mutex_unlock(&lock);

    if (encoding->type.freeProc)
        encoding->type.freeProc(encoding->type.clientData);
    mem_free((char *)encoding->type.encodingName);
    mem_free(encoding);
}

/* A few encodings are unknown to iconv, but systems that have Tcl's packages have their tables. */
static Value installed_directories(void) {
    static const char *const places[] = {
        "/usr/share/tcltk/tcl8.6/encoding", "/usr/share/tcl8.6/encoding",
        "/usr/local/lib/tcl8.6/encoding", "/usr/lib/tcl8.6/encoding"};
    Value directories = list_new_empty();
    for (size_t i = 0; i < COUNT_OF(places); i++)
        if (access(places[i], X_OK) == 0)
            list_push(directories, value_new_string(places[i]));
    return directories;
}

Value encoding_directories(void) {
    pthread_mutex_lock(&lock);
    Value directories =
        directories_text ? value_new_string(directories_text) : installed_directories();
    pthread_mutex_unlock(&lock);
    return directories;
}

bool encoding_set_directories(Value directories) {
    size_t count;
    if (list_length(NULL, directories, &count) != TCL_OK)
        return false;
    pthread_mutex_lock(&lock);
    mem_free(directories_text);
    directories_text = mem_copy_string(CSTRING(directories));
    pthread_mutex_unlock(&lock);
    return true;
}

/* Gives a reference. */
static List *search_path(void) {
    HELD Value directories = value_retain(encoding_directories());
    List *list = NULL;
    value_to_list(NULL, directories, &list);
    return list;
}

/* After its comment lines, a file has a letter for its kind and then the description. */
static Encoding *parse_file(const char *name, const char *text) {
    while (*text == '#') {
        text += strcspn(text, "\n");
        text += strspn(text, "\n");
    }
    if (*text == 'E')
        return escape_encoding_from_text(name, text + 1);
    return *text ? table_encoding_from_text(name, *text, text + 1) : NULL;
}

static Status load_file(Interp *interp, const char *name, Encoding **encoding) {
    HELD_LIST List *directories = search_path();
    for (size_t i = 0; i < directories->count && !strchr(name, '/'); i++) {
        HELD Value path =
            value_retain(value_printf("%s/%s" FILE_SUFFIX, CSTRING(directories->at[i]), name));
        BUFFER(contents);
        if (script_file_read_bytes(NULL, path, &contents) != TCL_OK)
            continue;
        *encoding = parse_file(name, buffer_text(&contents).at);
        if (*encoding)
            return TCL_OK;
        return interp_fail_about(interp, "TCL LOOKUP ENCODING", name,
                                 "invalid encoding file \"%s\"", name);
    }
    return interp_fail_about(interp, "TCL LOOKUP ENCODING", name, "unknown encoding \"%s\"", name);
}

Status encoding_find(Interp *interp, const char *name, Encoding **encoding) {
    *encoding = find_loaded(name);
    if (*encoding)
        return TCL_OK;
    *encoding = table_encoding_from_system(name);
    if (!*encoding)
        *encoding = escape_encoding_built_in(name);
    if (!*encoding)
        TRY(load_file(interp, name, encoding));
    enlist(*encoding);
    return TCL_OK;
}

static void add_names_of_files(Value names, Value directory) {
    NATIVE_PATH char *native = NULL;
    LISTING(listing);
    if (path_to_native(NULL, directory, &native) != TCL_OK || !directory_list(native, &listing))
        return;
    for (ListingEntry entry = {0}; listing_next(&listing, &entry);) {
        HELD Value file = value_retain(encoding_native_to_value(entry.name));
        Text name = TEXT(file), suffix = path_extension(name);
        if (text_is(suffix, FILE_SUFFIX))
            dict_put(names, value_new_text(text_between(name.at, suffix.at)), value_empty());
    }
}

static void add_built_in_names(Value names) {
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        dict_put_named(names, fixed[i]->type.encodingName, value_empty());
    table_encoding_add_names(names);
    escape_encoding_add_names(names);
}

Value encoding_names(void) {
    HELD Value names = value_retain(dict_new());
    add_built_in_names(names);
    pthread_mutex_lock(&lock);
    for (Encoding *encoding = registered; encoding; encoding = encoding->next)
        dict_put_named(names, encoding->type.encodingName, value_empty());
    pthread_mutex_unlock(&lock);
    HELD_LIST List *directories = search_path();
    for (size_t i = 0; i < directories->count; i++)
        add_names_of_files(names, directories->at[i]);

    Value list = list_new_empty();
    TABLE_FOR_EACH (entry, &value_peek_dict(names)->table)
        list_push(list, entry->key);
    return list;
}

/* Compares letters and digits only, without regard to case, up to a locale's "@modifier". */
static bool spells(const char *codeset, const char *name) {
    for (;; codeset++, name++) {
        codeset += strspn(codeset, "-_");
        name += strspn(name, "-_");
        if (*codeset == '\0' || *codeset == '@')
            return *name == '\0';
        if (tolower((unsigned char)*codeset) != tolower((unsigned char)*name))
            return false;
    }
}

/* `codeset` may also be the whole name of a locale that names none. */
static Encoding *encoding_of_codeset(const char *codeset) {
    static const char *const aliases[][2] = {
        {"sjis", "shiftjis"}, {"gbk", "cp936"},       {"ujis", "euc-jp"},  {"ja", "euc-jp"},
        {"ja_JP", "euc-jp"},  {"japanese", "euc-jp"}, {"ru", "iso8859-5"}, {"ru_RU", "iso8859-5"}};
    if (spells(codeset, "C"))
        return &encoding_latin1;
    if (spells(codeset, "utf-8"))
        return &encoding_utf8;
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (spells(codeset, aliases[i][0]))
            codeset = aliases[i][1];

    HELD Value names = value_retain(dict_new());
    add_built_in_names(names);
    Encoding *encoding;
    TABLE_FOR_EACH (entry, &value_peek_dict(names)->table)
        if (spells(codeset, CSTRING(entry->key)) &&
            encoding_from_value(NULL, entry->key, &encoding) == TCL_OK)
            return encoding;
    return &encoding_latin1;
}

/* Goes by the locale's name alone, since loading the locale would slow every start. */
static Encoding *encoding_of_environment(void) {
    static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *locale = getenv(variables[i]);
        if (locale && *locale) {
            const char *dot = strchr(locale, '.');
            return encoding_of_codeset(dot ? dot + 1 : locale);
        }
    }
    return &encoding_latin1;
}

const char *encoding_name_from_environment(void) {
    return encoding_name(encoding_of_environment());
}

Encoding *encoding_system(void) {
    if (!system_encoding)
        system_encoding = encoding_retain(encoding_of_environment());
    return system_encoding;
}

Status encoding_set_system(Interp *interp, const char *name) {
    Encoding *encoding = &encoding_latin1;
    if (name && *name)
        TRY(encoding_find(interp, name, &encoding));
    /* The previous one is never released, as another thread may be using it. */
    system_encoding = encoding_retain(encoding);
    return TCL_OK;
}

const char *encoding_name(Encoding *encoding) {
    return (encoding ? encoding : encoding_system())->type.encodingName;
}
