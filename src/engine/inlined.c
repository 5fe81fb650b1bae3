/* Which built-in commands the compiler inlines, and how it knows that a name means one. */
#include "engine/compiler.h"

#include "runtime/ensemble.h"

#include <stdlib.h>

enum {
    NEEDS_DEST = 1 << 0,  /* Its compiler cannot be given NO_DEST. */
    HAS_SCRIPTS = 1 << 1, /* Scripts or expressions among its arguments are inlined. */
    IS_ENSEMBLE = 1 << 2,
    REBUILDS = 1 << 3, /* It changes its first argument in place if that is unshared. */
};

typedef struct Inlined {
    const char *name;
    CommandCompiler *compile; /* May be NULL. */
    unsigned traits;
    const struct Inlined *subcommands; /* Ends with an empty row. May be NULL. */
} Inlined;

static const Inlined dict_subcommands[] = {
    {"append", compile_dict_append, 0, NULL},
    {"exists", compile_dict_exists, NEEDS_DEST, NULL},
    {"for", compile_dict_for, 0, NULL},
    {"get", compile_dict_get, NEEDS_DEST, NULL},
    {"incr", compile_dict_incr, 0, NULL},
    {"lappend", compile_dict_lappend, 0, NULL},
    {"map", compile_dict_map, 0, NULL},
    {"merge", NULL, REBUILDS, NULL},
    {"remove", NULL, REBUILDS, NULL},
    {"replace", NULL, REBUILDS, NULL},
    {"set", compile_dict_set, 0, NULL},
    {"unset", compile_dict_unset, 0, NULL},
    {"update", compile_dict_update, 0, NULL},
    {"with", compile_dict_with, 0, NULL},
    {0},
};

static const Inlined info_subcommands[] = {
    {"exists", compile_info_exists, NEEDS_DEST, NULL},
    {0},
};

static const Inlined namespace_subcommands[] = {
    {"upvar", compile_namespace_upvar, 0, NULL},
    {0},
};

static const Inlined string_subcommands[] = {
    {"cat", NULL, REBUILDS, NULL},
    {"equal", compile_string_equal, NEEDS_DEST, NULL},
    {"index", compile_string_index, NEEDS_DEST, NULL},
    {"length", compile_string_length, NEEDS_DEST, NULL},
    {0},
};

/* Sorted by name. */
static const Inlined inlined_commands[] = {
    {"append", compile_append, 0, NULL},
    {"array", NULL, IS_ENSEMBLE, NULL},
    {"binary", NULL, IS_ENSEMBLE, NULL},
    {"break", compile_break, 0, NULL},
    {"catch", compile_catch, HAS_SCRIPTS, NULL},
    {"concat", NULL, REBUILDS, NULL},
    {"continue", compile_continue, 0, NULL},
    {"dict", NULL, IS_ENSEMBLE, dict_subcommands},
    {"expr", compile_expr, NEEDS_DEST | HAS_SCRIPTS, NULL},
    {"for", compile_for, HAS_SCRIPTS, NULL},
    {"foreach", compile_foreach, HAS_SCRIPTS, NULL},
    {"global", compile_global, 0, NULL},
    {"if", compile_if, HAS_SCRIPTS, NULL},
    {"incr", compile_incr, 0, NULL},
    {"info", NULL, IS_ENSEMBLE, info_subcommands},
    {"lappend", compile_lappend, 0, NULL},
    {"lassign", compile_lassign, 0, NULL},
    {"lindex", compile_lindex, NEEDS_DEST, NULL},
    {"linsert", NULL, REBUILDS, NULL},
    {"list", compile_list, NEEDS_DEST, NULL},
    {"llength", compile_llength, NEEDS_DEST, NULL},
    {"lmap", compile_lmap, HAS_SCRIPTS, NULL},
    {"lreplace", NULL, REBUILDS, NULL},
    {"lset", compile_lset, 0, NULL},
    {"namespace", NULL, IS_ENSEMBLE, namespace_subcommands},
    {"return", compile_return, 0, NULL},
    {"set", compile_set, 0, NULL},
    {"string", NULL, IS_ENSEMBLE, string_subcommands},
    {"subst", compile_subst, NEEDS_DEST | HAS_SCRIPTS, NULL},
    {"switch", compile_switch, HAS_SCRIPTS, NULL},
    {"try", compile_try, HAS_SCRIPTS, NULL},
    {"unset", compile_unset, 0, NULL},
    {"upvar", compile_upvar, 0, NULL},
    {"variable", compile_variable, 0, NULL},
    {"while", compile_while, HAS_SCRIPTS, NULL},
    {"yield", compile_yield, 0, NULL},
};

static int compare_with_row(const void *key, const void *row) {
    const Text *name = key;
    const char *other = ((const Inlined *)row)->name;
    if (name->at[0] != other[0])
        return name->at[0] - other[0];
    int order = strncmp(name->at, other, name->length);
    return order != 0 ? order : -(other[name->length] != '\0');
}

static const Inlined *find_inlined(Text name) {
    if (name.length == 0 || name.at[0] < 'a')
        return NULL;
    return bsearch(&name, inlined_commands, COUNT_OF(inlined_commands), sizeof(Inlined),
                   compare_with_row);
}

static Text without_global_prefix(Text name) {
    return text_starts_with(name, text_of("::")) ? (Text){name.at + 2, name.length - 2} : name;
}

bool compile_may_inline(Text name) {
    return find_inlined(name) != NULL;
}

bool compile_inlines_scripts(Text name) {
    const Inlined *row = find_inlined(without_global_prefix(name));
    return row && (row->traits & HAS_SCRIPTS);
}

static bool takes_count(const Builtin *builtin, WordNodes words) {
    return words.count - 1 >= builtin->min_args && words.count - 1 <= builtin->max_args;
}

/* A built-in that a command's words are known to call. */
typedef struct {
    Command *command, *ensemble; /* The second is NULL unless the first is a subcommand. */
    const Inlined *row;          /* NULL for a subcommand that has none. */
    WordNodes words;             /* From its own name on. */
} Callee;

static bool is_untouched(const Command *command, WordNodes words) {
    return command && command->builtin && !command->traced &&
           value_is(command->name, command->builtin->name) && takes_count(command->builtin, words);
}

static bool find_subcommand(const Inlined *family, Command *ensemble, WordNodes words,
                            Callee *callee) {
    if (words.count < 2 || !word_is_constant(words.at[1]))
        return false;
    HELD Value word = value_retain(word_constant(words.at[1]));
    *callee = (Callee){command_builtin_subcommand(ensemble, word),
                       ensemble,
                       NULL,
                       {words.at + 1, words.count - 1}};
    /* It must be this ensemble's own subcommand, and not another that was renamed to its place. */
    if (!is_untouched(callee->command, callee->words) ||
        strcmp(callee->command->ns->name, family->name) != 0)
        return false;
    for (const Inlined *row = family->subcommands; row && row->name; row++)
        if (strcmp(row->name, callee->command->builtin->name) == 0)
            callee->row = row;
    return true;
}

static bool find_callee(const Compiler *compiler, WordNodes words, Callee *callee) {
    Text name;
    if (!word_is_plain(words.at[0], &name))
        return false;
    const Inlined *row = find_inlined(without_global_prefix(name));
    Command *command = row ? command_find(compiler->code->ns, name) : NULL;
    if (!command || command->traced || command->ns != compiler->interp->global)
        return false;
    if (row->traits & IS_ENSEMBLE)
        return find_subcommand(row, command, words, callee);
    *callee = (Callee){command, NULL, row, words};
    return is_untouched(command, words);
}

static void bind_callee(Compiler *compiler, const Callee *callee) {
    code_bind(compiler->code, callee->command);
    if (callee->ensemble)
        code_bind(compiler->code, callee->ensemble);
}

/* What stands for the callee in its messages, as a new value. */
static Value callee_name(const Callee *callee, WordNodes words) {
    if (!callee->ensemble)
        return word_constant(words.at[0]);
    return value_printf(TEXT_FORMAT " %s", TEXT_ARGS(words.at[0]->child->text),
                        callee->command->builtin->name);
}

static bool compile_row(Compiler *compiler, const Inlined *row, WordNodes words, Operand dest) {
    if (!row || !row->compile)
        return false;
    if (dest != NO_DEST || !(row->traits & NEEDS_DEST))
        return row->compile(compiler, words, dest);
    Operand temp = temps_new(compiler, 1);
    bool compiled = row->compile(compiler, words, temp);
    if (compiled)
        emit_clear(compiler, temp, 1);
    compiler->next_temp = temp;
    return compiled;
}

/* These show their words to `info level`, so they need them as they are written. */
static bool shows_its_words(const Callee *callee) {
    const char *name = callee->command->builtin->name;
    return strcmp(name, "eval") == 0 || strcmp(name, "inscope") == 0;
}

bool compile_builtin(Compiler *compiler, WordNodes words, Operand dest) {
    Callee callee;
    if (!find_callee(compiler, words, &callee))
        return false;
    if (!compile_row(compiler, callee.row, callee.words, dest)) {
        if (!callee.ensemble || shows_its_words(&callee))
            return false;
        compile_call(compiler, callee_name(&callee, words), callee.command->builtin, callee.words,
                     dest);
    }
    bind_callee(compiler, &callee);
    return true;
}

int32_t compile_rebuilding_site(Compiler *compiler, WordNodes *words, const Node *variable) {
    Callee callee;
    if (!find_callee(compiler, *words, &callee) || !callee.row ||
        !(callee.row->traits & REBUILDS) || callee.words.count < 2 ||
        callee.words.at[1]->child_count != 1 || !part_reads(callee.words.at[1]->child, variable))
        return -1;
    bind_callee(compiler, &callee);
    int32_t site = call_site_new(compiler, callee_name(&callee, *words), callee.words.count,
                                 callee.command->builtin);
    *words = callee.words;
    return site;
}
