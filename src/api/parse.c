/* The parser's trees as flat arrays of tokens, and running such tokens. */
#include "api/api.h"
#include "base/backslash.h"
#include "base/stack.h"
#include "parse/script.h"
#include "parse/syntax.h"
#include "runtime/eval.h"
#include "runtime/variable.h"

static void start_parse(Tcl_Interp *interp, Text text, Tcl_Parse *parse) {
    memset(parse, 0, offsetof(Tcl_Parse, staticTokens));
    parse->tokenPtr = parse->staticTokens;
    parse->tokensAvailable = NUM_STATIC_TOKENS;
    parse->string = text.at;
    parse->term = parse->end = text_end(text);
    parse->interp = interp;
}

void Tcl_FreeParse(Tcl_Parse *parse) {
    if (parse->tokenPtr != parse->staticTokens)
        mem_free(parse->tokenPtr);
    parse->tokenPtr = parse->staticTokens;
}

static Status fail_to_parse(Tcl_Parse *parse, const SyntaxError *error) {
    static const char *const messages[] = {
        [TCL_PARSE_QUOTE_EXTRA] = "extra characters after close-quote",
        [TCL_PARSE_BRACE_EXTRA] = "extra characters after close-brace",
        [TCL_PARSE_MISSING_BRACE] = "missing close-brace",
        [TCL_PARSE_MISSING_BRACKET] = "missing close-bracket",
        [TCL_PARSE_MISSING_PAREN] = "missing )",
        [TCL_PARSE_MISSING_QUOTE] = "missing \"",
        [TCL_PARSE_MISSING_VAR_BRACE] = "missing close-brace for variable name",
    };
    parse->errorType = TCL_PARSE_SYNTAX;
    for (int type = TCL_PARSE_QUOTE_EXTRA; type < (int)COUNT_OF(messages); type++)
        if (text_starts_with(text_of(error->message), text_of(messages[type])))
            parse->errorType = type;
    parse->term = error->place;
    parse->incomplete = error->incomplete;
    Tcl_FreeParse(parse);
    return interp_fail(interp_of(parse->interp), error->code, "%s", error->message);
}

/* --- From nodes to tokens --- */

/* Gives the token's number, since the array may move. */
static int add_token(Tcl_Parse *parse, int type, Text text) {
    if (parse->numTokens == parse->tokensAvailable) {
        size_t size = (size_t)parse->numTokens * sizeof(Tcl_Token);
        Tcl_Token *tokens = memcpy(mem_alloc(2 * size), parse->tokenPtr, size);
        Tcl_FreeParse(parse);
        parse->tokenPtr = tokens;
        parse->tokensAvailable *= 2;
    }
    parse->tokenPtr[parse->numTokens] = (Tcl_Token){type, text.at, (int)text.length, 0};
    return parse->numTokens++;
}

static Tcl_Token *close_token(Tcl_Parse *parse, int number) {
    parse->tokenPtr[number].numComponents = parse->numTokens - number - 1;
    return &parse->tokenPtr[number];
}

/* Even an empty word has one part. */
static Status add_parts(Tcl_Parse *parse, const Node *word) {
    TRY(stack_check(interp_of(parse->interp)));
    if (!word->child)
        add_token(parse, TCL_TOKEN_TEXT, word_inside(word));
    for (const Node *part = word->child; part; part = part->next) {
        int type = part->kind == NODE_TEXT     ? TCL_TOKEN_TEXT
                   : part->kind == NODE_ESCAPE ? TCL_TOKEN_BS
                   : part->kind == NODE_SCRIPT ? TCL_TOKEN_COMMAND
                                               : TCL_TOKEN_VARIABLE;
        int number = add_token(parse, type, part->text);
        if (part->kind != NODE_VARIABLE)
            continue;
        add_token(parse, TCL_TOKEN_TEXT, part->child->text);
        if (part->child->next)
            TRY(add_parts(parse, part->child->next));
        close_token(parse, number);
    }
    return TCL_OK;
}

static Status add_words(Tcl_Parse *parse, const Node *command) {
    for (const Node *word = command->child; word; word = word->next) {
        int number = add_token(parse, TCL_TOKEN_WORD, word->text);
        TRY(add_parts(parse, word));
        Tcl_Token *token = close_token(parse, number);
        if (word->flags & WORD_EXPANDED)
            token->type = TCL_TOKEN_EXPAND_WORD;
        else if (token->numComponents == 1 && token[1].type == TCL_TOKEN_TEXT)
            token->type = TCL_TOKEN_SIMPLE_WORD;
        parse->numWords++;
    }
    return TCL_OK;
}

/* --- Commands --- */

static const char *skip_comments(Tcl_Parse *parse) {
    const char *at = parse->string;
    while ((at = syntax_skip_lines(at, parse->end)) < parse->end && *at == '#') {
        if (!parse->commentStart)
            parse->commentStart = at;
        at = parse_skip_comment(at, parse->end);
        parse->commentSize = (int)(at - parse->commentStart);
    }
    return at;
}

/* Text in brackets, without the opening one: as much as comes before the closing one. */
static Text before_closing_bracket(Text text) {
    ARENA(arena);
    BUFFER(bracketed);
    buffer_add_byte(&bracketed, '[');
    buffer_add(&bracketed, text);
    const Node *word = parse_operand(&arena, buffer_text(&bracketed), &(SyntaxError){0});
    return word ? (Text){text.at, word->text.length - 2} : text;
}

int Tcl_ParseCommand(Tcl_Interp *interp, const char *start, int length, int nested,
                     Tcl_Parse *parse) {
    start_parse(interp, text_counted(start, length), parse);
    const char *at = parse->commandStart = skip_comments(parse);
    Text rest = text_between(at, parse->end);
    if (nested)
        rest = before_closing_bracket(rest);
    if (rest.length > 0 && *at != ';') {
        ARENA(arena);
        SyntaxError error = {0};
        const Node *command = parse_command(&arena, &rest, &error);
        if (!command) {
            parse->commandSize = (int)(parse->end - at);
            return fail_to_parse(parse, &error);
        }
        if (add_words(parse, command) != TCL_OK) {
            Tcl_FreeParse(parse);
            return TCL_ERROR;
        }
        for (const Node *word = command->child; word; word = word->next)
            at = text_end(word->text);
    }
    parse->term = syntax_skip_space(at, parse->end);
    parse->commandSize = (int)(parse->term - parse->commandStart) + (parse->term < parse->end);
    return TCL_OK;
}

int Tcl_CommandComplete(const char *script) {
    return parse_is_complete(text_of(script));
}

/* --- Pieces of words --- */

static Status parse_piece(Tcl_Interp *interp, Text text, Tcl_Parse *parse, bool append,
                          const char **end) {
    if (!append)
        start_parse(interp, text, parse);
    if (text.length == 0)
        return TCL_ERROR;
    ARENA(arena);
    SyntaxError error = {0};
    const Node *word = parse_operand(&arena, text, &error);
    if (!word)
        return fail_to_parse(parse, &error);
    GIVE(end, text_end(word->text));
    Status status = add_parts(parse, word);
    if (status != TCL_OK)
        Tcl_FreeParse(parse);
    return status;
}

int Tcl_ParseBraces(Tcl_Interp *interp, const char *start, int length, Tcl_Parse *parse, int append,
                    const char **end) {
    return parse_piece(interp, text_counted(start, length), parse, append, end);
}

int Tcl_ParseQuotedString(Tcl_Interp *interp, const char *start, int length, Tcl_Parse *parse,
                          int append, const char **end) {
    return parse_piece(interp, text_counted(start, length), parse, append, end);
}

int Tcl_ParseVarName(Tcl_Interp *interp, const char *start, int length, Tcl_Parse *parse,
                     int append) {
    return parse_piece(interp, text_counted(start, length), parse, append, NULL);
}

/* --- Running tokens --- */

static Status substitute(Interp *interp, const Tcl_Token *tokens, int count);

static Status substitute_variable(Interp *interp, const Tcl_Token *token) {
    HELD Value name = value_retain(value_new_text(text_counted(token[1].start, token[1].size)));
    HELD Value key = NULL;
    if (token->numComponents > 1) {
        TRY(substitute(interp, token + 2, token->numComponents - 1));
        key = interp_take_result(interp);
    }
    Value value;
    TRY(var_get(interp, name, key, VAR_BOXED, &value));
    return interp_return(interp, value);
}

static Status substitute_one(Interp *interp, const Tcl_Token *token) {
    Text text = text_counted(token->start, token->size);
    if (token->type == TCL_TOKEN_VARIABLE)
        return substitute_variable(interp, token);
    if (token->type == TCL_TOKEN_COMMAND)
        return interp_eval_text(interp, text_between(text.at + 1, text_end(text) - 1));
    if (token->type == TCL_TOKEN_TEXT)
        return interp_return(interp, value_new_text(text));
    BUFFER(character);
    backslash_substitute(&character, text);
    return interp_return_buffer(interp, &character);
}

static Status substitute(Interp *interp, const Tcl_Token *tokens, int count) {
    TRY(stack_check(interp));
    if (count > 0 && count == 1 + tokens->numComponents)
        return substitute_one(interp, tokens);
    BUFFER(joined);
    for (int i = 0; i < count; i += 1 + tokens[i].numComponents) {
        TRY(substitute_one(interp, &tokens[i]));
        buffer_add_value(&joined, interp_result(interp));
    }
    return interp_return_buffer(interp, &joined);
}

int Tcl_EvalTokensStandard(Tcl_Interp *interp, Tcl_Token *tokens, int count) {
    return substitute(interp_of(interp), tokens, count);
}

Tcl_Obj *Tcl_EvalTokens(Tcl_Interp *interp, Tcl_Token *tokens, int count) {
    if (Tcl_EvalTokensStandard(interp, tokens, count) != TCL_OK)
        return NULL;
    Value value = interp_take_result(interp_of(interp));
    return api_box_slot(&value);
}

const char *Tcl_ParseVar(Tcl_Interp *handle, const char *start, const char **end) {
    Interp *interp = interp_of(handle);
    Tcl_Parse parse;
    if (parse_piece(handle, text_of(start), &parse, false, end) != TCL_OK)
        return NULL;
    Status status = substitute(interp, parse.tokenPtr, parse.numTokens);
    Tcl_FreeParse(&parse);
    if (status != TCL_OK)
        return NULL;
    /* The variable, or for a lone "$" the thread, goes on owning the value. */
    HELD Value value = interp_take_result(interp);
    return Tcl_GetString(value_object(value));
}
