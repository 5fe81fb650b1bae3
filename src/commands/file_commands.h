/* The parts of the `file` family that have files of their own. */
#ifndef PINION_COMMANDS_FILE_COMMANDS_H
#define PINION_COMMANDS_FILE_COMMANDS_H

#include "runtime/builtin.h"

BuiltinProc glob_command;
extern const char *const glob_options[];

BuiltinProc file_attributes_command;
extern const char *const file_attribute_names[];

/* Fails with `could not read "x": ...`. `follow` says whether a link stands for its target. */
struct stat;
Status file_status(Interp *interp, Value path, bool follow, struct stat *info);

#endif
