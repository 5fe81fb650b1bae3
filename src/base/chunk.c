#include "base/chunk.h"

#include <pthread.h>
#include <sys/mman.h>

enum { CHUNK_SIZE = (SLABS_PER_CHUNK + 1) * SLAB_SIZE };

/* A free piece counts for its share of this, rounded up. */
#define WHOLE_SLAB (UINT64_C(1) << 32)

/* A chunk is aligned to its size, and starts with a page for this, which only a walk touches. */
typedef struct Chunk {
    uint64_t walk; /* The one that `free` was counted in. */
    uint64_t free;
    struct Chunk *next_unused;
} Chunk;

static pthread_mutex_t walk_lock = PTHREAD_MUTEX_INITIALIZER;
static uint64_t walk;

static char *map(size_t size) {
    char *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return start == MAP_FAILED ? NULL : start;
}

static Chunk *chunk_of(void *piece) {
    return (Chunk *)((char *)piece - (uintptr_t)piece % CHUNK_SIZE);
}

char *chunk_new(void) {
    /* The system puts each mapping just below the last, so most are aligned as they come. */
    char *start = map(CHUNK_SIZE);
    if (start && (uintptr_t)start % CHUNK_SIZE != 0) {
        munmap(start, CHUNK_SIZE);
        char *wide = map(2UL * CHUNK_SIZE);
        if (!wide)
            return NULL;
        start = (char *)chunk_of(wide + CHUNK_SIZE);
        munmap(wide, (size_t)(start - wide));
        munmap(start + CHUNK_SIZE, (size_t)(wide + CHUNK_SIZE - start));
    }
    return start ? start + SLAB_SIZE : NULL;
}

static bool is_unused(const Chunk *chunk) {
    return chunk->free >= SLABS_PER_CHUNK * WHOLE_SLAB;
}

static void count_pieces(FreeCell *list, size_t per_slab, Chunk **unused) {
    for (; list; list = list->next) {
        Chunk *chunk = chunk_of(list);
        if (chunk->walk != walk)
            *chunk = (Chunk){.walk = walk};
        chunk->free += WHOLE_SLAB / per_slab + 1;
        if (is_unused(chunk)) {
            chunk->next_unused = *unused;
            *unused = chunk;
        }
    }
}

static void drop_unused_pieces(FreeCell **link) {
    while (*link) {
        if (is_unused(chunk_of(*link)))
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
}

bool chunk_free_unused(FreeLists *lists) {
    Chunk *unused = NULL;
    pthread_mutex_lock(&walk_lock);
    walk++;
    for (size_t i = 1; i < COUNT_OF(lists->cells); i++) {
        count_pieces(lists->cells[i], SLAB_SIZE / (i * CELL_STEP), &unused);
        count_pieces(lists->blocks[i], (SLAB_SIZE - sizeof(size_t)) / (i * CELL_STEP), &unused);
    }
    bool found = unused;
    for (size_t i = 1; found && i < COUNT_OF(lists->cells); i++) {
        drop_unused_pieces(&lists->cells[i]);
        drop_unused_pieces(&lists->blocks[i]);
    }
    pthread_mutex_unlock(&walk_lock);
    while (unused) {
        Chunk *chunk = unused;
        unused = chunk->next_unused;
        munmap(chunk, CHUNK_SIZE);
    }
    return found;
}
