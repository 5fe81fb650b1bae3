/* Reading, writing and unsetting variables by name. */
#include "runtime/variable_place.h"
#include "value/arithmetic.h"

/* Whether the value can be read or replaced with no more ado. */
static inline bool place_is_simple(const VarPlace *place) {
    return (!place->var || !place->var->flags) &&
           (!place->array || !(place->array->flags & VAR_TRACED));
}

/* The short cut for the commonest case: where the value is, if `name` remembers a local scalar that
 * needs no care. Otherwise NULL. */
static inline Value *simple_local(Interp *interp, Value name, Value key, unsigned options) {
    if (key || options & (VAR_GLOBAL_ONLY | VAR_NAMESPACE_ONLY))
        return NULL;
    Value *slot = frame_remembered_slot(interp->frame, name);
    if (!slot || !slot_has_var(*slot))
        return slot;
    return slot_var(*slot)->flags ? NULL : &slot_var(*slot)->value;
}

/* What an access gives for the value in `*held`. */
static inline Value give(Value *held, unsigned options) {
    if (UNLIKELY(options & VAR_BOXED) && value_is_immediate(*held))
        value_store(held, value_from_object(value_box(*held)));
    return *held;
}

/* A missing element of a traced array is made, so that the traces can give it a value. */
static inline PlaceFault find_to_read(VarPlace *place, unsigned options) {
    Frame *frame = place->interp->frame;
    PlaceFault fault = place_find(place, frame, options);
    if (fault == PLACE_NO_ELEMENT && place->array->flags & VAR_TRACED)
        return place_find(place, frame, options | VAR_CREATE);
    return fault;
}

static Status fail_as_unset(const VarPlace *place, unsigned options) {
    const char *reason = "no such variable";
    if (place->array && place->array->flags & VAR_ARRAY)
        reason = "no such element in array";
    else if (place->var && place->var->flags & VAR_ARRAY)
        reason = "variable is array";
    return place_fail(place, options, "read", reason, "TCL READ VARNAME");
}

static inline Status read_place(VarPlace *place, unsigned options, Value *value) {
    PlaceFault fault = find_to_read(place, options);
    if (UNLIKELY(fault == PLACE_NO_ELEMENT))
        return fail_as_unset(place, options);
    if (UNLIKELY(fault != PLACE_FOUND))
        return place_fail_to_find(place, options, "read", fault);
    if (UNLIKELY(place_is_traced(place))) {
        place_pin(place);
        TRY(place_run_traces(place, VAR_ON_READ, options));
    }
    *value = give(place_value(place), options);
    return LIKELY(*value) ? TCL_OK : fail_as_unset(place, options);
}

Status var_get(Interp *interp, Value name, Value key, unsigned options, Value *value) {
    Value *local = simple_local(interp, name, key, options);
    if (local && *local) {
        *value = give(local, options);
        return TCL_OK;
    }
    VAR_PLACE(place, interp, name, key);
    return read_place(&place, options, value);
}

bool var_exists(Interp *interp, Value name, Value key) {
    VAR_PLACE(place, interp, name, key);
    if (find_to_read(&place, 0) != PLACE_FOUND)
        return false;
    if (UNLIKELY(place_is_traced(&place))) {
        place_pin(&place);
        place_run_traces(&place, VAR_ON_READ, VAR_QUIET);
    }
    return place.var ? var_is_set(place.var) : *place.slot != NULL;
}

static Status check_writable(const VarPlace *place, unsigned options) {
    const Var *var = place->var;
    if (!(var->flags & (VAR_ARRAY | VAR_DEAD)))
        return TCL_OK;
    const char *reason = "variable is array";
    if (var->flags & VAR_DEAD)
        reason = var->traits & VAR_IN_ARRAY ? "upvar refers to element in deleted array"
                                            : "upvar refers to variable in deleted namespace";
    return place_fail(place, options, "set", reason, "TCL WRITE VARNAME");
}

static Status finish_write(VarPlace *place, unsigned options, Value *stored) {
    TRY(place_run_traces(place, VAR_ON_WRITE, options));
    if (stored)
        *stored = place->var->value ? give(&place->var->value, options) : value_empty();
    return TCL_OK;
}

static NOINLINE Status set_with_care(VarPlace *place, PlaceFault fault, Value value,
                                     unsigned options, Value *stored) {
    HELD Value held = value_retain(value);
    if (fault != PLACE_FOUND)
        return place_fail_to_find(place, options, "set", fault);
    place_pin(place);
    TRY(check_writable(place, options));
    value_store(&place->var->value, value);
    return finish_write(place, options, stored);
}

Status var_set(Interp *interp, Value name, Value key, Value value, unsigned options,
               Value *stored) {
    Value *held = simple_local(interp, name, key, options);
    if (!held) {
        VAR_PLACE(place, interp, name, key);
        PlaceFault fault = place_find(&place, interp->frame, options | VAR_CREATE);
        if (UNLIKELY(fault != PLACE_FOUND || !place_is_simple(&place)))
            return set_with_care(&place, fault, value, options, stored);
        held = place_value(&place);
    }
    value_store(held, value);
    if (stored)
        *stored = give(held, options);
    return TCL_OK;
}

static COLD Status fail_to_find_for_update(const VarPlace *place, PlaceFault fault,
                                           unsigned options, Updater *updater) {
    if (updater != arithmetic_increment)
        return place_fail_to_find(place, options, "set", fault);
    place_fail_to_find(place, options, "read", fault);
    if (!(options & VAR_QUIET))
        error_add_info(place->interp, "\n    (reading value of variable to increment)");
    return TCL_ERROR;
}

/* Finds the place and runs its read traces. */
static inline Status prepare_update(VarPlace *place, unsigned options, Updater *updater) {
    if (options & VAR_MUST_EXIST) {
        Value unused;
        return read_place(place, options, &unused);
    }
    PlaceFault fault = place_find(place, place->interp->frame, options | VAR_CREATE);
    if (UNLIKELY(fault != PLACE_FOUND))
        return fail_to_find_for_update(place, fault, options, updater);
    if (LIKELY(place_is_simple(place)))
        return TCL_OK;
    place_pin(place);
    /* A variable that cannot be read counts as unset. */
    if (!(options & VAR_NO_READ_TRACE) &&
        place_run_traces(place, VAR_ON_READ, options | VAR_QUIET) != TCL_OK)
        value_clear(&place->var->value);
    return check_writable(place, options);
}

Status var_update(Interp *interp, Value name, Value key, unsigned options, Updater *updater,
                  Args operands, Value *stored) {
    Interp *reporter = options & VAR_QUIET ? NULL : interp;
    Value *value = simple_local(interp, name, key, options);
    if (value && *value) {
        TRY(updater(reporter, value, operands));
    } else {
        VAR_PLACE(place, interp, name, key);
        TRY(prepare_update(&place, options, updater));
        value = place_value(&place);
        Status status = updater(reporter, value, operands);
        if (UNLIKELY(place.pinned))
            return status == TCL_OK ? finish_write(&place, options, stored) : status;
        if (UNLIKELY(status != TCL_OK || !*value)) {
            place_tidy(&place);
            if (stored)
                *stored = value_empty();
            return status;
        }
    }
    if (stored)
        *stored = give(value, options);
    return TCL_OK;
}

Status var_unset(Interp *interp, Value name, Value key, unsigned options) {
    VAR_PLACE(place, interp, name, key);
    PlaceFault fault = place_find(&place, interp->frame, options);
    if (fault != PLACE_FOUND)
        return place_fail_to_find(&place, options, "unset", fault);
    if (place.array && place.array->flags & VAR_SEARCHED)
        var_end_searches(place.array);

    bool was_set;
    if (!place.var && place_is_simple(&place)) {
        was_set = *place.slot != NULL;
        value_clear(place.slot);
        place_tidy(&place);
    } else {
        place_pin(&place);
        was_set = var_is_set(place.var);
        place_unset(&place, options);
    }
    if (was_set)
        return TCL_OK;
    return place_fail(&place, options, "unset",
                      place.array ? "no such element in array" : "no such variable",
                      "TCL UNSET VARNAME");
}

Value var_get_global(Interp *interp, const char *name) {
    HELD Value held = value_retain(value_new_string(name));
    Value value;
    return var_get(interp, held, NULL, VAR_GLOBAL_ONLY | VAR_QUIET, &value) == TCL_OK ? value
                                                                                      : NULL;
}

Status var_set_global(Interp *interp, const char *name, Value value) {
    HELD Value held = value_retain(value_new_string(name));
    return var_set(interp, held, NULL, value, VAR_GLOBAL_ONLY, NULL);
}

bool slot_is_link(Value slot) {
    return slot_has_var(slot) &&
           (value_bits(slot) & SLOT_LINK_BIT || slot_var(slot)->flags & VAR_FORWARDED);
}

bool slot_is_set(Value slot) {
    return slot_has_var(slot) ? var_is_set(slot_final_var(slot)) : slot != NULL;
}

bool slot_is_listed(Value slot) {
    return slot_is_link(slot) || slot_is_set(slot) ||
           (slot_has_var(slot) && slot_var(slot)->traits & VAR_DECLARED);
}
