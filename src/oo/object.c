#include "oo/object.h"

#include "base/stack.h"
#include "oo/call.h"
#include "oo/class.h"
#include "system/event.h"

/* --- Names --- */

Value oo_name(Object *object) {
    const Command *command = object->command;
    if (!command)
        return value_empty();
    if (object->name_tail != command->name || object->name_namespace_id != command->ns->id) {
        bool is_named_like_namespace =
            command->name == object->ns->tail && command->ns == object->ns->parent;
        value_store(&object->name, is_named_like_namespace ? namespace_name(object->ns)
                                                           : command_full_name(command));
        value_store(&object->name_tail, command->name);
        object->name_namespace_id = command->ns->id;
    }
    return object->name;
}

Object *oo_find(Interp *interp, Value name) {
    Command *command = command_from_value(interp, name);
    if (!command || command_original(command)->proc != oo_object_command)
        return NULL;
    Object *object = command_original(command)->data;
    return object->instance_of.class ? object : NULL;
}

Status oo_object_from_value(Interp *interp, Value name, Object **object) {
    if (!(*object = oo_find(interp, name)))
        return interp_fail_about(interp, "TCL LOOKUP OBJECT", CSTRING(name),
                                 "%s does not refer to an object", CSTRING(name));
    return TCL_OK;
}

Definitions *oo_own_definitions(Object *object) {
    if (!object->own) {
        object->own = NEW(Definitions);
        object->own->owner = object;
    }
    return object->own;
}

/* --- Destroying --- */

void oo_free(Object *object) {
    value_clear(&object->name);
    value_clear(&object->name_tail);
    namespace_release(object->ns);
    if (object->own)
        chain_cache_clear(&object->own->cache);
    if (object->as_class)
        chain_cache_clear(&object->as_class->definitions.cache);
    mem_free(object->own);
    mem_free(object->as_class);
    cell_free(object, sizeof *object);
}

Status oo_destruct(Object *object) {
    if (object->destructed || object->system->interp->deleted)
        return TCL_OK;
    object->destructed = true;
    return call_life_event(object, CHAIN_DESTRUCTOR, (Args){&object->system->my, 0}, 0);
}

static void destruct_in_background(Object *object) {
    Interp *interp = object->system->interp;
    if (!object->destructed && !interp->deleted &&
        chain_for_life_event(receiver_of(object), CHAIN_DESTRUCTOR)->count > 0) {
        Outcome outcome = outcome_save(interp, TCL_OK);
        Status status = oo_destruct(object);
        if (status != TCL_OK)
            background_error(interp, status);
        outcome_restore(interp, &outcome);
    }
    object->destructed = true;
}

static void destroy_dependants(void *data) {
    Class *class = data;
    Link *rings[] = {&class->mixing_classes, &class->subclasses, &class->instances};
    for (size_t i = 0; i < COUNT_OF(rings);) {
        if (rings[i]->next == rings[i]) {
            i++;
            continue;
        }
        Tie *tie = (Tie *)rings[i]->next;
        tie_unlink(tie); /* The dependant may be part of the way through its destruction. */
        oo_destroy(tie->dependant);
        i = 0; /* A destructor may have added to any ring. */
    }
}

static void destroy_class_dependants(Object *object) {
    Class *class = oo_as_class(object);
    if (class)
        stack_insist(destroy_dependants, class);
}

/* Each of these three can be deleted first, which then destroys the object. */
static void delete_commands_and_namespace(Object *object) {
    Namespace *ns = object->ns;
    if (object->command)
        command_delete(object->command);
    object->command = NULL;
    if (object->my)
        command_delete(object->my);
    object->my = NULL;
    if (ns->before_delete) {
        ns->before_delete = NULL;
        namespace_delete(ns);
    }
}

void oo_destroy(Object *object) {
    if (object->dying)
        return;
    object->dying = true;
    destroy_class_dependants(object);
    destruct_in_background(object);
    delete_commands_and_namespace(object);

    if (object->own)
        definitions_clear(object->own);
    if (object->is_class) {
        destroy_class_dependants(object);
        class_clear(object->as_class);
    }
    tie_cut(&object->instance_of);
    oo_release(object); /* The reference that it was made with. */
}

/* The two commands hold a reference each, since one may outlast the object by its own traces. */
static void command_deleted(void *data) {
    HELD_OBJECT Object *object = data;
    oo_destroy(object);
    object->command = NULL;
}

static void my_deleted(void *data) {
    HELD_OBJECT Object *object = data;
    object->my = NULL;
}

static void namespace_deleted(void *data) {
    oo_destroy(data);
}

/* --- Making --- */

static Namespace *make_namespace(ObjectSystem *system, Value name) {
    Namespace *ns = NULL;
    if (name && namespace_create(system->interp, TEXT(name), &ns) == TCL_OK)
        return ns;
    if (name)
        interp_reset_result(system->interp);
    Namespace *parent = system->home;
    if (UNLIKELY(parent->dying))
        parent = namespace_ensure(system->interp, "::oo");
    do {
        static const char prefix[] = "Obj";
        NumberText room;
        Text number = number_format_int((int64_t)++system->objects_made, &room);
        char tail[sizeof prefix + sizeof room];
        memcpy(mempcpy(tail, prefix, sizeof prefix - 1), number.at, number.length);
        ns = namespace_create_child(
            parent, value_new_text((Text){tail, sizeof prefix - 1 + number.length}));
    } while (!ns);
    return ns;
}

static Command *add_command(Object *object, Namespace *ns, Value name, CommandProc *proc,
                            CommandFree *free) {
    Command *command = command_create_in(ns, name, proc, oo_retain(object), free);
    if (!command)
        oo_release(object);
    return command;
}

/* Gives a reference to an object that has no class and no command of its own yet. */
static Object *object_in_namespace(ObjectSystem *system, Namespace *ns) {
    Object *object = cell_alloc(sizeof *object);
    *object = (Object){.references = 2, .system = system, .ns = namespace_retain(ns)};
    ns->client_data = object;
    ns->before_delete = namespace_deleted;
    namespace_set_path(ns, &system->helpers, 1);
    object->my = add_command(object, ns, system->my, oo_my_command, my_deleted);
    ns->likeness = system->likeness;
    return object;
}

static Class *make_bare_class(Object *object) {
    const ObjectSystem *system = object->system;
    namespace_set_path(object->ns, (Namespace *[]){system->helpers, system->home}, 2);
    return class_attach(object);
}

static void join_class(Object *object, Class *class) {
    ObjectSystem *system = object->system;
    tie_bind(&object->instance_of, object, class, &class->instances);
    if (!object->is_class && class_inherits(class, system->metaclass))
        class_set_superclasses(make_bare_class(object), &system->root,
                               oo_class_object(system->root)->dying ? 0 : 1);
}

Status oo_allocate(Class *class, ObjectNames names, Object **made) {
    Object *class_object = oo_class_object(class);
    ObjectSystem *system = class_object->system;
    Interp *interp = system->interp;
    if (!class_object->command || !class_object->is_class || interp->deleted)
        return interp_fail(interp, "TCL OO MONKEY_BUSINESS",
                           "can't create an object of a class that has been deleted");
    Namespace *parent = NULL;
    HELD Value tail = NULL;
    if (names.command) {
        Text name = TEXT(names.command);
        parent = namespace_descend_creating(interp->frame->ns, &name);
        if (table_find_text(&parent->commands, name))
            return interp_fail(interp, "TCL OO OVERWRITE_OBJECT",
                               "can't create object \"%s\": command already exists with that name",
                               CSTRING(names.command));
        tail = value_retain(value_new_text(name));
    }
    Namespace *ns = make_namespace(system, names.ns);
    Object *object = *made = object_in_namespace(system, ns);
    join_class(object, class);
    object->command = add_command(object, parent ? parent : ns->parent, tail ? tail : ns->tail,
                                  oo_object_command, command_deleted);
    if (!object->command)
        oo_destroy(object);
    return TCL_OK;
}

Status oo_instantiate(Class *class, ObjectNames names, Args words, size_t skip, Object **made) {
    TRY(oo_allocate(class, names, made));
    Object *object = *made;
    Interp *interp = object->system->interp;
    Status status =
        object->dying ? TCL_OK : call_life_event(object, CHAIN_CONSTRUCTOR, words, skip);
    if (status != TCL_ERROR && object->dying)
        return interp_fail(interp, "TCL OO STILLBORN", "object deleted in constructor");
    if (status == TCL_OK)
        return TCL_OK;
    oo_destroy(object);
    return TCL_ERROR;
}

/* A class may be mixed into its own object, which is not to die with the class. */
static void drop_self_mixin(Object *object) {
    Ties mixins = object->own ? object->own->mixins : (Ties){0};
    SCOPED(mem_cleanup) Class **others = NULL;
    size_t count = 0;
    for (size_t i = 0; i < mixins.count; i++)
        if (mixins.at[i].class != object->as_class)
            ARRAY_PUSH(others, count, mixins.at[i].class);
    if (count < mixins.count)
        definitions_set_mixins(object->own, others, count);
}

void oo_change_class(Object *object, Class *class) {
    HELD_OBJECT Object *held = oo_retain(object);
    tie_cut(&object->instance_of);
    join_class(object, class);
    if (object->own)
        definitions_changed(object->own);
    if (object->is_class && !class_inherits(class, object->system->metaclass)) {
        drop_self_mixin(object);
        destroy_class_dependants(object);
        class_clear(object->as_class);
        object->is_class = false;
    }
}

/* --- The system --- */

static void free_system(void *data, UNUSED Interp *interp) {
    ObjectSystem *system = data;
    oo_release(oo_class_object(system->root));
    oo_release(oo_class_object(system->metaclass));
    namespace_release(system->home);
    namespace_release(system->helpers);
    value_release(system->my);
    value_release(system->unknown);
    mem_free(system);
}

static Class *make_founding_class(ObjectSystem *system, const char *name) {
    Object *object = object_in_namespace(system, make_namespace(system, NULL));
    object->command = add_command(object, system->home, value_new_string(name), oo_object_command,
                                  command_deleted);
    return make_bare_class(object);
}

ObjectSystem *oo_system_new(Interp *interp) {
    ObjectSystem *system = NEW(ObjectSystem);
    *system = (ObjectSystem){
        .interp = interp,
        .home = namespace_retain(namespace_ensure(interp, "::oo")),
        .helpers = namespace_retain(namespace_ensure(interp, "::oo::Helpers")),
        .my = value_retain(value_new_string("my")),
        .unknown = value_retain(value_new_string("unknown")),
        .epoch = 1,
    };
    system->likeness = system->helpers->id;
    interp_attach(interp, "TclOO", system, free_system);
    system->root = make_founding_class(system, "object");
    system->metaclass = make_founding_class(system, "class");
    class_set_superclasses(system->metaclass, &system->root, 1);
    join_class(oo_class_object(system->root), system->metaclass);
    join_class(oo_class_object(system->metaclass), system->metaclass);
    return system;
}
