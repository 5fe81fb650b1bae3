#include "base/stack.h"

#include "base/context.h"
#include "base/panic.h"
#include "base/reserve.h"
#include "base/thread.h"

#include <pthread.h>
#include <sys/mman.h>

/* A fiber's stack is address space more than memory: only the pages that it touches count. There is
 * no guard page, since the kernel limits the number of mappings; stack_is_low() does that job. */
enum { FIBER_SIZE = 3 * STACK_MARGIN, MAX_SPARE_FIBERS = 32 };

/* How much of a thread's own stack is used before anyone pays for finding where it ends. */
enum { UNCHECKED_DEPTH = 32 << 10 };

/* How much the fibers that wait for the running one may have used in all. One that has been
 * extended is full; any other is taken to have used a few pages. */
enum { MAX_USE = 512 << 20, FULL_USE = FIBER_SIZE - STACK_MARGIN, LIGHT_USE = 8 << 10 };

/* It lies at the top of its own stack. */
struct Fiber {
    Context context, resumer;
    void (*work)(void *data);
    void *data;
    uintptr_t limit; /* Its `stack_limit`, while it is paused. */
    size_t use;      /* What it adds to `use`, with its extensions. */
    bool finished;
    Fiber *next_spare;
};

THREAD_LOCAL uintptr_t stack_limit = UINTPTR_MAX;

static THREAD_LOCAL enum { LIMIT_UNKNOWN, LIMIT_GUESSED, LIMIT_KNOWN } limit_state;
static THREAD_LOCAL Fiber *spare_fibers;
static THREAD_LOCAL unsigned spare_count;
static THREAD_LOCAL bool frees_spares_at_exit;
static THREAD_LOCAL size_t use; /* Zero on the thread's own stack. */

static uintptr_t thread_stack_limit(uintptr_t here) {
    pthread_attr_t attributes;
    void *bottom = NULL;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &bottom, &size);
        pthread_attr_destroy(&attributes);
    }
    /* On a stack that we know nothing about, go no further. */
    if (here < (uintptr_t)bottom || here > (uintptr_t)bottom + size)
        return here + 1;
    return (uintptr_t)bottom + STACK_MARGIN;
}

bool stack_confirm_low(void) {
    uintptr_t here = (uintptr_t)__builtin_frame_address(0);
    if (use > 0 || limit_state == LIMIT_KNOWN)
        return true;
    stack_limit = limit_state == LIMIT_UNKNOWN ? here - UNCHECKED_DEPTH : thread_stack_limit(here);
    limit_state++;
    return here < stack_limit;
}

static void unmap_fiber(Fiber *fiber) {
    char *bottom = (char *)(fiber + 1) - FIBER_SIZE;
    context_destroy(&fiber->context);
    munmap(bottom, FIBER_SIZE);
}

static void free_spare_fibers(void) {
    while (spare_fibers) {
        Fiber *fiber = spare_fibers;
        spare_fibers = fiber->next_spare;
        unmap_fiber(fiber);
    }
    spare_count = 0;
    frees_spares_at_exit = false;
}

static void fiber_free(Fiber *fiber) {
    if (spare_count == MAX_SPARE_FIBERS) {
        unmap_fiber(fiber);
        return;
    }
    if (UNLIKELY(!frees_spares_at_exit)) {
        thread_at_exit(free_spare_fibers);
        frees_spares_at_exit = true;
    }
    fiber->next_spare = spare_fibers;
    spare_fibers = fiber;
    spare_count++;
}

/* A fiber serves one `work` after another, so a spare one is taken up where it left off. */
static void fiber_main(void *data) {
    Fiber *fiber = data;
    for (;;) {
        fiber->work(fiber->data);
        fiber->finished = true;
        fiber_pause(fiber);
    }
}

static COLD Fiber *map_fiber(void) {
    char *bottom = mmap(NULL, FIBER_SIZE, PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (bottom == MAP_FAILED)
        return NULL;
#ifdef MADV_NOHUGEPAGE
    madvise(bottom, FIBER_SIZE, MADV_NOHUGEPAGE);
#endif
    Fiber *fiber = (Fiber *)(bottom + FIBER_SIZE) - 1;
    fiber->limit = (uintptr_t)bottom + STACK_MARGIN;
    context_init(&fiber->context, bottom, FIBER_SIZE - sizeof *fiber, fiber_main, fiber);
    return fiber;
}

static Fiber *take_fiber(void (*work)(void *data), void *data, size_t own_use) {
    Fiber *fiber = spare_fibers;
    if (fiber) {
        spare_fibers = fiber->next_spare;
        spare_count--;
    } else if (!(fiber = map_fiber())) {
        return NULL;
    }
    fiber->work = work;
    fiber->data = data;
    fiber->use = own_use;
    fiber->finished = false;
    return fiber;
}

Fiber *fiber_new(void (*work)(void *data), void *data) {
    return use < MAX_USE ? take_fiber(work, data, LIGHT_USE) : NULL;
}

bool fiber_resume(Fiber *fiber) {
    uintptr_t own_limit = stack_limit;
    stack_limit = fiber->limit;
    size_t outer_use = use;
    use += fiber->use;
    context_switch(&fiber->resumer, &fiber->context);
    fiber->use = use - outer_use;
    use = outer_use;
    fiber->limit = stack_limit;
    stack_limit = own_limit;
    if (!fiber->finished)
        return true;
    fiber_free(fiber);
    return false;
}

/* It may be called on a stack that stack_extend() added to the fiber's. That is no matter: the
 * context that it saves is simply the one to go on with. */
void fiber_pause(Fiber *fiber) {
    context_switch(&fiber->context, &fiber->resumer);
}

bool stack_extend(void (*work)(void *data), void *data) {
    Fiber *fiber = use < MAX_USE ? take_fiber(work, data, FULL_USE) : NULL;
    return fiber && !fiber_resume(fiber);
}

void stack_insist(void (*work)(void *data), void *data) {
    if (!stack_is_low()) {
        work(data);
        return;
    }
    Fiber *fiber;
    while (!(fiber = take_fiber(work, data, FULL_USE)))
        if (!reserve_give_up())
            panic("out of memory: unable to extend the stack");
    fiber_resume(fiber);
}
