/* A recursive descent. Each read_ function takes the place where its construct starts, and gives
 * the place after it, or NULL after a fault. */
#include "parse/script.h"

#include "base/backslash.h"
#include "base/reserve.h"
#include "base/stack.h"
#include "parse/syntax.h"
#include "value/number.h"

typedef struct {
    Arena *arena;
    const char *end;
    SyntaxError *error;
    unsigned depth;
} Parser;

/* A node that is gaining children. */
typedef struct {
    Node *node;
    Node **tail;
} Builder;

typedef const char *Reader(Parser *parser, const char *at, Node *node);

static COLD const char *fail(Parser *parser, const char *place, const char *message) {
    *parser->error = (SyntaxError){.message = message, .place = place};
    return NULL;
}

static COLD const char *fail_unclosed(Parser *parser, const char *opening, const char *message) {
    fail(parser, opening, message);
    parser->error->incomplete = true;
    return NULL;
}

static COLD const char *fail_for_memory(Parser *parser, const char *place) {
    fail(parser, place, "not enough memory: the script exceeds what is free");
    parser->error->code = "TCL MEMORY";
    return NULL;
}

static ALWAYS_INLINE Node *new_node(Parser *parser, NodeKind kind, const char *at,
                                    const char *end) {
    Node *node = arena_alloc(parser->arena, sizeof *node);
    *node = (Node){.text = text_between(at, end), .kind = (uint8_t)kind};
    return node;
}

static ALWAYS_INLINE Node *new_word(Parser *parser, const char *at) {
    Node *word = new_node(parser, NODE_WORD, at, at);
    word->flags = WORD_CONSTANT;
    return word;
}

static ALWAYS_INLINE Builder build(Node *node) {
    return (Builder){node, &node->child};
}

static ALWAYS_INLINE void add_child(Builder *parent, Node *child) {
    *parent->tail = child;
    parent->tail = &child->next;
    parent->node->child_count++;
}

static ALWAYS_INLINE void add_text(Parser *parser, Builder *word, const char *at, const char *end) {
    if (at < end)
        add_child(word, new_node(parser, NODE_TEXT, at, end));
}

static ALWAYS_INLINE const char *end_node(Node *node, const char *end) {
    node->text = text_between(node->text.at, end);
    return end;
}

typedef struct {
    Reader *read;
    Parser *parser;
    const char *at;
    Node *node;
} Descent;

static void descend(void *data) {
    Descent *descent = data;
    descent->at = descent->read(descent->parser, descent->at, descent->node);
}

/* Every recursion goes through here. Whether a script parses must not depend on how much stack its
 * caller happens to have left, so the limit is a count. */
static ALWAYS_INLINE const char *read_nested(Parser *parser, const char *at, Node *node,
                                             Reader *read) {
    Descent descent = {read, parser, at, node};
    bool has_room = ++parser->depth <= PARSE_MAX_DEPTH;
    if (has_room && !stack_is_low()) {
        descent.at = read(parser, at, node);
    } else if (!has_room || !stack_extend(descend, &descent)) {
        descent.at = fail(parser, at, "brackets or array indices are nested too deeply");
        parser->error->code = "TCL LIMIT STACK";
    }
    parser->depth--;
    return descent.at;
}

static const char *read_escape(Parser *parser, const char *at, Builder *word) {
    const char *after = at;
    backslash_next(&after, parser->end);
    add_child(word, new_node(parser, NODE_ESCAPE, at, after));
    return after;
}

static Reader read_index, read_brackets;

static const char *skip_name(const char *at, const char *end) {
    for (;;) {
        at = syntax_skip(at, end, SYNTAX_NAME);
        if (end - at < 2 || at[0] != ':' || at[1] != ':')
            return at;
        while (at < end && *at == ':')
            at++;
    }
}

/* A dollar sign that starts no variable stands for itself. */
static const char *read_variable(Parser *parser, const char *dollar, Builder *word) {
    const char *name = dollar + 1, *end = parser->end, *name_end, *at;
    bool has_index = false;
    if (name < end && *name == '{') {
        name_end = memchr(name, '}', (size_t)(end - name));
        if (!name_end)
            return fail_unclosed(parser, name, "missing close-brace for variable name");
        name++;
        at = name_end + 1;
    } else {
        at = name_end = skip_name(name, end);
        has_index = at < end && *at == '(';
        if (at == name && !has_index) {
            add_text(parser, word, dollar, at);
            return at;
        }
    }
    Builder variable = build(new_node(parser, NODE_VARIABLE, dollar, at));
    add_child(&variable, new_node(parser, NODE_TEXT, name, name_end));
    if (has_index) {
        Node *index = new_word(parser, at + 1);
        if (!(at = read_nested(parser, at, index, read_index)))
            return NULL;
        add_child(&variable, index);
        end_node(variable.node, at);
        word->node->flags |= index->flags & WORD_HAS_SCRIPT;
    }
    add_child(word, variable.node);
    word->node->flags &= ~WORD_CONSTANT;
    return at;
}

/* The part is added before it is read, because `subst` runs the commands that precede a fault. */
static const char *read_script_part(Parser *parser, const char *at, Builder *word) {
    Node *script = new_node(parser, NODE_SCRIPT, at, parser->end);
    add_child(word, script);
    word->node->flags = (word->node->flags & ~WORD_CONSTANT) | WORD_HAS_SCRIPT;
    return read_nested(parser, at, script, read_brackets);
}

/* Reads parts up to a byte in `stops`. Where a space would stop them, so does backslash-newline. */
static ALWAYS_INLINE const char *read_parts(Parser *parser, const char *at, Node *node,
                                            unsigned stops, unsigned substitutions) {
    const char *end = parser->end;
    Builder word = build(node);
    while (at) {
        const char *start = at;
        at = syntax_find(at, end, stops | substitutions);
        add_text(parser, &word, start, at);
        if (at == end || syntax_is(*at, stops))
            break;
        if (UNLIKELY(shortage))
            return fail_for_memory(parser, at);
        if (*at == '$')
            at = read_variable(parser, at, &word);
        else if (*at == '[')
            at = read_script_part(parser, at, &word);
        else if ((stops & SYNTAX_SPACE) && syntax_is_continuation(at, end))
            break;
        else
            at = read_escape(parser, at, &word);
    }
    return at;
}

static const char *read_enclosed(Parser *parser, const char *opening, Node *word, unsigned closer,
                                 const char *message) {
    const char *at = read_parts(parser, opening + 1, word, closer, SYNTAX_SUBSTITUTION);
    if (at == parser->end)
        return fail_unclosed(parser, opening, message);
    return at ? at + 1 : NULL;
}

static const char *read_index(Parser *parser, const char *at, Node *word) {
    at = read_enclosed(parser, at, word, SYNTAX_CLOSE_PAREN, "missing )");
    if (at)
        end_node(word, at - 1);
    return at;
}

static const char *read_quoted(Parser *parser, const char *at, Node *word) {
    word->flags |= WORD_QUOTED;
    return read_enclosed(parser, at, word, SYNTAX_QUOTE, "missing \"");
}

/* Whether some line has a "#" after a blank, and an open brace after that. */
static bool has_brace_in_comment(const char *at, const char *end) {
    bool in_comment = false;
    for (at++; at < end; at++) {
        if (*at == '\n')
            in_comment = false;
        else if (*at == '#' && (at[-1] == '\n' || syntax_is(at[-1], SYNTAX_SPACE)))
            in_comment = true;
        else if (*at == '{' && in_comment)
            return true;
    }
    return false;
}

static const char *read_braced(Parser *parser, const char *opening, Node *node) {
    const char *start = opening + 1, *at = start, *end = parser->end;
    Builder word = build(node);
    node->flags |= WORD_BRACED;
    size_t depth = 1;
    while ((at = syntax_find(at, end, SYNTAX_BRACE | SYNTAX_BACKSLASH)) < end) {
        if (*at == '{') {
            depth++;
            at++;
        } else if (*at == '}') {
            if (--depth == 0) {
                add_text(parser, &word, start, at);
                return at + 1;
            }
            at++;
        } else if (syntax_is_continuation(at, end)) {
            add_text(parser, &word, start, at);
            start = at = read_escape(parser, at, &word);
        } else {
            at += at + 1 < end ? 2 : 1;
        }
    }
    return fail_unclosed(parser, opening,
                         has_brace_in_comment(opening, end)
                             ? "missing close-brace: possible unbalanced brace in comment"
                             : "missing close-brace");
}

static ALWAYS_INLINE bool ends_word(const char *at, const char *end, unsigned terminators) {
    return at == end || syntax_is(*at, terminators | SYNTAX_SPACE) ||
           syntax_is_continuation(at, end);
}

static NOINLINE const char *read_word(Parser *parser, const char *at, Node *word,
                                      unsigned terminators) {
    const char *end = parser->end;
    if (*at == '{' && text_starts_with(text_between(at, end), text_of("{*}")) &&
        !ends_word(at + 3, end, terminators)) {
        word->flags |= WORD_EXPANDED;
        at += 3;
    }
    if (*at != '{' && *at != '"')
        return read_parts(parser, at, word, terminators | SYNTAX_SPACE, SYNTAX_SUBSTITUTION);
    bool is_braced = *at == '{';
    at = is_braced ? read_braced(parser, at, word) : read_quoted(parser, at, word);
    if (at && !ends_word(at, end, terminators))
        return fail(parser, at,
                    is_braced ? "extra characters after close-brace"
                              : "extra characters after close-quote");
    return at;
}

/* Most words are a run of ordinary characters, whose two nodes are made in one step. */
static ALWAYS_INLINE Node *new_plain_word(Parser *parser, Text text) {
    Node *word = arena_alloc(parser->arena, 2 * sizeof *word);
    word[0] = (Node){text, &word[1], NULL, 1, NODE_WORD, WORD_CONSTANT};
    word[1] = (Node){text, NULL, NULL, 0, NODE_TEXT, 0};
    return word;
}

/* Stops at the terminator. */
static const char *read_command(Parser *parser, const char *at, Node *node, unsigned terminators) {
    const char *end = parser->end;
    const unsigned separators = terminators | SYNTAX_SPACE;
    const unsigned special = SYNTAX_SUBSTITUTION | SYNTAX_BRACE | SYNTAX_QUOTE;
    Builder command = build(node);
    do {
        if (UNLIKELY(shortage))
            return fail_for_memory(parser, at);
        const char *start = at;
        at = syntax_find(at, end, separators | special);
        if (at == end || syntax_is(*at, separators)) {
            add_child(&command, new_plain_word(parser, text_between(start, at)));
        } else {
            Node *word = new_word(parser, start);
            if (!(at = read_word(parser, start, word, terminators)))
                return NULL;
            end_node(word, at);
            add_child(&command, word);
        }
        at = syntax_skip_space(at, end);
    } while (at < end && !syntax_is(*at, terminators));
    return end_node(node, at);
}

bool parse_is_escaped(const char *start, const char *at) {
    const char *first = at;
    while (first > start && first[-1] == '\\')
        first--;
    return (at - first) % 2 == 1;
}

const char *parse_skip_comment(const char *start, const char *end) {
    for (const char *at = start; (at = memchr(at, '\n', (size_t)(end - at))); at++)
        if (!parse_is_escaped(start, at))
            return at + 1;
    return end;
}

/* Steps over blank lines, comments and empty commands. */
static ALWAYS_INLINE const char *skip_to_command(const char *at, const char *end) {
    for (;;) {
        at = syntax_skip(at, end, SYNTAX_SPACE | SYNTAX_TERMINATOR);
        if (at < end && *at == '#')
            at = parse_skip_comment(at, end);
        else if (syntax_is_continuation(at, end))
            at += 2;
        else
            return at;
    }
}

static const char *read_brackets(Parser *parser, const char *opening, Node *node) {
    const char *at = opening + 1, *end = parser->end;
    Builder script = build(node);
    while ((at = skip_to_command(at, end)) < end) {
        if (*at == ']')
            return end_node(node, at + 1);
        Node *command = new_node(parser, NODE_COMMAND, at, at);
        if (!(at = read_command(parser, at, command, SYNTAX_TERMINATOR | SYNTAX_CLOSE_BRACKET)))
            return NULL;
        if (at < end)
            add_child(&script, command);
    }
    return fail_unclosed(parser, opening, "missing close-bracket");
}

/* Completes the description of a fault in what began at `start`. */
static COLD void quote_up_to_fault(Parser *parser, const char *start) {
    size_t length = (size_t)(parser->error->place - start) + 1;
    parser->error->command = text_clip(text_between(start, parser->end), length);
}

static Parser start_parser(Arena *arena, Text text, SyntaxError *error) {
    *error = (SyntaxError){0};
    return (Parser){arena, text_end(text), error, 0};
}

Node *parse_command(Arena *arena, Text *rest, SyntaxError *error) {
    Parser parser = start_parser(arena, *rest, error);
    const char *start = skip_to_command(rest->at, parser.end);
    *rest = text_between(start, parser.end);
    if (start == parser.end)
        return NULL;
    Node *command = new_node(&parser, NODE_COMMAND, start, start);
    const char *at = read_command(&parser, start, command, SYNTAX_TERMINATOR);
    if (!at) {
        quote_up_to_fault(&parser, start);
        return NULL;
    }
    *rest = text_between(at < parser.end ? at + 1 : at, parser.end);
    return command;
}

bool parse_is_complete(Text script) {
    ARENA(arena);
    SyntaxError error;
    for (Text rest = script; parse_command(&arena, &rest, &error);)
        arena_reset(&arena);
    if (error.message)
        return !error.incomplete;
    const char *end = text_end(script);
    return script.length == 0 || end[-1] != '\n' || !parse_is_escaped(script.at, end - 1);
}

Node *parse_substitution(Arena *arena, Text text, unsigned kinds, SyntaxError *error) {
    Parser parser = start_parser(arena, text, error);
    unsigned substitutions = (kinds & SUBST_BACKSLASHES ? SYNTAX_BACKSLASH : 0) |
                             (kinds & SUBST_VARIABLES ? SYNTAX_DOLLAR : 0) |
                             (kinds & SUBST_COMMANDS ? SYNTAX_OPEN_BRACKET : 0);
    Node *word = new_word(&parser, text.at);
    word->text = text;
    if (!read_parts(&parser, text.at, word, 0, substitutions))
        quote_up_to_fault(&parser, text.at);
    return word;
}

Node *parse_operand(Arena *arena, Text text, SyntaxError *error) {
    Parser parser = start_parser(arena, text, error);
    const char *at = text.at;
    Builder word = build(new_word(&parser, at));
    switch (*at) {
    case '$': at = read_variable(&parser, at, &word); break;
    case '[': at = read_script_part(&parser, at, &word); break;
    case '"': at = read_quoted(&parser, at, word.node); break;
    default: at = read_braced(&parser, at, word.node); break;
    }
    if (!at) {
        quote_up_to_fault(&parser, text.at);
        return NULL;
    }
    end_node(word.node, at);
    return word.node;
}

Value word_constant(const Node *word) {
    if (word->child_count == 1 && word->child->kind == NODE_TEXT)
        return value_new_literal(word->child->text);
    BUFFER(buffer);
    for (const Node *part = word->child; part; part = part->next) {
        if (part->kind == NODE_ESCAPE)
            backslash_substitute(&buffer, part->text);
        else
            buffer_add(&buffer, part->text);
    }
    return value_new_literal(buffer_text(&buffer));
}

Text word_inside(const Node *word) {
    size_t prefix = word->flags & WORD_EXPANDED ? strlen("{*}") : 0;
    size_t delimiter = word->flags & (WORD_BRACED | WORD_QUOTED) ? 1 : 0;
    return text_between(word->text.at + prefix + delimiter, text_end(word->text) - delimiter);
}
