/* Reading directories and links. Names here are native, and a failure leaves its cause in errno.
 *
 * A directory is read whole, so a walk over a tree holds no descriptor open, and may change what it
 * has listed. */
#ifndef PINION_SYSTEM_DIRECTORY_H
#define PINION_SYSTEM_DIRECTORY_H

#include "base/buffer.h"

/* For each entry, a byte for its type and then its zero-terminated name. */
typedef Buffer Listing;

#define LISTING(name) BUFFER(name)

typedef struct {
    const char *name;
    bool is_dots;          /* It is "." or "..". */
    bool may_be_directory; /* Or a link to one. */
} ListingEntry;

bool directory_list(const char *path, Listing *listing);

/* Steps `entry`, which starts as all zero, to the next. */
bool listing_next(const Listing *listing, ListingEntry *entry);

static inline bool name_is_dots(const char *name) {
    return strcmp(name, ".") == 0 || strcmp(name, "..") == 0;
}

/* What a symbolic link holds: a block that the caller frees, or NULL. */
char *directory_read_link(const char *path);

#endif
