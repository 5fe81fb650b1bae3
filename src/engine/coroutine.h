/* Coroutines.
 *
 * A coroutine runs on a C stack of its own, so it can yield from inside any command, and commands
 * stay ordinary C. But most yield from a procedure that only other procedures called. Then all its
 * state is in its Runs, so it is *parked*: it gives its stack back, and costs well under a kilobyte
 * while it waits. */
#ifndef PINION_ENGINE_COROUTINE_H
#define PINION_ENGINE_COROUTINE_H

#include "engine/activation.h"

/* Makes the command `name` in `ns`, and runs `words` in it until it yields. Keeps `name`. */
Status coroutine_start(Interp *interp, Namespace *ns, Value name, Args words);

/* Yields the interpreter's result, and leaves in its place what the coroutine is resumed with. */
Status coroutine_yield(Interp *interp);

/* The same, but has the resumer invoke `words`, and is resumed with any number of values. */
Status coroutine_yield_to(Interp *interp, Args words);

/* For the VM, when the loop that was entered with `entry` is about to yield: whether it may just
 * return instead, to be taken up again by vm_resume(). */
bool coroutine_park(Interp *interp, const Run *entry);

/* The running coroutine's command; NULL if there is none, or it has been deleted. */
Command *coroutine_command(const Interp *interp);

/* What it waits in, "yield" or "yieldto", or else "active". NULL if the command is no coroutine. */
const char *coroutine_kind(const Command *command);

/* Has the coroutine that `command` resumes invoke `words` before it goes on. */
Status coroutine_inject(Interp *interp, Command *command, Args words);

#endif
