/* `oo::define` and `oo::objdefine`, which run a script in a frame that knows what it defines. */
#include "commands/object_commands.h"

#include "oo/class.h"
#include "oo/method.h"
#include "runtime/eval.h"
#include "value/list.h"

static const char class_language[] = "::oo::define", object_language[] = "::oo::objdefine";

/* --- The frame --- */

typedef struct {
    FrameExtension extension;
    Object *subject;
} DefineFrame;

static struct Var *resolve_nothing(UNUSED FrameExtension *self, UNUSED Value name) {
    return NULL;
}

static DefineFrame *as_define_frame(const Frame *frame) {
    bool is_ours = frame->extension && frame->extension->resolve == resolve_nothing;
    return is_ours ? (DefineFrame *)frame->extension : NULL;
}

static Status current_subject(Interp *interp, Object **subject) {
    const DefineFrame *frame = as_define_frame(interp->frame);
    if (!frame)
        return interp_fail(interp, "TCL OO MONKEY_BUSINESS",
                           "this command may only be called from within the context of an "
                           "::oo::define or ::oo::objdefine command");
    *subject = frame->subject;
    if (frame->subject->dying)
        return interp_fail(interp, "TCL OO MONKEY_BUSINESS",
                           "this command cannot be called when the object has been deleted");
    return TCL_OK;
}

Status define_target(Interp *interp, bool of_class, Definitions **definitions) {
    Object *subject;
    TRY(current_subject(interp, &subject));
    if (of_class && !subject->is_class)
        return interp_fail(interp, "TCL OO MONKEY_BUSINESS", "attempt to misuse API");
    *definitions = of_class ? &subject->as_class->definitions : oo_own_definitions(subject);
    return TCL_OK;
}

Status define_find_class(Interp *interp, Value name, const char *complaint, Class **class) {
    Frame *inner = interp->frame;
    while (as_define_frame(interp->frame))
        interp->frame = interp->frame->caller;
    Object *object;
    Status status = oo_object_from_value(interp, name, &object);
    interp->frame = inner;
    TRY(status);
    if (!(*class = oo_as_class(object)))
        return interp_fail_about(interp, "TCL LOOKUP CLASS", CSTRING(name), "%s", complaint);
    return TCL_OK;
}

/* The command of the current namespace that has this name, or that alone starts with it. */
static Command *find_abbreviated(Interp *interp, Value word) {
    const Table *commands = &interp->frame->ns->commands;
    Command *found = table_get(commands, word);
    Text start = TEXT(word);
    if (found || start.length == 0)
        return found;
    TABLE_FOR_EACH (entry, commands) {
        if (text_starts_with(TEXT(entry->key), start)) {
            if (found)
                return NULL;
            found = entry->pointer;
        }
    }
    return found;
}

static Status unknown_definition_command(Interp *interp, Args args) {
    if (args.count < 2)
        return interp_fail(interp, "TCL OO BAD_UNKNOWN", "bad call of unknown handler");
    Object *subject;
    TRY(current_subject(interp, &subject));
    Command *command = find_abbreviated(interp, args.at[1]);
    if (!command)
        return command_fail_missing(interp, args.at[1]);
    HELD Value prefix = value_retain(list_new(ARGS(command->name)));
    return interp_invoke_prefix(interp, prefix, args_from(args, 2));
}

/* The definition is the words from `first` on. */
static Status run_words(Interp *interp, Args args, size_t first) {
    Command *command = find_abbreviated(interp, args.at[first]);
    WORDS(words, args.count - first);
    words_add(&words, ARGS(command ? command_full_name(command) : args.at[first]));
    words_add(&words, args_from(args, first + 1));
    if (!command)
        command = command_from_value(interp, words.args.at[0]);
    return command_run_tail_calls(
        interp, command_forward_rewritten(interp, command, words.args, args, first + 1, 1));
}

static Status run_script(Interp *interp, Object *subject, Value script, const char *noun) {
    enum { MAX_SHOWN = 30 };
    HELD Value first_name = value_retain(oo_name(subject));
    Status status = interp_eval(interp, script);
    if (status == TCL_ERROR) {
        Text name = TEXT(subject->dying ? first_name : oo_name(subject));
        error_add_info(interp, "\n    (in definition script for %s \"" CLIPPED_FORMAT "\" line %d)",
                       noun, CLIPPED_ARGS(name, MAX_SHOWN), interp->error_line);
    }
    return status;
}

typedef struct {
    const char *language; /* The namespace of the commands that it may use. */
    const char *noun;
    size_t first; /* The word at which the script, or the single command, starts. */
} DefineForm;

static Status run_definition(Interp *interp, Object *subject, Args args, DefineForm form) {
    Namespace *ns = namespace_find(interp->global, text_of(form.language));
    if (!ns)
        return interp_fail(interp, "TCL OO MONKEY_BUSINESS",
                           "cannot process definitions; support namespace deleted");
    HELD_OBJECT Object *held = oo_retain(subject);
    DefineFrame context = {{.resolve = resolve_nothing}, subject};
    Frame frame;
    frame_push(interp, &frame, ns, args);
    frame.extension = &context.extension;
    Status status = args.count == form.first + 1
                        ? run_script(interp, subject, args.at[form.first], form.noun)
                        : run_words(interp, args, form.first);
    frame_pop(interp, &frame);
    return status;
}

static Status define_command(Interp *interp, Args args) {
    Object *class;
    TRY(oo_object_from_value(interp, args.at[1], &class));
    if (!class->is_class)
        return interp_fail_about(interp, "TCL LOOKUP CLASS", CSTRING(args.at[1]),
                                 "%s does not refer to a class", CSTRING(args.at[1]));
    return run_definition(interp, class, args, (DefineForm){class_language, "class", 2});
}

static Status objdefine_command(Interp *interp, Args args) {
    Object *object;
    TRY(oo_object_from_value(interp, args.at[1], &object));
    return run_definition(interp, object, args, (DefineForm){object_language, "object", 2});
}

static Status self_command(Interp *interp, Args args) {
    Object *class;
    TRY(current_subject(interp, &class));
    return run_definition(interp, class, args, (DefineForm){object_language, "class object", 1});
}

/* --- Definitions that classes and objects both take --- */

static bool is_class_definition(const Builtin *row);

/* The two tables have the same functions, so the row that was called says which is meant. */
static Status row_target(Interp *interp, Definitions **definitions) {
    return define_target(interp, is_class_definition(interp->builtin), definitions);
}

static Status method_command(Interp *interp, Args args) {
    Definitions *definitions;
    Method *method;
    TRY(row_target(interp, &definitions));
    TRY(method_new_procedure(definitions, args.at[1], args.at[2], args.at[3], &method));
    method_install(method);
    return TCL_OK;
}

static Status forward_command(Interp *interp, Args args) {
    Definitions *definitions;
    TRY(row_target(interp, &definitions));
    method_install(method_new_forward(definitions, args.at[1], args_from(args, 2)));
    return TCL_OK;
}

static Status deletemethod_command(Interp *interp, Args args) {
    Definitions *definitions;
    TRY(row_target(interp, &definitions));
    for (size_t i = 1; i < args.count; i++)
        TRY(method_rename(definitions, args.at[i], NULL));
    return TCL_OK;
}

static Status renamemethod_command(Interp *interp, Args args) {
    Definitions *definitions;
    TRY(row_target(interp, &definitions));
    return method_rename(definitions, args.at[1], args.at[2]);
}

static Status set_exported(Interp *interp, Args args, bool exported) {
    Definitions *definitions;
    TRY(row_target(interp, &definitions));
    for (size_t i = 1; i < args.count; i++)
        method_set_exported(definitions, args.at[i], exported);
    return TCL_OK;
}

static Status export_command(Interp *interp, Args args) {
    return set_exported(interp, args, true);
}

static Status unexport_command(Interp *interp, Args args) {
    return set_exported(interp, args, false);
}

/* --- Definitions of one or the other --- */

static Status define_life_event(Interp *interp, bool is_constructor, Value parameters, Value body) {
    Definitions *definitions;
    TRY(define_target(interp, true, &definitions));
    Method *method = NULL;
    if (!value_is(body, ""))
        TRY(method_new_procedure(definitions, NULL, parameters, body, &method));
    Class *class = definitions->owner->as_class;
    method_store(is_constructor ? &class->constructor : &class->destructor, method);
    definitions_changed(definitions);
    return TCL_OK;
}

static Status constructor_command(Interp *interp, Args args) {
    return define_life_event(interp, true, args.at[1], args.at[2]);
}

static Status destructor_command(Interp *interp, Args args) {
    return define_life_event(interp, false, value_empty(), args.at[1]);
}

static Status class_command(Interp *interp, Args args) {
    const char *code = "TCL OO MONKEY_BUSINESS";
    Object *object;
    TRY(current_subject(interp, &object));
    if (oo_as_class(object) == object->system->root)
        return interp_fail(interp, code, "may not modify the class of the root object class");
    if (oo_as_class(object) == object->system->metaclass)
        return interp_fail(interp, code, "may not modify the class of the class of classes");
    Class *class;
    TRY(define_find_class(interp, args.at[1], "the class of an object must be a class", &class));
    if (class == oo_as_class(object))
        return interp_fail(interp, code, "may not change classes into an instance of themselves");
    if (class != object->instance_of.class)
        oo_change_class(object, class);
    return TCL_OK;
}

/* clang-format off */
#define COMMON_DEFINITIONS                                                                        \
    {"deletemethod", "name ?name ...?", 1, MANY, deletemethod_command, "Remove methods", NULL},   \
    {"export", "name ?name ...?", 1, MANY, export_command, "Let anyone call methods", NULL},      \
    {"forward", "name cmdName ?arg ...?", 2, MANY, forward_command,                               \
     "Define a method that passes its arguments to a command", NULL},                             \
    {"method", "name args body", 3, 3, method_command, "Define a method", NULL},                  \
    {"renamemethod", "oldName newName", 2, 2, renamemethod_command, "Rename a method", NULL},     \
    {"unexport", "name ?name ...?", 1, MANY, unexport_command,                                    \
     "Let only the object itself call methods", NULL}
/* clang-format on */

static const Builtin class_definitions[] = {
    COMMON_DEFINITIONS,
    {"constructor", "arguments body", 2, 2, constructor_command,
     "Define what runs when an instance is made", NULL},
    {"destructor", "body", 1, 1, destructor_command,
     "Define what runs when an instance is destroyed", NULL},
    {"self", "arg ?arg ...?", 1, MANY, self_command, "Define things on the class as an object",
     NULL},
    {0},
};

static bool is_class_definition(const Builtin *row) {
    return (uintptr_t)row - (uintptr_t)class_definitions < sizeof class_definitions;
}

static const Builtin object_definitions[] = {
    COMMON_DEFINITIONS,
    {"class", "className", 1, 1, class_command, "Change the class of the object", NULL},
    {0},
};

static const Builtin define_builtins[] = {
    {"define", "className arg ?arg ...?", 2, MANY, define_command,
     "Define things on a class, for its instances", NULL},
    {"objdefine", "objectName arg ?arg ...?", 2, MANY, objdefine_command,
     "Define things on one object", NULL},
    {"UnknownDefinition", "name ?arg ...?", 0, MANY, unknown_definition_command,
     "Run a definition whose name is abbreviated", NULL},
    {0},
};

static void install_language(Interp *interp, const char *name, const Builtin *rows) {
    builtin_install(interp, name, rows);
    value_store(&namespace_ensure(interp, name)->unknown,
                value_new_string("::oo::UnknownDefinition"));
}

void object_define_install(Interp *interp) {
    builtin_install(interp, "::oo", define_builtins);
    install_language(interp, class_language, class_definitions);
    install_language(interp, object_language, object_definitions);
}
