/* A channel's life: making it, stacking on it, and closing it. */
#include "system/channel_private.h"

#include "base/thread.h"
#include "runtime/interp.h"
#include "system/exit.h"
#include "value/list.h"
#include "value/string.h"

#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

/* How long the exit waits for a non-blocking device that takes nothing. */
enum { EXIT_PATIENCE_MILLISECONDS = 2000 };

typedef struct CloseHandler {
    Tcl_CloseProc *proc;
    void *data;
} CloseHandler;

static THREAD_LOCAL Channel *newest_channel;
static THREAD_LOCAL bool output_was_lost;

/* A write to a closed pipe is to be an error that a script can catch. */
static void ignore_broken_pipes(void) {
    struct sigaction action;
    if (sigaction(SIGPIPE, NULL, &action) == 0 && action.sa_handler == SIG_DFL)
        signal(SIGPIPE, SIG_IGN);
}

static void finalize_thread(void) {
    exit_finalize_thread();
}

static void tell_thread_action(Layer *layer, int action) {
    Tcl_DriverThreadActionProc *proc = DRIVER_PROC(layer->type, threadActionProc, 4);
    if (proc)
        proc(layer->data, action);
}

void channel_splice(Channel *channel) {
    static THREAD_LOCAL bool thread_is_prepared;
    if (!thread_is_prepared) {
        thread_is_prepared = true;
        ignore_broken_pipes();
        thread_at_exit(finalize_thread);
    }
    if (channel->in_thread_list)
        return;
    channel->in_thread_list = true;
    channel->thread = pthread_self();
    channel->previous = NULL;
    channel->next = newest_channel;
    if (newest_channel)
        newest_channel->previous = channel;
    newest_channel = channel;
    for (Layer *layer = channel->top; layer; layer = layer->below)
        tell_thread_action(layer, TCL_CHANNEL_THREAD_INSERT);
}

static void leave_thread_list(Channel *channel) {
    if (!channel->in_thread_list)
        return;
    channel->in_thread_list = false;
    *(channel->previous ? &channel->previous->next : &newest_channel) = channel->next;
    if (channel->next)
        channel->next->previous = channel->previous;
}

void channel_cut(Channel *channel) {
    if (!channel->in_thread_list)
        return;
    leave_thread_list(channel);
    for (Layer *layer = channel->top; layer; layer = layer->below)
        tell_thread_action(layer, TCL_CHANNEL_THREAD_REMOVE);
}

bool channel_exists(const char *name) {
    for (Channel *channel = newest_channel; channel; channel = channel->next)
        if (!channel->closed && strcmp(channel_public_name(channel), name) == 0)
            return true;
    return false;
}

static Layer *layer_new(Channel *channel, const Tcl_ChannelType *type, void *data) {
    Layer *layer = NEW(Layer);
    *layer = (Layer){channel, type, data, .below = channel->top, .mode_below = channel->mode};
    return layer;
}

Channel *channel_create(const Tcl_ChannelType *type, const char *name, void *data, int mode) {
    Channel *channel = NEW(Channel);
    channel->name = mem_copy_string(name ? name : "");
    channel->top = channel->bottom = layer_new(channel, type, data);
    channel->mode = mode & (TCL_READABLE | TCL_WRITABLE);
    channel->in.converter.encoding = encoding_retain(encoding_system());
    channel->out.converter = channel->in.converter;
    channel->out.line_end = LINE_END_LF;
    channel->buffer_size = DEFAULT_BUFFER_SIZE;
    channel->references = 1; /* Until its device is closed. */
    channel_splice(channel);
    if (*channel->name)
        channel_fill_standard_place(channel);
    return channel;
}

static void free_layers(Layer *layer) {
    while (layer) {
        Layer *below = layer->below;
        byte_queue_free(&layer->unread);
        byte_queue_free(&layer->unwritten);
        mem_free(layer);
        layer = below;
    }
}

void channel_free(Channel *channel) {
    int error = errno;
    free_layers(channel->top);
    free_layers(channel->retired);
    byte_queue_free(&channel->in.queue);
    byte_queue_free(&channel->out.queue);
    encoding_release(channel->in.converter.encoding);
    value_clear(&channel->message);
    value_clear(&channel->deferred_message);
    mem_free(channel->handlers);
    mem_free(channel->close_handlers);
    mem_free(channel->name);
    mem_free(channel);
    errno = error;
}

/* Moves a deferred error to where the running operation reports it from. Zero if there is none. */
static int take_deferred_error(Channel *channel) {
    int error = channel->deferred_error;
    if (error) {
        value_clear(&channel->message);
        channel->message = channel->deferred_message;
        channel->deferred_message = NULL;
        channel->deferred_error = 0;
    }
    return error;
}

bool channel_check_slowly(Channel *channel, int direction) {
    if (channel->deferred_error)
        return fail_with_errno(take_deferred_error(channel));
    if (channel->closed || !(channel->mode & direction))
        return fail_with_errno(EACCES);
    if (channel->copying)
        return true;
    if (((direction & TCL_READABLE) && channel->in.copy) ||
        ((direction & TCL_WRITABLE) && channel->out.copy))
        return fail_with_errno(EBUSY);
    return true;
}

static void free_interp_message(void *slot, UNUSED Interp *interp) {
    value_clear(slot);
    mem_free(slot);
}

Value *channel_interp_message(Interp *interp) {
    return interp_ensure_attachment(interp, "channel message", sizeof(Value), free_interp_message);
}

Status channel_raise_message(Interp *interp, Value *slot) {
    HELD Value message = *slot;
    *slot = NULL;
    if (!message)
        return TCL_OK;
    if (!interp)
        return TCL_ERROR;
    HELD_LIST List *words = NULL;
    if (value_to_list(NULL, message, &words) != TCL_OK)
        return interp_fail_with(interp, NULL, message);

    Value text = words->count % 2 ? words->at[words->count - 1] : value_empty();
    interp_fail_with(interp, NULL, text);
    if (words->count > 1) {
        /* Whatever the options say, this is an error, and it goes no further up by itself. */
        HELD Value options = value_retain(list_new((Args){words->at, words->count & ~(size_t)1}));
        const char *const fixed[] = {"-code", "1", "-level", "0"};
        for (size_t i = 0; i < COUNT_OF(fixed); i++)
            list_push(options, value_new_string(fixed[i]));
        error_apply_options(interp, list_items(value_peek_list(options)));
        interp_return(interp, text);
        interp->error.logged = false;
    }
    return TCL_ERROR;
}

Status channel_fail(Interp *interp, Channel *channel, const char *action) {
    int error = errno;
    if (channel->interrupted) {
        channel->interrupted = false;
        return TCL_ERROR;
    }
    TRY(channel_raise_message(interp, &channel->message));
    return posix_fail(interp, error, "%s \"%s\"", action, channel_public_name(channel));
}

/* Fails for an error in closing, unless it is zero. A driver may already have left a message. */
static Status report_close_error(Interp *interp, Channel *channel, int error) {
    if (interp && error)
        TRY(channel_raise_message(interp, channel_interp_message(interp)));
    if (error && channel->message)
        return channel_raise_message(interp, &channel->message);
    if (error && interp && !channel->interrupted && !interp->error.in_flight &&
        string_is_empty(interp_result(interp))) {
        error_raise(interp, NULL, NULL, "%s", posix_error_message(error));
        posix_set_error_code(interp, error);
    }
    errno = error;
    return error ? TCL_ERROR : TCL_OK;
}

/* Gives the driver's error number. The layer is by now no part of the stack, or is all of it. */
static int close_layer(Interp *interp, Layer *layer) {
    const Tcl_ChannelType *type = layer->type;
    if (layer->channel->in_thread_list)
        tell_thread_action(layer, TCL_CHANNEL_THREAD_REMOVE);
    int error = 0;
    if (type->closeProc && type->closeProc != TCL_CLOSE2PROC)
        error = type->closeProc(layer->data, (Tcl_Interp *)interp);
    else if (type->close2Proc)
        error = type->close2Proc(layer->data, (Tcl_Interp *)interp, 0);
    layer->type = NULL;
    return error;
}

static int pop_layer(Interp *interp, Channel *channel) {
    Layer *layer = channel->top;
    channel->top = layer->below;
    channel->top->above = NULL;
    channel->mode = layer->mode_below;
    int error = close_layer(interp, layer);
    layer->below = channel->retired;
    channel->retired = layer;
    return error;
}

static void keep_first(int *first, int error) {
    if (!*first)
        *first = error;
}

static int drain_for_close(Channel *channel) {
    return channel_drain(channel) ? 0 : errno;
}

static bool is_still_flushing(const Channel *channel) {
    return channel->flushing_in_background || channel->writing;
}

/* Closes the layers from the top, each once its output is gone. Gives the first error number. */
static int close_layers(Interp *interp, Channel *channel) {
    int error = 0;
    channel->closing = true;
    while (channel->top->type) {
        keep_first(&error, drain_for_close(channel));
        if (is_still_flushing(channel))
            break;
        if (channel->top->below) {
            keep_first(&error, pop_layer(interp, channel));
            continue;
        }
        channel_update_interest(channel);
        keep_first(&error, close_layer(interp, channel->top));
        leave_thread_list(channel);
        byte_queue_free(&channel->out.queue);
        channel->references--;
    }
    channel->closing = false;
    return error;
}

void channel_add_close_handler(Channel *channel, Tcl_CloseProc *proc, void *data) {
    ARRAY_PUSH(channel->close_handlers, channel->close_handler_count, (CloseHandler){proc, data});
}

void channel_remove_close_handler(Channel *channel, Tcl_CloseProc *proc, void *data) {
    CloseHandler *handlers = channel->close_handlers;
    for (size_t i = channel->close_handler_count; i-- > 0;) {
        if (handlers[i].proc == proc && handlers[i].data == data) {
            size_t later = --channel->close_handler_count - i;
            memmove(&handlers[i], &handlers[i + 1], later * sizeof *handlers);
            return;
        }
    }
}

static void run_close_handlers(Channel *channel) {
    channel->closing = true;
    while (channel->close_handler_count > 0) {
        CloseHandler handler = channel->close_handlers[--channel->close_handler_count];
        handler.proc(handler.data);
    }
    channel->closing = false;
}

static void end_output(Channel *channel) {
    if (!(channel->mode & TCL_WRITABLE))
        return;
    channel_end_encoding(channel);
    if (channel->out.eof_char)
        byte_queue_add(&channel->out.queue, (Text){&channel->out.eof_char, 1});
}

/* All of closing that does not wait for the device. */
static void begin_close(Channel *channel) {
    channel_leave_standard_place(channel);
    if (channel->in.copy)
        copy_abandon(&channel->in);
    if (channel->out.copy)
        copy_abandon(&channel->out);
    channel_clear_handlers(channel);
    run_close_handlers(channel);
    end_output(channel);
    channel->closed = true;
    channel->last_user = NULL;
    channel_discard_input(channel);
    byte_queue_free(&channel->in.queue);

    /* A process that is blocked in writing to us would never read what we still have for it. */
    const Layer *top = channel->top;
    if (top->type->closeProc == TCL_CLOSE2PROC && (channel->mode & TCL_READABLE) &&
        channel_output_buffered(channel) > 0 && channel->is_native)
        top->type->close2Proc(top->data, NULL, TCL_CLOSE_READ);
}

Status channel_refuse_reentry(Interp *interp, const Channel *channel) {
    if (channel->closing)
        return interp_fail(interp, NULL,
                           "illegal recursive call to close through close-handler of channel");
    return TCL_OK;
}

Status channel_close(Interp *interp, Channel *channel) {
    TRY(channel_refuse_reentry(interp, channel));
    if (channel->closed)
        return TCL_OK;
    HELD_CHANNEL Channel *held = channel_retain(channel);
    begin_close(channel);
    int error = take_deferred_error(channel);
    keep_first(&error, close_layers(interp, channel));
    return report_close_error(interp, channel, error);
}

static int close_output_side(Interp *interp, Channel *channel) {
    channel->closes_output = false;
    return channel->top->type->close2Proc(channel->top->data, (Tcl_Interp *)interp,
                                          TCL_CLOSE_WRITE);
}

Status channel_close_side(Interp *interp, Channel *channel, int side) {
    const Layer *top = channel->top;
    if (!(channel->mode & side))
        return interp_fail(interp, NULL,
                           "Half-close of %s-side not possible, side not opened or already closed",
                           side == TCL_CLOSE_READ ? "read" : "write");
    if (!top->type || !top->type->close2Proc)
        return interp_fail(interp, NULL, "half-close of channels not supported by %ss",
                           top->type ? top->type->typeName : "closed channel");
    if (top->below)
        return interp_fail(interp, NULL, "half-close not applicable to stack of transformations");

    TRY(channel_refuse_reentry(interp, channel));

    HELD_CHANNEL Channel *held = channel_retain(channel);
    int error = 0;
    if (side == TCL_CLOSE_READ) {
        channel_discard_input(channel);
        error = top->type->close2Proc(top->data, (Tcl_Interp *)interp, side);
    } else {
        end_output(channel);
        error = take_deferred_error(channel);
        keep_first(&error, drain_for_close(channel));
        channel->closes_output = true;
        if (!is_still_flushing(channel) && !channel->closed)
            keep_first(&error, close_output_side(interp, channel));
    }
    channel->mode &= ~side;
    channel_update_interest(channel);
    return report_close_error(interp, channel, error);
}

void channel_resume_close(Channel *channel) {
    if (is_still_flushing(channel) || channel->closing || !channel->top->type)
        return;
    if (channel->closed)
        close_layers(NULL, channel);
    else if (channel->closes_output)
        keep_first(&channel->deferred_error, close_output_side(NULL, channel));
}

static Status flush_for_stacking(Interp *interp, Channel *channel) {
    if (!channel_drain(channel) || channel->closed) {
        TRY(channel_raise_message(interp, &channel->message));
        return interp_fail(interp, NULL, "could not flush channel \"%s\"", channel->name);
    }
    /* What the device has not yet taken must not pass through another set of layers. */
    if (!byte_queue_add(&channel->top->unwritten, byte_queue_bytes(&channel->out.queue)))
        return interp_fail_memory(interp);
    byte_queue_free(&channel->out.queue);
    return TCL_OK;
}

/* Each layer calls the one below, all within the stack's margin. */
static Status check_layer_count(Interp *interp, const Channel *channel) {
    enum { MAX_TRANSFORMS = 100 };
    int count = 0;
    for (const Layer *layer = channel->top; layer->below; layer = layer->below)
        count++;
    if (count < MAX_TRANSFORMS)
        return TCL_OK;
    return interp_fail(interp, "TCL LIMIT STACK",
                       "too many transforms on channel \"%s\": the limit is %d", channel->name,
                       MAX_TRANSFORMS);
}

Layer *channel_stack(Interp *interp, Channel *channel, const Tcl_ChannelType *type, void *data,
                     int mode) {
    HELD_CHANNEL Channel *held = channel_retain(channel);
    if (!(mode & channel->mode)) {
        error_raise(interp, NULL, NULL, "reading and writing both disallowed for channel \"%s\"",
                    channel->name);
        return NULL;
    }
    if (check_layer_count(interp, channel) != TCL_OK ||
        flush_for_stacking(interp, channel) != TCL_OK)
        return NULL;
    if (!byte_queue_add_in_front(&channel->top->unread, byte_queue_bytes(&channel->in.queue))) {
        (void)interp_fail_memory(interp);
        return NULL;
    }
    byte_queue_free(&channel->in.queue);
    channel_reset_input_state(channel);

    Layer *layer = layer_new(channel, type, data);
    channel->top = channel->top->above = layer;
    channel->mode &= mode;
    tell_thread_action(layer, TCL_CHANNEL_THREAD_INSERT);
    return layer;
}

/* A transform that is about to go gets the rest of its output now, however slow the device is.
 * Gives an error number. */
static int feed_departing(Layer *layer) {
    ByteQueue *rest = &layer->unwritten;
    while (byte_queue_length(rest) > 0) {
        ssize_t count = layer_write(layer, byte_queue_bytes(rest));
        if (count <= 0)
            return count == 0 ? EAGAIN : errno;
        byte_queue_drop(rest, size_min((size_t)count, byte_queue_length(rest)));
    }
    return 0;
}

Status channel_unstack(Interp *interp, Channel *channel) {
    if (!channel->top->below)
        return channel->users == 0 ? channel_close(interp, channel) : TCL_OK;
    TRY(channel_refuse_reentry(interp, channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    TRY(flush_for_stacking(interp, channel));
    int error = feed_departing(channel->top);
    if (!channel->top->below || channel->closed)
        return TCL_OK;

    byte_queue_free(&channel->in.queue);
    channel_reset_input_state(channel);
    channel->closing = true;
    keep_first(&error, pop_layer(interp, channel));
    channel->closing = false;
    channel_update_interest(channel);
    return report_close_error(interp, channel, error);
}

/* Gives an error number. */
static int close_at_exit(Channel *channel) {
    if (!channel->closed)
        begin_close(channel);
    int error = take_deferred_error(channel);
    channel->writing = false;
    for (;;) {
        channel->flushing_in_background = false;
        keep_first(&error, close_layers(NULL, channel));
        if (!channel->top->type)
            return error;
        struct pollfd device = {channel_descriptor(channel, TCL_WRITABLE), POLLOUT, 0};
        if (device.fd < 0 || poll(&device, 1, EXIT_PATIENCE_MILLISECONDS) <= 0) {
            keep_first(&error, EAGAIN);
            channel_discard_output(channel);
        }
    }
}

/* Calls `close`, which gives an error number, and reports output that was lost. */
static void close_and_report(Channel *channel, int (*close)(Channel *channel)) {
    HELD_CHANNEL Channel *held = channel_retain(channel);
    SCOPED(mem_cleanup) char *name = mem_copy_string(channel_public_name(channel));
    channel->lost_output = channel->deferred_error != 0;
    int error = close(channel);
    /* A driver that is a script has its own ways to complain. */
    if (!error || !channel->lost_output || !channel->is_native)
        return;
    output_was_lost = true;
    /* A reader such as `head` that has seen enough wants no complaint. */
    if (error != EPIPE || strcmp(name, "stdout") != 0)
        dprintf(STDERR_FILENO, "error flushing \"%s\": %s\n", name, posix_error_message(error));
}

static int close_without_interp(Channel *channel) {
    return channel_close(NULL, channel) == TCL_OK ? 0 : errno;
}

void channel_close_unheard(Channel *channel) {
    close_and_report(channel, close_without_interp);
}

bool channel_close_all(void) {
    while (newest_channel) {
        /* The standard channels go last, since closing others may write to them. */
        Channel *channel = newest_channel;
        while (channel->next && channel_is_standard(channel))
            channel = channel->next;
        if (channel->closing)
            leave_thread_list(channel);
        else
            close_and_report(channel, close_at_exit);
    }
    channel_forget_standard_places();
    bool all_written = !output_was_lost;
    output_was_lost = false;
    return all_written;
}
