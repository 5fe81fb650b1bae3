/* The subcommands of `info` that tell where execution is, or was. */
#include "commands/builtins.h"

#include "commands/children.h"
#include "engine/coroutine.h"

static Status info_frame_command(Interp *interp, Args args) {
    int64_t depth = (int64_t)activation_depth(interp);
    if (args.count == 1)
        return interp_return_int(interp, depth);
    int level;
    TRY(value_to_int(interp, args.at[1], &level));
    int64_t distance = level > 0 ? depth - level : -(int64_t)level;
    if (distance < 0 || distance >= depth)
        return interp_fail_about(interp, "TCL LOOKUP LEVEL", CSTRING(args.at[1]),
                                 "bad level \"%s\"", CSTRING(args.at[1]));
    return interp_return(interp, activation_describe(interp, (size_t)distance));
}

static Status info_errorstack_command(Interp *interp, Args args) {
    Interp *asked = interp;
    if (args.count == 2)
        TRY(child_find(interp, args.at[1], &asked));
    return asked->error.stack ? interp_return(interp, asked->error.stack) : TCL_OK;
}

static Status info_coroutine_command(Interp *interp, UNUSED Args args) {
    Command *command = coroutine_command(interp);
    return command ? interp_return(interp, command_full_name(command)) : TCL_OK;
}

static const Builtin location_builtins[] = {
    {"coroutine", "", 0, 0, info_coroutine_command, "Name the coroutine that is running", NULL},
    {"errorstack", "?interp?", 0, 1, info_errorstack_command,
     "List the calls that the latest error passed through", NULL},
    {"frame", "?number?", 0, 1, info_frame_command, "Tell where a running command is written",
     NULL},
    {0},
};

void location_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "::info", "::tcl::info", NULL, location_builtins);
}
