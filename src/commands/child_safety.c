/* What a safe interpreter is denied. */
#include "commands/children.h"
#include "runtime/variable.h"
#include "system/channel.h"
#include "system/encoding.h"
#include "value/table_keys.h"

static const char *const unsafe_commands[] = {
    "cd",   "encoding", "exec", "exit",   "fconfigure", "file",   "glob",
    "load", "open",     "pwd",  "socket", "source",     "unload",
};

static const char *const unsafe_variables[] = {
    "env",
    "tcl_library",
    "tcl_pkgPath",
    "auto_path",
    "tcl_platform(os)",
    "tcl_platform(osVersion)",
    "tcl_platform(machine)",
    "tcl_platform(user)",
};

/* Hiding an ensemble leaves its subcommands within reach by their full names. All but these go. */
static const char *const safe_file_subcommands[] = {"channels", "join",   "pathtype", "separator",
                                                    "split",    "system", NULL};
static const char *const safe_encoding_subcommands[] = {"convertfrom", "convertto", "names",
                                                        "system", NULL};

static Status refuse(Interp *interp, UNUSED Args args, void *message) {
    return interp_fail_with(interp, value_new_string("TCL SAFE SUBCOMMAND"), message);
}

static void release_message(void *message) {
    value_release(message);
}

static bool is_among(Value name, const char *const *names) {
    while (*names && !value_is(name, *names))
        names++;
    return *names != NULL;
}

/* Makes ::tcl::file::copy, say, the hidden command tcl:file:copy. */
static void hide_subcommand(Interp *interp, Namespace *ns, Value name) {
    HELD Value full_name = value_retain(value_printf("::tcl::%s::%s", ns->name, CSTRING(name)));
    HELD Value token = value_retain(value_printf("tcl:%s:%s", ns->name, CSTRING(name)));
    HELD Value global_name = value_retain(value_printf("::%s", CSTRING(token)));
    if (command_rename(interp, full_name, global_name) == TCL_OK)
        command_hide(interp, global_name, token);
    Value message = value_retain(
        value_printf("not allowed to invoke subcommand %s of %s", CSTRING(name), ns->name));
    if (!command_create_in(ns, name, refuse, message, release_message))
        value_release(message);
}

static void hide_subcommands(Interp *interp, const char *namespace_name, const char *const *safe) {
    Namespace *ns = namespace_retain(namespace_ensure(interp, namespace_name));
    HELD Value names = value_retain(list_of_keys(&ns->commands));
    const List *list = value_peek_list(names);
    for (size_t i = 0; i < list->count; i++)
        if (!is_among(list->at[i], safe))
            hide_subcommand(interp, ns, list->at[i]);
    namespace_release(ns);
}

/* The system's encoding belongs to the whole process. */
static Status read_system_encoding(Interp *interp, Args args) {
    if (args.count > 1)
        return interp_fail(interp, "TCL SAFE SUBCOMMAND",
                           "not allowed to change the system encoding in a safe interpreter");
    return interp_return_string(interp, encoding_name(NULL));
}

static const Builtin encoding_builtins[] = {
    {"system", "?encoding?", 0, 1, read_system_encoding, "Give the system's encoding", NULL},
    {0},
};

void child_make_safe(Interp *interp) {
    interp->safe = true;
    hide_subcommands(interp, "::tcl::file", safe_file_subcommands);
    hide_subcommands(interp, "::tcl::encoding", safe_encoding_subcommands);
    builtin_install(interp, "::tcl::encoding", encoding_builtins);
    for (size_t i = 0; i < COUNT_OF(unsafe_commands); i++) {
        HELD Value name = value_retain(value_new_string(unsafe_commands[i]));
        command_hide(interp, name, name);
    }
    for (size_t i = 0; i < COUNT_OF(unsafe_variables); i++) {
        HELD Value name = value_retain(value_new_string(unsafe_variables[i]));
        var_unset(interp, name, NULL, VAR_GLOBAL_ONLY | VAR_QUIET);
    }
    static const int standard[] = {TCL_STDIN, TCL_STDOUT, TCL_STDERR};
    for (size_t i = 0; i < COUNT_OF(standard); i++) {
        Channel *channel = channel_standard(standard[i]);
        if (channel && channel_is_registered(interp, channel))
            channel_unregister(interp, channel);
    }
    interp_reset_result(interp);
}
