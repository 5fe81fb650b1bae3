/* TclOO's objects and classes.
 *
 * An object is a command, a namespace and a class. Most never have more than that, so whatever can
 * be defined on a single object is made on first need. A class is an object with a Class attached.
 *
 * Anything may be destroyed while it is in use. References keep an Object's memory, with its Class
 * and Definitions; destruction empties all three, which also breaks the cycles among them. */
#ifndef PINION_OO_OBJECT_H
#define PINION_OO_OBJECT_H

#include "runtime/command.h"

typedef struct Object Object;
typedef struct Class Class;
typedef struct Method Method;
typedef struct Chain Chain;

/* What one interpreter's objects share. */
typedef struct {
    Interp *interp;
    Class *root;      /* oo::object */
    Class *metaclass; /* oo::class */
    Namespace *home, *helpers;
    Value my, unknown; /* These two words. */
    uint64_t likeness; /* Of the namespace of a new object. */
    uint64_t objects_made;
    uint64_t epoch; /* Changes when cached chains can no longer be trusted. */
    uint64_t walks;
} ObjectSystem;

/* One end of a ring of Ties, or one of them. A ring is in the order of tying. */
typedef struct Link {
    struct Link *next, *previous;
} Link;

/* An object's dependence on a class: as its instance, its subclass, or one that mixes it in. It
 * retains the class, which has it in a ring. */
typedef struct {
    Link link;
    Object *dependant;
    Class *class;
} Tie;

typedef struct {
    Tie *at;
    size_t count;
} Ties;

typedef enum { CALL_PUBLIC, CALL_PRIVATE } Access;

/* Chains that are good while the system's epoch is `epoch`. */
typedef struct {
    uint64_t epoch;
    uint64_t id; /* Never used again in this process, nor is the next number. Zero while empty. */
    Table by_name[2]; /* For each Access. */
    Chain *constructor, *destructor;
} ChainCache;

/* What `oo::define` gives to a class's instances, or `oo::objdefine` to one object. */
typedef struct {
    Object *owner;
    bool of_class;
    Table methods; /* To Method *. */
    Ties mixins;
    Value filters, variables; /* Lists of names, or NULL. Scripts are only given copies. */
    ChainCache cache;
} Definitions;

struct Class {
    Definitions definitions;
    Method *constructor, *destructor; /* May be NULL. */
    Ties superclasses;
    Link instances; /* These include the objects that mix it in. */
    Link subclasses;
    Link mixing_classes;
    uint64_t last_walk;
    uint8_t walked_states;
};

struct Object {
    size_t references;
    ObjectSystem *system;
    Tie instance_of;  /* Its `class` is NULL once the object is destroyed. */
    Definitions *own; /* May be NULL. */
    Class *as_class;  /* NULL unless it is a class, or has been one. */
    Namespace *ns;
    Command *command, *my; /* NULL once deleted. */

    /* The full name, and what the command's name and namespace were when that was made. */
    Value name, name_tail;
    uint64_t name_namespace_id;

    bool is_class;
    bool destructed; /* Its destructor has been started. */
    bool dying;
    bool filtering; /* A filter is running, so calls are not filtered again. */
};

/* Makes the system, with oo::object and oo::class, which have no methods yet. */
ObjectSystem *oo_system_new(Interp *interp);

static inline Object *oo_retain(Object *object) {
    object->references++;
    return object;
}

void oo_free(Object *object);

static inline void oo_release(Object *object) {
    if (--object->references == 0)
        oo_free(object);
}

static inline void oo_cleanup(Object **variable) {
    if (*variable)
        oo_release(*variable);
}

/* `HELD_OBJECT Object *object = NULL;` releases the object at the end of its block. */
#define HELD_OBJECT SCOPED(oo_cleanup)

/* The object's Class, or NULL. */
static inline Class *oo_as_class(const Object *object) {
    return object->is_class ? object->as_class : NULL;
}

static inline Object *oo_class_object(const Class *class) {
    return class->definitions.owner;
}

/* The full name, borrowed. Empty once the object is destroyed. */
Value oo_name(Object *object);

static inline Value oo_class_name(const Class *class) {
    return oo_name(oo_class_object(class));
}

/* The object whose command this is, from the current namespace. Borrowed. The first gives NULL
 * if there is none. */
Object *oo_find(Interp *interp, Value name);
Status oo_object_from_value(Interp *interp, Value name, Object **object);

/* The object's own definitions, made if it has none. */
Definitions *oo_own_definitions(Object *object);

/* What to call a new object and its namespace. Either may be NULL, to have a name made up. */
typedef struct {
    Value command, ns;
} ObjectNames;

/* Makes an instance without running a constructor. Whenever these three set their last argument,
 * even on failure, it is a reference that the caller releases. */
Status oo_allocate(Class *class, ObjectNames names, Object **object);

/* The same, but runs the constructor with the words of a call, less the first `skip`. */
Status oo_instantiate(Class *class, ObjectNames names, Args words, size_t skip, Object **object);

/* Makes an object with the same definitions, and calls its `<cloned>`. */
Status oo_copy(Object *original, ObjectNames names, Object **copy);

/* Runs the destructor, unless that has been done, and gives its outcome. */
Status oo_destruct(Object *object);

/* Destroys the object, and all that depends on it if it is a class. Errors in destructors go to the
 * background, and the interpreter's result stays as it is. */
void oo_destroy(Object *object);

/* Makes the object an instance of `class`, which may make it a class or stop it being one. */
void oo_change_class(Object *object, Class *class);

#endif
