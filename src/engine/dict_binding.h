/* Putting a dict's entries in variables, and back: what `dict with` and `dict update` share with
 * their inlined forms. A *binding* is a list that remembers what is to be written back. */
#ifndef PINION_ENGINE_DICT_BINDING_H
#define PINION_ENGINE_DICT_BINDING_H

#include "runtime/interp.h"

typedef enum {
    BIND_ALL,    /* The words after the variable are a path to the dict. */
    BIND_CHOSEN, /* They are keys, each followed by the name of its variable. */
} BindingKind;

/* `words` start with the name of the variable that holds the dict. */
Status dict_bind(Interp *interp, BindingKind kind, Args words, Value *binding);

Status dict_unbind(Interp *interp, Value binding);

#endif
