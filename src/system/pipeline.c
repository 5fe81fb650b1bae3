#include "system/pipeline.h"

#include "system/path.h"
#include "system/process.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { INPUT, OUTPUT, ERRORS, STREAM_COUNT };

typedef struct {
    size_t first_word, word_count;
    bool pipes_errors; /* It is followed by |& rather than |. */
} Stage;

/* The words, taken apart. */
typedef struct {
    Value *words; /* Those that are no operators or their targets. */
    size_t word_count;
    Stage *stages;
    size_t stage_count;
    int streams[STREAM_COUNT]; /* Owned; -1 if there is no redirection. */
    bool errors_join_output;
} Plan;

static void free_plan(Plan *plan) {
    mem_free(plan->words);
    mem_free(plan->stages);
    for (int i = 0; i < STREAM_COUNT; i++)
        descriptor_close(&plan->streams[i]);
}

/* A copy that lies above the standard descriptors, so that setting those up cannot overwrite it. */
static int copy_descriptor(int descriptor) {
    return fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
}

static int lift_descriptor(int descriptor) {
    if (descriptor < 0 || descriptor > STDERR_FILENO)
        return descriptor;
    SCOPED(descriptor_close) int low = descriptor;
    return copy_descriptor(low);
}

static Status make_pipe(Interp *interp, int *reader, int *writer) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return posix_fail(interp, errno, "couldn't create pipe");
    *reader = lift_descriptor(ends[0]);
    *writer = lift_descriptor(ends[1]);
    return *reader < 0 || *writer < 0 ? posix_fail(interp, EMFILE, "couldn't create pipe") : TCL_OK;
}

static int make_temporary_file(void) {
#ifdef MFD_CLOEXEC
    int in_memory = memfd_create("pinion", MFD_CLOEXEC);
    if (in_memory >= 0)
        return lift_descriptor(in_memory);
#endif
    BUFFER(name);
    const char *directory = getenv("TMPDIR");
    buffer_printf(&name, "%s/pinionXXXXXX", directory && *directory ? directory : "/tmp");
    int file = mkostemp((char *)buffer_text(&name).at, O_CLOEXEC);
    if (file >= 0)
        unlink(name.at);
    return lift_descriptor(file);
}

static Status open_literal(Interp *interp, Text text, int *file) {
    BUFFER(bytes);
    encoding_encode(NULL, text, &bytes);
    if (bytes.overflowed)
        return interp_fail_memory(interp);
    *file = make_temporary_file();
    if (*file < 0 || !descriptor_write_all(*file, bytes.at, bytes.length) ||
        lseek(*file, 0, SEEK_SET) != 0)
        return posix_fail(interp, errno, "couldn't create input file for command");
    return TCL_OK;
}

static Status open_file(Interp *interp, Text name, int flags, int *file) {
    HELD Value path = value_retain(value_new_text(name));
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, path, &native));
    *file = lift_descriptor(open(native, flags | O_CLOEXEC, 0666));
    if (*file < 0)
        return posix_fail(interp, errno, "couldn't %s file \"%s\"",
                          flags == O_RDONLY ? "read" : "write", CSTRING(path));
    return TCL_OK;
}

static Status open_channel(Interp *interp, const char *name, int direction, int *file) {
    Channel *channel;
    TRY(channel_find(interp, name, &channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    int descriptor = channel->mode & direction ? channel_descriptor(channel, direction) : -1;
    if (descriptor < 0)
        return interp_fail(interp, "TCL OPERATION EXEC BADCHAN",
                           "channel \"%s\" wasn't opened for %s", channel->name,
                           direction == TCL_READABLE ? "reading" : "writing");
    *file = copy_descriptor(descriptor);
    if (*file < 0)
        return posix_fail(interp, errno, "couldn't redirect to channel \"%s\"", name);
    if (direction == TCL_WRITABLE && !channel->out.copy && !channel_flush(channel))
        return channel_fail(interp, channel, "error flushing");
    return TCL_OK;
}

typedef enum { FROM_FILE, FROM_LITERAL, TO_FILE, TO_END_OF_FILE, WITH_CHANNEL } Target;

typedef struct {
    char symbol[4];
    int stream;
    Target target;
    bool takes_errors_too;
} Redirection;

/* Each comes before those that are prefixes of it. */
static const Redirection redirections[] = {
    {"<<", INPUT, FROM_LITERAL, false},    {"<@", INPUT, WITH_CHANNEL, false},
    {"<", INPUT, FROM_FILE, false},        {">>&", OUTPUT, TO_END_OF_FILE, true},
    {">>", OUTPUT, TO_END_OF_FILE, false}, {">&@", OUTPUT, WITH_CHANNEL, true},
    {">&", OUTPUT, TO_FILE, true},         {">@", OUTPUT, WITH_CHANNEL, false},
    {">", OUTPUT, TO_FILE, false},         {"2>>", ERRORS, TO_END_OF_FILE, false},
    {"2>@", ERRORS, WITH_CHANNEL, false},  {"2>", ERRORS, TO_FILE, false},
};

static const Redirection *find_redirection(Text word) {
    for (size_t i = 0; i < COUNT_OF(redirections); i++)
        if (text_starts_with(word, text_of(redirections[i].symbol)))
            return &redirections[i];
    return NULL;
}

/* `target` is followed by a zero byte. */
static Status redirect(Interp *interp, Plan *plan, const Redirection *how, Text target) {
    int *file = &plan->streams[how->stream];
    descriptor_close(file);
    switch (how->target) {
    case FROM_FILE: return open_file(interp, target, O_RDONLY, file);
    case FROM_LITERAL: return open_literal(interp, target, file);
    case TO_FILE: TRY(open_file(interp, target, O_WRONLY | O_CREAT | O_TRUNC, file)); break;
    case TO_END_OF_FILE: TRY(open_file(interp, target, O_WRONLY | O_CREAT | O_APPEND, file)); break;
    case WITH_CHANNEL:
        TRY(open_channel(interp, target.at, how->stream == INPUT ? TCL_READABLE : TCL_WRITABLE,
                         file));
        break;
    }
    if (how->takes_errors_too) {
        descriptor_close(&plan->streams[ERRORS]);
        plan->streams[ERRORS] = copy_descriptor(*file);
    }
    return TCL_OK;
}

static Status end_stage(Interp *interp, Plan *plan, bool pipes_errors) {
    const Stage *previous = plan->stage_count ? &plan->stages[plan->stage_count - 1] : NULL;
    size_t first = previous ? previous->first_word + previous->word_count : 0;
    if (first == plan->word_count)
        return interp_fail(interp, "TCL OPERATION EXEC PIPESYNTAX",
                           "illegal use of | or |& in command");
    ARRAY_PUSH(plan->stages, plan->stage_count,
               (Stage){first, plan->word_count - first, pipes_errors});
    return TCL_OK;
}

static Status make_plan(Interp *interp, Args words, Plan *plan) {
    for (size_t i = 0; i < words.count; i++) {
        Text word = TEXT(words.at[i]);
        bool is_last = i + 1 == words.count;
        const Redirection *how = find_redirection(word);
        if (text_is(word, "|") || text_is(word, "|&")) {
            TRY(end_stage(interp, plan, word.length == 2));
        } else if (text_is(word, "2>@1")) {
            if (!is_last)
                return interp_fail(interp, "TCL OPERATION EXEC PIPESYNTAX",
                                   "must specify \"2>@1\" as last word in command");
            plan->errors_join_output = true;
        } else if (!how) {
            ARRAY_PUSH(plan->words, plan->word_count, words.at[i]);
        } else if (word.length > strlen(how->symbol)) {
            TRY(redirect(interp, plan, how, text_of(word.at + strlen(how->symbol))));
        } else if (is_last) {
            return interp_fail(interp, "TCL OPERATION EXEC SYNTAX",
                               "can't specify \"%s\" as last word in command", word.at);
        } else {
            TRY(redirect(interp, plan, how, TEXT(words.at[++i])));
        }
    }
    return end_stage(interp, plan, false);
}

/* Gives an error number. */
static int spawn(char **arguments, const int streams[STREAM_COUNT], pid_t *child) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAM_COUNT; i++)
        if (streams[i] >= 0)
            posix_spawn_file_actions_adddup2(&actions, streams[i], i);

    /* The child starts as if from a shell, whatever this process ignores or blocks. */
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);

    int error = posix_spawnp(child, arguments[0], &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* As in execvp(), a file with no #! line is a shell script. Its arguments are not reinterpreted. */
static const char *const shell_words[] = {"/bin/sh", "-c", "exec \"$0\" \"$@\""};
enum { SHELL_WORDS = COUNT_OF(shell_words) };

/* A block that starts with `shell_words`, and ends with NULL. */
static void free_arguments(char ***arguments) {
    for (char **argument = *arguments + SHELL_WORDS; *argument; argument++)
        mem_free(*argument);
    mem_free(*arguments);
}

static Status start_program(Interp *interp, Args words, const int streams[STREAM_COUNT],
                            Pipeline *pipeline) {
    SCOPED(free_arguments)
    char **block = mem_alloc_zeroed((SHELL_WORDS + words.count + 1) * sizeof *block);
    memcpy(block, shell_words, sizeof shell_words);
    char **arguments = block + SHELL_WORDS;
    TRY(path_to_native(interp, words.at[0], &arguments[0]));
    for (size_t i = 1; i < words.count; i++) {
        if (strstr(CSTRING(words.at[i]), "\xC0\x80"))
            return interp_fail(interp, "TCL OPERATION EXEC ARGUMENT",
                               "couldn't execute \"%s\": argument %zu has a zero character",
                               CSTRING(words.at[0]), i);
        arguments[i] = encoding_value_to_native(words.at[i]);
    }
    pid_t child;
    int error = spawn(arguments, streams, &child);
    if (error == ENOEXEC)
        error = spawn(block, streams, &child);
    if (error)
        return posix_fail(interp, error, "couldn't execute \"" TEXT_FORMAT "\"",
                          TEXT_ARGS(text_clip(TEXT(words.at[0]), 150)));
    ARRAY_PUSH(pipeline->children, pipeline->child_count, child);
    return TCL_OK;
}

/* Makes whatever was asked for and not redirected. */
static Status capture_streams(Interp *interp, Plan *plan, int captured, Pipeline *pipeline) {
    static const int flags[STREAM_COUNT] = {TCL_STDIN, TCL_STDOUT, TCL_STDERR};
    int *streams = plan->streams;
    if (streams[INPUT] < 0 && (captured & TCL_STDIN))
        TRY(make_pipe(interp, &streams[INPUT], &pipeline->to_input));
    if (streams[OUTPUT] < 0 && (captured & TCL_STDOUT))
        TRY(make_pipe(interp, &pipeline->from_output, &streams[OUTPUT]));
    if (streams[ERRORS] < 0 && (captured & TCL_STDERR) && !plan->errors_join_output) {
        pipeline->errors = make_temporary_file();
        if (pipeline->errors < 0 || (streams[ERRORS] = copy_descriptor(pipeline->errors)) < 0)
            return posix_fail(interp, errno, "couldn't create error file for command");
    }
    for (int i = 0; i < STREAM_COUNT; i++) {
        Channel *standard = streams[i] < 0 ? channel_standard(flags[i]) : NULL;
        if (standard)
            streams[i] = copy_descriptor(
                channel_descriptor(standard, i == INPUT ? TCL_READABLE : TCL_WRITABLE));
    }
    return TCL_OK;
}

static Status start_stages(Interp *interp, Plan *plan, Pipeline *pipeline) {
    for (size_t i = 0; i < plan->stage_count; i++) {
        const Stage *stage = &plan->stages[i];
        SCOPED(descriptor_close) int input = plan->streams[INPUT];
        SCOPED(descriptor_close) int to_next = -1;
        plan->streams[INPUT] = -1;
        if (i + 1 < plan->stage_count)
            TRY(make_pipe(interp, &plan->streams[INPUT], &to_next));
        int output = to_next >= 0 ? to_next : plan->streams[OUTPUT];
        int errors = stage->pipes_errors
                         ? output
                         : plan->streams[plan->errors_join_output ? OUTPUT : ERRORS];
        TRY(start_program(interp, (Args){plan->words + stage->first_word, stage->word_count},
                          (int[]){input, output, errors}, pipeline));
    }
    return TCL_OK;
}

Status pipeline_start(Interp *interp, Args words, int captured, Pipeline *pipeline) {
    process_reap();
    *pipeline = (Pipeline){.to_input = -1, .from_output = -1, .errors = -1};
    SCOPED(free_plan) Plan plan = {.streams = {-1, -1, -1}};
    TRY(make_plan(interp, words, &plan));
    if (capture_streams(interp, &plan, captured, pipeline) == TCL_OK &&
        start_stages(interp, &plan, pipeline) == TCL_OK)
        return TCL_OK;
    pipeline_abandon(pipeline);
    return TCL_ERROR;
}

void pipeline_abandon(Pipeline *pipeline) {
    descriptor_close(&pipeline->to_input);
    descriptor_close(&pipeline->from_output);
    descriptor_close(&pipeline->errors);
    for (size_t i = 0; i < pipeline->child_count; i++)
        process_detach(pipeline->children[i]);
    mem_free(pipeline->children);
    pipeline->children = NULL;
    pipeline->child_count = 0;
}
