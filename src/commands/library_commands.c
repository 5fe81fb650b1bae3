#include "commands/library.h"

#include "commands/builtins.h"
#include "engine/engine.h"
#include "engine/procedure.h"
#include "parse/script.h"
#include "runtime/package.h"
#include "runtime/variable.h"
#include "system/encoding.h"
#include "system/environment.h"
#include "system/path.h"
#include "system/platform.h"
#include "value/keyword.h"
#include "value/list.h"

#include <stdlib.h>
#include <unistd.h>

/* Where the system keeps the packages that it has installed for Tcl 8.6. */
#if defined(__aarch64__)
#define MULTIARCH "aarch64-linux-gnu"
#else
#define MULTIARCH "x86_64-linux-gnu"
#endif
#ifndef SYSTEM_PACKAGE_PATH
#define SYSTEM_PACKAGE_PATH                                                                    \
    "/usr/local/lib/tcltk /usr/local/share/tcltk /usr/lib/tcltk/" MULTIARCH " /usr/lib/tcltk " \
    "/usr/share/tcltk /usr/lib/tcltk/tcl8.6 /usr/lib"
#endif

/* Each file of src/library, and the commands whose first use has it run. A global command is named
 * bare, and any other in full. */
#define LIBRARY_FILES(X)                                                                          \
    X(auto_index, "auto_reset auto_mkindex auto_mkindex_old tcl_findLibrary "                     \
                  "::auto_mkindex_parser::command ::auto_mkindex_parser::hook "                   \
                  "::auto_mkindex_parser::childhook ::auto_mkindex_parser::slavehook")            \
    X(history, "history")                                                                         \
    X(modules, "::tcl::tm::path ::tcl::tm::add ::tcl::tm::remove ::tcl::tm::list "                \
               "::tcl::tm::roots ::tcl::tm::Defaults ::tcl::tm::UnknownHandler")                  \
    X(package_index, "pkg_mkIndex ::pkg::create ::tcl::Pkg::Create ::tcl::Pkg::CompareExtension") \
    X(packages, "tclPkgUnknown tclPkgSetup")                                                      \
    X(parray, "parray")                                                                           \
    X(prompt, "::tcl::Interpret")                                                                 \
    X(safe, "::safe::interpCreate ::safe::interpInit ::safe::interpConfigure "                    \
            "::safe::interpDelete ::safe::interpAddToAccessPath "                                 \
            "::safe::interpFindInAccessPath ::safe::setLogCmd")                                   \
    X(timerate, "timerate")                                                                       \
    X(unknown, "")                                                                                \
    X(words, "tcl_endOfWord tcl_startOfNextWord tcl_startOfPreviousWord tcl_wordBreakAfter "      \
             "tcl_wordBreakBefore")

#define EMBED(name, commands)                     \
    __asm__(".pushsection .rodata\n"              \
            ".globl library_text_" #name "\n"     \
            ".hidden library_text_" #name "\n"    \
            "library_text_" #name ":\n"           \
            ".incbin \"library/" #name ".tcl\"\n" \
            ".byte 0\n"                           \
            ".popsection");                       \
    extern const char library_text_##name[] __attribute__((visibility("hidden")));
LIBRARY_FILES(EMBED)

typedef struct {
    const char *name, *text, *commands;
} LibraryFile;

#define DESCRIBE(name, commands) {#name, library_text_##name, commands},
static const LibraryFile library_files[] = {LIBRARY_FILES(DESCRIBE){0}};

#define FILE_NAME_PREFIX "<library>/"

/* Gives one reference. */
static Source *library_source(const char *name, const char *text) {
    BUFFER(copy);
    buffer_add_string(&copy, text);
    Value file = value_printf(FILE_NAME_PREFIX "%s.tcl", name);
    return source_new_file(&copy, file, file);
}

bool library_owns_source(const Source *source) {
    while (source->parent)
        source = source->parent;
    return source->file && text_starts_with(TEXT(source->file), text_of(FILE_NAME_PREFIX));
}

/* --- What the library needs from C --- */

static Status load_library_command(Interp *interp, Args args) {
    int index;
    TRY(keyword_find_row(interp, args.at[1], library_files, sizeof *library_files, "library file",
                         KEYWORD_EXACT, &index));
    Source *source = library_source(library_files[index].name, library_files[index].text);
    Status status = engine_eval_source(interp, source, TRACE_INNERMOST_COMMAND);
    source_release(source);
    return status;
}

static Status library_index_command(Interp *interp, UNUSED Args args) {
    Value index = list_new_empty();
    for (const LibraryFile *file = library_files; file->name; file++) {
        HELD Value script = value_retain(value_printf("::tcl::LoadLibrary %s", file->name));
        Text rest = text_of(file->commands);
        for (ListElement name; list_text_next(NULL, &rest, &name) == TCL_OK && name.text.at;) {
            list_push(index, value_new_text(name.text));
            list_push(index, script);
        }
    }
    return interp_return(interp, index);
}

static void restore_global(Interp *interp, const char *name, Value value) {
    if (value)
        var_set_global(interp, name, value);
}

static Value retain_global(Interp *interp, const char *name) {
    Value value = var_get_global(interp, name);
    return value ? value_retain(value) : NULL;
}

/* `auto_load` for `unknown`: it leaves no sign of the errors that it catches on the way, and
 * notices a definition that needs itself. */
static Status load_missing_command(Interp *interp, Args args) {
    HELD Value pending = value_retain(value_new_string("::tcl::UnknownPending"));
    HELD Value loader = value_retain(value_new_string("::auto_load"));
    Value name = args.at[1];
    if (!command_from_value(interp, loader))
        return interp_return_bool(interp, false);
    if (var_exists(interp, pending, name))
        return interp_fail(interp, NULL,
                           "self-referential recursion in \"unknown\" for command \"%s\"",
                           CSTRING(name));
    HELD Value info = retain_global(interp, "errorInfo");
    HELD Value code = retain_global(interp, "errorCode");
    TRY(var_set(interp, pending, name, value_empty(), 0, NULL));
    Status status = interp_invoke_prefix(interp, loader, args_from(args, 1));
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (autoloading \"%s\")", CSTRING(name));

    Outcome outcome = outcome_save(interp, status);
    var_unset(interp, pending, name, VAR_QUIET);
    restore_global(interp, "errorInfo", info);
    restore_global(interp, "errorCode", code);
    return outcome_restore(interp, &outcome);
}

/* As a tail call of `unknown`, runs a command as if it had been there the first time. */
static Status retry_command(Interp *interp, Args args) {
    Status status = interp_invoke(interp, args_from(args, 1));
    if (status == TCL_ERROR)
        interp->error.logged = true;
    return status;
}

/* --- Initialising --- */

/* Defines the procedure of one `proc` command. */
static Status define_procedure(Interp *interp, const Node *command) {
    const Node *name = command->child->next;
    HELD Value parameters = value_retain(word_constant(name->next));
    HELD Value body = value_retain(word_constant(name->next->next));
    Procedure *procedure;
    TRY(procedure_new(interp, parameters, body, &procedure));
    procedure_install(interp->global, word_constant(name), procedure);
    return TCL_OK;
}

static Status define_first_procedures(Interp *interp) {
    ARENA(arena);
    SyntaxError error = {0};
    Text rest = text_of(library_text_unknown);
    for (const Node *command; (command = parse_command(&arena, &rest, &error));)
        TRY(define_procedure(interp, command));
    return TCL_OK;
}

/* Adds the items of `directories`, which it keeps, that `path` does not have yet. */
static void add_missing(Value path, Value directories) {
    HELD Value held = value_retain(directories);
    HELD_LIST List *list = NULL;
    if (value_to_list(NULL, directories, &list) != TCL_OK)
        return;
    for (size_t i = 0; i < list->count; i++) {
        Args known = list_items(value_peek_list(path));
        size_t at = 0;
        while (at < known.count && !value_equal(known.at[at], list->at[i]))
            at++;
        if (at == known.count)
            list_push(path, list->at[i]);
    }
}

/* Keeps `path`, and gives a new value. */
static Value parent_of(Value path) {
    HELD Value held = value_retain(path);
    Value parent;
    return path_directory(NULL, path, &parent) == TCL_OK ? parent : value_new_string("/");
}

/* The value of a global variable, which is given `fallback` if the application has not set it. */
static Value setting(Interp *interp, const char *name, Value fallback) {
    HELD Value held = value_retain(fallback);
    if (!var_get_global(interp, name))
        var_set_global(interp, name, fallback);
    Value value = var_get_global(interp, name);
    return value ? value : value_empty();
}

/* TCL_LIBRARY is often left over from an installation that has gone. */
static Value default_library(void) {
    const char *named = getenv("TCL_LIBRARY");
    return named && access(named, X_OK) == 0 ? encoding_native_to_value(named)
                                             : value_new_string(SYSTEM_TCL_LIBRARY);
}

static Status set_search_paths(Interp *interp) {
    HELD Value path = value_retain(list_new_empty());
    Value first = environment_get("TCLLIBPATH");
    add_missing(path, setting(interp, "auto_path", first ? first : value_empty()));
    Value library = setting(interp, "tcl_library", default_library());
    add_missing(path, list_new(ARGS(library, parent_of(library))));
    if (platform_executable()) {
        HELD Value prefix =
            value_retain(parent_of(parent_of(encoding_native_to_value(platform_executable()))));
        HELD Value lib = value_retain(value_new_string("lib"));
        add_missing(path, list_new(ARGS(path_join(ARGS(prefix, lib)))));
    }
    add_missing(path, setting(interp, "tcl_pkgPath", value_new_string(SYSTEM_PACKAGE_PATH)));
    return var_set_global(interp, "auto_path", path);
}

Status library_init(Interp *interp) {
    if (interp->safe)
        setting(interp, "auto_path", value_empty());
    else
        TRY(set_search_paths(interp));
    value_store(&packages_of(interp)->unknown,
                value_new_string("::tcl::tm::UnknownHandler ::tclPkgUnknown"));
    return define_first_procedures(interp);
}

static Status init_library_command(Interp *interp, UNUSED Args args) {
    return library_init(interp);
}

static const Builtin library_builtins[] = {
    {"InitLibrary", "", 0, 0, init_library_command, "Set up the auto-loader", NULL},
    {"LibraryIndex", "", 0, 0, library_index_command,
     "Give the auto-load index of the built-in library", NULL},
    {"LoadLibrary", "name", 1, 1, load_library_command, "Run a file of the built-in library", NULL},
    {"LoadMissing", "name namespace", 2, 2, load_missing_command,
     "Try to auto-load a command that was not found", NULL},
    {"Retry", "command ?arg ...?", 1, MANY, retry_command,
     "Run a command that has just been auto-loaded", NULL},
    {0},
};

void library_commands_install(Interp *interp) {
    builtin_install(interp, "::tcl", library_builtins);
}
