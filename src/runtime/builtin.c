#include "runtime/builtin.h"

#include "runtime/ensemble.h"
#include "value/keyword.h"
#include "value/list.h"

static void install_rows(Namespace *ns, const Builtin *rows) {
    for (const Builtin *row = rows; row->name; row++)
        command_create_builtin(ns, row);
}

void builtin_install(Interp *interp, const char *namespace_name, const Builtin *rows) {
    install_rows(namespace_ensure(interp, namespace_name), rows);
}

static Ensemble *find_ensemble(Interp *interp, const char *name) {
    Command *command = command_find(interp->global, text_of(name));
    return command ? command_ensemble(command) : NULL;
}

void builtin_install_ensemble(Interp *interp, const char *name, const char *namespace_name,
                              const char *summary, const Builtin *rows) {
    Namespace *ns = namespace_ensure(interp, namespace_name);
    install_rows(ns, rows);
    Ensemble *ensemble = find_ensemble(interp, name);
    if (!ensemble)
        ensemble = ensemble_create_from(interp->global, text_of(name), ns);
    ensemble_add_builtins(ensemble, rows, summary);
}

void builtin_map_subcommand(Interp *interp, const char *name, const char *subcommand,
                            const char *target) {
    Ensemble *ensemble = find_ensemble(interp, name);
    if (ensemble)
        ensemble_map_subcommand(ensemble, value_new_string(subcommand), value_new_string(target));
}

Status builtin_dispatch(Interp *interp, Args args, const Builtin *rows, const char *what) {
    if (args.count < 2)
        return builtin_wrong_args(interp, args);
    int index;
    TRY(keyword_find_row(interp, args.at[1], rows, sizeof *rows, what, KEYWORD_ABBREVIATED,
                         &index));
    Rewrite outer;
    rewrite_begin(interp, (Rewrite){args.at + 1, args, 2, 1, .spelling = rows[index].name}, &outer);
    return rewrite_end(interp, builtin_call(interp, &rows[index], args_from(args, 1)));
}

void builtin_list_subcommands(Interp *interp, const char *name, const Builtin *rows) {
    command_find(interp->global, text_of(name))->data = (void *)rows;
}

const Builtin *builtin_subcommands(const Command *command) {
    return command->builtin ? command->data : NULL;
}

/* Word `i` of the original, spelt in full if it is a subcommand: this rewrite's own, or that of the
 * `inner` one, which was handed it as a parameter. */
static Value original_word(const Rewrite *rewrite, const Rewrite *inner, size_t i) {
    Value word = rewrite->original.at[i];
    if (rewrite->spelling && i + 1 == rewrite->removed)
        return value_new_string(rewrite->spelling);
    if (i > 0 && inner && inner->spelling && word == inner->original.at[inner->removed - 1])
        return value_new_string(inner->spelling);
    return word;
}

/* A new list: `shown`, which stands for the first words of the call `args`, as it was written. */
static Value rewrite_undo(Interp *interp, Args args, Args shown) {
    Value words = list_new(shown);
    const Rewrite *rewrite = interp->rewrite.target == args.at ? &interp->rewrite : NULL;
    for (const Rewrite *inner = NULL; rewrite && value_peek_list(words)->count >= rewrite->inserted;
         inner = rewrite, rewrite = rewrite->outer) {
        HELD Value before = value_retain(words);
        Args rest = args_from(list_items(value_peek_list(before)), rewrite->inserted);
        words = list_new_empty();
        for (size_t i = 0; i < rewrite->removed; i++)
            list_push(words, original_word(rewrite, inner, i));
        for (size_t i = 0; i < rest.count; i++)
            list_push(words, rest.at[i]);
    }
    return words;
}

Status interp_wrong_args_showing(Interp *interp, Args args, Args shown, const char *usage) {
    HELD Value list = value_retain(rewrite_undo(interp, args, shown));
    Args words = list_items(value_peek_list(list));
    BUFFER(call);
    for (size_t i = 0; i < words.count; i++) {
        if (i == 0)
            buffer_add_value(&call, words.at[i]);
        else
            list_text_add(&call, TEXT(words.at[i]));
    }
    if (usage && *usage)
        buffer_printf(&call, "%s%s", words.count > 0 ? " " : "", usage);
    return interp_fail(interp, "TCL WRONGARGS", "wrong # args: should be \"%s\"",
                       buffer_text(&call).at);
}

Status interp_wrong_args(Interp *interp, Args args, size_t shown, const char *usage) {
    return interp_wrong_args_showing(interp, args, (Args){args.at, shown}, usage);
}
