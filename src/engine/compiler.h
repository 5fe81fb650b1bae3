/* The compiler's own state and tools.
 *
 * It makes one pass over the parse tree. Temporaries are handed out like a stack, and numbered
 * apart from locals until the end, when it is known how many of those there are. */
#ifndef PINION_ENGINE_COMPILER_H
#define PINION_ENGINE_COMPILER_H

#include "engine/compile.h"
#include "parse/expression.h"
#include "runtime/variable_name.h"
#include "value/list.h"

/* A constant (negative), a local, or a temporary (from FIRST_TEMP up). */
typedef int32_t Operand;
enum { FIRST_TEMP = 1 << 30, NO_OPERAND = INT32_MIN };

/* A place in the code, which may be jumped to before it is known. */
typedef int32_t Label;

/* A loop, or something that catches, around the code being compiled. */
typedef struct Scope {
    struct Scope *outer;
    int32_t start;
    Label on_break, on_continue, on_any; /* Or NO_TARGET. */
    Operand first_temp;
} Scope;

enum {
    LOCAL_ASSIGNED = 1 << 0, /* Earlier text sets it, so reading it is unlikely to fail. */
    LOCAL_LINKED = 1 << 1,   /* Earlier text makes it a link, so its slot likely has a Var. */
};

typedef struct {
    Interp *interp;
    Code *code;
    Arena arena;
    bool has_locals; /* It is a procedure's body. */
    /* tclsh would compile the text at hand as part of one. It inlines less elsewhere. */
    bool like_procedure;
    bool inlines;
    Source *source; /* The one in which the nodes at hand lie. */
    int32_t span;
    Text detail; /* For the next instruction's Position. */
    Scope *scope;
    unsigned nesting;
    Operand next_temp, temp_limit;
    int32_t *labels; /* The instruction that each stands before. */
    size_t label_count;
    size_t last_labelled; /* The latest instruction that a label stands before. */
    Value *constants;
    Table constant_numbers;
    Table variable_numbers;
    uint8_t *local_facts;
    bool ran_short; /* Of memory or stack, so the code has a failure that next time it may not. */
} Compiler;

/* The words of a command, none of them expanded. For a subcommand they start at its name. */
typedef struct {
    Node **at;
    size_t count;
} WordNodes;

/* Text to be compiled, and the Source in which it lies. */
typedef struct {
    Source *source;
    Text text;
} Script;

/* --- emit.c --- */

void compiler_start(Compiler *compiler, Interp *interp, Namespace *ns, Source *source);
Code *compiler_finish(Compiler *compiler);

/* The pointer is good until the next instruction is emitted. */
Instruction *emit(Compiler *compiler, Opcode op, int32_t a, int32_t b, int32_t c);

/* Accepts NO_DEST, and then just lets go of `value`. */
void emit_move(Compiler *compiler, Operand dest, Operand value);
void emit_empty(Compiler *compiler, Operand dest);
void emit_clear(Compiler *compiler, Operand first, int32_t count);

/* Raises the error that is in the interpreter, which the caller has put aside an Outcome for. */
void emit_failure(Compiler *compiler, bool with_info);

static inline int32_t emit_position(const Compiler *compiler) {
    return (int32_t)compiler->code->instruction_count;
}

/* Makes the last instruction store in `local` rather than in `temp`, if that can be done. */
bool emit_redirect(Compiler *compiler, Operand temp, Operand local);

Label label_new(Compiler *compiler);
void label_here(Compiler *compiler, Label label);

/* Takes `count` temporaries. To give them back, assign the first to `next_temp`. */
Operand temps_new(Compiler *compiler, size_t count);

static inline bool operand_is_temp(Operand operand) {
    return operand >= FIRST_TEMP;
}

static inline bool operand_is_constant(Operand operand) {
    return operand < 0;
}

/* Keeps `value`. */
Operand constant_new(Compiler *compiler, Value value);

/* The same, but shared with other constants of the same text. */
Operand constant_shared(Compiler *compiler, Value value);

static inline Value constant_value(const Compiler *compiler, Operand constant) {
    return compiler->constants[~constant];
}

/* The last two give a FIELD_VARIABLE. A Value `name` is kept. */
Operand local_new(Compiler *compiler, Value name);
int32_t variable_named(Compiler *compiler, Text name);
int32_t variable_site_new(Compiler *compiler, Value name);

int32_t call_site_new(Compiler *compiler, Value name, size_t word_count, const Builtin *builtin);

/* Keeps `note`, which may be NULL. Gives the span's number. */
int32_t span_open(Compiler *compiler, SpanKind kind, Text text, Value note);
void span_close(Compiler *compiler);

void scope_open(Compiler *compiler, Scope *scope, Label on_break, Label on_continue, Label on_any);
void scope_close(Compiler *compiler);

/* --- compile.c --- */

/* Here and below, `dest` is a temporary that is not in use; for a script it may be NO_DEST. */
void compile_body(Compiler *compiler, Script script, Operand dest);

/* The same, in a SPAN_BODY if `note` is not NULL. */
void compile_noted_body(Compiler *compiler, Script script, Value note, Operand dest);

/* The value of a WORD_CONSTANT, or of a list element within `list`, as text to compile. */
Script script_of_word(Compiler *compiler, const Node *word);
Script script_of_element(Compiler *compiler, Script list, ListElement element);

/* What is evaluated between a word's turn and the instruction that uses it. */
typedef enum { LATER_NOTHING, LATER_VARIABLES, LATER_SCRIPTS } Later;

/* The word as a constant, or as a local whose reading can be put off; otherwise NO_OPERAND. */
Operand word_as_operand(Compiler *compiler, const Node *word, Later later);

/* The same, or else a new temporary that the word is compiled into. */
Operand compile_operand(Compiler *compiler, const Node *word, Later later);
void compile_word(Compiler *compiler, const Node *word, Operand dest);

/* Compiles a part of a word, or a run of constant parts, into a new temporary. Steps over it. */
Operand compile_next_part(Compiler *compiler, const Node **part);

/* Compiles the words from `first` on into new temporaries, and gives the first of those. */
Operand compile_words(Compiler *compiler, WordNodes words, size_t first);

/* False if one of them is expanded. */
bool words_of_command(Compiler *compiler, const Node *command, WordNodes *words);

/* Invokes the command `name`, which it keeps, or calls `builtin` if that is not NULL. The first of
 * the words is not used. */
void compile_call(Compiler *compiler, Value name, const Builtin *builtin, WordNodes words,
                  Operand dest);

/* For a recursion that finds the stack low. */
void compile_on_new_stack(Compiler *compiler, void (*work)(void *data), void *data);

static inline bool word_is_constant(const Node *word) {
    return word->flags & WORD_CONSTANT;
}

static inline Later later_for(const Node *word) {
    if (word_is_constant(word))
        return LATER_NOTHING;
    return word->flags & WORD_HAS_SCRIPT ? LATER_SCRIPTS : LATER_VARIABLES;
}

/* Whether the word is constant and has no backslash sequences; if so, gives its text. */
bool word_is_plain(const Node *word, Text *text);
bool word_is(const Node *word, const char *text);

/* --- compile_expression.c --- */

void compile_expression_value(Compiler *compiler, Script expression, Operand dest);

/* Jumps to `target` if the expression's truth is `truth`. */
void compile_condition(Compiler *compiler, Script expression, bool truth, Label target);

/* --- compile_variable.c --- */

/* A word that names a variable, taken apart. */
typedef struct {
    Text name;
    const Node *key; /* A word, or NULL. */
} VariableName;

VariableName variable_name_of_text(Compiler *compiler, Text text);

/* Whether a part of a word is just $ and then what the word `variable` says. */
bool part_reads(const Node *part, const Node *variable);

void compile_read(Compiler *compiler, VariableName name, Operand dest);
void compile_assignment(Compiler *compiler, Text scalar, Operand value);

/* Where an instruction should store a value that is meant for `scalar`: its register, or else
 * `spare`, which must then be passed to compile_assignment(). */
Operand assignment_target(Compiler *compiler, Text scalar, Operand spare);

/* --- compile_control.c --- */

typedef struct {
    Text *at;
    size_t count;
} Names;

/* False unless the word is plainly a list of variables that have no index. */
bool scalar_names_of_word(Compiler *compiler, const Node *word, Names *names);

/* --- The inlined commands, listed in inlined.c --- */

/* Gives false, having emitted nothing, if the command must be invoked after all. */
typedef bool CommandCompiler(Compiler *compiler, WordNodes words, Operand dest);

/* Inlines the command, or calls a built-in subcommand directly, if it can. */
bool compile_builtin(Compiler *compiler, WordNodes words, Operand dest);

/* Makes a call site if the words hand a built-in, as a first argument that it can change in place,
 * the variable that the word `variable` names. `*words` then starts at its name. Otherwise -1. */
int32_t compile_rebuilding_site(Compiler *compiler, WordNodes *words, const Node *variable);

CommandCompiler compile_if, compile_while, compile_for, compile_foreach, compile_lmap,
    compile_dict_for, compile_dict_map, compile_break, compile_continue, compile_return,
    compile_yield;
CommandCompiler compile_switch, compile_catch, compile_try, compile_dict_with, compile_dict_update,
    compile_subst, compile_expr;
CommandCompiler compile_set, compile_incr, compile_append, compile_lappend, compile_lset,
    compile_lassign, compile_unset, compile_info_exists, compile_global, compile_variable,
    compile_upvar, compile_namespace_upvar, compile_dict_set, compile_dict_unset, compile_dict_incr,
    compile_dict_append, compile_dict_lappend;
CommandCompiler compile_list, compile_llength, compile_lindex, compile_string_length,
    compile_string_index, compile_string_equal, compile_dict_get, compile_dict_exists;

#endif
