/* The life of compiled code, and withdrawing it when the commands that it relied on change. */
#include "engine/code.h"

#include "engine/compile.h"
#include "runtime/eval.h"

/* Where a name in `bound_names` has been bound. */
enum { BOUND_GLOBAL = 1 << 0, BOUND_BELOW_TCL = 1 << 1 };

Code *code_new(Interp *interp, Namespace *ns) {
    Code *code = NEW(Code);
    code->references = 1;
    code->interp = interp;
    code->ns = namespace_retain(ns);
    code->next = interp->codes;
    code->link = &interp->codes;
    if (code->next)
        code->next->link = &code->next;
    interp->codes = code;
    return code;
}

static void detach(Code *code) {
    *code->link = code->next;
    if (code->next)
        code->next->link = code->link;
    namespace_release(code->ns);
    code->ns = NULL;
    code->interp = NULL;
    code->visited = 0;
}

static void free_side_tables(Code *code) {
    for (size_t i = 0; i < code->source_count; i++)
        source_release(code->sources[i]);
    for (size_t i = 0; i < code->span_count; i++)
        value_clear(&code->spans[i].note);
    mem_free(code->sources);
    mem_free(code->positions);
    mem_free(code->spans);
    mem_free(code->literals);
    mem_free(code->handlers);
}

void code_free(Code *code) {
    if (code->interp)
        detach(code);
    for (size_t i = 1; i <= code->constant_count; i++)
        value_release(*(code->constants - i));
    for (size_t i = 0; i < code->call_count; i++)
        value_release(code->calls[i].name);
    for (size_t i = 0; i < code->variable_count; i++)
        value_release(code->variables[i].name);
    for (size_t i = 0; i < code->locals.count; i++)
        value_release(code->locals.names[i]);
    for (size_t i = 0; i < code->jump_table_count; i++)
        table_free(&code->jump_tables[i]);
    table_free(&code->locals.numbers);
    mem_free(code->locals.names);
    mem_free(code->instructions);
    if (code->constant_count > 0)
        mem_free(code->constants - code->constant_count);
    mem_free(code->calls);
    mem_free(code->variables);
    mem_free(code->jump_tables);
    mem_free(code->functions);
    free_side_tables(code);
    mem_free(code);
}

static bool hides_builtins(const Namespace *ns) {
    for (size_t i = 0; i < ns->path_count; i++)
        if (ns->path[i]->shadows_builtins)
            return true;
    return ns->shadows_builtins;
}

bool code_may_roam(Code *code, Namespace *ns) {
    if (code->interp != ns->interp || hides_builtins(ns) || hides_builtins(code->ns))
        return false;
    code->visited = ns->id;
    return true;
}

static uint64_t name_bit(Value name) {
    return UINT64_C(1) << value_hash(name) % 64;
}

static unsigned bound_kind(const Namespace *ns) {
    if (ns == ns->interp->global)
        return BOUND_GLOBAL;
    return ns->parent && ns->parent->parent == ns->interp->global &&
                   strcmp(ns->parent->name, "tcl") == 0
               ? BOUND_BELOW_TCL
               : 0;
}

void code_bind(Code *code, const Command *command) {
    code->bound |= name_bit(command->name);
    table_insert(&code->interp->bound_names, command->name)->number |= bound_kind(command->ns);
}

void code_withdraw(Code *code) {
    for (size_t i = 0; i < code->span_count; i++)
        if (code->spans[i].inlined)
            code->instructions[code->spans[i].start].op = OP_WITHDRAWN;
    detach(code);
}

/* Withdraws the code that relies on any of `names`; with `ns`, only what may be running there. */
static void withdraw_dependents(Interp *interp, uint64_t names, const Namespace *ns) {
    for (Code *code = interp->codes, *next; code; code = next) {
        next = code->next;
        bool in_reach = !ns || code->ns == ns || code->visited != 0 || code->ns->path_count > 0;
        if ((code->bound & names) && in_reach)
            code_withdraw(code);
    }
}

static void withdraw_all(Interp *interp) {
    while (interp->codes)
        code_withdraw(interp->codes);
}

/* The namespace from which a command `name` in `ns` would be found in place of a built-in. */
static Namespace *shadowed_from(Namespace *ns, Value name) {
    Namespace *global = ns->interp->global;
    if (ns == global || !ns->parent)
        return NULL;
    if (strcmp(ns->name, "mathfunc") == 0 && strcmp(ns->parent->name, "tcl") == 0 &&
        ns->parent->parent != global)
        return ns->parent->parent;
    return compile_may_inline(TEXT(name)) ? ns : NULL;
}

void engine_commands_changed(Interp *interp, Namespace *ns, Value name) {
    if (!ns) {
        withdraw_all(interp);
        return;
    }
    if (!name) {
        if (hides_builtins(ns))
            withdraw_dependents(interp, UINT64_MAX, ns);
        return;
    }
    Entry *bound = table_find(&interp->bound_names, name);
    if (bound && (bound->number & bound_kind(ns)))
        withdraw_dependents(interp, name_bit(name), NULL);
    Namespace *shadowed = shadowed_from(ns, name);
    if (shadowed) {
        shadowed->shadows_builtins = true;
        if (bound)
            withdraw_dependents(interp, name_bit(name), shadowed);
    }
}

void engine_detach(Interp *interp) {
    withdraw_all(interp);
    if (interp->list_call)
        code_release(interp->list_call);
    interp->list_call = NULL;
    table_free(&interp->bound_names);
    value_clear(&interp->script_file);
}
