#include "parse/expression_token.h"

#include "base/utf8.h"
#include "parse/syntax.h"
#include "value/number.h"

typedef struct {
    char spelling[3];
    TokenKind kind;
    Binding binding;
    Operator op;
} Symbol;

/* A symbol comes before any that is a prefix of it. */
static const Symbol symbols[] = {
    {"$", .kind = TOKEN_WORD},
    {"[", .kind = TOKEN_WORD},
    {"\"", .kind = TOKEN_WORD},
    {"{", .kind = TOKEN_WORD},
    {"(", .kind = TOKEN_OPEN},
    {")", .kind = TOKEN_CLOSE},
    {",", .kind = TOKEN_COMMA},
    {"+", TOKEN_BINARY, BINDING_SUM, OPERATOR_ADD},
    {"-", TOKEN_BINARY, BINDING_SUM, OPERATOR_SUBTRACT},
    {"**", TOKEN_BINARY, BINDING_POWER, OPERATOR_POWER},
    {"*", TOKEN_BINARY, BINDING_PRODUCT, OPERATOR_MULTIPLY},
    {"/", TOKEN_BINARY, BINDING_PRODUCT, OPERATOR_DIVIDE},
    {"%", TOKEN_BINARY, BINDING_PRODUCT, OPERATOR_MODULO},
    {"<<", TOKEN_BINARY, BINDING_SHIFT, OPERATOR_SHIFT_LEFT},
    {">>", TOKEN_BINARY, BINDING_SHIFT, OPERATOR_SHIFT_RIGHT},
    {"<=", TOKEN_BINARY, BINDING_ORDER, OPERATOR_LESS_EQUAL},
    {">=", TOKEN_BINARY, BINDING_ORDER, OPERATOR_GREATER_EQUAL},
    {"<", TOKEN_BINARY, BINDING_ORDER, OPERATOR_LESS},
    {">", TOKEN_BINARY, BINDING_ORDER, OPERATOR_GREATER},
    {"==", TOKEN_BINARY, BINDING_EQUALITY, OPERATOR_EQUAL},
    {"!=", TOKEN_BINARY, BINDING_EQUALITY, OPERATOR_NOT_EQUAL},
    {"eq", TOKEN_BINARY, BINDING_EQUALITY, OPERATOR_STRING_EQUAL},
    {"ne", TOKEN_BINARY, BINDING_EQUALITY, OPERATOR_STRING_NOT_EQUAL},
    {"in", TOKEN_BINARY, BINDING_EQUALITY, OPERATOR_IN},
    {"ni", TOKEN_BINARY, BINDING_EQUALITY, OPERATOR_NOT_IN},
    {"&&", TOKEN_AND, .binding = BINDING_AND},
    {"||", TOKEN_OR, .binding = BINDING_OR},
    {"&", TOKEN_BINARY, BINDING_BIT_AND, OPERATOR_BIT_AND},
    {"^", TOKEN_BINARY, BINDING_BIT_XOR, OPERATOR_BIT_XOR},
    {"|", TOKEN_BINARY, BINDING_BIT_OR, OPERATOR_BIT_OR},
    {"!", TOKEN_UNARY, BINDING_UNARY, OPERATOR_NOT},
    {"~", TOKEN_UNARY, BINDING_UNARY, OPERATOR_BIT_NOT},
    {"?", TOKEN_QUESTION, .binding = BINDING_CONDITIONAL},
    {":", TOKEN_COLON, .binding = BINDING_CONDITIONAL},
    {"=", .kind = TOKEN_LONE_EQUALS},
};

static bool is_spelled_at(const Symbol *symbol, const char *at, const char *end) {
    if (at[0] != symbol->spelling[0])
        return false;
    if (!symbol->spelling[1])
        return true;
    if (at + 1 == end || at[1] != symbol->spelling[1])
        return false;
    /* "int" is not "in", but "in1" is. */
    return !syntax_is(at[0], SYNTAX_LETTER) || at + 2 == end || !syntax_is(at[2], SYNTAX_LETTER);
}

static const Symbol *symbol_at(const char *at, const char *end) {
    if (syntax_is(*at, SYNTAX_DIGIT))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (is_spelled_at(&symbols[i], at, end))
            return &symbols[i];
    return NULL;
}

static Token token_of(TokenKind kind, const char *at, const char *after) {
    return (Token){.kind = kind, .text = text_between(at, after), .after = after};
}

/* "1x" and "Infx" are single words, but "1eq 2" and "1.5x" begin with a number. */
static bool number_stands_alone(const char *at, const char *after, const char *end) {
    return after == end || !syntax_is(*after, SYNTAX_NAME) ||
           syntax_skip(at, after, SYNTAX_NAME) < after || symbol_at(after, end);
}

static Token bare_word(const char *at, const char *end) {
    Token token = token_of(TOKEN_BAD_WORD, at, syntax_skip(at, end, SYNTAX_NAME));
    const char *next = syntax_skip_lines(token.after, end);
    bool truth;
    if (next < end && *next == '(') {
        token.kind = TOKEN_FUNCTION;
        token.after = next + 1;
    } else if (boolean_parse(token.text, &truth)) {
        token.kind = TOKEN_LITERAL;
    }
    return token;
}

Token token_first(Text text) {
    const char *end = text_end(text), *at = syntax_skip_lines(text.at, end);
    if (at == end)
        return token_of(TOKEN_END, at, at);
    const Symbol *symbol = symbol_at(at, end);
    if (symbol) {
        Token token = token_of(symbol->kind, at, at + (symbol->spelling[1] ? 2 : 1));
        token.binding = symbol->binding;
        token.op = symbol->op;
        return token;
    }
    const char *after = at + number_prefix_length(text_between(at, end));
    if (after > at && number_stands_alone(at, after, end))
        return token_of(TOKEN_LITERAL, at, after);
    if (syntax_is(*at, SYNTAX_LETTER | SYNTAX_DIGIT))
        return bare_word(at, end);
    utf8_next(&after, end);
    return token_of(TOKEN_BAD_CHARACTER, at, after);
}
