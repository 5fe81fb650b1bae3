/* load, unload and info loaded. */
#include "commands/builtins.h"
#include "commands/children.h"
#include "commands/load.h"
#include "commands/support.h"
#include "system/extension.h"
#include "value/keyword.h"

/* The words that both commands end with: fileName ?packageName? ?interp? */
typedef struct {
    Value file, prefix;
    Interp *target;
} Request;

static Status read_request(Interp *interp, Args words, const char *code, Request *request) {
    *request = (Request){words.at[0], words.count > 1 ? words.at[1] : value_empty(), interp};
    if (value_is(request->file, "") && value_is(request->prefix, ""))
        return interp_fail_about(interp, code, "NOLIBRARY",
                                 "must specify either file name or package name");
    return words.count > 2 ? child_find(interp, words.at[2], &request->target) : TCL_OK;
}

/* --- load --- */

static const char *const load_options[] = {"-global", "-lazy", "--", NULL};

static Status find_or_open(Interp *interp, const Request *request, int flags,
                           Extension **extension) {
    const char *file = CSTRING(request->file), *prefix = CSTRING(request->prefix);
    if ((*extension = extension_find(file, prefix)))
        return TCL_OK;
    if (!*file)
        return interp_fail(interp, "TCL OPERATION LOAD NOTSTATIC",
                           "package \"%s\" isn't loaded statically", prefix);
    const Extension *other = extension_find(file, "");
    if (other)
        return interp_fail(interp, "TCL OPERATION LOAD SPLITPERSONALITY",
                           "file \"%s\" is already loaded for package \"%s\"", file, other->prefix);
    return extension_open(interp, request->file, prefix, flags, extension);
}

static Status initialize(Interp *interp, Extension *extension, Interp *target) {
    Tcl_PackageInitProc *init = extension->init[target->safe];
    if (!init && target->safe)
        return interp_fail(interp, "TCL OPERATION LOAD UNSAFE",
                           "can't use package in a safe interpreter: no %s_SafeInit procedure",
                           extension->prefix);
    if (!init)
        return interp_fail(interp, "TCL OPERATION LOAD ENTRYPOINT",
                           "can't attach package to interpreter: no %s_Init procedure",
                           extension->prefix);
    interp_retain(target);
    Status status = load_call_init(target, init);
    if (status == TCL_OK)
        extension_enter(extension, target);
    else if (target != interp)
        error_transfer(target, status, interp);
    interp_release(target);
    return status;
}

static Status load_command(Interp *interp, Args args) {
    static const int option_flags[] = {TCL_LOAD_GLOBAL, TCL_LOAD_LAZY, 0};
    Args words = args_from(args, 1);
    int flags = 0;
    for (bool more = true; more && words.count > 1 && word_is_option(words.at[0]);) {
        int option;
        TRY(keyword_find(interp, words.at[0], load_options, "option", &option));
        flags |= option_flags[option];
        more = option_flags[option] != 0;
        words = args_from(words, 1);
    }
    if (words.count > 3)
        return builtin_wrong_args(interp, args);
    Request request;
    Extension *extension;
    TRY(read_request(interp, words, "TCL OPERATION LOAD", &request));
    TRY(find_or_open(interp, &request, flags, &extension));
    if (extension_is_in(extension, request.target))
        return TCL_OK;
    return initialize(interp, extension, request.target);
}

/* --- unload --- */

static const char *const unload_options[] = {"-nocomplain", "-keeplibrary", "--", NULL};
enum { OPTION_NO_COMPLAINT, OPTION_KEEP_LIBRARY };

static Status find_unloadable(Interp *interp, const Request *request, Extension **extension) {
    const char *file = CSTRING(request->file);
    if (!*file)
        return interp_fail(interp, "TCL OPERATION UNLOAD STATIC",
                           "package \"%s\" is loaded statically and cannot be unloaded",
                           CSTRING(request->prefix));
    *extension = extension_find(file, CSTRING(request->prefix));
    if (!*extension || !extension_is_in(*extension, request->target))
        return interp_fail(interp, "TCL OPERATION UNLOAD NEVERLOADED",
                           "file \"%s\" has never been loaded%s", file,
                           *extension ? " in this interpreter" : "");
    if (!(*extension)->unload[request->target->safe])
        return interp_fail(interp, "TCL OPERATION UNLOAD CANNOT",
                           "file \"%s\" cannot be unloaded under a %s interpreter", file,
                           request->target->safe ? "safe" : "trusted");
    return TCL_OK;
}

static Status unload(Interp *interp, Args words, bool keep_library) {
    Request request;
    Extension *extension;
    TRY(read_request(interp, words, "TCL OPERATION UNLOAD", &request));
    TRY(find_unloadable(interp, &request, &extension));
    Interp *target = request.target;
    bool is_last = !keep_library && extension->users == 1;
    interp_retain(target);
    Status status = extension->unload[target->safe]((Tcl_Interp *)target,
                                                    is_last ? TCL_UNLOAD_DETACH_FROM_PROCESS
                                                            : TCL_UNLOAD_DETACH_FROM_INTERPRETER);
    if (status == TCL_OK)
        extension_leave(extension, target);
    else if (target != interp)
        error_transfer(target, status, interp);
    interp_release(target);
    if (status == TCL_OK && is_last && extension->users == 0)
        extension_close(extension);
    return status;
}

static Status unload_command(Interp *interp, Args args) {
    Args words = args_from(args, 1);
    bool given[COUNT_OF(unload_options)] = {0};
    TRY(flags_read(interp, &words, unload_options, KEYWORD_ABBREVIATED, given));
    if (words.count < 1 || words.count > 3)
        return builtin_wrong_args(interp, args);
    Status status = unload(interp, words, given[OPTION_KEEP_LIBRARY]);
    return status != TCL_OK && given[OPTION_NO_COMPLAINT] ? interp_return_empty(interp) : status;
}

static Status info_loaded_command(Interp *interp, Args args) {
    Interp *target = NULL;
    if (args.count > 1)
        TRY(child_find(interp, args.at[1], &target));
    return interp_return(interp, extension_names(target));
}

static const Builtin load_builtins[] = {
    {"load", "?-global? ?-lazy? ?--? fileName ?packageName? ?interp?", 1, MANY, load_command,
     "Load a compiled extension and initialise it", load_options},
    {"unload", "?-switch ...? fileName ?packageName? ?interp?", 1, MANY, unload_command,
     "Take a compiled extension out again", unload_options},
    {0},
};

static const Builtin info_builtins[] = {
    {"loaded", "?interp?", 0, 1, info_loaded_command, "List the compiled extensions in use", NULL},
    {0},
};

void load_commands_install(Interp *interp) {
    load_prepare_interp(interp);
    builtin_install(interp, "::", load_builtins);
    builtin_install_ensemble(interp, "info", "::tcl::info", NULL, info_builtins);
}
