#include "oo/method.h"

#include "oo/call.h"
#include "oo/class.h"
#include "runtime/variable_place.h"
#include "value/dict.h"
#include "value/list.h"

/* --- Any method --- */

Method *method_new(Definitions *declarer, Value name, const MethodType *type, void *data) {
    Method *method = cell_alloc(sizeof *method);
    *method = (Method){.references = 1, .type = type, .data = data, .declarer = declarer};
    oo_retain(declarer->owner);
    if (name) {
        method->name = value_retain(name);
        char initial = CSTRING(name)[0];
        method->exported = initial >= 'a' && initial <= 'z';
    }
    return method;
}

Method *method_copy(Definitions *declarer, const Method *method) {
    const MethodType *type = method->type;
    Method *copy = method_new(declarer, method->name, type,
                              type && type->copy ? type->copy(method->data) : method->data);
    copy->exported = method->exported;
    return copy;
}

void method_release(Method *method) {
    if (--method->references > 0)
        return;
    if (method->type && method->type->free)
        method->type->free(method->data);
    value_clear(&method->name);
    oo_release(method->declarer->owner);
    cell_free(method, sizeof *method);
}

void method_store(Method **slot, Method *method) {
    Method *old = *slot;
    *slot = method;
    if (old)
        method_release(old);
}

void method_install(Method *method) {
    Definitions *declarer = method->declarer;
    method_store((Method **)&table_insert(&declarer->methods, method->name)->pointer, method);
    definitions_changed(declarer);
}

void method_install_builtins(Definitions *definitions, const BuiltinMethod *rows) {
    for (const BuiltinMethod *row = rows; row->name; row++) {
        Method *method = method_new(definitions, value_new_string(row->name), &row->type, NULL);
        method->exported = row->exported;
        method_install(method);
    }
}

void method_set_exported(Definitions *definitions, Value name, bool exported) {
    Entry *entry = table_insert(&definitions->methods, name);
    if (!entry->pointer)
        entry->pointer = method_new(definitions, entry->key, NULL, NULL);
    ((Method *)entry->pointer)->exported = exported;
    definitions_changed(definitions);
}

Status method_rename(Definitions *definitions, Value name, Value new_name) {
    Interp *interp = definitions->owner->system->interp;
    Entry *entry = table_find(&definitions->methods, name);
    if (!entry)
        return interp_fail_about(interp, "TCL LOOKUP METHOD", CSTRING(name),
                                 "method %s does not exist", CSTRING(name));
    if (new_name && value_equal(name, new_name))
        return interp_fail(interp, "TCL OO RENAME_TO_SELF", "cannot rename method to itself");
    if (new_name && table_find(&definitions->methods, new_name))
        return interp_fail(interp, "TCL OO RENAME_OVER", "method called %s already exists",
                           CSTRING(new_name));
    Method *method = entry->pointer;
    table_remove(&definitions->methods, entry);
    if (new_name) {
        value_store(&method->name, new_name);
        method_install(method);
    } else {
        definitions_changed(definitions);
        method_release(method);
    }
    return TCL_OK;
}

/* --- Procedures --- */

/* A slot of a body that stands for a declared variable. */
typedef struct {
    Value name; /* From the list of declared names, so that every method uses the same key. */
    uint32_t slot;
    uint32_t entry; /* Where the latest object had it. Objects of one class mostly agree. */
} LinkedSlot;

typedef struct {
    Procedure *procedure;
    /* These were worked out for these Locals and this list of names, which is retained. */
    LinkedSlot *linked_slots;
    size_t linked_count;
    uint64_t locals_id;
    Value declared;
} ProcedureMethod;

typedef struct {
    Invocation invocation;
    FrameExtension extension;
    MethodCall *call;
} MethodInvocation;

static const Method *invoked_method(const Invocation *invocation) {
    return call_method(((const MethodInvocation *)invocation)->call);
}

static MethodCall *call_of_extension(FrameExtension *extension) {
    return ((MethodInvocation *)((char *)extension - offsetof(MethodInvocation, extension)))->call;
}

static Var *resolve_declared(FrameExtension *extension, Value name) {
    const MethodCall *call = call_of_extension(extension);
    Value declared = call_method(call)->declarer->variables;
    int64_t place = 0;
    if (!declared || list_find(NULL, value_peek_list(declared), name, &place) != TCL_OK ||
        place < 0)
        return NULL;
    return var_ensure_in_namespace(call->object->ns, name);
}

static Args declared_names(FrameExtension *extension) {
    Value declared = call_method(call_of_extension(extension))->declarer->variables;
    return declared ? list_items(value_peek_list(declared)) : (Args){0};
}

MethodCall *method_call_of_frame(const Frame *frame) {
    bool is_method = frame->extension && frame->extension->resolve == resolve_declared;
    return is_method ? call_of_extension(frame->extension) : NULL;
}

static NOINLINE void plan_links(ProcedureMethod *self, const Locals *locals, Value declared) {
    Args names = list_items(value_peek_list(declared));
    self->linked_slots = mem_resize(self->linked_slots, names.count * sizeof(LinkedSlot));
    self->linked_count = 0;
    for (size_t i = 0; i < names.count; i++) {
        const Entry *slot = table_find(&locals->numbers, names.at[i]);
        if (slot && slot->number >= self->procedure->parameter_count)
            self->linked_slots[self->linked_count++] =
                (LinkedSlot){names.at[i], (uint32_t)slot->number, 0};
    }
    self->locals_id = locals->id;
    value_store(&self->declared, declared);
}

static Var *find_linked(Namespace *ns, LinkedSlot *link) {
    const Table *variables = &ns->variables;
    if (link->entry >= variables->used || variables->entries[link->entry].key != link->name) {
        Var *var = var_ensure_in_namespace(ns, link->name);
        link->entry = (uint32_t)(table_find(variables, link->name) - variables->entries);
        return var;
    }
    return slot_final_var(variables->entries[link->entry].value);
}

static void link_declared(Invocation *invocation, Frame *frame) {
    const Method *method = invoked_method(invocation);
    Value declared = method->declarer->variables;
    ProcedureMethod *self = method->data;
    if (UNLIKELY(self->locals_id != frame->locals->id || self->declared != declared))
        plan_links(self, frame->locals, declared);
    for (size_t i = 0; i < self->linked_count; i++) {
        LinkedSlot *link = &self->linked_slots[i];
        slot_link(&frame->slots[link->slot], find_linked(frame->ns, link));
    }
}

static const char *declarer_kind(const Method *method) {
    return method->declarer->of_class ? "class" : "object";
}

static void add_error_info(Invocation *invocation, Interp *interp, int line) {
    enum { MAX_SHOWN = 60 };
    const Method *method = invoked_method(invocation);
    Text declarer = TEXT(oo_name(method->declarer->owner));
    BUFFER(what);
    if (method->name) {
        Text name = TEXT(method->name);
        buffer_printf(&what, "method \"" CLIPPED_FORMAT "\"", CLIPPED_ARGS(name, MAX_SHOWN));
    } else {
        buffer_add_string(&what, chain_noun(((MethodInvocation *)invocation)->call->chain));
    }
    error_add_info(interp, "\n    (%s \"" CLIPPED_FORMAT "\" %s line %d)", declarer_kind(method),
                   CLIPPED_ARGS(declarer, MAX_SHOWN), buffer_text(&what).at, line);
}

static void describe(Invocation *invocation, Value dict) {
    const MethodCall *call = ((MethodInvocation *)invocation)->call;
    const Method *method = call_method(call);
    dict_put_named(dict, "method", chain_method_name(call->chain, method));
    dict_put_named(dict, declarer_kind(method), oo_name(method->declarer->owner));
}

static Status run_procedure(Interp *interp, MethodCall *call, void *data) {
    static const InvocationKind plain = {.add_error_info = add_error_info, .describe = describe};
    static const InvocationKind linking = {
        .prepare = link_declared, .add_error_info = add_error_info, .describe = describe};
    MethodInvocation invocation = {
        .invocation = {.kind = call_method(call)->declarer->variables ? &linking : &plain,
                       .ns = call->object->ns,
                       .words = call->words,
                       .skip = call->skip,
                       .extension = &invocation.extension,
                       .is_last_act = call->is_last_act},
        .extension = {resolve_declared, declared_names},
        .call = call,
    };
    return procedure_call(interp, ((ProcedureMethod *)data)->procedure, &invocation.invocation);
}

static void free_procedure(void *data) {
    ProcedureMethod *self = data;
    procedure_release(self->procedure);
    value_clear(&self->declared);
    mem_free(self->linked_slots);
    mem_free(self);
}

static ProcedureMethod *wrap_procedure(Procedure *procedure) {
    ProcedureMethod *self = NEW(ProcedureMethod);
    self->procedure = procedure;
    return self;
}

static void *copy_procedure(void *data) {
    Procedure *procedure = ((ProcedureMethod *)data)->procedure;
    procedure->references++;
    return wrap_procedure(procedure);
}

static const MethodType procedure_type = {"method", run_procedure, free_procedure, copy_procedure};

Status method_new_procedure(Definitions *declarer, Value name, Value parameters, Value body,
                            Method **method) {
    Procedure *procedure;
    TRY(procedure_new(declarer->owner->system->interp, parameters, body, &procedure));
    *method = method_new(declarer, name, &procedure_type, wrap_procedure(procedure));
    return TCL_OK;
}

const Procedure *method_procedure(const Method *method) {
    return method->type == &procedure_type ? ((ProcedureMethod *)method->data)->procedure : NULL;
}

Value procedure_parameter_list(const Procedure *procedure) {
    Value list = list_new_empty();
    for (size_t i = 0; i < procedure->parameter_count; i++) {
        const Parameter *parameter = &procedure->parameters[i];
        Value words[] = {parameter->name, parameter->fallback};
        list_push(list, list_new((Args){words, parameter->fallback ? 2 : 1}));
    }
    return list;
}

/* --- Forwards --- */

typedef struct {
    Value prefix; /* A list that scripts never see, so it stays one. */
    CommandCache target;
} Forward;

static Status run_forward(Interp *interp, MethodCall *call, void *data) {
    Forward *self = data;
    Args prefix = list_items(value_peek_list(self->prefix)), arguments = call_arguments(call);
    WORDS(words, prefix.count + arguments.count);
    words_add(&words, prefix);
    words_add(&words, arguments);
    Namespace *ns = call->object->ns;
    Command *command = command_cache_holds(&self->target, ns)
                           ? self->target.command
                           : command_cache_fill(&self->target, ns, prefix.at[0]);
    /* After a trace has run, the name may be looked up again, and not from the object. */
    if (UNLIKELY(command && (command->traced || interp->traces)))
        value_store(&words.args.at[0], command_full_name(command));
    Status status = command_forward_rewritten(interp, command, words.args, call->words, call->skip,
                                              prefix.count);
    return call->is_last_act ? status : command_run_tail_calls(interp, status);
}

static void free_forward(void *data) {
    value_release(((Forward *)data)->prefix);
    mem_free(data);
}

static Forward *forward_new(Value prefix) {
    Forward *self = NEW(Forward);
    self->prefix = value_retain(prefix);
    return self;
}

static void *copy_forward(void *data) {
    return forward_new(((Forward *)data)->prefix);
}

static const MethodType forward_type = {"forward", run_forward, free_forward, copy_forward};

Method *method_new_forward(Definitions *declarer, Value name, Args prefix) {
    return method_new(declarer, name, &forward_type, forward_new(list_new(prefix)));
}

Value method_forward_prefix(const Method *method) {
    if (method->type != &forward_type)
        return NULL;
    return list_value(value_peek_list(((Forward *)method->data)->prefix));
}
