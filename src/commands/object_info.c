/* `info object` and `info class`. */
#include "commands/object_commands.h"

#include "base/glob.h"
#include "oo/chain.h"
#include "oo/class.h"
#include "oo/method.h"
#include "runtime/variable.h"
#include "value/keyword.h"
#include "value/list.h"

static Status class_from_value(Interp *interp, Value name, Class **class) {
    Object *object;
    TRY(oo_object_from_value(interp, name, &object));
    if (!(*class = oo_as_class(object)))
        return interp_fail_about(interp, "TCL LOOKUP CLASS", CSTRING(name), "\"%s\" is not a class",
                                 CSTRING(name));
    return TCL_OK;
}

static bool passes(Value name, Args patterns) {
    return patterns.count == 0 || glob_match(TEXT(patterns.at[0]), TEXT(name), false);
}

/* --- Questions that classes and objects both answer --- */

typedef struct {
    const Definitions *definitions;
    Receiver receiver;
} Subject;

static bool is_class_question(const Builtin *row);

/* The two tables have the same functions, so the row that was called says which is meant. */
static Status find_subject(Interp *interp, Args args, Subject *subject) {
    if (is_class_question(interp->builtin)) {
        Class *class;
        TRY(class_from_value(interp, args.at[1], &class));
        *subject = (Subject){&class->definitions, {class, NULL}};
        return TCL_OK;
    }
    static const Definitions none;
    Object *object;
    TRY(oo_object_from_value(interp, args.at[1], &object));
    *subject = (Subject){object->own ? object->own : &none, receiver_of(object)};
    return TCL_OK;
}

static Status find_method(Interp *interp, Args args, const Method **method) {
    Subject subject;
    TRY(find_subject(interp, args, &subject));
    *method = table_get(&subject.definitions->methods, args.at[2]);
    if (!*method || !(*method)->type)
        return interp_fail_about(interp, "TCL LOOKUP METHOD", CSTRING(args.at[2]),
                                 "unknown method \"%s\"", CSTRING(args.at[2]));
    return TCL_OK;
}

static Status call_command(Interp *interp, Args args) {
    Subject subject;
    TRY(find_subject(interp, args, &subject));
    const Chain *chain = chain_for_method(subject.receiver, args.at[2], CALL_PUBLIC);
    if (chain->count == chain->filter_count)
        return interp_fail(interp, NULL, "cannot construct any call chain");
    return interp_return(interp, chain_describe(chain, 0));
}

static const char no_definition[] = "definition not available for this kind of method";

static Value definition_of(const Procedure *procedure) {
    return list_new(
        ARGS(procedure_parameter_list(procedure), value_new_text(procedure->body->text)));
}

static Status definition_command(Interp *interp, Args args) {
    const Method *method;
    TRY(find_method(interp, args, &method));
    if (!method_procedure(method))
        return interp_fail_about(interp, "TCL LOOKUP METHOD", CSTRING(args.at[2]), no_definition);
    return interp_return(interp, definition_of(method_procedure(method)));
}

static Status forward_command(Interp *interp, Args args) {
    const Method *method;
    TRY(find_method(interp, args, &method));
    Value prefix = method_forward_prefix(method);
    if (!prefix)
        return interp_fail_about(interp, "TCL LOOKUP METHOD", CSTRING(args.at[2]),
                                 "prefix argument list not available for this kind of method");
    return interp_return(interp, prefix);
}

static Status methodtype_command(Interp *interp, Args args) {
    const Method *method;
    TRY(find_method(interp, args, &method));
    return interp_return_string(interp, method->type->name);
}

static const char *const methods_options[] = {"-all", "-localprivate", "-private", NULL};
enum { METHODS_ALL, METHODS_LOCAL_PRIVATE, METHODS_PRIVATE };

static Status methods_command(Interp *interp, Args args) {
    Subject subject;
    TRY(find_subject(interp, args, &subject));
    bool inherited = false, local_private = false;
    Access access = CALL_PUBLIC;
    for (size_t i = 2; i < args.count; i++) {
        int option;
        TRY(keyword_find(interp, args.at[i], methods_options, "option", &option));
        if (option == METHODS_ALL) {
            inherited = true;
        } else {
            access = CALL_PRIVATE;
            local_private = option == METHODS_LOCAL_PRIVATE;
        }
    }
    if (inherited)
        return interp_return(interp, receiver_method_names(subject.receiver, access));
    if (local_private)
        return TCL_OK; /* Only tclsh's own C code can make such methods. */
    SCOPED(entries_free) Entries found = table_matching(&subject.definitions->methods, (Text){0});
    Value names = list_new_empty();
    for (size_t i = 0; i < found.count; i++) {
        const Method *method = found.at[i]->pointer;
        if (method->type && (method->exported || access == CALL_PRIVATE))
            list_push(names, method->name);
    }
    return interp_return(interp, names);
}

static Status filters_command(Interp *interp, Args args) {
    Subject subject;
    TRY(find_subject(interp, args, &subject));
    return interp_return(interp, definitions_filters(subject.definitions));
}

static Status mixins_command(Interp *interp, Args args) {
    Subject subject;
    TRY(find_subject(interp, args, &subject));
    return interp_return(interp, ties_names(subject.definitions->mixins));
}

static Status variables_command(Interp *interp, Args args) {
    Subject subject;
    TRY(find_subject(interp, args, &subject));
    return interp_return(interp, definitions_variables(subject.definitions));
}

/* --- info object --- */

static bool mixes_in(const Object *object, const Class *class) {
    for (size_t i = 0; object->own && i < object->own->mixins.count; i++)
        if (class_inherits(object->own->mixins.at[i].class, class))
            return true;
    return false;
}

static Status class_command(Interp *interp, Args args) {
    Object *object;
    TRY(oo_object_from_value(interp, args.at[1], &object));
    if (args.count == 2)
        return interp_return(interp, oo_class_name(object->instance_of.class));
    Class *class;
    TRY(class_from_value(interp, args.at[2], &class));
    return interp_return_bool(interp, class_inherits(object->instance_of.class, class) ||
                                          mixes_in(object, class));
}

static const char *const categories[] = {"class", "metaclass", "mixin", "object", "typeof", NULL};
typedef enum { IS_CLASS, IS_METACLASS, IS_MIXIN, IS_OBJECT, IS_TYPEOF } Category;

static bool is_in_category(const Object *object, Category category, const Class *class) {
    switch (category) {
    case IS_OBJECT: return true;
    case IS_CLASS: return object->is_class;
    case IS_TYPEOF: return class_inherits(object->instance_of.class, class);
    case IS_METACLASS:
        return object->is_class && class_inherits(object->as_class, object->system->metaclass);
    case IS_MIXIN: break;
    }
    return mixes_in(object, class);
}

static Status isa_command(Interp *interp, Args args) {
    int category;
    TRY(keyword_find(interp, args.at[1], categories, "category", &category));
    bool takes_class = category == IS_MIXIN || category == IS_TYPEOF;
    if (args.count != (takes_class ? 4 : 3))
        return interp_wrong_args(interp, args, 2, takes_class ? "objName className" : "objName");
    Object *object = oo_find(interp, args.at[2]);
    Object *class = takes_class ? oo_find(interp, args.at[3]) : NULL;
    return interp_return_bool(
        interp, object && is_in_category(object, category, class ? oo_as_class(class) : NULL));
}

static Status namespace_command(Interp *interp, Args args) {
    Object *object;
    TRY(oo_object_from_value(interp, args.at[1], &object));
    return interp_return(interp, namespace_name(object->ns));
}

static Status vars_command(Interp *interp, Args args) {
    Object *object;
    TRY(oo_object_from_value(interp, args.at[1], &object));
    Text pattern = args.count > 2 ? TEXT(args.at[2]) : (Text){0};
    SCOPED(entries_free) Entries found = table_matching(&object->ns->variables, pattern);
    Value names = list_new_empty();
    for (size_t i = 0; i < found.count; i++)
        if (slot_is_set(found.at[i]->value) || slot_is_link(found.at[i]->value))
            list_push(names, found.at[i]->key);
    return interp_return(interp, names);
}

/* --- info class --- */

static Status return_life_event(Interp *interp, Args args, bool is_constructor) {
    Class *class;
    TRY(class_from_value(interp, args.at[1], &class));
    const Method *method = is_constructor ? class->constructor : class->destructor;
    if (!method)
        return TCL_OK;
    const Procedure *procedure = method_procedure(method);
    if (!procedure)
        return interp_fail(interp, "TCL OO METHOD_TYPE", no_definition);
    return interp_return(interp, is_constructor ? definition_of(procedure)
                                                : value_new_text(procedure->body->text));
}

static Status constructor_command(Interp *interp, Args args) {
    return return_life_event(interp, args, true);
}

static Status destructor_command(Interp *interp, Args args) {
    return return_life_event(interp, args, false);
}

static Value add_dependants(Value names, const Link *ring, Args patterns) {
    for (const Link *link = ring->next; link != ring; link = link->next) {
        Object *dependant = ((const Tie *)link)->dependant;
        bool mixes_in_own_class = link != &dependant->instance_of.link &&
                                  ring == &dependant->instance_of.class->instances;
        if (dependant->command && !mixes_in_own_class && passes(oo_name(dependant), patterns))
            list_push(names, oo_name(dependant));
    }
    return names;
}

static Status instances_command(Interp *interp, Args args) {
    Class *class;
    TRY(class_from_value(interp, args.at[1], &class));
    return interp_return(interp,
                         add_dependants(list_new_empty(), &class->instances, args_from(args, 2)));
}

static Status subclasses_command(Interp *interp, Args args) {
    Class *class;
    TRY(class_from_value(interp, args.at[1], &class));
    Value names = add_dependants(list_new_empty(), &class->subclasses, args_from(args, 2));
    return interp_return(interp, add_dependants(names, &class->mixing_classes, args_from(args, 2)));
}

static Status superclasses_command(Interp *interp, Args args) {
    Class *class;
    TRY(class_from_value(interp, args.at[1], &class));
    return interp_return(interp, ties_names(class->superclasses));
}

/* clang-format off */
#define COMMON_QUESTIONS(subject)                                                                 \
    {"call", subject " methodName", 2, 2, call_command,                                           \
     "List the implementations that a call would run through", NULL},                             \
    {"definition", subject " methodName", 2, 2, definition_command,                               \
     "Give a method's parameters and body", NULL},                                                \
    {"filters", subject, 1, 1, filters_command, "List the filters", NULL},                        \
    {"forward", subject " methodName", 2, 2, forward_command,                                     \
     "Give the command that a method forwards to", NULL},                                         \
    {"methods", subject " ?-option value ...?", 1, MANY, methods_command, "List the methods",     \
     methods_options},                                                                            \
    {"methodtype", subject " methodName", 2, 2, methodtype_command,                               \
     "Tell how a method is implemented", NULL},                                                   \
    {"mixins", subject, 1, 1, mixins_command, "List the classes that are mixed in", NULL},        \
    {"variables", subject, 1, 1, variables_command, "List the declared variables", NULL}
/* clang-format on */

static const Builtin object_questions[] = {
    COMMON_QUESTIONS("objName"),
    {"class", "objName ?className?", 1, 2, class_command,
     "Give the object's class, or tell whether it is of a class", NULL},
    {"isa", "category objName ?arg ...?", 2, MANY, isa_command,
     "Tell whether something is an object of some kind", categories},
    {"namespace", "objName", 1, 1, namespace_command, "Give the object's namespace", NULL},
    {"vars", "objName ?pattern?", 1, 2, vars_command, "List the variables that are set", NULL},
    {0},
};

static const Builtin class_questions[] = {
    COMMON_QUESTIONS("className"),
    {"constructor", "className", 1, 1, constructor_command,
     "Give the constructor's parameters and body", NULL},
    {"destructor", "className", 1, 1, destructor_command, "Give the destructor's body", NULL},
    {"instances", "className ?pattern?", 1, 2, instances_command, "List the instances", NULL},
    {"subclasses", "className ?pattern?", 1, 2, subclasses_command, "List the direct subclasses",
     NULL},
    {"superclasses", "className", 1, 1, superclasses_command, "List the direct superclasses", NULL},
    {0},
};

static bool is_class_question(const Builtin *row) {
    return (uintptr_t)row - (uintptr_t)class_questions < sizeof class_questions;
}

void object_info_install(Interp *interp) {
    builtin_install_ensemble(interp, "::oo::InfoObject", "::oo::InfoObject", "Tell about an object",
                             object_questions);
    builtin_install_ensemble(interp, "::oo::InfoClass", "::oo::InfoClass", "Tell about a class",
                             class_questions);
    builtin_map_subcommand(interp, "info", "object", "::oo::InfoObject");
    builtin_map_subcommand(interp, "info", "class", "::oo::InfoClass");
}
