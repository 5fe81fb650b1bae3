#include "base/memory.h"

#include "base/chunk.h"
#include "base/panic.h"
#include "base/reserve.h"
#include "base/thread.h"

#include <pthread.h>
#include <stdlib.h>

/* A block's capacity is the word before it. A block from malloc has one more word before that, to
 * keep the alignment of 16; pooled blocks are carved at an offset for the same reason. */
enum { HEADER = sizeof(size_t), MALLOC_HEADER = 2 * HEADER };

THREAD_LOCAL FreeLists free_lists;

/* Slabs, each holding one size, are cut from this. */
static THREAD_LOCAL char *chunk_next, *chunk_end;

/* The free lists that ended threads left behind, for new threads to take over. */
typedef struct Legacy {
    struct Legacy *next;
    FreeLists lists;
    char *chunk_next, *chunk_end;
} Legacy;

static Legacy *legacies;
static pthread_mutex_t legacies_lock = PTHREAD_MUTEX_INITIALIZER;

static _Noreturn void out_of_memory(size_t size) {
    panic("out of memory: unable to allocate %zu bytes", size);
}

/* The system has refused a request. Says whether to make it again. */
static COLD bool find_memory(bool may_use_reserve) {
    return chunk_free_unused(&free_lists) || (may_use_reserve && reserve_give_up());
}

static void bequeath_pool(void) {
    Legacy *legacy = malloc(sizeof *legacy);
    if (!legacy)
        return;
    pthread_mutex_lock(&legacies_lock);
    *legacy = (Legacy){legacies, free_lists, chunk_next, chunk_end};
    legacies = legacy;
    pthread_mutex_unlock(&legacies_lock);
    free_lists = (FreeLists){0};
    chunk_next = chunk_end = NULL;
}

static void inherit_pool(void) {
    thread_at_exit(bequeath_pool);
    pthread_mutex_lock(&legacies_lock);
    Legacy *legacy = legacies;
    if (legacy)
        legacies = legacy->next;
    pthread_mutex_unlock(&legacies_lock);
    if (!legacy)
        return;
    free_lists = legacy->lists;
    chunk_next = legacy->chunk_next;
    chunk_end = legacy->chunk_end;
    free(legacy);
}

/* Makes sure that `list` is not empty. Its pieces are `size` bytes, from `offset` into a slab. */
static NOINLINE bool refill(FreeCell **list, size_t size, size_t offset) {
    if (!chunk_end)
        inherit_pool();
    if (*list)
        return true;
    if (chunk_next == chunk_end) {
        reserve_replenish();
        char *chunk;
        while (!(chunk = chunk_new()))
            if (!find_memory(true))
                return false;
        chunk_next = chunk;
        chunk_end = chunk + (size_t)SLABS_PER_CHUNK * SLAB_SIZE;
    }
    char *slab = chunk_next + offset;
    chunk_next += SLAB_SIZE;
    size_t count = (SLAB_SIZE - offset) / size;
    do {
        FreeCell *cell = (FreeCell *)(slab + --count * size);
        cell->next = *list;
        *list = cell;
    } while (count > 0);
    return true;
}

static void *take_cell(FreeCell **list, size_t size) {
    if (UNLIKELY(!*list) && !refill(list, size, 0))
        return NULL;
    FreeCell *cell = *list;
    *list = cell->next;
    return cell;
}

static void *from_malloc(void *old, size_t size, bool may_use_reserve) {
    void *memory;
    while (UNLIKELY(!(memory = realloc(old, size))) && find_memory(may_use_reserve))
        continue;
    return memory;
}

void *cell_alloc_slowly(size_t size) {
    size_t steps = (size + CELL_STEP - 1) / CELL_STEP;
    void *cell = cell_is_pooled(size) ? take_cell(&free_lists.cells[steps], steps * CELL_STEP)
                                      : from_malloc(NULL, size, true);
    if (!cell)
        out_of_memory(size);
    return cell;
}

void cell_free_slowly(void *cell) {
    free(cell);
}

static bool block_is_pooled(size_t capacity) {
    return capacity <= CELL_MAX && cell_is_pooled(capacity + HEADER);
}

static void *block_from_malloc(void *old_start, size_t size) {
    size_t *start = size < PTRDIFF_MAX / 2
                        ? from_malloc(old_start, size + MALLOC_HEADER, size <= RESERVE_MAX_REQUEST)
                        : NULL;
    if (!start)
        return NULL;
    start[1] = size;
    return start + 2;
}

static inline void *take_block(size_t steps) {
    FreeCell *cell = free_lists.blocks[steps];
    free_lists.blocks[steps] = cell->next;
    size_t *start = (size_t *)cell;
    *start = steps * CELL_STEP - HEADER;
    return start + 1;
}

static NOINLINE void *refill_and_take_block(size_t steps) {
    return refill(&free_lists.blocks[steps], steps * CELL_STEP, HEADER) ? take_block(steps) : NULL;
}

static inline size_t block_steps(size_t size) {
    return (size + HEADER + CELL_STEP - 1) / CELL_STEP;
}

static inline bool block_is_at_hand(size_t size) {
    return LIKELY(block_is_pooled(size) && free_lists.blocks[block_steps(size)]);
}

void *mem_try_alloc(size_t size) {
    if (block_is_at_hand(size))
        return take_block(block_steps(size));
    return block_is_pooled(size) ? refill_and_take_block(block_steps(size))
                                 : block_from_malloc(NULL, size);
}

void mem_free(void *block) {
    if (!block)
        return;
    size_t capacity = mem_capacity(block);
    if (UNLIKELY(!block_is_pooled(capacity))) {
        free((char *)block - MALLOC_HEADER);
        return;
    }
    FreeCell *cell = (FreeCell *)((char *)block - HEADER);
    FreeCell **list = &free_lists.blocks[(capacity + HEADER) / CELL_STEP];
    cell->next = *list;
    *list = cell;
}

void *mem_try_resize(void *block, size_t size) {
    if (!block)
        return mem_try_alloc(size);
    size_t capacity = mem_capacity(block);
    if (!block_is_pooled(capacity) && !block_is_pooled(size))
        return block_from_malloc((char *)block - MALLOC_HEADER, size);
    if (block_is_pooled(capacity) && size <= capacity)
        return block;
    void *moved = mem_try_alloc(size);
    if (moved) {
        memcpy(moved, block, size_min(size, capacity));
        mem_free(block);
    }
    return moved;
}

bool mem_has_room(size_t size) {
    if (LIKELY(size <= RESERVE_MAX_REQUEST))
        return true;
    void *volatile probe = mem_try_alloc(size); /* Or the compiler would take it to succeed. */
    bool has_room = probe;
    mem_free(probe);
    return has_room;
}

void *mem_alloc(size_t size) {
    return block_is_at_hand(size) ? take_block(block_steps(size)) : mem_resize(NULL, size);
}

void *mem_alloc_zeroed(size_t size) {
    return memset(mem_alloc(size), 0, size);
}

void *mem_resize(void *block, size_t size) {
    void *resized;
    while (!(resized = mem_try_resize(block, size)))
        if (!reserve_give_up())
            out_of_memory(size);
    return resized;
}

void *mem_reserve(void *array, size_t size) {
    if (array && size <= mem_capacity(array))
        return array;
    void *doubled = mem_try_resize(array, size_max(2 * size, 120));
    return doubled ? doubled : mem_resize(array, size + RESERVE_MAX_REQUEST);
}

char *mem_copy_string(const char *string) {
    size_t size = strlen(string) + 1;
    return memcpy(mem_alloc(size), string, size);
}
