#include "oo/chain.h"

#include "oo/class.h"
#include "oo/method.h"
#include "value/list.h"
#include "value/sort.h"

#include <stdatomic.h>

/* A script can call any number of unknown names. */
enum { MAX_CACHED_NAMES = 4096 };

static ObjectSystem *system_of(Receiver receiver) {
    return oo_class_object(receiver.class)->system;
}

/* --- Finding implementations --- */

/* Each implementation belongs at its last place in the order of search, so this goes backwards
 * and keeps the first that it meets. It makes two passes, since all that is mixed in comes before
 * all that is not. */
typedef struct {
    Walk walk;
    Chain *chain;
    size_t start; /* The first step of this search. */
    ChainKind kind;
    Value name;
    Definitions *filter_declarer;
    unsigned pass; /* WALK_THROUGH_MIXIN or 0. */
} Search;

static void add_step(Search *search, Method *method) {
    Chain *chain = search->chain;
    if (!method || !method->type)
        return;
    for (size_t i = search->start; i < chain->count; i++)
        if (chain->steps[i].method == method)
            return;
    method->references++;
    if (search->filter_declarer)
        oo_retain(search->filter_declarer->owner);
    ARRAY_PUSH(chain->steps, chain->count, (Step){method, search->filter_declarer});
}

/* On any one way through the hierarchy, the first mention of a name says if it is exported. */
static bool admit_mention(const Method *mention, unsigned *state) {
    if (mention && mention->exported)
        *state |= WALK_ADMITTED;
    return !mention || (*state & WALK_ADMITTED);
}

static Method *find_in_class(const Search *search, const Class *class) {
    if (search->name)
        return table_get(&class->definitions.methods, search->name);
    return search->kind == CHAIN_CONSTRUCTOR ? class->constructor : class->destructor;
}

static bool admit_class(Walk *walk, Class *class, unsigned *state) {
    return admit_mention(find_in_class((Search *)walk, class), state);
}

static void visit_class(Walk *walk, Class *class, unsigned state) {
    Search *search = (Search *)walk;
    if ((state & WALK_THROUGH_MIXIN) == search->pass)
        add_step(search, find_in_class(search, class));
}

/* `name` is NULL for the chain's constructors or destructors. */
static void add_implementations(Chain *chain, Receiver receiver, Value name, Access access,
                                Definitions *filter_declarer) {
    Search search = {
        .walk = {visit_class, admit_class, .backwards = true},
        .chain = chain,
        .start = chain->count,
        .kind = chain->kind,
        .name = name,
        .filter_declarer = filter_declarer,
    };
    unsigned state = access == CALL_PRIVATE ? WALK_ADMITTED : 0;
    Method *own = receiver.own && name ? table_get(&receiver.own->methods, name) : NULL;
    if (!admit_mention(own, &state))
        return;
    class_walk(&search.walk, receiver.class, state);
    add_step(&search, own);
    search.pass = WALK_THROUGH_MIXIN;
    class_walk(&search.walk, receiver.class, state);
    for (size_t i = receiver.own ? receiver.own->mixins.count : 0; i-- > 0;)
        class_walk(&search.walk, receiver.own->mixins.at[i].class, state | WALK_THROUGH_MIXIN);

    for (size_t first = search.start, last = chain->count; first + 1 < last; first++) {
        Step moved = chain->steps[first];
        chain->steps[first] = chain->steps[--last];
        chain->steps[last] = moved;
    }
}

/* --- Finding filters --- */

typedef struct {
    Walk walk;
    Table *filters; /* From a name to the Definitions that asked for it. */
    unsigned pass;
} FilterSearch;

/* Among classes, the first to name a filter gives it its place. Between a class and the object
 * itself, the last does. */
static void add_filters(Table *filters, Definitions *definitions) {
    const List *names = definitions->filters ? value_peek_list(definitions->filters) : NULL;
    for (size_t i = 0; names && i < names->count; i++) {
        Entry *entry = table_find(filters, names->at[i]);
        Definitions *earlier = entry ? entry->pointer : NULL;
        bool named_by_class = earlier && earlier->of_class;
        if (named_by_class && definitions->of_class)
            continue;
        if (entry)
            table_remove(filters, entry);
        table_insert(filters, names->at[i])->pointer = named_by_class ? earlier : definitions;
    }
}

static void add_class_filters(Walk *walk, Class *class, unsigned state) {
    FilterSearch *search = (FilterSearch *)walk;
    if ((state & WALK_THROUGH_MIXIN) == search->pass)
        add_filters(search->filters, &class->definitions);
}

static void find_filters(Receiver receiver, Table *filters) {
    FilterSearch search = {{.visit = add_class_filters}, filters, WALK_THROUGH_MIXIN};
    if (receiver.own) {
        for (size_t i = 0; i < receiver.own->mixins.count; i++)
            class_walk(&search.walk, receiver.own->mixins.at[i].class, WALK_THROUGH_MIXIN);
        add_filters(filters, receiver.own);
    }
    class_walk(&search.walk, receiver.class, 0);
    search.pass = 0;
    class_walk(&search.walk, receiver.class, 0);
}

/* --- Making chains --- */

static Chain *chain_new(ChainKind kind) {
    Chain *chain = cell_alloc(sizeof *chain);
    *chain = (Chain){.references = 1, .kind = kind};
    return chain;
}

void chain_free(Chain *chain) {
    for (size_t i = 0; i < chain->count; i++) {
        method_release(chain->steps[i].method);
        if (chain->steps[i].filter_declarer)
            oo_release(chain->steps[i].filter_declarer->owner);
    }
    mem_free(chain->steps);
    cell_free(chain, sizeof *chain);
}

static Chain *build(Receiver receiver, Value name, Access access) {
    Chain *chain = chain_new(CHAIN_METHOD);
    chain->access = access;
    SCOPED(table_free) Table filters = {0};
    find_filters(receiver, &filters);
    TABLE_FOR_EACH (filter, &filters)
        add_implementations(chain, receiver, filter->key, CALL_PRIVATE, filter->pointer);
    chain->filter_count = chain->count;
    if (name)
        add_implementations(chain, receiver, name, access, NULL);
    if (chain->count == chain->filter_count) {
        chain->kind = CHAIN_UNKNOWN;
        add_implementations(chain, receiver, system_of(receiver)->unknown, CALL_PRIVATE, NULL);
    }
    return chain;
}

Chain *chain_for_no_method(Receiver receiver) {
    return build(receiver, NULL, CALL_PUBLIC);
}

void chain_cache_clear(ChainCache *cache) {
    ChainCache old = *cache;
    *cache = (ChainCache){0};
    for (size_t i = 0; i < COUNT_OF(old.by_name); i++) {
        TABLE_FOR_EACH (entry, &old.by_name[i])
            chain_release(entry->pointer);
        table_free(&old.by_name[i]);
    }
    if (old.constructor)
        chain_release(old.constructor);
    if (old.destructor)
        chain_release(old.destructor);
}

static ChainCache *fresh_cache(Receiver receiver) {
    ChainCache *cache = receiver_cache(receiver);
    uint64_t epoch = system_of(receiver)->epoch;
    if (UNLIKELY(cache->epoch != epoch)) {
        chain_cache_clear(cache);
        static atomic_uint_fast64_t last_id;
        cache->epoch = epoch;
        cache->id = atomic_fetch_add_explicit(&last_id, 2, memory_order_relaxed) + 2;
    }
    return cache;
}

const Tcl_ObjType method_name_type = {"TclOO method name", NULL, NULL, NULL, NULL};

/* A form that the name has for some other use is worth more, since a look-up is quick. */
static void remember(Value name, Chain *chain, uint64_t key) {
    if (!value_has_type(name, NULL) && !value_has_type(name, &method_name_type))
        return;
    Tcl_Obj *object = value_object(name);
    object->typePtr = &method_name_type;
    object->internalRep.ptrAndLongRep.ptr = chain;
    object->internalRep.ptrAndLongRep.value = key;
}

Chain *chain_for_method(Receiver receiver, Value name, Access access) {
    ChainCache *cache = fresh_cache(receiver);
    Chain *chain = table_get(&cache->by_name[access], name);
    if (UNLIKELY(!chain)) {
        if (cache->by_name[access].count >= MAX_CACHED_NAMES)
            chain_cache_clear(cache);
        chain = build(receiver, name, access);
        table_insert(&fresh_cache(receiver)->by_name[access], name)->pointer = chain;
    }
    if (chain->kind == CHAIN_METHOD)
        remember(name, chain, cache->id + access);
    return chain;
}

Chain *chain_for_life_event(Receiver receiver, ChainKind kind) {
    ChainCache *cache = fresh_cache(receiver);
    Chain **slot = kind == CHAIN_CONSTRUCTOR ? &cache->constructor : &cache->destructor;
    if (UNLIKELY(!*slot)) {
        *slot = chain_new(kind);
        add_implementations(*slot, receiver, NULL, CALL_PRIVATE, NULL);
    }
    return *slot;
}

/* --- Describing --- */

const char *chain_noun(const Chain *chain) {
    if (chain->kind == CHAIN_CONSTRUCTOR)
        return "constructor";
    return chain->kind == CHAIN_DESTRUCTOR ? "destructor" : "method";
}

Value chain_method_name(const Chain *chain, const Method *method) {
    return method->name ? method->name : value_printf("<%s>", chain_noun(chain));
}

Value chain_describe(const Chain *chain, size_t first) {
    Value steps = list_new_empty();
    for (size_t i = first; i < chain->count; i++) {
        const Method *method = chain->steps[i].method;
        const char *role = chain->kind == CHAIN_UNKNOWN ? "unknown" : "method";
        Value place = method->declarer->of_class ? oo_name(method->declarer->owner)
                                                 : value_new_string("object");
        list_push(steps, list_new(ARGS(value_new_string(i < chain->filter_count ? "filter" : role),
                                       chain_method_name(chain, method), place,
                                       value_new_string(method->type->name))));
    }
    return steps;
}

enum { NAME_MENTIONED = 1 << 0, NAME_EXPORTED = 1 << 1, NAME_IMPLEMENTED = 1 << 2 };

typedef struct {
    Walk walk;
    Table *names; /* To sets of the above. The first mention of a name says if it is exported. */
} NameSurvey;

static void note_names(Table *names, const Definitions *definitions) {
    TABLE_FOR_EACH (entry, &definitions->methods) {
        const Method *method = entry->pointer;
        size_t *facts = &table_insert(names, entry->key)->number;
        if (*facts == 0)
            *facts = NAME_MENTIONED | (method->exported ? NAME_EXPORTED : 0);
        if (method->type)
            *facts |= NAME_IMPLEMENTED;
    }
}

static void note_class_names(Walk *walk, Class *class, UNUSED unsigned state) {
    note_names(((NameSurvey *)walk)->names, &class->definitions);
}

Value receiver_method_names(Receiver receiver, Access access) {
    SCOPED(table_free) Table mentioned = {0};
    NameSurvey survey = {{.visit = note_class_names}, &mentioned};
    if (receiver.own)
        note_names(&mentioned, receiver.own);
    class_walk(&survey.walk, receiver.class, 0);
    for (size_t i = 0; receiver.own && i < receiver.own->mixins.count; i++)
        class_walk(&survey.walk, receiver.own->mixins.at[i].class, 0);

    size_t needed = NAME_IMPLEMENTED | (access == CALL_PUBLIC ? NAME_EXPORTED : 0);
    HELD Value callable = value_retain(list_new_empty());
    TABLE_FOR_EACH (entry, &mentioned)
        if ((entry->number & needed) == needed)
            list_push(callable, entry->key);
    Args names = list_items(value_peek_list(callable));
    SCOPED(mem_cleanup) SortItem *order = NULL;
    size_t count;
    if (sort_values(NULL, names, &(SortOrder){0}, &order, &count) != TCL_OK)
        return list_new(names);
    Value sorted = list_new_empty();
    for (size_t i = 0; i < count; i++)
        list_push(sorted, names.at[order[i].place]);
    return sorted;
}
