/* Finding the files whose names match a pattern, as `glob` does. */
#ifndef PINION_SYSTEM_FILE_SEARCH_H
#define PINION_SYSTEM_FILE_SEARCH_H

#include "value/value.h"

/* All zero lets every file through. */
typedef struct {
    unsigned kinds; /* A file must be one of these; see file_kind_bit(). */
    int access;     /* It must allow all of these: R_OK, W_OK and X_OK. */
    bool read_only, hidden;
} FileFilter;

/* `format` is one of S_IFREG and its kin. */
static inline unsigned file_kind_bit(unsigned format) {
    return 1U << (format >> 12 & 15);
}

typedef struct {
    Text directory; /* Where patterns start from, taken literally. May be empty. */
    bool tails;     /* Leave that directory out of the names. */
    FileFilter filter;
} FileSearch;

/* Appends the names to the unshared list `names`, in the order in which the system gives them. */
Status file_search(Interp *interp, const FileSearch *search, Text pattern, Value names);

/* Appends a pattern that matches only `text`. */
void file_search_quote(Buffer *out, Text text);

#endif
