#include "commands/children.h"

#include "commands/builtins.h"
#include "commands/library.h"
#include "runtime/alias.h"
#include "runtime/limit.h"
#include "runtime/variable.h"
#include "value/table_keys.h"

/* Deleting an interpreter recurses through its descendants. */
enum { MAX_GENERATIONS = 200 };

/* Every interpreter that is a parent or a child has one. */
typedef struct {
    Table children;   /* To Interp *. */
    Value name;       /* NULL if it never had a parent. */
    Command *command; /* In the parent, while it has one. */
} Kin;

static void leave_parent(Interp *child, Kin *kin);

static void free_kin(void *data, Interp *interp) {
    Kin *kin = data;
    /* C code has deleted the interpreter, rather than its command. */
    if (kin->command) {
        Command *command = kin->command;
        leave_parent(interp, kin);
        command->free = NULL;
        command->data = NULL;
        command_delete(command);
    }
    table_free(&kin->children);
    value_clear(&kin->name);
    mem_free(kin);
}

static Kin *kin_of(Interp *interp) {
    return interp_ensure_attachment(interp, "pinion:kin", sizeof(Kin), free_kin);
}

static void leave_parent(Interp *child, Kin *kin) {
    Table *siblings = &kin_of(child->parent)->children;
    Entry *entry = table_find(siblings, kin->name);
    if (entry)
        table_remove(siblings, entry);
    child->parent = NULL;
    kin->command = NULL;
}

static void free_child_command(void *data) {
    leave_parent(data, kin_of(data));
    interp_delete(data);
}

static Status call_child(Interp *interp, Args args, void *data) {
    if (!data)
        return command_fail_missing(interp, args.at[0]);
    HELD Value path = value_retain(list_new(ARGS(kin_of(data)->name)));
    return child_dispatch(interp, path, args);
}

void child_delete(Interp *child) {
    Interp *parent = child->parent;
    interp_retain(parent);
    command_delete(kin_of(child)->command);
    interp_release(parent);
}

Interp *child_lookup(Interp *interp, Value path) {
    HELD_LIST List *names = NULL;
    if (value_to_list(NULL, path, &names) != TCL_OK)
        return NULL;
    for (size_t i = 0; i < names->count && interp; i++)
        interp = table_get(&kin_of(interp)->children, names->at[i]);
    return interp;
}

Status child_find(Interp *interp, Value path, Interp **child) {
    *child = child_lookup(interp, path);
    if (*child)
        return TCL_OK;
    size_t length;
    TRY(list_length(interp, path, &length));
    return interp_fail_about(interp, "TCL LOOKUP INTERP", CSTRING(path),
                             "could not find interpreter \"%s\"", CSTRING(path));
}

Value child_path(Interp *ancestor, Interp *descendant) {
    if (descendant == ancestor)
        return list_new_empty();
    Value path = descendant->parent ? child_path(ancestor, descendant->parent) : NULL;
    if (path)
        list_push(path, kin_of(descendant)->name);
    return path;
}

Value child_names(Interp *parent) {
    return list_of_keys(&kin_of(parent)->children);
}

static Status check_room(Interp *interp, Interp *parent, Value name) {
    if (table_find(&kin_of(parent)->children, name))
        return interp_fail(interp, NULL, "interpreter named \"%s\" already exists, cannot create",
                           CSTRING(name));
    int generations = 0;
    for (; parent; parent = parent->parent)
        generations++;
    if (generations > MAX_GENERATIONS)
        return interp_fail(interp, "TCL LIMIT STACK",
                           "too many nested interpreters: the limit is %d", MAX_GENERATIONS);
    return TCL_OK;
}

static Status adopt(Interp *interp, Interp *parent, Value name, Interp *child) {
    Command *command = command_create_global(parent, name, call_child, NULL, NULL);
    if (!command)
        return interp_fail(interp, "TCL IDELETE", "cannot create a child of a deleted interpreter");
    /* The command that was replaced may have had a trace, which has taken the name meanwhile. */
    if (check_room(interp, parent, name) != TCL_OK) {
        command_delete(command);
        return TCL_ERROR;
    }
    command->data = child;
    command->free = free_child_command;
    child->parent = parent;
    Kin *kin = kin_of(child);
    kin->name = value_retain(name);
    kin->command = command;
    table_insert(&kin_of(parent)->children, name)->pointer = child;
    limit_inherit(child, parent);
    return TCL_OK;
}

Status child_create(Interp *interp, Value path, bool safe, Interp **child) {
    HELD_LIST List *names = NULL;
    TRY(value_to_list(interp, path, &names));
    Interp *parent = interp;
    Value name = path;
    if (names->count > 1) {
        HELD Value parent_path = value_retain(list_new((Args){names->at, names->count - 1}));
        TRY(child_find(interp, parent_path, &parent));
    }
    if (names->count > 0)
        name = names->at[names->count - 1];
    TRY(check_room(interp, parent, name));

    *child = builtins_new_interp();
    (*child)->max_depth = parent->max_depth;
    var_set_global(*child, "tcl_interactive", value_from_bool(false));
    Status status = TCL_OK;
    if (safe || interp->safe || parent->safe)
        child_make_safe(*child);
    else if (library_init(*child) != TCL_OK)
        status = error_transfer(*child, TCL_ERROR, interp);

    interp_retain(parent);
    if (status == TCL_OK)
        status = adopt(interp, parent, name, *child);
    if (status != TCL_OK)
        interp_delete(*child);
    interp_release(parent);
    return status;
}
