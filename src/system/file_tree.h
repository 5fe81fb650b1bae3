/* Making, copying, moving and deleting files and trees of them, with the messages of `file`. */
#ifndef PINION_SYSTEM_FILE_TREE_H
#define PINION_SYSTEM_FILE_TREE_H

#include "value/value.h"

/* Makes any missing parents too. */
Status file_make_directory(Interp *interp, Value path);

/* Succeeds if there is no such file. With `force`, a directory goes with all that is in it. */
Status file_delete(Interp *interp, Value path, bool force);

typedef enum { FILE_COPY, FILE_RENAME } FileTransfer;

/* `target` is the new name itself, and not a directory to put the file in. With `force`, it may be
 * a file already. A link is treated as a link, and not followed. */
Status file_transfer(Interp *interp, FileTransfer how, Value source, Value target, bool force);

#endif
