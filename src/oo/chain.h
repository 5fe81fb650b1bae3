/* Chains: the implementations that one call runs through, by way of `next`.
 *
 * Working one out walks the whole hierarchy, so each class keeps the chains of its instances, and
 * only an object with definitions of its own has its own. A change to a class that anything depends
 * on makes all of them stale at once. A call holds its chain, and so sees no change. */
#ifndef PINION_OO_CHAIN_H
#define PINION_OO_CHAIN_H

#include "oo/object.h"

typedef enum { CHAIN_METHOD, CHAIN_UNKNOWN, CHAIN_CONSTRUCTOR, CHAIN_DESTRUCTOR } ChainKind;

/* Both are retained. */
typedef struct {
    Method *method;
    Definitions *filter_declarer; /* NULL unless the method runs as a filter. */
} Step;

struct Chain {
    size_t references;
    ChainKind kind;
    Access access;
    size_t filter_count, count;
    Step *steps; /* The filters come first. */
};

/* Whose chains are meant. `own` is NULL for a plain instance of `class`. */
typedef struct {
    Class *class;
    Definitions *own;
} Receiver;

static inline Receiver receiver_of(const Object *object) {
    return (Receiver){object->instance_of.class, object->own};
}

static inline ChainCache *receiver_cache(Receiver receiver) {
    return receiver.own ? &receiver.own->cache : &receiver.class->definitions.cache;
}

/* These give a chain that is borrowed until a script runs, and that may hold only filters, or
 * nothing. Where there is no such method, the chain is that of `unknown`. */
Chain *chain_for_method(Receiver receiver, Value name, Access access);
Chain *chain_for_life_event(Receiver receiver, ChainKind kind);

/* A name remembers the chain that it last led to, and its cache's id plus the Access. */
extern const Tcl_ObjType method_name_type;

/* What chain_for_method() would give, if the name remembers that; otherwise NULL. */
static inline Chain *chain_remembered(const Object *object, Value name, Access access) {
    const ChainCache *cache = receiver_cache(receiver_of(object));
    bool holds = value_has_type(name, &method_name_type) &&
                 value_object(name)->internalRep.ptrAndLongRep.value == cache->id + access &&
                 cache->epoch == object->system->epoch;
    return holds ? value_object(name)->internalRep.ptrAndLongRep.ptr : NULL;
}

/* Gives a reference to the chain of `unknown`, for a call that names no method. */
Chain *chain_for_no_method(Receiver receiver);

void chain_free(Chain *chain);

static inline void chain_release(Chain *chain) {
    if (--chain->references == 0)
        chain_free(chain);
}

void chain_cache_clear(ChainCache *cache);

/* "method", "constructor" or "destructor". */
const char *chain_noun(const Chain *chain);

/* The name of one of its methods, which may be <constructor> or <destructor>. */
Value chain_method_name(const Chain *chain, const Method *method);

/* The list that `info object call` gives, for the steps from `first` on. */
Value chain_describe(const Chain *chain, size_t first);

/* A new list of the methods that can be called, in order. */
Value receiver_method_names(Receiver receiver, Access access);

#endif
