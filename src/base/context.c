#include "base/context.h"

#ifdef ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#endif

#if defined(__SANITIZE_THREAD__)
#define THREAD_SANITIZER 1
#elif defined(__has_feature)
#if __has_feature(thread_sanitizer)
#define THREAD_SANITIZER 1
#endif
#endif

#ifdef THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

static void arrive(UNUSED Context *context, UNUSED void *fake_stack) {
#ifdef ADDRESS_SANITIZER
    Context *from = context->came_from;
    __sanitizer_finish_switch_fiber(fake_stack, &from->bottom, &from->size);
#endif
}

static void begin(Context *context) {
    arrive(context, NULL);
    context->start(context->data);
}

#ifdef CONTEXT_IN_ASSEMBLY

/* Pushes the registers that a call must preserve, swaps stacks, and pops the other's. A new stack
 * is laid out as if it had done so, and "returns" to context_trampoline, which finds the function
 * to call and its argument in two of those registers. */
__attribute__((visibility("hidden"))) void context_swap(void **save, void *load);
__attribute__((visibility("hidden"))) void context_trampoline(void);

#define ASSEMBLY_FUNCTION(name, body)                                               \
    __attribute__((used)) static void define_##name(void) {                         \
        __asm__(".pushsection .text." #name ",\"ax\"\n.p2align 4\n.globl " #name    \
                "\n.hidden " #name "\n.type " #name ",%function\n" #name ":\n" body \
                ".popsection\n");                                                   \
    }

#ifdef __x86_64__
enum { SAVED_WORDS = 7, FUNCTION_WORD = 3, ARGUMENT_WORD = 4, RETURN_WORD = 6 };

ASSEMBLY_FUNCTION(context_swap, "push %rbp; push %rbx; push %r12; push %r13; push %r14; push %r15\n"
                                "mov %rsp, (%rdi); mov %rsi, %rsp\n"
                                "pop %r15; pop %r14; pop %r13; pop %r12; pop %rbx; pop %rbp\n"
                                "ret\n")
ASSEMBLY_FUNCTION(context_trampoline, "mov %rbx, %rdi; call *%r12; ud2\n")
#else
enum { SAVED_WORDS = 20, FUNCTION_WORD = 1, ARGUMENT_WORD = 0, RETURN_WORD = 11 };

ASSEMBLY_FUNCTION(context_swap,
                  "stp x19, x20, [sp, -160]!; stp x21, x22, [sp, 16]; stp x23, x24, [sp, 32]\n"
                  "stp x25, x26, [sp, 48]; stp x27, x28, [sp, 64]; stp x29, x30, [sp, 80]\n"
                  "stp d8, d9, [sp, 96]; stp d10, d11, [sp, 112]\n"
                  "stp d12, d13, [sp, 128]; stp d14, d15, [sp, 144]\n"
                  "mov x2, sp; str x2, [x0]; mov sp, x1\n"
                  "ldp d12, d13, [sp, 128]; ldp d14, d15, [sp, 144]\n"
                  "ldp d8, d9, [sp, 96]; ldp d10, d11, [sp, 112]\n"
                  "ldp x25, x26, [sp, 48]; ldp x27, x28, [sp, 64]; ldp x29, x30, [sp, 80]\n"
                  "ldp x21, x22, [sp, 16]; ldp x23, x24, [sp, 32]; ldp x19, x20, [sp], 160\n"
                  "ret\n")
ASSEMBLY_FUNCTION(context_trampoline, "mov x0, x19; blr x20; brk 0\n")
#endif

static void prepare(Context *context, char *bottom, size_t size) {
    uintptr_t *words = (uintptr_t *)((uintptr_t)(bottom + size) & ~(uintptr_t)15) - SAVED_WORDS;
    memset(words, 0, SAVED_WORDS * sizeof *words);
    words[FUNCTION_WORD] = (uintptr_t)begin;
    words[ARGUMENT_WORD] = (uintptr_t)context;
    words[RETURN_WORD] = (uintptr_t)context_trampoline;
    context->stack_pointer = words;
}

static void swap(Context *from, Context *to) {
    context_swap(&from->stack_pointer, to->stack_pointer);
}

#else

/* makecontext() can pass only ints. */
static void begin_from_halves(unsigned high, unsigned low) {
    begin((Context *)((uintptr_t)high << 32 | low));
}

static void prepare(Context *context, char *bottom, size_t size) {
    getcontext(&context->saved);
    context->saved.uc_stack = (stack_t){.ss_sp = bottom, .ss_size = size};
    makecontext(&context->saved, (void (*)(void))begin_from_halves, 2,
                (unsigned)((uintptr_t)context >> 32), (unsigned)(uintptr_t)context);
}

static void swap(Context *from, Context *to) {
    swapcontext(&from->saved, &to->saved);
}

#endif

void context_init(Context *context, char *bottom, size_t size, void (*start)(void *), void *data) {
    *context = (Context){.start = start, .data = data, .bottom = bottom, .size = size};
#ifdef THREAD_SANITIZER
    context->thread_state = __tsan_create_fiber(0);
#endif
    prepare(context, bottom, size);
}

void context_destroy(UNUSED Context *context) {
#ifdef ADDRESS_SANITIZER
    ASAN_UNPOISON_MEMORY_REGION(context->bottom, context->size);
#endif
#ifdef THREAD_SANITIZER
    __tsan_destroy_fiber(context->thread_state);
#endif
}

void context_switch(Context *from, Context *to) {
    void *fake_stack = NULL;
#ifdef ADDRESS_SANITIZER
    to->came_from = from;
    __sanitizer_start_switch_fiber(&fake_stack, to->bottom, to->size);
#endif
#ifdef THREAD_SANITIZER
    from->thread_state = __tsan_get_current_fiber();
    __tsan_switch_to_fiber(to->thread_state, 0);
#endif
    swap(from, to);
    arrive(from, fake_stack);
}
