/* The memory that the free lists of memory.h are filled from.
 *
 * It is taken from the system a *chunk* at a time, and cut into *slabs* that each hold pieces of
 * one size. Nothing counts the pieces in use, so finding a chunk that is wholly free takes a walk
 * over every free list. That is done only when memory has run out. */
#ifndef PINION_BASE_CHUNK_H
#define PINION_BASE_CHUNK_H

#include "base/memory.h"

enum { SLAB_SIZE = 4096, SLABS_PER_CHUNK = 63 };

/* Gives the first of a new chunk's slabs, or NULL. */
char *chunk_new(void);

/* Returns to the system the chunks whose pieces are all in `lists`. Says whether there were any. */
bool chunk_free_unused(FreeLists *lists);

#endif
