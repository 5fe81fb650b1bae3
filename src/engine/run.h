/* Starting and ending a Run, and reaching its registers. The quick cases are inline, for the VM. */
#ifndef PINION_ENGINE_RUN_H
#define PINION_ENGINE_RUN_H

#include "engine/activation.h"
#include "runtime/variable.h"

/* --- Starting and ending --- */

static inline size_t run_size(const Code *code) {
    return sizeof(Run) + code->register_count * sizeof(Value);
}

/* Makes a Run the innermost activation. Its first `filled` registers are left for the caller. */
static ALWAYS_INLINE Run *run_push(Interp *interp, Code *code, size_t filled) {
    Run *run = cell_alloc(run_size(code));
    code->references++;
    run->head = (Activation){interp->activation, interp->frame, code};
    run->pc = code->instructions;
    run->procedure = NULL;
    run->spare = NULL;
    /* The empty statement keeps this a loop: for so few words, a call of memset is slower. */
    for (size_t i = filled; i < code->register_count; i++) {
        run->registers[i] = NULL;
        __asm__("");
    }
    interp->activation = &run->head;
    return run;
}

/* Replaces the procedure's code, if it has any, with code for `ns`. Borrowed. */
Code *procedure_recompile(Interp *interp, Procedure *procedure, Namespace *ns);

/* Whether the arguments suit the parameters. If not, raises the error. */
bool procedure_accepts(Interp *interp, const Procedure *procedure, Args words, size_t skip,
                       const char *usage_name);

/* Fills in the parameters, for a call that does not simply have one argument for each. */
void procedure_bind(const Procedure *procedure, Args arguments, Value *slots);

/* Pushes the Run and the frame for a call. NULL, with an error, if the arguments are wrong. */
static ALWAYS_INLINE Run *run_push_call(Interp *interp, Procedure *procedure, Namespace *ns,
                                        Args words, size_t skip, Invocation *invocation) {
    Args arguments = args_from(words, skip);
    bool one_each = arguments.count == procedure->parameter_count && !procedure->variadic;
    if (!one_each && !procedure_accepts(interp, procedure, words, skip,
                                        invocation ? invocation->kind->usage_name : NULL))
        return NULL;
    Code *code = procedure->code;
    if (UNLIKELY(!code || !code_suits(code, ns)))
        code = procedure_recompile(interp, procedure, ns);

    Run *run = run_push(interp, code, procedure->parameter_count);
    if (LIKELY(one_each)) {
        for (size_t i = 0; i < arguments.count; i++)
            run->registers[i] = value_retain(arguments.at[i]);
    } else {
        procedure_bind(procedure, arguments, run->registers);
    }
    procedure->references++;
    run->procedure = procedure;
    run->invocation = invocation;
    run->head.frame = &run->own_frame;
    frame_push(interp, &run->own_frame, ns, words);
    run->own_frame.locals = &code->locals;
    run->own_frame.slots = run->registers;
    return run;
}

/* Whether the slot holds an object or a Var, and so cannot just be overwritten. */
static inline bool slot_is_counted(Value slot) {
    return !value_is_immediate(slot) && slot;
}

static ALWAYS_INLINE void temps_release(Value *temps, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (slot_is_counted(temps[i]))
            value_clear(&temps[i]);
}

/* The rarer parts of leaving a procedure. */
void run_finish_frame(Interp *interp, Run *run);

static ALWAYS_INLINE void run_pop_frame(Interp *interp, Run *run) {
    Frame *frame = &run->own_frame;
    const Locals *locals = frame->locals;
    interp->frame = frame->caller;
    for (size_t i = 0; i < locals->count; i++) {
        Value slot = run->registers[i];
        if (!slot_is_counted(slot))
            continue;
        if (slot_has_var(slot))
            var_release_local(interp, &run->registers[i], locals->names[i]);
        else
            value_release(slot);
    }
    if (UNLIKELY(frame->more_locals || frame->tail_call || frame->ns->dying))
        run_finish_frame(interp, run);
    else
        frame->ns->activations--;
    if (UNLIKELY(run->procedure->references == 1))
        procedure_release(run->procedure);
    else
        run->procedure->references--;
}

/* Ends a Run whose temporaries are not in use. */
static ALWAYS_INLINE void run_pop(Interp *interp, Run *run) {
    Code *code = run->head.code;
    interp->activation = run->head.outer;
    if (run->procedure)
        run_pop_frame(interp, run);
    if (UNLIKELY(run->spare))
        value_release(run->spare);
    cell_free(run, run_size(code));
    code_release(code);
}

/* The instruction at `run->pc` has raised `status`. Adds to the trace if that is an error. Gives
 * the instruction that handles it, or NULL if the Run must end. */
const Instruction *run_unwind(Interp *interp, Run *run, Status status);

/* Ends a Run that nothing handled `status` in, and gives the status that its caller gets. */
Status run_abandon(Interp *interp, Run *run, Status status);

/* Adds the span's command to the trace. */
void run_trace_command(Interp *interp, const Run *run, const CodeSpan *span);

/* --- Variables --- */

static inline bool slot_is_value(Value slot) {
    return slot && !slot_has_var(slot);
}

static inline Value variable_name(const Code *code, int32_t variable) {
    return variable >= 0 ? code->locals.names[variable] : code->variables[~variable].name;
}

static inline bool site_holds(const VariableSite *site, const Namespace *ns) {
    return site->scope_id == ns->id && *site->counter == site->version;
}

/* Remembers that the site's name means `var` in `ns`. */
void site_remember(VariableSite *site, Namespace *ns, Var *var);

/* As variable_slot(), when what the site remembers is of no use. */
Value *site_look_up(VariableSite *site, Frame *frame);

/* The slot of a FIELD_VARIABLE, or NULL if it has none yet. */
static ALWAYS_INLINE Value *variable_slot(Run *run, int32_t variable) {
    if (variable >= 0)
        return &run->registers[variable];
    VariableSite *site = &run->head.code->variables[~variable];
    Frame *frame = run->head.frame;
    if (!frame->locals || site->qualified) {
        if (LIKELY(site_holds(site, frame->ns)))
            return &site->slot;
    } else if (site->scope_id == frame->locals->id) {
        return &frame->slots[site->slot_number];
    }
    return site_look_up(site, frame);
}

/* Where a slot's value is kept, which may be empty; or NULL if there is more to using it. */
static ALWAYS_INLINE Value *slot_storage(Value *slot) {
    if (!slot || !slot_has_var(*slot))
        return slot;
    Var *var = slot_var(*slot);
    return LIKELY(var->flags == 0) ? &var->value : NULL;
}

static ALWAYS_INLINE Value *variable_storage(Run *run, int32_t variable) {
    return slot_storage(variable_slot(run, variable));
}

/* The elements of a variable that is an array and nothing more; otherwise NULL. */
static ALWAYS_INLINE Table *variable_elements(Run *run, int32_t variable) {
    Value *slot = variable_slot(run, variable);
    if (!slot || !slot_has_var(*slot) || slot_var(*slot)->flags != VAR_ARRAY)
        return NULL;
    return slot_var(*slot)->elements;
}

#endif
