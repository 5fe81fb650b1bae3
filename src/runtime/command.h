/* Commands: making, finding and invoking them. */
#ifndef PINION_RUNTIME_COMMAND_H
#define PINION_RUNTIME_COMMAND_H

#include "runtime/builtin.h"
#include "runtime/frame.h"

typedef Status CommandProc(Interp *interp, Args args, void *data);
typedef void CommandFree(void *data);

struct Command {
    /* What it does: `builtin` if that is set, or else `proc`, whose address tells its kind. */
    const Builtin *builtin;
    CommandProc *proc;
    void *data;
    CommandFree *free; /* Called with `data` when the command is deleted. May be NULL. */

    Namespace *ns;
    Value name;        /* Within `ns`. */
    size_t references; /* These keep the struct, not the command. */
    bool dying;        /* Its delete traces or `free` are running, and can still call it by name. */
    bool deleted;
    bool hidden;       /* `name` is its key in the interpreter's `hidden_commands`. */
    bool holds_frames; /* A coroutine: it goes first when its namespace is deleted. */
    bool renaming;     /* Its rename traces are running. */
    bool traced;       /* It has execution traces, so calls must go through command_invoke(). */
    Command *origin;   /* If this is an import: the command that it was imported from. */
    struct Import *imports; /* The commands whose origin this is. */
    struct Trace *traces;
};

/* Replaces any command of that name. A relative name starts from the current namespace, and missing
 * namespaces are created. NULL, without a call of `free`, if the interpreter or the namespace has
 * been deleted. */
Command *command_create(Interp *interp, Text name, CommandProc *proc, void *data,
                        CommandFree *free);

/* The same for an unqualified name, which it keeps. */
Command *command_create_in(Namespace *ns, Value name, CommandProc *proc, void *data,
                           CommandFree *free);

/* As command_create(), but an unqualified name is global, as those of aliases and children are. */
Command *command_create_global(Interp *interp, Value name, CommandProc *proc, void *data,
                               CommandFree *free);

Command *command_create_builtin(Namespace *ns, const Builtin *row);

void command_delete(Command *command);

/* Deletes every command of a table: a namespace's, or the hidden ones. */
void command_delete_all(Table *commands);

/* `rename`, which deletes the command if `new_name` is empty. */
Status command_rename(Interp *interp, Value old_name, Value new_name);

/* `interp hide` and `interp expose`. */
Status command_hide(Interp *interp, Value name, Value hidden_name);
Status command_expose(Interp *interp, Value hidden_name, Value name);

/* Makes cached look-ups of the command, and code compiled for it, stale. */
void command_announce_change(Command *command);

static inline Command *command_retain(Command *command) {
    command->references++;
    return command;
}

void command_release(Command *command);

/* A new value. */
Value command_full_name(const Command *command);

/* The command itself, or the one at the end of its chain of imports. */
static inline Command *command_original(Command *command) {
    while (command->origin)
        command = command->origin;
    return command;
}

/* --- Finding --- */

/* What `name` means in `ns`, or NULL. */
Command *command_find(Namespace *ns, Text name);

/* The same from the current namespace, cached in the value. */
Command *command_from_value(Interp *interp, Value name);

/* These fail with `invalid command name "x"`, and with `unknown command "x"`. */
Status command_fail_missing(Interp *interp, Value name);
Status command_fail_unknown(Interp *interp, Value name);

/* A look-up to be used again. All zero is empty. */
typedef struct {
    Command *command;
    uint64_t namespace_id;
    const uint64_t *counter; /* Among the interpreter's `name_versions`. */
    uint64_t version;
    uint64_t likeness; /* The namespace's, if the look-up goes the same way in its like. */
    bool is_own;       /* There, it would find the namespace's one command. */
} CommandCache;

static inline bool command_cache_holds(const CommandCache *cache, const Namespace *ns) {
    return cache->namespace_id == ns->id && *cache->counter == cache->version;
}

/* Finds the command and fills the cache, which is empty or was for the same name; or gives NULL and
 * leaves it empty. */
Command *command_cache_fill(CommandCache *cache, Namespace *ns, Value name);

/* --- Invoking --- */

/* The caller owns a reference to each word. None of these adds the command to errorInfo. */

/* Resets the result, polls for interrupts, checks the depth of nesting and the C stack, and runs
 * `command` with its traces and then any tail call. With `command` NULL, runs `unknown`. */
Status command_invoke(Interp *interp, Command *command, Args words);

/* The same, for the last act of a command that only passes a call on, as an alias does. A tail call
 * is left for that command's own invoker, so that a chain of them needs no stack. */
Status command_forward(Interp *interp, Command *command, Args words);

/* The same, where the first `inserted` of `words` stand for the first `removed` of `original`. */
Status command_forward_rewritten(Interp *interp, Command *command, Args words, Args original,
                                 size_t removed, size_t inserted);

/* The same for an alias, whose one word is removed, and whose target is a global name. */
Status command_forward_alias(Interp *interp, Command *command, Args words, Args original,
                             size_t inserted);

/* The namespace in which the first of `words` was looked up. */
static inline Namespace *command_context(Interp *interp, Args words) {
    bool rewritten = interp->rewrite.target == words.at && interp->rewrite.from;
    return rewritten ? interp->rewrite.from : interp->frame->ns;
}

/* Runs the command, and does nothing else. */
static inline Status command_call(Interp *interp, Command *command, Args words) {
    return command->builtin ? builtin_call(interp, command->builtin, words)
                            : command->proc(interp, words, command->data);
}

/* Invokes `interp->tail_call`, and those that follow from it, if `status` is TCL_OK. */
Status command_run_tail_calls(Interp *interp, Status status);

/* Invokes the command that the first word names. */
static inline Status interp_invoke(Interp *interp, Args words) {
    return command_invoke(interp, command_from_value(interp, words.at[0]), words);
}

/* For callbacks: invokes the list `prefix` with `more` words, all of which it keeps meanwhile, and
 * adds the command to errorInfo if it fails. */
Status interp_invoke_prefix(Interp *interp, Value prefix, Args more);

/* Words put together for a call. It owns them, and needs no allocation if they are few. */
typedef struct {
    Args args;
    Value room[12];
} Words;

/* Declares Words with room for `capacity`, which are released at the end of the block. */
#define WORDS(name, capacity)      \
    SCOPED(words_free) Words name; \
    words_init(&(name), capacity)

static inline void words_init(Words *words, size_t capacity) {
    bool fits = capacity <= COUNT_OF(words->room);
    words->args = (Args){fits ? words->room : mem_alloc(capacity * sizeof(Value)), 0};
}

static inline void words_add(Words *words, Args more) {
    for (size_t i = 0; i < more.count; i++)
        words->args.at[words->args.count++] = value_retain(more.at[i]);
}

static inline void words_free(Words *words) {
    for (size_t i = 0; i < words->args.count; i++)
        value_release(words->args.at[i]);
    if (words->args.at != words->room)
        mem_free(words->args.at);
}

#endif
