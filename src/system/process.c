#include "system/process.h"

#include "runtime/interrupt.h"
#include "system/device.h"
#include "system/exit.h"
#include "system/file_channel.h"
#include "system/pipeline.h"
#include "value/list.h"

#include <sys/wait.h>
#include <unistd.h>

enum { REAPING_INTERVAL = 1000000 };

static THREAD_LOCAL TimerId reaping_timer;
static pthread_mutex_t detached_lock = PTHREAD_MUTEX_INITIALIZER;
static pid_t *detached;
static size_t detached_count;

/* Says whether any are still running. */
static bool reap_detached(void) {
    pthread_mutex_lock(&detached_lock);
    size_t running = 0;
    for (size_t i = 0; i < detached_count; i++)
        if (waitpid(detached[i], NULL, WNOHANG) == 0)
            detached[running++] = detached[i];
    detached_count = running;
    pthread_mutex_unlock(&detached_lock);
    return running > 0;
}

void process_reap(void) {
    reap_detached();
}

/* A program that goes on to wait for events, and starts no more children, leaves no zombies. */
static void reap_now_and_then(UNUSED void *data) {
    reaping_timer = reap_detached() ? timer_start(REAPING_INTERVAL, reap_now_and_then, NULL) : 0;
}

void process_detach(pid_t child) {
    pthread_mutex_lock(&detached_lock);
    ARRAY_PUSH(detached, detached_count, child);
    pthread_mutex_unlock(&detached_lock);
    if (!reaping_timer)
        reaping_timer = timer_start(REAPING_INTERVAL, reap_now_and_then, NULL);
}

/* What went wrong with a pipeline's children. */
typedef struct {
    Value code;    /* The errorCode, or NULL if all went well. */
    Value message; /* NULL for no more than an exit status. */
} Failure;

static void free_failure(Failure *failure) {
    value_clear(&failure->code);
    value_clear(&failure->message);
}

static void note_ending(Failure *failure, pid_t child, int status) {
    if (WIFSIGNALED(status)) {
        const char *words = posix_signal_message(WTERMSIG(status));
        value_store(&failure->code,
                    list_new(ARGS(value_new_string("CHILDKILLED"), value_new_int(child),
                                  value_new_string(posix_signal_name(WTERMSIG(status))),
                                  value_new_string(words))));
        value_store(&failure->message, value_printf("child killed: %s\n", words));
    } else if (WEXITSTATUS(status) != 0) {
        value_store(&failure->code,
                    value_printf("CHILDSTATUS %d %d", (int)child, WEXITSTATUS(status)));
    }
}

/* Those that it has not waited for stay in the pipeline. */
static Status wait_for_children(Interp *interp, Pipeline *pipeline, Failure *failure) {
    while (pipeline->child_count > 0) {
        pid_t child = pipeline->children[0];
        int status;
        if (interp)
            TRY(interrupt_poll(interp));
        pid_t ended = waitpid(child, &status, 0);
        if (ended < 0 && errno == EINTR)
            continue;
        memmove(pipeline->children, pipeline->children + 1, --pipeline->child_count * sizeof child);
        if (ended < 0)
            return posix_fail(interp, errno, "error waiting for process to exit");
        note_ending(failure, child, status);
    }
    return TCL_OK;
}

/* Appends all that the descriptor has, and closes it. */
static Status read_to_end(Interp *interp, int *descriptor, Buffer *out, const char *action) {
    if (*descriptor < 0)
        return TCL_OK;
    HELD_CHANNEL Channel *channel =
        channel_retain(file_channel_adopt_as(*descriptor, TCL_READABLE, ""));
    *descriptor = -1;
    channel->last_user = interp;
    Status status = TCL_OK;
    if (channel_read_text(channel, SIZE_MAX, out) < 0)
        status = channel->interrupted ? TCL_ERROR : posix_fail(interp, errno, "%s", action);
    channel_close(NULL, channel);
    return status;
}

/* Waits for the children, and appends what they have to complain of. `*code` is left NULL if there
 * is nothing. */
static Status finish_pipeline(Interp *interp, Pipeline *pipeline, Buffer *out, Value *code) {
    SCOPED(free_failure) Failure failure = {0};
    TRY(wait_for_children(interp, pipeline, &failure));
    size_t start = out->length;
    if (pipeline->errors >= 0 && lseek(pipeline->errors, 0, SEEK_END) > 0) {
        lseek(pipeline->errors, 0, SEEK_SET);
        TRY(read_to_end(interp, &pipeline->errors, out, "error reading stderr output file"));
    }
    if (out->length == start && failure.message)
        buffer_add_value(out, failure.message);
    else if (out->length == start && failure.code)
        buffer_add_string(out, "child process exited abnormally");
    if (out->length > start)
        value_store(code, failure.code ? failure.code : value_new_string("NONE"));
    return TCL_OK;
}

Status process_run(Interp *interp, Args words, bool ignore_stderr, bool keep_newline) {
    SCOPED(pipeline_abandon) Pipeline pipeline;
    TRY(pipeline_start(interp, words, TCL_STDOUT | (ignore_stderr ? 0 : TCL_STDERR), &pipeline));
    BUFFER(output);
    TRY(read_to_end(interp, &pipeline.from_output, &output, "error reading output from command"));
    HELD Value code = NULL;
    TRY(finish_pipeline(interp, &pipeline, &output, &code));
    if (!keep_newline && output.length > 0 && output.at[output.length - 1] == '\n')
        output.length--;
    Value result;
    TRY(value_from_buffer(interp, &output, &result));
    return code ? interp_fail_with(interp, code, result) : interp_return(interp, result);
}

static Value list_children(const Pipeline *pipeline) {
    Value list = list_new_empty();
    for (size_t i = 0; i < pipeline->child_count; i++)
        list_push(list, value_new_int(pipeline->children[i]));
    return list;
}

Status process_run_in_background(Interp *interp, Args words) {
    SCOPED(pipeline_abandon) Pipeline pipeline;
    TRY(pipeline_start(interp, words, 0, &pipeline));
    return interp_return(interp, list_children(&pipeline));
}

typedef struct {
    Device device; /* It has taken over the pipeline's two pipes. */
    Pipeline pipeline;
} PipeDevice;

static Status wait_at_close(Interp *interp, Pipeline *pipeline) {
    BUFFER(complaint);
    HELD Value code = NULL;
    TRY(finish_pipeline(interp, pipeline, &complaint, &code));
    if (!code || !interp)
        return TCL_OK;
    return interp_fail_with(interp, code, value_new_text(buffer_text(&complaint)));
}

static int close_pipes(void *data, Tcl_Interp *interp, int sides) {
    PipeDevice *pipes = data;
    int error = device_close(&pipes->device, sides ? sides : TCL_READABLE | TCL_WRITABLE);
    if (sides)
        return error;
    bool waits = !pipes->device.channel->nonblocking && !exit_in_progress();
    if (waits && wait_at_close((Interp *)interp, &pipes->pipeline) != TCL_OK && !error)
        error = ECHILD;
    pipeline_abandon(&pipes->pipeline);
    process_reap();
    mem_free(pipes);
    return error;
}

static const Tcl_ChannelType pipe_type = {
    .typeName = "pipe",
    DEVICE_PROCS,
    .closeProc = TCL_CLOSE2PROC,
    .close2Proc = close_pipes,
};

static Status check_mode(Interp *interp, const Pipeline *pipeline, int flags) {
    if ((flags & TCL_STDOUT) && pipeline->from_output < 0)
        return interp_fail(interp, "TCL OPERATION EXEC BADREDIRECT",
                           "can't read output from command: standard output was redirected");
    if ((flags & TCL_STDIN) && pipeline->to_input < 0)
        return interp_fail(interp, "TCL OPERATION EXEC BADREDIRECT",
                           "can't write input to command: standard input was redirected");
    return TCL_OK;
}

Status process_open_channel(Interp *interp, Args words, int flags, Channel **channel) {
    Pipeline pipeline;
    TRY(pipeline_start(interp, words, flags, &pipeline));
    if ((flags & TCL_ENFORCE_MODE) && check_mode(interp, &pipeline, flags) != TCL_OK) {
        pipeline_abandon(&pipeline);
        return TCL_ERROR;
    }
    PipeDevice *pipes = NEW(PipeDevice);
    *pipes = (PipeDevice){{.input = pipeline.from_output, .output = pipeline.to_input}, pipeline};
    pipes->pipeline.from_output = pipes->pipeline.to_input = -1;
    int mode = (pipeline.from_output >= 0 ? TCL_READABLE : 0) |
               (pipeline.to_input >= 0 ? TCL_WRITABLE : 0);
    BUFFER(name);
    if (!mode)
        buffer_printf(&name, "pipe%d", (int)pipeline.children[0]);
    *channel = device_open_channel(&pipes->device, &pipe_type, mode ? NULL : buffer_text(&name).at,
                                   "file", mode);
    return TCL_OK;
}

Value process_channel_ids(Channel *channel) {
    const Layer *device = channel->bottom;
    return device->type == &pipe_type ? list_children(&((PipeDevice *)device->data)->pipeline)
                                      : list_new_empty();
}
