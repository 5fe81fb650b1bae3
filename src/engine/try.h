/* What the `try` command and its inlined form share. */
#ifndef PINION_ENGINE_TRY_H
#define PINION_ENGINE_TRY_H

#include "runtime/interp.h"

/* One `on` or `trap` clause. */
typedef struct {
    Status code;
    Value pattern; /* NULL for `on`. */
    size_t word;   /* The number of its first word. Its variables are two on, and its body three. */
} TryClause;

typedef struct {
    TryClause *clauses;
    size_t clause_count;
    size_t finally; /* The number of the word that is the final script, or 0. */
} TryForm;

static inline void try_form_free(TryForm *form) {
    mem_free(form->clauses);
}

/* Checks the words of a `try`, which the form then borrows from. */
Status try_read_form(Interp *interp, Args words, TryForm *form);

/* Whether the -errorcode in `options` starts with the items of `pattern`. */
bool try_traps(Value pattern, Value options);

/* Notes in the unshared dict `options` that its error came while `earlier` was being handled. */
void try_note_during(Value options, Value earlier);

#endif
