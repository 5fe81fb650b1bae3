/* Giving a variable another name: `upvar`, `global` and `variable`. */
#include "runtime/variable_place.h"

static Status check_link_name(Interp *interp, const Var *target, Value name) {
    Text text = TEXT(name);
    if (target->traits & VAR_IN_PROCEDURE && (!interp->frame->locals || name_is_qualified(text)))
        return interp_fail(interp, "TCL UPVAR INVERTED",
                           "bad variable name \"%s\": can't create namespace variable that refers "
                           "to procedure variable",
                           text.at);
    if (var_name_has_index(text))
        return interp_fail(interp, "TCL UPVAR LOCAL_ELEMENT",
                           "bad variable name \"%s\": can't create a scalar variable that looks "
                           "like an array element",
                           text.at);
    return TCL_OK;
}

/* `slot` is a name's own, and is not a link. */
static Status check_replaceable(Interp *interp, Value slot, const Var *target, Value name) {
    const Var *var = slot_has_var(slot) ? slot_var(slot) : NULL;
    if (var == target)
        return interp_fail(interp, "TCL UPVAR SELF", "can't upvar from variable to itself");
    if (var && var->flags & VAR_TRACED)
        return interp_fail(interp, "TCL UPVAR TRACED",
                           "variable \"%s\" has traces: can't use for upvar", CSTRING(name));
    if (slot_is_set(slot))
        return interp_fail(interp, "TCL UPVAR EXISTS", "variable \"%s\" already exists",
                           CSTRING(name));
    return TCL_OK;
}

/* `slot` has a Var that is unset, or is a link. */
static void redirect(Value *slot, Var *target) {
    Var *old = slot_var(*slot);
    if (value_bits(*slot) & SLOT_LINK_BIT) {
        slot_link(slot, target);
        var_release(old);
    } else if (old->flags & VAR_FORWARDED || old->references > 0) {
        Var *old_target = old->flags & VAR_FORWARDED ? old->target : NULL;
        old->flags |= VAR_FORWARDED;
        old->target = target;
        target->references++;
        if (old_target)
            var_release(old_target);
    } else {
        slot_link(slot, target);
        cell_free(old, sizeof *old);
    }
}

/* The caller has a reference to `target`. */
static NOINLINE Status bind_name(Interp *interp, Var *target, Value name) {
    Frame *frame = interp->frame;
    if (!frame->locals || !var_name_is_known_plain(name))
        TRY(check_link_name(interp, target, name));
    VAR_PLACE(place, interp, name, NULL);
    PlaceFault fault = place_find(&place, frame, VAR_CREATE | VAR_OWN_NAME);
    if (fault != PLACE_FOUND)
        return place_fail_to_find(&place, 0, "create", fault);
    if (!*place.slot) {
        slot_link(place.slot, target);
        return TCL_OK;
    }
    if (!slot_is_link(*place.slot))
        TRY(check_replaceable(interp, *place.slot, target, name));
    redirect(place.slot, target);
    if (!frame->locals || !var_name_is_known_plain(name)) {
        HELD Value tail = value_retain(var_name_tail(name));
        var_name_changed(interp, tail);
    }
    return TCL_OK;
}

/* The slot that the body of a procedure has for `name`, or NULL. */
static inline Value *compiled_slot(Frame *frame, Value name) {
    Value *slot = frame_remembered_slot(frame, name);
    if (LIKELY(slot) || !frame->locals || !var_name_is_known_plain(name))
        return slot;
    const Entry *entry = table_find(&frame->locals->numbers, name);
    if (!entry)
        return NULL;
    var_name_remember_slot(name, frame->locals, entry->number);
    return &frame->slots[entry->number];
}

static inline Status link_to(Interp *interp, Var *target, Value name) {
    Value *slot = compiled_slot(interp->frame, name);
    if (LIKELY(slot && !*slot)) {
        slot_link(slot, target);
        return TCL_OK;
    }
    target->references++;
    Status status = bind_name(interp, target, name);
    var_release(target);
    return status;
}

static NOINLINE Status link_by_search(Interp *interp, Frame *other, Value other_name,
                                      unsigned options, Value name) {
    VAR_PLACE(place, interp, other_name, NULL);
    PlaceFault fault = place_find(&place, other, options | VAR_CREATE);
    if (UNLIKELY(fault != PLACE_FOUND))
        return place_fail_to_find(&place, 0, "access", fault);
    return link_to(interp, place.var ? place.var : place_promote(&place), name);
}

Status var_link(Interp *interp, Frame *other, Value other_name, Value name) {
    Value *slot = compiled_slot(other, other_name);
    if (!slot)
        return link_by_search(interp, other, other_name, 0, name);
    Var *target =
        slot_has_var(*slot) ? slot_final_var(*slot) : slot_promote(slot, VAR_IN_PROCEDURE);
    return link_to(interp, target, name);
}

Var *var_existing_in_namespace(Namespace *ns, Value name) {
    Entry *entry = var_name_is_known_plain(name) ? table_find(&ns->variables, name) : NULL;
    return entry ? slot_final_var(entry->value) : NULL;
}

Status var_link_to_namespace(Interp *interp, Namespace *ns, Value other_name, Value name) {
    Var *var = var_existing_in_namespace(ns, other_name);
    if (LIKELY(var))
        return link_to(interp, var, name);
    return link_by_search(interp, &(Frame){.ns = ns}, other_name, VAR_NAMESPACE_ONLY, name);
}

Status var_declare_global(Interp *interp, Value name) {
    if (!interp->frame->locals)
        return TCL_OK;
    Var *var = var_existing_in_namespace(interp->global, name);
    if (LIKELY(var))
        return link_to(interp, var, name);
    HELD Value tail = value_retain(var_name_tail(name));
    return link_by_search(interp, interp->global_frame, name, VAR_GLOBAL_ONLY, tail);
}

static NOINLINE Status declare_by_search(Interp *interp, Value name, Value value) {
    HELD Value held = value ? value_retain(value) : NULL;
    VAR_PLACE(place, interp, name, NULL);
    PlaceFault fault = place_find(&place, interp->frame, VAR_NAMESPACE_ONLY | VAR_CREATE);
    if (fault != PLACE_FOUND)
        return place_fail_to_find(&place, 0, "define", fault);
    place_pin(&place);
    if (place.array)
        return place_fail(&place, 0, "define", "name refers to an element in an array",
                          "TCL UPVAR LOCAL_ELEMENT");
    if (place.var->traits & VAR_IN_NAMESPACE)
        place.var->traits |= VAR_DECLARED;
    if (!interp->frame->locals)
        return value ? var_set(interp, name, NULL, value, VAR_NAMESPACE_ONLY, NULL) : TCL_OK;
    HELD Value tail = value_retain(var_name_tail(name));
    TRY(link_to(interp, place.var, tail));
    return value ? var_assign(interp, tail, value) : TCL_OK;
}

Status var_declare(Interp *interp, Value name, Value value) {
    Frame *frame = interp->frame;
    Var *var = frame->locals && !value ? var_existing_in_namespace(frame->ns, name) : NULL;
    if (LIKELY(var && var->traits & VAR_DECLARED))
        return link_to(interp, var, name);
    if (frame->locals && !value && var_name_form(name) == NAME_QUALIFIED) {
        var = var_find_in_namespace(frame->ns, name, VAR_NAMESPACE_ONLY);
        if (var && var->traits & VAR_DECLARED) {
            HELD Value tail = value_retain(var_name_tail(name));
            return link_to(interp, var, tail);
        }
    }
    return declare_by_search(interp, name, value);
}

static void spell_full_name(const Var *var, Buffer *out) {
    if (!var || !var->home)
        return;
    if (var->traits & VAR_IN_NAMESPACE) {
        namespace_qualify(out, var_namespace(var), TEXT(var->name));
    } else if (var->traits & VAR_IN_ARRAY) {
        spell_full_name(((Array *)var->home)->owner, out);
        buffer_printf(out, "(%s)", CSTRING(var->name));
    }
}

Status var_full_name(Interp *interp, Namespace *ns, Value name, Value *full_name) {
    VAR_PLACE(place, interp, name, NULL);
    PlaceFault fault = place_find(&place, &(Frame){.ns = ns}, VAR_NAMESPACE_ONLY | VAR_CREATE);
    if (fault != PLACE_FOUND)
        return place_fail_to_find(&place, 0, "refer to", fault);
    place_pin(&place);
    if (place.var->traits & VAR_IN_NAMESPACE)
        place.var->traits |= VAR_DECLARED;
    BUFFER(text);
    spell_full_name(place.var, &text);
    return value_from_buffer(interp, &text, full_name);
}
