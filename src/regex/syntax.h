/* A regular expression as a tree. The three syntaxes and all options end here: nothing after the
 * parser knows of them, but for how a back-reference treats case. */
#ifndef PINION_REGEX_SYNTAX_H
#define PINION_REGEX_SYNTAX_H

#include "regex/regex.h"
#include "regex/set.h"

/* What lies on one side of a place in the subject, as far as a constraint can tell. */
typedef enum {
    SIDE_OTHER,
    SIDE_WORD,
    SIDE_NEWLINE,
    SIDE_EDGE,
    SIDE_INNER_EDGE, /* An end of the subject that is not that of a line. */
    SIDE_COUNT,
} Side;

/* A constraint such as ^ or \y is the set of pairs of sides between which it holds. */
static inline uint32_t sides_bit(Side before, Side after) {
    return 1u << (before * SIDE_COUNT + after);
}

typedef enum { FORWARD, BACKWARD } Direction;

/* The part of the automaton (nfa.h) that leads from one step to another. */
typedef struct {
    uint32_t entry, goal;
} Fragment;

typedef enum {
    TERM_RUNE,
    TERM_SET,
    TERM_CONSTRAINT,
    TERM_LOOKAHEAD,
    TERM_BACKREFERENCE,
    TERM_GROUP,
    TERM_REPEAT,
    TERM_SEQUENCE, /* With no parts, it matches the empty string. */
    TERM_CHOICE,
} TermKind;

typedef enum { PREFER_NOTHING, PREFER_LONGEST, PREFER_SHORTEST, PREFER_BOTH } Preference;

enum { UNBOUNDED = 256, VARIABLE_WIDTH = -1, MAX_PATTERN_SIZE = 1000000 };

typedef struct Term {
    uint8_t kind;
    uint8_t preference;        /* Its own, which is never PREFER_BOTH. */
    uint8_t inner_preferences; /* Its own and those of everything in it. */
    bool has_backreference;
    int32_t width;                     /* In characters. */
    uint32_t size;                     /* With repetitions written out; at most MAX_PATTERN_SIZE. */
    uint32_t first_group, group_count; /* The groups within it, itself included. */
    uint32_t part_count;
    struct Term **parts;
    union {
        Rune rune;
        const RuneSet *set;
        uint32_t sides;
        struct {
            uint32_t number;
            bool negated;
        } lookahead;
        const struct Term *target; /* The group that a back-reference repeats. */
        struct Repeat *repeat;
    };
    Fragment fragments[2]; /* For each Direction, once that is built. */
} Term;

typedef struct Repeat {
    uint32_t min, max;
    uint32_t copies; /* How many times the automaton spells the part out. */
    /* The step at which what remains starts, after each number of copies, in each Direction. */
    uint32_t after[][2];
} Repeat;

/* What `regexp -about` reports, in its order. */
// clang-format off
#define REGEX_NOTES(X)                                                                     \
    X(BACKREF) X(LOOKAHEAD) X(BOUNDS) X(BRACES) X(BSALNUM) X(PBOTCH) X(BBS) X(NONPOSIX) \
    X(UNSPEC) X(UNPORT) X(LOCALE) X(EMPTYMATCH) X(IMPOSSIBLE) X(SHORTEST)
// clang-format on

#define DECLARE_NOTE(name) NOTE_##name,
typedef enum { REGEX_NOTES(DECLARE_NOTE) NOTE_COUNT } Note;
#undef DECLARE_NOTE

/* All zero is empty. */
typedef struct {
    Arena arena;
    Term *root;
    uint32_t group_count, lookahead_count;
    unsigned flags; /* As embedded options have left them. */
    unsigned notes; /* A bit for each Note. */
} Syntax;

/* The caller frees the arena, even on failure. */
Status syntax_parse(Interp *interp, Text pattern, unsigned flags, Syntax *syntax);

/* --- Making terms; each works out what it inherits from its parts --- */

Term *term_new(Syntax *syntax, TermKind kind, Term **parts, size_t part_count);
Term *term_new_group(Syntax *syntax, Term *part, uint32_t number);
Term *term_new_backreference(Syntax *syntax, const Term *group);
Term *term_new_repeat(Syntax *syntax, Term *part, uint32_t min, uint32_t max,
                      Preference preference);

/* A sequence, arranged as the rules for submatches see it. Overwrites `parts`. */
Term *term_new_branch(Syntax *syntax, Term **parts, size_t part_count);

#endif
