#include "runtime/import.h"

#include "base/glob.h"
#include "base/stack.h"
#include "runtime/command_trace.h"
#include "value/list.h"

/* --- Exports --- */

Status namespace_export(Namespace *ns, Value pattern) {
    if (name_is_qualified(TEXT(pattern)))
        return interp_fail(ns->interp, "TCL EXPORT INVALID",
                           "invalid export pattern \"%s\": pattern can't specify a namespace",
                           CSTRING(pattern));
    if (!ns->exports)
        ns->exports = value_retain(list_new_empty());
    const List *patterns = value_peek_list(ns->exports);
    for (size_t i = 0; i < patterns->count; i++)
        if (value_equal(patterns->at[i], pattern))
            return TCL_OK;
    list_push(ns->exports, pattern);
    ns->export_version++;
    return TCL_OK;
}

Args namespace_export_patterns(const Namespace *ns) {
    return ns->exports ? list_items(value_peek_list(ns->exports)) : (Args){0};
}

void namespace_clear_exports(Namespace *ns) {
    value_clear(&ns->exports);
    ns->export_version++;
}

bool namespace_exports(const Namespace *ns, Value name) {
    Args patterns = namespace_export_patterns(ns);
    for (size_t i = 0; i < patterns.count; i++)
        if (glob_match(TEXT(patterns.at[i]), TEXT(name), false))
            return true;
    return false;
}

/* --- The commands that are imports --- */

static Status call_import(Interp *interp, Args args, void *data) {
    Command *target = ((Import *)data)->command;
    if (!target->origin)
        return command_fail_missing(interp, args.at[0]);
    do
        target = target->origin;
    while (target->origin && !target->traces);
    return target->traced ? command_forward(interp, target, args)
                          : command_call(interp, target, args);
}

static void attach(Import *import, Command *origin) {
    import->command->origin = origin;
    import->link = &origin->imports;
    import->next = origin->imports;
    if (import->next)
        import->next->link = &import->next;
    origin->imports = import;
}

static void detach(Import *import) {
    if (!import->link)
        return;
    *import->link = import->next;
    if (import->next)
        import->next->link = import->link;
    import->link = NULL;
    import->command->origin = NULL;
}

static void free_import(void *import) {
    detach(import);
    mem_free(import);
}

void imports_move(Command *from, Command *to) {
    while (from->imports) {
        Import *import = from->imports;
        detach(import);
        attach(import, to);
        command_trace_refresh(import->command);
    }
}

static void delete_each_import(void *data) {
    Command *origin = data;
    while (origin->imports) {
        Command *command = origin->imports->command;
        if (command->dying)
            detach(origin->imports);
        else
            command_delete(command);
    }
}

void imports_delete(Command *origin) {
    if (origin->imports)
        stack_insist(delete_each_import, origin);
}

/* --- Importing and forgetting --- */

/* A new list of the names of commands in `ns` that match. */
static Value matching_commands(const Namespace *ns, Text pattern) {
    Value names = list_new_empty();
    SCOPED(entries_free) Entries found = table_matching(&ns->commands, pattern);
    for (size_t i = 0; i < found.count; i++)
        list_push(names, found.at[i]->key);
    return names;
}

static bool leads_to(const Command *command, const Command *target) {
    while (command && command != target)
        command = command->origin;
    return command;
}

static Status check_replacement(Command *existing, Command *origin, Value pattern, bool force) {
    Interp *interp = existing->ns->interp;
    if (!force)
        return interp_fail(interp, "TCL IMPORT OVERWRITE",
                           "can't import command \"%s\": already exists", CSTRING(existing->name));
    if (!leads_to(origin, existing))
        return TCL_OK;
    HELD Value name = value_retain(command_full_name(existing));
    return interp_fail(interp, "TCL IMPORT LOOP",
                       "import pattern \"%s\" would create a loop containing command \"%s\"",
                       CSTRING(pattern), CSTRING(name));
}

static Status import_command(Namespace *ns, Value name, Command *origin, Value pattern,
                             bool force) {
    Command *existing = table_get(&ns->commands, name);
    if (existing && existing->origin == origin && !force)
        return TCL_OK;
    if (existing)
        TRY(check_replacement(existing, origin, pattern, force));

    Import *import = NEW(Import);
    command_retain(origin);
    import->command = command_create_in(ns, name, call_import, import, free_import);
    if (!import->command) {
        mem_free(import);
    } else if (origin->dying || (existing && leads_to(origin, import->command))) {
        /* The delete traces of the command that was replaced have changed things. */
        command_delete(import->command);
    } else {
        attach(import, origin);
        command_trace_refresh(import->command);
    }
    command_release(origin);
    return TCL_OK;
}

static Status import_matching(Namespace *ns, Namespace *source, Value pattern, bool force) {
    HELD Value list = value_retain(matching_commands(source, name_tail(TEXT(pattern))));
    Args names = list_items(value_peek_list(list));
    for (size_t i = 0; i < names.count; i++) {
        Command *origin = table_get(&source->commands, names.at[i]);
        if (origin && namespace_exports(source, names.at[i]))
            TRY(import_command(ns, names.at[i], origin, pattern, force));
    }
    return TCL_OK;
}

/* Lets the auto-loader define the commands that are about to be imported. */
static Status run_auto_import(Interp *interp, Value pattern) {
    if (!table_find_text(&interp->global->commands, text_of("auto_import")))
        return TCL_OK;
    HELD Value prefix = value_retain(value_new_string("::auto_import"));
    TRY(interp_invoke_prefix(interp, prefix, ARGS(pattern)));
    return interp_return_empty(interp);
}

Status namespace_import(Namespace *ns, Value pattern, bool force) {
    Interp *interp = ns->interp;
    TRY(run_auto_import(interp, pattern));
    Text text = TEXT(pattern);
    if (text.length == 0)
        return interp_fail(interp, "TCL IMPORT EMPTY", "empty import pattern");
    if (!name_is_qualified(text))
        return interp_fail(interp, "TCL IMPORT ORIGIN",
                           "no namespace specified in import pattern \"%s\"", text.at);
    Namespace *source = namespace_resolve(ns, text).first;
    if (!source)
        return interp_fail_about(interp, "TCL LOOKUP NAMESPACE", text.at,
                                 "unknown namespace in import pattern \"%s\"", text.at);
    if (source == ns)
        return interp_fail(interp, "TCL IMPORT SELF",
                           "import pattern \"%s\" tries to import from namespace \"%s\" into "
                           "itself",
                           text.at, ns->name);
    Status status = import_matching(ns, namespace_retain(source), pattern, force);
    namespace_release(source);
    return status;
}

static bool is_named_by(const Command *command, const Namespace *ns, Text pattern) {
    return command->ns == ns && glob_match(pattern, TEXT(command->name), false);
}

Status namespace_forget(Namespace *ns, Value pattern) {
    Text text = TEXT(pattern);
    NameLookup lookup = namespace_resolve(ns, text);
    if (!lookup.first)
        return interp_fail_about(ns->interp, "TCL LOOKUP NAMESPACE", text.at,
                                 "unknown namespace in namespace forget pattern \"%s\"", text.at);
    /* A simple pattern is for the name here, and a qualified one for the name at the source. */
    bool simple = !name_is_qualified(text);
    HELD Value list = value_retain(matching_commands(ns, simple ? text : text_of("*")));
    Args names = list_items(value_peek_list(list));
    for (size_t i = 0; i < names.count; i++) {
        Command *command = table_get(&ns->commands, names.at[i]);
        if (command && command->origin &&
            (simple || is_named_by(command->origin, lookup.first, lookup.tail) ||
             is_named_by(command_original(command), lookup.first, lookup.tail)))
            command_delete(command);
    }
    return TCL_OK;
}
