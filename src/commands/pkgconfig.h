/* The command by which a package, or the interpreter itself, tells how it was built. */
#ifndef PINION_COMMANDS_PKGCONFIG_H
#define PINION_COMMANDS_PKGCONFIG_H

#include "runtime/command.h"

/* `settings` is a Value, a dict. */
CommandProc pkgconfig_answer;

/* Its subcommands, ending in NULL. */
extern const char *const pkgconfig_words[];

#endif
