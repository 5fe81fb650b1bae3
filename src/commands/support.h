/* What commands of several families do alike. */
#ifndef PINION_COMMANDS_SUPPORT_H
#define PINION_COMMANDS_SUPPORT_H

#include "runtime/namespace.h"
#include "value/keyword.h"
#include "value/list.h"

static inline bool word_is_option(Value word) {
    return CSTRING(word)[0] == '-';
}

/* For a command that takes no abbreviations. */
static inline Status option_find_exact(Interp *interp, Value word, const char *const *options,
                                       int *index) {
    return keyword_find_row(interp, word, options, sizeof *options, "option", KEYWORD_EXACT, index);
}

/* Takes options that have no value off the front of `*words`, and notes each in `given`, at its
 * index. The last of `flags` is "--", which ends them. */
Status flags_read(Interp *interp, Args *words, const char *const *flags, KeywordMatch match,
                  bool *given);

/* Joins one or more words as `eval` does. A single one is used as it is, so that it keeps its code
 * and its origin. */
static inline Status script_from_words(Interp *interp, Args words, Value *script) {
    *script = words.at[0];
    return words.count == 1 ? TCL_OK : list_concat(interp, words, script);
}

/* As interp_return_buffer(), but the result is a byte array. */
Status interp_return_bytes(Interp *interp, Buffer *buffer);

/* For installers: `namespace export`. */
void builtins_export(Namespace *ns, const char *pattern);

#endif
