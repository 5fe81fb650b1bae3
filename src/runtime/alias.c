#include "runtime/alias.h"

#include "value/table_keys.h"

/* A longer chain of aliases is not searched for a loop. Calling it meets the recursion limit. */
enum { LONGEST_CHAIN = 10000 };

typedef struct Alias {
    Interp *source, *target;
    Command *command;
    Value token; /* NULL until it is registered. */
    List *prefix;
    CommandCache cache;
    struct Alias *next, **link; /* Among those with the same target. */
} Alias;

typedef struct {
    Table by_token; /* The aliases that are commands here. */
    Alias *incoming;
} Aliases;

static const char attachment_name[] = "pinion:aliases";

static void unlink_from_target(Alias *alias) {
    if (!alias->link)
        return;
    *alias->link = alias->next;
    if (alias->next)
        alias->next->link = alias->link;
    alias->link = NULL;
}

static void free_aliases(void *data, UNUSED Interp *interp) {
    Aliases *aliases = data;
    while (aliases->incoming) {
        Alias *alias = aliases->incoming;
        unlink_from_target(alias);
        command_delete(alias->command);
    }
    table_free(&aliases->by_token);
    mem_free(aliases);
}

static Aliases *aliases_of(Interp *interp) {
    return interp_ensure_attachment(interp, attachment_name, sizeof(Aliases), free_aliases);
}

static void free_alias(void *data) {
    Alias *alias = data;
    unlink_from_target(alias);
    if (alias->token) {
        Table *by_token = &aliases_of(alias->source)->by_token;
        Entry *entry = table_find(by_token, alias->token);
        if (entry)
            table_remove(by_token, entry);
        value_release(alias->token);
    }
    list_release(alias->prefix);
    mem_free(alias);
}

static Command *find_target(Alias *alias) {
    Namespace *global = alias->target->global;
    if (command_cache_holds(&alias->cache, global))
        return alias->cache.command;
    return command_cache_fill(&alias->cache, global, alias->prefix->at[0]);
}

/* The alias itself may be deleted while its target runs. */
static Status call_alias(Interp *interp, Args args, void *data) {
    Alias *alias = data;
    if (UNLIKELY(!alias->link))
        return command_fail_missing(interp, args.at[0]);
    Interp *target = alias->target;
    size_t inserted = alias->prefix->count;
    WORDS(words, inserted + args.count - 1);
    words_add(&words, list_items(alias->prefix));
    words_add(&words, args_from(args, 1));
    Command *command = find_target(alias);
    if (target == interp)
        return command_forward_alias(interp, command, words.args, args, inserted);

    interp_enter(target);
    Status status = command_forward_alias(target, command, words.args, args, inserted);
    status = command_run_tail_calls(target, status);
    return interp_leave(target, interp_finish_outermost(target, status), interp);
}

Status alias_check_loop(Interp *interp, Command *command) {
    Command *next = command;
    for (int i = 0; i < LONGEST_CHAIN && next && next->proc == call_alias; i++) {
        Alias *alias = next->data;
        if (alias->target->deleted)
            return interp_fail(interp, NULL,
                               "cannot define or rename alias \"%s\": interpreter deleted",
                               CSTRING(command->name));
        next = find_target(alias);
        if (next == command)
            return interp_fail(interp, "TCL OPERATION INTERP ALIASLOOP",
                               "cannot define or rename alias \"%s\": would create a loop",
                               CSTRING(command->name));
    }
    return TCL_OK;
}

/* An older alias that was renamed may still have the name as its token. */
static void register_alias(Alias *alias, Value name) {
    Table *by_token = &aliases_of(alias->source)->by_token;
    value_store(&alias->token, name);
    while (table_find(by_token, alias->token))
        value_store(&alias->token, value_printf("::%s", CSTRING(alias->token)));
    table_insert(by_token, alias->token)->pointer = alias;

    alias->link = &aliases_of(alias->target)->incoming;
    alias->next = *alias->link;
    if (alias->next)
        alias->next->link = &alias->next;
    *alias->link = alias;
}

static Status install_alias(Interp *interp, Alias *alias, Value name) {
    Interp *source = alias->source;
    alias->command = command_create_global(source, name, call_alias, alias, free_alias);
    if (!alias->command) {
        free_alias(alias);
        return interp_fail(interp, NULL,
                           "cannot define or rename alias \"%s\": interpreter deleted",
                           CSTRING(name));
    }
    if (alias_check_loop(interp, alias->command) != TCL_OK) {
        command_delete(alias->command);
        return TCL_ERROR;
    }
    register_alias(alias, name);
    return interp_return(interp, alias->token);
}

Status alias_create(Interp *interp, Interp *source, Value name, Interp *target, Args prefix) {
    HELD Value held = value_retain(name);
    HELD Value words = value_retain(list_new(prefix));
    List *list;
    TRY(value_to_list(interp, words, &list));
    Alias *alias = NEW(Alias);
    *alias = (Alias){.source = source, .target = target, .prefix = list};
    /* The command that this replaces may take either interpreter with it. */
    interp_retain(source);
    interp_retain(target);
    Status status = install_alias(interp, alias, name);
    interp_release(target);
    interp_release(source);
    return status;
}

bool alias_find(Interp *source, Value token, Interp **target, Args *prefix) {
    Alias *alias = table_get(&aliases_of(source)->by_token, token);
    if (alias) {
        *target = alias->target;
        *prefix = list_items(alias->prefix);
    }
    return alias != NULL;
}

bool alias_delete(Interp *source, Value token) {
    Alias *alias = table_get(&aliases_of(source)->by_token, token);
    if (!alias)
        return false;
    interp_retain(source);
    command_delete(alias->command);
    interp_release(source);
    return true;
}

Value alias_tokens(Interp *source) {
    return list_of_keys(&aliases_of(source)->by_token);
}
