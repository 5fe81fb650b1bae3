#include "inspect/names.h"

#include "commands/library.h"
#include "engine/procedure.h"
#include "oo/chain.h"
#include "runtime/ensemble.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"

static void add_name(Value names, Text qualifier, Text name, const char *suffix) {
    list_push(names, value_printf(TEXT_FORMAT TEXT_FORMAT "%s", TEXT_ARGS(qualifier),
                                  TEXT_ARGS(name), suffix));
}

/* Adds what is in one namespace. */
typedef void Lister(const Namespace *ns, Text qualifier, Value names);

static void list_where_typed(Namespace *context, Text typed, Lister *list, Value names) {
    NameLookup lookup = namespace_resolve(context, typed);
    Text qualifier = {typed.at, typed.length - lookup.tail.length};
    if (lookup.first)
        list(lookup.first, qualifier, names);
    if (lookup.second)
        list(lookup.second, qualifier, names);
}

static void list_children(const Namespace *ns, Text qualifier, Value names) {
    TABLE_FOR_EACH (entry, &ns->children)
        add_name(names, qualifier, TEXT(entry->key), "::");
}

static void list_commands(const Namespace *ns, Text qualifier, Value names) {
    TABLE_FOR_EACH (entry, &ns->commands)
        add_name(names, qualifier, TEXT(entry->key), "");
}

static void list_variables(const Namespace *ns, Text qualifier, Value names) {
    TABLE_FOR_EACH (entry, &ns->variables) {
        const Var *var = var_find_in_namespace((Namespace *)ns, entry->key, VAR_NAMESPACE_ONLY);
        if (var && (var->value || (var->flags & VAR_ARRAY)))
            add_name(names, qualifier, TEXT(entry->key), var->value ? "" : "(");
    }
}

void names_of_namespaces(Namespace *context, Text typed, Value names) {
    list_where_typed(context, typed, list_children, names);
}

void names_of_commands(Namespace *context, Text typed, Value names) {
    list_where_typed(context, typed, list_commands, names);
    if (name_is_qualified(typed))
        return;
    for (size_t i = 0; i < context->path_count; i++)
        list_commands(context->path[i], text_of(""), names);
    names_of_elements(context, text_of("::auto_index"), names);
}

void names_of_variables(Namespace *context, Text typed, Value names) {
    list_where_typed(context, typed, list_variables, names);
}

static const Var *find_variable(Namespace *context, Text name) {
    HELD Value value = value_retain(value_new_text(name));
    return var_find_in_namespace(context, value, 0);
}

Value names_peek_global(Interp *interp, const char *name) {
    const Var *var = find_variable(interp->global, text_of(name));
    return var ? var->value : NULL;
}

void names_of_elements(Namespace *context, Text array, Value names) {
    const Var *var = find_variable(context, array);
    if (!var || !(var->flags & VAR_ARRAY))
        return;
    if (var->elements)
        TABLE_FOR_EACH (entry, var->elements)
            if (slot_is_set(entry->value))
                list_push(names, entry->key);
}

void names_of_functions(Interp *interp, Value names) {
    const Namespace *ns = namespace_find(interp->global, text_of("::tcl::mathfunc"));
    if (ns)
        TABLE_FOR_EACH (entry, &ns->commands)
            add_name(names, text_of(""), TEXT(entry->key), "(");
}

static const Builtin *callee_rows(Callee callee) {
    return callee.command ? builtin_subcommands(callee.command) : NULL;
}

static Callee callee_from(Command *command, size_t length) {
    command = command ? command_original(command) : NULL;
    return (Callee){command, command ? command->builtin : NULL, command ? length : 0};
}

/* How many words an ensemble takes before its subcommand. */
static size_t parameter_count(Ensemble *ensemble) {
    Value parameters = ensemble_options(ensemble).parameters;
    size_t count = 0;
    return parameters && list_length(NULL, parameters, &count) == TCL_OK ? count : 0;
}

static Callee callee_step(Callee callee, Args words) {
    Ensemble *ensemble = callee.command ? command_ensemble(callee.command) : NULL;
    size_t at = callee.length + (ensemble ? parameter_count(ensemble) : 0);
    if (at >= words.count)
        return (Callee){0};
    if (ensemble)
        return callee_from(ensemble_target(ensemble, words.at[at]), at + 1);
    const Builtin *rows = callee_rows(callee);
    int index;
    if (rows && keyword_search(NULL, TEXT(words.at[at]), rows, sizeof *rows, "",
                               KEYWORD_ABBREVIATED, &index) == TCL_OK)
        return (Callee){NULL, &rows[index], at + 1};
    return (Callee){0};
}

/* The library's `history` only supplies a default subcommand to an ensemble. */
static Command *behind_history(Command *command) {
    const Procedure *procedure = command ? command_procedure(command) : NULL;
    if (!procedure || !value_is(command->name, "history") || !library_owns_source(procedure->body))
        return command;
    return command_find(command->ns, text_of("::tcl::history"));
}

Callee callee_of(Namespace *context, Args words) {
    Callee callee = callee_from(behind_history(command_find(context, TEXT(words.at[0]))), 1);
    for (Callee next; callee.length > 0 && (next = callee_step(callee, words)).length > 0;)
        callee = next;
    return callee;
}

/* Keeps `list`. */
static void add_all(Value names, Value list) {
    HELD Value held = value_retain(list);
    Args items = list_items(value_peek_list(list));
    for (size_t i = 0; i < items.count; i++)
        list_push(names, items.at[i]);
}

void names_of_subcommands(Callee callee, size_t position, Value names) {
    Ensemble *ensemble = callee.command ? command_ensemble(callee.command) : NULL;
    if (position != callee.length + (ensemble ? parameter_count(ensemble) : 0))
        return;
    for (const Builtin *row = callee_rows(callee); row && row->name; row++)
        list_push(names, value_new_string(row->name));
    if (ensemble) {
        add_all(names, ensemble_subcommand_names(ensemble));
    } else if (callee.command) {
        HELD Value name = value_retain(command_full_name(callee.command));
        const Object *object = oo_find(callee.command->ns->interp, name);
        if (object)
            add_all(names, receiver_method_names(receiver_of(object), CALL_PUBLIC));
    }
}
