/* From a variable's name to its place. */
#include "runtime/variable_place.h"

enum { SCOPE_OPTIONS = VAR_GLOBAL_ONLY | VAR_NAMESPACE_ONLY };

static Entry *slot_entry(Value *slot) {
    return (Entry *)((char *)slot - offsetof(Entry, value));
}

static inline PlaceFault arrive(VarPlace *place, Table *table, Value *slot) {
    place->table = table;
    place->slot = slot;
    place->var = slot_has_var(*slot) ? slot_final_var(*slot) : NULL;
    return PLACE_FOUND;
}

static Var *promote_entry(Table *table, Value *slot, unsigned traits) {
    Var *var = slot_promote(slot, traits);
    var->home = table;
    var->name = slot_entry(slot)->key;
    return var;
}

static PlaceFault create_in_namespace(VarPlace *place, Namespace *ns, Value name) {
    Entry *entry = table_try_insert_name(&ns->variables, name);
    if (!entry)
        return PLACE_NO_MEMORY;
    promote_entry(&ns->variables, &entry->value, VAR_IN_NAMESPACE);
    var_name_changed(ns->interp, entry->key);
    return arrive(place, &ns->variables, &entry->value);
}

static inline PlaceFault find_in_namespace(VarPlace *place, Namespace *ns, unsigned options) {
    Namespace *home = ns;
    Entry *entry = table_find(&ns->variables, place->name);
    if (!entry && ns != ns->interp->global && !(options & (VAR_NAMESPACE_ONLY | VAR_OWN_NAME))) {
        home = ns->interp->global;
        entry = table_find(&home->variables, place->name);
    }
    if (entry)
        return arrive(place, &home->variables, &entry->value);
    return options & VAR_CREATE ? create_in_namespace(place, ns, place->name) : PLACE_NO_VARIABLE;
}

static PlaceFault resolve_qualified(VarPlace *place, Namespace *context, unsigned options) {
    NameLookup lookup = namespace_resolve(context, TEXT(place->name));
    Namespace *homes[] = {lookup.first,
                          options & (VAR_NAMESPACE_ONLY | VAR_OWN_NAME) ? NULL : lookup.second};
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        Entry *entry = homes[i] ? table_find_text(&homes[i]->variables, lookup.tail) : NULL;
        if (entry)
            return arrive(place, &homes[i]->variables, &entry->value);
    }
    if (!(options & VAR_CREATE))
        return PLACE_NO_VARIABLE;
    if (!lookup.first)
        return PLACE_NO_NAMESPACE;
    return create_in_namespace(place, lookup.first, value_new_text(lookup.tail));
}

static PlaceFault find_qualified(VarPlace *place, Namespace *context, unsigned options) {
    if (options & VAR_OWN_NAME)
        return resolve_qualified(place, context, options);
    QualifiedName *memory = var_name_memory(place->name);
    uint64_t context_id = memory->absolute ? context->interp->global->id : context->id;
    bool namespace_only = !memory->absolute && options & VAR_NAMESPACE_ONLY;
    if (memory->counter && memory->context_id == context_id &&
        memory->namespace_only == namespace_only && *memory->counter == memory->version) {
        place->var = slot_final_var(memory->slot);
        return PLACE_FOUND;
    }
    PlaceFault fault = resolve_qualified(place, context, options);
    if (fault == PLACE_FOUND) {
        Value tail = slot_entry(place->slot)->key;
        memory->context_id = context_id;
        memory->namespace_only = namespace_only;
        memory->counter = interp_name_version(context->interp, value_hash(tail));
        memory->version = *memory->counter;
        memory->slot = *place->slot;
    }
    return fault;
}

static PlaceFault find_local(VarPlace *place, Frame *frame, unsigned options) {
    Entry *entry = table_find(&frame->locals->numbers, place->name);
    if (entry) {
        var_name_remember_slot(place->name, frame->locals, entry->number);
        return arrive(place, NULL, &frame->slots[entry->number]);
    }
    entry = frame->more_locals ? table_find(frame->more_locals, place->name) : NULL;
    if (entry)
        return arrive(place, frame->more_locals, &entry->value);

    if (frame->extension && frame->extension->resolve && !(options & VAR_OWN_NAME)) {
        place->var = frame->extension->resolve(frame->extension, place->name);
        if (place->var)
            return PLACE_FOUND;
    }
    if (!(options & VAR_CREATE))
        return PLACE_NO_VARIABLE;
    if (!frame->more_locals)
        frame->more_locals = NEW(Table);
    entry = table_try_insert_name(frame->more_locals, place->name);
    return entry ? arrive(place, frame->more_locals, &entry->value) : PLACE_NO_MEMORY;
}

static inline PlaceFault find_whole(VarPlace *place, Frame *frame, NameForm form,
                                    unsigned options) {
    if (form == NAME_PLAIN && frame->locals && !(options & SCOPE_OPTIONS)) {
        Value *slot = frame_remembered_slot(frame, place->name);
        return slot ? arrive(place, NULL, slot) : find_local(place, frame, options);
    }
    Namespace *ns = options & VAR_GLOBAL_ONLY ? place->interp->global : frame->ns;
    return form == NAME_PLAIN ? find_in_namespace(place, ns, options)
                              : find_qualified(place, ns, options);
}

/* The place is that of a variable that is no array. */
static NOINLINE PlaceFault make_array(VarPlace *place, unsigned options) {
    if (*place_value(place) || (place->var && place->var->traits & VAR_IN_ARRAY))
        return PLACE_NOT_ARRAY;
    if (!(options & VAR_CREATE))
        return PLACE_NO_VARIABLE;
    if (place->var && place->var->flags & VAR_DEAD)
        return PLACE_DEAD_NAMESPACE;
    var_become_array(place_promote(place));
    return PLACE_FOUND;
}

static inline PlaceFault find_element(VarPlace *place, unsigned options) {
    if (UNLIKELY(!place->var || !(place->var->flags & VAR_ARRAY))) {
        PlaceFault fault = make_array(place, options);
        if (fault != PLACE_FOUND)
            return fault;
    }
    Var *array = place->array = place->var;
    Entry *entry = options & VAR_CREATE ? table_try_insert(array->elements, place->key)
                                        : table_find(array->elements, place->key);
    if (!entry)
        return options & VAR_CREATE ? PLACE_NO_MEMORY : PLACE_NO_ELEMENT;
    if (UNLIKELY(array->flags & VAR_SEARCHED) && !entry->value)
        var_end_searches(array);
    return arrive(place, array->elements, &entry->value);
}

PlaceFault place_find(VarPlace *place, Frame *frame, unsigned options) {
    NameForm form = var_name_form(place->name);
    if (form == NAME_INDEXED) {
        if (place->key)
            return PLACE_NOT_ARRAY;
        var_name_split(place->name, &place->name, &place->key);
        place->split = true;
        form = var_name_form(place->name);
    }
    place->array = NULL;
    PlaceFault fault = find_whole(place, frame, form, options);
    return fault == PLACE_FOUND && place->key ? find_element(place, options) : fault;
}

Var *place_promote(VarPlace *place) {
    if (place->var)
        return place->var;
    if (!place->table)
        return place->var = slot_promote(place->slot, VAR_IN_PROCEDURE);
    unsigned traits = VAR_IN_PROCEDURE;
    if (place->array) {
        traits = VAR_IN_ARRAY | (place->array->traits & VAR_IN_PROCEDURE);
        var_array(place->array)->has_vars = true;
    }
    return place->var = promote_entry(place->table, place->slot, traits);
}

void place_pin(VarPlace *place) {
    place_promote(place)->references++;
    if (place->array)
        place->array->references++;
    /* A caller may have only borrowed these from a variable, which a trace can change. */
    if (!place->split) {
        value_retain(place->name);
        if (place->key)
            value_retain(place->key);
    }
    place->pinned = true;
}

void place_tidy(VarPlace *place) {
    if (place->var) {
        if (place->var->references == 0 && !var_is_set(place->var))
            var_collect(place->var);
    } else if (place->table && !*place->slot) {
        table_remove(place->table, slot_entry(place->slot));
    }
}

void place_let_go(VarPlace *place) {
    if (place->pinned) {
        var_release(place->var);
        if (place->array)
            var_release(place->array);
    }
    value_release(place->name);
    value_clear(&place->key);
}

void place_spell(const VarPlace *place, Buffer *out) {
    buffer_add_value(out, place->name);
    if (place->key) {
        buffer_add_byte(out, '(');
        buffer_add_value(out, place->key);
        buffer_add_byte(out, ')');
    }
}

Status place_fail(const VarPlace *place, unsigned options, const char *verb, const char *reason,
                  const char *code) {
    if (options & VAR_QUIET)
        return TCL_ERROR;
    BUFFER(name);
    place_spell(place, &name);
    return interp_fail(place->interp, code, "can't %s \"%s\": %s", verb, buffer_text(&name).at,
                       reason);
}

Status place_fail_to_find(const VarPlace *place, unsigned options, const char *verb,
                          PlaceFault fault) {
    static const char *const reasons[] = {
        [PLACE_NO_VARIABLE] = "no such variable",
        [PLACE_NO_NAMESPACE] = "parent namespace doesn't exist",
        [PLACE_NO_ELEMENT] = "no such element in array",
        [PLACE_NOT_ARRAY] = "variable isn't array",
        [PLACE_DEAD_NAMESPACE] = "upvar refers to variable in deleted namespace",
    };
    if (options & VAR_QUIET)
        return TCL_ERROR;
    if (fault == PLACE_NO_MEMORY)
        return interp_fail_memory(place->interp);
    bool element = fault == PLACE_NO_ELEMENT;
    /* The old result may be all that keeps the subject. */
    HELD Value subject = value_retain(element ? place->key : place->name);
    place_fail(place, options, verb, reasons[fault],
               element ? "TCL LOOKUP ELEMENT" : "TCL LOOKUP VARNAME");
    /* tclsh leaves out the name of an array that was compiled to a slot. */
    bool compiled = place->slot && !place->table && !place->split;
    if (element || !compiled)
        error_extend_code(place->interp, CSTRING(subject));
    return TCL_ERROR;
}

Var *var_find_in_namespace(Namespace *ns, Value name, unsigned options) {
    VAR_PLACE(place, ns->interp, name, NULL);
    PlaceFault fault = find_whole(&place, &(Frame){.ns = ns}, var_name_form(name), options);
    return fault == PLACE_FOUND ? place.var : NULL;
}

Var *var_ensure_in_namespace(Namespace *ns, Value name) {
    Entry *entry = table_insert(&ns->variables, name);
    if (!entry->value) {
        promote_entry(&ns->variables, &entry->value, VAR_IN_NAMESPACE);
        var_name_changed(ns->interp, entry->key);
    }
    return slot_final_var(entry->value);
}
