/* What the instructions do, in full. The VM has short cuts for the common cases, and comes here for
 * the rest. Each function carries out the instruction at `run->pc`. */
#ifndef PINION_ENGINE_OPERATIONS_H
#define PINION_ENGINE_OPERATIONS_H

#include "engine/run.h"
#include "value/list.h"

typedef Status Operation(Interp *interp, Run *run);

/* Says whether to jump. */
typedef Status Test(Interp *interp, Run *run, bool *jumps);

/* --- operand.c --- */

Status operands_read_slowly(Interp *interp, Run *run, Value *b, Value *c);
Status register_store_slowly(Interp *interp, Run *run, int32_t dest, Value owned);

/* What the operand's register or constant holds, which for a local may be no Value. */
static ALWAYS_INLINE Value operand_slot(const Run *run, int32_t operand) {
    return (operand < 0 ? run->head.code->constants : run->registers)[operand];
}

/* Reads the operands b and c, borrowed. Either pointer may be NULL if that one is not wanted. */
static ALWAYS_INLINE Status operands_read(Interp *interp, Run *run, Value *b, Value *c) {
    if (LIKELY((!b || slot_is_value(*b = operand_slot(run, run->pc->b))) &&
               (!c || slot_is_value(*c = operand_slot(run, run->pc->c)))))
        return TCL_OK;
    return operands_read_slowly(interp, run, b, c);
}

/* Releases those of b and c that are temporaries. */
static ALWAYS_INLINE void operands_release(Run *run) {
    if (run->pc->flags & B_IS_TEMP)
        value_clear(&run->registers[run->pc->b]);
    if (run->pc->flags & C_IS_TEMP)
        value_clear(&run->registers[run->pc->c]);
}

/* Stores a reference that the caller gives up in the register `dest`, which may be NO_DEST. */
static ALWAYS_INLINE Status register_store(Interp *interp, Run *run, int32_t dest, Value owned) {
    if (dest == NO_DEST)
        value_release(owned);
    else if (LIKELY(!slot_is_counted(run->registers[dest])))
        run->registers[dest] = owned;
    else
        return register_store_slowly(interp, run, dest, owned);
    return TCL_OK;
}

/* Ends an instruction: releases its operands, and keeps `result` in its register a. */
static ALWAYS_INLINE Status operation_result(Interp *interp, Run *run, Value result) {
    value_retain(result);
    operands_release(run);
    return register_store(interp, run, run->pc->a, result);
}

Operation op_move;

/* --- operations_variable.c --- */

Operation op_get, op_get_element, op_change, op_incr_local, op_lset, op_set_element, op_update,
    op_update_element, op_unset, op_unset_element, op_exists, op_exists_element, op_link, op_upvar,
    op_namespace_upvar;

/* --- operations_value.c --- */

/* The next item of the cursor that LIST_OPEN made, which it steps over; or NULL. */
static ALWAYS_INLINE Value cursor_next(Value *cursor) {
    const List *list = value_object(cursor[0])->internalRep.otherValuePtr;
    size_t position = (size_t)value_small_int(cursor[1]);
    if (position >= list->count)
        return NULL;
    cursor[1] = value_new_size(position + 1);
    return list->at[position];
}

Operation op_binary, op_unary, op_normalize, op_math, op_math_many, op_concat, op_string_length,
    op_string_index, op_list, op_list_push, op_list_length, op_list_index, op_dict_get,
    op_dict_exists, op_dict_put, op_dict_bind, op_dict_unbind, op_list_open, op_list_take,
    op_dict_open;
Test test_true, test_comparison, test_match, test_more, test_dict_next;

/* --- operations_control.c --- */

Operation op_caught, op_completed, op_during, op_rethrow, op_eval, op_raise, op_fail;
Test test_handles, test_subst_caught;

/* These two choose the next instruction, and leave it in `*next`. */
Status op_switch(Interp *interp, Run *run, const Instruction **next);
Status op_withdrawn(Interp *interp, Run *run, const Instruction **next);

#endif
