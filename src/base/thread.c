#include "base/thread.h"

#include "base/panic.h"

#include <pthread.h>
#include <stdlib.h>

typedef struct Cleanup {
    struct Cleanup *older;
    void (*run)(void);
} Cleanup;

static pthread_key_t exit_key;
static THREAD_LOCAL Cleanup *cleanups;

static void run_cleanups(UNUSED void *marker) {
    while (cleanups) {
        Cleanup newest = *cleanups;
        free(cleanups);
        cleanups = newest.older;
        newest.run();
    }
}

static void create_exit_key(void) {
    pthread_key_create(&exit_key, run_cleanups);
}

void thread_at_exit(void (*cleanup)(void)) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_exit_key);
    pthread_setspecific(exit_key, &exit_key);

    /* Not from our allocator, which is itself cleaned up this way. */
    Cleanup *newest = malloc(sizeof *newest);
    if (!newest)
        panic("out of memory");
    *newest = (Cleanup){cleanups, cleanup};
    cleanups = newest;
}
