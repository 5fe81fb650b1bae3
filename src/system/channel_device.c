/* Calls into a channel's drivers: raw input and output, position, and mode. */
#include "system/channel_private.h"

#include "runtime/interrupt.h"

#include <stdio.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#endif

static bool stop_waiting(Channel *channel) {
    channel->interrupted = true;
    return fail_with_errno(ECANCELED);
}

bool channel_may_resume(Channel *channel) {
    return !channel->last_user || interrupt_poll(channel->last_user) == TCL_OK ||
           stop_waiting(channel);
}

static int clamp_length(size_t length) {
    return (int)size_min(length, INT32_MAX);
}

static bool has_other_threads(void) {
#if __has_include(<sys/single_threaded.h>)
    return !__libc_single_threaded;
#else
    return true;
#endif
}

/* A time limit or another thread cannot end a blocked read, nor can a signal that comes just before
 * it. So where there may be one of those, the waiting is done first, for one more system call. */
static bool await_input(const Layer *layer) {
    Channel *channel = layer->channel;
    if (layer->below || !channel->is_native || channel->is_plain_file || channel->nonblocking)
        return true;
    while (channel->last_user) {
        int64_t limit = interrupt_wait_limit(channel->last_user);
        if (interrupt_is_pending() && !channel_may_resume(channel))
            return false;
        if ((limit < 0 && !has_other_threads() && !interrupt_can_wake()) ||
            event_pause(limit, channel_descriptor(channel, TCL_READABLE), TCL_READABLE))
            break;
        if (interrupt_handle(channel->last_user) != TCL_OK)
            return stop_waiting(channel);
    }
    return true;
}

ssize_t layer_read(Layer *layer, char *bytes, size_t length) {
    Channel *channel = layer->channel;
    channel->at_eof = channel->blocked = false;
    if (byte_queue_length(&layer->unread) > 0)
        return (ssize_t)byte_queue_take(&layer->unread, bytes, length);
    for (;;) {
        if (!await_input(layer))
            return -1;
        int error = EINVAL, count = -1;
        if (layer->type && layer->type->inputProc)
            count = layer->type->inputProc(layer->data, bytes, clamp_length(length), &error);
        channel->at_eof = count == 0;
        channel->blocked = count < 0 && posix_would_block(error);
        errno = error;
        if (count >= 0 || error != EINTR || !channel_may_resume(channel))
            return count < 0 ? -1 : count;
    }
}

ssize_t layer_write(Layer *layer, Text bytes) {
    Channel *channel = layer->channel;
    for (;;) {
        int error = EINVAL, count = -1;
        if (layer->type && layer->type->outputProc)
            count =
                layer->type->outputProc(layer->data, bytes.at, clamp_length(bytes.length), &error);
        if (count >= 0) {
            /* A signal that comes after some bytes have gone shows only as a short count. */
            bool cut_short = (size_t)count < bytes.length && !channel->nonblocking && !layer->below;
            return cut_short && !channel_may_resume(channel) ? -1 : count;
        }
        /* Whoever shares the descriptor may have made it non-blocking. */
        if (posix_would_block(error) && !channel->nonblocking && channel->is_native &&
            !layer->below) {
            event_pause(-1, channel_descriptor(channel, TCL_WRITABLE), TCL_WRITABLE);
            error = EINTR;
        }
        errno = error;
        if (error != EINTR || !channel_may_resume(channel))
            return -1;
    }
}

int64_t layer_seek(Layer *layer, int64_t offset, int whence) {
    int error = EINVAL;
    int64_t position = -1, unread = (int64_t)byte_queue_length(&layer->unread);
    bool only_asks = whence == SEEK_CUR && offset == 0;
    bool is_sane =
        only_asks || whence != SEEK_CUR || !__builtin_sub_overflow(offset, unread, &offset);
    if (is_sane && layer_can_seek(layer)) {
        Tcl_DriverWideSeekProc *seek = DRIVER_PROC(layer->type, wideSeekProc, 3);
        position = seek ? seek(layer->data, offset, whence, &error)
                        : layer->type->seekProc(layer->data, offset, whence, &error);
    }
    if (position >= 0 && !only_asks)
        byte_queue_free(&layer->unread);
    errno = error;
    return position < 0 ? -1 : only_asks ? position - unread : position;
}

int channel_descriptor(Channel *channel, int direction) {
    const Layer *device = channel->bottom;
    void *handle;
    if (!device->type || !device->type->getHandleProc ||
        device->type->getHandleProc(device->data, direction, &handle) != TCL_OK)
        return -1;
    return (int)(intptr_t)handle;
}

bool channel_set_blocking(Channel *channel, bool blocking) {
    for (Layer *layer = channel->top; layer && layer->type; layer = layer->below) {
        Tcl_DriverBlockModeProc *proc = DRIVER_PROC(layer->type, blockModeProc, 2);
        int error =
            proc ? proc(layer->data, blocking ? TCL_MODE_BLOCKING : TCL_MODE_NONBLOCKING) : 0;
        if (error)
            return fail_with_errno(error);
    }
    channel->nonblocking = !blocking;
    if (blocking && channel->flushing_in_background) {
        channel->flushing_in_background = false;
        channel_update_interest(channel);
    }
    return true;
}

static int64_t queued_input(const Channel *channel) {
    return (int64_t)byte_queue_length(&channel->in.queue);
}

static bool check_seekable(Channel *channel) {
    return channel_check(channel, TCL_READABLE | TCL_WRITABLE) &&
           (layer_can_seek(channel->top) || fail_with_errno(EINVAL));
}

/* Output belongs before the new position, so all of it has to go first. */
static bool drain_blocking(Channel *channel) {
    if (!channel->nonblocking || !channel_has_unwritten(channel))
        return channel_drain(channel);
    if (!channel_set_blocking(channel, true))
        return false;
    int error = channel_drain(channel) ? 0 : errno;
    return channel_set_blocking(channel, false) && (!error || fail_with_errno(error));
}

int64_t channel_seek(Channel *channel, int64_t offset, int whence) {
    HELD_CHANNEL Channel *held = channel_retain(channel);
    if (!check_seekable(channel) || !drain_blocking(channel))
        return -1;
    if (whence == SEEK_CUR && __builtin_sub_overflow(offset, queued_input(channel), &offset)) {
        errno = EINVAL;
        return -1;
    }
    int64_t position = layer_seek(channel->top, offset, whence);
    if (position < 0)
        return -1;
    channel_discard_input(channel);
    channel_reset_input_state(channel);
    channel->in.converter.started = false;
    channel->in.streak = 0;
    channel_update_interest(channel);
    return position;
}

int64_t channel_tell(Channel *channel) {
    HELD_CHANNEL Channel *held = channel_retain(channel);
    int64_t position = check_seekable(channel) ? layer_seek(channel->top, 0, SEEK_CUR) : -1;
    if (position < 0)
        return -1;
    return position - queued_input(channel) + (int64_t)channel_output_buffered(channel);
}

void channel_give_back_input(Channel *channel) {
    int64_t buffered = queued_input(channel);
    if (buffered > 0 && layer_can_seek(channel->top) &&
        layer_seek(channel->top, -buffered, SEEK_CUR) >= 0)
        channel_discard_input(channel);
    value_clear(&channel->message);
}

bool channel_truncate(Channel *channel, int64_t length) {
    HELD_CHANNEL Channel *held = channel_retain(channel);
    const Layer *top = channel->top;
    if (!top->type || !DRIVER_PROC(top->type, truncateProc, 5) || !(channel->mode & TCL_WRITABLE))
        return fail_with_errno(EINVAL);
    channel_give_back_input(channel);
    if (!drain_blocking(channel))
        return false;
    int error = top->type ? top->type->truncateProc(top->data, length) : EINVAL;
    return !error || fail_with_errno(error);
}
