/* Compiling the use of variables, and the commands that change and link them. */
#include "engine/compiler.h"

/* --- Names --- */

static Node *text_node(Compiler *compiler, Text text, Node *next) {
    Node *node = arena_alloc(&compiler->arena, sizeof *node);
    *node = (Node){.text = text, .next = next, .kind = NODE_TEXT};
    return node;
}

static void add_part(Node *word, Node ***link, Node *part) {
    if (part->kind == NODE_TEXT && part->text.length == 0)
        return;
    **link = part;
    *link = &part->next;
    word->child_count++;
}

/* Makes a word of what stands in the parentheses: `head`, the parts from `middle` to before `last`,
 * and `tail`. */
static Node *key_word(Compiler *compiler, Text head, const Node *middle, const Node *last,
                      Text tail, unsigned flags) {
    Node *word = arena_alloc(&compiler->arena, sizeof *word);
    const char *end = last ? text_end(tail) : text_end(head);
    *word = (Node){.text = text_between(head.at, end), .kind = NODE_WORD, .flags = (uint8_t)flags};
    Node **link = &word->child;
    add_part(word, &link, text_node(compiler, head, NULL));
    for (const Node *part = middle; part != last; part = part->next) {
        Node *copy = arena_alloc(&compiler->arena, sizeof *copy);
        *copy = *part;
        copy->next = NULL;
        add_part(word, &link, copy);
    }
    add_part(word, &link, text_node(compiler, tail, NULL));
    return word;
}

static bool ends_with_parenthesis(Text text) {
    return text.length > 0 && text.at[text.length - 1] == ')';
}

VariableName variable_name_of_text(Compiler *compiler, Text text) {
    if (!var_name_has_index(text))
        return (VariableName){text, NULL};
    const char *open = memchr(text.at, '(', text.length);
    Text key = text_between(open + 1, text_end(text) - 1);
    return (VariableName){text_between(text.at, open),
                          key_word(compiler, key, NULL, NULL, (Text){0}, WORD_CONSTANT)};
}

/* False if which variable the word names cannot be known yet. */
static bool variable_name_of_word(Compiler *compiler, const Node *word, VariableName *name) {
    Text text;
    if (word_is_plain(word, &text)) {
        *name = variable_name_of_text(compiler, text);
        return true;
    }
    const Node *first = word->child, *last = first;
    while (last->next)
        last = last->next;
    if (first->kind != NODE_TEXT || last->kind != NODE_TEXT || !ends_with_parenthesis(last->text))
        return false;
    const char *open = memchr(first->text.at, '(', first->text.length);
    if (!open)
        return false;
    name->name = text_between(first->text.at, open);
    name->key = key_word(compiler, text_between(open + 1, text_end(first->text)), first->next, last,
                         (Text){last->text.at, last->text.length - 1},
                         word->flags & (WORD_CONSTANT | WORD_HAS_SCRIPT));
    return true;
}

/* --- Reading and writing --- */

static bool is_plain_local(const Compiler *compiler, int32_t variable) {
    return variable >= 0 && !(compiler->local_facts[variable] & LOCAL_LINKED);
}

static int32_t assigned(Compiler *compiler, int32_t variable) {
    if (variable >= 0)
        compiler->local_facts[variable] |= LOCAL_ASSIGNED;
    return variable;
}

void compile_read(Compiler *compiler, VariableName name, Operand dest) {
    int32_t variable = variable_named(compiler, name.name);
    if (!name.key) {
        emit(compiler, is_plain_local(compiler, variable) ? OP_MOVE : OP_GET, dest, variable, 0);
        return;
    }
    Operand first_temp = compiler->next_temp;
    Operand key = compile_operand(compiler, name.key, LATER_NOTHING);
    emit(compiler, OP_GET_ELEMENT, dest, variable, key);
    compiler->next_temp = first_temp;
}

void compile_assignment(Compiler *compiler, Text scalar, Operand value) {
    int32_t variable = assigned(compiler, variable_named(compiler, scalar));
    if (!is_plain_local(compiler, variable))
        emit(compiler, OP_SET, NO_DEST, variable, value);
    else if (variable != value)
        emit(compiler, OP_MOVE, variable, value, 0);
}

Operand assignment_target(Compiler *compiler, Text scalar, Operand spare) {
    int32_t variable = assigned(compiler, variable_named(compiler, scalar));
    return is_plain_local(compiler, variable) ? variable : spare;
}

/* The operands of an UPDATE are compiled between these two. */
static Operand start_update(Compiler *compiler, VariableName name) {
    Operand first = compiler->next_temp;
    variable_named(compiler, name.name); /* `info locals` lists them in the order of the text. */
    if (name.key)
        compile_word(compiler, name.key, temps_new(compiler, 1));
    return first;
}

static void finish_update(Compiler *compiler, UpdateKind kind, VariableName name, Operand first,
                          Operand dest) {
    int32_t variable = assigned(compiler, variable_named(compiler, name.name));
    Instruction *update =
        emit(compiler, name.key ? OP_UPDATE_ELEMENT : OP_UPDATE, dest, variable, first);
    update->mode = (uint8_t)kind;
    update->count = (uint8_t)(compiler->next_temp - first);
}

/* The general form: the operands are the words from the third on, or else the number 1. */
static bool compile_update(Compiler *compiler, UpdateKind kind, VariableName name, WordNodes words,
                           Operand dest) {
    if (words.count >= UINT8_MAX)
        return false;
    Operand first = start_update(compiler, name);
    compile_words(compiler, words, 2);
    if (words.count == 2)
        emit_move(compiler, temps_new(compiler, 1), constant_new(compiler, value_new_int(1)));
    finish_update(compiler, kind, name, first, dest);
    return true;
}

/* For SET_ELEMENT and LSET. */
static bool compile_store_at(Compiler *compiler, Opcode op, Text name, const Node *where,
                             const Node *value) {
    int32_t variable = variable_named(compiler, name);
    Operand first = compile_operand(compiler, where, later_for(value));
    Operand second = compile_operand(compiler, value, LATER_NOTHING);
    emit(compiler, op, variable, first, second);
    return true;
}

/* For a command that changes a variable by one or more operands, and has an instruction for one. */
static bool compile_change(Compiler *compiler, UpdateKind kind, Opcode op, WordNodes words,
                           Operand dest) {
    VariableName name;
    if (words.count < 3 || !variable_name_of_word(compiler, words.at[1], &name))
        return false;
    if (name.key || words.count > 3 || op == OP_UPDATE)
        return compile_update(compiler, kind, name, words, dest);
    int32_t variable = variable_named(compiler, name.name);
    Operand operand = compile_operand(compiler, words.at[2], LATER_NOTHING);
    emit(compiler, op, dest, assigned(compiler, variable), operand)->mode = (uint8_t)kind;
    return true;
}

static bool compile_set_to_read(Compiler *compiler, VariableName name, Operand dest) {
    Operand temp = dest == NO_DEST ? temps_new(compiler, 1) : dest;
    compile_read(compiler, name, temp);
    if (dest == NO_DEST)
        emit_clear(compiler, temp, 1);
    return true;
}

/* --- Setting a variable to a changed version of itself, which can be done in place --- */

bool part_reads(const Node *part, const Node *variable) {
    if (part->kind != NODE_VARIABLE)
        return false;
    Text written = {part->text.at + 1, part->text.length - 1};
    return text_equal(written, variable->text) ||
           (!part->child->next && text_equal(part->child->text, variable->text));
}

/* As in `set text "$text..."`. */
static bool compile_extension(Compiler *compiler, VariableName name, WordNodes words,
                              Operand dest) {
    const Node *value = words.at[2];
    if (value->child_count < 2 || value->child_count >= UINT8_MAX ||
        !part_reads(value->child, words.at[1]))
        return false;
    Operand first = start_update(compiler, name);
    for (const Node *part = value->child; part;)
        compile_next_part(compiler, &part);
    finish_update(compiler, UPDATE_EXTEND, name, first, dest);
    return true;
}

/* As in `set list [linsert $list ...]`. */
static bool compile_rebuilding_call(Compiler *compiler, VariableName name, WordNodes words,
                                    Operand dest) {
    const Node *script = words.at[2]->child;
    WordNodes call;
    if (words.at[2]->child_count != 1 || script->kind != NODE_SCRIPT || script->child_count != 1 ||
        script->child->child_count >= UINT8_MAX ||
        !words_of_command(compiler, script->child, &call))
        return false;
    int32_t site = compile_rebuilding_site(compiler, &call, words.at[1]);
    if (site < 0)
        return false;
    Operand first = start_update(compiler, name);
    span_open(compiler, SPAN_COMMAND, script->child->text, NULL);
    emit_move(compiler, temps_new(compiler, 1), constant_new(compiler, value_new_int(site)));
    compile_words(compiler, call, 1);
    finish_update(compiler, UPDATE_REBUILD, name, first, dest);
    span_close(compiler);
    return true;
}

bool compile_set(Compiler *compiler, WordNodes words, Operand dest) {
    VariableName name;
    if (!variable_name_of_word(compiler, words.at[1], &name))
        return false;
    if (words.count == 2)
        return compile_set_to_read(compiler, name, dest);
    if (compile_extension(compiler, name, words, dest) ||
        compile_rebuilding_call(compiler, name, words, dest))
        return true;
    if (dest == NO_DEST && name.key)
        return compile_store_at(compiler, OP_SET_ELEMENT, name.name, name.key, words.at[2]);
    int32_t variable = variable_named(compiler, name.name);
    if (dest != NO_DEST || !is_plain_local(compiler, variable))
        return compile_change(compiler, UPDATE_SET, OP_SET, words, dest);

    Operand value = compile_operand(compiler, words.at[2], LATER_NOTHING);
    assigned(compiler, variable);
    if (!operand_is_temp(value) || !emit_redirect(compiler, value, variable))
        emit(compiler, OP_MOVE, variable, value, 0);
    return true;
}

bool compile_incr(Compiler *compiler, WordNodes words, Operand dest) {
    VariableName name;
    if (!variable_name_of_word(compiler, words.at[1], &name))
        return false;
    if (name.key)
        return compile_update(compiler, UPDATE_INCR, name, words, dest);
    int32_t variable = variable_named(compiler, name.name);
    Operand step = words.count == 3 ? compile_operand(compiler, words.at[2], LATER_NOTHING)
                                    : constant_new(compiler, value_new_int(1));
    assigned(compiler, variable);
    Value fixed = operand_is_constant(step) ? constant_value(compiler, step) : value_empty();
    if (dest == NO_DEST && is_plain_local(compiler, variable) && value_is_small_int32(fixed))
        emit(compiler, OP_INCR_LOCAL, NO_DEST, variable, (int32_t)value_small_int(fixed));
    else
        emit(compiler, OP_INCR, dest, variable, step)->mode = UPDATE_INCR;
    return true;
}

bool compile_append(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_change(compiler, UPDATE_APPEND, OP_APPEND, words, dest);
}

bool compile_lappend(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_change(compiler, UPDATE_LAPPEND, OP_LAPPEND, words, dest);
}

bool compile_lset(Compiler *compiler, WordNodes words, Operand dest) {
    Text name;
    if (dest == NO_DEST && words.count == 4 && word_is_plain(words.at[1], &name) &&
        !var_name_has_index(name))
        return compile_store_at(compiler, OP_LSET, name, words.at[2], words.at[3]);
    return compile_change(compiler, UPDATE_LSET, OP_UPDATE, words, dest);
}

bool compile_dict_set(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_change(compiler, UPDATE_DICT_SET, OP_UPDATE, words, dest);
}

bool compile_dict_unset(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_change(compiler, UPDATE_DICT_UNSET, OP_UPDATE, words, dest);
}

bool compile_dict_incr(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_change(compiler, UPDATE_DICT_INCR, OP_UPDATE, words, dest);
}

bool compile_dict_append(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_change(compiler, UPDATE_DICT_APPEND, OP_UPDATE, words, dest);
}

bool compile_dict_lappend(Compiler *compiler, WordNodes words, Operand dest) {
    return compile_change(compiler, UPDATE_DICT_LAPPEND, OP_UPDATE, words, dest);
}

bool compile_lassign(Compiler *compiler, WordNodes words, Operand dest) {
    Text name;
    for (size_t i = 2; i < words.count; i++)
        if (!word_is_plain(words.at[i], &name) || var_name_has_index(name))
            return false;
    if (dest != NO_DEST)
        return false;
    Operand cursor = temps_new(compiler, 2), spare = temps_new(compiler, 1);
    emit(compiler, OP_LIST_OPEN, cursor, compile_operand(compiler, words.at[1], LATER_NOTHING), 0);
    for (size_t i = 2; i < words.count && word_is_plain(words.at[i], &name); i++) {
        Operand target = assignment_target(compiler, name, spare);
        emit(compiler, OP_LIST_TAKE, target, cursor, 0);
        compile_assignment(compiler, name, target);
    }
    emit_clear(compiler, cursor, 1);
    return true;
}

bool compile_unset(Compiler *compiler, WordNodes words, Operand dest) {
    bool quiet = words.count > 1 && word_is(words.at[1], "-nocomplain");
    size_t first = 1 + quiet;
    first += first < words.count && word_is(words.at[first], "--");
    VariableName name;
    /* Only the first may have substitutions, as all words come before any is unset. */
    for (size_t i = first; i < words.count; i++)
        if (!variable_name_of_word(compiler, words.at[i], &name) ||
            (i > first && !word_is_constant(words.at[i])))
            return false;
    for (size_t i = first; i < words.count && variable_name_of_word(compiler, words.at[i], &name);
         i++) {
        int32_t variable = variable_named(compiler, name.name);
        Operand key = name.key ? compile_operand(compiler, name.key, LATER_NOTHING) : 0;
        emit(compiler, name.key ? OP_UNSET_ELEMENT : OP_UNSET, 0, variable, key)->mode = quiet;
    }
    emit_empty(compiler, dest);
    return true;
}

bool compile_info_exists(Compiler *compiler, WordNodes words, Operand dest) {
    VariableName name;
    if (!variable_name_of_word(compiler, words.at[1], &name))
        return false;
    int32_t variable = variable_named(compiler, name.name);
    if (name.key)
        emit(compiler, OP_EXISTS_ELEMENT, dest, variable,
             compile_operand(compiler, name.key, LATER_NOTHING));
    else
        emit(compiler, OP_EXISTS, dest, variable, 0);
    return true;
}

/* --- Links --- */

static int32_t note_link(Compiler *compiler, Text tail) {
    int32_t local = variable_named(compiler, tail);
    compiler->local_facts[local] |= LOCAL_LINKED;
    return local;
}

/* A name such as ${type}::count cannot be linked here, but its local is known, and gets a slot. */
static void note_computed_link(Compiler *compiler, const Node *word) {
    const Node *last = word->child;
    while (last->next)
        last = last->next;
    Text tail = name_tail(last->text);
    if (last->kind == NODE_TEXT && tail.length > 0 && tail.length < last->text.length &&
        text_end(tail)[-1] != ')')
        note_link(compiler, tail);
}

/* The local that a word such as the argument of `global` would link, or -1 if that is not known. */
static int32_t linked_local(Compiler *compiler, const Node *word, bool may_be_qualified) {
    Text name;
    if (compiler->has_locals && may_be_qualified && !word_is_constant(word))
        note_computed_link(compiler, word);
    if (!compiler->has_locals || !word_is_plain(word, &name) || var_name_has_index(name))
        return -1;
    Text tail = name_tail(name);
    if (tail.length == 0 || (tail.length < name.length && !may_be_qualified))
        return -1;
    return note_link(compiler, tail);
}

/* Whether each `step`th word from `first` on names a local. Notes them all, even if not. */
static bool links_locals(Compiler *compiler, WordNodes words, size_t first, size_t step,
                         bool may_be_qualified) {
    bool all = first < words.count;
    for (size_t i = first; i < words.count; i += step)
        all &= linked_local(compiler, words.at[i], may_be_qualified) >= 0;
    return all;
}

static void emit_link(Compiler *compiler, const Node *word, bool global) {
    int32_t site = variable_site_new(compiler, word_constant(word));
    emit(compiler, OP_LINK, linked_local(compiler, word, true), site, 0)->mode = global;
}

bool compile_global(Compiler *compiler, WordNodes words, Operand dest) {
    if (!links_locals(compiler, words, 1, 1, true))
        return false;
    for (size_t i = 1; i < words.count; i++)
        emit_link(compiler, words.at[i], true);
    emit_empty(compiler, dest);
    return true;
}

bool compile_variable(Compiler *compiler, WordNodes words, Operand dest) {
    if (!links_locals(compiler, words, 1, 2, true) || words.count > 2)
        return false;
    emit_link(compiler, words.at[1], false);
    emit_empty(compiler, dest);
    return true;
}

/* Reads the levels that UPVAR can take: a digit, or #0. */
static bool fixed_level(const Node *word, int32_t *level) {
    Text text;
    if (!word_is_plain(word, &text))
        return false;
    bool is_digit = text.length == 1 && text.at[0] >= '0' && text.at[0] <= '9';
    *level = is_digit ? text.at[0] - '0' : -1;
    return is_digit || text_is(text, "#0");
}

bool compile_upvar(Compiler *compiler, WordNodes words, Operand dest) {
    size_t first = words.count % 2 == 0 ? 2 : 1;
    int32_t level = 1;
    if (!links_locals(compiler, words, first + 1, 2, false) ||
        (first == 2 && !fixed_level(words.at[1], &level)))
        return false;
    size_t pairs = (words.count - first) / 2;
    Operand *names = arena_alloc(&compiler->arena, pairs * sizeof *names);
    for (size_t i = 0; i < pairs; i++)
        names[i] = compile_operand(compiler, words.at[first + 2 * i],
                                   pairs > 1 ? LATER_SCRIPTS : LATER_NOTHING);
    for (size_t i = 0; i < pairs; i++)
        emit(compiler, OP_UPVAR, linked_local(compiler, words.at[first + 2 * i + 1], false),
             names[i], level);
    emit_empty(compiler, dest);
    return true;
}

bool compile_namespace_upvar(Compiler *compiler, WordNodes words, Operand dest) {
    if (!links_locals(compiler, words, 3, 2, false) || words.count % 2 != 0)
        return false;
    for (size_t i = 2; i < words.count; i += 2)
        if (!word_is_constant(words.at[i]))
            return false;
    Value pairs = list_new_empty();
    for (size_t i = 2; i < words.count; i += 2) {
        list_push(pairs, word_constant(words.at[i]));
        list_push(pairs, value_new_int(linked_local(compiler, words.at[i + 1], false)));
    }
    Operand links = constant_new(compiler, pairs);
    emit(compiler, OP_NAMESPACE_UPVAR, 0, compile_operand(compiler, words.at[1], LATER_NOTHING),
         links);
    emit_empty(compiler, dest);
    return true;
}
