/* Sets of characters, such as a bracket expression stands for. Classes are kept by name rather than
 * spelled out, so that \w costs no more to compile than [a-z]. */
#ifndef PINION_REGEX_SET_H
#define PINION_REGEX_SET_H

#include "base/arena.h"
#include "base/unicode.h"

/* One bit for each ASCII character. */
typedef unsigned __int128 AsciiMask __attribute__((aligned(8)));

typedef struct {
    Rune first, last;
} RuneRange;

/* All zero is empty. The last four fields tell only of characters beyond ASCII. */
typedef struct {
    AsciiMask ascii;
    RuneRange *ranges;
    uint32_t range_count;
    uint16_t classes; /* As rune_classes() gives them. */
    bool negated;
} RuneSet;

void set_add_range(RuneSet *set, Rune first, Rune last, bool nocase);
void set_add_class(RuneSet *set, RuneClass class);
void set_negate(RuneSet *set);

/* Copies a set that has been built into an arena, in the form that set_contains() needs. */
const RuneSet *set_finish(RuneSet *set, Arena *arena);

/* Frees a set that was being built. */
void set_free(RuneSet *set);

bool set_contains(const RuneSet *set, Rune rune);

static inline bool set_may_pass_ascii(const RuneSet *set) {
    return set->negated || set->classes || set->range_count > 0;
}

AsciiMask class_mask(RuneClass class);

#endif
