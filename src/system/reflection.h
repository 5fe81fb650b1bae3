/* The link between a driver and the command that implements it. */
#ifndef PINION_SYSTEM_REFLECTION_H
#define PINION_SYSTEM_REFLECTION_H

#include "system/channel.h"
#include "value/table.h"

/* The head of a driver's data. Whoever calls a method holds it, as the method may close it. */
typedef struct {
    Layer *layer;
    Interp *interp;  /* NULL once that is gone. */
    Table *siblings; /* The interpreter's reflections, by handle. */
    pthread_t thread;
    Value prefix, handle;
    const char *const *method_names;
    unsigned methods; /* A bit for each that the command has. */
    size_t references;
} Reflection;

/* Makes a zeroed block of `size`, with one reference. Its handle is `kind` and a number. */
void *reflection_new(size_t size, Interp *interp, Value prefix, const char *kind,
                     const char *const *method_names);

static inline Reflection *reflection_retain(Reflection *reflection) {
    reflection->references++;
    return reflection;
}

void reflection_release(Reflection **reflection);

#define HELD_REFLECTION SCOPED(reflection_release)

/* Ends the link, and drops the first reference. */
void reflection_close(Reflection *reflection);

/* NULL if the interpreter has none with that handle. */
Reflection *reflection_find(Interp *interp, Value handle);

static inline bool reflection_has(const Reflection *reflection, int method) {
    return reflection->methods & 1u << method;
}

/* Calls a method, and keeps `arguments` meanwhile. `*result`, a slot, gets its result; or if this
 * gives false, a driver's message. The interpreter's own result is left as it was. */
bool reflection_call(Reflection *reflection, int method, Args arguments, Value *result);

/* The same, but a failure's message goes to the channel, and `*error` is set. */
bool reflection_try(Reflection *reflection, int method, Args arguments, Value *result, int *error);

/* Leaves a message, which it keeps, in the channel. Sets `*error` and gives -1. */
int reflection_fail(Reflection *reflection, Value message, int *error);

/* The same for a method's result that should have been an integer, if it is not. */
bool reflection_integer(Reflection *reflection, Value result, int64_t *number, int *error);

/* Calls the method that lists the others, and checks that those in `required` are among them. */
Status reflection_initialize(Reflection *reflection, int method, int mode, unsigned required);

/* Fails with `chan handler "prefix" COMPLAINT`. */
Status reflection_refuse(Reflection *reflection, const char *complaint);

/* A new list of "read" and "write". */
Value direction_names(int mask);

#endif
