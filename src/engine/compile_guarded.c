/* Inlining the commands that see how a script ends: `catch`, `try`, `dict with` and `subst`. */
#include "engine/compiler.h"

#include "engine/dict_binding.h"
#include "engine/engine.h"
#include "engine/try.h"

/* Makes `handler` catch whatever the code up to scope_close() raises. */
static void open_guard(Compiler *compiler, Scope *scope, Label handler) {
    scope_open(compiler, scope, NO_TARGET, NO_TARGET, handler);
}

/* Leaves in `caught` however `body` ends. If `on_success` is a label, a body that ends well only
 * leaves its result, and goes there. */
static void compile_guarded(Compiler *compiler, const Node *body, Operand caught,
                            OptionsWanted options, Label on_success) {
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
        emit(compiler, OP_COMPLETED, caught, 0, 0)->mode = (uint8_t)options;
    emit(compiler, OP_JUMP, on_success == NO_TARGET ? end : on_success, 0, 0);
    label_here(compiler, handler);
    emit(compiler, OP_CAUGHT, caught, 0, 0)->mode = (uint8_t)options;
    label_here(compiler, end);
}

bool compile_catch(Compiler *compiler, WordNodes words, Operand dest) {
    Text names[2];
    /* Outside a procedure, tclsh runs this form as a command, as traces and depth show. */
    if (!compiler->like_procedure && words.count > 2)
        return false;
    for (size_t i = 2; i < words.count; i++)
        if (!word_is_plain(words.at[i], &names[i - 2]) || var_name_has_index(names[i - 2]))
            return false;
    Operand caught = temps_new(compiler, CAUGHT_SIZE);
    compile_guarded(compiler, words.at[1], caught, words.count > 3 ? OPTIONS_ALWAYS : OPTIONS_NONE,
                    NO_TARGET);
    if (words.count == 2)
        emit_clear(compiler, caught + CAUGHT_RESULT, 1);
    for (size_t i = 2; i < words.count; i++)
        compile_assignment(compiler, names[i - 2], caught + CAUGHT_RESULT + (Operand)i - 2);
    if (dest != NO_DEST)
        emit_move(compiler, dest, caught + CAUGHT_STATUS);
    return true;
}

/* --- try --- */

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
    emit(compiler, OP_CAUGHT, try->caught_again, 0, 0)->mode = OPTIONS_IF_TELLING;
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
        emit(compiler, OP_COMPLETED, try->caught, 0, 0)->mode = OPTIONS_IF_TELLING;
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
    OptionsWanted options = OPTIONS_IF_TELLING;
    for (size_t i = 0; i < try->form.clause_count; i++) {
        handles_success |= try->form.clauses[i].code == TCL_OK;
        if (try->names[i].count > 1)
            options = OPTIONS_ALWAYS;
    }
    try->caught = temps_new(compiler, CAUGHT_SIZE);
    try->caught_again = temps_new(compiler, CAUGHT_SIZE);
    try->finally = label_new(compiler);
    try->done = label_new(compiler);
    compile_guarded(compiler, try->words.at[1], try->caught, options,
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
        bool is_constant = word_is_constant(words.at[i]);
        if (!is_constant && i != 1) /* Only the body may be computed. */
            return false;
        words_add(&values, ARGS(is_constant ? word_constant(words.at[i]) : value_empty()));
    }
    Try try = {.words = words};
    bool inlined = try_read_form(NULL, values.args, &try.form) == TCL_OK &&
                   (compiler->like_procedure || try.form.clause_count == 0);
    try.names = arena_alloc(&compiler->arena, try.form.clause_count * sizeof(Names));
    for (size_t i = 0; inlined && i < try.form.clause_count; i++)
        inlined =
            scalar_names_of_word(compiler, words.at[try.form.clauses[i].word + 2], &try.names[i]);
    if (inlined && words.count == 2 && word_is_constant(words.at[1]))
        compile_body(compiler, script_of_word(compiler, words.at[1]), dest);
    else if (inlined)
        compile_whole_try(compiler, &try, dest);
    try_form_free(&try.form);
    return inlined;
}

/* --- dict with and dict update --- */

static bool compile_bound_body(Compiler *compiler, BindingKind kind, WordNodes words,
                               Operand dest) {
    const Node *body = words.at[words.count - 1];
    if (!compiler->like_procedure || !word_is_constant(body))
        return false;
    Operand binding = compile_words(compiler, (WordNodes){words.at, words.count - 1}, 1);
    emit(compiler, OP_DICT_BIND, binding, binding, (int32_t)words.count - 2)->mode = (uint8_t)kind;
    compiler->next_temp = binding + 1;
    Operand caught = temps_new(compiler, CAUGHT_SIZE);
    Label on_success = label_new(compiler), end = label_new(compiler);
    compile_guarded(compiler, body, caught, OPTIONS_IF_TELLING, on_success);
    emit(compiler, OP_DICT_UNBIND, 0, binding, 0);
    emit(compiler, OP_RETHROW, caught + CAUGHT_RESULT, caught, 0);
    emit(compiler, OP_JUMP, end, 0, 0);
    label_here(compiler, on_success);
    emit(compiler, OP_DICT_UNBIND, 0, binding, 0);
    label_here(compiler, end);
    emit_move(compiler, dest, caught + CAUGHT_RESULT);
    return true;
}

bool compile_dict_with(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_bound_body(compiler, BIND_ALL, words, dest);
}

bool compile_dict_update(Compiler *compiler, WordNodes words, Operand dest) {
    return words.count % 2 == 1 && compile_bound_body(compiler, BIND_CHOSEN, words, dest);
}

/* --- subst --- */

static bool read_subst_options(WordNodes words, unsigned *kinds) {
    *kinds = SUBST_BACKSLASHES | SUBST_COMMANDS | SUBST_VARIABLES;
    for (size_t i = 1; i + 1 < words.count; i++) {
        if (!word_is_constant(words.at[i]))
            return false;
        HELD Value option = value_retain(word_constant(words.at[i]));
        if (subst_read_option(NULL, option, kinds) != TCL_OK)
            return false;
    }
    return true;
}

/* Compiles a part that runs a script into a new temporary. Earlier parts are from `first` on. */
static void compile_guarded_part(Compiler *compiler, const Node *part, Operand first, Operand dest,
                                 Label end) {
    Label handler = label_new(compiler), broken = label_new(compiler), next = label_new(compiler);
    Scope scope;
    open_guard(compiler, &scope, handler);
    Operand temp = compile_next_part(compiler, &part);
    scope_close(compiler);
    emit(compiler, OP_JUMP, next, 0, 0);
    label_here(compiler, broken);
    emit(compiler, OP_CONCAT, dest, first, temp - first + 1);
    emit(compiler, OP_JUMP, end, 0, 0);
    label_here(compiler, handler);
    emit(compiler, OP_SUBST_CAUGHT, broken, temp, 0);
    label_here(compiler, next);
}

static bool part_has_script(const Node *part) {
    const Node *key = part->kind == NODE_VARIABLE ? part->child->next : NULL;
    return part->kind == NODE_SCRIPT || (key && (key->flags & WORD_HAS_SCRIPT));
}

bool compile_subst(Compiler *compiler, WordNodes words, Operand dest) {
    unsigned kinds;
    if (!word_is_constant(words.at[words.count - 1]) || !read_subst_options(words, &kinds))
        return false;
    Script text = script_of_word(compiler, words.at[words.count - 1]);
    SyntaxError error = {0};
    const Node *word = parse_substitution(&compiler->arena, text.text, kinds, &error);
    if (error.message)
        return false;
    Source *outer_source = compiler->source;
    compiler->source = text.source;
    Label end = label_new(compiler);
    Operand first = compiler->next_temp;
    for (const Node *part = word->child; part;) {
        if (part_has_script(part)) {
            compile_guarded_part(compiler, part, first, dest, end);
            part = part->next;
        } else {
            compile_next_part(compiler, &part);
        }
    }
    emit(compiler, OP_CONCAT, dest, first, compiler->next_temp - first);
    label_here(compiler, end);
    compiler->source = outer_source;
    return true;
}
