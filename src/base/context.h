/* Switching from one C stack to another: the only code that depends on the processor. */
#ifndef PINION_BASE_CONTEXT_H
#define PINION_BASE_CONTEXT_H

#include "base/common.h"

#if (defined(__x86_64__) || defined(__aarch64__)) && defined(__ELF__) && !defined(USE_UCONTEXT)
#define CONTEXT_IN_ASSEMBLY 1
#else
#include <ucontext.h>
#endif

typedef struct Context {
#ifdef CONTEXT_IN_ASSEMBLY
    void *stack_pointer;
#else
    ucontext_t saved;
#endif
    void (*start)(void *data);
    void *data;

    /* For the sanitizers, which have to be told of each switch. */
    const void *bottom;
    size_t size;
    struct Context *came_from;
    void *thread_state;
} Context;

/* Prepares to call `start(data)`, which must not return, on the given stack. */
void context_init(Context *context, char *bottom, size_t size, void (*start)(void *), void *data);

/* To be called before the stack of a context that will not run again is given up. */
void context_destroy(Context *context);

/* Saves the running context in `from`, and goes on with `to`. */
void context_switch(Context *from, Context *to);

#endif
