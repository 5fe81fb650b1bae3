/* The orders that `lsort` and `lsearch` know.
 *
 * Comparing two values is slow next to comparing two words, so each order can also turn a value
 * into a key that sorts the same way: one word for a number, and a few bytes for a text. */
#ifndef PINION_VALUE_COLLATION_H
#define PINION_VALUE_COLLATION_H

#include "value/value.h"

typedef enum {
    COLLATE_ASCII, /* By code point, but that U+0000 comes after U+007F, as in tclsh. */
    COLLATE_NOCASE,
    COLLATE_DICTIONARY, /* Runs of digits as numbers; case and leading zeros only break ties. */
    COLLATE_INTEGER,
    COLLATE_REAL,
} Collation;

static inline bool collation_is_numeric(Collation collation) {
    return collation >= COLLATE_INTEGER;
}

/* For an order of numbers. Fails if the value is not one. */
Status collation_number_key(Interp *interp, Collation collation, Value value, uint64_t *key);

/* For an order of texts: negative, zero or positive. */
int collation_compare(Collation collation, Text a, Text b);

enum { COLLATION_KEY_MAX = 64, COLLATION_KEY_ROOM = COLLATION_KEY_MAX + 16 };

/* Writes the start of a text's key, none of it zero, and gives its length. Texts whose keys differ
 * are in the order of the keys. Others are equal if the keys are shorter than COLLATION_KEY_MAX,
 * except in dictionary order. */
size_t collation_text_key(Collation collation, Text text, char key[COLLATION_KEY_ROOM]);

#endif
