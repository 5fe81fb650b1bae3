/* Namespaces: a tree of tables of commands and variables. */
#ifndef PINION_RUNTIME_NAMESPACE_H
#define PINION_RUNTIME_NAMESPACE_H

#include "runtime/interp.h"

struct Namespace {
    /* The public head of a Tcl_Namespace. */
    char *name;
    char *full_name; /* If it is very long, only the tail until namespace_name() is called. */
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

    Value tail, full; /* These own the two names. `full` is made on demand if it is very long. */
    Value exports;    /* A list of patterns, or NULL. */
    Value unknown;    /* `namespace unknown`, or NULL. */
    struct Ensemble *ensembles;
    uint64_t export_version; /* Changes with the set of commands that are exported. */

    /* Called once with `client_data` when deletion starts, while everything is still in place. */
    void (*before_delete)(void *client_data);

    bool was_recent; /* It may be among the interpreter's `recent_namespaces`. */
    bool emptied;    /* Deletion has gone beyond waiting for frames. */
    bool dead;       /* Deletion is over. */

    /* Namespaces with the same number here, unless it is zero, have the same path, and one command
     * each, of the same name. Those of objects mostly do, and can then share look-ups. */
    uint64_t likeness;

    /* Which look-ups of commands have passed this way. A change that none can have seen leaves all
     * caches alone, so objects can come and go without slowing each other. */
    bool seen_from_within, seen_from_outside;
    bool child_was_missed; /* A look-up would have gone on into a child, had it been there. */
};

static inline Namespace *namespace_retain(Namespace *ns) {
    ns->references++;
    return ns;
}

void namespace_release(Namespace *ns);

/* For interp_new(). */
Namespace *namespace_new_global(Interp *interp);

/* Makes the child `tail`, which it keeps. NULL if there is one already. */
Namespace *namespace_create_child(Namespace *parent, Value tail);

/* Creates missing parents too. A relative name starts from the current namespace. */
Status namespace_create(Interp *interp, Text name, Namespace **ns);

/* For set-up code: finds or creates the namespace with this absolute name. */
Namespace *namespace_ensure(Interp *interp, const char *name);

/* NULL if there is none. A relative name starts from `context`, and from nowhere else. */
Namespace *namespace_find(Namespace *context, Text name);

/* Looks from the current namespace, and fails with `namespace "x" not found in "::"`. */
Status namespace_from_value(Interp *interp, Value name, Namespace **ns);

void namespace_delete(Namespace *ns);

/* The last frame in a dying namespace has ended. */
void namespace_finish_deletion(Namespace *ns);

/* Deletes what is in the namespace, but not the namespace. */
void namespace_empty(Namespace *ns);

/* Makes cached look-ups from `ns` stale. */
void namespace_renew_id(Namespace *ns);

void namespace_set_path(Namespace *ns, Namespace *const *path, size_t count);

/* The full name, borrowed. */
Value namespace_name(Namespace *ns);

/* Appends the full name that `tail` has in `ns`. */
void namespace_qualify(Buffer *out, const Namespace *ns, Text tail);

/* The same as a new value. */
Value namespace_qualified(const Namespace *ns, Text tail);

/* What follows the last "::", which is all of a name that has none. */
static inline Text name_tail(Text name) {
    for (size_t end = name.length; end >= 2; end -= 2) {
        /* One colon of any pair is among every second byte. */
        if (name.at[end - 2] != ':')
            continue;
        if (name.at[end - 1] == ':')
            return (Text){name.at + end, name.length - end};
        if (end > 2 && name.at[end - 3] == ':')
            return (Text){name.at + end - 1, name.length - end + 1};
    }
    return name;
}

/* What comes before the last "::" and any colons next to it. */
Text name_qualifiers(Text name);

static inline bool name_is_absolute(Text name) {
    return name.length >= 2 && name.at[0] == ':' && name.at[1] == ':';
}

static inline bool name_is_qualified(Text name) {
    return name_tail(name).length != name.length;
}

/* Where a command or a variable of some name may be. */
typedef struct {
    Namespace *first;  /* Reached from the context. NULL if there is no such namespace. */
    Namespace *second; /* Reached from the global namespace, if that is another. May be NULL. */
    Text tail;
} NameLookup;

NameLookup namespace_resolve(Namespace *context, Text name);

/* Follows the qualifiers of `*name` from `context` as far as namespaces exist, and leaves the rest
 * in `*name`: that is unqualified if they all do. */
Namespace *namespace_descend(Namespace *context, Text *name);

/* The same, but creates those that are missing. */
Namespace *namespace_descend_creating(Namespace *context, Text *name);

#endif
