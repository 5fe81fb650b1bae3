/* Expression text to trees. As with scripts, the nodes live in an arena and point into the text. */
#ifndef PINION_PARSE_EXPRESSION_H
#define PINION_PARSE_EXPRESSION_H

#include "parse/script.h"
#include "value/arithmetic.h"

typedef enum {
    EXPR_LITERAL,     /* A number or a boolean word, which is `text`. */
    EXPR_WORD,        /* $x, [x], "x" or {x}, in `word`, a NODE_WORD. */
    EXPR_UNARY,       /* `op` and one operand. */
    EXPR_BINARY,      /* `op` and two. */
    EXPR_AND,         /* Two. */
    EXPR_OR,          /* Two. */
    EXPR_CONDITIONAL, /* Three. */
    EXPR_CALL,        /* `text` is the function's name. Any number. */
} ExprKind;

typedef struct Expr {
    ExprKind kind;
    Operator op;
    bool has_script; /* A command or a function call is here or somewhere below. */
    Text text;       /* For an operator, its symbol. */
    Node *word;
    struct Expr *operand; /* The first. */
    struct Expr *next;
} Expr;

/* Fails with tclsh's message, errorCode and errorInfo, and then sets `*fault`, unless that is NULL,
 * to the text at fault. */
Status parse_expression(Interp *interp, Arena *arena, Text text, Expr **tree, Text *fault);

static inline bool expression_is_negation(const Expr *term) {
    return term->kind == EXPR_UNARY && term->op == OPERATOR_NOT;
}

static inline size_t expression_operand_count(const Expr *term) {
    size_t count = 0;
    for (const Expr *operand = term->operand; operand; operand = operand->next)
        count++;
    return count;
}

/* The name of the command that an EXPR_CALL invokes, as a new value. */
static inline Value expression_function_command(const Expr *call) {
    BUFFER(name);
    buffer_add_string(&name, "tcl::mathfunc::");
    buffer_add(&name, call->text);
    return value_new_text(buffer_text(&name));
}

#endif
