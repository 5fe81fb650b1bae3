/* What the files of the string family share. */
#ifndef PINION_COMMANDS_STRING_COMMANDS_H
#define PINION_COMMANDS_STRING_COMMANDS_H

#include "runtime/builtin.h"

BuiltinProc string_is_command, string_map_command, split_command, join_command;
BuiltinProc string_trim_command, string_trim_left_command, string_trim_right_command;

/* The classes of `string is`, ending in NULL. */
extern const char *const string_is_classes[];

extern const Builtin prefix_builtins[];

/* Reads the `?-nocase?` of a subcommand that has two more arguments. */
Status string_nocase_option(Interp *interp, Args args, bool *nocase);

#endif
