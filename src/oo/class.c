#include "oo/class.h"

#include "oo/chain.h"
#include "oo/method.h"
#include "value/list.h"

/* --- Ties --- */

static void ring_init(Link *ring) {
    ring->next = ring->previous = ring;
}

void tie_bind(Tie *tie, Object *dependant, Class *class, Link *ring) {
    *tie = (Tie){{ring, ring->previous}, dependant, class};
    ring->previous->next = &tie->link;
    ring->previous = &tie->link;
    oo_retain(oo_class_object(class));
}

void tie_unlink(Tie *tie) {
    tie->link.previous->next = tie->link.next;
    tie->link.next->previous = tie->link.previous;
    ring_init(&tie->link);
}

void tie_cut(Tie *tie) {
    Class *class = tie->class;
    if (!class)
        return;
    tie_unlink(tie);
    tie->class = NULL;
    oo_release(oo_class_object(class));
}

Value ties_names(Ties ties) {
    Value names = list_new_empty();
    for (size_t i = 0; i < ties.count; i++)
        list_push(names, oo_class_name(ties.at[i].class));
    return names;
}

/* `ring_offset` says which ring of each class the ties go in. */
static void replace_ties(Ties *ties, Object *dependant, Class *const *classes, size_t count,
                         size_t ring_offset) {
    Ties old = *ties;
    *ties = (Ties){count > 0 ? mem_alloc(count * sizeof(Tie)) : NULL, count};
    for (size_t i = 0; i < count; i++)
        tie_bind(&ties->at[i], dependant, classes[i], (Link *)((char *)classes[i] + ring_offset));
    for (size_t i = 0; i < old.count; i++)
        tie_cut(&old.at[i]);
    mem_free(old.at);
}

/* --- Definitions --- */

Class *class_attach(Object *object) {
    if (!object->as_class) {
        Class *class = object->as_class = NEW(Class);
        class->definitions = (Definitions){.owner = object, .of_class = true};
        ring_init(&class->instances);
        ring_init(&class->subclasses);
        ring_init(&class->mixing_classes);
    }
    object->is_class = true;
    return object->as_class;
}

void class_set_superclasses(Class *class, Class *const *superclasses, size_t count) {
    replace_ties(&class->superclasses, oo_class_object(class), superclasses, count,
                 offsetof(Class, subclasses));
    definitions_changed(&class->definitions);
}

void definitions_set_mixins(Definitions *definitions, Class *const *mixins, size_t count) {
    replace_ties(&definitions->mixins, definitions->owner, mixins, count,
                 definitions->of_class ? offsetof(Class, mixing_classes)
                                       : offsetof(Class, instances));
    definitions_changed(definitions);
}

static Value copy_of(Value names) {
    return names ? list_value(value_peek_list(names)) : value_empty();
}

Value definitions_filters(const Definitions *definitions) {
    return copy_of(definitions->filters);
}

Value definitions_variables(const Definitions *definitions) {
    return copy_of(definitions->variables);
}

static bool has_dependants(const Class *class) {
    return class->instances.next != &class->instances ||
           class->subclasses.next != &class->subclasses ||
           class->mixing_classes.next != &class->mixing_classes;
}

void definitions_changed(Definitions *definitions) {
    if (definitions->of_class && has_dependants(definitions->owner->as_class))
        definitions->owner->system->epoch++;
    chain_cache_clear(&definitions->cache);
}

void definitions_clear(Definitions *definitions) {
    definitions_set_mixins(definitions, NULL, 0);
    value_clear(&definitions->filters);
    value_clear(&definitions->variables);
    Table methods = definitions->methods;
    definitions->methods = (Table){0};
    TABLE_FOR_EACH (entry, &methods)
        method_release(entry->pointer);
    table_free(&methods);
}

void class_clear(Class *class) {
    method_store(&class->constructor, NULL);
    method_store(&class->destructor, NULL);
    class_set_superclasses(class, NULL, 0);
    definitions_clear(&class->definitions);
    /* Chains elsewhere may have passed through it, by ties that are now gone. */
    oo_class_object(class)->system->epoch++;
}

/* --- Walks --- */

typedef struct {
    Class *class;
    unsigned state;
    bool ready; /* What it leads to has been scheduled, and it is only to be visited. */
} Stop;

/* The stops still to make, the next one last. */
typedef struct {
    Stop *at;
    size_t count;
} Route;

static void add_stops(Route *route, Ties ties, unsigned state) {
    for (size_t i = 0; i < ties.count; i++)
        ARRAY_PUSH(route->at, route->count, (Stop){ties.at[i].class, state, false});
}

static void schedule(Walk *walk, Route *route, Stop stop) {
    size_t first = route->count;
    add_stops(route, stop.class->definitions.mixins, stop.state | WALK_THROUGH_MIXIN);
    if (!walk->admit || walk->admit(walk, stop.class, &stop.state)) {
        ARRAY_PUSH(route->at, route->count, (Stop){stop.class, stop.state, true});
        add_stops(route, stop.class->superclasses, stop.state);
    }
    for (size_t last = route->count; !walk->backwards && first + 1 < last; first++) {
        Stop moved = route->at[first];
        route->at[first] = route->at[--last];
        route->at[last] = moved;
    }
}

static bool is_first_meeting(Stop stop, uint64_t walk_number) {
    Class *class = stop.class;
    if (class->last_walk != walk_number) {
        class->last_walk = walk_number;
        class->walked_states = 0;
    }
    bool is_first = !(class->walked_states & 1U << stop.state);
    class->walked_states |= 1U << stop.state;
    return is_first;
}

void class_walk(Walk *walk, Class *start, unsigned state) {
    uint64_t number = ++oo_class_object(start)->system->walks;
    Route route = {0};
    ARRAY_PUSH(route.at, route.count, (Stop){start, state, false});
    while (route.count > 0) {
        Stop stop = route.at[--route.count];
        if (stop.ready)
            walk->visit(walk, stop.class, stop.state);
        else if (is_first_meeting(stop, number))
            schedule(walk, &route, stop);
    }
    mem_free(route.at);
}

typedef struct {
    Walk walk;
    const Class *sought;
    bool found;
} AncestorWalk;

static void note_ancestor(Walk *walk, Class *class, UNUSED unsigned state) {
    AncestorWalk *search = (AncestorWalk *)walk;
    search->found |= class == search->sought;
}

bool class_inherits(Class *class, const Class *ancestor) {
    while (class != ancestor && class->superclasses.count == 1 &&
           class->definitions.mixins.count == 0)
        class = class->superclasses.at[0].class;
    AncestorWalk search = {{.visit = note_ancestor}, ancestor, class == ancestor};
    if (!search.found && class->superclasses.count + class->definitions.mixins.count > 0)
        class_walk(&search.walk, class, 0);
    return search.found;
}
