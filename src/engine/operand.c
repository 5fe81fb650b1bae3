/* Reading and writing registers that may turn out to be unset, traced or linked variables. */
#include "engine/operations.h"

/* The operand's value if nothing need run to get it; otherwise NULL. */
static Value peek(Run *run, int32_t operand) {
    if (operand < 0)
        return run->head.code->constants[operand];
    Value *storage = slot_storage(&run->registers[operand]);
    return storage ? *storage : NULL;
}

static Status read_variable(Interp *interp, Run *run, int32_t local, Value *value) {
    return var_get(interp, run->head.code->locals.names[local], NULL, 0, value);
}

Status operands_read_slowly(Interp *interp, Run *run, Value *b, Value *c) {
    const Instruction *pc = run->pc;
    if (b && !(*b = peek(run, pc->b)))
        TRY(read_variable(interp, run, pc->b, b));
    if (c && !(*c = peek(run, pc->c))) {
        if (b)
            value_store(&run->spare, *b);
        TRY(read_variable(interp, run, pc->c, c));
    }
    return TCL_OK;
}

/* The instruction belongs to the command that gave the value, but the fault is the `set`'s. */
static void blame_assignment(Interp *interp, const Run *run) {
    const Code *code = run->head.code;
    const CodeSpan *assignment = NULL;
    for (const CodeSpan *span = code_span_at(code, run->pc); span;
         span = code_parent_span(code, span))
        if (span->assigns && code->instructions + span->end == run->pc + 1)
            assignment = span;
    if (assignment) {
        run_trace_command(interp, run, assignment);
        interp->error.logged = true;
    }
}

Status register_store_slowly(Interp *interp, Run *run, int32_t dest, Value owned) {
    HELD Value released = owned;
    Value *storage = slot_storage(&run->registers[dest]);
    if (storage) {
        released = *storage;
        *storage = owned;
        return TCL_OK;
    }
    Status status = var_set(interp, run->head.code->locals.names[dest], NULL, owned, 0, NULL);
    if (status != TCL_OK && (run->pc->flags & ASSIGNS))
        blame_assignment(interp, run);
    return status;
}

Status op_move(Interp *interp, Run *run) {
    Value value;
    TRY(operands_read(interp, run, &value, NULL));
    return operation_result(interp, run, value);
}
