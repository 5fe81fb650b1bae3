/* `trace`: traces whose callbacks are scripts. */
#include "commands/builtins.h"
#include "engine/activation.h"
#include "runtime/command_trace.h"
#include "runtime/eval.h"
#include "runtime/variable_trace.h"
#include "value/keyword.h"
#include "value/list.h"

typedef struct {
    const char *name;
    unsigned flag;
} Operation;

/* Error messages and `trace info` each have their own order. */
typedef struct {
    const char *name;
    Operation operations[5];
    unsigned listing_order[4];
    const char *choices;
} TraceType;

static const TraceType types[] = {
    {"execution",
     {{"enter", ON_ENTER},
      {"leave", ON_LEAVE},
      {"enterstep", ON_ENTER_STEP},
      {"leavestep", ON_LEAVE_STEP}},
     {ON_ENTER, ON_LEAVE, ON_ENTER_STEP, ON_LEAVE_STEP},
     "enter, leave, enterstep, or leavestep"},
    {"command",
     {{"delete", ON_DELETE}, {"rename", ON_RENAME}},
     {ON_RENAME, ON_DELETE},
     "delete or rename"},
    {"variable",
     {{"array", VAR_ON_ARRAY},
      {"read", VAR_ON_READ},
      {"unset", VAR_ON_UNSET},
      {"write", VAR_ON_WRITE}},
     {VAR_ON_ARRAY, VAR_ON_READ, VAR_ON_WRITE, VAR_ON_UNSET},
     "array, read, unset, or write"},
    {0},
};

static const TraceType *const execution_type = &types[0], *const command_type = &types[1],
                              *const variable_type = &types[2];

/* The old commands name an operation on a variable by its first letter. */
static const Operation letters[] = {
    {"r", VAR_ON_READ}, {"w", VAR_ON_WRITE}, {"u", VAR_ON_UNSET}, {"a", VAR_ON_ARRAY}, {0}};

static const char *operation_name(const Operation *operations, unsigned flags) {
    while (operations->name && !(operations->flag & flags))
        operations++;
    return operations->name;
}

/* --- Callbacks --- */

typedef struct {
    Value script;
    bool is_prefix; /* The script is a list in its usual form, so it need not be parsed. */
    bool uses_letters;
} Callback;

static Callback *callback_new(Value script, bool uses_letters) {
    Callback *callback = NEW(Callback);
    *callback = (Callback){value_retain(value_new_text(TEXT(script))), false, uses_letters};
    HELD_LIST List *words = NULL;
    if (value_to_list(NULL, callback->script, &words) == TCL_OK && words->count > 0) {
        HELD Value usual = value_retain(list_new(list_items(words)));
        callback->is_prefix = value_equal(usual, script);
    }
    return callback;
}

static void callback_free(void *data) {
    value_release(((Callback *)data)->script);
    mem_free(data);
}

/* Evaluates the words rather than invoking them, so that `info frame` counts the call. */
static Status run_as_list(Interp *interp, Value prefix, Args arguments) {
    HELD_LIST List *head = NULL;
    Status status = value_to_list(interp, prefix, &head);
    WORDS(words, (head ? head->count : 0) + arguments.count);
    words_add(&words, head ? list_items(head) : (Args){0});
    words_add(&words, arguments);
    return status == TCL_OK ? interp_eval(interp, list_new(words.args)) : status;
}

/* Keeps the arguments. */
static Status callback_run(Interp *interp, const Callback *callback, Args arguments) {
    if (callback->is_prefix && !interp->deleted)
        return run_as_list(interp, callback->script, arguments);
    BUFFER(script);
    buffer_add_value(&script, callback->script);
    bool empty = script.length == 0;
    for (size_t i = 0; i < arguments.count; i++) {
        list_text_add(&script, TEXT(arguments.at[i]));
        value_discard(arguments.at[i]);
    }
    if (script.overflowed)
        return interp_fail_memory(interp);
    return empty || interp->deleted ? TCL_OK : interp_eval_text(interp, buffer_text(&script));
}

static Status on_variable(Interp *interp, const VarAccess *access, void *data) {
    const Callback *callback = data;
    const char *operation =
        operation_name(callback->uses_letters ? letters : variable_type->operations, access->event);
    Args arguments =
        ARGS(access->name, access->key ? access->key : value_empty(), value_new_string(operation));
    /* An access by compiled code has no frame in tclsh, so ours stands in for the callback's. */
    if (callback->is_prefix && !interp->deleted && interp->activation && interp->activation->code)
        return interp_invoke_prefix(interp, callback->script, arguments);
    return callback_run(interp, callback, arguments);
}

static Status on_name_change(Interp *interp, const CommandEvent *event, void *data) {
    return callback_run(
        interp, data,
        ARGS(event->old_name, event->new_name ? event->new_name : value_empty(),
             value_new_string(operation_name(command_type->operations, event->kind))));
}

static Status on_execution(Interp *interp, const CommandEvent *event, void *data) {
    Value call = list_new(event->words);
    Value operation = value_new_string(operation_name(execution_type->operations, event->kind));
    if (event->kind & (ON_ENTER | ON_ENTER_STEP))
        return callback_run(interp, data, ARGS(call, operation));
    return callback_run(interp, data,
                        ARGS(call, value_new_int(event->status), event->result, operation));
}

/* --- Adding, removing and listing --- */

typedef struct {
    const TraceType *type;
    Value name;
    unsigned operations;
    Value script;
    bool uses_letters;
} Request;

static Status find_command(Interp *interp, const Request *request, Command **command) {
    *command = command_from_value(interp, request->name);
    return *command ? TCL_OK : command_fail_unknown(interp, request->name);
}

static CommandTraceProc *command_proc(const Request *request) {
    return request->type == execution_type ? on_execution : on_name_change;
}

static Status add_trace(Interp *interp, const Request *request) {
    if (request->type == variable_type)
        return var_trace_add(
            interp, request->name, NULL, 0,
            (VarTrace){.events = request->operations,
                       .proc = on_variable,
                       .data = callback_new(request->script, request->uses_letters),
                       .free = callback_free});
    Command *command;
    TRY(find_command(interp, request, &command));
    command_trace_add(command, request->operations, command_proc(request),
                      callback_new(request->script, false), callback_free);
    return TCL_OK;
}

static bool is_requested(const Request *request, unsigned operations, const Callback *callback) {
    return operations == request->operations && value_equal(callback->script, request->script);
}

static Status remove_trace(Interp *interp, const Request *request) {
    if (request->type == variable_type) {
        VarTrace *trace = var_traces(interp, request->name, NULL, 0);
        while (trace &&
               !(trace->proc == on_variable && is_requested(request, trace->events, trace->data)))
            trace = trace->next;
        if (trace)
            var_trace_remove(interp, request->name, NULL, 0, trace);
        return TCL_OK;
    }
    Command *command;
    TRY(find_command(interp, request, &command));
    Trace *trace = command->traces;
    while (trace && !(trace->proc == command_proc(request) &&
                      is_requested(request, trace->kinds, trace->data)))
        trace = trace->next;
    if (trace)
        command_trace_remove(command, trace);
    return TCL_OK;
}

static Value describe(const Request *request, unsigned operations, const Callback *callback) {
    BUFFER(names);
    if (request->uses_letters) {
        for (const Operation *letter = letters; letter->name; letter++)
            if (operations & letter->flag)
                buffer_add_string(&names, letter->name);
    } else {
        const TraceType *type = request->type;
        for (size_t i = 0; i < COUNT_OF(type->listing_order); i++)
            if (operations & type->listing_order[i])
                list_text_add(&names,
                              text_of(operation_name(type->operations, type->listing_order[i])));
    }
    return list_new(ARGS(value_new_text(buffer_text(&names)), callback->script));
}

static Status list_traces(Interp *interp, const Request *request) {
    HELD Value list = value_retain(list_new_empty());
    if (request->type == variable_type) {
        for (VarTrace *trace = var_traces(interp, request->name, NULL, 0); trace;
             trace = trace->next)
            if (trace->proc == on_variable)
                list_push(list, describe(request, trace->events, trace->data));
        return interp_return(interp, list);
    }
    Command *command;
    TRY(find_command(interp, request, &command));
    for (const Trace *trace = command->traces; trace; trace = trace->next)
        if (trace->proc == command_proc(request))
            list_push(list, describe(request, trace->kinds, trace->data));
    return interp_return(interp, list);
}

/* --- The subcommands --- */

typedef Status Action(Interp *interp, const Request *request);

static Status read_operations(Interp *interp, Value word, Request *request) {
    HELD_LIST List *names = NULL;
    TRY(value_to_list(interp, word, &names));
    if (names->count == 0)
        return interp_fail(interp, "TCL OPERATION TRACE NOOPS",
                           "bad operation list \"\": must be one or more of %s",
                           request->type->choices);
    for (size_t i = 0; i < names->count; i++) {
        int index;
        TRY(keyword_find_row(interp, names->at[i], request->type->operations, sizeof(Operation),
                             "operation", KEYWORD_EXACT, &index));
        request->operations |= request->type->operations[index].flag;
    }
    return TCL_OK;
}

static Status act_by_type(Interp *interp, Args args, Action *action) {
    int index;
    TRY(keyword_find_row(interp, args.at[1], types, sizeof *types, "option", KEYWORD_ABBREVIATED,
                         &index));
    bool listing = action == list_traces;
    if (args.count != (listing ? 3 : 5)) {
        HELD Value type = value_retain(value_new_string(types[index].name));
        return interp_wrong_args_showing(interp, args, ARGS(args.at[0], type),
                                         listing ? "name" : "name opList command");
    }
    Request request = {&types[index], args.at[2], 0, args.at[args.count - 1], false};
    if (!listing)
        TRY(read_operations(interp, args.at[3], &request));
    return action(interp, &request);
}

static Status act_by_letters(Interp *interp, Args args, Action *action) {
    Request request = {variable_type, args.at[1], 0, args.at[3], true};
    const char *given = CSTRING(args.at[2]);
    if (!*given || given[strspn(given, "rwua")])
        return interp_fail(interp, "TCL OPERATION TRACE BADOPS",
                           "bad operations \"%s\": should be one or more of rwua", given);
    for (const Operation *letter = letters; letter->name; letter++)
        if (strchr(given, *letter->name))
            request.operations |= letter->flag;
    return action(interp, &request);
}

static Status add_command(Interp *interp, Args args) {
    return act_by_type(interp, args, add_trace);
}

static Status info_command(Interp *interp, Args args) {
    return act_by_type(interp, args, list_traces);
}

static Status remove_command(Interp *interp, Args args) {
    return act_by_type(interp, args, remove_trace);
}

static Status variable_command(Interp *interp, Args args) {
    return act_by_letters(interp, args, add_trace);
}

static Status vdelete_command(Interp *interp, Args args) {
    return act_by_letters(interp, args, remove_trace);
}

static Status vinfo_command(Interp *interp, Args args) {
    return list_traces(interp,
                       &(Request){.type = variable_type, .name = args.at[1], .uses_letters = true});
}

static const char *const type_names[] = {"command", "execution", "variable", NULL};

static const Builtin trace_subcommands[] = {
    {"add", "type ?arg ...?", 1, MANY, add_command, "Start watching a variable or a command",
     type_names},
    {"info", "type name", 1, MANY, info_command, "List the traces on a variable or a command",
     type_names},
    {"remove", "type ?arg ...?", 1, MANY, remove_command, "Stop watching a variable or a command",
     type_names},
    {"variable", "name ops command", 3, 3, variable_command, "The old form of trace add variable",
     NULL},
    {"vdelete", "name ops command", 3, 3, vdelete_command, "The old form of trace remove variable",
     NULL},
    {"vinfo", "name", 1, 1, vinfo_command, "The old form of trace info variable", NULL},
    {0},
};

static Status trace_command(Interp *interp, Args args) {
    return builtin_dispatch(interp, args, trace_subcommands, "option");
}

static const Builtin trace_builtins[] = {
    {"trace", "option ?arg ...?", 1, MANY, trace_command,
     "Run a script when a variable or a command is used", NULL},
    {0},
};

void trace_commands_install(Interp *interp) {
    builtin_install(interp, "::", trace_builtins);
    builtin_list_subcommands(interp, "trace", trace_subcommands);
}
