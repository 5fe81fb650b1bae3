/* Memory for many small things that all end together, such as the nodes of a tree. */
#ifndef PINION_BASE_ARENA_H
#define PINION_BASE_ARENA_H

#include "base/common.h"

/* All zero is empty. */
typedef struct {
    struct ArenaBlock *blocks;
    char *next;
    size_t left;
} Arena;

/* Declares an empty arena that is freed at the end of its block. */
#define ARENA(name) SCOPED(arena_free) Arena name = {0}

void arena_grow(Arena *arena, size_t size);

/* Not zeroed, and aligned for pointers. */
static inline void *arena_alloc(Arena *arena, size_t size) {
    size = (size + sizeof(void *) - 1) & -sizeof(void *);
    if (UNLIKELY(size >= arena->left))
        arena_grow(arena, size);
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

/* Frees the contents, but keeps the newest block for what comes next. */
void arena_reset(Arena *arena);

void arena_free(Arena *arena);

#endif
