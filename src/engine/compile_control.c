/* Inlining conditionals, loops, and the commands that leave them.
 *
 * A loop has its test at the bottom, so that each turn takes one jump. That also keeps its first
 * instruction from being a jump's target, which withdrawing the code relies on. */
#include "engine/compiler.h"

static bool all_constant(WordNodes words) {
    for (size_t i = 1; i < words.count; i++)
        if (!word_is_constant(words.at[i]))
            return false;
    return true;
}

static void compile_word_as_body(Compiler *compiler, const Node *word, Operand dest) {
    compile_body(compiler, script_of_word(compiler, word), dest);
}

/* --- if --- */

/* Steps from a condition to its body. */
static size_t body_of_clause(WordNodes words, size_t condition) {
    return condition + 1 +
           (condition + 1 < words.count && word_is(words.at[condition + 1], "then"));
}

static bool if_is_well_formed(WordNodes words) {
    for (size_t i = 1;;) {
        i = body_of_clause(words, i) + 1;
        if (i >= words.count)
            return i == words.count;
        if (!word_is(words.at[i], "elseif"))
            return i + word_is(words.at[i], "else") == words.count - 1;
        i++;
    }
}

bool compile_if(Compiler *compiler, WordNodes words, Operand dest) {
    if (!all_constant(words) || !if_is_well_formed(words))
        return false;
    Label end = label_new(compiler);
    size_t i = 0;
    do {
        Label next = label_new(compiler);
        compile_condition(compiler, script_of_word(compiler, words.at[i + 1]), false, next);
        i = body_of_clause(words, i + 1);
        compile_word_as_body(compiler, words.at[i++], dest);
        if (i < words.count || dest != NO_DEST)
            emit(compiler, OP_JUMP, end, 0, 0);
        label_here(compiler, next);
    } while (i < words.count && word_is(words.at[i], "elseif"));
    if (i < words.count)
        compile_word_as_body(compiler, words.at[words.count - 1], dest);
    else
        emit_empty(compiler, dest);
    label_here(compiler, end);
    return true;
}

/* --- Loops --- */

typedef struct {
    Label top, next, test, end;
    Scope scope;
} Loop;

/* Emits the jump to the test, and starts the part that is repeated. */
static Loop loop_begin(Compiler *compiler) {
    Loop loop = {.top = label_new(compiler),
                 .next = label_new(compiler),
                 .test = label_new(compiler),
                 .end = label_new(compiler)};
    emit(compiler, OP_JUMP, loop.test, 0, 0);
    label_here(compiler, loop.top);
    return loop;
}

static void loop_body(Compiler *compiler, Loop *loop, const Node *body, Value note, Operand dest) {
    scope_open(compiler, &loop->scope, loop->end, loop->next, NO_TARGET);
    compile_noted_body(compiler, script_of_word(compiler, body), note, dest);
    scope_close(compiler);
}

/* `collected` is NO_OPERAND for a loop whose result is empty. */
static void loop_result(Compiler *compiler, Operand collected, Operand dest) {
    if (collected == NO_OPERAND)
        emit_empty(compiler, dest);
    else
        emit_move(compiler, dest, collected);
}

/* `step` may be NULL. */
static void compile_loop(Compiler *compiler, const Node *test, const Node *step, const Node *body,
                         Operand dest) {
    Loop loop = loop_begin(compiler);
    loop_body(compiler, &loop, body, NULL, NO_DEST);
    label_here(compiler, loop.next);
    if (step) {
        scope_open(compiler, &loop.scope, loop.end, NO_TARGET, NO_TARGET);
        compile_word_as_body(compiler, step, NO_DEST);
        scope_close(compiler);
    }
    label_here(compiler, loop.test);
    compile_condition(compiler, script_of_word(compiler, test), true, loop.top);
    label_here(compiler, loop.end);
    emit_empty(compiler, dest);
}

bool compile_while(Compiler *compiler, WordNodes words, Operand dest) {
    if (!all_constant(words))
        return false;
    compile_loop(compiler, words.at[1], NULL, words.at[2], dest);
    return true;
}

bool compile_for(Compiler *compiler, WordNodes words, Operand dest) {
    if (!all_constant(words))
        return false;
    compile_word_as_body(compiler, words.at[1], NO_DEST);
    compile_loop(compiler, words.at[2], words.at[3], words.at[4], dest);
    return true;
}

bool scalar_names_of_word(Compiler *compiler, const Node *word, Names *names) {
    Text text;
    if (!word_is_plain(word, &text))
        return false;
    *names = (Names){arena_alloc(&compiler->arena, (text.length / 2 + 1) * sizeof(Text)), 0};
    for (ListElement element;;) {
        if (list_text_next(NULL, &text, &element) != TCL_OK)
            return false;
        if (!element.text.at)
            return true;
        if (!element.literal || var_name_has_index(element.text))
            return false;
        names->at[names->count++] = element.text;
    }
}

/* tclsh inlines a loop only over a procedure's own variables. Its traces say more of any other. */
static bool are_locals(const Compiler *compiler, Names names) {
    for (size_t i = 0; i < names.count; i++)
        if (name_is_qualified(names.at[i]))
            return false;
    return compiler->like_procedure;
}

static Value body_note(bool tclsh_inlines, const char *command) {
    return tclsh_inlines ? NULL : value_printf("\"%s\" body", command);
}

/* `foreach` and `lmap`, taken apart. Each list has a cursor of two temporaries. */
typedef struct {
    const char *command;
    Names *names;
    size_t list_count;
    Operand cursors, spare;
    bool tclsh_inlines;
} Iteration;

static void assign_loop_variable(Compiler *compiler, const Iteration *each, Text name,
                                 Operand value) {
    if (!each->tclsh_inlines)
        span_open(compiler, SPAN_STEP, name,
                  value_printf("setting %s loop variable \"" TEXT_FORMAT "\"", each->command,
                               TEXT_ARGS(name)));
    compile_assignment(compiler, name, value);
    if (!each->tclsh_inlines)
        span_close(compiler);
}

static bool read_iteration(Compiler *compiler, WordNodes words, Iteration *each) {
    if (words.count % 2 != 0 || !word_is_constant(words.at[words.count - 1]))
        return false;
    each->list_count = words.count / 2 - 1;
    each->names = arena_alloc(&compiler->arena, each->list_count * sizeof(Names));
    each->tclsh_inlines = true;
    for (size_t i = 0; i < each->list_count; i++) {
        if (!scalar_names_of_word(compiler, words.at[1 + 2 * i], &each->names[i]) ||
            each->names[i].count == 0)
            return false;
        each->tclsh_inlines &= are_locals(compiler, each->names[i]);
    }
    return true;
}

static void open_cursors(Compiler *compiler, WordNodes words, Iteration *each) {
    each->cursors = temps_new(compiler, 2 * each->list_count);
    each->spare = temps_new(compiler, 1);
    Operand *lists = arena_alloc(&compiler->arena, each->list_count * sizeof *lists);
    for (size_t i = 0; i < each->list_count; i++)
        lists[i] = compile_operand(compiler, words.at[2 + 2 * i],
                                   each->list_count > 1 ? LATER_SCRIPTS : LATER_NOTHING);
    for (size_t i = 0; i < each->list_count; i++)
        emit(compiler, OP_LIST_OPEN, each->cursors + 2 * (Operand)i, lists[i], 0);
    compiler->next_temp = each->spare + 1;
}

static void take_items(Compiler *compiler, const Iteration *each) {
    for (size_t i = 0; i < each->list_count; i++) {
        for (size_t j = 0; j < each->names[i].count; j++) {
            Text name = each->names[i].at[j];
            Operand target = assignment_target(compiler, name, each->spare);
            emit(compiler, OP_LIST_TAKE, target, each->cursors + 2 * (Operand)i, 0);
            assign_loop_variable(compiler, each, name, target);
        }
    }
}

static bool compile_iteration(Compiler *compiler, WordNodes words, bool collects, Operand dest) {
    Iteration each = {.command = collects ? "lmap" : "foreach"};
    if (!read_iteration(compiler, words, &each))
        return false;
    Operand results = temps_new(compiler, collects);
    open_cursors(compiler, words, &each);
    if (collects)
        emit(compiler, OP_LIST, results, results, 0);

    bool single = each.list_count == 1 && each.names[0].count == 1;
    Operand item = assignment_target(compiler, each.names[0].at[0], each.spare);
    Loop loop = loop_begin(compiler);
    if (single)
        assign_loop_variable(compiler, &each, each.names[0].at[0], item);
    else
        take_items(compiler, &each);
    loop_body(compiler, &loop, words.at[words.count - 1],
              body_note(each.tclsh_inlines, each.command), collects ? each.spare : NO_DEST);
    if (collects)
        emit(compiler, OP_LIST_PUSH, results, each.spare, 0);
    label_here(compiler, loop.next);
    label_here(compiler, loop.test);
    if (single)
        emit(compiler, OP_LIST_NEXT, loop.top, each.cursors, item);
    else
        emit(compiler, OP_IF_MORE, loop.top, each.cursors, (int32_t)each.list_count);
    label_here(compiler, loop.end);
    emit_clear(compiler, each.cursors, 2 * (int32_t)each.list_count - 1);
    loop_result(compiler, collects ? results : NO_OPERAND, dest);
    return true;
}

bool compile_foreach(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_iteration(compiler, words, false, dest);
}

bool compile_lmap(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_iteration(compiler, words, true, dest);
}

static bool compile_dict_loop(Compiler *compiler, WordNodes words, bool collects, Operand dest) {
    Names names;
    if (!scalar_names_of_word(compiler, words.at[1], &names) || names.count != 2 ||
        !word_is_constant(words.at[3]))
        return false;
    Operand results = temps_new(compiler, collects), cursor = temps_new(compiler, 4);
    Operand key = cursor + 2, value = cursor + 3;
    emit(compiler, OP_DICT_OPEN, cursor, compile_operand(compiler, words.at[2], LATER_NOTHING), 0);
    compiler->next_temp = value + 1;
    if (collects)
        emit_empty(compiler, results);
    Loop loop = loop_begin(compiler);
    compile_assignment(compiler, names.at[0], key);
    compile_assignment(compiler, names.at[1], value);
    loop_body(compiler, &loop, words.at[3],
              body_note(are_locals(compiler, names), collects ? "dict map" : "dict for"),
              collects ? value : NO_DEST);
    if (collects) {
        compile_read(compiler, (VariableName){names.at[0], NULL}, key);
        emit(compiler, OP_DICT_PUT, results, key, value);
    }
    label_here(compiler, loop.next);
    label_here(compiler, loop.test);
    emit(compiler, OP_DICT_NEXT, loop.top, cursor, 0);
    label_here(compiler, loop.end);
    emit_clear(compiler, cursor, 1);
    loop_result(compiler, collects ? results : NO_OPERAND, dest);
    return true;
}

bool compile_dict_for(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_dict_loop(compiler, words, false, dest);
}

bool compile_dict_map(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_dict_loop(compiler, words, true, dest);
}

/* --- Leaving --- */

static bool compile_loop_exit(Compiler *compiler, Status status) {
    for (Scope *scope = compiler->scope; scope && scope->on_any == NO_TARGET;
         scope = scope->outer) {
        Label target = status == TCL_BREAK ? scope->on_break : scope->on_continue;
        if (target != NO_TARGET) {
            emit_clear(compiler, scope->first_temp, compiler->next_temp - scope->first_temp);
            emit(compiler, OP_JUMP, target, 0, 0);
            return true;
        }
    }
    emit(compiler, OP_RAISE, 0, constant_shared(compiler, value_empty()), status);
    return true;
}

bool compile_break(Compiler *compiler, UNUSED WordNodes words, UNUSED Operand dest) {
    return compile_loop_exit(compiler, TCL_BREAK);
}

bool compile_continue(Compiler *compiler, UNUSED WordNodes words, UNUSED Operand dest) {
    return compile_loop_exit(compiler, TCL_CONTINUE);
}

static Operand optional_operand(Compiler *compiler, WordNodes words) {
    if (words.count == 1)
        return constant_shared(compiler, value_empty());
    return compile_operand(compiler, words.at[1], LATER_NOTHING);
}

bool compile_return(Compiler *compiler, WordNodes words, UNUSED Operand dest) {
    if (words.count > 2)
        return false;
    bool ends_procedure = compiler->has_locals;
    for (Scope *scope = compiler->scope; scope; scope = scope->outer)
        ends_procedure &= scope->on_any == NO_TARGET;
    int32_t temps_in_use = compiler->next_temp - FIRST_TEMP;
    Operand result = optional_operand(compiler, words);
    if (ends_procedure)
        emit(compiler, OP_RETURN, 0, result, temps_in_use);
    else
        emit(compiler, OP_RAISE, 0, result, TCL_RETURN);
    return true;
}

bool compile_yield(Compiler *compiler, WordNodes words, Operand dest) {
    emit(compiler, OP_YIELD, dest, optional_operand(compiler, words), 0);
    return true;
}
