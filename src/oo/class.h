/* The hierarchy of classes: the ties among them, and walks along those. */
#ifndef PINION_OO_CLASS_H
#define PINION_OO_CLASS_H

#include "oo/object.h"

/* `ring` is one of the class's. */
void tie_bind(Tie *tie, Object *dependant, Class *class, Link *ring);

/* Takes the tie out of its ring, if it is still there. */
void tie_unlink(Tie *tie);

/* Also releases the class, if it has one. */
void tie_cut(Tie *tie);

/* The names of the classes: a new list. */
Value ties_names(Ties ties);

/* Gives the object a Class, with no superclass yet. */
Class *class_attach(Object *object);

/* These take the place of what was there. The caller has ruled out cycles. */
void class_set_superclasses(Class *class, Class *const *superclasses, size_t count);
void definitions_set_mixins(Definitions *definitions, Class *const *mixins, size_t count);

/* Lists that a script may be given. */
Value definitions_filters(const Definitions *definitions);
Value definitions_variables(const Definitions *definitions);

/* To be called after any change that a chain might show. */
void definitions_changed(Definitions *definitions);

/* These leave nothing defined. */
void definitions_clear(Definitions *definitions);
void class_clear(Class *class);

/* Whether `ancestor` is the class, or is reached from it through superclasses and mixins. */
bool class_inherits(Class *class, const Class *ancestor);

/* What a walk knows about the way by which it came to a class. */
enum { WALK_THROUGH_MIXIN = 1 << 0, WALK_ADMITTED = 1 << 1 };

/* A walk takes a class's mixins, then the class, then its superclasses, each in the same way; or
 * all that in reverse. It skips a class that it has met in the same state, so it takes linear time.
 * A caller embeds this in a struct of its own. The functions may not start another walk. */
typedef struct Walk {
    void (*visit)(struct Walk *self, Class *class, unsigned state);
    /* May change the state for the class and its superclasses, or give false to leave them out. May
     * be NULL. */
    bool (*admit)(struct Walk *self, Class *class, unsigned *state);
    bool backwards;
} Walk;

void class_walk(Walk *walk, Class *start, unsigned state);

#endif
