/* Inlining `switch`: as a table if every pattern is literal, and otherwise as a chain of tests. */
#include "engine/compiler.h"

#include "base/glob.h"
#include "engine/switch.h"

typedef struct {
    Text pattern;
    Script body;
    Label label;
} Arm;

typedef struct {
    unsigned mode;
    const Node *subject;
    Arm *arms;
    size_t arm_count;
    bool has_default;
    bool tclsh_inlines; /* Otherwise traces name the arm and the command. */
} Switch;

/* Gives the number of the subject's word, or 0 if the options cannot be known. */
static size_t read_options(WordNodes words, Switch *form) {
    size_t i = 1;
    bool has_kind = false, has_end = false;
    for (Text option; !has_end && i + 2 < words.count; i++) {
        if (!word_is_plain(words.at[i], &option))
            return 0;
        if (option.length == 0 || option.at[0] != '-')
            break;
        if (text_is(option, "--")) {
            has_end = true;
        } else if (text_is(option, "-nocase")) {
            form->mode |= SWITCH_NOCASE;
        } else if (!has_kind && (text_is(option, "-exact") || text_is(option, "-glob") ||
                                 text_is(option, "-regexp"))) {
            has_kind = true;
            form->mode |= option.at[1] == 'g'   ? SWITCH_GLOB
                          : option.at[1] == 'r' ? SWITCH_REGEXP
                                                : 0;
        } else {
            return 0;
        }
    }
    form->tclsh_inlines = (has_end || words.count == 3) && form->mode != SWITCH_NOCASE;
    return i;
}

static void add_clause(Switch *form, size_t number, Script script) {
    if (number % 2 == 0)
        ARRAY_PUSH(form->arms, form->arm_count, (Arm){.pattern = script.text});
    else
        form->arms[number / 2].body = script;
}

static bool read_arms(Compiler *compiler, WordNodes clauses, Switch *form) {
    size_t count = 0;
    for (size_t i = 0; i < clauses.count; i++)
        if (!word_is_constant(clauses.at[i]))
            return false;
    if (clauses.count > 1) {
        for (; count < clauses.count; count++)
            add_clause(form, count, script_of_word(compiler, clauses.at[count]));
    } else {
        Script list = script_of_word(compiler, clauses.at[0]);
        for (ListElement element; true; count++) {
            if (list_text_next(NULL, &list.text, &element) != TCL_OK)
                return false;
            if (!element.text.at)
                break;
            form->tclsh_inlines &= element.literal;
            add_clause(form, count, script_of_element(compiler, list, element));
        }
    }
    if (count == 0 || count % 2 != 0 || text_is(form->arms[form->arm_count - 1].body.text, "-"))
        return false;
    form->has_default = text_is(form->arms[form->arm_count - 1].pattern, "default");
    return true;
}

static bool is_literal(const Switch *form, const Arm *arm) {
    return form->mode == SWITCH_EXACT ||
           (form->mode == SWITCH_GLOB && glob_is_literal(arm->pattern));
}

static void compile_table(Compiler *compiler, const Switch *form, Label otherwise) {
    Code *code = compiler->code;
    Operand subject = compile_operand(compiler, form->subject, LATER_NOTHING);
    Table table = {0};
    for (size_t i = 0; i < form->arm_count - form->has_default; i++)
        if (!table_find_text(&table, form->arms[i].pattern))
            table_insert(&table, value_new_text(form->arms[i].pattern))->number =
                (size_t)form->arms[i].label;
    ARRAY_PUSH(code->jump_tables, code->jump_table_count, table);
    emit(compiler, OP_SWITCH, otherwise, subject, (int32_t)code->jump_table_count - 1);
}

/* Gives the temporary that holds the subject, which each arm must release. */
static Operand compile_chain(Compiler *compiler, const Switch *form, Label otherwise) {
    Operand subject = temps_new(compiler, 1);
    compile_word(compiler, form->subject, subject);
    for (size_t i = 0; i < form->arm_count - form->has_default; i++) {
        const Arm *arm = &form->arms[i];
        Operand pattern = constant_new(compiler, value_new_text(arm->pattern));
        emit(compiler, OP_IF_MATCH, arm->label, subject, pattern)->count =
            (uint8_t)(is_literal(form, arm) ? SWITCH_EXACT : form->mode);
    }
    emit(compiler, OP_JUMP, otherwise, 0, 0);
    return subject;
}

static void compile_arms(Compiler *compiler, const Switch *form, Operand dest) {
    bool all_literal = true;
    for (size_t i = 0; i < form->arm_count; i++) {
        form->arms[i].label = label_new(compiler);
        all_literal &= is_literal(form, &form->arms[i]);
    }
    Label end = label_new(compiler);
    Label otherwise =
        form->has_default ? form->arms[form->arm_count - 1].label : label_new(compiler);
    Operand first_temp = compiler->next_temp, subject = NO_OPERAND;
    if (all_literal)
        compile_table(compiler, form, otherwise);
    else
        subject = compile_chain(compiler, form, otherwise);
    compiler->next_temp = first_temp;

    /* An arm that falls through has no code, so a trace names the arm that has the body. */
    for (size_t i = 0; i < form->arm_count; i++) {
        const Arm *arm = &form->arms[i];
        label_here(compiler, arm->label);
        if (text_is(arm->body.text, "-"))
            continue;
        emit_clear(compiler, subject, subject != NO_OPERAND);
        compile_noted_body(compiler, arm->body,
                           form->tclsh_inlines ? NULL : switch_arm_note(arm->pattern), dest);
        emit(compiler, OP_JUMP, end, 0, 0);
    }
    if (!form->has_default) {
        label_here(compiler, otherwise);
        emit_clear(compiler, subject, subject != NO_OPERAND);
        emit_empty(compiler, dest);
    }
    label_here(compiler, end);
}

bool compile_switch(Compiler *compiler, WordNodes words, Operand dest) {
    Switch form = {0};
    size_t at = read_options(words, &form);
    bool inlined = at > 0 && at + 1 < words.count &&
                   read_arms(compiler, (WordNodes){words.at + at + 1, words.count - at - 1}, &form);
    if (inlined) {
        form.subject = words.at[at];
        compile_arms(compiler, &form, dest);
    }
    mem_free(form.arms);
    return inlined;
}
