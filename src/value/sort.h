/* Stable sorting.
 *
 * The built-in orders sort one-word keys by their digits, so values are seldom compared. A caller's
 * own comparison gets a merge sort, which asks the same questions in the same order as tclsh does:
 * the result is then the same even if the answers are inconsistent. */
#ifndef PINION_VALUE_SORT_H
#define PINION_VALUE_SORT_H

#include "value/collation.h"

typedef struct {
    uint64_t key;
    uint32_t place; /* The number of the value that this stands for. */
    uint32_t text_key_offset;
} SortItem;

typedef Status SortComparison(void *data, Value a, Value b, int *order);

typedef struct {
    Collation collation;
    SortComparison *compare; /* Overrides `collation`. May be NULL. */
    void *data;
    bool decreasing;
    bool unique; /* Of values that are equal, keep only the last. */
} SortOrder;

/* Gives a block, which the caller frees, of `*count` items in their order. */
Status sort_values(Interp *interp, Args values, const SortOrder *order, SortItem **items,
                   size_t *count);

#endif
