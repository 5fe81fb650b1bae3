/* Procedures, lambdas and coroutines. */
#include "commands/builtins.h"

#include "engine/coroutine.h"
#include "value/list.h"

/* Finds where a new command of this name goes. Gives its unqualified name as a new value. */
static Status place_command(Interp *interp, Value name, const char *code, Namespace **ns,
                            Value *tail) {
    NameLookup lookup = namespace_resolve(interp->frame->ns, TEXT(name));
    if (!lookup.first)
        return interp_fail(interp, code, "can't create procedure \"%s\": unknown namespace",
                           CSTRING(name));
    *ns = lookup.first;
    *tail = value_retain(value_new_text(lookup.tail));
    return TCL_OK;
}

static Status proc_command(Interp *interp, Args args) {
    Namespace *ns;
    HELD Value tail = NULL;
    TRY(place_command(interp, args.at[1], "TCL VALUE COMMAND", &ns, &tail));
    Procedure *procedure;
    if (procedure_new(interp, args.at[2], args.at[3], &procedure) != TCL_OK) {
        error_add_info(interp, "\n    (creating proc \"%s\")", CSTRING(tail));
        return TCL_ERROR;
    }
    procedure_install(ns, tail, procedure);
    return interp_return_empty(interp);
}

static Status tailcall_command(Interp *interp, Args args) {
    Frame *frame = interp->frame;
    if (!frame->locals)
        return interp_fail(interp, "TCL TAILCALL ILLEGAL",
                           "tailcall can only be called from a proc, lambda or method");
    value_clear(&frame->tail_call);
    if (args.count > 1)
        value_store(&frame->tail_call, list_new(args_from(args, 1)));
    return TCL_RETURN;
}

static Status coroutine_start_command(Interp *interp, Args args) {
    Namespace *ns;
    HELD Value tail = NULL;
    TRY(place_command(interp, args.at[1], "TCL LOOKUP NAMESPACE", &ns, &tail));
    return coroutine_start(interp, ns, tail, args_from(args, 2));
}

static Status yield_command(Interp *interp, Args args) {
    if (args.count == 2)
        interp_return(interp, args.at[1]);
    return coroutine_yield(interp);
}

static Status yieldto_command(Interp *interp, Args args) {
    return coroutine_yield_to(interp, args_from(args, 1));
}

static const Builtin procedure_builtins[] = {
    {"apply", "lambdaExpr ?arg ...?", 1, MANY, lambda_apply, "Call a procedure that has no name",
     NULL},
    {"coroutine", "name cmd ?arg ...?", 2, MANY, coroutine_start_command,
     "Start a command that can yield, and name the command that resumes it", NULL},
    {"proc", "name args body", 3, 3, proc_command, "Define a procedure", NULL},
    {"tailcall", "?command? ?arg ...?", 0, MANY, tailcall_command,
     "Replace this procedure with a call of another command", NULL},
    {"yield", "?returnValue?", 0, 1, yield_command,
     "Suspend this coroutine, giving a value to its resumer", NULL},
    {"yieldto", "command ?arg ...?", 1, MANY, yieldto_command,
     "Suspend this coroutine, and have its resumer call a command", NULL},
    {0},
};

void procedure_commands_install(Interp *interp) {
    builtin_install(interp, "::", procedure_builtins);
}
