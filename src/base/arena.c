#include "base/arena.h"

#include "base/memory.h"

enum { FIRST_BLOCK_SIZE = 1000, LARGEST_BLOCK_SIZE = 1 << 20 };

typedef struct ArenaBlock {
    struct ArenaBlock *older;
    char memory[];
} ArenaBlock;

static void start_block(Arena *arena, ArenaBlock *block) {
    arena->blocks = block;
    arena->next = block->memory;
    arena->left = mem_capacity(block) - sizeof *block;
}

static void free_blocks(ArenaBlock *block) {
    while (block) {
        ArenaBlock *older = block->older;
        mem_free(block);
        block = older;
    }
}

void arena_grow(Arena *arena, size_t size) {
    size_t usual = arena->blocks ? size_min(4 * mem_capacity(arena->blocks), LARGEST_BLOCK_SIZE)
                                 : FIRST_BLOCK_SIZE;
    ArenaBlock *block = mem_alloc(size_max(usual, sizeof *block + size));
    block->older = arena->blocks;
    start_block(arena, block);
}

void arena_reset(Arena *arena) {
    if (!arena->blocks)
        return;
    free_blocks(arena->blocks->older);
    arena->blocks->older = NULL;
    start_block(arena, arena->blocks);
}

void arena_free(Arena *arena) {
    free_blocks(arena->blocks);
    *arena = (Arena){0};
}
