/* What the files that implement variables share: finding where a variable is, and a Var's life.
 *
 * An access first finds a VarPlace. If nothing there is traced, it works on the value in place and
 * is done. Otherwise it *pins* the place, which gives the variable a Var if it had none and keeps
 * that through whatever the traces do. */
#ifndef PINION_RUNTIME_VARIABLE_PLACE_H
#define PINION_RUNTIME_VARIABLE_PLACE_H

#include "runtime/variable_name.h"
#include "runtime/variable_trace.h"

/* A Var's `traits`. */
enum {
    VAR_OWNED = 1 << 0, /* Its own slot still refers to it. */
    VAR_IN_NAMESPACE = 1 << 1,
    VAR_IN_ARRAY = 1 << 2,
    VAR_IN_PROCEDURE = 1 << 3, /* It is a local variable, or an element of one. */
    VAR_DECLARED = 1 << 4,     /* By `variable`, so it stays though it is unset. */
    VAR_TRACES_RUNNING = 1 << 5,
};

/* Options of a search, beyond those of VarOption. */
enum {
    VAR_CREATE = 1 << 8,
    VAR_OWN_NAME = 1 << 9, /* Find the name's own slot in this very scope, to make it a link. */
};

typedef struct ArraySearch {
    struct ArraySearch *next;
    int number;
    Value keys; /* A list. */
    size_t position;
} ArraySearch;

/* What a Var's `elements` is the start of. */
typedef struct {
    Table elements;
    Var *owner;
    ArraySearch *searches;
    bool has_vars; /* Some element has had a Var, and so may be unset or traced. */
} Array;

static inline Array *var_array(const Var *var) {
    return (Array *)var->elements;
}

typedef enum {
    PLACE_FOUND,
    PLACE_NO_VARIABLE,
    PLACE_NO_NAMESPACE,
    PLACE_NO_ELEMENT,
    PLACE_NOT_ARRAY,
    PLACE_DEAD_NAMESPACE,
    PLACE_NO_MEMORY,
} PlaceFault;

typedef struct {
    Value name, key;
    Var *var;     /* After any link. NULL if the value is directly in `slot`. */
    Var *array;   /* The array that `key` was looked up in. */
    Value *slot;  /* Good until a script runs. May be NULL if there is a `var`. */
    Table *table; /* The table that `slot` is in, if any. */
    bool split;   /* The name had the form a(k), and the place holds the two parts. */
    bool pinned;
    Interp *interp;
} VarPlace;

/* Declares a place that is yet to be found, and is left at the end of its block. */
#define VAR_PLACE(place, interpreter, variable_name, element_key) \
    SCOPED(place_leave)                                           \
    VarPlace place = {.name = (variable_name), .key = (element_key), .interp = (interpreter)}

/* Looks from `frame`. With VAR_CREATE a slot in a table may be left NULL: the caller fills it, pins
 * the place, or calls place_tidy(). */
PlaceFault place_find(VarPlace *place, Frame *frame, unsigned options);

/* Gives the variable a Var, if it has none. */
Var *place_promote(VarPlace *place);

void place_pin(VarPlace *place);

/* Removes the variable if it is unset and nothing else needs it. The place is not pinned. */
void place_tidy(VarPlace *place);

void place_let_go(VarPlace *place);

static inline void place_leave(VarPlace *place) {
    if (place->split || place->pinned)
        place_let_go(place);
}

static inline Value *place_value(const VarPlace *place) {
    return place->var ? &place->var->value : place->slot;
}

/* Fails with `can't VERB "name(key)": REASON`. */
Status place_fail(const VarPlace *place, unsigned options, const char *verb, const char *reason,
                  const char *code) COLD;
Status place_fail_to_find(const VarPlace *place, unsigned options, const char *verb,
                          PlaceFault fault) COLD;

/* Appends the name, with any index. */
void place_spell(const VarPlace *place, Buffer *out);

/* --- A Var's life --- */

/* Gives `slot`, which has no Var, one that takes over its value. */
static inline Var *slot_promote(Value *slot, unsigned traits) {
    Var *var = cell_alloc(sizeof *var);
    *var = (Var){.value = *slot, .traits = (uint16_t)(traits | VAR_OWNED)};
    *slot = value_from_bits((uintptr_t)var | SLOT_VAR_TAG);
    return var;
}

static inline Var *slot_final_var(Value slot) {
    Var *var = slot_var(slot);
    while (UNLIKELY(var->flags & VAR_FORWARDED))
        var = var->target;
    return var;
}

static inline bool var_is_set(const Var *var) {
    return var->value || var->flags & VAR_ARRAY;
}

static inline Namespace *var_namespace(const Var *var) {
    return (Namespace *)((char *)var->home - offsetof(Namespace, variables));
}

/* Withdraws the cached look-ups of namespace variables with this unqualified name. */
static inline void var_name_changed(Interp *interp, Value name) {
    ++*interp_name_version(interp, value_hash(name));
}

/* Frees a Var that is unset and has no references, unless something else needs it. */
void var_collect(Var *var);

static inline void var_release(Var *var) {
    if (--var->references == 0 && !var_is_set(var))
        var_collect(var);
}

/* Whether the variable is unset and could be an array. */
bool var_can_become_array(const Var *var);
void var_become_array(Var *var);
void var_end_searches(Var *array);

/* Unsets a pinned place and runs its traces. */
void place_unset(VarPlace *place, unsigned options);

/* --- Traces --- */

static inline bool place_is_traced(const VarPlace *place) {
    return (place->var && place->var->flags & VAR_TRACED) ||
           (place->array && place->array->flags & VAR_TRACED);
}

/* Runs the read, write or array traces of a pinned place. */
Status place_run_traces(VarPlace *place, VarEvent event, unsigned options);

/* Takes the traces off `var`, and gives them. */
VarTrace *var_detach_traces(Var *var);

/* Runs the unset traces of the place's array, and then `detached`. */
void place_run_unset_traces(const VarPlace *place, VarTrace *detached, unsigned options);

void var_free_traces(VarTrace *detached);

#endif
