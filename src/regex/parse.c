#include "base/stack.h"
#include "regex/parser.h"

/* Every state of an automaton has two transitions for each. */
enum { MAX_LOOKAHEADS = 1000 };

static const struct {
    const char *code, *reason;
} faults[] = {
    [FAULT_VERSION] = {"REGEXP REG_BADPAT", "invalid regexp (reg version 0.8)"},
    [FAULT_COLLATING_ELEMENT] = {"REGEXP REG_ECOLLATE", "invalid collating element"},
    [FAULT_CLASS] = {"REGEXP REG_ECTYPE", "invalid character class"},
    [FAULT_ESCAPE] = {"REGEXP REG_EESCAPE", "invalid escape \\ sequence"},
    [FAULT_BACKREFERENCE] = {"REGEXP REG_ESUBREG", "invalid backreference number"},
    [FAULT_BRACKETS] = {"REGEXP REG_EBRACK", "brackets [] not balanced"},
    [FAULT_PARENTHESES] = {"REGEXP REG_EPAREN", "parentheses () not balanced"},
    [FAULT_BRACES] = {"REGEXP REG_EBRACE", "braces {} not balanced"},
    [FAULT_COUNT] = {"REGEXP REG_BADBR", "invalid repetition count(s)"},
    [FAULT_RANGE] = {"REGEXP REG_ERANGE", "invalid character range"},
    [FAULT_QUANTIFIER] = {"REGEXP REG_BADRPT", "quantifier operand invalid"},
    [FAULT_OPTION] = {"REGEXP REG_BADOPT", "invalid embedded option"},
    [FAULT_TOO_LARGE] = {"REGEXP REG_ETOOBIG",
                         "over the limit of a million terms, counting repetitions, or of a "
                         "thousand lookaheads"},
    [FAULT_TOO_DEEP] = {"REGEXP REG_ETOOBIG", "nested too deeply: out of stack space"},
};

void parser_report(Parser *parser, Fault fault) {
    error_raise(parser->interp, faults[fault].code, faults[fault].reason,
                "couldn't compile regular expression pattern: %s", faults[fault].reason);
}

static bool is_basic(const Parser *parser) {
    return !(parser->flags & REGEX_EXTENDED);
}

static void skip_past(Parser *parser, char closer) {
    const char *found = memchr(parser->at, closer, (size_t)(parser->end - parser->at));
    parser->at = found ? found + 1 : parser->end;
}

/* Steps over one space or comment of the expanded syntax. */
static bool skip_layout(Parser *parser) {
    const char *after = parser->at;
    if (!(parser->flags & REGEX_EXPANDED) || after == parser->end)
        return false;
    Rune rune = utf8_next(&after, parser->end);
    if (rune != '#' && !rune_is(rune, CLASS_SPACE))
        return false;
    parser_note(parser, NOTE_NONPOSIX);
    parser->at = after;
    if (rune == '#')
        skip_past(parser, '\n');
    return true;
}

static void skip_all_layout(Parser *parser) {
    while (skip_layout(parser))
        continue;
}

static void skip_ignored(Parser *parser) {
    skip_all_layout(parser);
    while (parser_is_advanced(parser) && parser_takes(parser, "(?#")) {
        parser_note(parser, NOTE_NONPOSIX);
        skip_past(parser, ')');
        skip_all_layout(parser);
    }
}

static bool sees_digit(Parser *parser) {
    skip_all_layout(parser);
    return parser->at < parser->end && byte_is_digit(*parser->at);
}

/* Steps over the opening of a bound. A brace that no digit follows is an ordinary character. */
static bool takes_bound(Parser *parser) {
    if (is_basic(parser))
        return parser_takes(parser, "\\{");
    const char *start = parser->at;
    if (parser_takes(parser, "{") && sees_digit(parser))
        return true;
    parser->at = start;
    return false;
}

static Status parse_count(Parser *parser, uint32_t *count) {
    for (*count = 0; sees_digit(parser);) {
        *count = *count * 10 + (uint32_t)(*parser->at++ - '0');
        if (*count >= UNBOUNDED)
            return parser_fail(parser, FAULT_COUNT);
    }
    return TCL_OK;
}

typedef struct {
    uint32_t min, max;
    Preference preference;
} Quantifier;

static Status parse_bound(Parser *parser, Quantifier *quantifier) {
    parser_note(parser, NOTE_BOUNDS);
    TRY(parse_count(parser, &quantifier->min));
    if (!parser_takes(parser, ",")) {
        quantifier->max = quantifier->min;
        quantifier->preference = PREFER_NOTHING;
    } else if (sees_digit(parser)) {
        TRY(parse_count(parser, &quantifier->max));
    }
    if (parser->at == parser->end)
        return parser_fail(parser, FAULT_BRACES);
    if (quantifier->min > quantifier->max || !parser_takes(parser, is_basic(parser) ? "\\}" : "}"))
        return parser_fail(parser, FAULT_COUNT);
    return TCL_OK;
}

/* Wraps `*term` in the quantifier that follows, if one does. */
static Status parse_quantifier(Parser *parser, Term **term) {
    Quantifier quantifier = {0, UNBOUNDED, PREFER_LONGEST};
    skip_ignored(parser);
    if (!is_basic(parser) && parser_takes(parser, "+"))
        quantifier.min = 1;
    else if (!is_basic(parser) && parser_takes(parser, "?"))
        quantifier.max = 1;
    else if (takes_bound(parser))
        TRY(parse_bound(parser, &quantifier));
    else if (!parser_takes(parser, "*"))
        return TCL_OK;
    if (parser_is_advanced(parser) && parser_takes(parser, "?")) {
        parser_note(parser, NOTE_NONPOSIX);
        if (quantifier.preference != PREFER_NOTHING)
            quantifier.preference = PREFER_SHORTEST;
    }
    if (quantifier.max == 0 && (*term)->kind == TERM_GROUP)
        parser->groups[(*term)->first_group - 1] = NULL;
    *term = term_new_repeat(parser->syntax, *term, quantifier.min, quantifier.max,
                            quantifier.preference);
    return TCL_OK;
}

static Status parse_choice(Parser *parser, Term **term);

static Status parse_enclosed(Parser *parser, Term **term) {
    if (stack_is_low())
        return parser_fail(parser, FAULT_TOO_DEEP);
    parser->depth++;
    TRY(parse_choice(parser, term));
    parser->depth--;
    if (!parser_takes(parser, is_basic(parser) ? "\\)" : ")"))
        return parser_fail(parser, FAULT_PARENTHESES);
    return TCL_OK;
}

static Status parse_lookahead(Parser *parser, bool negated, Term **term) {
    parser_note(parser, NOTE_LOOKAHEAD);
    unsigned outer = parser->lookahead_depth;
    parser->lookahead_depth = parser->depth + 1;
    Term *body;
    TRY(parse_enclosed(parser, &body));
    parser->lookahead_depth = outer;
    if (parser->syntax->lookahead_count == MAX_LOOKAHEADS)
        return parser_fail(parser, FAULT_TOO_LARGE);
    *term = term_new(parser->syntax, TERM_LOOKAHEAD, &body, 1);
    (*term)->lookahead.number = parser->syntax->lookahead_count++;
    (*term)->lookahead.negated = negated;
    return TCL_OK;
}

/* Starts after the opening parenthesis. */
static Status parse_parenthesized(Parser *parser, Term **term) {
    /* As in tclsh, a group deeper within a lookahead takes a number, though it is never set. */
    bool captures = parser->depth == 0 || parser->depth != parser->lookahead_depth;
    if (parser_is_advanced(parser) && parser_takes(parser, "?")) {
        parser_note(parser, NOTE_NONPOSIX);
        if (parser_sees(parser, "=") || parser_sees(parser, "!"))
            return parse_lookahead(parser, *parser->at++ == '!', term);
        if (!parser_takes(parser, ":"))
            return parser_fail(parser, FAULT_QUANTIFIER);
        captures = false;
    }
    if (captures)
        ARRAY_PUSH(parser->groups, parser->syntax->group_count, NULL);
    uint32_t number = parser->syntax->group_count;
    Term *body;
    TRY(parse_enclosed(parser, &body));
    if (captures)
        *term = parser->groups[number - 1] = term_new_group(parser->syntax, body, number);
    else
        *term = term_new(parser->syntax, TERM_SEQUENCE, &body, 1);
    return TCL_OK;
}

/* The atoms that are written alike in every syntax. */
static Status parse_common_atom(Parser *parser, Term **term) {
    Rune rune = utf8_next(&parser->at, parser->end);
    switch (rune) {
    case '\\': return parse_escape(parser, term);
    case '[': return parse_bracket(parser, term);
    case '.': *term = parser_new_set(parser, &(RuneSet){0}, true); return TCL_OK;
    default: *term = parser_new_rune(parser, rune); return TCL_OK;
    }
}

static Status parse_extended_atom(Parser *parser, Term **term) {
    switch (*parser->at) {
    case '*':
    case '+':
    case '?': return parser_fail(parser, FAULT_QUANTIFIER);
    case '^':
    case '$': *term = parser_new_constraint(parser, *parser->at++); return TCL_OK;
    case '(': parser->at++; return parse_parenthesized(parser, term);
    case ')':
        if (parser_is_advanced(parser))
            return parser_fail(parser, FAULT_PARENTHESES);
        parser_note(parser, NOTE_PBOTCH);
        break;
    case '{':
        if (takes_bound(parser))
            return parser_fail(parser, FAULT_QUANTIFIER);
        parser_note(parser, NOTE_BRACES);
        parser_note(parser, NOTE_UNSPEC);
        break;
    default: break;
    }
    return parse_common_atom(parser, term);
}

/* In the basic syntax, what ^, $ and * mean depends on where in the branch they stand. */
static Status parse_basic_atom(Parser *parser, const Term *previous, Term **term) {
    bool follows_caret = previous && previous->kind == TERM_CONSTRAINT &&
                         previous->sides & sides_bit(SIDE_EDGE, SIDE_OTHER);
    if (takes_bound(parser) || (parser_sees(parser, "*") && previous && !follows_caret))
        return parser_fail(parser, FAULT_QUANTIFIER);
    if (parser_takes(parser, "\\("))
        return parse_parenthesized(parser, term);
    if (parser_sees(parser, "\\)"))
        return parser_fail(parser, FAULT_PARENTHESES);
    char symbol = *parser->at;
    if (symbol != '^' && symbol != '$')
        return parse_common_atom(parser, term);
    parser->at++;
    skip_all_layout(parser);
    bool anchors =
        symbol == '^' ? !previous : parser->at == parser->end || parser_sees(parser, "\\)");
    if (anchors && parser->depth > 0)
        parser_note(parser, NOTE_UNSPEC);
    *term = anchors ? parser_new_constraint(parser, symbol) : parser_new_rune(parser, (Rune)symbol);
    return TCL_OK;
}

static Status parse_piece(Parser *parser, const Term *previous, Term **term) {
    if (++parser->atom_count >= MAX_PATTERN_SIZE)
        return parser_fail(parser, FAULT_TOO_LARGE);
    if (parser->flags & REGEX_LITERAL) {
        *term = parser_new_rune(parser, utf8_next(&parser->at, parser->end));
        return TCL_OK;
    }
    TRY(is_basic(parser) ? parse_basic_atom(parser, previous, term)
                         : parse_extended_atom(parser, term));
    bool is_constraint = (*term)->kind == TERM_CONSTRAINT || (*term)->kind == TERM_LOOKAHEAD;
    return is_constraint ? TCL_OK : parse_quantifier(parser, term);
}

static bool at_end_of_branch(Parser *parser) {
    if (parser->flags & REGEX_LITERAL)
        return parser->at == parser->end;
    skip_ignored(parser);
    if (parser->at == parser->end)
        return true;
    if (is_basic(parser))
        return parser->depth > 0 && parser_sees(parser, "\\)");
    return *parser->at == '|' || (parser->depth > 0 && *parser->at == ')');
}

static Status parse_branch(Parser *parser, Term **term) {
    size_t first = parser->pending_count;
    Term *piece = NULL;
    while (!at_end_of_branch(parser)) {
        TRY(parse_piece(parser, piece, &piece));
        ARRAY_PUSH(parser->pending, parser->pending_count, piece);
    }
    if (!piece)
        parser_note(parser, NOTE_UNSPEC);
    *term = term_new_branch(parser->syntax, piece ? parser->pending + first : NULL,
                            parser->pending_count - first);
    parser->pending_count = first;
    return TCL_OK;
}

static Status parse_choice(Parser *parser, Term **term) {
    size_t first = parser->pending_count;
    do {
        if (++parser->atom_count >= MAX_PATTERN_SIZE)
            return parser_fail(parser, FAULT_TOO_LARGE);
        TRY(parse_branch(parser, term));
        ARRAY_PUSH(parser->pending, parser->pending_count, *term);
    } while (parser_takes(parser, "|"));
    if (parser->pending_count - first > 1)
        *term = term_new(parser->syntax, TERM_CHOICE, parser->pending + first,
                         parser->pending_count - first);
    parser->pending_count = first;
    return TCL_OK;
}

static Status apply_option(Parser *parser, Rune letter) {
    static const struct {
        Rune letter;
        unsigned clears, sets;
    } options[] = {
        {'b', REGEX_ADVANCED | REGEX_LITERAL, 0},
        {'c', REGEX_NOCASE, 0},
        {'e', REGEX_ADVANCED | REGEX_LITERAL, REGEX_EXTENDED},
        {'i', 0, REGEX_NOCASE},
        {'m', 0, REGEX_LINE},
        {'n', 0, REGEX_LINE},
        {'p', REGEX_LINE, REGEX_LINE_STOP},
        {'q', REGEX_ADVANCED, REGEX_LITERAL},
        {'s', REGEX_LINE, 0},
        {'t', REGEX_EXPANDED, 0},
        {'w', REGEX_LINE, REGEX_LINE_ANCHOR},
        {'x', 0, REGEX_EXPANDED},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (options[i].letter == letter) {
            parser->flags = (parser->flags & ~options[i].clears) | options[i].sets;
            return TCL_OK;
        }
    }
    return parser_fail(parser, FAULT_OPTION);
}

/* Reads a director such as ***= and then embedded options such as (?i). */
static Status parse_preamble(Parser *parser) {
    if (parser_sees(parser, "***?"))
        return parser_fail(parser, FAULT_VERSION);
    if (parser_takes(parser, "***=")) {
        parser_note(parser, NOTE_NONPOSIX);
        return apply_option(parser, 'q');
    }
    if (parser_takes(parser, "***:")) {
        parser_note(parser, NOTE_NONPOSIX);
        parser->flags |= REGEX_ADVANCED;
    }
    if (!parser_is_advanced(parser) || !parser_sees(parser, "(?") || parser->end - parser->at < 3)
        return TCL_OK;
    const char *letter = parser->at + 2;
    if (!rune_is(utf8_next(&letter, parser->end), CLASS_ALPHA))
        return TCL_OK;
    parser_note(parser, NOTE_NONPOSIX);
    for (parser->at += 2; !parser_takes(parser, ")");)
        TRY(apply_option(parser,
                         parser->at < parser->end ? utf8_next(&parser->at, parser->end) : 0));
    return TCL_OK;
}

static void parser_free(Parser *parser) {
    mem_free(parser->groups);
    mem_free(parser->pending);
}

Status syntax_parse(Interp *interp, Text pattern, unsigned flags, Syntax *syntax) {
    SCOPED(parser_free)
    Parser parser = {.interp = interp,
                     .syntax = syntax,
                     .at = pattern.at,
                     .end = text_end(pattern),
                     .flags = flags};
    if (!(flags & REGEX_LITERAL))
        TRY(parse_preamble(&parser));
    syntax->flags = parser.flags;
    TRY(parse_choice(&parser, &syntax->root));
    return syntax->root->size < MAX_PATTERN_SIZE ? TCL_OK : parser_fail(&parser, FAULT_TOO_LARGE);
}
