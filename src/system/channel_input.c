/* Reading from channels.
 *
 * Input is searched for *marks*, the characters that end a line or the file, and what lies between
 * them is converted in one piece. Where the encoding keeps ASCII, marks are found among the bytes;
 * in any other, by decoding ahead one character at a time. */
#include "system/channel_private.h"

#include "base/utf8.h"
#include "runtime/interrupt.h"
#include "value/bytes.h"

size_t channel_input_buffered(const Channel *channel) {
    return byte_queue_length(&channel->in.queue) + byte_queue_length(&channel->top->unread);
}

void channel_discard_input(Channel *channel) {
    byte_queue_drop(&channel->in.queue, byte_queue_length(&channel->in.queue));
    channel->after_cr = false;
}

/* Reads once from the driver. Afterwards `blocked` says that it had less than was asked for. */
static bool fill(Channel *channel) {
    if (channel_output_buffered(channel) > 0 && layer_can_seek(channel->top) &&
        !channel_drain(channel))
        return false;
    /* A device such as /dev/zero could keep one read going for ever. */
    if (interrupt_is_pending() && !channel_may_resume(channel))
        return false;
    size_t size = channel_transfer_size(channel, &channel->in);
    if (!byte_queue_reserve(&channel->in.queue, size))
        return fail_with_errno(ENOMEM);

    /* The queue is out of reach of any script that the driver runs. */
    ByteQueue queue = channel->in.queue;
    channel->in.queue = (ByteQueue){0};
    Layer *top = channel->top;
    ssize_t count = layer_read(top, queue.buffer.at + queue.buffer.length, size);
    int error = errno;
    /* Popping a transform drops its input, even when it is the transform's own doing. */
    if (count > 0 && (top->type || top == channel->top))
        queue.buffer.length += (size_t)count;
    byte_queue_add(&queue, byte_queue_bytes(&channel->in.queue));
    byte_queue_free(&channel->in.queue);
    channel->in.queue = queue;

    if (count < 0 && !posix_would_block(error))
        return fail_with_errno(error);
    channel->in.streak = (size_t)count == size ? channel->in.streak + 1 : 0;
    channel->blocked = (count < 0 && top == channel->top) ||
                       (count > 0 && (size_t)count < size && channel->nonblocking);
    return true;
}

static bool is_exhausted(const Channel *channel) {
    return channel->at_eof || channel->blocked;
}

static bool begin_read(Channel *channel) {
    if (!channel_check(channel, TCL_READABLE))
        return false;
    channel->at_eof = channel->at_eof_char;
    channel->blocked = channel->needs_more = false;
    return true;
}

static void end_read(Channel *channel) {
    int error = errno;
    /* An idle connection keeps no buffer. */
    if (channel->nonblocking && byte_queue_length(&channel->in.queue) == 0)
        byte_queue_free(&channel->in.queue);
    if (channel->handler_count > 0)
        channel_update_interest(channel);
    errno = error;
}

/* A place in the buffered input, with the state of the conversion there. */
typedef struct {
    size_t offset;
    Converter converter;
    bool bytewise; /* Marks can be found without decoding. */
} Cursor;

enum { NO_CHARACTER = -1 };

static Cursor cursor_at_start(const Channel *channel, bool raw) {
    return (Cursor){0, channel->in.converter, raw || channel->in.converter.encoding->keeps_ascii};
}

/* Steps over one character. Only those in ASCII are told apart. */
static int cursor_next(Cursor *cursor, Text input) {
    if (cursor->offset == input.length)
        return NO_CHARACTER;
    if (cursor->bytewise)
        return (unsigned char)input.at[cursor->offset++];
    BUFFER(character);
    Converter converter = cursor->converter;
    Text rest = {input.at + cursor->offset, input.length - cursor->offset};
    Progress progress = converter_decode(&converter, rest, 1, false, &character);
    if (character.length == 0)
        return NO_CHARACTER;
    cursor->offset += progress.bytes;
    cursor->converter = converter;
    return (unsigned char)character.at[0];
}

/* The characters to stop at. Zero stands for none. */
typedef struct {
    char at[3];
} Marks;

/* Moves to the next mark, and gives it with the place `after` it; or moves as far as it can. */
static int cursor_find(Cursor *cursor, Text input, Marks marks, Cursor *after) {
    /* In stretches, so that a mark that never comes is not sought through all that is buffered. */
    enum { STRETCH = 512 };
    while (cursor->bytewise && cursor->offset < input.length) {
        const char *start = input.at + cursor->offset;
        size_t stretch = size_min(input.length - cursor->offset, STRETCH), length = stretch;
        for (size_t i = 0; i < sizeof marks.at; i++) {
            const char *found = marks.at[i] ? memchr(start, marks.at[i], length) : NULL;
            if (found)
                length = (size_t)(found - start);
        }
        cursor->offset += length;
        if (length < stretch)
            break;
    }
    for (*after = *cursor;; *cursor = *after) {
        int next = cursor_next(after, input);
        if (next == NO_CHARACTER || (next != 0 && memchr(marks.at, next, sizeof marks.at)))
            return next;
    }
}

static void consume_up_to(Channel *channel, const Cursor *cursor) {
    byte_queue_drop(&channel->in.queue, cursor->offset);
    channel->in.converter = cursor->converter;
}

/* Drops the second half of a CRLF whose first half has been dealt with. */
static void settle_after_cr(Channel *channel, bool raw) {
    if (!channel->after_cr)
        return;
    Cursor cursor = cursor_at_start(channel, raw);
    int next = cursor_next(&cursor, byte_queue_bytes(&channel->in.queue));
    if (next == '\n')
        consume_up_to(channel, &cursor);
    channel->after_cr = next == NO_CHARACTER;
}

typedef enum { CR_ENDS_LINE, CR_IS_ITSELF, CR_IS_UNDECIDED } CrMeaning;

/* `after` is just past a CR, and is moved over an LF that belongs with it. */
static CrMeaning interpret_cr(Channel *channel, Cursor *after, Text input) {
    if (channel->in.line_end == LINE_END_CR)
        return CR_ENDS_LINE;
    Cursor ahead = *after;
    int next = cursor_next(&ahead, input);
    if (next == '\n') {
        *after = ahead;
        return CR_ENDS_LINE;
    }
    if (channel->in.line_end == LINE_END_CRLF)
        return next == NO_CHARACTER && !channel->at_eof ? CR_IS_UNDECIDED : CR_IS_ITSELF;
    channel->after_cr = next == NO_CHARACTER;
    return CR_ENDS_LINE;
}

static Marks marks_for_line(const Channel *channel) {
    LineEnd line_end = channel->in.line_end;
    return (Marks){{line_end == LINE_END_AUTO || line_end == LINE_END_LF ? '\n' : 0,
                    line_end != LINE_END_LF ? '\r' : 0, channel->in.eof_char}};
}

/* Searches on from `end` for the end of a line, and leaves `after` at the start of the next. */
static bool find_line_end(Channel *channel, Cursor *end, Cursor *after) {
    Text input = byte_queue_bytes(&channel->in.queue);
    for (;; *end = *after) {
        int mark = cursor_find(end, input, marks_for_line(channel), after);
        if (mark == NO_CHARACTER)
            return false;
        if (mark == channel->in.eof_char) {
            channel->at_eof = channel->at_eof_char = true;
            return false;
        }
        CrMeaning meaning = mark == '\r' ? interpret_cr(channel, after, input) : CR_ENDS_LINE;
        if (meaning != CR_IS_ITSELF)
            return meaning == CR_ENDS_LINE;
    }
}

static bool take_line(Channel *channel, size_t length, const Cursor *after, Value *line) {
    Text bytes = {byte_queue_bytes(&channel->in.queue).at, length};
    if (channel->binary) {
        *line = bytes_new(bytes.at, bytes.length);
    } else {
        BUFFER(text);
        Converter converter = channel->in.converter;
        converter_decode(&converter, bytes, SIZE_MAX, true, &text);
        if (value_from_buffer(NULL, &text, line) != TCL_OK)
            return fail_with_errno(ENOMEM);
    }
    consume_up_to(channel, after);
    channel->blocked = false;
    return true;
}

static bool read_line_slowly(Channel *channel, Value *line) {
    Cursor end = cursor_at_start(channel, false), after;
    for (;;) {
        if (channel->after_cr) {
            settle_after_cr(channel, false);
            end = cursor_at_start(channel, false);
        }
        if (find_line_end(channel, &end, &after))
            return take_line(channel, end.offset, &after, line);
        if (is_exhausted(channel))
            break;
        if (!fill(channel))
            return false;
        if (end.converter.encoding != channel->in.converter.encoding)
            end = cursor_at_start(channel, false);
    }
    if (channel->at_eof && !channel->at_eof_char)
        end.offset = byte_queue_length(&channel->in.queue);
    if (channel->at_eof)
        channel->blocked = false;
    if (channel->at_eof && end.offset > 0)
        return take_line(channel, end.offset, &end, line);
    channel->needs_more = channel->blocked;
    return fail_with_errno(0);
}

/* The usual line: all of it buffered, ended by LF or CRLF, and in need of no conversion. */
static bool read_plain_line(Channel *channel, Value *line) {
    const Stream *in = &channel->in;
    if (in->line_end > LINE_END_LF || in->eof_char || channel->after_cr ||
        !in->converter.encoding->keeps_ascii)
        return false;
    Text input = byte_queue_bytes(&in->queue);
    bool is_ascii = true;
    size_t length = 0, end_length = 1;
    for (;;) {
        length += ascii_span((Text){input.at + length, input.length - length}, '\r' + 1);
        if (length == input.length)
            return false;
        if (input.at[length] == '\n')
            break;
        Text rest = {input.at + length, input.length - length};
        if (in->line_end == LINE_END_AUTO && text_starts_with(rest, text_of("\r\n"))) {
            end_length = 2;
            break;
        }
        size_t other =
            *rest.at == '\t' ? 1 : encoding_clean_span(in->converter.encoding, rest, '\r' + 1);
        if (other == 0)
            return false;
        is_ascii &= *rest.at == '\t';
        length += other;
    }
    *line = value_new_text((Text){input.at, length});
    if (length > 1)
        value_object(*line)->privateFacts |= is_ascii ? FACT_ASCII : FACT_NOT_ASCII;
    byte_queue_drop(&channel->in.queue, length + end_length);
    return true;
}

bool channel_read_line(Channel *channel, Value *line) {
    if (!begin_read(channel))
        return false;
    if (channel->handler_count == 0 && read_plain_line(channel, line))
        return true;
    HELD_CHANNEL Channel *held = channel_retain(channel);
    bool found = read_plain_line(channel, line) || read_line_slowly(channel, line);
    end_read(channel);
    return found;
}

/* One call of `read`. */
typedef struct {
    Channel *channel;
    Buffer *out;
    size_t wanted;
    bool raw;
    bool counts; /* Otherwise there is no limit, and nobody asks how many characters there were. */
} Reading;

/* Takes from the first `length` buffered bytes, and says whether it took them all. */
static bool take_run(Reading *reading, size_t length, bool last) {
    Stream *in = &reading->channel->in;
    Text bytes = {byte_queue_bytes(&in->queue).at, length};
    Text clean = {bytes.at, size_min(length, reading->wanted)};
    if (!reading->raw)
        clean.length = encoding_clean_span(in->converter.encoding, clean, 1);
    buffer_add(reading->out, clean);
    reading->wanted -= reading->raw || !reading->counts ? clean.length : utf8_count(clean);

    Progress progress = {0};
    if (!reading->raw && clean.length < length)
        progress = converter_decode(&in->converter, text_between(text_end(clean), text_end(bytes)),
                                    reading->wanted, last, reading->out);
    reading->wanted -= progress.characters;
    byte_queue_drop(&in->queue, clean.length + progress.bytes);
    return clean.length + progress.bytes == length;
}

/* Takes the mark that the buffered input starts with. False if that has to wait, or is the end. */
static bool take_mark(Reading *reading) {
    Channel *channel = reading->channel;
    Text input = byte_queue_bytes(&channel->in.queue);
    Cursor after = cursor_at_start(channel, reading->raw);
    if (cursor_next(&after, input) == channel->in.eof_char) {
        channel->at_eof = channel->at_eof_char = true;
        return false;
    }
    CrMeaning meaning = interpret_cr(channel, &after, input);
    if (meaning == CR_IS_UNDECIDED)
        return false;
    buffer_add_byte(reading->out, meaning == CR_ENDS_LINE ? '\n' : '\r');
    reading->wanted--;
    consume_up_to(channel, &after);
    return true;
}

static void take_buffered(Reading *reading) {
    enum { BYTES_PER_CHARACTER = 8, SLACK = 64 };
    Channel *channel = reading->channel;
    Marks marks = {{channel->in.line_end != LINE_END_LF ? '\r' : 0, channel->in.eof_char}};
    while (reading->wanted > 0 && !reading->out->overflowed) {
        settle_after_cr(channel, reading->raw);
        Text input = byte_queue_bytes(&channel->in.queue);
        size_t buffered = input.length;
        if (reading->wanted < buffered)
            input.length = size_min(buffered, reading->wanted * BYTES_PER_CHARACTER + SLACK);
        Cursor end = cursor_at_start(channel, reading->raw), after;
        bool marked =
            (marks.at[0] || marks.at[1]) && cursor_find(&end, input, marks, &after) != NO_CHARACTER;
        if (!marked) {
            take_run(reading, input.length, channel->at_eof && input.length == buffered);
            if (input.length == buffered || byte_queue_length(&channel->in.queue) == buffered)
                return;
        } else if (!take_run(reading, end.offset, true) || reading->wanted == 0 ||
                   !take_mark(reading)) {
            return;
        }
    }
}

static ssize_t read_some(Reading reading) {
    Channel *channel = reading.channel;
    size_t limit = reading.wanted;
    if (!begin_read(channel))
        return -1;
    HELD_CHANNEL Channel *held = channel_retain(channel);

    bool succeeded = true;
    for (;;) {
        take_buffered(&reading);
        if (reading.out->overflowed)
            succeeded = fail_with_errno(ENOMEM);
        if (!succeeded || reading.wanted == 0 || is_exhausted(channel))
            break;
        if (!fill(channel)) {
            succeeded = false;
            break;
        }
    }
    if (reading.wanted == 0 || channel->at_eof)
        channel->blocked = false;
    channel->needs_more = channel->blocked;
    end_read(channel);
    return succeeded ? (ssize_t)(limit - reading.wanted) : -1;
}

ssize_t channel_read_text(Channel *channel, size_t limit, Buffer *out) {
    return read_some((Reading){channel, out, limit, .raw = false, .counts = true});
}

ssize_t channel_read_bytes(Channel *channel, size_t limit, Buffer *out) {
    return read_some((Reading){channel, out, limit, .raw = true, .counts = true});
}

bool channel_read_value(Channel *channel, size_t limit, Value *value) {
    BUFFER(contents);
    bool raw = channel->binary;
    if (read_some((Reading){channel, &contents, limit, raw, .counts = limit != SIZE_MAX}) < 0)
        return false;
    return (raw ? bytes_from_buffer : value_from_buffer)(NULL, &contents, value) == TCL_OK ||
           fail_with_errno(ENOMEM);
}

bool channel_unread(Channel *channel, Text bytes, bool at_end) {
    if (!channel_check(channel, TCL_READABLE))
        return false;
    if (!(at_end ? byte_queue_add : byte_queue_add_in_front)(&channel->in.queue, bytes))
        return fail_with_errno(ENOMEM);
    channel_reset_input_state(channel);
    channel_update_interest(channel);
    return true;
}
