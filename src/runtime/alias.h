/* Aliases: commands that pass their call on to a command of the same or another interpreter.
 *
 * An alias is known by a token, which is the name that it was made with, however its command is
 * later renamed or hidden. It goes when its target interpreter does. */
#ifndef PINION_RUNTIME_ALIAS_H
#define PINION_RUNTIME_ALIAS_H

#include "runtime/command.h"

/* Makes the command `name` in `source`, which invokes `prefix`, of one word or more, in `target`.
 * The token, or the error, is left in `interp`. */
Status alias_create(Interp *interp, Interp *source, Value name, Interp *target, Args prefix);

/* The target and the words of the alias with this token, borrowed. False if there is none. */
bool alias_find(Interp *source, Value token, Interp **target, Args *prefix);

/* False if there is none. */
bool alias_delete(Interp *source, Value token);

/* A new list. */
Value alias_tokens(Interp *source);

/* Fails if `command`, which has just got its name, is an alias that leads back to itself. */
Status alias_check_loop(Interp *interp, Command *command);

#endif
