/* The part of a table that only its own files see. */
#ifndef PINION_VALUE_TABLE_INDEX_H
#define PINION_VALUE_TABLE_INDEX_H

#include "value/table.h"

/* tclsh's table starts with 4 buckets, and takes 4 times as many when it has 3 keys for each. */
enum { TCL_FIRST_BUCKETS = 4, TCL_GROWTH = 4, TCL_LOAD = 3, TCL_MAX_GROWTHS = 14 };

/* When tclsh's table would have grown. No table without an index is full enough for that. */
typedef struct {
    uint32_t next_growth; /* The count at which it grows again. */
    uint32_t growths;
    uint32_t grew_after[TCL_MAX_GROWTHS]; /* How many of today's entries were there by then. */
} TableHistory;

/* Open addressing, with two slots for each entry of capacity. A slot in use has an entry's number
 * plus one in the bits that select a slot, and the rest of its key's hash above them, so that a
 * probe seldom looks at the wrong key. The slot of a removed entry stays until the next rebuild. */
typedef struct TableIndex {
    TableHistory history;
    uint32_t slots[];
} TableIndex;

#endif
