/* The clauses of `try`, and inlining it and `catch`. */
#include "engine/try.h"

#include "engine/compiler.h"
#include "value/dict.h"
#include "value/keyword.h"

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

/* --- Inlining --- */

/* Makes `handler` catch whatever the code up to scope_close() raises. */
static void open_guard(Compiler *compiler, Scope *scope, Label handler) {
    scope_open(compiler, scope, NO_TARGET, NO_TARGET, handler);
}

/* Leaves in `caught` however `body` ends. If `on_success` is a label, a body that ends well only
 * leaves its result, and goes there. */
static void compile_guarded(Compiler *compiler, const Node *body, Operand caught,
                            bool wants_options, Label on_success) {
    Label handler = label_new(compiler), end = label_new(compiler);
    Scope scope;
    /* An error in working out the script is not one to catch. */
    if (!word_is_constant(body))
        compile_word(compiler, body, caught + CAUGHT_RESULT);
    open_guard(compiler, &scope, handler);
    if (word_is_constant(body))
        compile_body(compiler, script_of_word(compiler, body), caught + CAUGHT_RESULT);
    else
        emit(compiler, OP_EVAL, caught + CAUGHT_RESULT, caught + CAUGHT_RESULT, 0);
    scope_close(compiler);
    if (on_success == NO_TARGET)
        emit(compiler, OP_COMPLETED, caught, 0, 0)->mode = wants_options;
    emit(compiler, OP_JUMP, on_success == NO_TARGET ? end : on_success, 0, 0);
    label_here(compiler, handler);
    emit(compiler, OP_CAUGHT, caught, 0, 0)->mode = wants_options;
    label_here(compiler, end);
}

bool compile_catch(Compiler *compiler, WordNodes words, Operand dest) {
    Text names[2];
    /* Outside a procedure, tclsh runs this form as a command, which shows in -errorline and traces.
     */
    if (!compiler->has_locals && words.count > (word_is_constant(words.at[1]) ? 3 : 2))
        return false;
    for (size_t i = 2; i < words.count; i++)
        if (!word_is_plain(words.at[i], &names[i - 2]) || !name_is_scalar(names[i - 2]))
            return false;
    Operand caught = temps_new(compiler, CAUGHT_SIZE);
    compile_guarded(compiler, words.at[1], caught, words.count > 3, NO_TARGET);
    if (words.count == 2)
        emit_clear(compiler, caught + CAUGHT_RESULT, 1);
    for (size_t i = 2; i < words.count; i++)
        compile_assignment(compiler, names[i - 2], caught + CAUGHT_RESULT + (Operand)i - 2);
    if (dest != NO_DEST)
        emit_move(compiler, dest, caught + CAUGHT_STATUS);
    return true;
}

typedef struct {
    WordNodes words;
    TryForm form;
    Names *names; /* For each clause. */
    Operand caught, caught_again;
    Label finally, done;
} Try;

/* A copy of a temporary that is to stay. */
static Operand peek_at(Compiler *compiler, Operand temp) {
    Operand copy = temps_new(compiler, 1);
    emit(compiler, OP_COPY, copy, temp, 0);
    compiler->next_temp = copy;
    return copy;
}

static void compile_clause_test(Compiler *compiler, const Try *try, const TryClause *clause,
                                Label next) {
    /* The status is an immediate, so comparing it does not use it up. */
    Operand code = constant_new(compiler, value_new_int(clause->code));
    emit(compiler, OP_IF_EQUAL, next, try->caught + CAUGHT_STATUS, code)->count = OPERATOR_EQUAL;
    if (clause->pattern)
        emit(compiler, OP_IF_HANDLES, next, try->caught, constant_new(compiler, clause->pattern));
}

/* Emits a handler for the script just compiled, which makes what that raises the new outcome. */
static void compile_during(Compiler *compiler, const Try *try, Label handler) {
    label_here(compiler, handler);
    emit(compiler, OP_CAUGHT, try->caught_again, 0, 0)->mode = true;
    emit(compiler, OP_DURING, try->caught_again, try->caught, 0);
}

static void compile_clauses(Compiler *compiler, const Try *try) {
    Label failed = label_new(compiler), body = label_new(compiler), handled = label_new(compiler);
    Scope scope;
    open_guard(compiler, &scope, failed);
    for (size_t i = 0; i < try->form.clause_count; i++) {
        const TryClause *clause = &try->form.clauses[i];
        const Node *script = try->words.at[clause->word + 3];
        Label next = label_new(compiler);
        compile_clause_test(compiler, try, clause, next);
        for (size_t j = 0; j < size_min(try->names[i].count, 2); j++)
            compile_assignment(compiler, try->names[i].at[j],
                               peek_at(compiler, try->caught + CAUGHT_RESULT + (Operand)j));
        if (word_is(script, "-")) {
            emit(compiler, OP_JUMP, body, 0, 0);
        } else {
            label_here(compiler, body);
            body = label_new(compiler);
            compile_body(compiler, script_of_word(compiler, script),
                         try->caught_again + CAUGHT_RESULT);
            emit(compiler, OP_JUMP, handled, 0, 0);
        }
        label_here(compiler, next);
    }
    scope_close(compiler);
    emit(compiler, OP_JUMP, try->finally, 0, 0);

    label_here(compiler, handled);
    emit_clear(compiler, try->caught, CAUGHT_SIZE);
    emit_move(compiler, try->caught + CAUGHT_RESULT, try->caught_again + CAUGHT_RESULT);
    if (try->form.finally)
        emit(compiler, OP_COMPLETED, try->caught, 0, 0)->mode = true;
    emit(compiler, OP_JUMP, try->form.finally ? try->finally : try->done, 0, 0);
    compile_during(compiler, try, failed);
}

static void compile_finally(Compiler *compiler, const Try *try) {
    Label failed = label_new(compiler), end = label_new(compiler);
    Scope scope;
    open_guard(compiler, &scope, failed);
    compile_body(compiler, script_of_word(compiler, try->words.at[try->form.finally]), NO_DEST);
    scope_close(compiler);
    emit(compiler, OP_JUMP, end, 0, 0);
    compile_during(compiler, try, failed);
    label_here(compiler, end);
}

static void compile_whole_try(Compiler *compiler, Try *try, Operand dest) {
    bool handles_success = try->form.finally;
    for (size_t i = 0; i < try->form.clause_count; i++)
        handles_success |= try->form.clauses[i].code == TCL_OK;
    try->caught = temps_new(compiler, CAUGHT_SIZE);
    try->caught_again = temps_new(compiler, CAUGHT_SIZE);
    try->finally = label_new(compiler);
    try->done = label_new(compiler);
    compile_guarded(compiler, try->words.at[1], try->caught, true,
                    handles_success ? NO_TARGET : try->done);
    if (try->form.clause_count > 0)
        compile_clauses(compiler, try);
    label_here(compiler, try->finally);
    if (try->form.finally)
        compile_finally(compiler, try);
    emit(compiler, OP_RETHROW, try->caught + CAUGHT_RESULT, try->caught, 0);
    label_here(compiler, try->done);
    emit_move(compiler, dest, try->caught + CAUGHT_RESULT);
}

bool compile_try(Compiler *compiler, WordNodes words, Operand dest) {
    WORDS(values, words.count);
    for (size_t i = 0; i < words.count; i++) {
        if (!word_is_constant(words.at[i]))
            return false;
        words_add(&values, ARGS(word_constant(words.at[i])));
    }
    Try try = {.words = words};
    bool inlined = try_read_form(NULL, values.args, &try.form) == TCL_OK &&
                   (compiler->has_locals || try.form.clause_count == 0);
    try.names = arena_alloc(&compiler->arena, try.form.clause_count * sizeof(Names));
    for (size_t i = 0; inlined && i < try.form.clause_count; i++)
        inlined =
            scalar_names_of_word(compiler, words.at[try.form.clauses[i].word + 2], &try.names[i]);
    if (inlined && words.count == 2)
        compile_body(compiler, script_of_word(compiler, words.at[1]), dest);
    else if (inlined)
        compile_whole_try(compiler, &try, dest);
    try_form_free(&try.form);
    return inlined;
}
