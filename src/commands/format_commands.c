#include "commands/builtins.h"
#include "value/format.h"

static Status format_command(Interp *interp, Args args) {
    BUFFER(out);
    TRY(format_values(interp, TEXT(args.at[1]), args_from(args, 2), &out));
    return interp_return_buffer(interp, &out);
}

static const Builtin format_builtins[] = {
    {"format", "formatString ?arg ...?", 1, MANY, format_command,
     "Lay out values as text, in the manner of printf", NULL},
    {0},
};

void format_commands_install(Interp *interp) {
    builtin_install(interp, "::", format_builtins);
}
