/* `interp`, and the command that each child has in its parent. The second runs the functions of the
 * first, with the child's path put in as their first argument. */
#include "commands/builtins.h"
#include "commands/children.h"
#include "commands/support.h"
#include "runtime/alias.h"
#include "runtime/eval.h"
#include "runtime/interrupt.h"
#include "system/channel.h"
#include "system/environment.h"
#include "system/event.h"
#include "value/keyword.h"
#include "value/string.h"
#include "value/table_keys.h"

/* The attachment that stands for `interp debug -frame`, which cannot be turned off. Source
 * positions are always kept, so the switch is only recorded. */
static const char debug_frame[] = "pinion:debug frame";

/* The interpreter that the first argument names; without one, the current interpreter. */
static Status find_subject(Interp *interp, Args args, Interp **subject) {
    *subject = interp;
    return args.count > 1 ? child_find(interp, args.at[1], subject) : TCL_OK;
}

/* The same for what a safe interpreter may not do, which then fails with `refusal`. */
static Status find_subject_if_trusted(Interp *interp, Args args, const char *refusal,
                                      Interp **subject) {
    TRY(find_subject(interp, args, subject));
    return interp->safe ? interp_fail(interp, "TCL OPERATION INTERP UNSAFE", "%s", refusal)
                        : TCL_OK;
}

static Value unused_child_name(Interp *interp) {
    for (int number = 0;; number++) {
        Value name = value_printf("interp%d", number);
        if (!command_find(interp->frame->ns, TEXT(name)) && !child_lookup(interp, name))
            return name;
        value_discard(name);
    }
}

static const char *const create_options[] = {"-safe", "--", NULL};

static Status interp_create_command(Interp *interp, Args args) {
    HELD Value path = NULL;
    bool safe = false, options_over = false;
    for (size_t i = 1; i < args.count; i++) {
        if (!options_over && word_is_option(args.at[i])) {
            int option;
            TRY(keyword_find(interp, args.at[i], create_options, "option", &option));
            *(option == 0 ? &safe : &options_over) = true;
        } else if (path) {
            return builtin_wrong_args(interp, args);
        } else {
            path = value_retain(args.at[i]);
        }
    }
    if (!path)
        path = value_retain(unused_child_name(interp));
    Interp *child;
    TRY(child_create(interp, path, safe, &child));
    Value debugging = environment_get("TCL_INTERP_DEBUG_FRAME");
    if (debugging) {
        value_discard(debugging);
        interp_attach(child, debug_frame, child, NULL);
    }
    return interp_return(interp, path);
}

static Status interp_delete_command(Interp *interp, Args args) {
    for (size_t i = 1; i < args.count; i++) {
        Interp *child;
        TRY(child_find(interp, args.at[i], &child));
        if (child == interp)
            return interp_fail(interp, "TCL OPERATION INTERP DELETESELF",
                               "cannot delete the current interpreter");
        child_delete(child);
    }
    return TCL_OK;
}

static Status interp_exists_command(Interp *interp, Args args) {
    return interp_return_bool(interp, args.count == 1 || child_lookup(interp, args.at[1]));
}

static Status interp_children_command(Interp *interp, Args args) {
    Interp *parent;
    TRY(find_subject(interp, args, &parent));
    return interp_return(interp, child_names(parent));
}

static Status interp_eval_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject(interp, args, &child));
    Value script;
    TRY(script_from_words(interp, args_from(args, 2), &script));
    interp_enter(child);
    Interp *outer_visitor = child->visitor;
    child->visitor = child == interp ? outer_visitor : interp;
    Status status = interp_eval(child, script);
    child->visitor = outer_visitor;
    return interp_leave(child, interp_finish_outermost(child, status), interp);
}

static Status describe_or_delete_alias(Interp *interp, Interp *source, Args args) {
    Value token = args.at[2];
    if (args.count == 3) {
        Interp *target;
        Args prefix;
        return alias_find(source, token, &target, &prefix) ? interp_return(interp, list_new(prefix))
                                                           : TCL_OK;
    }
    if (args.count > 4 || !string_is_empty(args.at[3]))
        return builtin_wrong_args(interp, args);
    if (alias_delete(source, token))
        return TCL_OK;
    return interp_fail_about(interp, "TCL LOOKUP ALIAS", CSTRING(token), "alias \"%s\" not found",
                             CSTRING(token));
}

static Status interp_alias_command(Interp *interp, Args args) {
    Interp *source, *target;
    TRY(find_subject(interp, args, &source));
    if (args.count <= 4)
        return describe_or_delete_alias(interp, source, args);
    TRY(child_find(interp, args.at[3], &target));
    return alias_create(interp, source, args.at[2], target, args_from(args, 4));
}

static Status child_alias_command(Interp *interp, Args args) {
    Interp *source;
    TRY(find_subject(interp, args, &source));
    if (args.count == 3 || string_is_empty(args.at[3]))
        return describe_or_delete_alias(interp, source, args);
    return alias_create(interp, source, args.at[2], interp, args_from(args, 3));
}

static Status interp_aliases_command(Interp *interp, Args args) {
    Interp *source;
    TRY(find_subject(interp, args, &source));
    return interp_return(interp, alias_tokens(source));
}

static Status interp_target_command(Interp *interp, Args args) {
    Interp *source, *target;
    TRY(find_subject(interp, args, &source));
    const char *path = CSTRING(args.at[1]), *token = CSTRING(args.at[2]);
    Args prefix;
    if (!alias_find(source, args.at[2], &target, &prefix))
        return interp_fail_about(interp, "TCL LOOKUP ALIAS", token,
                                 "alias \"%s\" in path \"%s\" not found", token, path);
    Value target_path = child_path(interp, target);
    if (!target_path)
        return interp_fail(
            interp, "TCL OPERATION INTERP TARGETSHROUDED",
            "target interpreter for alias \"%s\" in path \"%s\" is not my descendant", token, path);
    return interp_return(interp, target_path);
}

static Status report_from(Interp *subject, Status status, Interp *interp) {
    return status == TCL_OK || subject == interp ? status : error_transfer(subject, status, interp);
}

static Status interp_hide_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject_if_trusted(
        interp, args, "permission denied: safe interpreter cannot hide commands", &child));
    return report_from(child, command_hide(child, args.at[2], args.at[args.count - 1]), interp);
}

static Status interp_expose_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject_if_trusted(
        interp, args, "permission denied: safe interpreter cannot expose commands", &child));
    return report_from(child, command_expose(child, args.at[2], args.at[args.count - 1]), interp);
}

static Status interp_hidden_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject(interp, args, &child));
    return interp_return(interp, list_of_keys(&child->hidden_commands));
}

static Status invoke_logged(Interp *interp, Command *command, Args words) {
    Status status = command_invoke(interp, command, words);
    if (status == TCL_ERROR) {
        HELD Value call = value_retain(list_new(words));
        error_log_command(interp, TEXT(call));
    }
    return status;
}

static Status invoke_hidden(Interp *child, Value namespace_name, Args words) {
    Command *command = table_get(&child->hidden_commands, words.at[0]);
    if (!command)
        return interp_fail_about(child, "TCL LOOKUP HIDDENTOKEN", CSTRING(words.at[0]),
                                 "invalid hidden command name \"%s\"", CSTRING(words.at[0]));
    if (!namespace_name)
        return invoke_logged(child, command, words);
    Namespace *ns = namespace_find(child->global, TEXT(namespace_name));
    if (!ns) {
        HELD Value absolute = value_retain(value_printf("::%s", CSTRING(namespace_name)));
        TRY(namespace_create(child, TEXT(absolute), &ns));
    }
    Frame frame;
    frame_push(child, &frame, ns, (Args){0});
    Status status = invoke_logged(child, command, words);
    frame_pop(child, &frame);
    return status;
}

static const char *const invoke_options[] = {"-global", "-namespace", "--", NULL};

static Status interp_invokehidden_command(Interp *interp, Args args) {
    enum { OPTION_GLOBAL, OPTION_NAMESPACE, OPTION_END };
    Value namespace_name = NULL;
    size_t first = 2;
    for (int option = 0;
         option != OPTION_END && first < args.count && word_is_option(args.at[first]);) {
        TRY(keyword_find(interp, args.at[first++], invoke_options, "option", &option));
        if (option == OPTION_GLOBAL)
            namespace_name = value_empty();
        else if (option == OPTION_NAMESPACE && first < args.count)
            namespace_name = args.at[first++];
    }
    if (first == args.count)
        return builtin_wrong_args(interp, args);
    Interp *child;
    TRY(find_subject_if_trusted(
        interp, args, "not allowed to invoke hidden commands from safe interpreter", &child));
    Args words = args_from(args, first);
    if (child == interp)
        return invoke_hidden(interp, namespace_name, words);
    interp_enter(child);
    return interp_leave(child, invoke_hidden(child, namespace_name, words), interp);
}

static Status interp_issafe_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject(interp, args, &child));
    return interp_return_bool(interp, child->safe);
}

static Status interp_marktrusted_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject_if_trusted(interp, args,
                                "permission denied: safe interpreter cannot mark trusted", &child));
    child->safe = false;
    return TCL_OK;
}

static Status interp_bgerror_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject(interp, args, &child));
    if (args.count > 2) {
        size_t length;
        if (list_length(NULL, args.at[2], &length) != TCL_OK || length == 0)
            return interp_fail(interp, "TCL OPERATION INTERP BGERRORFORMAT",
                               "cmdPrefix must be list of length >= 1");
        background_error_set_handler(child, args.at[2]);
    }
    return interp_return(interp, background_error_handler(child));
}

static const char *const cancel_options[] = {"-unwind", "--", NULL};

static Status interp_cancel_command(Interp *interp, Args args) {
    enum { UNWIND };
    bool given[COUNT_OF(cancel_options)] = {0};
    Args words = args_from(args, 1);
    TRY(flags_read(interp, &words, cancel_options, KEYWORD_ABBREVIATED, given));
    if (words.count > 2)
        return builtin_wrong_args(interp, args);
    Interp *child = interp;
    if (words.count > 0)
        TRY(child_find(interp, words.at[0], &child));
    interrupt_cancel(child, words.count > 1 ? CSTRING(words.at[1]) : NULL, given[UNWIND]);
    return child == interp ? interrupt_handle(interp) : TCL_OK;
}

static const char *const debug_options[] = {"-frame", NULL};

static Status interp_debug_command(Interp *interp, Args args) {
    Interp *child;
    TRY(find_subject(interp, args, &child));
    int option;
    bool turn_on = false;
    if (args.count > 2)
        TRY(keyword_find(interp, args.at[2], debug_options, "debug option", &option));
    if (args.count > 3)
        TRY(value_to_boolean(interp, args.at[3], &turn_on));
    if (turn_on)
        interp_attach(child, debug_frame, child, NULL);
    Value is_on = value_from_bool(interp_attachment(child, debug_frame) != NULL);
    return interp_return(
        interp, args.count > 2 ? is_on : list_new(ARGS(value_new_string("-frame"), is_on)));
}

static Status interp_limit_command(Interp *interp, Args args) {
    return child_limit(interp, args, (Args){args.at, 3});
}

static Status child_limit_command(Interp *interp, Args args) {
    return child_limit(interp, args, ARGS(args.at[0], args.at[2]));
}

static Status interp_recursionlimit_command(Interp *interp, Args args) {
    Interp *child;
    if (args.count == 2) {
        TRY(find_subject(interp, args, &child));
        return interp_return_int(interp, child->max_depth);
    }
    TRY(find_subject_if_trusted(
        interp, args, "permission denied: safe interpreters cannot change recursion limit",
        &child));
    int limit;
    TRY(value_to_int(interp, args.at[2], &limit));
    if (limit <= 0)
        return interp_fail(interp, "TCL OPERATION INTERP BADLIMIT", "recursion limit must be > 0");
    child->max_depth = limit;
    if (child == interp && interp->depth > limit)
        return interp_fail(interp, "TCL RECURSION", "falling back due to new recursion limit");
    return interp_return(interp, args.at[2]);
}

static Status pass_channel(Interp *interp, Args args, bool keep) {
    Interp *source, *destination;
    TRY(find_subject(interp, args, &source));
    Channel *channel;
    TRY(report_from(source, channel_find(source, CSTRING(args.at[2]), &channel), interp));
    TRY(child_find(interp, args.at[3], &destination));
    channel_register(destination, channel);
    if (keep)
        return TCL_OK;
    interp_retain(source);
    Status status = report_from(source, channel_unregister(source, channel), interp);
    interp_release(source);
    return status;
}

static Status interp_share_command(Interp *interp, Args args) {
    return pass_channel(interp, args, true);
}

static Status interp_transfer_command(Interp *interp, Args args) {
    return pass_channel(interp, args, false);
}

static const char *const limit_options[] = {"commands", "time",          "-command", "-granularity",
                                            "-value",   "-milliseconds", "-seconds", NULL};

static const Builtin interp_subcommands[] = {
    {"alias", "slavePath slaveCmd ?masterPath masterCmd? ?arg ...?", 2, MANY, interp_alias_command,
     "Make, describe or delete a command that calls another", NULL},
    {"aliases", "?path?", 0, 1, interp_aliases_command, "List an interpreter's aliases", NULL},
    {"bgerror", "path ?cmdPrefix?", 1, 2, interp_bgerror_command,
     "Give or set the handler of background errors", NULL},
    {"cancel", "?-unwind? ?--? ?path? ?result?", 0, MANY, interp_cancel_command,
     "Make the running script fail", cancel_options},
    {"children", "?path?", 0, 1, interp_children_command, "List an interpreter's children", NULL},
    {"create", "?-safe? ?--? ?path?", 0, MANY, interp_create_command, "Make a child interpreter",
     create_options},
    {"debug", "path ?-frame ?bool??", 1, 3, interp_debug_command,
     "Give or set the switch for detailed frames", debug_options},
    {"delete", "?path ...?", 0, MANY, interp_delete_command, "Delete interpreters", NULL},
    {"eval", "path arg ?arg ...?", 2, MANY, interp_eval_command, "Run a script in an interpreter",
     NULL},
    {"exists", "?path?", 0, 1, interp_exists_command, "Tell whether an interpreter exists", NULL},
    {"expose", "path hiddenCmdName ?cmdName?", 2, 3, interp_expose_command,
     "Make a hidden command an ordinary one", NULL},
    {"hide", "path cmdName ?hiddenCmdName?", 2, 3, interp_hide_command,
     "Put a command out of its interpreter's reach", NULL},
    {"hidden", "?path?", 0, 1, interp_hidden_command, "List hidden commands", NULL},
    {"issafe", "?path?", 0, 1, interp_issafe_command, "Tell whether an interpreter is safe", NULL},
    {"invokehidden", "path ?-namespace ns? ?-global? ?--? cmd ?arg ..?", 2, MANY,
     interp_invokehidden_command, "Call a hidden command", invoke_options},
    {"limit", "path limitType ?-option value ...?", 2, MANY, interp_limit_command,
     "Give or set a limit on commands or time", limit_options},
    {"marktrusted", "path", 1, 1, interp_marktrusted_command,
     "Stop treating an interpreter as safe", NULL},
    {"recursionlimit", "path ?newlimit?", 1, 2, interp_recursionlimit_command,
     "Give or set how deeply calls may nest", NULL},
    {"slaves", "?path?", 0, 1, interp_children_command, "The older name of children", NULL},
    {"share", "srcPath channelId destPath", 3, 3, interp_share_command,
     "Let another interpreter use a channel too", NULL},
    {"target", "path alias", 2, 2, interp_target_command,
     "Give the path of the interpreter that an alias calls", NULL},
    {"transfer", "srcPath channelId destPath", 3, 3, interp_transfer_command,
     "Move a channel to another interpreter", NULL},
    {0},
};

/* The counts of arguments include the path, which the usage leaves out. */
static const Builtin child_subcommands[] = {
    {"alias", "aliasName ?targetName? ?arg ...?", 2, MANY, child_alias_command, NULL, NULL},
    {"aliases", "", 1, 1, interp_aliases_command, NULL, NULL},
    {"bgerror", "?cmdPrefix?", 1, 2, interp_bgerror_command, NULL, NULL},
    {"debug", "?-frame ?bool??", 1, 3, interp_debug_command, NULL, NULL},
    {"eval", "arg ?arg ...?", 2, MANY, interp_eval_command, NULL, NULL},
    {"expose", "hiddenCmdName ?cmdName?", 2, 3, interp_expose_command, NULL, NULL},
    {"hide", "cmdName ?hiddenCmdName?", 2, 3, interp_hide_command, NULL, NULL},
    {"hidden", "", 1, 1, interp_hidden_command, NULL, NULL},
    {"issafe", "", 1, 1, interp_issafe_command, NULL, NULL},
    {"invokehidden", "?-namespace ns? ?-global? ?--? cmd ?arg ..?", 2, MANY,
     interp_invokehidden_command, NULL, NULL},
    {"limit", "limitType ?-option value ...?", 2, MANY, child_limit_command, NULL, NULL},
    {"marktrusted", "", 1, 1, interp_marktrusted_command, NULL, NULL},
    {"recursionlimit", "?newlimit?", 1, 2, interp_recursionlimit_command, NULL, NULL},
    {0},
};

static const char dispatch_usage[] = "cmd ?arg ...?";

Status child_dispatch(Interp *parent, Value path, Args args) {
    if (args.count < 2)
        return interp_wrong_args(parent, args, 1, dispatch_usage);
    WORDS(words, args.count + 1);
    words_add(&words, ARGS(args.at[0], args.at[1], path));
    words_add(&words, args_from(args, 2));
    return builtin_dispatch(parent, words.args, child_subcommands, "option");
}

static Status interp_command(Interp *interp, Args args) {
    return builtin_dispatch(interp, args, interp_subcommands, "option");
}

static const Builtin interp_builtins[] = {
    {"interp", dispatch_usage, 1, MANY, interp_command, "Make and control other interpreters",
     NULL},
    {0},
};

void interp_commands_install(Interp *interp) {
    builtin_install(interp, "::", interp_builtins);
    builtin_list_subcommands(interp, "interp", interp_subcommands);
}
