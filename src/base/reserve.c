#include "base/reserve.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/mman.h>

/* The reserve is never touched, so it costs address space only. */
enum { RESERVE_SIZE = 32 << 20, PART_SIZE = 2 << 20, DIRE_SIZE = RESERVE_SIZE / 4 };

THREAD_LOCAL Shortage shortage;

static pthread_mutex_t reserve_lock = PTHREAD_MUTEX_INITIALIZER;
static char *reserve;
static atomic_size_t reserve_size;

void shortage_note(Shortage kind) {
    if (kind > shortage)
        shortage = kind;
    interrupt_for_shortage();
}

bool reserve_is_drawn_on(void) {
    return reserve_size > 0 && reserve_size < RESERVE_SIZE;
}

void reserve_replenish(void) {
    if (LIKELY(reserve_size == RESERVE_SIZE))
        return;
    char *whole =
        mmap(NULL, RESERVE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (whole == MAP_FAILED)
        return;
    pthread_mutex_lock(&reserve_lock);
    if (reserve_size > 0)
        munmap(reserve, reserve_size);
    reserve = whole;
    reserve_size = RESERVE_SIZE;
    pthread_mutex_unlock(&reserve_lock);
}

bool reserve_give_up(void) {
    pthread_mutex_lock(&reserve_lock);
    bool has_more = reserve_size > 0;
    if (has_more) {
        reserve_size -= PART_SIZE;
        munmap(reserve + reserve_size, PART_SIZE);
    }
    pthread_mutex_unlock(&reserve_lock);
    shortage_note(reserve_size < DIRE_SIZE ? SHORTAGE_DIRE : SHORTAGE_PASSING);
    return has_more;
}
