/* Child interpreters, and making an interpreter safe.
 *
 * A child belongs to the command of its name in its parent: deleting either deletes the other. A
 * path is a list of names that leads down from some interpreter. */
#ifndef PINION_COMMANDS_CHILDREN_H
#define PINION_COMMANDS_CHILDREN_H

#include "runtime/command.h"

/* The child of a safe interpreter is safe, whatever `safe` says. */
Status child_create(Interp *interp, Value path, bool safe, Interp **child);

/* `child` has a parent. */
void child_delete(Interp *child);

Status child_find(Interp *interp, Value path, Interp **child);

/* The same, but gives NULL and no error if there is none. */
Interp *child_lookup(Interp *interp, Value path);

/* A new list, or NULL if `descendant` is neither `ancestor` nor below it. */
Value child_path(Interp *ancestor, Interp *descendant);

/* A new list. */
Value child_names(Interp *parent);

/* Hides the commands, and removes the variables and channels, that reach outside it. */
void child_make_safe(Interp *interp);

/* --- For the files of the `interp` command --- */

/* What a child's command does, given the child's path from `parent`. */
Status child_dispatch(Interp *parent, Value path, Args args);

/* `interp limit`, whose words `shown` come before the options in a "wrong # args" message. */
Status child_limit(Interp *interp, Args args, Args shown);

#endif
