/* The instructions that raise and catch, or that choose where to go on. */
#include "engine/operations.h"

#include "engine/direct.h"
#include "engine/try.h"
#include "value/shortage.h"

static void note_status(Interp *interp, Run *run, Status status) {
    Value *caught = run->registers + run->pc->a;
    caught[CAUGHT_STATUS] = value_new_int(status);
    bool telling = status == TCL_ERROR || interp->error.in_flight;
    bool wanted =
        run->pc->mode == OPTIONS_ALWAYS || (run->pc->mode == OPTIONS_IF_TELLING && telling);
    caught[CAUGHT_OPTIONS] = wanted ? value_retain(error_options(interp, status)) : NULL;
}

Status op_caught(Interp *interp, Run *run) {
    note_status(interp, run, run->caught);
    value_store(&run->registers[run->pc->a + CAUGHT_RESULT], interp_result(interp));
    interp_reset_result(interp);
    if (UNLIKELY(shortage) && run->caught == TCL_ERROR)
        shortage_settle();
    return TCL_OK;
}

Status op_completed(Interp *interp, Run *run) {
    note_status(interp, run, TCL_OK);
    interp_reset_result(interp);
    return TCL_OK;
}

Status test_subst_caught(Interp *interp, Run *run, bool *jumps) {
    if (run->caught == TCL_ERROR) {
        interp->error.logged = true;
        return TCL_ERROR;
    }
    *jumps = run->caught == TCL_BREAK;
    bool adds_nothing = *jumps || run->caught == TCL_CONTINUE;
    value_store(&run->registers[run->pc->b], adds_nothing ? value_empty() : interp_result(interp));
    interp_reset_result(interp);
    return TCL_OK;
}

Status test_handles(UNUSED Interp *interp, Run *run, bool *jumps) {
    const Instruction *pc = run->pc;
    Value options = run->registers[pc->b + CAUGHT_OPTIONS];
    *jumps = try_traps(run->head.code->constants[pc->c], options) == pc->mode;
    return TCL_OK;
}

static Status caught_status(const Value *caught) {
    return (Status)value_small_int(caught[CAUGHT_STATUS]);
}

Status op_during(Interp *interp, Run *run) {
    Value *newer = run->registers + run->pc->a, *older = run->registers + run->pc->b;
    if (caught_status(newer) == TCL_ERROR) {
        Value earlier = older[CAUGHT_OPTIONS];
        try_note_during(newer[CAUGHT_OPTIONS],
                        earlier ? earlier : error_options(interp, caught_status(older)));
    }
    temps_release(older, CAUGHT_SIZE);
    memcpy(older, newer, CAUGHT_SIZE * sizeof(Value));
    memset(newer, 0, CAUGHT_SIZE * sizeof(Value));
    return TCL_OK;
}

Status op_rethrow(Interp *interp, Run *run) {
    Value *caught = run->registers + run->pc->b;
    Status status = caught_status(caught);
    interp_reset_result(interp);
    if (caught[CAUGHT_OPTIONS])
        status = error_apply_dict(interp, caught[CAUGHT_OPTIONS], caught[CAUGHT_RESULT]);
    else
        interp_return(interp, caught[CAUGHT_RESULT]);
    temps_release(caught, CAUGHT_SIZE);
    TRY(status);
    return register_store(interp, run, run->pc->a, interp_take_result(interp));
}

Status op_eval(Interp *interp, Run *run) {
    Value script;
    TRY(operands_read(interp, run, &script, NULL));
    HELD Value held = value_retain(script);
    operands_release(run);
    interp->depth++;
    Status status = interp_eval(interp, script);
    interp->depth--;
    TRY(status);
    return register_store(interp, run, run->pc->a, interp_take_result(interp));
}

Status op_raise(Interp *interp, Run *run) {
    Value result;
    TRY(operands_read(interp, run, &result, NULL));
    HELD Value held = value_retain(result);
    interp_reset_result(interp);
    interp_return(interp, result);
    return run->pc->c;
}

Status op_fail(Interp *interp, Run *run) {
    const Value *constants = run->head.code->constants;
    Status status = error_apply_dict(interp, constants[run->pc->c], constants[run->pc->b]);
    value_clear(&interp->error.options);
    interp->error.logged = false;
    return status;
}

Status op_switch(Interp *interp, Run *run, const Instruction **next) {
    const Code *code = run->head.code;
    Value subject;
    TRY(operands_read(interp, run, &subject, NULL));
    const Entry *entry = table_find(&code->jump_tables[run->pc->c], subject);
    *next = entry ? code->instructions + entry->number : run->pc + run->pc->a;
    operands_release(run);
    return TCL_OK;
}

Status op_withdrawn(Interp *interp, Run *run, const Instruction **next) {
    const Code *code = run->head.code;
    const CodeSpan *command = code_span_at(code, run->pc);
    for (const CodeSpan *span = command; span; span = code_parent_span(code, span))
        if (span->inlined && code->instructions + span->start == run->pc)
            command = span;
    Status status = direct_eval_within(interp, command->source, command->text);
    *next = code->instructions + command->end;
    /* From here on, act as the command's last instruction: no handler inside it covers that. */
    run->pc = *next - 1;
    if (status == TCL_ERROR) {
        interp->error.logged = true;
        interp->error_line = code_span_line(code, command);
    }
    TRY(status);
    return register_store(interp, run, command->dest, interp_take_result(interp));
}
