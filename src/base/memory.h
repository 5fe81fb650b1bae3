/* Allocation.
 *
 * Small blocks come from per-thread free lists, one for each size, so that taking or returning one
 * is a few instructions. The price is that their memory goes back to the system only when that has
 * no more to give. Builds with AddressSanitizer send every request to malloc.
 *
 * There are two interfaces. A *cell* has no header, so whoever frees it must know its size. A
 * *block* remembers its capacity, and is what Tcl_Alloc hands out. */
#ifndef PINION_BASE_MEMORY_H
#define PINION_BASE_MEMORY_H

#include "base/common.h"

enum { CELL_STEP = 16, CELL_MAX = 512 };

typedef struct FreeCell {
    struct FreeCell *next;
} FreeCell;

typedef struct {
    FreeCell *cells[CELL_MAX / CELL_STEP + 1];
    FreeCell *blocks[CELL_MAX / CELL_STEP + 1];
} FreeLists;

extern THREAD_LOCAL FreeLists free_lists;

void *cell_alloc_slowly(size_t size);
void cell_free_slowly(void *cell);

static ALWAYS_INLINE bool cell_is_pooled(size_t size) {
#ifdef ADDRESS_SANITIZER
    return size == 0;
#else
    return size <= CELL_MAX;
#endif
}

/* `size` is not zero. When memory has run out, this does as mem_alloc(). */
static ALWAYS_INLINE void *cell_alloc(size_t size) {
    if (!cell_is_pooled(size))
        return cell_alloc_slowly(size);
    FreeCell **list = &free_lists.cells[(size + CELL_STEP - 1) / CELL_STEP];
    FreeCell *cell = *list;
    if (UNLIKELY(!cell))
        return cell_alloc_slowly(size);
    *list = cell->next;
    return cell;
}

static ALWAYS_INLINE void cell_free(void *cell, size_t size) {
    if (!cell_is_pooled(size)) {
        cell_free_slowly(cell);
        return;
    }
    FreeCell **list = &free_lists.cells[(size + CELL_STEP - 1) / CELL_STEP];
    ((FreeCell *)cell)->next = *list;
    *list = cell;
}

/* These give NULL when there is no room for a large block: for sizes that a script controls. */
void *mem_try_alloc(size_t size);
void *mem_try_resize(void *block, size_t size);

/* Whether there is room for a block of this size just now. */
bool mem_has_room(size_t size);

/* These draw on the reserve instead (base/reserve.h), and panic only if that is not enough. */
void *mem_alloc(size_t size) __attribute__((returns_nonnull));
void *mem_alloc_zeroed(size_t size) __attribute__((returns_nonnull));
void *mem_resize(void *block, size_t size) __attribute__((returns_nonnull));
char *mem_copy_string(const char *string) __attribute__((returns_nonnull));

/* Accepts NULL. */
void mem_free(void *block);

/* How many bytes the block really has room for. */
static inline size_t mem_capacity(const void *block) {
    return ((const size_t *)block)[-1];
}

/* A zeroed block that holds one `Type`. */
#define NEW(Type) ((Type *)mem_alloc_zeroed(sizeof(Type)))

/* Makes the block `array`, which may be NULL, hold at least `size` bytes, by doubling. */
void *mem_reserve(void *array, size_t size) __attribute__((returns_nonnull));

/* Appends to a growable array that is kept as a block and a count. */
#define ARRAY_PUSH(array, count, ...)                                            \
    ((array) = mem_reserve(array, ((count) + 1) * sizeof(__typeof__(*(array)))), \
     (array)[(count)++] = (__VA_ARGS__))

/* For `SCOPED(mem_cleanup) char *block = ...`. */
static inline void mem_cleanup(void *variable) {
    mem_free(*(void **)variable);
}

#endif
