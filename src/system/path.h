/* File names. Those that start with "~" or "~user" are absolute, and lead to a home directory; so a
 * later component that starts with "~" is written "./~x" when it stands alone. */
#ifndef PINION_SYSTEM_PATH_H
#define PINION_SYSTEM_PATH_H

#include "value/value.h"

static inline bool path_is_absolute(Text path) {
    return path.length > 0 && (path.at[0] == '/' || path.at[0] == '~');
}

/* `file split`: a new list. */
Value path_split(Text path);

/* Adds one argument of `file join` to `out`. */
void path_add(Buffer *out, Text part);

/* `file join`: a new value. */
Value path_join(Args parts);

/* `file extension`, which is an end of `path`. */
Text path_extension(Text path);

/* These give a new value. They fail only for a home directory that cannot be found, or a working
 * directory that is gone. The interpreter may be NULL. */
Status path_directory(Interp *interp, Value path, Value *directory);
Status path_tail(Interp *interp, Value path, Value *tail);
Status path_normalize(Interp *interp, Value path, Value *normal);
Status path_working_directory(Interp *interp, Value *directory);

/* Appends `path` with any "~" replaced, as `file nativename` gives it. */
Status path_expand(Interp *interp, Text path, Buffer *out);

/* The name to hand to the system: a block that the caller frees. A name with a zero character can
 * be no file's, and becomes the empty string. */
Status path_to_native(Interp *interp, Value path, char **native);

/* `NATIVE_PATH char *name = NULL;` frees the name at the end of its block. */
#define NATIVE_PATH SCOPED(mem_cleanup)

#endif
