/* The part of command.h that makes, renames and deletes commands. */
#include "runtime/command.h"

#include "runtime/alias.h"
#include "runtime/command_trace.h"
#include "runtime/eval.h"
#include "runtime/import.h"

/* --- Entering and leaving tables --- */

static void announce_name(Namespace *ns, Value name) {
    ns->export_version++;
    ns->likeness = 0;
    if (ns->emptied && !ns->seen_from_outside) {
        /* Only look-ups from this namespace can care, and it is going. */
        if (ns->seen_from_within)
            namespace_renew_id(ns);
        return;
    }
    if (ns->seen_from_outside || ns->seen_from_within)
        ++*interp_name_version(ns->interp, value_hash(name));
    engine_commands_changed(ns->interp, ns, name);
}

void command_announce_change(Command *command) {
    if (!command->hidden)
        announce_name(command->ns, command->name);
}

static Table *home_table(const Command *command) {
    return command->hidden ? &command->ns->interp->hidden_commands : &command->ns->commands;
}

static void link_command(Command *command) {
    table_insert(home_table(command), command->name)->pointer = command;
    command_announce_change(command);
}

/* Removes `name`, unless it has come to mean another command. */
static bool remove_name(Table *table, Value name, const Command *command) {
    Entry *entry = table_find(table, name);
    if (!entry || entry->pointer != command)
        return false;
    table_remove(table, entry);
    return true;
}

static void unlink_command(Command *command) {
    if (remove_name(home_table(command), command->name, command))
        command_announce_change(command);
}

/* --- Making and deleting --- */

void command_release(Command *command) {
    if (--command->references > 0)
        return;
    command_trace_remove_all(command);
    value_release(command->name);
    namespace_release(command->ns);
    cell_free(command, sizeof *command);
}

static Status deleted_command(Interp *interp, Args args, UNUSED void *data) {
    return command_fail_missing(interp, args.at[0]);
}

void command_delete(Command *command) {
    if (command->dying) {
        unlink_command(command);
        return;
    }
    command->dying = true;
    if (command->traces) {
        HELD Value name = value_retain(command_full_name(command));
        command_trace_name_change(command, name, NULL);
        command_trace_remove_all(command);
    }
    imports_delete(command);
    if (command->free)
        command->free(command->data);
    unlink_command(command);
    imports_delete(command);
    command->deleted = true;
    command->builtin = NULL;
    command->proc = deleted_command;
    command_release(command);
}

/* Deletes the command, and makes sure that `name` no longer leads to it: while its rename traces
 * run, a command has its old name too. */
static void evict(Table *table, Value name, Command *command) {
    HELD Value held = value_retain(name);
    command_delete(command_retain(command));
    remove_name(table, name, command);
    command_release(command);
}

void command_delete_all(Table *commands) {
    while (commands->count > 0) {
        size_t count = commands->count;
        if (count > 1) {
            SCOPED(mem_cleanup) void **doomed = table_some_pointers(commands, &count);
            for (size_t i = 0; i < count; i++)
                command_retain(doomed[i]);
            for (size_t i = 0; i < count; i++) {
                command_delete(doomed[i]);
                command_release(doomed[i]);
            }
        }
        Entry *left = table_next(commands, NULL);
        if (left)
            evict(commands, left->key, left->pointer);
    }
}

/* Deletes whatever has the name that `heir` is about to take, and gives `heir` its imports. */
static void clear_the_way(Command *heir) {
    Table *table = &heir->ns->commands;
    Command *old = table_get(table, heir->name);
    if (!old)
        return;
    HELD Value home = old->traces ? value_retain(namespace_name(heir->ns)) : NULL;
    imports_move(old, heir);
    evict(table, heir->name, old);
    if (home && heir->ns->dead && !heir->ns->interp->deleted) {
        /* A delete trace has taken the namespace with it. */
        Namespace *gone = heir->ns;
        heir->ns = namespace_retain(namespace_ensure(gone->interp, CSTRING(home)));
        table = &heir->ns->commands;
        namespace_release(gone);
    }
    /* A delete trace may have defined it again, and would go on doing so. */
    while ((old = table_get(table, heir->name))) {
        command_trace_remove_all(old);
        evict(table, heir->name, old);
    }
}

static Command *install(Namespace *ns, Value name, Command model) {
    Command *command = cell_alloc(sizeof *command);
    *command = model;
    command->ns = namespace_retain(ns);
    command->name = value_retain(name);
    command->references = 1;
    Interp *interp = ns->interp;
    if (!interp->deleted)
        clear_the_way(command);
    if (interp->deleted || command->ns->dead) {
        command->free = NULL;
        command_delete(command);
        return NULL;
    }
    link_command(command);
    return command;
}

Command *command_create_in(Namespace *ns, Value name, CommandProc *proc, void *data,
                           CommandFree *free) {
    return install(ns, name, (Command){.proc = proc, .data = data, .free = free});
}

Command *command_create_builtin(Namespace *ns, const Builtin *row) {
    return install(ns, value_new_string(row->name), (Command){.builtin = row});
}

Command *command_create(Interp *interp, Text name, CommandProc *proc, void *data,
                        CommandFree *free) {
    Namespace *ns = namespace_descend_creating(interp->frame->ns, &name);
    return command_create_in(ns, value_new_text(name), proc, data, free);
}

Command *command_create_global(Interp *interp, Value name, CommandProc *proc, void *data,
                               CommandFree *free) {
    return name_is_qualified(TEXT(name))
               ? command_create(interp, TEXT(name), proc, data, free)
               : command_create_in(interp->global, name, proc, data, free);
}

Value command_full_name(const Command *command) {
    return namespace_qualified(command->ns, TEXT(command->name));
}

/* --- Renaming and hiding --- */

/* Gives the command a name that is free. The caller deals with the old one. */
static void give_name(Command *command, Namespace *ns, Value name) {
    Namespace *old = command->ns;
    command->ns = namespace_retain(ns);
    namespace_release(old);
    value_store(&command->name, name);
    link_command(command);
}

static Status move_command(Interp *interp, Command *command, Namespace *ns, Value name) {
    HELD Value old_full_name = command->traces ? value_retain(command_full_name(command)) : NULL;
    HELD Value old_name = value_retain(command->name);
    Namespace *old_ns = namespace_retain(command->ns);
    give_name(command_retain(command), ns, name);

    Status status = alias_check_loop(interp, command);
    if (status != TCL_OK) {
        unlink_command(command);
        give_name(command, old_ns, old_name);
    } else {
        if (old_full_name && !command->renaming) {
            HELD Value new_full_name = value_retain(command_full_name(command));
            command->renaming = true;
            command_trace_name_change(command, old_full_name, new_full_name);
            command->renaming = false;
        }
        bool came_back = !command->deleted && !command->hidden && command->ns == old_ns &&
                         value_equal(command->name, old_name);
        if (!came_back)
            remove_name(&old_ns->commands, old_name, command);
        announce_name(old_ns, old_name);
    }
    namespace_release(old_ns);
    command_release(command);
    return status;
}

Status command_rename(Interp *interp, Value old_name, Value new_name) {
    Text tail = TEXT(new_name);
    Command *command = command_find(interp->frame->ns, TEXT(old_name));
    if (!command)
        return interp_fail_about(interp, "TCL LOOKUP COMMAND", CSTRING(old_name),
                                 "can't %s \"%s\": command doesn't exist",
                                 tail.length == 0 ? "delete" : "rename", CSTRING(old_name));
    if (tail.length == 0 || command->deleted) {
        command_delete(command);
        return TCL_OK;
    }
    Namespace *ns = namespace_descend_creating(interp->frame->ns, &tail);
    if (table_find_text(&ns->commands, tail))
        return interp_fail(interp, "TCL OPERATION RENAME TARGET_EXISTS",
                           "can't rename to \"%s\": command already exists", CSTRING(new_name));
    return move_command(interp, command, ns, value_new_text(tail));
}

static void set_hidden(Command *command, bool hidden, Value name) {
    unlink_command(command);
    command->hidden = hidden;
    give_name(command, command->ns, name);
}

Status command_hide(Interp *interp, Value name, Value hidden_name) {
    if (name_is_qualified(TEXT(hidden_name)))
        return interp_fail(interp, "TCL VALUE HIDDENTOKEN",
                           "cannot use namespace qualifiers in hidden command token (rename)");
    Command *command = command_find(interp->global, TEXT(name));
    if (!command || command->deleted)
        return command_fail_unknown(interp, name);
    if (command->ns != interp->global)
        return interp_fail(interp, "TCL HIDE NON_GLOBAL",
                           "can only hide global namespace commands (use rename then hide)");
    if (table_find(&interp->hidden_commands, hidden_name))
        return interp_fail(interp, "TCL HIDE ALREADY_HIDDEN",
                           "hidden command named \"%s\" already exists", CSTRING(hidden_name));
    set_hidden(command, true, hidden_name);
    return TCL_OK;
}

Status command_expose(Interp *interp, Value hidden_name, Value name) {
    if (name_is_qualified(TEXT(name)))
        return interp_fail(interp, "TCL EXPOSE NON_GLOBAL",
                           "cannot expose to a namespace (use expose to toplevel, then rename)");
    Command *command = table_get(&interp->hidden_commands, hidden_name);
    if (!command)
        return interp_fail_about(interp, "TCL LOOKUP HIDDENTOKEN", CSTRING(hidden_name),
                                 "unknown hidden command \"%s\"", CSTRING(hidden_name));
    if (table_find(&interp->global->commands, name))
        return interp_fail(interp, "TCL EXPOSE COMMAND_EXISTS",
                           "exposed command \"%s\" already exists", CSTRING(name));
    set_hidden(command, false, name);
    return TCL_OK;
}
