/* What is learnt about a variable's name, so that it need not be read twice.
 *
 * A name with no other internal form remembers its slot in a procedure, its two parts if it names
 * an element, or its Var if it has a namespace. Programs also build names afresh for each use, as
 * in ${object}::size and ${token}(state), so each thread keeps some recent ones by their text. */
#ifndef PINION_RUNTIME_VARIABLE_NAME_H
#define PINION_RUNTIME_VARIABLE_NAME_H

#include "runtime/frame.h"

typedef enum { NAME_PLAIN, NAME_QUALIFIED, NAME_INDEXED } NameForm;

extern const Tcl_ObjType local_name_type;     /* The id of some Locals, and a slot's number. */
extern const Tcl_ObjType indexed_name_type;   /* The array's name and the key. */
extern const Tcl_ObjType qualified_name_type; /* A QualifiedName. */

typedef struct {
    size_t references;
    bool absolute; /* It means the same from everywhere. */
    Value tail;    /* NULL until it is needed. */

    /* The last look-up, which is good while `*counter` is `version`. */
    uint64_t context_id;
    bool namespace_only;
    const uint64_t *counter; /* NULL if there has been none. */
    uint64_t version;
    Value slot;
} QualifiedName;

/* Whether it has the form a(k). */
bool var_name_has_index(Text name);

static inline bool var_name_is_known_plain(Value name) {
    return value_is_immediate(name) || value_object(name)->privateFacts & FACT_PLAIN_NAME;
}

NameForm var_name_study(Value name);

static inline NameForm var_name_form(Value name) {
    if (LIKELY(var_name_is_known_plain(name)))
        return NAME_PLAIN;
    if (value_object(name)->typePtr == &qualified_name_type)
        return NAME_QUALIFIED;
    return value_object(name)->typePtr == &indexed_name_type ? NAME_INDEXED : var_name_study(name);
}

/* For a name that is NAME_INDEXED. Unlike most results, the parts are retained. */
void var_name_split(Value name, Value *array, Value *key);

QualifiedName *var_name_recall(Value name);

/* For a name that is NAME_QUALIFIED. Good until another name is looked at. */
static inline QualifiedName *var_name_memory(Value name) {
    const Tcl_Obj *object = value_object(name);
    return object->typePtr == &qualified_name_type ? object->internalRep.otherValuePtr
                                                   : var_name_recall(name);
}

/* What follows any namespace in `name`. The caller holds it. */
Value var_name_tail(Value name);

static inline void var_name_remember_slot(Value name, const Locals *locals, size_t number) {
    if (value_is_immediate(name))
        return;
    Tcl_Obj *object = value_object(name);
    if (object->typePtr && object->typePtr != &local_name_type)
        return;
    object->typePtr = &local_name_type;
    object->internalRep.ptrAndLongRep.ptr = (void *)(uintptr_t)locals->id;
    object->internalRep.ptrAndLongRep.value = number;
}

/* The slot of `name` in `frame`, if the name remembers it. */
static inline Value *frame_remembered_slot(const Frame *frame, Value name) {
    if (!value_has_type(name, &local_name_type) || !frame->locals)
        return NULL;
    const Tcl_Obj *object = value_object(name);
    if ((uintptr_t)object->internalRep.ptrAndLongRep.ptr != frame->locals->id)
        return NULL;
    return &frame->slots[object->internalRep.ptrAndLongRep.value];
}

#endif
