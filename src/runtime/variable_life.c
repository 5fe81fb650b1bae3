/* How variables end: by `unset`, or with their array, frame or namespace. */
#include "runtime/array.h"
#include "runtime/variable_place.h"
#include "value/list.h"

void var_collect(Var *var) {
    if (var->traits & VAR_OWNED) {
        if (var->flags || var->traits & VAR_DECLARED || !var->home)
            return;
        if (var->traits & VAR_IN_NAMESPACE)
            var_name_changed(var_namespace(var)->interp, var->name);
        table_remove(var->home, table_find(var->home, var->name));
    } else if (var->traces) {
        var_free_traces(var_detach_traces(var));
    }
    cell_free(var, sizeof *var);
}

bool var_can_become_array(const Var *var) {
    return !var_is_set(var) && !(var->flags & VAR_DEAD) && !(var->traits & VAR_IN_ARRAY);
}

void var_become_array(Var *var) {
    Array *array = cell_alloc(sizeof *array);
    *array = (Array){.owner = var};
    var->elements = &array->elements;
    var->flags |= VAR_ARRAY;
}

void var_end_searches(Var *array) {
    while (var_array(array)->searches)
        array_end_search(array, var_array(array)->searches);
}

/* Parts a Var from its own slot, which the caller then empties. */
static void disown(Var *var) {
    var->traits &= ~(VAR_OWNED | VAR_DECLARED);
    var->flags |= VAR_DEAD;
    var->home = NULL;
    var->name = NULL;
}

/* The Var has been disowned, and the caller's reference to it passes to this. */
static void end_var(Interp *interp, Var *var, Value name, Value key, unsigned options) {
    if (var->flags & VAR_FORWARDED) {
        var->flags &= ~VAR_FORWARDED;
        var_release(var->target);
    }
    place_unset(&(VarPlace){.name = name, .key = key, .var = var, .interp = interp}, options);
    var_release(var);
}

/* No name leads to the array any more, but its elements' traces may reach them by links. */
static void end_element_vars(const VarPlace *place, Table *elements, unsigned options) {
    TABLE_FOR_EACH (entry, elements) {
        if (slot_has_var(entry->value)) {
            slot_var(entry->value)->references++;
            disown(slot_var(entry->value));
        }
    }
    SCOPED(mem_cleanup) Entry **order = table_tcl_order(elements);
    for (size_t i = 0; i < elements->count; i++)
        if (slot_has_var(order[i]->value))
            end_var(place->interp, slot_var(order[i]->value), place->name, order[i]->key, options);
}

static void free_array(const VarPlace *place, Array *array, unsigned options) {
    if (array->has_vars)
        end_element_vars(place, &array->elements, options);
    TABLE_FOR_EACH (entry, &array->elements) {
        if (!slot_has_var(entry->value))
            value_release(entry->value);
    }
    table_free(&array->elements);
    cell_free(array, sizeof *array);
}

/* The variable is emptied first, so that its traces see it gone, and may make it anew. */
void place_unset(VarPlace *place, unsigned options) {
    Var *var = place->var;
    Array *array = NULL;
    if (var->flags & VAR_ARRAY) {
        var_end_searches(var);
        array = var_array(var);
        array->owner = NULL;
        var->elements = NULL;
        var->flags &= ~VAR_ARRAY;
    }
    value_clear(&var->value);
    if (var->traits & VAR_DECLARED) /* A cached `variable` would not declare it again. */
        var_name_changed(place->interp, var->name);
    var->traits &= ~VAR_DECLARED;
    if (place_is_traced(place))
        place_run_unset_traces(place, var_detach_traces(var), options);
    if (array)
        free_array(place, array, options);
}

static inline void release_slot(Interp *interp, Value *slot, Value name, unsigned options) {
    Var *var = slot_var(*slot);
    bool is_link = value_bits(*slot) & SLOT_LINK_BIT;
    *slot = NULL;
    if (is_link) {
        var_release(var);
    } else if (!var->flags && var->references == 0) {
        value_clear(&var->value);
        cell_free(var, sizeof *var);
    } else {
        var->references++;
        disown(var);
        end_var(interp, var, name, NULL, options);
    }
}

void var_release_local(Interp *interp, Value *slot, Value name) {
    release_slot(interp, slot, name, 0);
}

void var_release_more_locals(Interp *interp, Frame *frame) {
    Table *locals = frame->more_locals;
    frame->more_locals = NULL;
    TABLE_FOR_EACH (entry, locals) {
        if (slot_has_var(entry->value))
            release_slot(interp, &entry->value, entry->key, 0);
        else
            value_clear(&entry->value);
    }
    table_free(locals);
    mem_free(locals);
}

static bool slot_may_be_traced(Value slot) {
    const Var *var = slot_var(slot);
    return !slot_is_link(slot) &&
           (var->flags & VAR_TRACED || (var->flags & VAR_ARRAY && var_array(var)->has_vars));
}

/* Unsets the traced variables while the others are still there for the traces to use. */
static void unset_traced(Namespace *ns) {
    const Entry *traced = table_next(&ns->variables, NULL);
    while (traced && !slot_may_be_traced(traced->value))
        traced = table_next(&ns->variables, traced);
    if (!traced)
        return;
    HELD Value names = value_retain(list_new_empty());
    SCOPED(mem_cleanup) Entry **order = table_tcl_order(&ns->variables);
    for (size_t i = 0; i < ns->variables.count; i++)
        if (slot_may_be_traced(order[i]->value))
            list_push(names, order[i]->key);

    unsigned options = ns == ns->interp->global ? VAR_GLOBAL_ONLY : VAR_NAMESPACE_ONLY;
    const List *list = value_peek_list(names);
    for (size_t i = 0; list && i < list->count; i++) {
        Entry *entry = table_find(&ns->variables, list->at[i]);
        if (!entry || slot_is_link(entry->value))
            continue;
        VAR_PLACE(place, ns->interp, namespace_qualified(ns, TEXT(entry->key)), NULL);
        place.var = slot_var(entry->value);
        place_pin(&place);
        place_unset(&place, options);
    }
}

/* What traces have set up since their variables were unset goes unseen, so that there is an end. */
static void drop_traces(Var *var) {
    var_free_traces(var_detach_traces(var));
    if (!(var->flags & VAR_ARRAY))
        return;
    TABLE_FOR_EACH (entry, var->elements) {
        if (slot_has_var(entry->value))
            var_free_traces(var_detach_traces(slot_var(entry->value)));
    }
}

void var_release_namespace(Namespace *ns) {
    unset_traced(ns);
    TABLE_FOR_EACH (entry, &ns->variables) {
        var_name_changed(ns->interp, entry->key);
        if (slot_may_be_traced(entry->value))
            drop_traces(slot_var(entry->value));
        release_slot(ns->interp, &entry->value, entry->key, 0);
    }
    table_free(&ns->variables);
}

void var_forget_namespace(Namespace *ns) {
    TABLE_FOR_EACH (entry, &ns->variables)
        var_name_changed(ns->interp, entry->key);
}
