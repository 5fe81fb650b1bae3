/* What a pattern says about where a match can start, so that a search passes over most of a subject
 * faster than any automaton could. */
#ifndef PINION_REGEX_PREFILTER_H
#define PINION_REGEX_PREFILTER_H

#include "regex/syntax.h"

typedef struct {
    bool anchored;     /* A match can start only where the subject does. */
    bool may_be_empty; /* Otherwise a match starts with one of `first_bytes`. */
    bool is_literal;   /* The pattern is just `prefix`. */
    Text prefix;       /* Every match starts with this, */
    Text required;     /* and has this in it. */
    bool first_bytes[256];
} Prefilter;

void prefilter_init(Prefilter *filter, Syntax *syntax);

static inline const char *prefilter_find_text(Text wanted, const char *from, const char *end) {
    size_t length = (size_t)(end - from);
    return wanted.length == 1 ? memchr(from, wanted.at[0], length)
                              : memmem(from, length, wanted.at, wanted.length);
}

/* The first place from `from` on at which a match might start, or NULL. */
static inline const char *prefilter_next(const Prefilter *filter, const char *from,
                                         const char *end) {
    if (filter->may_be_empty)
        return from;
    if (filter->prefix.length > 0)
        return prefilter_find_text(filter->prefix, from, end);
    while (from < end && !filter->first_bytes[(unsigned char)*from])
        from++;
    return from < end ? from : NULL;
}

#endif
