/* Commands written in C, described by rows of a table. One row feeds the check of the number of
 * arguments, the "wrong # args" message, help and completion. A table ends with an empty row. */
#ifndef PINION_RUNTIME_BUILTIN_H
#define PINION_RUNTIME_BUILTIN_H

#include "runtime/interp.h"

/* `args.at[0]` names the command, or the subcommand; the rest are its arguments. */
typedef Status BuiltinProc(Interp *interp, Args args);

enum { MANY = INT32_MAX };

typedef struct Builtin {
    const char *name;
    const char *usage;
    unsigned min_args, max_args; /* Not counting the name. */
    BuiltinProc *run;
    const char *summary;
    const char *const *options; /* Words to offer in completion, ending in NULL; or NULL. */
} Builtin;

/* Creates a command for each row, in the namespace with this absolute name. */
void builtin_install(Interp *interp, const char *namespace_name, const Builtin *rows);

/* Installs the rows in `namespace_name`, such as "::tcl::string", and makes `name` an ensemble of
 * them. A second call adds to the same ensemble. */
void builtin_install_ensemble(Interp *interp, const char *name, const char *namespace_name,
                              const char *summary, const Builtin *rows);

/* Adds to the built-in ensemble `name` a subcommand that runs the command `target`. */
void builtin_map_subcommand(Interp *interp, const char *name, const char *subcommand,
                            const char *target);

/* For a command such as `interp`, whose subcommands are no ensemble: runs the row that `args.at[1]`
 * names, with the words from there on. `what` is "option" or "subcommand", as tclsh has it. */
Status builtin_dispatch(Interp *interp, Args args, const Builtin *rows, const char *what);

/* Records, for help and completion, the rows that the built-in command `name` dispatches to. */
void builtin_list_subcommands(Interp *interp, const char *name, const Builtin *rows);

/* Those rows, or NULL. */
const Builtin *builtin_subcommands(const Command *command);

/* These go around a call that is passed on with other words. `outer` is room that lasts until the
 * end. Nothing is put back afterwards, since a coroutine may by then have another caller. */
static inline void rewrite_begin(Interp *interp, Rewrite rewrite, Rewrite *outer) {
    if (interp->rewrite.target == rewrite.original.at) {
        *outer = interp->rewrite;
        rewrite.outer = outer;
    }
    interp->rewrite = rewrite;
}

static inline Status rewrite_end(Interp *interp, Status status) {
    interp->rewrite.target = NULL;
    return status;
}

/* Fails with `wrong # args: should be "...`: the first `shown` words, then `usage`. */
Status interp_wrong_args(Interp *interp, Args args, size_t shown, const char *usage);

/* The same, but shows other words in place of the first of `args`: a procedure shows its name and
 * its parameters, so that those which an ensemble or an alias has supplied are left out. */
Status interp_wrong_args_showing(Interp *interp, Args args, Args shown, const char *usage);

/* The same with the usage in the running command's row. Good until that has run a script. */
static inline Status builtin_wrong_args(Interp *interp, Args args) {
    return interp_wrong_args(interp, args, 1, interp->builtin->usage);
}

static inline Status builtin_call(Interp *interp, const Builtin *builtin, Args args) {
    interp->builtin = builtin;
    if (UNLIKELY(args.count - 1 < builtin->min_args || args.count - 1 > builtin->max_args))
        return builtin_wrong_args(interp, args);
    return builtin->run(interp, args);
}

#endif
