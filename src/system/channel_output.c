/* Writing to channels. */
#include "system/channel_private.h"

#include "base/reserve.h"
#include "base/utf8.h"
#include "value/bytes.h"

bool channel_has_unwritten(const Channel *channel) {
    for (const Layer *layer = channel->top; layer; layer = layer->below)
        if (byte_queue_length(&layer->unwritten) > 0)
            return true;
    return channel_output_buffered(channel) > 0;
}

void channel_discard_output(Channel *channel) {
    for (Layer *layer = channel->top; layer; layer = layer->below)
        byte_queue_free(&layer->unwritten);
    byte_queue_free(&channel->out.queue);
    channel->lost_output = true;
}

static void start_flushing_in_background(Channel *channel) {
    channel->flushing_in_background = true;
    channel_update_interest(channel);
}

/* Gives the layer the first `length` bytes of `*pending`, or what it takes without blocking. */
static bool feed(Layer *layer, ByteQueue *pending, size_t length) {
    Channel *channel = layer->channel;
    size_t piece = channel->is_native && !layer->below ? SIZE_MAX : channel->buffer_size;

    /* The queue is out of reach of any script that the driver runs. */
    ByteQueue queue = *pending;
    *pending = (ByteQueue){0};
    int error = 0;
    while (length > 0 && !error && (layer->type || layer == channel->top)) {
        ssize_t count =
            layer_write(layer, (Text){byte_queue_bytes(&queue).at, size_min(length, piece)});
        if (count <= 0) {
            error = count == 0 ? EAGAIN : errno;
        } else {
            byte_queue_drop(&queue, size_min((size_t)count, length));
            length -= size_min((size_t)count, length);
        }
    }
    if (!byte_queue_add(&queue, byte_queue_bytes(pending)))
        error = ENOMEM;
    byte_queue_free(pending);
    byte_queue_compact(&queue);
    *pending = queue;

    if (posix_would_block(error))
        start_flushing_in_background(channel);
    else if (error)
        return fail_with_errno(error);
    return true;
}

bool layer_write_all(Layer *layer, Text bytes) {
    bool is_waiting = byte_queue_length(&layer->unwritten) > 0;
    if (!byte_queue_add(&layer->unwritten, bytes))
        return fail_with_errno(ENOMEM);
    if (is_waiting || feed(layer, &layer->unwritten, bytes.length))
        return true;
    int error = errno;
    byte_queue_free(&layer->unwritten);
    layer->channel->lost_output = true;
    return fail_with_errno(error);
}

/* Writes what the layers hold back, oldest first, and then all but `kept` bytes of the buffer. */
static bool feed_layers(Channel *channel, size_t kept) {
    for (Layer *layer = channel->bottom; layer && !channel->flushing_in_background;
         layer = layer->above) {
        size_t length = byte_queue_length(&layer->unwritten);
        if (length > 0 && !feed(layer, &layer->unwritten, length))
            return false;
    }
    /* The driver may itself add to the buffer. */
    while (!channel->flushing_in_background && channel_output_buffered(channel) > kept)
        if (!feed(channel->top, &channel->out.queue, channel_output_buffered(channel) - kept))
            return false;
    return true;
}

static bool drain_keeping(Channel *channel, size_t kept) {
    if (channel->flushing_in_background || channel->writing)
        return true;
    HELD_CHANNEL Channel *held = channel_retain(channel);
    channel->writing = true;
    int error = feed_layers(channel, kept) ? 0 : errno;
    channel->writing = false;
    if (error)
        channel_discard_output(channel);
    else if (channel->nonblocking && channel_output_buffered(channel) == 0)
        byte_queue_free(&channel->out.queue);
    if (channel->closed)
        channel_resume_close(channel);
    return !error || fail_with_errno(error);
}

bool channel_drain(Channel *channel) {
    channel->out.streak = 0;
    return drain_keeping(channel, 0);
}

void channel_drain_in_background(Channel *channel) {
    channel->flushing_in_background = false;
    if (!channel_drain(channel) && !channel->deferred_error) {
        channel->deferred_error = errno;
        channel->deferred_message = channel->message;
        channel->message = NULL;
    }
    channel_resume_close(channel);
    channel_update_interest(channel);
}

bool channel_flush(Channel *channel) {
    return channel_check(channel, TCL_WRITABLE) && channel_drain(channel);
}

void channel_end_encoding(Channel *channel) {
    Stream *out = &channel->out;
    if (out->converter.started)
        converter_encode(&out->converter, text_of(""), true, &out->queue.buffer);
    out->converter.started = false;
}

static void add_low_bytes(Buffer *out, Text text) {
    for (const char *at = text.at, *end = text_end(text); at < end;)
        buffer_add_byte(out, (char)utf8_next(&at, end));
}

static void add_encoded(Channel *channel, Text text, bool raw) {
    Stream *out = &channel->out;
    size_t clean = raw ? text.length : encoding_clean_span(out->converter.encoding, text, 1);
    buffer_add(&out->queue.buffer, (Text){text.at, clean});
    if (LIKELY(clean == text.length))
        return;
    Text rest = text_between(text.at + clean, text_end(text));
    if (channel->binary)
        add_low_bytes(&out->queue.buffer, rest);
    else
        converter_encode(&out->converter, rest, false, &out->queue.buffer);
}

static void add_line_end(Channel *channel, bool raw) {
    Stream *out = &channel->out;
    if (out->line_end <= LINE_END_LF && out->converter.encoding->keeps_ascii)
        buffer_add_byte(&out->queue.buffer, '\n');
    else
        add_encoded(channel,
                    text_of(out->line_end == LINE_END_CRLF ? "\r\n"
                            : out->line_end == LINE_END_CR ? "\r"
                                                           : "\n"),
                    raw);
}

static void add_translated(Channel *channel, Text text, bool raw) {
    for (const char *newline;
         channel->out.line_end > LINE_END_LF && (newline = memchr(text.at, '\n', text.length));) {
        add_encoded(channel, text_between(text.at, newline), raw);
        add_line_end(channel, raw);
        text = text_between(newline + 1, text_end(text));
    }
    add_encoded(channel, text, raw);
}

/* Writes as many whole buffers as there are. */
static bool drain_if_full(Channel *channel) {
    size_t length = channel_output_buffered(channel);
    if (UNLIKELY(channel->out.queue.buffer.overflowed)) {
        channel->out.queue.buffer.overflowed = false;
        return fail_with_errno(ENOMEM);
    }
    if (LIKELY(length < channel_transfer_size(channel, &channel->out)))
        return true;
    channel->out.streak++;
    return drain_keeping(channel, length % channel->buffer_size);
}

/* After `text` has been added. A line that goes out with the full buffers asks for no more. */
static bool must_drain(const Channel *channel, Text text, bool newline) {
    if (channel->out.queue.buffer.overflowed)
        return false;
    if (channel->buffering == BUFFERING_NONE || newline)
        return true;
    size_t tail = size_min(text.length, channel_output_buffered(channel) % channel->buffer_size);
    return memchr(text_end(text) - tail, '\n', tail);
}

static bool write_out(Channel *channel, Text text, bool raw, bool newline) {
    if (!channel_check(channel, TCL_WRITABLE))
        return false;
    HELD_CHANNEL Channel *held = channel_retain(channel);
    if (UNLIKELY(channel->mode & TCL_READABLE))
        channel_give_back_input(channel);

    Text whole = text;
    /* A long text goes in pieces, so that it is never in memory twice. */
    while (UNLIKELY(text.length > LARGE_TRANSFER)) {
        Text piece =
            raw ? (Text){text.at, LARGE_TRANSFER} : encoding_next_piece(text, LARGE_TRANSFER);
        add_translated(channel, piece, raw);
        if (!drain_if_full(channel) || !channel_check(channel, TCL_WRITABLE))
            return false;
        text = text_between(text_end(piece), text_end(text));
    }
    add_translated(channel, text, raw);
    if (newline)
        add_line_end(channel, raw);
    if (channel->buffering != BUFFERING_FULL && must_drain(channel, whole, newline))
        return channel_drain(channel);
    return drain_if_full(channel);
}

bool channel_write_text(Channel *channel, Text text) {
    return write_out(channel, text, false, false);
}

bool channel_write_bytes(Channel *channel, Text bytes) {
    return write_out(channel, bytes, true, false);
}

static bool write_byte_array(Channel *channel, Value value, bool newline) {
    Text text = bytes_text(BYTES(value));
    if (channel->is_native && !channel->top->below)
        return write_out(channel, text, true, newline);
    /* A driver that runs scripts could change the value's type, and so free the bytes. */
    BUFFER(copy);
    buffer_add(&copy, text);
    return copy.overflowed ? fail_with_errno(ENOMEM)
                           : write_out(channel, buffer_text(&copy), true, newline);
}

static NOINLINE bool write_value(Channel *channel, Value value, bool newline) {
    if (channel->binary && value_is_pure_bytes(value))
        return write_byte_array(channel, value, newline);
    NumberText room;
    Text text = value_text(value, &room);
    return UNLIKELY(shortage) ? fail_with_errno(ENOMEM) : write_out(channel, text, false, newline);
}

/* The usual `puts`, which only copies text into a buffer that it does not fill. */
static bool write_plainly(Channel *channel, Value value, bool newline) {
    Stream *out = &channel->out;
    if (channel->buffering != BUFFERING_FULL || out->line_end > LINE_END_LF ||
        value_is_immediate(value) || !channel_is_idle(channel) || !(channel->mode & TCL_WRITABLE) ||
        channel->in.queue.buffer.length > 0 || channel->top->below)
        return false;
    const Tcl_Obj *object = value_object(value);
    Text text = {object->bytes, (size_t)object->length};
    Buffer *buffer = &out->queue.buffer;
    if (!text.at || !out->converter.encoding->keeps_ascii ||
        buffer->length + text.length + 1 >=
            size_min(buffer->capacity, channel_transfer_size(channel, out)))
        return false;
    if (!(object->privateFacts & FACT_ASCII) &&
        encoding_clean_span(out->converter.encoding, text, 1) < text.length)
        return false;
    char *end = buffer->at + buffer->length;
    buffer->length += text.length + newline;
    end[text.length] = '\n';
    memcpy(end, text.at, text.length);
    return true;
}

bool channel_write_value(Channel *channel, Value value, bool newline) {
    if (write_plainly(channel, value, newline))
        return true;
    if (channel->buffering == BUFFERING_FULL || !newline ||
        (channel->is_native && !channel->top->below))
        return write_value(channel, value, newline);
    /* A driver that can tell gets the newline by itself, as it does from tclsh. */
    HELD_CHANNEL Channel *held = channel_retain(channel);
    return write_value(channel, value, false) && write_out(channel, text_of(""), false, true);
}
