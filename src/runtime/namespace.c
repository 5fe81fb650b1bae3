#include "runtime/namespace.h"

#include "base/short_text.h"
#include "base/stack.h"
#include "runtime/ensemble.h"
#include "runtime/eval.h"
#include "runtime/import.h"
#include "runtime/variable.h"
#include "value/shortage.h"

#include <stdatomic.h>

/* Keeping every full name would take quadratic memory when namespaces nest very deeply. */
enum { LONGEST_EAGER_NAME = 1024 };

/* --- Names --- */

static Text without_trailing_colons(Text name) {
    while (name.length > 0 && name.at[name.length - 1] == ':')
        name.length--;
    return name;
}

Text name_qualifiers(Text name) {
    return without_trailing_colons((Text){name.at, name.length - name_tail(name).length});
}

static Text without_leading_colons(Text name) {
    while (name.length > 0 && name.at[0] == ':')
        name = (Text){name.at + 1, name.length - 1};
    return name;
}

/* Splits off the first qualifier of a relative name. False if it has none. */
static bool split_qualifier(Text name, Text *qualifier, Text *rest) {
    for (size_t i = 0; i + 1 < name.length; i++) {
        if (name.at[i] == ':' && name.at[i + 1] == ':') {
            *qualifier = (Text){name.at, i};
            *rest = without_leading_colons((Text){name.at + i, name.length - i});
            return true;
        }
    }
    return false;
}

/* Joins the tails from `ns` up to the nearest ancestor whose full name is known. */
static void make_full_name(Namespace *ns) {
    size_t length = 0;
    const Namespace *top = ns;
    for (; top && !top->full; top = top->parent)
        length += 2 + TEXT(top->tail).length;
    Text start = top && top != ns->interp->global ? TEXT(top->full) : text_of("");
    length += start.length;

    Tcl_Obj *name = object_new(NULL);
    ns->full = value_retain(value_from_object(name));
    name->bytes = length <= TEXT_MAX_LENGTH ? mem_try_alloc(length + 1) : NULL;
    if (!name->bytes) {
        shortage_stand_in(name);
        ns->full_name = name->bytes;
        return;
    }
    name->length = (int)length;
    memcpy(name->bytes, start.at, start.length);
    char *cursor = name->bytes + length;
    *cursor = '\0';
    for (const Namespace *step = ns; step != top; step = step->parent) {
        Text tail = TEXT(step->tail);
        cursor -= 2 + tail.length;
        cursor[0] = cursor[1] = ':';
        memcpy(cursor + 2, tail.at, tail.length);
    }
    ns->full_name = name->bytes;
}

Value namespace_name(Namespace *ns) {
    if (!ns->full)
        make_full_name(ns);
    return ns->full;
}

void namespace_qualify(Buffer *out, const Namespace *ns, Text tail) {
    if (ns != ns->interp->global)
        buffer_add_value(out, namespace_name((Namespace *)ns));
    buffer_add_string(out, "::");
    buffer_add(out, tail);
}

Value namespace_qualified(const Namespace *ns, Text tail) {
    Buffer name = {0};
    namespace_qualify(&name, ns, tail);
    Tcl_Obj *object = object_new(NULL);
    object_take_text(object, &name);
    return value_from_object(object);
}

/* --- Making --- */

void namespace_renew_id(Namespace *ns) {
    static atomic_uint_fast64_t last_id;
    ns->id = atomic_fetch_add_explicit(&last_id, 1, memory_order_relaxed) + 1;
    ns->seen_from_within = false;
    ns->likeness = 0;
}

static Namespace *namespace_new(Interp *interp, Namespace *parent, Value tail) {
    Namespace *ns = cell_alloc(sizeof *ns);
    *ns = (Namespace){.interp = interp, .parent = parent, .references = 1};
    ns->tail = value_retain(value_from_object(value_box(tail)));
    ns->name = ns->full_name = (char *)CSTRING(ns->tail);
    namespace_renew_id(ns);
    return ns;
}

Namespace *namespace_new_global(Interp *interp) {
    Namespace *ns = namespace_new(interp, NULL, value_empty());
    ns->full = value_retain(value_new_string("::"));
    ns->full_name = value_object(ns->full)->bytes;
    ns->seen_from_outside = true;
    return ns;
}

Namespace *namespace_create_child(Namespace *parent, Value tail) {
    HELD Value held = value_retain(tail);
    Entry *entry = table_insert(&parent->children, tail);
    if (entry->pointer)
        return NULL;
    Namespace *ns = entry->pointer = namespace_new(parent->interp, parent, tail);
    ns->seen_from_outside = ns->child_was_missed = parent->child_was_missed;
    if (parent->full && TEXT(parent->full).length < LONGEST_EAGER_NAME)
        make_full_name(ns);
    return ns;
}

Namespace *namespace_descend_creating(Namespace *context, Text *name) {
    Namespace *ns = namespace_descend(context, name);
    size_t made = 0;
    for (Text qualifier; split_qualifier(*name, &qualifier, name);)
        if (!shortage_stops(made++))
            ns = namespace_create_child(ns, value_new_text(qualifier));
    return ns;
}

Status namespace_create(Interp *interp, Text name, Namespace **ns) {
    if (name.length == 0)
        return interp_fail(interp, "TCL OPERATION NAMESPACE CREATEGLOBAL",
                           "can't create namespace \"\": only global namespace can have empty "
                           "name");
    Text tail = name;
    *ns = namespace_descend_creating(interp->frame->ns, &tail);
    if (tail.length > 0)
        *ns = namespace_create_child(*ns, value_new_text(tail));
    if (!*ns)
        return interp_fail(interp, "TCL OPERATION NAMESPACE CREATEEXISTING",
                           "can't create namespace \"" TEXT_FORMAT "\": already exists",
                           TEXT_ARGS(name));
    return TCL_OK;
}

/* --- Finding --- */

static Namespace *find_child(const Namespace *ns, Text tail) {
    Entry *entry = table_find_text(&ns->children, tail);
    return entry ? entry->pointer : NULL;
}

Namespace *namespace_ensure(Interp *interp, const char *name) {
    Text tail = text_of(name);
    Namespace *parent = namespace_descend_creating(interp->global, &tail);
    Namespace *ns = tail.length == 0 ? parent : find_child(parent, tail);
    return ns ? ns : namespace_create_child(parent, value_new_text(tail));
}

static Namespace *walk_down(Namespace *context, Text *name) {
    if (name_is_absolute(*name)) {
        context = context->interp->global;
        *name = without_leading_colons(*name);
    }
    for (Text qualifier, rest; split_qualifier(*name, &qualifier, &rest); *name = rest) {
        Namespace *child = find_child(context, qualifier);
        if (!child)
            break;
        context = child;
    }
    return context;
}

static NOINLINE Namespace *find_by_walking(Namespace *context, Text name) {
    Namespace *parent = walk_down(context, &name);
    return name.length == 0 ? parent : find_child(parent, name);
}

static Namespace **recent_place(Interp *interp, Text full_name) {
    return &interp->recent_namespaces[text_hash(full_name) % RECENT_NAMESPACE_COUNT];
}

static bool has_full_name(const Namespace *ns, Text name) {
    return ns && ns->full && short_text_equal(value_text(ns->full, NULL), name);
}

/* Programs build full names afresh for each use, so these are found in one step if they can be. */
static Namespace *find_absolute(Interp *interp, Text name) {
    Namespace **recent = recent_place(interp, name);
    if (LIKELY(has_full_name(*recent, name)))
        return *recent;
    Namespace *ns = find_by_walking(interp->global, name);
    if (has_full_name(ns, name)) {
        ns->was_recent = true;
        *recent = ns;
    }
    return ns;
}

/* `ns` and its descendants are losing their names. */
static void forget_recent(Namespace *ns) {
    Interp *interp = ns->interp;
    if (ns->children.count > 0)
        memset(interp->recent_namespaces, 0, sizeof interp->recent_namespaces);
    else if (ns->was_recent)
        *recent_place(interp, value_text(ns->full, NULL)) = NULL;
}

Namespace *namespace_find(Namespace *context, Text name) {
    if (name_is_absolute(name))
        return find_absolute(context->interp, name);
    if (name.length == 0)
        return context == context->interp->global ? context : NULL;
    return find_by_walking(context, name);
}

/* The namespace that the qualifiers of `name`, which has some before `tail`, lead to. */
static Namespace *follow_qualifiers(Namespace *context, Text name, Text tail) {
    Text qualifiers = without_trailing_colons(text_between(name.at, tail.at));
    return qualifiers.length == 0 ? context->interp->global : namespace_find(context, qualifiers);
}

Namespace *namespace_descend(Namespace *context, Text *name) {
    Text tail = name_tail(*name);
    Namespace *ns = tail.length == name->length ? context : follow_qualifiers(context, *name, tail);
    if (!ns)
        return walk_down(context, name);
    *name = tail;
    return ns;
}

NameLookup namespace_resolve(Namespace *context, Text name) {
    Namespace *global = context->interp->global;
    Text tail = name_tail(name);
    if (tail.length == name.length)
        return (NameLookup){context, context == global ? NULL : global, tail};
    NameLookup lookup = {follow_qualifiers(context, name, tail), NULL, tail};
    if (context != global && !name_is_absolute(name))
        lookup.second = follow_qualifiers(global, name, tail);
    return lookup;
}

Status namespace_from_value(Interp *interp, Value name, Namespace **ns) {
    Text text = TEXT(name);
    *ns = namespace_find(interp->frame->ns, text);
    if (*ns && !(*ns)->dying)
        return TCL_OK;
    if (name_is_absolute(text))
        return interp_fail_about(interp, "TCL LOOKUP NAMESPACE", text.at,
                                 "namespace \"%s\" not found", text.at);
    return interp_fail_about(interp, "TCL LOOKUP NAMESPACE", text.at,
                             "namespace \"%s\" not found in \"%s\"", text.at,
                             CSTRING(namespace_name(interp->frame->ns)));
}

/* --- Paths --- */

static void release_path(Namespace **path, size_t count) {
    for (size_t i = 0; i < count; i++)
        namespace_release(path[i]);
    mem_free(path);
}

void namespace_set_path(Namespace *ns, Namespace *const *path, size_t count) {
    Namespace **old = ns->path;
    size_t old_count = ns->path_count;
    if (count == 0 && old_count == 0)
        return;
    ns->path = count > 0 ? mem_alloc(count * sizeof(Namespace *)) : NULL;
    ns->path_count = count;
    for (size_t i = 0; i < count; i++)
        ns->path[i] = namespace_retain(path[i]);
    release_path(old, old_count);
    namespace_renew_id(ns);
    engine_commands_changed(ns->interp, ns, NULL);
}

/* --- Deleting --- */

void namespace_release(Namespace *ns) {
    if (--ns->references > 0 || ns->activations > 0)
        return;
    release_path(ns->path, ns->path_count);
    table_free(&ns->children);
    table_free(&ns->commands);
    table_free(&ns->variables);
    value_clear(&ns->tail);
    value_clear(&ns->full);
    value_clear(&ns->exports);
    value_clear(&ns->unknown);
    cell_free(ns, sizeof *ns);
}

static void leave_parent(Namespace *ns) {
    if (!ns->parent)
        return;
    forget_recent(ns);
    table_remove(&ns->parent->children, table_find(&ns->parent->children, ns->tail));
    ns->parent = NULL;
}

static void delete_children(void *parent) {
    Table *children = &((Namespace *)parent)->children;
    while (children->count > 0) {
        size_t count;
        SCOPED(mem_cleanup) void **doomed = table_some_pointers(children, &count);
        for (size_t i = 0; i < count; i++)
            namespace_retain(doomed[i]);
        for (size_t i = 0; i < count; i++) {
            namespace_delete(doomed[i]);
            leave_parent(doomed[i]); /* Its own deletion may be what has led here. */
            namespace_release(doomed[i]);
        }
    }
}

/* The same with no recursion, but with callbacks in another order than tclsh's. */
static COLD void delete_from_leaves(Namespace *top) {
    for (Namespace *ns = top; top->children.count > 0;) {
        while (ns->children.count > 0)
            ns = table_next(&ns->children, NULL)->pointer;
        Namespace *parent = namespace_retain(ns->parent);
        namespace_delete(namespace_retain(ns));
        leave_parent(ns);
        namespace_release(ns);
        ns = parent->parent ? parent : top;
        namespace_release(parent);
    }
}

/* Deleting is how a script gets memory back, so it must not need more when there is none. */
static void delete_descendants(Namespace *ns) {
    enum { AMPLE = 4 * RESERVE_MAX_REQUEST };
    if (UNLIKELY(reserve_is_drawn_on()))
        delete_from_leaves(ns);
    else if (!stack_is_low())
        delete_children(ns);
    else if (!mem_has_room(AMPLE) || !stack_extend(delete_children, ns))
        delete_from_leaves(ns);
}

void namespace_empty(Namespace *ns) {
    /* Callbacks can put back what has gone. */
    do {
        if (ns->variables.count > 0)
            var_release_namespace(ns);
        command_delete_all(&ns->commands);
        leave_parent(ns);
        namespace_set_path(ns, NULL, 0);
        if (ns->children.count > 0)
            delete_descendants(ns);
        ensembles_delete(ns);
    } while (ns->commands.count > 0 || ns->children.count > 0);
    if (ns->variables.count > 0)
        var_release_namespace(ns);
    namespace_clear_exports(ns);
}

void namespace_finish_deletion(Namespace *ns) {
    if (ns->emptied && !ns->dead)
        return;
    bool was_dead = ns->dead;
    ns->emptied = true;
    ns->dead = false;
    namespace_retain(ns);
    namespace_empty(ns);
    void (*delete_proc)(void *) = ns->delete_proc;
    ns->delete_proc = NULL;
    if (delete_proc)
        delete_proc(ns->client_data);

    if (ns == ns->interp->global) {
        ns->dying = ns->emptied = false; /* It lasts as long as the interpreter. */
    } else {
        ns->dead = true;
        ns->references -= !was_dead; /* The one that it was made with. */
    }
    namespace_release(ns);
}

/* A suspended coroutine would otherwise keep the namespace that holds it for ever. */
static void delete_coroutines(Namespace *ns) {
    for (size_t i = 0; i < ns->commands.used && ns->activations > 0; i++) {
        Entry *entry = &ns->commands.entries[i];
        if (entry->key && ((Command *)entry->pointer)->holds_frames)
            command_delete(entry->pointer);
    }
}

/* Frames still run in the namespace, but nothing else can reach its contents any more. */
static void hide_contents(Namespace *ns) {
    Interp *interp = ns->interp;
    namespace_name(ns);
    leave_parent(ns);
    if (ns->children.count > 0)
        for (uint32_t i = 0; i < NAME_VERSION_COUNT; i++)
            ++*interp_name_version(interp, i);
    var_forget_namespace(ns);
    if (ns->seen_from_outside)
        TABLE_FOR_EACH (entry, &ns->commands)
            command_announce_change(entry->pointer);
}

void namespace_delete(Namespace *ns) {
    if (ns->dying)
        return;
    namespace_retain(ns);
    void (*before_delete)(void *) = ns->before_delete;
    ns->before_delete = NULL;
    if (before_delete)
        before_delete(ns->client_data);
    delete_coroutines(ns);
    ensembles_delete(ns);
    value_clear(&ns->unknown);

    if (!ns->dying) {
        ns->dying = true;
        if (ns->activations > 0)
            hide_contents(ns);
        else
            namespace_finish_deletion(ns);
    }
    namespace_release(ns);
}
