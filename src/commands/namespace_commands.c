/* `namespace` and `rename`. */
#include "commands/namespace_commands.h"

#include "base/glob.h"
#include "commands/builtins.h"
#include "commands/support.h"
#include "runtime/eval.h"
#include "runtime/import.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"

enum { QUOTED_NAME_LIMIT = 200 };

/* The namespace that the first argument names, or the current one if there is none. */
static Status optional_namespace(Interp *interp, Args args, Namespace **ns) {
    *ns = interp->frame->ns;
    return args.count > 1 ? namespace_from_value(interp, args.at[1], ns) : TCL_OK;
}

static Status children_command(Interp *interp, Args args) {
    Namespace *ns;
    TRY(optional_namespace(interp, args, &ns));
    BUFFER(pattern);
    Text given = args.count > 2 ? TEXT(args.at[2]) : text_of("::*");
    if (name_is_absolute(given))
        buffer_add(&pattern, given);
    else
        namespace_qualify(&pattern, ns, given);

    /* A pattern with no wildcard can match only the child that has its tail. */
    Text whole = buffer_text(&pattern);
    Text tail = glob_is_literal(whole) && !strstr(whole.at, ":::") ? name_tail(whole) : (Text){0};
    Value names = list_new_empty();
    SCOPED(entries_free) Entries found = table_matching(&ns->children, tail);
    for (size_t i = 0; i < found.count; i++) {
        Value name = namespace_name(found.at[i]->pointer);
        if (glob_match(whole, TEXT(name), false))
            list_push(names, name);
    }
    return interp_return(interp, names);
}

static Status code_command(Interp *interp, Args args) {
    Text script = TEXT(args.at[1]), wrapper = text_of("::namespace inscope ");
    if (script.length > wrapper.length && text_starts_with(script, wrapper))
        return interp_return(interp, args.at[1]);
    return interp_return(interp,
                         list_new(ARGS(value_new_string("::namespace"), value_new_string("inscope"),
                                       namespace_name(interp->frame->ns), args.at[1])));
}

static Status current_command(Interp *interp, UNUSED Args args) {
    return interp_return(interp, namespace_name(interp->frame->ns));
}

static Status delete_command(Interp *interp, Args args) {
    for (size_t i = 1; i < args.count; i++) {
        const Namespace *ns = namespace_find(interp->frame->ns, TEXT(args.at[i]));
        if (!ns || ns->emptied)
            return interp_fail_about(interp, "TCL LOOKUP NAMESPACE", CSTRING(args.at[i]),
                                     "unknown namespace \"%s\" in namespace delete command",
                                     CSTRING(args.at[i]));
    }
    /* Deleting one may delete another. */
    for (size_t i = 1; i < args.count; i++) {
        Namespace *ns = namespace_find(interp->frame->ns, TEXT(args.at[i]));
        if (ns)
            namespace_delete(ns);
    }
    return interp_return_empty(interp);
}

static Status ensemble_command(Interp *interp, Args args) {
    if (interp->frame->ns->dying)
        return interp_fail(interp, "TCL ENSEMBLE DEAD",
                           "tried to manipulate ensemble of deleted namespace");
    return builtin_dispatch(interp, args, namespace_ensemble_subcommands, "subcommand");
}

/* Keeps `script`. */
static Status run_in(Interp *interp, Namespace *ns, Value script, Args args, const char *how) {
    /* `info level` shows the call as it was written, with the ensemble's name. */
    Frame frame;
    frame_push(interp, &frame, ns,
               interp->rewrite.target == args.at ? interp->rewrite.original : args);
    Status status = interp_eval(interp, script);
    if (status == TCL_ERROR) {
        Text name = TEXT(namespace_name(ns));
        error_add_info(interp, "\n    (in namespace %s \"" CLIPPED_FORMAT "\" script line %d)", how,
                       CLIPPED_ARGS(name, QUOTED_NAME_LIMIT), interp->error_line);
    }
    frame_pop(interp, &frame);
    return status;
}

static Status eval_command(Interp *interp, Args args) {
    Namespace *ns = namespace_find(interp->frame->ns, TEXT(args.at[1]));
    if (!ns || (ns->dying && ns != interp->global))
        TRY(namespace_create(interp, TEXT(args.at[1]), &ns));
    Value script;
    TRY(script_from_words(interp, args_from(args, 2), &script));
    return run_in(interp, ns, script, args, "eval");
}

static Status inscope_command(Interp *interp, Args args) {
    Namespace *ns;
    TRY(namespace_from_value(interp, args.at[1], &ns));
    Value script = args.at[2];
    HELD Value more = args.count > 3 ? value_retain(list_new(args_from(args, 3))) : NULL;
    if (more)
        TRY(list_concat(interp, ARGS(script, more), &script));
    return run_in(interp, ns, script, args, "inscope");
}

static Status exists_command(Interp *interp, Args args) {
    const Namespace *ns = namespace_find(interp->frame->ns, TEXT(args.at[1]));
    return interp_return_bool(interp, ns && !ns->dying);
}

static Status export_command(Interp *interp, Args args) {
    Namespace *ns = interp->frame->ns;
    if (args.count == 1)
        return interp_return(interp, list_new(namespace_export_patterns(ns)));
    bool clear = value_is(args.at[1], "-clear");
    if (clear)
        namespace_clear_exports(ns);
    for (size_t i = 1 + clear; i < args.count; i++)
        TRY(namespace_export(ns, args.at[i]));
    return TCL_OK;
}

static Status forget_command(Interp *interp, Args args) {
    for (size_t i = 1; i < args.count; i++)
        TRY(namespace_forget(interp->frame->ns, args.at[i]));
    return TCL_OK;
}

static Value imported_names(const Namespace *ns) {
    Value names = list_new_empty();
    SCOPED(entries_free) Entries found = table_matching(&ns->commands, (Text){0});
    for (size_t i = 0; i < found.count; i++)
        if (((Command *)found.at[i]->pointer)->origin)
            list_push(names, found.at[i]->key);
    return names;
}

static Status import_command(Interp *interp, Args args) {
    if (args.count == 1)
        return interp_return(interp, imported_names(interp->frame->ns));
    bool force = value_is(args.at[1], "-force");
    for (size_t i = 1 + force; i < args.count; i++)
        TRY(namespace_import(interp->frame->ns, args.at[i], force));
    return TCL_OK;
}

static Status origin_command(Interp *interp, Args args) {
    Command *command = command_from_value(interp, args.at[1]);
    if (!command)
        return command_fail_missing(interp, args.at[1]);
    return interp_return(interp, command_full_name(command_original(command)));
}

static Status parent_command(Interp *interp, Args args) {
    Namespace *ns;
    TRY(optional_namespace(interp, args, &ns));
    return ns->parent ? interp_return(interp, namespace_name(ns->parent)) : TCL_OK;
}

static Status path_command(Interp *interp, Args args) {
    Namespace *ns = interp->frame->ns;
    if (args.count == 1) {
        Value names = list_new_empty();
        for (size_t i = 0; i < ns->path_count; i++)
            if (!ns->path[i]->dead)
                list_push(names, namespace_name(ns->path[i]));
        return interp_return(interp, names);
    }
    HELD_LIST List *names = NULL;
    TRY(value_to_list(interp, args.at[1], &names));
    SCOPED(mem_cleanup) Namespace **path = mem_alloc((names->count + 1) * sizeof(Namespace *));
    for (size_t i = 0; i < names->count; i++)
        TRY(namespace_from_value(interp, names->at[i], &path[i]));
    namespace_set_path(ns, path, names->count);
    return TCL_OK;
}

static Status qualifiers_command(Interp *interp, Args args) {
    return interp_return(interp, value_new_text(name_qualifiers(TEXT(args.at[1]))));
}

static Status tail_command(Interp *interp, Args args) {
    return interp_return(interp, value_new_text(name_tail(TEXT(args.at[1]))));
}

static Status unknown_command(Interp *interp, Args args) {
    Namespace *ns = interp->frame->ns;
    if (args.count == 1 && ns->unknown)
        return interp_return(interp, ns->unknown);
    if (args.count == 1)
        return interp_return_string(interp, ns == interp->global ? "::unknown" : "");
    size_t length;
    TRY(list_length(interp, args.at[1], &length));
    if (length > 0)
        value_store(&ns->unknown, args.at[1]);
    else
        value_clear(&ns->unknown);
    return interp_return(interp, args.at[1]);
}

static Status upvar_command(Interp *interp, Args args) {
    if (args.count % 2 == 1)
        return builtin_wrong_args(interp, args);
    Namespace *ns;
    TRY(namespace_from_value(interp, args.at[1], &ns));
    for (size_t i = 2; i < args.count; i += 2)
        TRY(var_link_to_namespace(interp, ns, args.at[i], args.at[i + 1]));
    return TCL_OK;
}

static Status which_variable(Interp *interp, Value name) {
    NumberText room;
    NameLookup lookup = namespace_resolve(interp->frame->ns, value_text(name, &room));
    const Namespace *places[] = {lookup.first, lookup.second};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (places[i] && table_find_text(&places[i]->variables, lookup.tail))
            return interp_return(interp, namespace_qualified(places[i], lookup.tail));
    }
    return TCL_OK;
}

static const char *const which_options[] = {"-command", "-variable", NULL};

static Status which_command(Interp *interp, Args args) {
    int variable = 0;
    if (args.count == 3 &&
        keyword_find(NULL, args.at[1], which_options, "option", &variable) != TCL_OK)
        return builtin_wrong_args(interp, args);
    Value name = args.at[args.count - 1];
    if (variable)
        return which_variable(interp, name);
    const Command *command = command_from_value(interp, name);
    return command ? interp_return(interp, command_full_name(command)) : TCL_OK;
}

static Status rename_command(Interp *interp, Args args) {
    TRY(command_rename(interp, args.at[1], args.at[2]));
    return interp_return_empty(interp);
}

static const char *const export_options[] = {"-clear", NULL};
static const char *const import_options[] = {"-force", NULL};

static const Builtin namespace_subcommands[] = {
    {"children", "?name? ?pattern?", 0, 2, children_command, "List the namespaces within one",
     NULL},
    {"code", "arg", 1, 1, code_command, "Wrap a script so that it will run in this namespace",
     NULL},
    {"current", "", 0, 0, current_command, "Give the name of the current namespace", NULL},
    {"delete", "?name name...?", 0, MANY, delete_command, "Delete namespaces and all they hold",
     NULL},
    {"ensemble", "subcommand ?arg ...?", 1, MANY, ensemble_command,
     "Make and configure commands that have subcommands", NULL},
    {"eval", "name arg ?arg...?", 2, MANY, eval_command,
     "Run a script in a namespace, which is made if it is missing", NULL},
    {"exists", "name", 1, 1, exists_command, "Test whether a namespace exists", NULL},
    {"export", "?-clear? ?pattern pattern...?", 0, MANY, export_command,
     "Say which commands may be imported from here", export_options},
    {"forget", "?pattern pattern...?", 0, MANY, forget_command, "Remove imported commands", NULL},
    {"import", "?-force? ?pattern pattern...?", 0, MANY, import_command,
     "Make another namespace's commands available here", import_options},
    {"inscope", "name arg ?arg...?", 2, MANY, inscope_command,
     "Run a script, with more arguments, in a namespace", NULL},
    {"origin", "name", 1, 1, origin_command, "Give the command that an import stands for", NULL},
    {"parent", "?name?", 0, 1, parent_command, "Give the namespace that holds another", NULL},
    {"path", "?pathList?", 0, 1, path_command,
     "Get or set the other namespaces in which commands are sought", NULL},
    {"qualifiers", "string", 1, 1, qualifiers_command, "Give a name without its last part", NULL},
    {"tail", "string", 1, 1, tail_command, "Give the last part of a name", NULL},
    {"unknown", "?script?", 0, 1, unknown_command,
     "Get or set the handler for commands that are not found", NULL},
    {"upvar", "ns ?otherVar myVar ...?", 1, MANY, upvar_command,
     "Give local names to a namespace's variables", NULL},
    {"which", "?-command? ?-variable? name", 1, 2, which_command,
     "Give the full name of a command or a variable", which_options},
    {0},
};

static const Builtin namespace_builtins[] = {
    {"rename", "oldName newName", 2, 2, rename_command, "Rename or delete a command", NULL},
    {0},
};

void namespace_commands_install(Interp *interp) {
    builtin_install(interp, "::", namespace_builtins);
    builtin_install_ensemble(interp, "namespace", "::tcl::namespace",
                             "Group commands and variables under a name", namespace_subcommands);
    builtin_list_subcommands(interp, "::tcl::namespace::ensemble", namespace_ensemble_subcommands);
}
