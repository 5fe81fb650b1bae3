/* The commands of `::tcl::unsupported` that look inside the engine. */
#include "commands/builtins.h"

#include "engine/coroutine.h"
#include "value/keyword.h"

enum { MAX_SHOWN_TEXT = 16 };

static Status disassemble_command(Interp *interp, Args args) {
    static const char *const kinds[] = {"proc", "script", NULL};
    int kind;
    TRY(keyword_find(interp, args.at[1], kinds, "type", &kind));
    if (kind == 1)
        return interp_return(interp, engine_disassemble(interp, NULL, args.at[2]));
    Command *command = command_from_value(interp, args.at[2]);
    Procedure *procedure = command ? command_procedure(command) : NULL;
    if (!procedure)
        return interp_fail_about(interp, "TCL LOOKUP PROC", CSTRING(args.at[2]),
                                 "\"%s\" isn't a procedure", CSTRING(args.at[2]));
    return interp_return(interp, engine_disassemble(interp, procedure, NULL));
}

static Status representation_command(Interp *interp, Args args) {
    HELD Value boxed = value_retain(value_from_object(value_box(args.at[1])));
    const Tcl_Obj *object = value_object(boxed);
    BUFFER(out);
    buffer_printf(&out, "value is a %s with a refcount of %d, object pointer at %p, ",
                  object->typePtr ? object->typePtr->name : "pure string", object->refCount,
                  (void *)args.at[1]);
    if (object->bytes)
        buffer_printf(&out, "string representation \"" CLIPPED_FORMAT "\"",
                      CLIPPED_ARGS(TEXT(boxed), MAX_SHOWN_TEXT));
    else
        buffer_add_string(&out, "no string representation");
    return interp_return_buffer(interp, &out);
}

static Status find_coroutine(Interp *interp, Value name, const char *purpose, Command **command) {
    *command = command_from_value(interp, name);
    if (!*command || !coroutine_kind(*command))
        return interp_fail_about(interp, "TCL LOOKUP COROUTINE", CSTRING(name),
                                 "can only %s a coroutine", purpose);
    return TCL_OK;
}

static Status corotype_command(Interp *interp, Args args) {
    Command *command;
    TRY(find_coroutine(interp, args.at[1], "get coroutine type of", &command));
    return interp_return_string(interp, coroutine_kind(command));
}

static Status inject_command(Interp *interp, Args args) {
    Command *command;
    TRY(find_coroutine(interp, args.at[1], "inject a command into", &command));
    return coroutine_inject(interp, command, args_from(args, 2));
}

static const Builtin debug_builtins[] = {
    {"corotype", "coroName", 1, 1, corotype_command, "Tell what a coroutine waits in", NULL},
    {"disassemble", "proc|script nameOrScript", 2, 2, disassemble_command,
     "List the instructions of a procedure or a script", NULL},
    {"inject", "coroName cmd ?arg1 arg2 ...?", 2, MANY, inject_command,
     "Have a coroutine call a command when it is next resumed", NULL},
    {"representation", "value", 1, 1, representation_command, "Describe how a value is stored",
     NULL},
    {0},
};

void debug_commands_install(Interp *interp) {
    builtin_install(interp, "::tcl::unsupported", debug_builtins);
}
