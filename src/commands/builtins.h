/* The built-in commands. They come in families, each with its tables in NAME_commands.c. */
#ifndef PINION_COMMANDS_BUILTINS_H
#define PINION_COMMANDS_BUILTINS_H

#include "runtime/builtin.h"

/* Each family has a function `NAME_commands_install`. They are called in this order. */
#define COMMAND_FAMILIES(X) \
    X(control)              \
    X(switch)               \
    X(exception)            \
    X(procedure)            \
    X(timing)               \
    X(debug)                \
    X(variable)             \
    X(array)                \
    X(list)                 \
    X(sort)                 \
    X(dict)                 \
    X(string)               \
    X(format)               \
    X(scan)                 \
    X(binary)               \
    X(math)                 \
    X(regexp)               \
    X(namespace)            \
    X(trace)                \
    X(info)                 \
    X(location)             \
    X(interp)               \
    X(package)              \
    X(load)                 \
    X(encoding)             \
    X(channel)              \
    X(event)                \
    X(file)                 \
    X(process)              \
    X(socket)               \
    X(zlib)                 \
    X(clock)                \
    X(object)               \
    X(platform)             \
    X(library)

#define DECLARE_FAMILY(name) void name##_commands_install(Interp *interp);
COMMAND_FAMILIES(DECLARE_FAMILY)
#undef DECLARE_FAMILY

/* An interpreter with every built-in command and variable, as Tcl_CreateInterp gives. */
Interp *builtins_new_interp(void);

#endif
