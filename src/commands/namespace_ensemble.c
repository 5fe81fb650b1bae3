/* `namespace ensemble`. */
#include "commands/namespace_commands.h"
#include "runtime/ensemble.h"
#include "value/dict.h"
#include "value/keyword.h"
#include "value/list.h"

/* The first two trade places between the tables; the rest are alike. */
enum { PARAMETERS = 2, PREFIXES, SUBCOMMANDS, UNKNOWN };
enum { CREATE_COMMAND, CREATE_MAP };
enum { CONFIGURE_MAP, CONFIGURE_NAMESPACE };

static const char *const create_options[] = {"-command",     "-map",     "-parameters", "-prefixes",
                                             "-subcommands", "-unknown", NULL};
static const char *const configure_options[] = {
    "-map", "-namespace", "-parameters", "-prefixes", "-subcommands", "-unknown", NULL};

/* Gives `*map`, retained, in which each target's name is absolute. */
static Status qualify_map(Interp *interp, Value given, Value *map) {
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, given, &dict));
    HELD Value qualified = value_retain(dict_new());
    bool changed = false;
    TABLE_FOR_EACH (entry, &dict->table) {
        HELD Value target = value_retain(entry->value);
        HELD_LIST List *words = NULL;
        TRY(value_to_list(interp, target, &words));
        if (words->count == 0)
            return interp_fail(interp, "TCL ENSEMBLE EMPTY_TARGET",
                               "ensemble subcommand implementations must be non-empty lists");
        if (!name_is_absolute(TEXT(words->at[0]))) {
            BUFFER(name);
            namespace_qualify(&name, interp->frame->ns, TEXT(words->at[0]));
            HELD Value first = value_retain(value_new_text(buffer_text(&name)));
            TRY(list_replace(interp, &target, 0, 1, ARGS(first)));
            changed = true;
        }
        dict_put(qualified, entry->key, target);
    }
    value_store(map, changed ? qualified : given);
    return TCL_OK;
}

static Status set_common_option(Interp *interp, EnsembleOptions *options, int option, Value value) {
    if (option == PREFIXES)
        return value_to_boolean(interp, value, &options->prefixes);
    size_t length;
    TRY(list_length(interp, value, &length));
    if (option == PARAMETERS)
        options->parameters = value;
    else if (option == SUBCOMMANDS)
        options->subcommands = value;
    else
        options->unknown = value;
    return TCL_OK;
}

static Status create_command(Interp *interp, Args args) {
    if (args.count % 2 == 0)
        return builtin_wrong_args(interp, args);
    Namespace *ns = interp->frame->ns;
    Value name = namespace_name(ns);
    HELD Value map = NULL;
    EnsembleOptions options = {.prefixes = true};
    for (size_t i = 1; i < args.count; i += 2) {
        int option;
        TRY(keyword_find(interp, args.at[i], create_options, "option", &option));
        if (option == CREATE_COMMAND)
            name = args.at[i + 1];
        else if (option == CREATE_MAP)
            TRY(qualify_map(interp, args.at[i + 1], &map));
        else
            TRY(set_common_option(interp, &options, option, args.at[i + 1]));
    }
    Ensemble *ensemble = ensemble_create(ns, TEXT(name));
    if (!ensemble)
        return command_fail_missing(interp, name);
    options.map = map;
    ensemble_configure(ensemble, options);
    return interp_return(interp, command_full_name(ensemble_command(ensemble)));
}

static Value option_value(Ensemble *ensemble, int option) {
    EnsembleOptions options = ensemble_options(ensemble);
    Value values[] = {[CONFIGURE_MAP] = options.map,
                      [CONFIGURE_NAMESPACE] = namespace_name(ensemble_namespace(ensemble)),
                      [PARAMETERS] = options.parameters,
                      [PREFIXES] = value_from_bool(options.prefixes),
                      [SUBCOMMANDS] = options.subcommands,
                      [UNKNOWN] = options.unknown};
    return values[option] ? values[option] : value_empty();
}

static Status set_options(Interp *interp, Ensemble *ensemble, Args pairs) {
    HELD Value map = NULL;
    EnsembleOptions options = ensemble_options(ensemble);
    for (size_t i = 0; i < pairs.count; i += 2) {
        int option;
        TRY(keyword_find(interp, pairs.at[i], configure_options, "option", &option));
        if (option == CONFIGURE_NAMESPACE)
            return interp_fail(interp, "TCL ENSEMBLE READ_ONLY", "option -namespace is read-only");
        if (option == CONFIGURE_MAP)
            TRY(qualify_map(interp, pairs.at[i + 1], &map));
        else
            TRY(set_common_option(interp, &options, option, pairs.at[i + 1]));
    }
    if (map)
        options.map = map;
    ensemble_configure(ensemble, options);
    return TCL_OK;
}

static Status configure_command(Interp *interp, Args args) {
    if (args.count > 3 && args.count % 2 == 1)
        return builtin_wrong_args(interp, args);
    Ensemble *ensemble;
    TRY(ensemble_from_value(interp, args.at[1], &ensemble));
    if (args.count > 3)
        return set_options(interp, ensemble, args_from(args, 2));
    if (args.count == 3) {
        int option;
        TRY(keyword_find(interp, args.at[2], configure_options, "option", &option));
        return interp_return(interp, option_value(ensemble, option));
    }
    Value all = list_new_empty();
    for (int option = 0; configure_options[option]; option++) {
        list_push(all, value_new_string(configure_options[option]));
        list_push(all, option_value(ensemble, option));
    }
    return interp_return(interp, all);
}

static Status exists_command(Interp *interp, Args args) {
    Command *command = command_from_value(interp, args.at[1]);
    return interp_return_bool(interp, command && command_ensemble(command));
}

const Builtin namespace_ensemble_subcommands[] = {
    {"configure", "cmdname ?-option value ...? ?arg ...?", 1, MANY, configure_command,
     "Get or set the options of an ensemble", configure_options},
    {"create", "?option value ...?", 0, MANY, create_command,
     "Make an ensemble of the current namespace", create_options},
    {"exists", "cmdname", 1, 1, exists_command, "Test whether a command is an ensemble", NULL},
    {0},
};
