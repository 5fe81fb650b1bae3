/* The tokens of an expression. */
#ifndef PINION_PARSE_EXPRESSION_TOKEN_H
#define PINION_PARSE_EXPRESSION_TOKEN_H

#include "value/arithmetic.h"

typedef enum {
    /* Those that are no token at all. */
    TOKEN_BAD_CHARACTER,
    TOKEN_BAD_WORD,
    TOKEN_LONE_EQUALS,
    /* Those that start an operand. */
    TOKEN_LITERAL,
    TOKEN_WORD, /* Only its first character: the script parser reads the rest. */
    TOKEN_FUNCTION,
    TOKEN_OPEN,
    TOKEN_UNARY,
    /* Those that follow an operand. Plus and minus are here until the parser knows better. */
    TOKEN_BINARY,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_QUESTION,
    TOKEN_COLON,
    TOKEN_COMMA,
    TOKEN_CLOSE,
    TOKEN_END,
} TokenKind;

/* How tightly an operator binds, loosest first. */
typedef enum {
    BINDING_NONE,
    BINDING_CONDITIONAL,
    BINDING_OR,
    BINDING_AND,
    BINDING_BIT_OR,
    BINDING_BIT_XOR,
    BINDING_BIT_AND,
    BINDING_EQUALITY,
    BINDING_ORDER,
    BINDING_SHIFT,
    BINDING_SUM,
    BINDING_PRODUCT,
    BINDING_POWER,
    BINDING_UNARY,
} Binding;

typedef struct {
    TokenKind kind;
    Binding binding;
    Operator op;
    Text text;
    const char *after; /* For a function, after its open parenthesis. */
} Token;

/* The first token of `text`, after any white space. */
Token token_first(Text text);

#endif
