/* Namespaces: a tree of tables of commands and variables. */
#ifndef PINION_RUNTIME_NAMESPACE_H
#define PINION_RUNTIME_NAMESPACE_H

#include "runtime/interp.h"

struct Namespace {
    /* The public head of a Tcl_Namespace. */
    char *name;
    char *full_name;
    void *client_data;
    void (*delete_proc)(void *client_data);
    Namespace *parent;

    Interp *interp;
    /* Never used again in this process, so a cache can hold it in place of a reference. It changes
     * when cached look-ups from here can no longer be trusted, as when the path changes. */
    uint64_t id;
    size_t references;  /* These keep the struct, not the contents. */
    size_t activations; /* Frames that run here. Deletion is not finished until they have ended. */
    bool dying;         /* Deleted, but for those frames. */
    bool shadows_builtins; /* The engine's: a command here has had the name of a global built-in. */

    Table children;  /* To Namespace *. */
    Table commands;  /* To Command *. */
    Table variables; /* To slots that all refer to a Var; see variable.h. */

    Namespace **path; /* Retained. */
    size_t path_count;
};

static inline Namespace *namespace_retain(Namespace *ns) {
    ns->references++;
    return ns;
}

void namespace_release(Namespace *ns);

/* Creates missing parents too. A relative name starts from the current namespace. */
Status namespace_create(Interp *interp, Text name, Namespace **ns);

/* For set-up code: finds or creates the namespace with this absolute name. */
Namespace *namespace_ensure(Interp *interp, const char *name);

/* NULL if there is none. A relative name is tried from `context`, then from the global namespace.
 */
Namespace *namespace_find(Namespace *context, Text name);

/* Looks from the current namespace, and fails with `namespace "x" not found in "::"`. */
Status namespace_from_value(Interp *interp, Value name, Namespace **ns);

void namespace_delete(Namespace *ns);

/* The last frame in a dying namespace has ended. */
void namespace_finish_deletion(Namespace *ns);

void namespace_set_path(Namespace *ns, Namespace *const *path, size_t count);

/* The full name, borrowed. */
Value namespace_name(Namespace *ns);

/* Appends the full name that `tail` has in `ns`. */
void namespace_qualify(Buffer *out, const Namespace *ns, Text tail);

/* What follows the last "::", which is all of a name that has none. */
Text name_tail(Text name);

/* Where a command or a variable of some name may be. */
typedef struct {
    Namespace *first;  /* Reached from the context. NULL if there is no such namespace. */
    Namespace *second; /* Reached from the global namespace, if that is another. May be NULL. */
    Text tail;
} NameLookup;

NameLookup namespace_resolve(Namespace *context, Text name);

#endif
