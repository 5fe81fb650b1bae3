/* The methods that oo::object and oo::class are born with. */
#include "commands/object_commands.h"

#include "commands/support.h"
#include "oo/call.h"
#include "oo/class.h"
#include "runtime/array.h"
#include "runtime/eval.h"
#include "runtime/variable_place.h"
#include "value/table_keys.h"

/* --- oo::object --- */

static Status destroy_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 0, 0, NULL));
    Object *object = call->object;
    Status status = oo_destruct(object);
    if (object->command)
        command_delete(object->command);
    return status;
}

static Status eval_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 1, MANY, "arg ?arg ...?"));
    Value script;
    TRY(script_from_words(interp, call_arguments(call), &script));
    Frame frame;
    frame_push(interp, &frame, call->object->ns, call->words);
    Status status = interp_eval(interp, script);
    if (status == TCL_ERROR)
        error_add_info(interp, "\n    (in \"%s eval\" script line %d)",
                       call->chain->access == CALL_PUBLIC ? CSTRING(oo_name(call->object)) : "my",
                       interp->error_line);
    frame_pop(interp, &frame);
    return status;
}

static Status unknown_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 1, MANY, "method ?arg ...?"));
    Object *object = call->object;
    const char *name = CSTRING(call_arguments(call).at[0]);
    Access access = call->chain->access;
    HELD Value list =
        value_retain(object->instance_of.class ? receiver_method_names(receiver_of(object), access)
                                               : list_new_empty());
    Args names = list_items(value_peek_list(list));
    if (names.count == 0)
        return interp_fail_about(interp, "TCL LOOKUP METHOD", name,
                                 "object \"%s\" has no %smethods", CSTRING(oo_name(object)),
                                 access == CALL_PUBLIC ? "visible " : "");
    BUFFER(choices);
    for (size_t i = 0; i < names.count; i++) {
        if (i > 0)
            buffer_add_string(&choices, i + 1 < names.count ? ", " : " or ");
        buffer_add_value(&choices, names.at[i]);
    }
    return interp_fail_about(interp, "TCL LOOKUP METHOD", name, "unknown method \"%s\": must be %s",
                             name, buffer_text(&choices).at);
}

static Status link_variable(Interp *interp, Namespace *ns, Value name) {
    Text text = TEXT(name);
    if (name_is_qualified(text))
        return interp_fail(interp, "TCL UPVAR INVERTED",
                           "variable name \"%s\" illegal: must not contain namespace separator",
                           text.at);
    if (var_name_has_index(text))
        return interp_fail(interp, "TCL UPVAR LOCAL_ELEMENT",
                           "can't define \"%s\": name refers to an element in an array", text.at);
    if (interp->frame->ns == ns && interp->frame->locals)
        return var_declare(interp, name, NULL);
    return var_link_to_namespace(interp, ns, name, name);
}

static Status variable_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    Args names = call_arguments(call);
    for (size_t i = 0; i < names.count; i++)
        TRY(link_variable(interp, call->object->ns, names.at[i]));
    return TCL_OK;
}

static Status varname_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 1, 1, "varName"));
    Value name;
    TRY(var_full_name(interp, call->object->ns, call_arguments(call).at[0], &name));
    return interp_return(interp, name);
}

static Status clone_procedure(Interp *interp, Namespace *from, Namespace *to, Value name) {
    Command *command = table_get(&from->commands, name);
    const Procedure *original = command ? command_procedure(command) : NULL;
    if (!original)
        return TCL_OK;
    HELD Value parameters = value_retain(procedure_parameter_list(original));
    HELD Value body = value_retain(value_new_text(original->body->text));
    Procedure *copy;
    TRY(procedure_new(interp, parameters, body, &copy));
    procedure_install(to, name, copy);
    return TCL_OK;
}

static Status clone_variable(Interp *interp, Namespace *from, Namespace *to, Value name) {
    HELD Value source = value_retain(namespace_qualified(from, TEXT(name)));
    HELD Value target = value_retain(namespace_qualified(to, TEXT(name)));
    if (!var_exists(interp, source, NULL))
        return TCL_OK;
    Var *array;
    TRY(array_find(interp, source, &array));
    if (array) {
        HELD Value pairs = NULL;
        TRY(array_pairs(interp, source, array, NULL, &pairs));
        return array_set(interp, target, pairs);
    }
    Value value;
    TRY(var_get(interp, source, NULL, 0, &value));
    return var_assign(interp, target, value);
}

typedef Status Cloner(Interp *interp, Namespace *from, Namespace *to, Value name);

static Status clone_each(Interp *interp, const Table *table, Namespace *from, Namespace *to,
                         Cloner *clone) {
    HELD Value list = value_retain(list_of_keys(table));
    Args names = list_items(value_peek_list(list));
    for (size_t i = 0; i < names.count; i++)
        TRY(clone(interp, from, to, names.at[i]));
    return TCL_OK;
}

static Status cloned_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 1, 1, "originObject"));
    Object *origin;
    TRY(oo_object_from_value(interp, call_arguments(call).at[0], &origin));
    HELD_OBJECT Object *held = oo_retain(origin);
    Namespace *from = origin->ns, *to = call->object->ns;
    TRY(clone_each(interp, &from->commands, from, to, clone_procedure));
    return clone_each(interp, &from->variables, from, to, clone_variable);
}

/* --- oo::class --- */

/* The first `name_count` arguments name the object and then its namespace. */
static Status instantiate(Interp *interp, const MethodCall *call, size_t name_count,
                          const char *usage) {
    Class *class = oo_as_class(call->object);
    if (!class)
        return interp_fail(interp, "TCL OO INSTANTIATE_NONCLASS", "object \"%s\" is not a class",
                           CSTRING(oo_name(call->object)));
    TRY(call_expect(interp, call, name_count, MANY, usage));
    Value names[2] = {NULL, NULL};
    for (size_t i = 0; i < name_count; i++) {
        names[i] = call_arguments(call).at[i];
        if (value_is(names[i], ""))
            return interp_fail(interp, "TCL OO EMPTY_NAME", "%s name must not be empty",
                               i == 0 ? "object" : "namespace");
    }
    HELD_OBJECT Object *object = NULL;
    TRY(oo_instantiate(class, (ObjectNames){names[0], names[1]}, call->words,
                       call->skip + name_count, &object));
    return interp_return(interp, oo_name(object));
}

static Status new_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    return instantiate(interp, call, 0, "?arg ...?");
}

static Status create_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    return instantiate(interp, call, 1, "objectName ?arg ...?");
}

static Status create_with_namespace_method(Interp *interp, MethodCall *call, UNUSED void *data) {
    return instantiate(interp, call, 2, "objectName namespaceName ?arg ...?");
}

static Status class_constructor(Interp *interp, MethodCall *call, UNUSED void *data) {
    TRY(call_expect(interp, call, 0, 1, "?definitionScript?"));
    if (call_arguments(call).count == 0)
        return TCL_OK;
    WORDS(words, 3);
    words_add(&words, ARGS(value_new_string("::oo::define"), oo_name(call->object),
                           call_arguments(call).at[0]));
    return interp_invoke(interp, words.args);
}

/* --- Installing --- */

/* clang-format off */
#define CORE_METHOD(name, run, exported)                                                          \
    {name, exported, {"core method: \"" name "\"", run, NULL, NULL}}
/* clang-format on */

static const BuiltinMethod object_methods[] = {
    CORE_METHOD("destroy", destroy_method, true),
    CORE_METHOD("eval", eval_method, false),
    CORE_METHOD("unknown", unknown_method, false),
    CORE_METHOD("variable", variable_method, false),
    CORE_METHOD("varname", varname_method, false),
    {"<cloned>", false, {"method", cloned_method, NULL, NULL}},
    {0},
};

static const BuiltinMethod class_methods[] = {
    CORE_METHOD("create", create_method, true),
    CORE_METHOD("new", new_method, true),
    CORE_METHOD("createWithNamespace", create_with_namespace_method, false),
    {0},
};

void object_methods_install(ObjectSystem *system) {
    static const MethodType constructor = {"oo::class constructor", class_constructor, NULL, NULL};
    Class *metaclass = system->metaclass;
    method_install_builtins(&system->root->definitions, object_methods);
    method_install_builtins(&metaclass->definitions, class_methods);
    metaclass->constructor = method_new(&metaclass->definitions, NULL, &constructor, NULL);
    method_set_exported(oo_own_definitions(oo_class_object(metaclass)), value_new_string("new"),
                        false);
}
