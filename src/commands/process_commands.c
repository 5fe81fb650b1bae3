#include "commands/builtins.h"

#include "commands/support.h"
#include "system/exit.h"
#include "system/process.h"
#include "value/keyword.h"

#include <unistd.h>

static const char *const exec_options[] = {"-ignorestderr", "-keepnewline", "--", NULL};

static Status exec_command(Interp *interp, Args args) {
    enum { IGNORE_STDERR, KEEP_NEWLINE };
    bool given[COUNT_OF(exec_options)] = {0};
    Args words = args_from(args, 1);
    TRY(flags_read(interp, &words, exec_options, KEYWORD_EXACT, given));
    if (words.count == 0)
        return builtin_wrong_args(interp, args);
    if (value_is(words.at[words.count - 1], "&"))
        return process_run_in_background(interp, (Args){words.at, words.count - 1});
    return process_run(interp, words, given[IGNORE_STDERR], given[KEEP_NEWLINE]);
}

static Status pid_command(Interp *interp, Args args) {
    if (args.count == 1)
        return interp_return_int(interp, getpid());
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    return interp_return(interp, process_channel_ids(channel));
}

static Status exit_command(Interp *interp, Args args) {
    int status = 0;
    if (args.count == 2)
        TRY(value_to_int(interp, args.at[1], &status));
    exit_process(status);
}

static const Builtin process_builtins[] = {
    {"exec", "?-option ...? arg ?arg ...?", 1, MANY, exec_command,
     "Run programs, and give their output", exec_options},
    {"exit", "?returnCode?", 0, 1, exit_command, "End the process", NULL},
    {"pid", "?channelId?", 0, 1, pid_command,
     "Give the number of this process, or those of a pipeline", NULL},
    {0},
};

void process_commands_install(Interp *interp) {
    builtin_install(interp, "::", process_builtins);
}
