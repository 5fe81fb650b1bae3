/* oo::copy. */
#include "oo/call.h"
#include "oo/class.h"

/* A block that the caller frees. */
static Class **classes_of(Ties ties) {
    Class **classes = mem_alloc(ties.count * sizeof(Class *));
    for (size_t i = 0; i < ties.count; i++)
        classes[i] = ties.at[i].class;
    return classes;
}

static void copy_definitions(Definitions *to, const Definitions *from) {
    TABLE_FOR_EACH (entry, &from->methods)
        method_install(method_copy(to, entry->pointer));
    if (from->filters)
        value_store(&to->filters, from->filters);
    if (from->variables)
        value_store(&to->variables, from->variables);
    SCOPED(mem_cleanup) Class **mixins = classes_of(from->mixins);
    definitions_set_mixins(to, mixins, from->mixins.count);
}

static void copy_class(Class *to, const Class *from) {
    copy_definitions(&to->definitions, &from->definitions);
    if (from->constructor)
        method_store(&to->constructor, method_copy(&to->definitions, from->constructor));
    if (from->destructor)
        method_store(&to->destructor, method_copy(&to->definitions, from->destructor));
    SCOPED(mem_cleanup) Class **superclasses = classes_of(from->superclasses);
    class_set_superclasses(to, superclasses, from->superclasses.count);
}

static Status announce_copy(Interp *interp, Object *copy, Object *original) {
    WORDS(words, 3);
    words_add(&words, ARGS(oo_name(copy), value_new_string("<cloned>"), oo_name(original)));
    Status status = call_private(interp, copy, words.args);
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (while performing post-copy callback)");
    if (status != TCL_OK)
        oo_destroy(copy);
    return status == TCL_OK ? TCL_OK : TCL_ERROR;
}

Status oo_copy(Object *original, ObjectNames names, Object **made) {
    const ObjectSystem *system = original->system;
    if (oo_as_class(original) == system->metaclass)
        return interp_fail(system->interp, "TCL OO CLONING_CLASS",
                           "may not clone the class of classes");
    HELD_OBJECT Object *held = oo_retain(original);
    TRY(oo_allocate(original->instance_of.class, names, made));
    Object *copy = *made;
    if (original->own && !copy->dying)
        copy_definitions(oo_own_definitions(copy), original->own);
    if (original->is_class && !copy->dying)
        copy_class(class_attach(copy), original->as_class);
    return announce_copy(system->interp, copy, original);
}
