/* Choosing among fixed words, such as a command's options, by any unique abbreviation. The choice
 * is cached in the value, so the table must be static. */
#ifndef PINION_VALUE_KEYWORD_H
#define PINION_VALUE_KEYWORD_H

#include "value/value.h"

typedef enum { KEYWORD_ABBREVIATED, KEYWORD_EXACT } KeywordMatch;

/* `ptrAndLongRep` holds the table, and twice the index, plus one if the word was abbreviated. */
extern const Tcl_ObjType keyword_type;

/* Like keyword_find_row(), but caches nothing, so any table will do. */
Status keyword_search(Interp *interp, Text word, const void *rows, size_t stride, const char *what,
                      KeywordMatch match, int *index);

Status keyword_search_and_cache(Interp *interp, Value word, const void *rows, size_t stride,
                                const char *what, KeywordMatch match, int *index);

/* `rows` are `stride` bytes apart, and each starts with its word; the last word is NULL. Fails with
 * `bad WHAT "x": must be a, b, or c`. */
static inline Status keyword_find_row(Interp *interp, Value word, const void *rows, size_t stride,
                                      const char *what, KeywordMatch match, int *index) {
    if (value_has_type(word, &keyword_type) &&
        value_object(word)->internalRep.ptrAndLongRep.ptr == rows) {
        unsigned long cached = value_object(word)->internalRep.ptrAndLongRep.value;
        if (match == KEYWORD_ABBREVIATED || !(cached & 1)) {
            *index = (int)(cached >> 1);
            return TCL_OK;
        }
    }
    return keyword_search_and_cache(interp, word, rows, stride, what, match, index);
}

static inline Status keyword_find(Interp *interp, Value word, const char *const *words,
                                  const char *what, int *index) {
    return keyword_find_row(interp, word, words, sizeof *words, what, KEYWORD_ABBREVIATED, index);
}

#endif
