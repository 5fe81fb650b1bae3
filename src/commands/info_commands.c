#include "base/glob.h"
#include "base/reserve.h"
#include "commands/builtins.h"
#include "engine/procedure.h"
#include "parse/script.h"
#include "runtime/variable.h"
#include "system/encoding.h"
#include "system/platform.h"
#include "value/list.h"

typedef bool EntryTest(const Entry *entry);

/* Gathers the names in one or more tables. A name that several have is listed once. */
typedef struct {
    Text pattern;         /* `at` is NULL if there is none. */
    Namespace *qualifier; /* If set, names are listed in full, as they are in this namespace. */
    EntryTest *accepts;   /* May be NULL. */
    Table seen;
    Value names;
} Listing;

static Listing listing_start(Args args, NumberText *room, EntryTest *accepts) {
    return (Listing){.pattern = args.count > 1 ? value_text(args.at[1], room) : (Text){0},
                     .accepts = accepts,
                     .names = list_new_empty()};
}

static Status listing_return(Interp *interp, Listing *listing) {
    table_free(&listing->seen);
    return interp_return(interp, listing->names);
}

/* Takes any namespace off the pattern. Gives the namespace to list, which may not exist. */
static Namespace *listing_resolve(Listing *listing, Namespace *current) {
    if (!listing->pattern.at)
        return current;
    NameLookup lookup = namespace_resolve(current, listing->pattern);
    if (lookup.tail.length == listing->pattern.length)
        return current;
    listing->pattern = lookup.tail;
    return listing->qualifier = lookup.first;
}

/* `entry` matches the pattern. */
static void listing_add_match(Listing *listing, const Entry *entry) {
    bool accepted = !listing->accepts || listing->accepts(entry);
    if (!listing->qualifier) {
        /* A name that is not accepted still hides those in later tables. */
        if (table_insert(&listing->seen, entry->key)->number++ == 0 && accepted)
            list_push(listing->names, entry->key);
    } else if (accepted) {
        list_push(listing->names, namespace_qualified(listing->qualifier, TEXT(entry->key)));
    }
}

static void listing_add(Listing *listing, const Entry *entry) {
    if (!listing->pattern.at || glob_match(listing->pattern, TEXT(entry->key), false))
        listing_add_match(listing, entry);
}

static void listing_add_table(Listing *listing, const Table *table) {
    SCOPED(entries_free) Entries found = table_matching(table, listing->pattern);
    for (size_t i = 0; i < found.count && !shortage; i++)
        listing_add_match(listing, found.at[i]);
}

static void listing_add_locals(Listing *listing, const Frame *frame) {
    for (size_t i = 0; i < frame->locals->count; i++)
        if (frame->locals->names[i])
            listing_add(listing, &(Entry){frame->locals->names[i], {frame->slots[i]}});
    if (frame->more_locals)
        listing_add_table(listing, frame->more_locals);
}

static Status info_commands_command(Interp *interp, Args args) {
    NumberText room;
    Listing listing = listing_start(args, &room, NULL);
    Namespace *ns = listing_resolve(&listing, interp->frame->ns);
    if (ns)
        listing_add_table(&listing, &ns->commands);
    if (ns && !listing.qualifier) {
        for (size_t i = 0; i < ns->path_count; i++)
            if (!ns->path[i]->dying)
                listing_add_table(&listing, &ns->path[i]->commands);
        if (ns != interp->global)
            listing_add_table(&listing, &interp->global->commands);
    }
    return listing_return(interp, &listing);
}

static bool is_procedure(const Entry *entry) {
    return command_procedure(entry->pointer) != NULL;
}

static Status info_procs_command(Interp *interp, Args args) {
    NumberText room;
    Listing listing = listing_start(args, &room, is_procedure);
    Namespace *ns = listing_resolve(&listing, interp->frame->ns);
    if (ns)
        listing_add_table(&listing, &ns->commands);
    return listing_return(interp, &listing);
}

static Status info_functions_command(Interp *interp, Args args) {
    NumberText room;
    Listing listing = listing_start(args, &room, NULL);
    Namespace *contexts[] = {interp->global, interp->frame->ns};
    for (size_t i = 0; i < COUNT_OF(contexts); i++) {
        Namespace *ns = namespace_find(contexts[i], text_of("tcl::mathfunc"));
        if (ns)
            listing_add_table(&listing, &ns->commands);
    }
    return listing_return(interp, &listing);
}

static bool is_listed_variable(const Entry *entry) {
    return slot_is_listed(entry->value);
}

static bool is_set_or_link(const Entry *entry) {
    return slot_is_link(entry->value) || slot_is_set(entry->value);
}

static bool is_set_and_no_link(const Entry *entry) {
    return !slot_is_link(entry->value) && slot_is_set(entry->value);
}

/* A method sees the variables that its class declares, though it has never used them. */
static void listing_add_declared(Listing *listing, FrameExtension *extension) {
    Args names = extension && extension->names ? extension->names(extension) : (Args){0};
    listing->accepts = NULL;
    for (size_t i = 0; i < names.count; i++)
        listing_add(listing, &(Entry){.key = names.at[i]});
}

static Status info_vars_command(Interp *interp, Args args) {
    NumberText room;
    Listing listing = listing_start(args, &room, is_listed_variable);
    Namespace *ns = listing_resolve(&listing, interp->frame->ns);
    if (ns && !listing.qualifier && interp->frame->locals) {
        listing_add_locals(&listing, interp->frame);
        listing_add_declared(&listing, interp->frame->extension);
    } else if (ns) {
        listing_add_table(&listing, &ns->variables);
        if (!listing.qualifier && ns != interp->global)
            listing_add_table(&listing, &interp->global->variables);
    }
    return listing_return(interp, &listing);
}

static Status info_globals_command(Interp *interp, Args args) {
    NumberText room;
    Listing listing = listing_start(args, &room, is_set_or_link);
    if (name_is_absolute(listing.pattern))
        listing.pattern = text_of(listing.pattern.at + strspn(listing.pattern.at, ":"));
    listing_add_table(&listing, &interp->global->variables);
    return listing_return(interp, &listing);
}

static Status info_locals_command(Interp *interp, Args args) {
    NumberText room;
    Listing listing = listing_start(args, &room, is_set_and_no_link);
    if (interp->frame->locals)
        listing_add_locals(&listing, interp->frame);
    return listing_return(interp, &listing);
}

static Status require_procedure(Interp *interp, Value name, Procedure **procedure) {
    Command *command = command_from_value(interp, name);
    *procedure = command ? command_procedure(command) : NULL;
    if (*procedure)
        return TCL_OK;
    return interp_fail_about(interp, "TCL LOOKUP PROCEDURE", CSTRING(name),
                             "\"%s\" isn't a procedure", CSTRING(name));
}

static Status info_args_command(Interp *interp, Args args) {
    Procedure *procedure;
    TRY(require_procedure(interp, args.at[1], &procedure));
    Value names = list_new_empty();
    for (size_t i = 0; i < procedure->parameter_count; i++)
        list_push(names, procedure->parameters[i].name);
    return interp_return(interp, names);
}

static Status info_body_command(Interp *interp, Args args) {
    Procedure *procedure;
    TRY(require_procedure(interp, args.at[1], &procedure));
    return interp_return(interp, value_new_text(procedure->body->text));
}

static Status info_default_command(Interp *interp, Args args) {
    Procedure *procedure;
    TRY(require_procedure(interp, args.at[1], &procedure));
    for (size_t i = 0; i < procedure->parameter_count; i++) {
        Parameter parameter = procedure->parameters[i];
        if (value_equal(parameter.name, args.at[2])) {
            TRY(var_assign(interp, args.at[3],
                           parameter.fallback ? parameter.fallback : value_empty()));
            return interp_return_bool(interp, parameter.fallback != NULL);
        }
    }
    const char *name = CSTRING(args.at[2]);
    return interp_fail_about(interp, "TCL LOOKUP ARGUMENT", name,
                             "procedure \"%s\" doesn't have an argument \"%s\"",
                             CSTRING(args.at[1]), name);
}

static Status info_level_command(Interp *interp, Args args) {
    if (args.count == 1)
        return interp_return_int(interp, interp->frame->level);
    int level;
    TRY(value_to_int(interp, args.at[1], &level));
    Frame *frame = frame_at_level(interp, level > 0 ? level : interp->frame->level + level);
    if (frame && frame->level > 0)
        return interp_return(interp, list_new(frame->words));
    return interp_fail_about(interp, "TCL LOOKUP STACK_LEVEL", CSTRING(args.at[1]),
                             "bad level \"%s\"", CSTRING(args.at[1]));
}

static Status info_exists_command(Interp *interp, Args args) {
    return interp_return_bool(interp, var_exists(interp, args.at[1], NULL));
}

static Status info_cmdcount_command(Interp *interp, UNUSED Args args) {
    return interp_return(interp, value_new_size(interp->command_count));
}

static Status info_complete_command(Interp *interp, Args args) {
    return interp_return_bool(interp, parse_is_complete(TEXT(args.at[1])));
}

static Status info_script_command(Interp *interp, Args args) {
    if (args.count > 1)
        value_store(&interp->script_file, args.at[1]);
    return interp->script_file ? interp_return(interp, interp->script_file) : TCL_OK;
}

static Status info_hostname_command(Interp *interp, UNUSED Args args) {
    return interp_return(interp, platform_host_name());
}

static Status info_nameofexecutable_command(Interp *interp, UNUSED Args args) {
    const char *path = platform_executable();
    return path ? interp_return(interp, encoding_native_to_value(path)) : TCL_OK;
}

static Status info_sharedlibextension_command(Interp *interp, UNUSED Args args) {
    return interp_return_string(interp, ".so");
}

static Status info_library_command(Interp *interp, UNUSED Args args) {
    Value directory = var_get_global(interp, "tcl_library");
    if (directory)
        return interp_return(interp, directory);
    return interp_fail(interp, "TCL LOOKUP VARIABLE tcl_library",
                       "no library has been specified for Tcl");
}

static Status return_global(Interp *interp, const char *name) {
    HELD Value held = value_retain(value_new_string(name));
    Value value;
    TRY(var_get(interp, held, NULL, VAR_GLOBAL_ONLY, &value));
    return interp_return(interp, value);
}

static Status info_patchlevel_command(Interp *interp, UNUSED Args args) {
    return return_global(interp, "tcl_patchLevel");
}

static Status info_tclversion_command(Interp *interp, UNUSED Args args) {
    return return_global(interp, "tcl_version");
}

static const Builtin info_builtins[] = {
    {"args", "procname", 1, 1, info_args_command, "List a procedure's parameters", NULL},
    {"body", "procname", 1, 1, info_body_command, "Give a procedure's body", NULL},
    {"cmdcount", "", 0, 0, info_cmdcount_command, "Count the commands run so far", NULL},
    {"commands", "?pattern?", 0, 1, info_commands_command, "List commands", NULL},
    {"complete", "command", 1, 1, info_complete_command,
     "Tell whether a script has nothing left open", NULL},
    {"default", "procname arg varname", 3, 3, info_default_command,
     "Fetch a parameter's default value", NULL},
    {"exists", "varName", 1, 1, info_exists_command, "Tell whether a variable is set", NULL},
    {"functions", "?pattern?", 0, 1, info_functions_command, "List the functions of expr", NULL},
    {"globals", "?pattern?", 0, 1, info_globals_command, "List global variables", NULL},
    {"hostname", "", 0, 0, info_hostname_command, "Give this machine's name", NULL},
    {"level", "?number?", 0, 1, info_level_command,
     "Give the depth of calls, or the words of one call", NULL},
    {"library", "", 0, 0, info_library_command, "Give the directory of the script library", NULL},
    {"locals", "?pattern?", 0, 1, info_locals_command, "List a procedure's own variables", NULL},
    {"nameofexecutable", "", 0, 0, info_nameofexecutable_command, "Give the program's path", NULL},
    {"patchlevel", "", 0, 0, info_patchlevel_command, "Give Tcl's version in full", NULL},
    {"procs", "?pattern?", 0, 1, info_procs_command, "List procedures", NULL},
    {"script", "?filename?", 0, 1, info_script_command, "Give or set the name of the running file",
     NULL},
    {"sharedlibextension", "", 0, 0, info_sharedlibextension_command,
     "Give the ending of shared libraries' names", NULL},
    {"tclversion", "", 0, 0, info_tclversion_command, "Give Tcl's major and minor version", NULL},
    {"vars", "?pattern?", 0, 1, info_vars_command, "List the variables in sight", NULL},
    {0},
};

void info_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "info", "::tcl::info", "Look into the interpreter",
                             info_builtins);
}
