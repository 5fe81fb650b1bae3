/* The nondeterministic automaton of a pattern.
 *
 * Each term is a Fragment of it, so any part of the pattern can be matched alone, in either
 * direction. It knows nothing of groups, and a back-reference stands for whatever its group could
 * match: submatch.c sorts those out. */
#ifndef PINION_REGEX_NFA_H
#define PINION_REGEX_NFA_H

#include "regex/syntax.h"

typedef enum {
    STEP_END,
    STEP_RUNE,
    STEP_SET,
    STEP_FORK,
    STEP_CONSTRAINT,
    STEP_LOOKAHEAD,
} StepKind;

/* Steps are known by number. There is no step 0. */
typedef struct {
    StepKind kind;
    uint32_t next;
    union {
        Rune rune;
        const RuneSet *set;
        uint32_t other;   /* A fork's second way on. */
        uint32_t sides;   /* In the order in which the automaton meets them. */
        uint32_t outcome; /* Twice the lookahead's number, plus one if it must match. */
    };
} Step;

/* All zero is empty. */
typedef struct {
    Step *steps;
    uint32_t step_count;
    Fragment *lookaheads;
} Nfa;

/* Adds the steps for one direction, and tells the terms where they are. FORWARD comes first. */
Status nfa_build(Interp *interp, Nfa *nfa, Syntax *syntax, Direction direction);

void nfa_free(Nfa *nfa);

/* `step` reads a character. */
static inline bool step_accepts(const Step *step, Rune rune) {
    return step->kind == STEP_RUNE ? step->rune == rune : set_contains(step->set, rune);
}

/* What remains of a repetition after `count` times. */
static inline Fragment repeat_remainder(const Term *term, size_t count, Direction direction) {
    return (Fragment){term->repeat->after[size_min(count, term->repeat->copies)][direction],
                      term->fragments[direction].goal};
}

#endif
