/* An interpreter: its state, its life, and its result. */
#ifndef PINION_RUNTIME_INTERP_H
#define PINION_RUNTIME_INTERP_H

#include "runtime/error.h"
#include "value/number.h"
#include "value/table.h"

typedef struct Command Command;
typedef struct Frame Frame;
typedef struct Namespace Namespace;

enum { NAME_VERSION_COUNT = 256, RECENT_NAMESPACE_COUNT = 64 };

/* While an ensemble or the like runs its target, the first `inserted` words of the target stand for
 * the first `removed` of `original`, which is what a "wrong # args" message should show. */
typedef struct Rewrite {
    const Value *target; /* The words that this is about: it applies to no other call. */
    Args original;
    size_t removed, inserted;
    const char *spelling; /* The last removed word in full, if it may be abbreviated. */
    Namespace *from;      /* Where the target was looked up, if not in the current namespace. */
    const struct Rewrite *outer; /* What `original` stands for in its turn, or NULL. */
} Rewrite;

struct Interp {
    /* The public head of a Tcl_Interp. */
    char *legacy_result;
    void (*legacy_free_proc)(char *);
    int error_line;
    const void *stubs;

    Value result; /* NULL stands for the empty string. */
    Frame *frame; /* Where variables and commands are looked up. */
    Frame *global_frame;
    Namespace *global;
    int depth, max_depth; /* Commands in progress, and `interp recursionlimit`. */
    uint64_t command_count;
    const struct Builtin *builtin; /* The one most recently started. */
    Rewrite rewrite;
    Value tail_call; /* What a procedure that has just ended left for its caller to invoke. */
    Namespace *tail_call_namespace;
    ErrorState error;

    /* Above zero, every command goes through command_invoke(), where traces and limits see it. */
    int watchers;
    bool deleted;
    bool unwinding;         /* The error in flight may not be caught. */
    bool allows_exceptions; /* The topmost script may end with any status. */
    bool safe;
    uint32_t random_seed; /* Of rand(). Zero until it is set. */

    /* The engine's. */
    struct Activation *activation;
    Interp *visitor; /* The interpreter that has asked this one to run a script, or NULL. */
    struct {
        Frame *from, *to;
    } uplevel; /* The innermost uplevel in progress. */
    struct Coroutine *coroutine;
    /* Callbacks in progress whose C callers could not bear to be left half done by a `yield`. */
    int yield_barriers;
    struct Code *codes;
    struct Code *list_call; /* What coroutines start in. NULL until needed. */
    Table bound_names;
    Value script_file; /* `info script`, or NULL. */

    size_t references;
    Table attachments;
    Table hidden_commands;
    struct Trace *traces; /* Those that see every command; see command_trace.h. */
    bool in_trace;        /* One is running, and the others do not see what it does. */

    Interp *parent;
    struct Cancellation *cancellation;
    struct Limits *limits;

    /* A cached look-up of a command or a namespace variable is good while the counter that its
     * unqualified name hashes to stays the same. */
    uint64_t name_versions[NAME_VERSION_COUNT];

    /* Namespaces that were lately found by their full names, by the hash of that name. */
    Namespace *recent_namespaces[RECENT_NAMESPACE_COUNT];
};

/* An interpreter with a global namespace and no commands; see commands/builtins.h. */
Interp *interp_new(void);

/* Marks it deleted, so that it runs no more commands. It is taken apart once nothing retains it. */
void interp_delete(Interp *interp);
void interp_retain(Interp *interp);
void interp_release(Interp *interp);

/* Data that a module or an extension keeps with the interpreter. `free` may be NULL. */
typedef void AttachmentFree(void *data, Interp *interp);
void interp_attach(Interp *interp, const char *name, void *data, AttachmentFree *free);
void *interp_attachment(Interp *interp, const char *name);
AttachmentFree *interp_attachment_free(Interp *interp, const char *name);

/* The attachment, which on first use is made: a block of `size` zero bytes. */
void *interp_ensure_attachment(Interp *interp, const char *name, size_t size, AttachmentFree *free);

/* Removes the attachment, if there is one, and frees its data. */
void interp_detach(Interp *interp, const char *name);

/* These change `watchers`, and tell the engine. */
void interp_add_watcher(Interp *interp);
void interp_remove_watcher(Interp *interp);

/* These go around what `caller` has `host` run. The second moves the outcome to `caller`. */
void interp_enter(Interp *host);
Status interp_leave(Interp *host, Status status, Interp *caller);

/* For what `host` has just run: if nothing else is running there, a `return` has found its end. */
static inline Status interp_finish_outermost(Interp *host, Status status) {
    return host->depth == 0 && status == TCL_RETURN ? error_finish_return(host) : status;
}

static inline uint64_t *interp_name_version(Interp *interp, uint32_t hash) {
    return &interp->name_versions[hash % NAME_VERSION_COUNT];
}

/* --- The result, which is empty when a command starts --- */

static inline Value interp_result(Interp *interp) {
    return interp->result ? interp->result : value_empty();
}

/* Gives the result, retained, and leaves it empty. */
static inline Value interp_take_result(Interp *interp) {
    Value result = interp->result;
    interp->result = NULL;
    return result ? result : value_retain(value_empty());
}

/* Empties the result. An error or a `return` that was in flight is thereby dealt with. */
static inline void interp_reset_result(Interp *interp) {
    value_clear(&interp->result);
    if (UNLIKELY(interp->error.in_flight))
        error_settle(interp);
}

/* These keep the value as the result, and give TCL_OK. */
static inline Status interp_return(Interp *interp, Value value) {
    value_store(&interp->result, value);
    return TCL_OK;
}

static inline Status interp_return_empty(Interp *interp) {
    interp_reset_result(interp);
    return TCL_OK;
}

static inline Status interp_return_int(Interp *interp, int64_t number) {
    return interp_return(interp, value_new_int(number));
}

static inline Status interp_return_bool(Interp *interp, bool truth) {
    return interp_return(interp, value_from_bool(truth));
}

static inline Status interp_return_string(Interp *interp, const char *string) {
    return interp_return(interp, value_new_string(string));
}

/* Takes the buffer's contents. Fails if it has overflowed. */
static inline Status interp_return_buffer(Interp *interp, Buffer *buffer) {
    Value value;
    TRY(value_from_buffer(interp, buffer, &value));
    return interp_return(interp, value);
}

#endif
