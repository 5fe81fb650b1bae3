/* Evaluating an expression from its tree, for one that is put together to run once. */
#include "engine/direct.h"

#include "engine/walk.h"
#include "parse/expression.h"

static Status walk_term(Interp *interp, Walk *walk, const Expr *term, Value *value);

/* Records for reports that the error in flight lies in `detail`, which may be empty. */
static Status note_fault(Interp *interp, Walk *walk, Text detail) {
    if (interp->error.wants_sites)
        error_add_site(interp, walk_source(interp, walk), walk_in_source(interp, walk, walk->text),
                       detail.length > 0 ? walk_in_source(interp, walk, detail) : detail);
    return TCL_ERROR;
}

static Status walk_truth(Interp *interp, Walk *walk, const Expr *term, bool *truth) {
    /* As in compiled code, the operand of one `!` is itself read as a condition. */
    bool negated = expression_is_negation(term) && !expression_is_negation(term->operand);
    HELD Value value = NULL;
    TRY(walk_term(interp, walk, negated ? term->operand : term, &value));
    TRY(value_to_boolean(interp, value, truth));
    *truth ^= negated;
    return TCL_OK;
}

static Status walk_choice(Interp *interp, Walk *walk, const Expr *term, Value *value) {
    const Expr *second = term->operand->next;
    bool truth;
    TRY(walk_truth(interp, walk, term->operand, &truth));
    if (term->kind == EXPR_CONDITIONAL)
        return walk_term(interp, walk, truth ? second : second->next, value);
    if (truth == (term->kind == EXPR_AND))
        TRY(walk_truth(interp, walk, second, &truth));
    *value = value_from_bool(truth);
    return TCL_OK;
}

static Status walk_operator(Interp *interp, Walk *walk, const Expr *term, Value *value) {
    HELD Value left = NULL;
    HELD Value right = NULL;
    Value result;
    TRY(walk_term(interp, walk, term->operand, &left));
    if (term->kind == EXPR_BINARY)
        TRY(walk_term(interp, walk, term->operand->next, &right));
    Status status = right ? arithmetic_binary(interp, term->op, left, right, &result)
                          : arithmetic_unary(interp, term->op, left, &result);
    if (status != TCL_OK)
        return note_fault(interp, walk, term->text);
    *value = value_retain(result);
    return TCL_OK;
}

static Status walk_function_call(Interp *interp, Walk *walk, const Expr *call, Value *value) {
    WORDS(words, expression_operand_count(call) + 1);
    words_add(&words, ARGS(expression_function_command(call)));
    for (const Expr *operand = call->operand; operand; operand = operand->next) {
        TRY(walk_term(interp, walk, operand, &words.args.at[words.args.count]));
        words.args.count++;
    }
    TRY(command_invoke(interp, command_find(interp->frame->ns, TEXT(words.args.at[0])),
                       words.args));
    *value = interp_take_result(interp);
    return TCL_OK;
}

static Status walk_term(Interp *interp, Walk *walk, const Expr *term, Value *value) {
    switch (term->kind) {
    case EXPR_LITERAL: *value = value_retain(value_new_literal(term->text)); return TCL_OK;
    case EXPR_WORD: {
        Status status = walk_word(interp, walk, term->word, value);
        return status == TCL_ERROR && !walk->traced ? note_fault(interp, walk, term->word->text)
                                                    : status;
    }
    case EXPR_UNARY:
    case EXPR_BINARY: return walk_operator(interp, walk, term, value);
    case EXPR_CALL: return walk_function_call(interp, walk, term, value);
    default: return walk_choice(interp, walk, term, value);
    }
}

Status direct_expr(Interp *interp, Value expression, Text text) {
    ARENA(arena);
    Expr *tree;
    Text fault = {0};
    HELD Value value = NULL;
    Walk walk = {.text = text, .script = expression, .style = TRACE_INNERMOST_COMMAND};
    walk_push(interp, &walk);
    Status status = parse_expression(interp, &arena, text, &tree, &fault) == TCL_OK
                        ? walk_term(interp, &walk, tree, &value)
                        : note_fault(interp, &walk, fault);
    TRY(walk_pop(interp, &walk, status));
    Value normal;
    TRY(arithmetic_normalize(interp, value, &normal));
    return interp_return(interp, normal);
}
