#include "commands/support.h"

#include "runtime/import.h"
#include "value/bytes.h"

Status flags_read(Interp *interp, Args *words, const char *const *flags, KeywordMatch match,
                  bool *given) {
    for (bool more = true; more && words->count > 0 && word_is_option(words->at[0]);) {
        int flag;
        TRY(keyword_find_row(interp, words->at[0], flags, sizeof *flags, "option", match, &flag));
        given[flag] = true;
        more = flags[flag + 1] != NULL;
        *words = args_from(*words, 1);
    }
    return TCL_OK;
}

Status interp_return_bytes(Interp *interp, Buffer *buffer) {
    Value bytes;
    TRY(bytes_from_buffer(interp, buffer, &bytes));
    return interp_return(interp, bytes);
}

void builtins_export(Namespace *ns, const char *pattern) {
    HELD Value held = value_retain(value_new_string(pattern));
    namespace_export(ns, held);
}
