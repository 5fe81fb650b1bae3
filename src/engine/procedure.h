/* Procedures: parameters and a body. Commands made by `proc`, lambdas and methods all have one. */
#ifndef PINION_ENGINE_PROCEDURE_H
#define PINION_ENGINE_PROCEDURE_H

#include "runtime/command.h"

typedef struct {
    Value name;
    Value fallback; /* The default value, or NULL. */
} Parameter;

typedef struct Procedure {
    size_t references;
    Source *body;
    struct Code *code;       /* NULL until the first call. */
    Command *command;        /* The command that `proc` made, while that lasts. */
    Value lambda_parameters; /* Their list, if this is a lambda; otherwise NULL. */
    size_t parameter_count;
    bool variadic; /* The last parameter is `args`. */
    Parameter parameters[];
} Procedure;

/* Gives one reference. */
Status procedure_new(Interp *interp, Value parameters, Value body, Procedure **procedure);

/* Takes a void pointer so that it can be a CommandFree. */
void procedure_release(void *procedure);

/* Makes the command `name` in `ns`, which takes over the caller's reference. */
Command *procedure_install(Namespace *ns, Value name, Procedure *procedure);

/* The CommandProc of such a command. */
CommandProc procedure_command;

/* The command's procedure, after any imports; NULL if it is of another kind. */
Procedure *command_procedure(Command *command);

/* The procedure that a lambda expression stands for, borrowed from it, and where that runs. */
Status lambda_from_value(Interp *interp, Value lambda, Procedure **procedure, Namespace **ns);

/* `apply`. */
BuiltinProc lambda_apply;

/* How methods differ from plain procedures. A caller embeds this in a struct of its own, to give
 * the functions of its kind what they need. */
typedef struct Invocation {
    const struct InvocationKind *kind;
    Namespace *ns;
    Args words;
    size_t skip;               /* How many words come before the arguments. */
    FrameExtension *extension; /* May be NULL. */
    /* The caller hands the status straight back to command_invoke(), which can then make any tail
     * call. Otherwise that is made before procedure_call() returns. */
    bool is_last_act;
} Invocation;

typedef struct InvocationKind {
    /* The arguments are in their slots, and the body is about to run. May be NULL. */
    void (*prepare)(Invocation *self, Frame *frame);
    /* Adds a line such as `(procedure "p" line 3)` to errorInfo. */
    void (*add_error_info)(Invocation *self, Interp *interp, int line);
    /* Adds keys such as `method` and `class` to the dict that `info frame` gives. */
    void (*describe)(Invocation *self, Value dict);
    /* Stands for the skipped words in a "wrong # args" message. NULL shows them as they are. */
    const char *usage_name;
} InvocationKind;

Status procedure_call(Interp *interp, Procedure *procedure, Invocation *invocation);

#endif
