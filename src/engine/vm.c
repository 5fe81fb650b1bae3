/* The VM's loop. An instruction here is a short cut for its common case, and otherwise a call of
 * its full implementation in operations.h. Calls between procedures stay in this loop. */
#include "engine/vm.h"

#include "base/stack.h"
#include "engine/coroutine.h"
#include "engine/operations.h"
#include "engine/shortcuts.h"
#include "runtime/interrupt.h"
#include "value/arithmetic.h"
#include "value/dict.h"
#include "value/shortage.h"
#include "value/string.h"

typedef enum { ENTER_AT_START, ENTER_AT_CALL, ENTER_AFTER_CALL } Entrance;

#define DISPATCH() goto *labels[pc->op]
#define NEXT() goto *labels[(++pc)->op]

#define OPERAND(field) ((pc->field < 0 ? constants : registers)[pc->field])

#define SWITCH_TO(other) \
    (run = (other), pc = run->pc, registers = run->registers, constants = run->head.code->constants)

#define HAS_FAILED() UNLIKELY(((unsigned)status | shortage) != 0)

#define CHECK(operation)      \
    do {                      \
        run->pc = pc;         \
        status = (operation); \
        if (HAS_FAILED())     \
            goto unwind;      \
    } while (0)

/* These macros all end the instruction. */
#define FULLY(operation)               \
    do {                               \
        CHECK(operation(interp, run)); \
        NEXT();                        \
    } while (0)

#define JUMP_IF(condition)          \
    do {                            \
        if (!(condition))           \
            NEXT();                 \
        if (interrupt_is_pending()) \
            goto interrupted_jump;  \
        pc += pc->a;                \
        DISPATCH();                 \
    } while (0)

#define TEST_FULLY(test)                  \
    do {                                  \
        bool jumps;                       \
        CHECK(test(interp, run, &jumps)); \
        JUMP_IF(jumps);                   \
    } while (0)

/* Gives a reference to the register a. */
#define RESULT(owned)                                    \
    do {                                                 \
        value = (owned);                                 \
        if (UNLIKELY(slot_is_counted(registers[pc->a]))) \
            goto replace_result;                         \
        registers[pc->a] = value;                        \
        NEXT();                                          \
    } while (0)

/* The same for a value that may belong to an operand. */
#define RESULT_FROM_OPERANDS(borrowed)       \
    do {                                     \
        Value kept = value_retain(borrowed); \
        release_operands(pc, registers);     \
        RESULT(kept);                        \
    } while (0)

#define OPTIONAL_RESULT(borrowed)       \
    do {                                \
        if (pc->a == NO_DEST)           \
            NEXT();                     \
        RESULT(value_retain(borrowed)); \
    } while (0)

#define INTEGER_OPERATOR(on_ints)                                            \
    do {                                                                     \
        Value left = OPERAND(b), right = OPERAND(c), answer;                 \
        if (both_ints(left, right) && LIKELY(on_ints(left, right, &answer))) \
            RESULT(answer);                                                  \
        goto compute_fully;                                                  \
    } while (0)

#define NUMERIC_OPERATOR(on_ints, symbol)                                 \
    do {                                                                  \
        Value left = OPERAND(b), right = OPERAND(c), answer;              \
        double x, y;                                                      \
        if (both_ints(left, right)) {                                     \
            if (LIKELY(on_ints(left, right, &answer)))                    \
                RESULT(answer);                                           \
        } else if (LIKELY(both_reals(left, right, &x, &y))) {             \
            if (real_result(x symbol y, &answer))                         \
                RESULT(answer);                                           \
        } else if (as_boxed_real(left, &x) && as_boxed_real(right, &y) && \
                   real_result(x symbol y, &answer)) {                    \
            RESULT_FROM_OPERANDS(answer);                                 \
        }                                                                 \
        goto compute_fully;                                               \
    } while (0)

#define COMPARISON(symbol)                                              \
    do {                                                                \
        Value left = OPERAND(b), right = OPERAND(c);                    \
        double x, y;                                                    \
        if (both_ints(left, right))                                     \
            JUMP_IF((word_of(left) symbol word_of(right)) == pc->mode); \
        if (both_reals(left, right, &x, &y))                            \
            JUMP_IF((x symbol y) == pc->mode);                          \
        goto compare_fully;                                             \
    } while (0)

static ALWAYS_INLINE void release_operands(const Instruction *pc, Value *registers) {
    if (pc->flags & B_IS_TEMP)
        temps_release(&registers[pc->b], 1);
    if (pc->flags & C_IS_TEMP)
        temps_release(&registers[pc->c], 1);
}

/* A reference to `value`, which is in `field`: the temporary's own, or else a new one. */
static ALWAYS_INLINE Value take(Value value, bool is_temp, Value *registers, int32_t field) {
    if (!is_temp)
        return value_retain(value);
    registers[field] = NULL;
    return value;
}

#define TAKE_B(value) take(value, (pc->flags & B_IS_TEMP) != 0, registers, pc->b)
#define TAKE_C(value) take(value, (pc->flags & C_IS_TEMP) != 0, registers, pc->c)

static ALWAYS_INLINE void replace(Value *storage, Value owned) {
    Value old = *storage;
    *storage = owned;
    if (slot_is_counted(old))
        value_release(old);
}

/* The slot's object if it holds one, and otherwise NULL. */
static ALWAYS_INLINE Tcl_Obj *object_in(Value slot) {
    return (value_bits(slot) & 7) == 0 ? value_object(slot) : NULL;
}

static ALWAYS_INLINE List *list_in(Value slot) {
    return object_in(slot) ? value_peek_list(slot) : NULL;
}

static ALWAYS_INLINE List *writable_list_in(const Value *storage) {
    return storage && object_in(*storage) ? value_peek_writable_list(*storage) : NULL;
}

static ALWAYS_INLINE const Tcl_Obj *ascii_in(Value slot) {
    const Tcl_Obj *object = object_in(slot);
    return object && (object->privateFacts & FACT_ASCII) ? object : NULL;
}

static ALWAYS_INLINE bool is_index_within(Value index, size_t count) {
    return value_is_small_int(index) && (uint64_t)value_small_int(index) < count;
}

/* Whether a call may skip command_invoke(), which would find nothing to do. A built-in may go one
 * past the limit of depth, since tclsh would probably have inlined it. */
static ALWAYS_INLINE bool may_call_directly(const Interp *interp, const Command *command) {
    return (interp->depth < interp->max_depth ||
            (interp->depth == interp->max_depth && command->builtin)) &&
           interp->watchers == 0 && !interrupt_is_pending();
}

/* Calls `builtin` or, if that is NULL, `command`. */
static ALWAYS_INLINE Status call_directly(Interp *interp, const Builtin *builtin,
                                          const Command *command, Args words) {
    interp_reset_result(interp);
    interp->command_count++;
    interp->depth++;
    Status status = builtin ? builtin_call(interp, builtin, words)
                            : command->proc(interp, words, command->data);
    interp->depth--;
    return status;
}

// NOLINTNEXTLINE(readability-function-size): one function, so that its state stays in registers.
static Status execute(Interp *interp, Run *entry, Entrance entrance, Command *command,
                      Status status) {
    static const void *const labels[] = {
#define OPCODE_LABEL(name, a, b, c, summary) &&do_##name,
        INSTRUCTIONS(OPCODE_LABEL)
#undef OPCODE_LABEL
    };
    Run *run;
    const Instruction *pc;
    Value *registers, *constants;
    Value value, *storage;
    Args words;
    Procedure *procedure;
    Namespace *ns;
    size_t skip;

    SWITCH_TO((Run *)interp->activation);
    if (LIKELY(entrance == ENTER_AT_START))
        DISPATCH();
    if (entrance == ENTER_AFTER_CALL)
        goto after_call;
    words = list_items(value_peek_list(registers[pc->b]));
    run->call_temps = 1;
    goto call;

do_NOP:
    NEXT();

do_MOVE:
    value = OPERAND(b);
    if (LIKELY(value_is_immediate(value)))
        RESULT(value);
    if (LIKELY(object_in(value)))
        RESULT(TAKE_B(value));
    storage = slot_storage(&registers[pc->b]);
    if (LIKELY(storage && *storage))
        RESULT(value_retain(*storage));
    FULLY(op_move);

do_COPY:
    RESULT(value_retain(registers[pc->b]));

do_CLEAR:
    temps_release(registers + pc->b, (size_t)pc->c);
    NEXT();

replace_result:
    storage = slot_storage(&registers[pc->a]);
    if (LIKELY(storage))
        replace(storage, value);
    else
        CHECK(register_store_slowly(interp, run, pc->a, value));
    NEXT();

    /* --- Variables --- */

do_GET:
    storage = variable_storage(run, pc->b);
    if (LIKELY(storage && *storage))
        RESULT(value_retain(*storage));
    FULLY(op_get);

do_SET:
    storage = variable_storage(run, pc->b);
    value = OPERAND(c);
    if (UNLIKELY(!storage || !slot_is_value(value)))
        FULLY(op_change);
    replace(storage, TAKE_C(value));
    OPTIONAL_RESULT(value);

do_INCR:
    storage = variable_storage(run, pc->b);
    value = OPERAND(c);
    if (UNLIKELY(!storage || !both_ints(*storage, value) || !int_add(*storage, value, &value)))
        FULLY(op_change);
    *storage = value;
    OPTIONAL_RESULT(value);

do_INCR_LOCAL:
    value = registers[pc->b];
    if (UNLIKELY(!value_is_small_int(value) ||
                 !int_add(value, value_from_small_int(pc->c), &value)))
        FULLY(op_incr_local);
    registers[pc->b] = value;
    NEXT();

do_APPEND:
    storage = variable_storage(run, pc->b);
    value = OPERAND(c);
    if (UNLIKELY(!storage || !slot_is_value(value) || value == *storage))
        FULLY(op_change);
    CHECK(string_append(interp, storage, ARGS(value)));
    release_operands(pc, registers);
    OPTIONAL_RESULT(*storage);

do_LAPPEND : {
    storage = variable_storage(run, pc->b);
    value = OPERAND(c);
    List *list = writable_list_in(storage);
    if (UNLIKELY(!list || list->count == list->capacity || !slot_is_value(value) ||
                 value == *storage))
        FULLY(op_change);
    list->at[list->count++] = TAKE_C(value);
    OPTIONAL_RESULT(*storage);
}

do_LSET : {
    storage = variable_storage(run, pc->a);
    value = OPERAND(c);
    Value index = OPERAND(b);
    List *list = writable_list_in(storage);
    if (UNLIKELY(!list || !is_index_within(index, list->count) || !slot_is_value(value) ||
                 value == *storage))
        FULLY(op_lset);
    replace(&list->at[value_small_int(index)], TAKE_C(value));
    NEXT();
}

do_GET_ELEMENT : {
    const Table *elements = variable_elements(run, pc->b);
    Value key = OPERAND(c);
    Entry *element = elements && slot_is_value(key) ? table_find(elements, key) : NULL;
    storage = element ? slot_storage(&element->value) : NULL;
    if (UNLIKELY(!storage || !*storage))
        FULLY(op_get_element);
    RESULT_FROM_OPERANDS(*storage);
}

do_SET_ELEMENT : {
    Table *elements = variable_elements(run, pc->a);
    Value key = OPERAND(b);
    value = OPERAND(c);
    Entry *element = elements && slot_is_value(key) && slot_is_value(value)
                         ? table_try_insert(elements, key)
                         : NULL;
    if (UNLIKELY(!element || slot_has_var(element->value)))
        FULLY(op_set_element);
    replace(&element->value, TAKE_C(value));
    release_operands(pc, registers);
    NEXT();
}

do_UPDATE:
    FULLY(op_update);
do_UPDATE_ELEMENT:
    FULLY(op_update_element);
do_UNSET:
    FULLY(op_unset);
do_UNSET_ELEMENT:
    FULLY(op_unset_element);
do_EXISTS:
    FULLY(op_exists);
do_EXISTS_ELEMENT:
    FULLY(op_exists_element);

do_LINK : {
    const VariableSite *site = &run->head.code->variables[~pc->b];
    if (UNLIKELY(registers[pc->a] || !site_holds(site, run->head.frame->ns)))
        FULLY(op_link);
    slot_link(&registers[pc->a], slot_var(site->slot));
    NEXT();
}

do_UPVAR:
    FULLY(op_upvar);
do_NAMESPACE_UPVAR:
    FULLY(op_namespace_upvar);

    /* --- Expressions --- */

do_ADD:
    NUMERIC_OPERATOR(int_add, +);
do_SUBTRACT:
    NUMERIC_OPERATOR(int_subtract, -);
do_MULTIPLY:
    NUMERIC_OPERATOR(int_multiply, *);
do_DIVIDE:
    NUMERIC_OPERATOR(int_divide, /);
do_MODULO:
    INTEGER_OPERATOR(int_modulo);
do_SHIFT_LEFT:
    INTEGER_OPERATOR(int_shift_left);
do_SHIFT_RIGHT:
    INTEGER_OPERATOR(int_shift_right);
do_BIT_AND:
    INTEGER_OPERATOR(int_and);
do_BIT_OR:
    INTEGER_OPERATOR(int_or);
do_BIT_XOR:
    INTEGER_OPERATOR(int_xor);

do_BINARY : {
    Value left = OPERAND(b), right = OPERAND(c), answer;
    if (both_ints(left, right) && int_compare(pc->mode, left, right, &answer))
        RESULT(answer);
}
compute_fully:
    FULLY(op_binary);

do_UNARY:
    value = OPERAND(b);
    if (value_is_small_int(value) && pc->mode == OPERATOR_BIT_NOT)
        RESULT(value_from_small_int(~value_small_int(value)));
    if (value_is_small_int(value) && pc->mode == OPERATOR_NOT)
        RESULT(value_from_bool(value == value_from_bool(false)));
    FULLY(op_unary);

do_NORMALIZE:
    value = OPERAND(b);
    if (value_is_small_int(value) ||
        (value_is_small_double(value) && real_result(value_small_double(value), &value)))
        RESULT(value);
    FULLY(op_normalize);

do_MATH:
    FULLY(op_math);
do_MATH_MANY:
    FULLY(op_math_many);

    /* --- Strings, lists and dicts --- */

do_CONCAT:
    FULLY(op_concat);

do_STRING_LENGTH : {
    const Tcl_Obj *string = ascii_in(OPERAND(b));
    if (!string)
        FULLY(op_string_length);
    RESULT_FROM_OPERANDS(value_from_small_int(string->length));
}

do_STRING_INDEX : {
    const Tcl_Obj *string = ascii_in(OPERAND(b));
    Value index = OPERAND(c);
    if (!string || !is_index_within(index, (size_t)string->length))
        FULLY(op_string_index);
    RESULT_FROM_OPERANDS(value_new_text((Text){string->bytes + value_small_int(index), 1}));
}

do_LIST:
    FULLY(op_list);

do_LIST_PUSH : {
    List *list = value_peek_writable_list(registers[pc->a]);
    value = OPERAND(b);
    if (pc->mode || !list || list->count == list->capacity || !slot_is_value(value))
        FULLY(op_list_push);
    list->at[list->count++] = TAKE_B(value);
    NEXT();
}

do_LIST_LENGTH : {
    const List *list = list_in(OPERAND(b));
    if (UNLIKELY(!list))
        FULLY(op_list_length);
    RESULT_FROM_OPERANDS(value_new_size(list->count));
}

do_LIST_INDEX : {
    const List *list = list_in(OPERAND(b));
    Value index = OPERAND(c);
    if (list && pc->count > 0) /* The compiler has read it as end-N. */
        index = value_from_small_int((int64_t)list->count - pc->count);
    if (UNLIKELY(!list || !is_index_within(index, list->count)))
        FULLY(op_list_index);
    RESULT_FROM_OPERANDS(list->at[value_small_int(index)]);
}

do_DICT_GET : {
    Value operand = OPERAND(b), key = OPERAND(c);
    const Dict *dict = object_in(operand) ? value_peek_dict(operand) : NULL;
    if (UNLIKELY(!dict || !slot_is_value(key) || !(value = dict_find(dict, key))))
        FULLY(op_dict_get);
    RESULT_FROM_OPERANDS(value);
}

do_DICT_PUT:
    FULLY(op_dict_put);
do_DICT_BIND:
    FULLY(op_dict_bind);
do_DICT_UNBIND:
    FULLY(op_dict_unbind);
do_DICT_EXISTS:
    FULLY(op_dict_exists);

    /* --- Jumps --- */

do_JUMP:
    JUMP_IF(true);

interrupted_jump:
    CHECK(interrupt_handle_turn(interp));
    pc += pc->a;
    DISPATCH();

do_IF_TRUE:
    value = OPERAND(b);
    if (LIKELY(value_is_small_int(value)))
        JUMP_IF((value != value_from_bool(false)) == pc->mode);
    TEST_FULLY(test_true);

do_IF_LESS:
    COMPARISON(<);
do_IF_LESS_EQUAL:
    COMPARISON(<=);
do_IF_GREATER:
    COMPARISON(>);
do_IF_GREATER_EQUAL:
    COMPARISON(>=);
do_IF_EQUAL:
    COMPARISON(==);
compare_fully:
    TEST_FULLY(test_comparison);

do_IF_SAME_TEXT : {
    Value left = OPERAND(b), right = OPERAND(c);
    if (UNLIKELY(!slot_is_value(left) || !slot_is_value(right)))
        goto compare_fully;
    bool same = left == right || string_equal(left, right);
    release_operands(pc, registers);
    JUMP_IF(same == pc->mode);
}

do_IF_MATCH:
    TEST_FULLY(test_match);

do_SWITCH : {
    const Instruction *next;
    CHECK(op_switch(interp, run, &next));
    pc = next;
    DISPATCH();
}

    /* --- Loops over lists and dicts --- */

do_LIST_OPEN:
    FULLY(op_list_open);

do_LIST_NEXT:
    value = cursor_next(registers + pc->b);
    if (!value)
        NEXT();
    if (UNLIKELY(slot_has_var(registers[pc->c])))
        CHECK(register_store_slowly(interp, run, pc->c, value_retain(value)));
    else
        replace(&registers[pc->c], value_retain(value));
    JUMP_IF(true);

do_IF_MORE:
    TEST_FULLY(test_more);

do_LIST_TAKE:
    value = cursor_next(registers + pc->b);
    RESULT(value_retain(value ? value : value_empty()));

do_DICT_OPEN:
    FULLY(op_dict_open);
do_DICT_NEXT:
    TEST_FULLY(test_dict_next);

    /* --- Exceptions --- */

do_CAUGHT:
    FULLY(op_caught);
do_COMPLETED:
    FULLY(op_completed);
do_SUBST_CAUGHT:
    TEST_FULLY(test_subst_caught);
do_IF_HANDLES:
    TEST_FULLY(test_handles);
do_DURING:
    FULLY(op_during);
do_RETHROW:
    FULLY(op_rethrow);
do_EVAL:
    FULLY(op_eval);
do_RAISE:
    FULLY(op_raise);
do_FAIL:
    FULLY(op_fail);

do_WITHDRAWN : {
    const Instruction *next;
    CHECK(op_withdrawn(interp, run, &next));
    pc = next;
    DISPATCH();
}

unwind:
    if (UNLIKELY(shortage) && status != TCL_ERROR)
        status = shortage_fail(interp);
    pc = run_unwind(interp, run, status);
    if (pc) {
        run->caught = status;
        DISPATCH();
    }
    if (run == entry)
        return run_abandon(interp, run, status);
    status = run_abandon(interp, run, status);
    interp->depth--;
    SWITCH_TO((Run *)interp->activation);
    goto after_call;

    /* --- Calls --- */

do_INVOKE_BUILTIN : {
    const CallSite *site = &run->head.code->calls[pc->c];
    ASSUME(site->builtin);
    registers[pc->b] = value_retain(site->name);
    run->pc = pc;
    run->call_temps = site->word_count;
    status =
        call_directly(interp, site->builtin, NULL, (Args){registers + pc->b, site->word_count});
    goto after_call;
}

do_INVOKE_LIST:
    words = list_items(value_peek_list(registers[pc->b]));
    run->call_temps = 1;
    if (UNLIKELY(words.count == 0)) {
        status = interp_return_empty(interp);
        goto after_call;
    }
    command = command_from_value(interp, words.at[0]);
    goto call;

do_INVOKE_DYNAMIC:
    words = (Args){registers + pc->b, (size_t)pc->c};
    run->call_temps = words.count;
    command = command_from_value(interp, words.at[0]);
    goto call;

do_INVOKE : {
    CallSite *site = &run->head.code->calls[pc->c];
    words = (Args){registers + pc->b, site->word_count};
    words.at[0] = value_retain(site->name);
    run->call_temps = words.count;
    ns = run->head.frame->ns;
    command = LIKELY(command_cache_holds(&site->cache, ns))
                  ? site->cache.command
                  : command_cache_fill(&site->cache, ns, site->name);
}
call:
    run->pc = pc;
    if (UNLIKELY(!command || command->traced || !may_call_directly(interp, command))) {
        status = command_invoke(interp, command, words);
        goto after_call;
    }
    command = command_original(command);
    if (command->proc == procedure_command) {
        procedure = command->data;
        ns = command->ns;
        skip = 1;
    } else if (!command->builtin || LIKELY(command->builtin->run != lambda_apply) ||
               words.count < 2) {
        status = call_directly(interp, command->builtin, command, words);
        goto after_call;
    } else {
        Procedure *lambda;
        Namespace *home;
        status = lambda_from_value(interp, words.at[1], &lambda, &home);
        if (status != TCL_OK)
            goto after_call;
        procedure = lambda;
        ns = home;
        skip = 2;
    }
    {
        if (UNLIKELY(interp->error.in_flight))
            error_settle(interp); /* The options of an earlier `return`. */
        Run *callee = run_push_call(interp, procedure, ns, words, skip, NULL);
        status = TCL_ERROR;
        if (UNLIKELY(!callee))
            goto after_call;
        interp->command_count++;
        interp->depth++;
        SWITCH_TO(callee);
        DISPATCH();
    }

do_RETURN:
    value = OPERAND(b);
    if (UNLIKELY(!slot_is_value(value))) {
        Value read;
        CHECK(operands_read_slowly(interp, run, &read, NULL));
        value = read;
    }
    value = TAKE_B(value);
    temps_release(registers + run->head.code->locals.count, (size_t)pc->c);
    if (run == entry) {
        run_pop(interp, run);
        replace(&interp->result, value);
        return TCL_OK;
    }
    run_pop(interp, run);
    interp->depth--;
    SWITCH_TO((Run *)interp->activation);
    if (UNLIKELY(interp->tail_call)) {
        replace(&interp->result, value);
        status = TCL_OK;
        goto after_call;
    }
    temps_release(registers + pc->b, run->call_temps);
    goto deliver;

do_YIELD : {
    Value yielded;
    CHECK(operands_read(interp, run, &yielded, NULL));
    interp_return(interp, yielded);
    release_operands(pc, registers);
    run->call_temps = 0;
    if (coroutine_park(interp, entry))
        return TCL_OK;
    status = coroutine_yield(interp);
}
after_call:
    if (UNLIKELY(interp->tail_call))
        status = command_run_tail_calls(interp, status);
    if (run->call_temps > 0)
        temps_release(registers + pc->b, run->call_temps);
    if (HAS_FAILED())
        goto unwind;
    if (pc->a == NO_DEST) {
        value_clear(&interp->result);
        NEXT();
    }
    RESULT(interp_take_result(interp));

deliver:
    if (pc->a != NO_DEST)
        RESULT(value);
    value_release(value);
    NEXT();
}

typedef struct {
    Interp *interp;
    Run *run;
    Status status;
} Job;

static void execute_job(void *data) {
    Job *job = data;
    job->status = execute(job->interp, job->run, ENTER_AT_START, NULL, TCL_OK);
}

static COLD Status run_on_new_stack(Interp *interp, Run *run) {
    Job job = {interp, run, TCL_OK};
    if (stack_extend(execute_job, &job))
        return job.status;
    return run_abandon(interp, run, stack_fail(interp));
}

Status vm_run(Interp *interp, Run *run) {
    if (stack_is_low())
        return run_on_new_stack(interp, run);
    return execute(interp, run, ENTER_AT_START, NULL, TCL_OK);
}

Status vm_run_code(Interp *interp, Code *code) {
    return vm_run(interp, run_push(interp, code, 0));
}

Status vm_run_list_call(Interp *interp, Run *run, Command *command) {
    return execute(interp, run, ENTER_AT_CALL, command, TCL_OK);
}

Status vm_resume(Interp *interp, Run *base, Status status) {
    return execute(interp, base, ENTER_AFTER_CALL, NULL, status);
}
