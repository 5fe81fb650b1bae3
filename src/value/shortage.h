/* How a shortage of memory (base/reserve.h) reaches the script.
 *
 * Making a value's text cannot fail, yet may need more than any reserve. Then a short notice, which
 * is neither a list nor a script, stands in for the text until the command has failed. So whatever
 * hands a result to the script, or text to the world outside, checks for a shortage first. */
#ifndef PINION_VALUE_SHORTAGE_H
#define PINION_VALUE_SHORTAGE_H

#include "base/reserve.h"
#include "value/value.h"

/* Gives the object the notice as its text, and notes a shortage. */
void shortage_stand_in(Tcl_Obj *object);

/* The script has been given an error. Takes the notices from the objects that can try again. */
void shortage_settle(void);

/* Raises the error and settles. Without an interpreter, the shortage stays noted. */
Status shortage_fail(Interp *interp);

static inline Status shortage_check(Interp *interp) {
    return UNLIKELY(shortage) ? shortage_fail(interp) : TCL_OK;
}

/* Goes before work that needs about `size` bytes in large pieces, and has no way to fail. */
static inline Status shortage_foresee(Interp *interp, size_t size) {
    return mem_has_room(size) ? TCL_OK : interp_fail_memory(interp);
}

/* For a command of `count` words, which may be copied a few times on its way. */
static inline Status shortage_foresee_words(Interp *interp, size_t count) {
    return shortage_foresee(interp, 3 * count * sizeof(Value));
}

#endif
