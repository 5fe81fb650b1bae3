#include "system/copy.h"

#include "runtime/interp.h"
#include "system/channel_private.h"

typedef struct Copy {
    Interp *interp;
    Channel *from, *to; /* Retained. */
    Value callback;
    size_t left; /* SIZE_MAX for no limit. */
    int64_t total;
    bool from_blocked, to_blocked; /* Their modes before the copy. */
    bool input_ended;
    bool stepping; /* So whoever ends it meanwhile is not to free it. */
    bool ended;
    TimerId timer;
} Copy;

static void step_on_event(void *data, int mask);

static void stop_waiting(Copy *copy) {
    timer_cancel(copy->timer);
    channel_remove_handler(copy->from, step_on_event, copy);
    channel_remove_handler(copy->to, step_on_event, copy);
}

static bool change_mode(Channel *channel, bool blocking) {
    return channel->nonblocking != blocking || channel_set_blocking(channel, blocking);
}

static void end_copy(Copy *copy) {
    if (copy->ended)
        return;
    copy->ended = true;
    stop_waiting(copy);
    copy->from->in.copy = copy->to->out.copy = NULL;
    /* A copy in the other direction still needs the mode, and now has to restore it. */
    if (copy->from->out.copy)
        copy->from->out.copy->to_blocked |= copy->from_blocked;
    else
        change_mode(copy->from, copy->from_blocked);
    if (copy->to->in.copy)
        copy->to->in.copy->from_blocked |= copy->to_blocked;
    else
        change_mode(copy->to, copy->to_blocked);
}

static void free_copy(Copy *copy) {
    end_copy(copy);
    channel_release(copy->from);
    channel_release(copy->to);
    value_clear(&copy->callback);
    mem_free(copy);
}

void copy_abandon(Stream *stream) {
    if (stream->copy->stepping)
        end_copy(stream->copy);
    else
        free_copy(stream->copy);
}

/* Where one side is binary, its bytes are taken to be the other side's text in UTF-8. */
static bool is_bytewise(const Copy *copy, const Channel *side) {
    return side->binary || (copy->from->in.converter.encoding == copy->to->out.converter.encoding &&
                            copy->from->binary == copy->to->binary);
}

/* Waits for one character at most, and then takes what has come with it. */
static bool read_piece(Copy *copy, Buffer *piece) {
    Channel *from = copy->from;
    for (int round = 0; round < 2 && copy->left > 0 && !copy->ended; round++) {
        size_t wanted = size_min(copy->left, round == 0 ? 1 : channel_input_buffered(from));
        if (wanted == 0)
            break;
        from->copying = true;
        ssize_t count =
            (is_bytewise(copy, from) ? channel_read_bytes : channel_read_text)(from, wanted, piece);
        from->copying = false;
        if (count < 0)
            return false;
        copy->total += count;
        copy->left -= copy->left == SIZE_MAX ? 0 : (size_t)count;
        if (from->at_eof || from->blocked)
            break;
    }
    copy->input_ended = from->at_eof || copy->left == 0;
    return true;
}

static bool write_piece(Copy *copy, Text piece) {
    Channel *to = copy->to;
    to->copying = true;
    bool written = (is_bytewise(copy, to) ? channel_write_bytes : channel_write_text)(to, piece) &&
                   channel_flush(to);
    to->copying = false;
    return written;
}

/* With two channels in play, even a driver's own message has to say which one it is about. */
static Status fail_on(Interp *interp, Channel *channel, const char *action) {
    bool has_message = channel->message && !channel->interrupted;
    channel_fail(interp, channel, action);
    if (has_message)
        interp_return(interp, value_printf("%s \"%s\": %s", action, channel_public_name(channel),
                                           CSTRING(interp_result(interp))));
    return TCL_ERROR;
}

static Status move_piece(Copy *copy) {
    BUFFER(piece);
    int64_t total_before = copy->total;
    int read_error = copy->input_ended || read_piece(copy, &piece) ? 0 : errno;
    if (!copy->ended && (piece.length > 0 || copy->to->deferred_error) &&
        !write_piece(copy, buffer_text(&piece))) {
        copy->total = total_before;
        return fail_on(copy->interp, copy->to, "error writing");
    }
    errno = read_error;
    return read_error ? fail_on(copy->interp, copy->from, "error reading") : TCL_OK;
}

static void call_back(Copy *copy, Status status) {
    Interp *interp = copy->interp;
    HELD Value callback = value_retain(copy->callback);
    HELD Value message = value_retain(interp_result(interp));
    Value words[] = {value_new_int(copy->total), message};
    free_copy(copy);
    interp_reset_result(interp);
    background_error(interp,
                     event_invoke(interp, callback, (Args){words, status == TCL_OK ? 1 : 2}));
}

static void step(void *data) {
    Copy *copy = data;
    Interp *interp = copy->interp;
    stop_waiting(copy);
    interp_retain(interp);
    copy->stepping = true;
    Status status = move_piece(copy);
    copy->stepping = false;

    if (copy->ended || interp->deleted)
        free_copy(copy);
    else if (status == TCL_OK && copy->to->flushing_in_background)
        channel_add_handler(copy->to, TCL_WRITABLE, step_on_event, copy);
    else if (status != TCL_OK || copy->input_ended)
        call_back(copy, status);
    else if (copy->from->blocked || channel_input_buffered(copy->from) == 0)
        channel_add_handler(copy->from, TCL_READABLE, step_on_event, copy);
    else
        copy->timer = timer_start(0, step, copy);
    interp_release(interp);
}

static void step_on_event(void *data, UNUSED int mask) {
    step(data);
}

void copy_abandon_for(Interp *interp, Channel *channel) {
    if (channel->in.copy && channel->in.copy->interp == interp)
        copy_abandon(&channel->in);
    if (channel->out.copy && channel->out.copy->interp == interp)
        copy_abandon(&channel->out);
}

static Status run_to_end(Copy *copy) {
    copy->stepping = true;
    while (!copy->input_ended && !copy->ended)
        TRY(move_piece(copy));
    return interp_return_int(copy->interp, copy->total);
}

static Status start(Copy *copy) {
    Channel *channels[] = {copy->from, copy->to};
    copy->stepping = true;
    for (size_t i = 0; i < COUNT_OF(channels); i++)
        if (!change_mode(channels[i], !copy->callback))
            return channel_fail(copy->interp, channels[i], "error setting blocking mode on");
    if (!copy->callback || copy->ended)
        return run_to_end(copy);
    copy->stepping = false;
    copy->timer = timer_start(0, step, copy);
    return TCL_OK;
}

Status copy_channel(Interp *interp, Channel *from, Channel *to, int64_t limit, Value callback) {
    if (from->in.copy || to->out.copy)
        return interp_fail(interp, NULL, "channel \"%s\" is busy",
                           (from->in.copy ? from : to)->name);
    Copy *copy = from->in.copy = to->out.copy = NEW(Copy);
    *copy = (Copy){
        .interp = interp,
        .from = channel_retain(from),
        .to = channel_retain(to),
        .callback = callback ? value_retain(callback) : NULL,
        .left = limit < 0 ? SIZE_MAX : (size_t)limit,
        .from_blocked = !from->nonblocking,
        .to_blocked = !to->nonblocking,
    };
    Status status = start(copy);
    if (copy->stepping)
        free_copy(copy);
    return status;
}
