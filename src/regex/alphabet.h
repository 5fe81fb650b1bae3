/* Characters that a pattern cannot tell apart share a *column* in the DFA's tables.
 *
 * ASCII is sorted into columns at once. Other characters are sorted as they turn up, so that
 * Unicode costs nothing until a subject has some. */
#ifndef PINION_REGEX_ALPHABET_H
#define PINION_REGEX_ALPHABET_H

#include "regex/nfa.h"

/* No transition is kept in this column: it is for bytes that are only part of a character, and for
 * characters that came after the columns ran out. */
enum { NO_COLUMN = 0 };

typedef struct {
    uint8_t byte_columns[256];
    uint8_t ascii_sides[128];
    bool tells_words;    /* Otherwise no character is a SIDE_WORD. */
    uint32_t first_wide; /* The columns from here on are for characters beyond ASCII. */
    uint32_t wide_count; /* How many of them are in use. */
    uint32_t column_count;

    /* Such a character is known by its classes and by how many `boundaries` it has reached. */
    uint16_t classes;
    uint32_t boundary_count;
    Rune *boundaries;
    struct WideColumns *wide;
} Alphabet;

void alphabet_init(Alphabet *alphabet, const Nfa *nfa);
void alphabet_free(Alphabet *alphabet);

uint32_t alphabet_column(Alphabet *alphabet, Rune rune);

static inline Side alphabet_side(const Alphabet *alphabet, Rune rune) {
    if (LIKELY(rune < 0x80))
        return alphabet->ascii_sides[rune];
    return alphabet->tells_words && rune_is(rune, CLASS_WORD) ? SIDE_WORD : SIDE_OTHER;
}

/* Sorts numbers, drops repeats, and gives how many are left. */
size_t sort_distinct(uint32_t *numbers, size_t count);

#endif
