#include "runtime/ensemble.h"

#include "base/utf8.h"
#include "runtime/import.h"
#include "value/dict.h"
#include "value/list.h"

#include <stdlib.h>

typedef struct {
    Value name;
    List *prefix; /* The words that take the place of the ensemble's name and this one. */
    CommandCache cache;
} Subcommand;

struct Ensemble {
    Command *command;
    Namespace *ns;
    Ensemble *next; /* Of the same namespace. */
    EnsembleOptions options;
    size_t parameter_count;

    const char *summary;
    const Builtin **unmapped; /* Tables of rows that are yet to be put in the map. */
    size_t unmapped_count;

    /* These are worked out from the options, and perhaps from the namespace's exports. */
    bool indexed;
    uint64_t export_version;
    Table subcommands;   /* To Subcommand *. */
    Table abbreviations; /* Those that have been used, to the same. */
};

/* --- The table of subcommands --- */

static void forget_index(Ensemble *ensemble) {
    TABLE_FOR_EACH (entry, &ensemble->subcommands) {
        list_release(((Subcommand *)entry->pointer)->prefix);
        mem_free(entry->pointer);
    }
    table_free(&ensemble->subcommands);
    table_free(&ensemble->abbreviations);
    ensemble->indexed = false;
}

/* Keeps `name` and `prefix`. */
static void put_in_map(Ensemble *ensemble, Value name, Value prefix) {
    Value *map = &ensemble->options.map;
    Dict *dict;
    if (!*map)
        *map = value_retain(dict_new());
    dict_for_update(NULL, map, &dict);
    dict_put(*map, name, prefix);
}

static Value qualified_prefix(const Namespace *ns, Text tail) {
    return list_new(ARGS(namespace_qualified(ns, tail)));
}

static void map_builtins(Ensemble *ensemble) {
    for (size_t i = 0; i < ensemble->unmapped_count; i++)
        for (const Builtin *row = ensemble->unmapped[i]; row->name; row++)
            put_in_map(ensemble, value_new_string(row->name),
                       qualified_prefix(ensemble->ns, text_of(row->name)));
    ensemble->unmapped_count = 0;
}

/* Keeps `prefix`. */
static void index_subcommand(Ensemble *ensemble, Value name, Value prefix) {
    HELD Value held = value_retain(prefix);
    HELD_LIST List *words = NULL;
    if (value_to_list(NULL, prefix, &words) != TCL_OK || words->count == 0)
        return;
    Entry *entry = table_insert(&ensemble->subcommands, name);
    if (entry->pointer)
        return;
    Subcommand *subcommand = entry->pointer = NEW(Subcommand);
    *subcommand = (Subcommand){.name = entry->key, .prefix = words};
    words = NULL;
}

static void build_index(Ensemble *ensemble) {
    forget_index(ensemble);
    EnsembleOptions options = ensemble_options(ensemble);
    HELD_DICT Dict *map = NULL;
    HELD_LIST List *names = NULL;
    if (options.map)
        value_to_dict(NULL, options.map, &map);
    if (options.subcommands)
        value_to_list(NULL, options.subcommands, &names);

    if (names) {
        for (size_t i = 0; i < names->count; i++) {
            Value prefix = map ? dict_find(map, names->at[i]) : NULL;
            index_subcommand(ensemble, names->at[i],
                             prefix ? prefix : list_new(ARGS(names->at[i])));
        }
    } else if (map) {
        TABLE_FOR_EACH (entry, &map->table)
            index_subcommand(ensemble, entry->key, entry->value);
    } else {
        TABLE_FOR_EACH (entry, &ensemble->ns->commands)
            if (namespace_exports(ensemble->ns, entry->key))
                index_subcommand(ensemble, entry->key,
                                 qualified_prefix(ensemble->ns, TEXT(entry->key)));
    }
    ensemble->indexed = true;
    ensemble->export_version = ensemble->ns->export_version;
}

static void update_index(Ensemble *ensemble) {
    if (UNLIKELY(!ensemble->indexed || (ensemble->export_version != ensemble->ns->export_version &&
                                        !ensemble->options.map && !ensemble->options.subcommands)))
        build_index(ensemble);
}

static Subcommand *find_abbreviated(Ensemble *ensemble, Value word) {
    Subcommand *found = table_get(&ensemble->abbreviations, word);
    if (found || !ensemble->options.prefixes)
        return found;
    TABLE_FOR_EACH (entry, &ensemble->subcommands) {
        if (!text_starts_with(TEXT(entry->key), TEXT(word)))
            continue;
        if (found)
            return NULL;
        found = entry->pointer;
    }
    if (found)
        table_insert(&ensemble->abbreviations, value_new_text(TEXT(word)))->pointer = found;
    return found;
}

static Subcommand *find_subcommand(Ensemble *ensemble, Value word) {
    update_index(ensemble);
    Subcommand *subcommand = table_get(&ensemble->subcommands, word);
    return LIKELY(subcommand) ? subcommand : find_abbreviated(ensemble, word);
}

static Command *find_target(const Ensemble *ensemble, Subcommand *subcommand) {
    if (LIKELY(command_cache_holds(&subcommand->cache, ensemble->ns)))
        return subcommand->cache.command;
    return command_cache_fill(&subcommand->cache, ensemble->ns, subcommand->prefix->at[0]);
}

Command *ensemble_target(Ensemble *ensemble, Value word) {
    Subcommand *subcommand = find_subcommand(ensemble, word);
    return subcommand ? find_target(ensemble, subcommand) : NULL;
}

Command *command_builtin_subcommand(Command *command, Value word) {
    Ensemble *ensemble = command_ensemble(command);
    if (!ensemble || !ensemble->summary || ensemble->parameter_count > 0)
        return NULL;
    Subcommand *subcommand = find_subcommand(ensemble, word);
    if (!subcommand || subcommand->prefix->count > 1 || !ensemble->options.map)
        return NULL;
    return find_target(ensemble, subcommand);
}

static int compare_names(const void *a, const void *b) {
    return utf8_compare(TEXT(*(const Value *)a), TEXT(*(const Value *)b));
}

Value ensemble_subcommand_names(Ensemble *ensemble) {
    update_index(ensemble);
    Value list = list_new_empty();
    TABLE_FOR_EACH (entry, &ensemble->subcommands)
        list_push(list, entry->key);
    List *names = value_peek_list(list);
    if (names->count > 1)
        qsort(names->at, names->count, sizeof(Value), compare_names);
    return list;
}

/* --- Calls --- */

static COLD Status fail_without_subcommand(Interp *interp, const Ensemble *ensemble, Args args) {
    BUFFER(usage);
    if (ensemble->options.parameters)
        buffer_printf(&usage, "%s ", CSTRING(ensemble->options.parameters));
    buffer_add_string(&usage, "subcommand ?arg ...?");
    return interp_wrong_args(interp, args, 1, buffer_text(&usage).at);
}

static COLD Status fail_unknown_subcommand(Interp *interp, Ensemble *ensemble, Value word) {
    HELD Value list = value_retain(ensemble_subcommand_names(ensemble));
    Args names = list_items(value_peek_list(list));
    if (names.count == 0)
        return interp_fail_about(interp, "TCL LOOKUP SUBCOMMAND", CSTRING(word),
                                 "unknown subcommand \"%s\": namespace %s does not export any "
                                 "commands",
                                 CSTRING(word), CSTRING(namespace_name(ensemble->ns)));
    BUFFER(choices);
    for (size_t i = 0; i < names.count; i++) {
        if (i > 0)
            buffer_add_string(&choices, i + 1 < names.count ? ", " : ", or ");
        buffer_add_value(&choices, names.at[i]);
    }
    return interp_fail_about(
        interp, "TCL LOOKUP SUBCOMMAND", CSTRING(word), "unknown%s subcommand \"%s\": must be %s",
        ensemble->options.prefixes ? " or ambiguous" : "", CSTRING(word), buffer_text(&choices).at);
}

/* Runs `target` with `prefix`, the parameters, and the words after the subcommand, which is word
 * number `position`. */
static Status forward(Interp *interp, Command *target, Args prefix, Args args, size_t position,
                      const char *spelling) {
    Rewrite outer;
    if (target && target->builtin && !target->traced && interp->watchers == 0 &&
        prefix.count == 1 && position == 1) {
        rewrite_begin(interp, (Rewrite){args.at + 1, args, 2, 1, .spelling = spelling}, &outer);
        return rewrite_end(interp, builtin_call(interp, target->builtin, args_from(args, 1)));
    }
    WORDS(words, prefix.count + args.count - 2);
    words_add(&words, prefix);
    words_add(&words, (Args){args.at + 1, position - 1});
    words_add(&words, args_from(args, position + 1));
    size_t inserted = prefix.count + position - 1;
    rewrite_begin(interp,
                  (Rewrite){words.args.at, args, position + 1, inserted, .spelling = spelling},
                  &outer);
    return rewrite_end(interp, command_forward(interp, target, words.args));
}

static Status fail_handler_status(Interp *interp, Status status, Args call) {
    static const char *const names[] = {
        [TCL_RETURN] = "return", [TCL_BREAK] = "break", [TCL_CONTINUE] = "continue"};
    HELD Value code = value_retain(status >= TCL_RETURN && status <= TCL_CONTINUE
                                       ? value_new_string(names[status])
                                       : value_new_int(status));
    HELD Value words = value_retain(list_new(call));
    interp_reset_result(interp);
    error_raise(interp, "TCL ENSEMBLE UNKNOWN_RESULT", NULL,
                "unknown subcommand handler returned bad code: %s", CSTRING(code));
    error_add_info(interp, "\n    result of ensemble unknown subcommand handler: %s",
                   CSTRING(words));
    return TCL_ERROR;
}

/* Gives the prefix that the -unknown handler returns. On success the ensemble is still there. */
static Status ask_handler(Interp *interp, const Ensemble *ensemble, Args args, List **prefix) {
    HELD Value handler = value_retain(ensemble->options.unknown);
    HELD_LIST List *head = NULL;
    TRY(value_to_list(interp, handler, &head));
    WORDS(call, head->count + args.count);
    words_add(&call, list_items(head));
    words_add(&call, ARGS(command_full_name(ensemble->command)));
    words_add(&call, args_from(args, 1));

    Command *command = command_retain(ensemble->command);
    Status status = interp_invoke_prefix(interp, handler, args_from(call.args, head->count));
    bool gone = command->dying;
    command_release(command);

    if (status == TCL_ERROR) {
        error_add_info(interp, "\n    (ensemble unknown subcommand handler)");
        return status;
    }
    if (status != TCL_OK)
        return fail_handler_status(interp, status, call.args);
    if (gone)
        return interp_fail(interp, "TCL ENSEMBLE UNKNOWN_DELETED",
                           "unknown subcommand handler deleted its ensemble");
    HELD Value result = interp_take_result(interp);
    status = value_to_list(interp, result, prefix);
    if (status != TCL_OK)
        error_add_info(interp, "\n    while parsing result of ensemble unknown subcommand handler");
    return status;
}

static Status dispatch(Interp *interp, Ensemble *ensemble, Args args, bool may_ask);

static COLD Status dispatch_unknown(Interp *interp, Ensemble *ensemble, Args args) {
    size_t position = 1 + ensemble->parameter_count;
    Rewrite rewrite = interp->rewrite;
    HELD_LIST List *prefix = NULL;
    TRY(ask_handler(interp, ensemble, args, &prefix));
    if (rewrite.target == args.at)
        interp->rewrite = rewrite;
    if (prefix->count == 0)
        return dispatch(interp, ensemble, args, false);
    Command *target = command_find(ensemble->ns, TEXT(prefix->at[0]));
    return forward(interp, target, list_items(prefix), args, position, NULL);
}

static Status dispatch(Interp *interp, Ensemble *ensemble, Args args, bool may_ask) {
    size_t position = 1 + ensemble->parameter_count;
    if (args.count <= position)
        return fail_without_subcommand(interp, ensemble, args);
    Subcommand *subcommand = find_subcommand(ensemble, args.at[position]);
    if (!subcommand && may_ask && ensemble->options.unknown)
        return dispatch_unknown(interp, ensemble, args);
    if (!subcommand)
        return fail_unknown_subcommand(interp, ensemble, args.at[position]);
    HELD Value name = value_retain(subcommand->name);
    NumberText room;
    return forward(interp, find_target(ensemble, subcommand), list_items(subcommand->prefix), args,
                   position, value_text(name, &room).at);
}

static Status call_ensemble(Interp *interp, Args args, void *ensemble) {
    return dispatch(interp, ensemble, args, true);
}

/* --- Making, configuring and deleting --- */

static void release_options(EnsembleOptions *options) {
    value_clear(&options->map);
    value_clear(&options->parameters);
    value_clear(&options->subcommands);
    value_clear(&options->unknown);
}

static void free_ensemble(void *data) {
    Ensemble *ensemble = data;
    for (Ensemble **link = &ensemble->ns->ensembles; *link; link = &(*link)->next) {
        if (*link == ensemble) {
            *link = ensemble->next;
            break;
        }
    }
    forget_index(ensemble);
    release_options(&ensemble->options);
    namespace_release(ensemble->ns);
    mem_free(ensemble->unmapped);
    mem_free(ensemble);
}

Ensemble *ensemble_create_from(Namespace *context, Text name, Namespace *ns) {
    Ensemble *ensemble = NEW(Ensemble);
    ensemble->ns = namespace_retain(ns);
    ensemble->options.prefixes = true;
    Namespace *home = namespace_descend_creating(context, &name);
    ensemble->command =
        command_create_in(home, value_new_text(name), call_ensemble, ensemble, free_ensemble);
    if (!ensemble->command) {
        free_ensemble(ensemble);
        return NULL;
    }
    ensemble->next = ns->ensembles;
    return ns->ensembles = ensemble;
}

Ensemble *ensemble_create(Namespace *ns, Text name) {
    return ensemble_create_from(ns, name, ns);
}

void ensembles_delete(Namespace *ns) {
    while (ns->ensembles) {
        Ensemble *ensemble = ns->ensembles;
        ns->ensembles = ensemble->next;
        command_delete(ensemble->command);
    }
}

static void note_change(Ensemble *ensemble) {
    forget_index(ensemble);
    command_announce_change(ensemble->command);
}

void ensemble_add_builtins(Ensemble *ensemble, const Builtin *rows, const char *summary) {
    if (!ensemble->summary || !*ensemble->summary)
        ensemble->summary = summary ? summary : "";
    ARRAY_PUSH(ensemble->unmapped, ensemble->unmapped_count, rows);
    note_change(ensemble);
}

void ensemble_map_subcommand(Ensemble *ensemble, Value name, Value prefix) {
    put_in_map(ensemble, name, prefix);
    note_change(ensemble);
}

EnsembleOptions ensemble_options(Ensemble *ensemble) {
    map_builtins(ensemble);
    return ensemble->options;
}

static size_t length_of(Value list) {
    size_t length = 0;
    if (list)
        list_length(NULL, list, &length);
    return length;
}

static Value keep_unless_empty(Value list) {
    if (!list)
        return NULL;
    const Dict *dict = value_peek_dict(list);
    if (dict ? dict->table.count > 0 : length_of(list) > 0)
        return value_retain(list);
    value_discard(list);
    return NULL;
}

void ensemble_configure(Ensemble *ensemble, EnsembleOptions options) {
    EnsembleOptions old = ensemble->options;
    ensemble->options =
        (EnsembleOptions){keep_unless_empty(options.map), keep_unless_empty(options.parameters),
                          keep_unless_empty(options.subcommands),
                          keep_unless_empty(options.unknown), options.prefixes};
    release_options(&old);
    ensemble->parameter_count = length_of(ensemble->options.parameters);
    ensemble->unmapped_count = 0;
    note_change(ensemble);
}

Ensemble *command_ensemble(Command *command) {
    command = command_original(command);
    return command->proc == call_ensemble ? command->data : NULL;
}

Status ensemble_from_value(Interp *interp, Value name, Ensemble **ensemble) {
    Command *command = command_from_value(interp, name);
    if (!command)
        return command_fail_unknown(interp, name);
    *ensemble = command_ensemble(command);
    if (!*ensemble)
        return interp_fail_about(interp, "TCL LOOKUP ENSEMBLE", CSTRING(name),
                                 "\"%s\" is not an ensemble command", CSTRING(name));
    return TCL_OK;
}

Command *ensemble_command(const Ensemble *ensemble) {
    return ensemble->command;
}

Namespace *ensemble_namespace(const Ensemble *ensemble) {
    return ensemble->ns;
}

const char *ensemble_summary(const Ensemble *ensemble) {
    return ensemble->summary;
}
