/* Operator-precedence parsing. Operators wait on a stack in the arena until one that binds less
 * tightly arrives, so no shape of expression uses the C stack. */
#include "parse/expression.h"

#include "parse/expression_token.h"
#include "parse/syntax.h"
#include "value/number.h"
#include "value/shortage.h"

/* An operator or an open parenthesis that waits for its last operand. */
typedef struct Pending {
    TokenKind kind;
    Binding binding;
    Text text;
    Expr *node;  /* NULL for a plain parenthesis, and for a colon that has no question mark. */
    Expr **tail; /* Where the next operand goes. */
    struct Pending *below;
} Pending;

typedef struct {
    Interp *interp;
    Arena *arena;
    Text text;
    Token token;
    Text previous; /* The token before. */
    Pending *top;  /* The lowest is a TOKEN_END, which stands for the whole expression. */
    Expr *operand; /* The one just read; NULL when one is expected. */
    Text fault;
} Parser;

enum { EXCERPT_MOST = 24, EXCERPT_CLIPPED = 22 };

#define EXCERPT_FORMAT "%.*s%s"
#define EXCERPT_ARGS(text)                                                               \
    TEXT_ARGS((text).length > EXCERPT_MOST ? text_clip(text, EXCERPT_CLIPPED) : (text)), \
        (text).length > EXCERPT_MOST ? "..." : ""
#define CODE(words) "TCL PARSE EXPR " words

static void add_lead_in(Buffer *out, Text before) {
    if (before.length > EXCERPT_MOST) {
        const char *start = text_end(before) - EXCERPT_CLIPPED;
        while (start < text_end(before) && (*start & 0xC0) == 0x80)
            start++;
        before = text_between(start, text_end(before));
        buffer_add_string(out, "...");
    }
    buffer_add(out, before);
}

typedef struct {
    const char *code, *message;
    Text at;
    bool is_marked; /* Something is missing just before `at`. */
    const char *advice;
} Complaint;

static COLD Status complain(Parser *parser, Complaint complaint) {
    Text quoted = {complaint.at.at, complaint.is_marked ? 0 : complaint.at.length};
    Text after = text_between(text_end(quoted), text_end(parser->text));
    BUFFER(message);
    buffer_printf(&message, "%s%s\nin expression \"", complaint.message,
                  complaint.is_marked ? " at _@_" : "");
    add_lead_in(&message, text_between(parser->text.at, quoted.at));
    buffer_printf(&message, EXCERPT_FORMAT "%s" EXCERPT_FORMAT "\"%s", EXCERPT_ARGS(quoted),
                  complaint.is_marked ? "_@_" : "", EXCERPT_ARGS(after),
                  complaint.advice ? complaint.advice : "");
    error_raise(parser->interp, complaint.code, NULL, "%s", buffer_text(&message).at);
    error_add_info(parser->interp, "\n    (parsing expression \"" EXCERPT_FORMAT "\")",
                   EXCERPT_ARGS(parser->text));
    if (!parser->fault.at)
        parser->fault = complaint.at.length > 0 ? complaint.at : parser->previous;
    return failed();
}

static Status fail_at_token(Parser *parser, const char *code, const char *message) {
    return complain(parser, (Complaint){code, message, .at = parser->token.text});
}

static Status fail_before_token(Parser *parser, const char *code, const char *message) {
    return complain(parser, (Complaint){code, message, parser->token.text, .is_marked = true});
}

static Status fail_bad_character(Parser *parser) {
    BUFFER(message);
    buffer_printf(&message, "invalid character \"" TEXT_FORMAT "\"", TEXT_ARGS(parser->token.text));
    return fail_at_token(parser, CODE("BADCHAR"), buffer_text(&message).at);
}

/* The base, 2 or 8, of a word that looks like a number with a wrong digit; otherwise 0. */
static int intended_base(Text word) {
    if (word.length < 2 || word.at[0] != '0')
        return 0;
    size_t good = number_prefix_length(word);
    if (good > 1 && (good == word.length || !syntax_is(word.at[good], SYNTAX_DIGIT)))
        return 0;
    if (word.at[1] == 'b')
        return 2;
    return word.at[1] == 'o' || syntax_is(word.at[1], SYNTAX_DIGIT) ? 8 : 0;
}

static Status fail_bad_word(Parser *parser) {
    Text word = parser->token.text;
    BUFFER(name);
    BUFFER(message);
    BUFFER(advice);
    buffer_printf(&name, EXCERPT_FORMAT, EXCERPT_ARGS(word));
    const char *shown = buffer_text(&name).at, *code = CODE("BAREWORD");
    buffer_printf(&message, "invalid bareword \"%s\"", shown);
    buffer_printf(&advice, ";\nshould be \"$%s\" or \"{%s}\" or \"%s(...)\" or ...", shown, shown,
                  shown);
    int base = intended_base(word);
    if (base != 0) {
        buffer_printf(&advice, " (invalid %s number?)", base == 2 ? "binary" : "octal");
        code = base == 2 ? CODE("BADNUMBER BINARY") : CODE("BADNUMBER OCTAL");
    }
    return complain(parser, (Complaint){code, buffer_text(&message).at, word,
                                        .advice = buffer_text(&advice).at});
}

static Status fail_unclosed(Parser *parser) {
    parser->fault = parser->top->text;
    return fail_at_token(parser, CODE("UNBALANCED"), "unbalanced open paren");
}

static Status fail_unopened(Parser *parser) {
    return fail_at_token(parser, CODE("UNBALANCED"), "unbalanced close paren");
}

static Status fail_stray_colon(Parser *parser, const Pending *colon) {
    parser->fault = colon->text;
    return fail_at_token(parser, CODE("SURPRISE"),
                         "unexpected operator \":\" without preceding \"?\"");
}

static Status fail_missing_operand(Parser *parser) {
    const Pending *top = parser->top;
    TokenKind found = parser->token.kind;
    bool after_comma = top->kind == TOKEN_FUNCTION && top->node->operand;
    bool after_open = top->kind == TOKEN_OPEN || (top->kind == TOKEN_FUNCTION && !after_comma);
    if (top->kind == TOKEN_END && found == TOKEN_END)
        return fail_at_token(parser, CODE("EMPTY"), "empty expression");
    if (top->kind == TOKEN_END && found == TOKEN_CLOSE)
        return fail_unopened(parser);
    if (after_open && found == TOKEN_END)
        return fail_unclosed(parser);
    if (after_open && found == TOKEN_CLOSE)
        return fail_before_token(parser, CODE("EMPTY"), "empty subexpression");
    if (after_open && found == TOKEN_COMMA && top->kind == TOKEN_FUNCTION)
        return fail_before_token(parser, CODE("UNBALANCED"), "missing function argument");
    if (after_comma && (found == TOKEN_CLOSE || found == TOKEN_END))
        return fail_before_token(parser, CODE("MISSING"), "missing function argument");
    return fail_before_token(parser, CODE("MISSING"), "missing operand");
}

static Expr *new_expr(Parser *parser, ExprKind kind) {
    Expr *node = arena_alloc(parser->arena, sizeof *node);
    *node = (Expr){kind, parser->token.op, kind == EXPR_CALL, .text = parser->token.text};
    return node;
}

static void hand_over_operand(Parser *parser) {
    Pending *top = parser->top;
    if (top->node && parser->operand) {
        *top->tail = parser->operand;
        top->tail = &parser->operand->next;
        top->node->has_script |= parser->operand->has_script;
    }
    parser->operand = NULL;
}

/* Makes the current token wait, with any operand that precedes it. */
static void push(Parser *parser, Expr *node) {
    const Token *token = &parser->token;
    Pending *pending = arena_alloc(parser->arena, sizeof *pending);
    *pending = (Pending){
        token->kind, token->binding, token->text, node, node ? &node->operand : NULL, parser->top};
    parser->top = pending;
    hand_over_operand(parser);
}

/* Completes what waits on top, which becomes the operand. */
static void pop(Parser *parser) {
    if (parser->top->node) {
        hand_over_operand(parser);
        parser->operand = parser->top->node;
    }
    parser->top = parser->top->below;
}

static void pop_tighter_than(Parser *parser, Binding binding) {
    while (parser->top->binding > binding)
        pop(parser);
}

/* Completes every operator that has all its operands. */
static void pop_complete(Parser *parser) {
    pop_tighter_than(parser, BINDING_CONDITIONAL);
    while (parser->top->kind == TOKEN_COLON && parser->top->node)
        pop(parser);
}

static Status take_word(Parser *parser) {
    SyntaxError error;
    Text rest = text_between(parser->token.text.at, text_end(parser->text));
    Node *word = parse_operand(parser->arena, rest, &error);
    if (!word) {
        parser->fault = (Text){error.place, 1};
        return complain(parser,
                        (Complaint){error.incomplete ? CODE("UNBALANCED") : error.code,
                                    error.message, .at = {error.place, error.incomplete ? 1 : 0}});
    }
    if (text_is(word->text, "$"))
        return fail_bad_character(parser);
    parser->token.text = word->text;
    parser->token.after = text_end(word->text);
    parser->operand = new_expr(parser, EXPR_WORD);
    parser->operand->word = word;
    parser->operand->has_script = word->flags & WORD_HAS_SCRIPT;
    return TCL_OK;
}

static Status take_before_operand(Parser *parser) {
    Token *token = &parser->token;
    if (token->binding == BINDING_SUM) {
        token->kind = TOKEN_UNARY;
        token->binding = BINDING_UNARY;
        token->op = token->op == OPERATOR_ADD ? OPERATOR_PLUS : OPERATOR_NEGATE;
    }
    switch (token->kind) {
    case TOKEN_WORD: return take_word(parser);
    case TOKEN_LITERAL: parser->operand = new_expr(parser, EXPR_LITERAL); break;
    case TOKEN_FUNCTION: push(parser, new_expr(parser, EXPR_CALL)); break;
    case TOKEN_UNARY: push(parser, new_expr(parser, EXPR_UNARY)); break;
    case TOKEN_OPEN: push(parser, NULL); break;
    default:
        if (token->kind != TOKEN_CLOSE || parser->top->kind != TOKEN_FUNCTION ||
            parser->top->node->operand)
            return fail_missing_operand(parser);
        pop(parser);
    }
    return TCL_OK;
}

static void take_infix(Parser *parser, ExprKind kind) {
    Binding binding = parser->token.binding;
    bool groups_rightwards = binding == BINDING_POWER || binding == BINDING_CONDITIONAL;
    pop_tighter_than(parser, groups_rightwards ? binding : binding - 1);
    push(parser, new_expr(parser, kind));
}

/* tclsh reports a stray colon only once it has read what follows it. */
static Status take_colon(Parser *parser) {
    pop_complete(parser);
    if (parser->top->kind == TOKEN_COLON)
        return fail_stray_colon(parser, parser->top);
    if (parser->top->kind == TOKEN_QUESTION) {
        parser->top->kind = TOKEN_COLON;
        hand_over_operand(parser);
    } else {
        push(parser, NULL);
    }
    return TCL_OK;
}

/* A comma, a close parenthesis or the end. */
static Status take_closer(Parser *parser) {
    pop_complete(parser);
    if (parser->top->kind == TOKEN_QUESTION)
        return fail_before_token(parser, CODE("MISSING"), "missing operator \":\"");
    const Pending *stray_colon = parser->top->kind == TOKEN_COLON ? parser->top : NULL;
    if (stray_colon)
        pop(parser);
    TokenKind opener = parser->top->kind, closer = parser->token.kind;
    if (closer == TOKEN_END && opener != TOKEN_END)
        return fail_unclosed(parser);
    if (closer == TOKEN_CLOSE && opener == TOKEN_END)
        return fail_unopened(parser);
    if (closer == TOKEN_COMMA && opener != TOKEN_FUNCTION)
        return fail_at_token(parser, CODE("SURPRISE"),
                             "unexpected \",\" outside function argument list");
    if (stray_colon)
        return fail_stray_colon(parser, stray_colon);
    if (closer == TOKEN_COMMA)
        hand_over_operand(parser);
    else
        pop(parser);
    return TCL_OK;
}

static Status take_after_operand(Parser *parser) {
    switch (parser->token.kind) {
    case TOKEN_BINARY: take_infix(parser, EXPR_BINARY); return TCL_OK;
    case TOKEN_AND: take_infix(parser, EXPR_AND); return TCL_OK;
    case TOKEN_OR: take_infix(parser, EXPR_OR); return TCL_OK;
    case TOKEN_QUESTION: take_infix(parser, EXPR_CONDITIONAL); return TCL_OK;
    case TOKEN_COLON: return take_colon(parser);
    case TOKEN_COMMA:
    case TOKEN_CLOSE:
    case TOKEN_END: return take_closer(parser);
    default: return fail_before_token(parser, CODE("MISSING"), "missing operator");
    }
}

static Status take_token(Parser *parser) {
    parser->previous = parser->token.text;
    parser->token = token_first(text_between(parser->token.after, text_end(parser->text)));
    switch (parser->token.kind) {
    case TOKEN_BAD_CHARACTER: return fail_bad_character(parser);
    case TOKEN_BAD_WORD: return fail_bad_word(parser);
    case TOKEN_LONE_EQUALS:
        return fail_at_token(parser, CODE("PARTOP"), "incomplete operator \"=\"");
    default: return parser->operand ? take_after_operand(parser) : take_before_operand(parser);
    }
}

Status parse_expression(Interp *interp, Arena *arena, Text text, Expr **tree, Text *fault) {
    Pending whole = {.kind = TOKEN_END};
    Parser parser = {interp, arena, text, {.text = text, .after = text.at}, .top = &whole};
    while (parser.top) {
        TRY(shortage_check(interp));
        if (take_token(&parser) != TCL_OK) {
            if (fault)
                *fault = parser.fault;
            return failed();
        }
    }
    *tree = parser.operand;
    return TCL_OK;
}
