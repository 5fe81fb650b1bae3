/* The part of `namespace` that has a file of its own. */
#ifndef PINION_COMMANDS_NAMESPACE_COMMANDS_H
#define PINION_COMMANDS_NAMESPACE_COMMANDS_H

#include "runtime/builtin.h"

/* The subcommands of `namespace ensemble`. */
extern const Builtin namespace_ensemble_subcommands[];

#endif
