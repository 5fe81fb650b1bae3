/* What libFuzzer calls. The environment variable PINION_FUZZ_TARGET names the target. */
#include "fuzz.h"

#include <stdint.h>
#include <stdlib.h>

/* The linker sends here the allocations that are allowed to fail. Refusing the large ones keeps
 * inputs quick, and tries the code that copes with a lack of memory. */
enum { LARGEST_ALLOCATION = 256 << 10 };

void *real_try_alloc(size_t size) __asm__("__real_mem_try_alloc");
void *real_try_resize(void *block, size_t size) __asm__("__real_mem_try_resize");
void *capped_try_alloc(size_t size) __asm__("__wrap_mem_try_alloc");
void *capped_try_resize(void *block, size_t size) __asm__("__wrap_mem_try_resize");
bool capped_has_room(size_t size) __asm__("__wrap_mem_has_room");

bool capped_has_room(size_t size) {
    return size <= LARGEST_ALLOCATION;
}

void *capped_try_alloc(size_t size) {
    return size <= LARGEST_ALLOCATION ? real_try_alloc(size) : NULL;
}

void *capped_try_resize(void *block, size_t size) {
    return size <= LARGEST_ALLOCATION ? real_try_resize(block, size) : NULL;
}

Target *chosen_target(void) {
    const char *name = getenv("PINION_FUZZ_TARGET");
    Target *target = name ? target_named(name) : NULL;
    if (!target)
        fail("PINION_FUZZ_TARGET names a target", NULL, NULL);
    return target;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    target_run(chosen_target(), (Input){(const char *)data, size});
    return 0;
}
