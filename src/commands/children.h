/* Child interpreters, and making an interpreter safe.
 *
 * A child belongs to the command of its name in its parent: deleting either deletes the other. A
 * path is a list of names that leads down from some interpreter. */
#ifndef PINION_COMMANDS_CHILDREN_H
#define PINION_COMMANDS_CHILDREN_H

#include "runtime/command.h"

/* The child of a safe interpreter is safe, whatever `safe` says. */
Status child_create(Interp *interp, Value path, bool safe, Interp **child);

Status child_find(Interp *interp, Value path, Interp **child);

/* A new list, or NULL if `descendant` is neither `ancestor` nor below it. */
Value child_path(Interp *ancestor, Interp *descendant);

/* A new list. */
Value child_names(Interp *parent);

/* Hides the commands, and removes the variables and channels, that reach outside the interpreter.
 */
void child_make_safe(Interp *interp);

#endif
