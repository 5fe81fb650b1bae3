/* The subcommands of `dict` that run scripts. */
#ifndef PINION_COMMANDS_DICT_COMMANDS_H
#define PINION_COMMANDS_DICT_COMMANDS_H

#include "runtime/builtin.h"

BuiltinProc dict_for_command, dict_map_command, dict_filter_by_script, dict_update_command,
    dict_with_command;

#endif
