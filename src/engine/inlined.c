/* Which built-in commands the compiler inlines, and how it makes sure that they are what is meant.
 */
#include "engine/compiler.h"

#include <stdlib.h>

enum {
    NEEDS_DEST = 1 << 0,  /* Its compiler cannot be given NO_DEST. */
    HAS_SCRIPTS = 1 << 1, /* Scripts or expressions among its arguments are inlined. */
    IS_ENSEMBLE = 1 << 2,
};

typedef struct Inlined {
    const char *name;
    CommandCompiler *compile;
    unsigned traits;
    const struct Inlined *subcommands; /* Ends with an empty row. May be NULL. */
} Inlined;

static const Inlined dict_subcommands[] = {
    {"append", compile_dict_append, 0, NULL}, {"exists", compile_dict_exists, NEEDS_DEST, NULL},
    {"for", compile_dict_for, 0, NULL},       {"get", compile_dict_get, NEEDS_DEST, NULL},
    {"incr", compile_dict_incr, 0, NULL},     {"lappend", compile_dict_lappend, 0, NULL},
    {"map", compile_dict_map, 0, NULL},       {"set", compile_dict_set, 0, NULL},
    {"unset", compile_dict_unset, 0, NULL},   {"update", compile_dict_update, 0, NULL},
    {"with", compile_dict_with, 0, NULL},     {0},
};

static const Inlined info_subcommands[] = {
    {"exists", compile_info_exists, NEEDS_DEST, NULL},
    {0},
};

static const Inlined string_subcommands[] = {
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
    {"list", compile_list, NEEDS_DEST, NULL},
    {"llength", compile_llength, NEEDS_DEST, NULL},
    {"lmap", compile_lmap, HAS_SCRIPTS, NULL},
    {"lset", compile_lset, 0, NULL},
    {"namespace", NULL, IS_ENSEMBLE, NULL},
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

static bool compile_row(Compiler *compiler, const Inlined *row, WordNodes words, Operand dest) {
    if (dest != NO_DEST || !(row->traits & NEEDS_DEST))
        return row->compile(compiler, words, dest);
    Operand temp = temps_new(compiler, 1);
    bool compiled = row->compile(compiler, words, temp);
    if (compiled)
        emit_clear(compiler, temp, 1);
    compiler->next_temp = temp;
    return compiled;
}

static bool compile_subcommand(Compiler *compiler, const Inlined *row, Command *ensemble,
                               WordNodes words, Operand dest) {
    if (words.count < 2 || !word_is_constant(words.at[1]))
        return false;
    HELD Value word = value_retain(word_constant(words.at[1]));
    Command *target = command_builtin_subcommand(ensemble, word);
    WordNodes rest = {words.at + 1, words.count - 1};
    if (!target || !target->builtin || target->traced || !takes_count(target->builtin, rest))
        return false;
    /* It must be this ensemble's own subcommand, and not another that was renamed to its place. */
    const char *name = target->builtin->name;
    if (strcmp(target->ns->name, row->name) != 0 || !value_is(target->name, name))
        return false;
    code_bind(compiler->code, target);

    for (const Inlined *sub = row->subcommands; sub && sub->name; sub++)
        if (strcmp(sub->name, name) == 0 && compile_row(compiler, sub, rest, dest))
            return true;
    /* These show their own words to `info level`, so they need them as they are written. */
    if (strcmp(row->name, "namespace") == 0 && (!strcmp(name, "eval") || !strcmp(name, "inscope")))
        return false;
    Value both = value_printf(TEXT_FORMAT " %s", TEXT_ARGS(words.at[0]->child->text), name);
    compile_call(compiler, both, target->builtin, rest, dest);
    return true;
}

bool compile_builtin(Compiler *compiler, WordNodes words, Operand dest) {
    Text name;
    if (!word_is_plain(words.at[0], &name))
        return false;
    const Inlined *row = find_inlined(without_global_prefix(name));
    Command *command = row ? command_find(compiler->code->ns, name) : NULL;
    if (!command || command->traced || command->ns != compiler->interp->global)
        return false;
    bool compiled;
    if (row->traits & IS_ENSEMBLE)
        compiled = compile_subcommand(compiler, row, command, words, dest);
    else
        compiled = command->builtin && strcmp(command->builtin->name, row->name) == 0 &&
                   takes_count(command->builtin, words) && compile_row(compiler, row, words, dest);
    if (compiled)
        code_bind(compiler->code, command);
    return compiled;
}
