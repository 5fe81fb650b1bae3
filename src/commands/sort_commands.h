/* What `lsort` and `lsearch` share: the -index option, which finds a key within each element. */
#ifndef PINION_COMMANDS_SORT_COMMANDS_H
#define PINION_COMMANDS_SORT_COMMANDS_H

#include "runtime/builtin.h"
#include "value/list.h"

/* Steps `*cursor` on to the word after an option. The last `operands` words cannot be that. */
Status sort_option_argument(Interp *interp, Args args, size_t operands, size_t *cursor,
                            const char *complaint);

/* Reads the word after -index as a list of indices, in place of any that `*path` held. */
Status sort_read_index_path(Interp *interp, Args args, size_t operands, size_t *cursor,
                            List **path);

/* The key that `path` leads to, borrowed from `element`. Adds each step to the list `steps`, unless
 * that is NULL. */
Status sort_select_key(Interp *interp, Value element, Args path, Value steps, Value *key);

extern const char *const lsearch_options[];
BuiltinProc lsearch_command;

#endif
