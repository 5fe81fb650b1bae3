/* Commands: making, finding and invoking them. */
#ifndef PINION_RUNTIME_COMMAND_H
#define PINION_RUNTIME_COMMAND_H

#include "runtime/builtin.h"
#include "runtime/frame.h"

typedef Status CommandProc(Interp *interp, Args args, void *data);
typedef void CommandFree(void *data);

struct Command {
    /* What it does: `builtin` if that is set, and otherwise `proc`, whose address tells its kind.
     */
    const Builtin *builtin;
    CommandProc *proc;
    void *data;
    CommandFree *free; /* Called with `data` when the command is deleted. May be NULL. */

    Namespace *ns;
    Value name;        /* Within `ns`. */
    size_t references; /* These keep the struct, not the command. */
    bool deleted;
    bool traced;     /* It has execution traces, so calls must go through command_invoke(). */
    Command *origin; /* If this is an import: the command that it was imported from. */
};

/* Replaces any command of that name. A relative name starts from the current namespace, and missing
 * namespaces are created. NULL if the interpreter is being deleted. */
Command *command_create(Interp *interp, Text name, CommandProc *proc, void *data,
                        CommandFree *free);

/* The same for an unqualified name, which it keeps. */
Command *command_create_in(Namespace *ns, Value name, CommandProc *proc, void *data,
                           CommandFree *free);

void command_delete(Interp *interp, Command *command);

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

/* A look-up to be used again. All zero is empty. */
typedef struct {
    Command *command;
    uint64_t namespace_id;
    const uint64_t *counter; /* Among the interpreter's `name_versions`. */
    uint64_t version;
} CommandCache;

static inline bool command_cache_holds(const CommandCache *cache, const Namespace *ns) {
    return cache->namespace_id == ns->id && *cache->counter == cache->version;
}

/* Finds the command and fills the cache; or gives NULL and leaves it empty. */
Command *command_cache_fill(CommandCache *cache, Namespace *ns, Value name);

/* If `command` is one of the built-in ensembles, in which `subcommand` selects a command that is
 * given the remaining words and nothing else: that command. Otherwise NULL. */
Command *command_builtin_subcommand(Command *command, Value subcommand);

/* --- Invoking --- */

/* The caller owns a reference to each word. None of these adds the command to errorInfo. */

/* Resets the result, polls for interrupts, checks the depth of nesting and the C stack, and runs
 * `command` with its traces and then any tail call. With `command` NULL, runs `unknown`. */
Status command_invoke(Interp *interp, Command *command, Args words);

/* The same, for the last act of a command that only passes a call on, as an alias does. A tail call
 * is left for that command's own invoker, so that a chain of them needs no stack. */
Status command_forward(Interp *interp, Command *command, Args words);

/* Invokes `interp->tail_call`, and those that follow from it, if `status` is TCL_OK. */
Status command_run_tail_calls(Interp *interp, Status status);

/* Invokes the command that the first word names. */
static inline Status interp_invoke(Interp *interp, Args words) {
    return command_invoke(interp, command_from_value(interp, words.at[0]), words);
}

/* For callbacks: invokes the list `prefix` with `more` words, all of which it keeps meanwhile, and
 * adds the command to errorInfo if it fails. */
Status interp_invoke_prefix(Interp *interp, Value prefix, Args more);

#endif
