/* Slots: the definitions that are lists. Each is an instance of oo::Slot, whose methods do all they
 * do through the instance's `Get` and `Set`. */
#include "commands/object_commands.h"

#include "oo/call.h"
#include "oo/class.h"
#include "runtime/variable_place.h"
#include "value/list.h"

/* --- oo::Slot --- */

static Status call_own(Interp *interp, const MethodCall *call, const char *method, Args arguments) {
    WORDS(words, 2 + arguments.count);
    words_add(&words, ARGS(call->object->system->my, value_new_string(method)));
    words_add(&words, arguments);
    return call_private(interp, call->object, words.args);
}

static Status set_operation(Interp *interp, MethodCall *call, UNUSED void *data) {
    return call_own(interp, call, "Set", ARGS(list_new(call_arguments(call))));
}

static Status clear_operation(Interp *interp, MethodCall *call, void *data) {
    TRY(call_expect(interp, call, 0, 0, NULL));
    return set_operation(interp, call, data);
}

static Status append_operation(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_own(interp, call, "Get", (Args){0}));
    HELD Value list = interp_take_result(interp);
    TRY(list_replace(interp, &list, LIST_MAX_LENGTH, 0, call_arguments(call)));
    return call_own(interp, call, "Set", ARGS(list));
}

static Status default_operation(Interp *interp, MethodCall *call, UNUSED void *data) {
    Args arguments = call_arguments(call);
    if (arguments.count > 0 && CSTRING(arguments.at[0])[0] == '-')
        return call_later_step(interp, call, call->step + 1, call->words, call->skip);
    return call_own(interp, call, "--default-operation", arguments);
}

static Status abstract_get(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 0, 0, NULL));
    return interp_fail(interp, NULL, "unimplemented");
}

static Status abstract_set(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 1, 1, "list"));
    return interp_fail(interp, NULL, "unimplemented");
}

static const BuiltinMethod slot_methods[] = {
    {"Get", false, {"method", abstract_get, NULL, NULL}},
    {"Set", false, {"method", abstract_set, NULL, NULL}},
    {"-set", true, {"method", set_operation, NULL, NULL}},
    {"-append", true, {"method", append_operation, NULL, NULL}},
    {"-clear", true, {"method", clear_operation, NULL, NULL}},
    {"unknown", false, {"method", default_operation, NULL, NULL}},
    {0},
};

/* --- What the built-in slots hold --- */

static Status set_filters(UNUSED Interp *interp, Definitions *definitions, Args names) {
    value_store(&definitions->filters, list_new(names));
    definitions_changed(definitions);
    return TCL_OK;
}

static Status set_variables(Interp *interp, Definitions *definitions, Args names) {
    SCOPED(table_free) Table seen = {0};
    HELD Value distinct = value_retain(list_new_empty());
    for (size_t i = 0; i < names.count; i++) {
        Text name = TEXT(names.at[i]);
        if (name_is_qualified(name) || var_name_has_index(name))
            return interp_fail(interp, "TCL OO BAD_DECLVAR",
                               "invalid declared variable name \"%s\": must not %s", name.at,
                               name_is_qualified(name) ? "contain namespace separators"
                                                       : "refer to an array element");
        if (table_insert(&seen, names.at[i])->number++ == 0)
            list_push(distinct, names.at[i]);
    }
    value_store(&definitions->variables, distinct);
    return TCL_OK;
}

/* Gives a block that the caller frees, even on failure. */
static Status find_classes(Interp *interp, Args names, const char *complaint, Class ***classes) {
    *classes = mem_alloc((names.count + 1) * sizeof(Class *));
    for (size_t i = 0; i < names.count; i++)
        TRY(define_find_class(interp, names.at[i], complaint, &(*classes)[i]));
    return TCL_OK;
}

static Value get_mixins(const Definitions *definitions) {
    return ties_names(definitions->mixins);
}

static Status set_mixins(Interp *interp, Definitions *definitions, Args names) {
    SCOPED(mem_cleanup) Class **mixins = NULL;
    TRY(find_classes(interp, names, "may only mix in classes", &mixins));
    for (size_t i = 0; definitions->of_class && i < names.count; i++)
        if (class_inherits(mixins[i], definitions->owner->as_class))
            return interp_fail(interp, "TCL OO SELF_MIXIN", "may not mix a class into itself");
    definitions_set_mixins(definitions, mixins, names.count);
    return TCL_OK;
}

static Value get_superclasses(const Definitions *definitions) {
    return ties_names(definitions->owner->as_class->superclasses);
}

static Status set_superclasses(Interp *interp, Definitions *definitions, Args names) {
    const ObjectSystem *system = definitions->owner->system;
    Class *class = definitions->owner->as_class;
    if (class == system->root)
        return interp_fail(interp, "TCL OO MONKEY_BUSINESS",
                           "may not modify the superclass of the root object");
    SCOPED(mem_cleanup) Class **parents = NULL;
    TRY(find_classes(interp, names, "only a class can be a superclass", &parents));
    for (size_t i = 0; i < names.count; i++) {
        for (size_t j = 0; j < i; j++)
            if (parents[j] == parents[i])
                return interp_fail(interp, "TCL OO REPETITIOUS",
                                   "class should only be a direct superclass once");
        if (class_inherits(parents[i], class))
            return interp_fail(interp, "TCL OO CIRCULARITY",
                               "attempt to form circular dependency graph");
    }
    if (names.count == 0) {
        bool makes_classes = class != system->metaclass && class_inherits(class, system->metaclass);
        parents[0] = makes_classes ? system->metaclass : system->root;
    }
    class_set_superclasses(class, parents, size_max(names.count, 1));
    return TCL_OK;
}

/* --- The built-in slots --- */

typedef struct {
    const char *name;
    bool of_class;
    bool replaces; /* When it is given no operation; otherwise it appends. */
    const char *usage;
    Value (*get)(const Definitions *definitions);
    Status (*set)(Interp *interp, Definitions *definitions, Args items);
    MethodType getter, setter;
} Slot;

static Status get_slot(Interp *interp, MethodCall *call, void *data) {
    const Slot *slot = data;
    TRY(call_expect(interp, call, 0, 0, NULL));
    Definitions *definitions;
    TRY(define_target(interp, slot->of_class, &definitions));
    return interp_return(interp, slot->get(definitions));
}

static Status set_slot(Interp *interp, MethodCall *call, void *data) {
    const Slot *slot = data;
    TRY(call_expect(interp, call, 1, 1, slot->usage));
    Definitions *definitions;
    TRY(define_target(interp, slot->of_class, &definitions));
    HELD_LIST List *items = NULL;
    TRY(value_to_list(interp, call_arguments(call).at[0], &items));
    return slot->set(interp, definitions, list_items(items));
}

/* clang-format off */
#define SLOT(name, ...)                                                                           \
    {"::oo::" name, __VA_ARGS__, {"core method: " name " Getter", get_slot, NULL, NULL},          \
     {"core method: " name " Setter", set_slot, NULL, NULL}}
/* clang-format on */

static const Slot slots[] = {
    SLOT("define::filter", true, false, "filterList", definitions_filters, set_filters),
    SLOT("define::mixin", true, true, "mixinList", get_mixins, set_mixins),
    SLOT("define::superclass", true, true, "superclassList", get_superclasses, set_superclasses),
    SLOT("define::variable", true, false, "variableList", definitions_variables, set_variables),
    SLOT("objdefine::filter", false, false, "filterList", definitions_filters, set_filters),
    SLOT("objdefine::mixin", false, true, "mixinList", get_mixins, set_mixins),
    SLOT("objdefine::variable", false, false, "variableList", definitions_variables, set_variables),
};

static void set_default_operation(Definitions *definitions, const char *operation) {
    Args prefix = ARGS(definitions->owner->system->my, value_new_string(operation));
    method_install(
        method_new_forward(definitions, value_new_string("--default-operation"), prefix));
}

/* Borrowed. */
static Object *make_instance(Class *class, const char *name) {
    HELD Value command = value_retain(value_new_string(name));
    HELD_OBJECT Object *object = NULL;
    (void)oo_allocate(class, (ObjectNames){command, NULL}, &object);
    return object;
}

void object_slots_install(ObjectSystem *system) {
    Class *slot_class = make_instance(system->metaclass, "::oo::Slot")->as_class;
    method_install_builtins(&slot_class->definitions, slot_methods);
    set_default_operation(&slot_class->definitions, "-append");
    method_set_exported(&slot_class->definitions, value_new_string("destroy"), false);

    Value get = value_new_string("Get"), set = value_new_string("Set");
    for (const Slot *slot = slots; slot < slots + COUNT_OF(slots); slot++) {
        Definitions *own = oo_own_definitions(make_instance(slot_class, slot->name));
        method_install(method_new(own, get, &slot->getter, (void *)slot));
        method_install(method_new(own, set, &slot->setter, (void *)slot));
        if (slot->replaces)
            set_default_operation(own, "-set");
    }
}
