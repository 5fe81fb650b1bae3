#include "engine/procedure.h"

#include "engine/compile.h"
#include "engine/run.h"
#include "engine/vm.h"
#include "value/list.h"
#include "value/shortage.h"

/* --- Making procedures --- */

static Status check_parameter_name(Interp *interp, Value name) {
    const char *code = "TCL OPERATION PROC FORMALARGUMENTFORMAT";
    Text text = TEXT(name);
    if (text.length == 0)
        return interp_fail(interp, code, "argument with no name");
    for (const char *at = text.at; at < text_end(text) - 1; at++) {
        if (*at == '(' && text_end(text)[-1] == ')')
            return interp_fail(interp, code, "formal parameter \"%s\" is an array element",
                               text.at);
        if (at[0] == ':' && at[1] == ':')
            return interp_fail(interp, code, "formal parameter \"%s\" is not a simple name",
                               text.at);
    }
    return TCL_OK;
}

static Status add_parameter(Interp *interp, Procedure *procedure, Value specifier) {
    HELD_LIST List *fields = NULL;
    TRY(value_to_list(interp, specifier, &fields));
    if (fields->count > 2)
        return interp_fail(interp, "TCL OPERATION PROC FORMALARGUMENTFORMAT",
                           "too many fields in argument specifier \"%s\"", CSTRING(specifier));
    Value name = fields->count > 0 ? fields->at[0] : value_empty();
    TRY(check_parameter_name(interp, name));
    procedure->parameters[procedure->parameter_count++] =
        (Parameter){value_retain(name), fields->count > 1 ? value_retain(fields->at[1]) : NULL};
    procedure->variadic = value_is(name, "args");
    return TCL_OK;
}

Status procedure_new(Interp *interp, Value parameters, Value body, Procedure **procedure) {
    HELD_LIST List *specifiers = NULL;
    TRY(value_to_list(interp, parameters, &specifiers));
    TRY(shortage_foresee(interp, specifiers->count * sizeof(Parameter) + TEXT(body).length));
    TRY(shortage_check(interp));
    Procedure *made = mem_alloc_zeroed(sizeof *made + specifiers->count * sizeof(Parameter));
    made->references = 1;
    for (size_t i = 0; i < specifiers->count; i++) {
        if (add_parameter(interp, made, specifiers->at[i]) != TCL_OK) {
            procedure_release(made);
            return TCL_ERROR;
        }
    }
    made->body = source_new(TEXT(body), engine_origin(interp, body));
    *procedure = made;
    return TCL_OK;
}

void procedure_release(void *data) {
    Procedure *procedure = data;
    if (--procedure->references > 0)
        return;
    for (size_t i = 0; i < procedure->parameter_count; i++) {
        value_clear(&procedure->parameters[i].name);
        value_clear(&procedure->parameters[i].fallback);
    }
    if (procedure->code)
        code_release(procedure->code);
    value_clear(&procedure->lambda_parameters);
    source_release(procedure->body);
    mem_free(procedure);
}

static void forget_command(void *data) {
    Procedure *procedure = data;
    procedure->command = NULL;
    procedure_release(procedure);
}

Command *procedure_install(Namespace *ns, Value name, Procedure *procedure) {
    Command *command = command_create_in(ns, name, procedure_command, procedure, forget_command);
    if (command)
        procedure->command = command;
    else
        procedure_release(procedure);
    return command;
}

Procedure *command_procedure(Command *command) {
    command = command_original(command);
    return command->proc == procedure_command ? command->data : NULL;
}

/* --- Calling them --- */

Code *procedure_recompile(Interp *interp, Procedure *procedure, Namespace *ns) {
    Code *old = procedure->code;
    procedure->code = compile_procedure(interp, procedure, ns);
    if (old)
        code_release(old);
    return procedure->code;
}

static size_t fixed_count(const Procedure *procedure) {
    return procedure->parameter_count - procedure->variadic;
}

static Value quoted_word(Value word) {
    BUFFER(quoted);
    list_text_add(&quoted, TEXT(word));
    return value_new_text(buffer_text(&quoted));
}

static COLD void fail_usage(Interp *interp, const Procedure *procedure, Args words, size_t skip,
                            const char *usage_name) {
    HELD Value shown = value_retain(list_new_empty());
    if (usage_name) {
        list_push(shown, value_new_string(usage_name));
    } else {
        list_push(shown, quoted_word(words.at[0]));
        for (size_t i = 1; i < skip; i++)
            list_push(shown,
                      procedure->lambda_parameters ? value_new_string("lambdaExpr") : words.at[i]);
    }
    const char *rest = NULL;
    for (size_t i = 0; i < procedure->parameter_count; i++) {
        const Parameter *parameter = &procedure->parameters[i];
        if (parameter->fallback)
            list_push(shown, value_printf("?%s?", CSTRING(parameter->name)));
        else if (i == fixed_count(procedure))
            rest = "?arg ...?";
        else
            list_push(shown, parameter->name);
    }
    interp_wrong_args_showing(interp, words, list_items(value_peek_list(shown)), rest);
}

bool procedure_accepts(Interp *interp, const Procedure *procedure, Args words, size_t skip,
                       const char *usage_name) {
    size_t count = words.count - skip;
    bool accepts = procedure->variadic || count <= procedure->parameter_count;
    for (size_t i = count; i < fixed_count(procedure); i++)
        accepts &= procedure->parameters[i].fallback != NULL;
    if (!accepts)
        fail_usage(interp, procedure, words, skip, usage_name);
    return accepts;
}

void procedure_bind(const Procedure *procedure, Args arguments, Value *slots) {
    size_t fixed = fixed_count(procedure);
    for (size_t i = 0; i < fixed; i++)
        slots[i] =
            value_retain(i < arguments.count ? arguments.at[i] : procedure->parameters[i].fallback);
    if (procedure->variadic)
        slots[fixed] =
            value_retain(list_new(args_from(arguments, size_min(fixed, arguments.count))));
}

static ALWAYS_INLINE Status call(Interp *interp, Procedure *procedure, Namespace *ns, Args words,
                                 size_t skip) {
    Run *run = run_push_call(interp, procedure, ns, words, skip, NULL);
    return run ? vm_run(interp, run) : TCL_ERROR;
}

Status procedure_command(Interp *interp, Args args, void *data) {
    Procedure *procedure = data;
    return call(interp, procedure, procedure->command->ns, args, 1);
}

Status procedure_call(Interp *interp, Procedure *procedure, Invocation *invocation) {
    Run *run = run_push_call(interp, procedure, invocation->ns, invocation->words, invocation->skip,
                             invocation);
    if (!run)
        return TCL_ERROR;
    run->own_frame.extension = invocation->extension;
    if (invocation->kind->prepare)
        invocation->kind->prepare(invocation, &run->own_frame);
    Status status = vm_run(interp, run);
    if (UNLIKELY(interp->tail_call) && !invocation->is_last_act)
        return command_run_tail_calls(interp, status);
    return status;
}

/* --- Lambdas ---
 *
 * A lambda stays a list, and its Procedure is cached in its body. So one that is put together for
 * each call, as in `apply [list x {...} $ns]`, is still compiled only once. */

static void release_cached_procedure(Tcl_Obj *object) {
    procedure_release(object->internalRep.otherValuePtr);
}

static const Tcl_ObjType lambda_body_type = {"lambdaBody", release_cached_procedure,
                                             object_copy_only_text, NULL, NULL};

static Procedure *cached_procedure(const List *parts) {
    if (!value_has_type(parts->at[1], &lambda_body_type))
        return NULL;
    Procedure *procedure = value_object(parts->at[1])->internalRep.otherValuePtr;
    Value parameters = procedure->lambda_parameters;
    return parameters == parts->at[0] || value_equal(parameters, parts->at[0]) ? procedure : NULL;
}

static NOINLINE Status cache_procedure(Interp *interp, Value lambda, List *parts,
                                       Procedure **procedure) {
    if (procedure_new(interp, parts->at[0], parts->at[1], procedure) != TCL_OK) {
        error_add_info(interp, "\n    (parsing lambda expression \"%s\")", CSTRING(lambda));
        return TCL_ERROR;
    }
    (*procedure)->lambda_parameters = value_retain(parts->at[0]);
    Tcl_Obj *body = value_box(parts->at[1]);
    value_store(&parts->at[1], value_from_object(body));
    value_text(parts->at[1], NULL);
    object_set_type(body, &lambda_body_type);
    body->internalRep.otherValuePtr = *procedure;
    return TCL_OK;
}

static Status find_lambda_namespace(Interp *interp, Value name, Namespace **ns) {
    HELD Value absolute =
        value_retain(name_is_absolute(TEXT(name)) ? name : value_printf("::%s", CSTRING(name)));
    return namespace_from_value(interp, absolute, ns);
}

Status lambda_from_value(Interp *interp, Value lambda, Procedure **procedure, Namespace **ns) {
    HELD_LIST List *parts = NULL;
    if (value_to_list(NULL, lambda, &parts) != TCL_OK || parts->count < 2 || parts->count > 3)
        return interp_fail(interp, "TCL VALUE LAMBDA",
                           "can't interpret \"%s\" as a lambda expression", CSTRING(lambda));
    *procedure = cached_procedure(parts);
    if (UNLIKELY(!*procedure))
        TRY(cache_procedure(interp, lambda, parts, procedure));
    *ns = interp->global;
    return parts->count == 3 ? find_lambda_namespace(interp, parts->at[2], ns) : TCL_OK;
}

Status lambda_apply(Interp *interp, Args args) {
    Procedure *procedure;
    Namespace *ns;
    TRY(lambda_from_value(interp, args.at[1], &procedure, &ns));
    return call(interp, procedure, ns, args, 2);
}
