/* The part of command.h that finds commands, and caches what it finds. */
#include "runtime/command.h"

Status command_fail_missing(Interp *interp, Value name) {
    return interp_fail_about(interp, "TCL LOOKUP COMMAND", CSTRING(name),
                             "invalid command name \"%s\"", CSTRING(name));
}

Status command_fail_unknown(Interp *interp, Value name) {
    return interp_fail_about(interp, "TCL LOOKUP COMMAND", CSTRING(name), "unknown command \"%s\"",
                             CSTRING(name));
}

/* Looks in one of the places that a look-up from `context` tries, and leaves its mark there.
 * `simple`, if not NULL, is the same name, and has no qualifiers. */
static Command *find_below(Namespace *ns, const Namespace *context, Text name, Value simple) {
    if (!simple) {
        bool absolute = name_is_absolute(name);
        ns = namespace_descend(ns, &name);
        if (name_is_qualified(name)) {
            ns->child_was_missed |= !absolute;
            return NULL;
        }
    }
    if (simple && ns == context)
        ns->seen_from_within = true;
    else
        ns->seen_from_outside = true;
    Entry *entry =
        simple ? table_find(&ns->commands, simple) : table_find_text(&ns->commands, name);
    return entry ? entry->pointer : NULL;
}

static Command *search(Namespace *ns, Text name, Value simple) {
    Command *command = find_below(ns, ns, name, simple);
    if (command || name_is_absolute(name))
        return command;
    for (size_t i = 0; i < ns->path_count; i++)
        if (!ns->path[i]->dying && (command = find_below(ns->path[i], ns, name, simple)))
            return command;
    Namespace *global = ns->interp->global;
    return ns == global ? NULL : find_below(global, ns, name, simple);
}

Command *command_find(Namespace *ns, Text name) {
    if (name_is_qualified(name))
        return search(ns, name, NULL);
    HELD Value simple = value_retain(value_new_text(name));
    return search(ns, name, simple);
}

static NOINLINE Command *search_and_fill(CommandCache *cache, Namespace *ns, Value name) {
    Text text = TEXT(name), tail = name_tail(text);
    Value simple = tail.length == text.length ? name : NULL;
    Command *command = search(ns, text, simple);
    if (!command) {
        *cache = (CommandCache){0};
        return NULL;
    }
    const uint64_t *counter =
        interp_name_version(ns->interp, simple ? value_hash(name) : text_hash(tail));
    uint64_t likeness = simple || name_is_absolute(text) ? ns->likeness : 0;
    *cache =
        (CommandCache){command, ns->id, counter, *counter, likeness, simple && command->ns == ns};
    return command;
}

Command *command_cache_fill(CommandCache *cache, Namespace *ns, Value name) {
    if (ns->likeness == 0 || ns->likeness != cache->likeness || *cache->counter != cache->version)
        return search_and_fill(cache, ns, name);
    ns->seen_from_within = true;
    cache->namespace_id = ns->id;
    if (cache->is_own)
        cache->command = ns->commands.entries[ns->commands.first].pointer;
    return cache->command;
}

/* The internal form is a CommandCache, and whether the name is absolute. An absolute name is looked
 * up from the global namespace, so that one cache serves every caller. */
static void free_command_name(Tcl_Obj *object) {
    cell_free(object->internalRep.ptrAndLongRep.ptr, sizeof(CommandCache));
}

static const Tcl_ObjType command_name_type = {"cmdName", free_command_name, object_copy_only_text,
                                              NULL, NULL};

static Command *through_cache(Interp *interp, Tcl_Obj *name) {
    CommandCache *cache = name->internalRep.ptrAndLongRep.ptr;
    Namespace *ns = name->internalRep.ptrAndLongRep.value ? interp->global : interp->frame->ns;
    if (LIKELY(command_cache_holds(cache, ns)))
        return cache->command;
    return command_cache_fill(cache, ns, value_from_object(name));
}

static NOINLINE Command *find_and_cache(Interp *interp, Value name) {
    Text text = TEXT(name);
    /* A simple name is quick to find, so a form that the value has already is worth more. */
    if (value_is_immediate(name) || (value_object(name)->typePtr && !name_is_qualified(text)))
        return search(interp->frame->ns, text, name);
    Tcl_Obj *object = value_object(name);
    CommandCache *cache = cell_alloc(sizeof *cache);
    *cache = (CommandCache){0};
    object_set_type(object, &command_name_type);
    object->internalRep.ptrAndLongRep.ptr = cache;
    object->internalRep.ptrAndLongRep.value = name_is_absolute(text);
    return through_cache(interp, object);
}

Command *command_from_value(Interp *interp, Value name) {
    if (LIKELY(value_has_type(name, &command_name_type)))
        return through_cache(interp, value_object(name));
    return find_and_cache(interp, name);
}
