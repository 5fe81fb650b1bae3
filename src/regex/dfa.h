/* Running fragments of an NFA over a subject, at the cost of one table look-up a character.
 *
 * A state is a set of NFA steps. States and transitions are made when the text first calls for them
 * and are all dropped when they take too much memory, so the worst that a pattern can do is to cost
 * a walk of the NFA for each character. */
#ifndef PINION_REGEX_DFA_H
#define PINION_REGEX_DFA_H

#include "regex/alphabet.h"

typedef struct {
    const Nfa *nfa;
    Alphabet alphabet;
    uint32_t lookahead_count;
    struct StateCache *cache;
    struct Workspace *workspace;

    /* The match in progress. Once `status` is not TCL_OK, what scans give is meaningless. */
    Interp *interp;
    Status status;
    const char *start, *end;
    Side edges[2]; /* What a scan in each Direction meets at the end of the subject. */
    size_t work;   /* Roughly, bytes read. */
    size_t next_poll;
    unsigned lookahead_depth;
    Buffer *answers; /* For each nested lookahead, what is known at each place; or NULL. */
} Dfa;

void dfa_init(Dfa *dfa, const Nfa *nfa, uint32_t lookahead_count);
void dfa_free(Dfa *dfa);

static inline void dfa_begin(Dfa *dfa, Interp *interp, Text subject, unsigned options) {
    dfa->interp = interp;
    dfa->status = TCL_OK;
    dfa->start = subject.at;
    dfa->end = text_end(subject);
    dfa->edges[FORWARD] = options & REGEX_NOT_LINE_END ? SIDE_INNER_EDGE : SIDE_EDGE;
    dfa->edges[BACKWARD] = options & REGEX_NOT_LINE_START ? SIDE_INNER_EDGE : SIDE_EDGE;
}

void dfa_forget_answers(Dfa *dfa);

static inline Status dfa_finish(Dfa *dfa) {
    if (UNLIKELY(dfa->answers))
        dfa_forget_answers(dfa);
    return dfa->status;
}

/* Whether the match may go on. Gives the interpreter a chance to stop it now and then. */
bool dfa_may_continue(Dfa *dfa);

/* Whether there is stack to go a level deeper. Otherwise the match fails. */
bool dfa_may_recurse(Dfa *dfa);

/* A set of places in the subject, from `base` on. */
typedef struct {
    const char *base;
    uint8_t *bits;
} Places;

static inline bool places_have(const Places *places, const char *place) {
    size_t offset = (size_t)(place - places->base);
    return places->bits[offset / 8] >> offset % 8 & 1;
}

static inline void places_flip(Places *places, const char *place) {
    size_t offset = (size_t)(place - places->base);
    places->bits[offset / 8] ^= (uint8_t)(1 << offset % 8);
}

/* These match a fragment starting at `from`, and give where the match ends, or NULL. They read no
 * further than `limit`, but constraints see the whole subject. */
const char *dfa_longest(Dfa *dfa, Fragment fragment, const char *from, const char *limit);
const char *dfa_shortest(Dfa *dfa, Fragment fragment, const char *from, const char *limit);

/* A scan that is choosy about where it ends. */
typedef struct {
    Fragment fragment;
    bool shortest;
    const char *from, *limit;
    size_t min_length;     /* In bytes. */
    const Places *allowed; /* NULL allows any place. */
} Scan;

const char *dfa_scan(Dfa *dfa, const Scan *scan);

/* Runs a BACKWARD fragment from `from` down to `limit`, and gives the lowest place at which it
 * matches. Adds every such place to `found`, which is empty, unless that is NULL. */
const char *dfa_scan_backward(Dfa *dfa, Fragment fragment, const char *from, const char *limit,
                              Places *found);

typedef enum { SEARCH_LONGEST, SEARCH_SHORTEST, SEARCH_ANY } SearchKind;

/* Where the leftmost match that starts at or after `from` ends, found in one pass. */
const char *dfa_search(Dfa *dfa, Fragment fragment, const char *from, SearchKind kind);

#endif
