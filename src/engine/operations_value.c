/* The instructions that compute with values. */
#include "engine/operations.h"

#include "engine/dict_binding.h"
#include "engine/shortcuts.h"
#include "engine/switch.h"
#include "value/arithmetic.h"
#include "value/dict.h"
#include "value/list.h"
#include "value/shortage.h"
#include "value/string.h"

/* Ends an instruction that was given a reference to its result. */
static Status owned_result(Interp *interp, Run *run, Value owned) {
    operands_release(run);
    return register_store(interp, run, run->pc->a, owned);
}

static Args temps_at_b(Run *run, size_t count) {
    return (Args){run->registers + run->pc->b, count};
}

static Status result_of_temps(Interp *interp, Run *run, Args temps, Value result) {
    value_retain(result);
    temps_release(temps.at, temps.count);
    return register_store(interp, run, run->pc->a, result);
}

/* --- Expressions --- */

Status op_binary(Interp *interp, Run *run) {
    Value left, right, result;
    TRY(operands_read(interp, run, &left, &right));
    TRY(arithmetic_binary(interp, run->pc->mode, left, right, &result));
    return operation_result(interp, run, result);
}

Status op_unary(Interp *interp, Run *run) {
    Value operand, result;
    TRY(operands_read(interp, run, &operand, NULL));
    TRY(arithmetic_unary(interp, run->pc->mode, operand, &result));
    return operation_result(interp, run, result);
}

Status op_normalize(Interp *interp, Run *run) {
    Value operand, result;
    TRY(operands_read(interp, run, &operand, NULL));
    TRY(arithmetic_normalize(interp, operand, &result));
    return operation_result(interp, run, result);
}

Status op_math(Interp *interp, Run *run) {
    const MathFunction *function = run->head.code->functions[run->pc->c];
    Value operand, result;
    TRY(operands_read(interp, run, &operand, NULL));
    TRY(function->apply(interp, function, ARGS(operand), &result));
    return operation_result(interp, run, result);
}

Status op_math_many(Interp *interp, Run *run) {
    const MathFunction *function = run->head.code->functions[run->pc->c];
    Args operands = temps_at_b(run, run->pc->count);
    Value result;
    TRY(function->apply(interp, function, operands, &result));
    return result_of_temps(interp, run, operands, result);
}

static Status outcome_is(Run *run, bool outcome, bool *jumps) {
    operands_release(run);
    *jumps = outcome == run->pc->mode;
    return TCL_OK;
}

Status test_true(Interp *interp, Run *run, bool *jumps) {
    Value operand;
    bool truth;
    TRY(operands_read(interp, run, &operand, NULL));
    TRY(value_to_boolean(interp, operand, &truth));
    return outcome_is(run, truth, jumps);
}

Status test_comparison(Interp *interp, Run *run, bool *jumps) {
    Value left, right, result;
    TRY(operands_read(interp, run, &left, &right));
    if (!both_ints(left, right) || !int_compare(run->pc->count, left, right, &result))
        TRY(arithmetic_binary(interp, run->pc->count, left, right, &result));
    return outcome_is(run, result == value_from_bool(true), jumps);
}

/* --- Strings --- */

Status op_concat(Interp *interp, Run *run) {
    Args parts = temps_at_b(run, (size_t)run->pc->c);
    Value joined;
    TRY(string_join(interp, parts, &joined));
    return result_of_temps(interp, run, parts, joined);
}

Status op_string_length(Interp *interp, Run *run) {
    Value string;
    TRY(operands_read(interp, run, &string, NULL));
    return operation_result(interp, run, value_new_size(string_length(string)));
}

Status op_string_index(Interp *interp, Run *run) {
    Value string, word;
    int64_t index;
    TRY(operands_read(interp, run, &string, &word));
    TRY(value_to_index(interp, word, (int64_t)string_length(string) - 1, &index));
    return operation_result(interp, run, string_index(string, index));
}

Status test_match(Interp *interp, Run *run, bool *jumps) {
    const Instruction *pc = run->pc;
    return switch_matches(interp, pc->count, run->head.code->constants[pc->c],
                          run->registers[pc->b], jumps);
}

/* --- Lists and dicts --- */

Status op_list(Interp *interp, Run *run) {
    Args items = temps_at_b(run, (size_t)run->pc->c);
    /* An empty one is about to be filled, and so should have room. */
    return result_of_temps(interp, run, items,
                           items.count > 0 ? list_new(items) : list_new_empty());
}

Status op_list_push(Interp *interp, Run *run) {
    Value operand;
    TRY(operands_read(interp, run, &operand, NULL));
    HELD_LIST List *items = NULL;
    if (run->pc->mode) {
        TRY(value_to_list(interp, operand, &items));
        TRY(shortage_foresee_words(interp, items->count));
    }
    TRY(list_append(interp, &run->registers[run->pc->a],
                    items ? list_items(items) : ARGS(operand)));
    operands_release(run);
    return TCL_OK;
}

Status op_list_length(Interp *interp, Run *run) {
    Value list;
    size_t length;
    TRY(operands_read(interp, run, &list, NULL));
    TRY(list_length(interp, list, &length));
    return operation_result(interp, run, value_new_size(length));
}

Status op_list_index(Interp *interp, Run *run) {
    Value list, index, item;
    TRY(operands_read(interp, run, &list, &index));
    TRY((run->pc->mode ? list_index_path : list_index)(interp, list, ARGS(index), &item));
    return owned_result(interp, run, item);
}

Status op_dict_get(Interp *interp, Run *run) {
    Value dict, key, value;
    TRY(operands_read(interp, run, &dict, &key));
    TRY(dict_get(interp, dict, ARGS(key), &value));
    return owned_result(interp, run, value);
}

Status op_dict_exists(Interp *interp, Run *run) {
    Value dict, key;
    TRY(operands_read(interp, run, &dict, &key));
    return operation_result(interp, run, value_from_bool(dict_exists(dict, ARGS(key))));
}

Status op_dict_put(Interp *interp, Run *run) {
    Value key, value;
    TRY(operands_read(interp, run, &key, &value));
    TRY(dict_set(interp, &run->registers[run->pc->a], ARGS(key, value)));
    operands_release(run);
    return TCL_OK;
}

Status op_dict_bind(Interp *interp, Run *run) {
    Args words = temps_at_b(run, (size_t)run->pc->c);
    Value binding;
    TRY(dict_bind(interp, run->pc->mode, words, &binding));
    return result_of_temps(interp, run, words, binding);
}

Status op_dict_unbind(Interp *interp, Run *run) {
    TRY(dict_unbind(interp, run->registers[run->pc->b]));
    operands_release(run);
    return TCL_OK;
}

/* --- Cursors: a list or a dict that no script can reach, and then a position in it --- */

static Status open_cursor(Run *run, Value private) {
    value_retain(private);
    operands_release(run);
    run->registers[run->pc->a] = private;
    run->registers[run->pc->a + 1] = value_new_size(0);
    return TCL_OK;
}

Status op_list_open(Interp *interp, Run *run) {
    Value operand;
    TRY(operands_read(interp, run, &operand, NULL));
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, operand, &list));
    return open_cursor(run, list_value(list));
}

Status op_dict_open(Interp *interp, Run *run) {
    Value operand;
    TRY(operands_read(interp, run, &operand, NULL));
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, operand, &dict));
    return open_cursor(run, dict_value(dict));
}

Status op_list_take(Interp *interp, Run *run) {
    Value item = cursor_next(run->registers + run->pc->b);
    return operation_result(interp, run, item ? item : value_empty());
}

Status test_more(UNUSED Interp *interp, Run *run, bool *jumps) {
    const Value *cursor = run->registers + run->pc->b;
    *jumps = false;
    for (int32_t i = 0; i < run->pc->c; i++, cursor += 2)
        *jumps |= (size_t)value_small_int(cursor[1]) < value_peek_list(cursor[0])->count;
    return TCL_OK;
}

Status test_dict_next(UNUSED Interp *interp, Run *run, bool *jumps) {
    Value *cursor = run->registers + run->pc->b;
    const Table *table = &value_peek_dict(cursor[0])->table;
    int64_t passed = value_small_int(cursor[1]);
    const Entry *entry = table_next(table, passed > 0 ? &table->entries[passed - 1] : NULL);
    *jumps = entry != NULL;
    if (entry) {
        cursor[1] = value_new_int(entry - table->entries + 1);
        cursor[2] = value_retain(entry->key);
        cursor[3] = value_retain(entry->value);
    }
    return TCL_OK;
}
