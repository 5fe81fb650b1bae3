#include "engine/try.h"

#include "value/dict.h"
#include "value/keyword.h"
#include "value/list.h"

static Status read_clause(Interp *interp, Args words, size_t at, bool traps, TryForm *form) {
    if (at + 3 >= words.count)
        return interp_fail(
            interp, traps ? "TCL OPERATION TRY TRAP ARGUMENT" : "TCL OPERATION TRY ON ARGUMENT",
            "wrong # args to %s clause: must be \"... %s variableList script\"",
            traps ? "trap" : "on", traps ? "trap pattern" : "on code");
    TryClause clause = {TCL_ERROR, traps ? words.at[at + 1] : NULL, at};
    size_t length;
    if (!traps)
        TRY(error_parse_code(interp, words.at[at + 1], &clause.code));
    else if (list_length(NULL, clause.pattern, &length) != TCL_OK)
        return interp_fail(interp, "TCL OPERATION TRY TRAP EXNFORMAT",
                           "bad prefix '%s': must be a list", CSTRING(clause.pattern));
    TRY(list_length(interp, words.at[at + 2], &length));
    ARRAY_PUSH(form->clauses, form->clause_count, clause);
    return TCL_OK;
}

Status try_read_form(Interp *interp, Args words, TryForm *form) {
    static const char *const kinds[] = {"finally", "on", "trap", NULL};
    enum { FINALLY, ON, TRAP };
    for (size_t at = 2; at < words.count; at += 4) {
        int kind;
        TRY(keyword_find(interp, words.at[at], kinds, "handler type", &kind));
        if (kind != FINALLY)
            TRY(read_clause(interp, words, at, kind == TRAP, form));
        else if (at + 2 < words.count)
            return interp_fail(interp, "TCL OPERATION TRY FINALLY NONTERMINAL",
                               "finally clause must be last");
        else if (at + 1 == words.count)
            return interp_fail(interp, "TCL OPERATION TRY FINALLY ARGUMENT",
                               "wrong # args to finally clause: must be \"... finally script\"");
        else
            form->finally = at + 1;
    }
    if (form->clause_count > 0 &&
        value_is(words.at[form->clauses[form->clause_count - 1].word + 3], "-"))
        return interp_fail(interp, "TCL OPERATION TRY BADFALLTHROUGH",
                           "last non-finally clause must not have a body of \"-\"");
    return TCL_OK;
}

bool try_traps(Value pattern, Value options) {
    Value code = dict_find_named(value_peek_dict(options), "-errorcode");
    HELD_LIST List *wanted = NULL;
    HELD_LIST List *found = NULL;
    if (!code || value_to_list(NULL, pattern, &wanted) != TCL_OK ||
        value_to_list(NULL, code, &found) != TCL_OK || found->count < wanted->count)
        return false;
    for (size_t i = 0; i < wanted->count; i++)
        if (!value_equal(wanted->at[i], found->at[i]))
            return false;
    return true;
}

void try_note_during(Value options, Value earlier) {
    dict_put_named(options, "-during", earlier);
}
