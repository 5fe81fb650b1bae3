/* A compiled regular expression, for the files that run it. */
#ifndef PINION_REGEX_PROGRAM_H
#define PINION_REGEX_PROGRAM_H

#include "regex/dfa.h"
#include "regex/prefilter.h"

struct Regex {
    size_t references;
    Text pattern;
    unsigned flags;
    bool busy; /* A match is under way, and owns all that follows. */
    bool has_backward_steps;
    Syntax syntax;
    Nfa nfa;
    Prefilter prefilter;
    Dfa dfa;

    /* Where groups are to be reported. Those from `span_count` on are not wanted. */
    Span *spans;
    size_t span_count;
};

/* Builds the BACKWARD fragments, which most patterns never need. False if the match has failed. */
bool regex_need_backward(Regex *regex);

/* Fills in the groups within a term whose fragment matches from `start` to `end`. False, leaving
 * them unset, if a back-reference rules that match out, or if the whole match has failed. */
bool submatch_assign(Regex *regex, const Term *term, const char *start, const char *end);

/* Gives the ends of a scan one by one, best first, and then NULL. */
const char *submatch_next_end(Dfa *dfa, Scan *scan);

#endif
