/* Compiling expressions. Operators on constants are worked out here. */
#include "engine/compiler.h"

#include "base/stack.h"

/* An operand is left in the temporary `dest`, unless it is a constant or a local. */
static Operand compile_term(Compiler *compiler, const Expr *term, Later later, Operand dest);
static void compile_test(Compiler *compiler, const Expr *term, bool truth, Label target);

static Later later_for_term(const Expr *term) {
    if (term->kind == EXPR_LITERAL)
        return LATER_NOTHING;
    if (term->kind == EXPR_WORD)
        return later_for(term->word);
    return term->has_script ? LATER_SCRIPTS : LATER_VARIABLES;
}

static void compile_term_into(Compiler *compiler, const Expr *term, Operand dest) {
    Operand operand = compile_term(compiler, term, LATER_NOTHING, dest);
    if (operand != dest)
        emit_move(compiler, dest, operand);
}

static Operand literal(Compiler *compiler, Text text) {
    Value value = value_new_text(text);
    Number number = value_number(value);
    Value pure = number.kind == NUMBER_INT      ? value_new_int(number.integer)
                 : number.kind == NUMBER_DOUBLE ? value_new_double(number.real)
                                                : value;
    /* Text such as 0x10 must survive, for `eq` and for comparison with a string. */
    HELD Value held = value_retain(value);
    HELD Value held_pure = value_retain(pure);
    return constant_new(compiler, value_equal(value, pure) ? pure : value);
}

/* For an operator that cares only for the number, a constant's text can go. */
static Operand as_number(Compiler *compiler, Operand operand) {
    if (!operand_is_constant(operand) || value_is_immediate(constant_value(compiler, operand)))
        return operand;
    Number number = value_number(constant_value(compiler, operand));
    if (number.kind == NUMBER_INT)
        return constant_new(compiler, value_new_int(number.integer));
    if (number.kind == NUMBER_DOUBLE && number.real == number.real)
        return constant_new(compiler, value_new_double(number.real));
    return operand;
}

/* Applies an operator to constants. `right` is NULL if it has one operand. */
static Operand fold(Compiler *compiler, const Expr *term, Value left, Value right, Operand dest) {
    Interp *interp = compiler->interp;
    Outcome outcome = outcome_save(interp, TCL_OK);
    Value result;
    Status status = right ? arithmetic_binary(interp, term->op, left, right, &result)
                          : arithmetic_unary(interp, term->op, left, &result);
    if (status == TCL_OK) {
        dest = constant_new(compiler, result);
    } else {
        compiler->detail = term->text;
        emit_failure(compiler, true);
    }
    outcome_restore(interp, &outcome);
    return dest;
}

/* These may take long, which is time wasted if the code never runs. */
static bool is_costly(Operator op, Value right) {
    enum { CHEAP_EXPONENT = 4096 };
    if (op == OPERATOR_IN || op == OPERATOR_NOT_IN)
        return true;
    return (op == OPERATOR_POWER || op == OPERATOR_SHIFT_LEFT) && value_is_small_int(right) &&
           value_small_int(right) > CHEAP_EXPONENT;
}

static void compile_pair(Compiler *compiler, const Expr *term, Operand dest, Operand *left,
                         Operand *right) {
    const Expr *second = term->operand->next;
    *left = compile_term(compiler, term->operand, later_for_term(second), dest);
    Operand first_temp = compiler->next_temp;
    *right = compile_term(compiler, second, LATER_NOTHING,
                          *left == dest ? temps_new(compiler, 1) : dest);
    compiler->next_temp = first_temp;
    compiler->detail = term->text;
}

static Opcode opcode_for(Operator op) {
    static const Opcode opcodes[] = {
        [OPERATOR_ADD] = OP_ADD,
        [OPERATOR_SUBTRACT] = OP_SUBTRACT,
        [OPERATOR_MULTIPLY] = OP_MULTIPLY,
        [OPERATOR_DIVIDE] = OP_DIVIDE,
        [OPERATOR_MODULO] = OP_MODULO,
        [OPERATOR_POWER] = OP_BINARY,
        [OPERATOR_SHIFT_LEFT] = OP_SHIFT_LEFT,
        [OPERATOR_SHIFT_RIGHT] = OP_SHIFT_RIGHT,
        [OPERATOR_BIT_AND] = OP_BIT_AND,
        [OPERATOR_BIT_OR] = OP_BIT_OR,
        [OPERATOR_BIT_XOR] = OP_BIT_XOR,
    };
    return op < COUNT_OF(opcodes) ? opcodes[op] : OP_BINARY;
}

static Operand finish_binary(Compiler *compiler, const Expr *term, Operand left, Operand right,
                             Operand dest) {
    if (operand_is_constant(left) && operand_is_constant(right) &&
        !is_costly(term->op, constant_value(compiler, right))) {
        compiler->detail.length = 0;
        return fold(compiler, term, constant_value(compiler, left), constant_value(compiler, right),
                    dest);
    }
    if (term->op < OPERATOR_LESS) {
        left = as_number(compiler, left);
        right = as_number(compiler, right);
    }
    emit(compiler, opcode_for(term->op), dest, left, right)->mode = (uint8_t)term->op;
    return dest;
}

static Operand compile_unary(Compiler *compiler, const Expr *term, Operand dest) {
    Operand operand = compile_term(compiler, term->operand, LATER_NOTHING, dest);
    if (operand_is_constant(operand))
        return fold(compiler, term, constant_value(compiler, operand), NULL, dest);
    compiler->detail = term->text;
    emit(compiler, OP_UNARY, dest, operand, 0)->mode = (uint8_t)term->op;
    return dest;
}

/* The built-in that the command `name` still is, if it can be called without looking it up. */
static const MathFunction *bound_function(Compiler *compiler, const Expr *call, Text name,
                                          size_t count) {
    const MathFunction *function = compiler->inlines ? math_function_named(call->text) : NULL;
    if (!function || (int)count < function->min_operands || count > UINT8_MAX ||
        (function->max_operands >= 0 && (int)count > function->max_operands))
        return NULL;
    Command *command = command_find(compiler->code->ns, name);
    if (!command || !command->builtin || command->traced ||
        !text_is(call->text, command->builtin->name) ||
        strcmp(command->ns->full_name, "::tcl::mathfunc") != 0)
        return NULL;
    code_bind(compiler->code, command);
    return function;
}

static void compile_function_call(Compiler *compiler, const Expr *call, Operand dest) {
    Code *code = compiler->code;
    size_t count = expression_operand_count(call);
    HELD Value name = value_retain(expression_function_command(call));
    const MathFunction *function = bound_function(compiler, call, TEXT(name), count);
    int32_t number = (int32_t)code->function_count;
    if (function)
        ARRAY_PUSH(code->functions, code->function_count, function);
    if (function && count == 1) {
        Operand operand = compile_term(compiler, call->operand, LATER_NOTHING, dest);
        compiler->detail = call->text;
        emit(compiler, OP_MATH, dest, operand, number);
        return;
    }
    Operand first = temps_new(compiler, function ? 0 : 1);
    for (const Expr *operand = call->operand; operand; operand = operand->next)
        compile_term_into(compiler, operand, temps_new(compiler, 1));
    compiler->detail = call->text;
    if (function)
        emit(compiler, OP_MATH_MANY, dest, first, number)->count = (uint8_t)count;
    else
        emit(compiler, OP_INVOKE, dest, first, call_site_new(compiler, name, count + 1, NULL));
    compiler->next_temp = first;
}

/* For ?:, and for && and ||, whose branches are 1 and 0. */
static void compile_choice(Compiler *compiler, const Expr *term, Operand dest) {
    bool is_conditional = term->kind == EXPR_CONDITIONAL;
    Label otherwise = label_new(compiler), end = label_new(compiler);
    compile_test(compiler, is_conditional ? term->operand : term, false, otherwise);
    if (is_conditional)
        compile_term_into(compiler, term->operand->next, dest);
    else
        emit_move(compiler, dest, constant_new(compiler, value_from_bool(true)));
    emit(compiler, OP_JUMP, end, 0, 0);
    label_here(compiler, otherwise);
    if (is_conditional)
        compile_term_into(compiler, term->operand->next->next, dest);
    else
        emit_move(compiler, dest, constant_new(compiler, value_from_bool(false)));
    label_here(compiler, end);
}

static Operand compile_word_term(Compiler *compiler, const Node *word, Later later, Operand dest) {
    Operand operand = word_as_operand(compiler, word, later);
    if (operand != NO_OPERAND)
        return operand;
    compile_word(compiler, word, dest);
    return dest;
}

typedef struct {
    Compiler *compiler;
    const Expr *term;
    Operand dest;
    bool truth;
    Label target;
} TermJob;

static void compile_term_job(void *data) {
    TermJob *job = data;
    compile_term_into(job->compiler, job->term, job->dest);
}

static Operand compile_term(Compiler *compiler, const Expr *term, Later later, Operand dest) {
    if (stack_is_low()) {
        compile_on_new_stack(compiler, compile_term_job,
                             &(TermJob){compiler, term, dest, false, 0});
        return dest;
    }
    Operand left, right;
    switch (term->kind) {
    case EXPR_LITERAL: return literal(compiler, term->text);
    case EXPR_WORD: return compile_word_term(compiler, term->word, later, dest);
    case EXPR_UNARY: return compile_unary(compiler, term, dest);
    case EXPR_BINARY:
        compile_pair(compiler, term, dest, &left, &right);
        return finish_binary(compiler, term, left, right, dest);
    case EXPR_CALL: compile_function_call(compiler, term, dest); return dest;
    default: compile_choice(compiler, term, dest); return dest;
    }
}

/* --- Conditions --- */

static void emit_truth_test(Compiler *compiler, Operand operand, bool truth, Label target) {
    bool fixed;
    if (!operand_is_constant(operand) ||
        value_to_boolean(NULL, constant_value(compiler, operand), &fixed) != TCL_OK)
        emit(compiler, OP_IF_TRUE, target, operand, 0)->mode = truth;
    else if (fixed == truth)
        emit(compiler, OP_JUMP, target, 0, 0);
}

static void compile_comparison(Compiler *compiler, const Expr *term, bool truth, Label target,
                               Operand temp) {
    static const struct {
        Opcode op;
        bool negated;
    } tests[] = {
        [OPERATOR_LESS] = {OP_IF_LESS, false},
        [OPERATOR_LESS_EQUAL] = {OP_IF_LESS_EQUAL, false},
        [OPERATOR_GREATER] = {OP_IF_GREATER, false},
        [OPERATOR_GREATER_EQUAL] = {OP_IF_GREATER_EQUAL, false},
        [OPERATOR_EQUAL] = {OP_IF_EQUAL, false},
        [OPERATOR_NOT_EQUAL] = {OP_IF_EQUAL, true},
        [OPERATOR_STRING_EQUAL] = {OP_IF_SAME_TEXT, false},
        [OPERATOR_STRING_NOT_EQUAL] = {OP_IF_SAME_TEXT, true},
    };
    Operand left, right;
    compile_pair(compiler, term, temp, &left, &right);
    Opcode op = tests[term->op].op;
    /* Beside a constant that is no number, == compares text. */
    if (op == OP_IF_EQUAL && operand_is_constant(right) &&
        value_number(constant_value(compiler, right)).kind == NUMBER_NONE)
        op = OP_IF_SAME_TEXT;
    Instruction *test = emit(compiler, op, target, left, right);
    test->mode = truth != tests[term->op].negated;
    test->count = (uint8_t)(tests[term->op].negated ? term->op - 1 : term->op);
}

static bool is_comparison(const Expr *term) {
    return term->kind == EXPR_BINARY && term->op >= OPERATOR_LESS &&
           term->op <= OPERATOR_STRING_NOT_EQUAL;
}

static void compile_logic(Compiler *compiler, const Expr *term, bool truth, Label target) {
    bool deciding = term->kind == EXPR_OR;
    Label skip = deciding == truth ? target : label_new(compiler);
    compile_test(compiler, term->operand, deciding, skip);
    compile_test(compiler, term->operand->next, truth, target);
    if (skip != target)
        label_here(compiler, skip);
}

static void compile_test_job(void *data) {
    TermJob *job = data;
    compile_test(job->compiler, job->term, job->truth, job->target);
}

static void compile_test(Compiler *compiler, const Expr *term, bool truth, Label target) {
    if (stack_is_low()) {
        compile_on_new_stack(compiler, compile_test_job,
                             &(TermJob){compiler, term, 0, truth, target});
    } else if (term->kind == EXPR_AND || term->kind == EXPR_OR) {
        compile_logic(compiler, term, truth, target);
    } else if (expression_is_negation(term) && !expression_is_negation(term->operand) &&
               later_for_term(term->operand) != LATER_NOTHING) {
        compile_test(compiler, term->operand, !truth, target);
    } else {
        Operand temp = temps_new(compiler, 1);
        if (is_comparison(term)) {
            compile_comparison(compiler, term, truth, target, temp);
        } else {
            emit_truth_test(compiler, compile_term(compiler, term, LATER_NOTHING, temp), truth,
                            target);
        }
        compiler->next_temp = temp;
    }
}

/* --- Whole expressions --- */

/* NULL if it has a fault, for which an instruction has then been emitted. */
static const Expr *parse_or_emit_failure(Compiler *compiler, Text text) {
    Outcome outcome = outcome_save(compiler->interp, TCL_OK);
    Expr *tree = NULL;
    Text fault = {0};
    if (parse_expression(compiler->interp, &compiler->arena, text, &tree, &fault) != TCL_OK) {
        compiler->detail = fault;
        emit_failure(compiler, true);
        tree = NULL;
    }
    outcome_restore(compiler->interp, &outcome);
    return tree;
}

/* Whether the term's value may be a number in some other form than the canonical one. */
static bool needs_normalizing(const Expr *term) {
    return term->kind == EXPR_LITERAL || term->kind == EXPR_WORD || term->kind == EXPR_CALL ||
           term->kind == EXPR_CONDITIONAL;
}

void compile_expression_value(Compiler *compiler, Script expression, Operand dest) {
    Source *outer_source = compiler->source;
    compiler->source = expression.source;
    compiler->nesting++;
    const Expr *tree = parse_or_emit_failure(compiler, expression.text);
    if (tree && needs_normalizing(tree))
        emit(compiler, OP_NORMALIZE, dest, compile_term(compiler, tree, LATER_NOTHING, dest), 0);
    else if (tree)
        compile_term_into(compiler, tree, dest);
    compiler->nesting--;
    compiler->source = outer_source;
}

void compile_condition(Compiler *compiler, Script expression, bool truth, Label target) {
    Source *outer_source = compiler->source;
    compiler->source = expression.source;
    const Expr *tree = parse_or_emit_failure(compiler, expression.text);
    compiler->nesting++;
    if (tree)
        compile_test(compiler, tree, truth, target);
    compiler->nesting--;
    compiler->source = outer_source;
}

bool compile_expr(Compiler *compiler, WordNodes words, Operand dest) {
    if (words.count != 2 || !word_is_constant(words.at[1]))
        return false;
    compile_expression_value(compiler, script_of_word(compiler, words.at[1]), dest);
    return true;
}
