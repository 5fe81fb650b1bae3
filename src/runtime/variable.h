/* Variables.
 *
 * A local variable or an array element is a *slot*: one word that holds NULL while it is unset, and
 * otherwise just its Value. Only when there is more to say (it is an array, is traced, or has
 * another name) does the slot hold a tagged pointer to a Var instead. So the test that finds an
 * integer in a register also proves that nothing else needs doing. Namespace variables are always
 * Vars, so that code can cache them.
 *
 * Functions here take a name and a `key`. With `key` NULL, the name may have the form a(k). */
#ifndef PINION_RUNTIME_VARIABLE_H
#define PINION_RUNTIME_VARIABLE_H

#include "runtime/frame.h"

/* While `flags` is zero, anyone may read or replace `value` directly. While it is just VAR_ARRAY,
 * anyone may do so with the slots in `elements`, and may add elements. */
enum {
    VAR_ARRAY = 1 << 0,
    VAR_TRACED = 1 << 1,
    VAR_DEAD = 1 << 2,      /* Its namespace or array is gone, but a link still leads here. */
    VAR_SEARCHED = 1 << 3,  /* `array startsearch` is under way. */
    VAR_FORWARDED = 1 << 4, /* It became a link while links led here. They go on to `target`. */
};

typedef struct Var {
    Value value; /* NULL while it is unset or an array. */
    uint16_t flags;
    uint16_t traits;     /* What needs no care in an access; see variable_place.h. */
    uint32_t references; /* Links, and operations in progress. Its own slot does not count. */
    union {
        Table *elements; /* To slots, none of them NULL. */
        struct Var *target;
    };
    struct VarTrace *traces;
    Table *home; /* The table that its own slot is in, under `name`. NULL if there is none. */
    Value name;
} Var;

/* A slot either owns its Var or is a link, made by `upvar` or the like, to another's. */
enum { SLOT_VAR_TAG = 4, SLOT_LINK_BIT = 8 };

static inline bool slot_has_var(Value slot) {
    return (value_bits(slot) & 7) == SLOT_VAR_TAG;
}

static inline Var *slot_var(Value slot) {
    return (Var *)(uintptr_t)(value_bits(slot) & ~(uint64_t)(SLOT_VAR_TAG | SLOT_LINK_BIT));
}

/* Makes an empty slot a link to `var`. */
static inline void slot_link(Value *slot, Var *var) {
    var->references++;
    *slot = value_from_bits((uintptr_t)var | SLOT_VAR_TAG | SLOT_LINK_BIT);
}

typedef enum {
    VAR_GLOBAL_ONLY = 1 << 0,    /* Look from the global frame. */
    VAR_NAMESPACE_ONLY = 1 << 1, /* Look only in the current namespace. */
    VAR_QUIET = 1 << 2,          /* On failure, leave the interpreter's result alone. */
    VAR_MUST_EXIST = 1 << 3,     /* var_update(): fail if it is unset, as `lset` does. */
    VAR_NO_READ_TRACE = 1 << 4,  /* var_update(): as `append` does. */
    VAR_BOXED = 1 << 5, /* Give an object, which lasts as long as it is the variable's value. */
} VarOption;

/* The values that these give are borrowed from the variable; `stored` may be NULL. var_set() keeps
 * `value`, and var_update() gives `updater` the variable's own reference if it can. */
Status var_get(Interp *interp, Value name, Value key, unsigned options, Value *value);
Status var_set(Interp *interp, Value name, Value key, Value value, unsigned options, Value *stored);
Status var_update(Interp *interp, Value name, Value key, unsigned options, Updater *updater,
                  Args operands, Value *stored);
Status var_unset(Interp *interp, Value name, Value key, unsigned options);

/* `info exists`, which runs read traces. */
bool var_exists(Interp *interp, Value name, Value key);

/* The common case of var_set(). */
static inline Status var_assign(Interp *interp, Value name, Value value) {
    return var_set(interp, name, NULL, value, 0, NULL);
}

/* For C code with a fixed name, perhaps of the form a(k). The first gives NULL if it is unset. */
Value var_get_global(Interp *interp, const char *name);
Status var_set_global(Interp *interp, const char *name, Value value);

/* `upvar`: makes `name` in the current frame stand for `other_name` as seen from `other`. */
Status var_link(Interp *interp, Frame *other, Value other_name, Value name);

/* `namespace upvar`: the same for a variable of `ns`. */
Status var_link_to_namespace(Interp *interp, Namespace *ns, Value other_name, Value name);

/* One name of `global`, and one name of `variable`, for which `value` may be NULL. */
Status var_declare_global(Interp *interp, Value name);
Status var_declare(Interp *interp, Value name, Value value);

/* The Var, after any link, that `name` means in a frame of `ns` that has no locals; NULL if there
 * is none. `name` has no index. The answer holds until the version of its tail changes. */
Var *var_find_in_namespace(Namespace *ns, Value name, unsigned options);

/* A short cut: the Var, after any link, of a name that `ns` itself has. May give NULL even so. */
Var *var_existing_in_namespace(Namespace *ns, Value name);

/* The Var, after any link, of the unqualified `name` in `ns` itself; made unset if missing. */
Var *var_ensure_in_namespace(Namespace *ns, Value name);

/* The full name of the namespace variable or element that `name` leads to from `ns`, after any
 * link. Makes the variable, unset, if it is missing. A new value. */
Status var_full_name(Interp *interp, Namespace *ns, Value name, Value *full_name);

/* Whether a slot is one that `info vars` lists: it is set, a link, or declared by `variable`. */
bool slot_is_listed(Value slot);

/* Whether a slot has a value or an array, after any link. */
bool slot_is_set(Value slot);

bool slot_is_link(Value slot);

/* Empties a slot that has a Var, of a procedure's frame that has been popped. Runs unset traces. */
void var_release_local(Interp *interp, Value *slot, Value name);

/* The same for all of the frame's `more_locals`, which is not NULL. */
void var_release_more_locals(Interp *interp, Frame *frame);

/* Unsets the variables of a namespace that is being deleted. */
void var_release_namespace(Namespace *ns);

/* Withdraws cached look-ups, for a namespace that has lost its name but not yet its variables. */
void var_forget_namespace(Namespace *ns);

#endif
