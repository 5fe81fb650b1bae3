/* `interp limit`. */
#include "commands/children.h"
#include "runtime/eval.h"
#include "runtime/limit.h"
#include "system/event.h"
#include "value/dict.h"
#include "value/keyword.h"
#include "value/string.h"

/* Far enough off to mean never, and near enough that microseconds do not overflow. */
#define LATEST_SECOND INT64_C(1000000000000)

/* What an ancestor runs when a limit is passed. Each ancestor has its own. */
typedef struct LimitScript {
    struct LimitScript *next;
    Interp *owner;
    LimitKind kind;
    Value script; /* May be NULL. */
} LimitScript;

static const char attachment_name[] = "pinion:limit scripts";

static void free_scripts(void *data, UNUSED Interp *interp) {
    for (LimitScript *record = data, *next; record; record = next) {
        next = record->next;
        value_clear(&record->script);
        mem_free(record);
    }
}

static void run_script(void *data, Tcl_Interp *limited) {
    const LimitScript *record = data;
    Interp *owner = ((Interp *)limited)->parent;
    while (owner && owner != record->owner)
        owner = owner->parent;
    if (!owner || owner->deleted || !record->script)
        return;
    interp_retain(owner);
    Outcome outcome = outcome_save(owner, TCL_OK);
    owner->yield_barriers++;
    Status status = interp_eval_global(owner, record->script);
    owner->yield_barriers--;
    if (status != TCL_OK && !owner->deleted)
        background_error(owner, status);
    outcome_restore(owner, &outcome);
    interp_release(owner);
}

static LimitScript *script_of(Interp *child, LimitKind kind, Interp *owner) {
    LimitScript *first = interp_attachment(child, attachment_name);
    for (LimitScript *record = first; record; record = record->next)
        if (record->owner == owner && record->kind == kind)
            return record;
    LimitScript *record = NEW(LimitScript);
    *record = (LimitScript){.next = first, .owner = owner, .kind = kind};
    interp_attach(child, attachment_name, record, free_scripts);
    limit_add_handler(child, kind, run_script, record, NULL);
    return record;
}

/* A limit's bound is given in one or two parts. */
enum { OPTION_COMMAND, OPTION_GRANULARITY, OPTION_VALUE, OPTION_SECONDS, OPTION_COUNT };
enum { OPTION_MILLISECONDS = OPTION_VALUE };

static const char *const option_names[LIMIT_KIND_COUNT][OPTION_COUNT + 1] = {
    [LIMIT_COMMANDS] = {"-command", "-granularity", "-value"},
    [LIMIT_TIME] = {"-command", "-granularity", "-milliseconds", "-seconds"},
};

static Value option_value(Interp *interp, Interp *child, LimitKind kind, int option) {
    Limit limit = limit_get(child, kind);
    if (option == OPTION_COMMAND) {
        Value script = script_of(child, kind, interp)->script;
        return script ? script : value_empty();
    }
    if (option == OPTION_GRANULARITY)
        return value_new_int(limit.granularity);
    if (!limit.enabled)
        return value_empty();
    if (kind == LIMIT_COMMANDS)
        return value_new_int(limit.bound);
    return value_new_int(option == OPTION_SECONDS ? limit.bound / 1000000
                                                  : limit.bound % 1000000 / 1000);
}

/* The options of one call, checked but not yet applied. */
typedef struct {
    Value given[OPTION_COUNT];
    int64_t numbers[OPTION_COUNT];
} Settings;

static Status read_option(Interp *interp, LimitKind kind, Args pair, Settings *settings) {
    int option;
    TRY(keyword_find(interp, pair.at[0], option_names[kind], "option", &option));
    Value value = settings->given[option] = pair.at[1];
    if (option == OPTION_COMMAND || (option != OPTION_GRANULARITY && string_is_empty(value)))
        return TCL_OK;
    int64_t *number = &settings->numbers[option], least = option == OPTION_GRANULARITY;
    TRY(value_to_int64(interp, value, number));
    if (*number >= least)
        return TCL_OK;
    bool is_count = kind == LIMIT_COMMANDS && option == OPTION_VALUE;
    return interp_fail(interp, "TCL OPERATION INTERP BADVALUE", "%s must be at least %d",
                       is_count ? "command limit value" : option_names[kind][option] + 1,
                       (int)least);
}

static int64_t at_most(int64_t number, int64_t most) {
    return number < most ? number : most;
}

static Status apply_time(Interp *interp, Interp *child, const Settings *settings) {
    static const char code[] = "TCL OPERATION INTERP BADUSAGE";
    Value seconds = settings->given[OPTION_SECONDS];
    Value milliseconds = settings->given[OPTION_MILLISECONDS];
    bool lifted = seconds && string_is_empty(seconds);
    if (milliseconds && lifted && !string_is_empty(milliseconds))
        return interp_fail(interp, code,
                           "may only set -milliseconds if -seconds is not also being reset");
    if (milliseconds && !lifted && string_is_empty(milliseconds))
        return interp_fail(interp, code,
                           "may only reset -milliseconds if -seconds is also being reset");
    if (!seconds && !milliseconds)
        return TCL_OK;
    if (!lifted) {
        int64_t old = limit_get(child, LIMIT_TIME).bound;
        int64_t whole = at_most(settings->numbers[OPTION_SECONDS], LATEST_SECOND);
        int64_t part = at_most(settings->numbers[OPTION_MILLISECONDS], LATEST_SECOND * 1000);
        limit_set_bound(child, LIMIT_TIME,
                        (seconds ? whole : at_most(old / 1000000, LATEST_SECOND)) * 1000000 +
                            (milliseconds ? part * 1000 : old % 1000000));
    }
    limit_enable(child, LIMIT_TIME, !lifted);
    return TCL_OK;
}

static Status configure(Interp *interp, Interp *child, LimitKind kind, Args options) {
    Settings settings = {0};
    for (size_t i = 0; i < options.count; i += 2)
        TRY(read_option(interp, kind, args_from(options, i), &settings));
    if (kind == LIMIT_TIME) {
        TRY(apply_time(interp, child, &settings));
    } else if (settings.given[OPTION_VALUE]) {
        limit_set_bound(child, kind, settings.numbers[OPTION_VALUE]);
        limit_enable(child, kind, !string_is_empty(settings.given[OPTION_VALUE]));
    }
    if (settings.given[OPTION_COMMAND])
        value_store(&script_of(child, kind, interp)->script, settings.given[OPTION_COMMAND]);
    if (settings.given[OPTION_GRANULARITY])
        limit_set_granularity(child, kind,
                              (int)at_most(settings.numbers[OPTION_GRANULARITY], INT32_MAX));
    return TCL_OK;
}

Status child_limit(Interp *interp, Args args, Args shown) {
    static const char *const kinds[] = {[LIMIT_COMMANDS] = "commands", [LIMIT_TIME] = "time", NULL};
    Interp *child;
    TRY(child_find(interp, args.at[1], &child));
    int kind, option;
    TRY(keyword_find(interp, args.at[2], kinds, "limit type", &kind));
    if (child == interp)
        return interp_fail(interp, "TCL OPERATION INTERP SELF",
                           "limits on current interpreter inaccessible");
    Args options = args_from(args, 3);
    if (options.count == 0) {
        Value all = dict_new();
        for (option = 0; option_names[kind][option]; option++)
            dict_put_named(all, option_names[kind][option],
                           option_value(interp, child, kind, option));
        return interp_return(interp, all);
    }
    if (options.count == 1) {
        TRY(keyword_find(interp, options.at[0], option_names[kind], "option", &option));
        return interp_return(interp, option_value(interp, child, kind, option));
    }
    if (options.count % 2 != 0)
        return interp_wrong_args_showing(interp, args, shown, "?-option value ...?");
    return configure(interp, child, kind, options);
}
