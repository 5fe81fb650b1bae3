/* What the two halves of the parser share: parse.c reads the structure of a pattern, and
 * parse_characters.c its escapes and bracket expressions. */
#ifndef PINION_REGEX_PARSER_H
#define PINION_REGEX_PARSER_H

#include "regex/syntax.h"

typedef struct {
    Interp *interp;
    Syntax *syntax;
    const char *at, *end;
    unsigned flags;
    unsigned depth;           /* In parentheses. */
    unsigned lookahead_depth; /* The depth just within the innermost open lookahead, or 0. */
    size_t atom_count;
    Term **groups;  /* By number less one. NULL for one that may not be referred to. */
    Term **pending; /* The parts of the sequences and choices that are still open. */
    size_t pending_count;
} Parser;

typedef enum {
    FAULT_VERSION,
    FAULT_COLLATING_ELEMENT,
    FAULT_CLASS,
    FAULT_ESCAPE,
    FAULT_BACKREFERENCE,
    FAULT_BRACKETS,
    FAULT_PARENTHESES,
    FAULT_BRACES,
    FAULT_COUNT,
    FAULT_RANGE,
    FAULT_QUANTIFIER,
    FAULT_OPTION,
    FAULT_TOO_LARGE,
    FAULT_TOO_DEEP,
} Fault;

void parser_report(Parser *parser, Fault fault);

static inline Status parser_fail(Parser *parser, Fault fault) {
    parser_report(parser, fault);
    return TCL_ERROR;
}

static inline void parser_note(Parser *parser, Note note) {
    parser->syntax->notes |= 1u << note;
}

static inline bool parser_sees(const Parser *parser, const char *string) {
    return text_starts_with(text_between(parser->at, parser->end), text_of(string));
}

static inline bool parser_takes(Parser *parser, const char *string) {
    bool seen = parser_sees(parser, string);
    if (seen)
        parser->at += strlen(string);
    return seen;
}

static inline bool parser_is_advanced(const Parser *parser) {
    return (parser->flags & REGEX_ADVANCED) == REGEX_ADVANCED;
}

Term *parser_new_rune(Parser *parser, Rune rune);

/* Matches what is in `set`; if `negated`, what is not, but for newline when lines stop. */
Term *parser_new_set(Parser *parser, RuneSet *set, bool negated);

/* `symbol` is ^, $, or the letter of an escape such as \m. */
Term *parser_new_constraint(Parser *parser, char symbol);

/* These start after the backslash or the bracket. */
Status parse_escape(Parser *parser, Term **term);
Status parse_bracket(Parser *parser, Term **term);

#endif
