/* The options of `fconfigure`: six that every channel has, and those of its drivers. */
#include "system/channel_private.h"

#include "runtime/interp.h"
#include "value/list.h"

enum { BUFFER_SIZE_MAX = 1 << 20 };

static const char *const buffering_names[] = {"full", "line", "none"};
static const char *const line_end_names[] = {"auto", "lf", "cr", "crlf"};

static Value get_blocking(const Channel *channel) {
    return value_from_bool(!channel->nonblocking);
}

static Status set_blocking(Interp *interp, Channel *channel, Value value) {
    bool blocking;
    TRY(value_to_boolean(interp, value, &blocking));
    if (channel_set_blocking(channel, blocking))
        return TCL_OK;
    int error = errno;
    TRY(channel_raise_message(interp, &channel->message));
    return posix_fail(interp, error, "error setting blocking mode");
}

static Value get_buffering(const Channel *channel) {
    return value_new_string(buffering_names[channel->buffering]);
}

static Status set_buffering(Interp *interp, Channel *channel, Value value) {
    Text word = TEXT(value);
    for (size_t i = 0; i < COUNT_OF(buffering_names) && word.length > 0; i++) {
        if (text_starts_with(text_of(buffering_names[i]), word)) {
            channel->buffering = (Buffering)i;
            return TCL_OK;
        }
    }
    return interp_fail(interp, NULL,
                       "bad value for -buffering: must be one of full, line, or none");
}

static Value get_buffer_size(const Channel *channel) {
    return value_new_size(channel->buffer_size);
}

void channel_set_buffer_size(Channel *channel, int64_t size) {
    channel->buffer_size = size < 1 ? 1 : size_min((size_t)size, BUFFER_SIZE_MAX);
}

static Status set_buffer_size(Interp *interp, Channel *channel, Value value) {
    int size;
    TRY(value_to_int(interp, value, &size));
    channel_set_buffer_size(channel, size);
    return TCL_OK;
}

static Value get_encoding(const Channel *channel) {
    return value_new_string(channel->binary ? "binary"
                                            : encoding_name(channel->in.converter.encoding));
}

/* NULL stands for binary. */
static void use_encoding(Channel *channel, Encoding *encoding) {
    channel_end_encoding(channel);
    Converter fresh = {.encoding = encoding_retain(encoding ? encoding : &encoding_latin1)};
    encoding_release(channel->in.converter.encoding);
    channel->in.converter = channel->out.converter = fresh;
    channel->binary = !encoding;
    channel->needs_more = false;
}

static Status set_encoding(Interp *interp, Channel *channel, Value value) {
    Encoding *encoding = NULL;
    if (!value_is(value, "") && !value_is(value, "binary"))
        TRY(encoding_from_value(interp, value, &encoding));
    use_encoding(channel, encoding);
    return TCL_OK;
}

/* A list with a word for each direction in which the channel is open. */
static Value for_each_direction(const Channel *channel, const char *input, const char *output,
                                const char *neither) {
    Value list = list_new_empty();
    if (channel->mode & TCL_READABLE)
        list_push(list, value_new_string(input));
    if (channel->mode & TCL_WRITABLE)
        list_push(list, value_new_string(output));
    if (!channel->mode)
        list_push(list, value_new_string(neither));
    return list;
}

static Value get_eof_char(const Channel *channel) {
    return for_each_direction(channel, (char[]){channel->in.eof_char, 0},
                              (char[]){channel->out.eof_char, 0}, "");
}

static Status set_eof_char(Interp *interp, Channel *channel, Value value) {
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, value, &words));
    if (words->count > 2)
        return interp_fail(
            interp, NULL, "bad value for -eofchar: should be a list of zero, one, or two elements");
    char input = words->count ? CSTRING(words->at[0])[0] : '\0';
    char output = words->count ? CSTRING(words->at[words->count - 1])[0] : '\0';
    if ((input | output) & 0x80)
        return interp_fail(interp, NULL, "bad value for -eofchar: must be non-NUL ASCII character");
    channel->in.eof_char = input;
    channel->out.eof_char = output;
    channel_reset_input_state(channel);
    return TCL_OK;
}

static Value get_translation(const Channel *channel) {
    return for_each_direction(channel, line_end_names[channel->in.line_end],
                              line_end_names[channel->out.line_end], "auto");
}

static Status set_line_end(Interp *interp, Channel *channel, Stream *stream, Value word) {
    if (value_is(word, ""))
        return TCL_OK;
    bool binary = value_is(word, "binary");
    bool is_native = binary || value_is(word, "platform");
    size_t chosen = is_native ? LINE_END_LF : 0;
    while (!is_native && chosen < COUNT_OF(line_end_names) &&
           !value_is(word, line_end_names[chosen]))
        chosen++;
    if (chosen == COUNT_OF(line_end_names))
        return interp_fail(
            interp, NULL,
            "bad value for -translation: must be one of auto, binary, cr, lf, crlf, or platform");
    if (binary) {
        stream->eof_char = 0;
        use_encoding(channel, NULL);
    }
    if (stream == &channel->out && chosen == LINE_END_AUTO) {
        const Tcl_ChannelType *device = channel->bottom->type;
        chosen = device && strcmp(device->typeName, "tcp") == 0 ? LINE_END_CRLF : LINE_END_LF;
    }
    if (stream == &channel->in && chosen != stream->line_end)
        channel->after_cr = channel->needs_more = false;
    stream->line_end = (LineEnd)chosen;
    return TCL_OK;
}

static Status set_translation(Interp *interp, Channel *channel, Value value) {
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, value, &words));
    if (words->count < 1 || words->count > 2)
        return interp_fail(interp, NULL,
                           "bad value for -translation: must be a one or two element list");
    if (channel->mode & TCL_READABLE)
        TRY(set_line_end(interp, channel, &channel->in, words->at[0]));
    if (channel->mode & TCL_WRITABLE)
        TRY(set_line_end(interp, channel, &channel->out, words->at[words->count - 1]));
    return TCL_OK;
}

typedef struct {
    const char *name;
    size_t shortest; /* The length of its shortest abbreviation. */
    Value (*get)(const Channel *channel);
    Status (*set)(Interp *interp, Channel *channel, Value value);
} Option;

static const Option options[] = {
    {"-blocking", 3, get_blocking, set_blocking},
    {"-buffering", 8, get_buffering, set_buffering},
    {"-buffersize", 8, get_buffer_size, set_buffer_size},
    {"-encoding", 3, get_encoding, set_encoding},
    {"-eofchar", 3, get_eof_char, set_eof_char},
    {"-translation", 2, get_translation, set_translation},
};

static const Option *find_option(const char *name) {
    for (size_t i = 0; i < COUNT_OF(options); i++)
        if (strlen(name) >= options[i].shortest && driver_is_asked(name, options[i].name))
            return &options[i];
    return NULL;
}

Status channel_bad_option(Interp *interp, const char *name, const char *own_options) {
    BUFFER(choices);
    Text last = text_of(options[0].name + 1);
    for (size_t i = 1; i < COUNT_OF(options); i++) {
        buffer_printf(&choices, "-" TEXT_FORMAT ", ", TEXT_ARGS(last));
        last = text_of(options[i].name + 1);
    }
    for (const char *at = own_options; at && *(at += strspn(at, " ")); at = text_end(last)) {
        buffer_printf(&choices, "-" TEXT_FORMAT ", ", TEXT_ARGS(last));
        last = (Text){at, strcspn(at, " ")};
    }
    error_raise(interp, NULL, NULL, "bad option \"%s\": should be one of %sor -" TEXT_FORMAT,
                name ? name : "", buffer_text(&choices).at, TEXT_ARGS(last));
    errno = EINVAL;
    return TCL_ERROR;
}

bool driver_is_asked(const char *asked, const char *option) {
    return !asked || (strlen(asked) > 1 && text_starts_with(text_of(option), text_of(asked)));
}

static void free_reply(Tcl_DString *reply) {
    if (reply->string != reply->staticSpace)
        mem_free(reply->string);
}

void driver_reply(Tcl_DString *reply, const char *asked, const char *option, const char *value) {
    BUFFER(text);
    buffer_add(&text, (Text){reply->string, (size_t)reply->length});
    if (asked) {
        buffer_add_string(&text, value);
    } else {
        list_text_add(&text, text_of(option));
        list_text_add(&text, text_of(value));
    }
    free_reply(reply);
    reply->length = (int)text.length;
    reply->spaceAvl = reply->length + 1;
    reply->string = buffer_take(&text);
}

/* Adds what the driver has to say to `out`. */
static Status ask_driver(Interp *interp, Channel *channel, const char *name, Buffer *out) {
    const Layer *top = channel->top;
    if (!top->type || !top->type->getOptionProc)
        return name ? channel_bad_option(interp, name, NULL) : TCL_OK;
    SCOPED(free_reply) Tcl_DString reply = {reply.staticSpace, 0, sizeof reply.staticSpace, ""};
    TRY(top->type->getOptionProc(top->data, (Tcl_Interp *)interp, name, &reply));
    if (out->length > 0 && reply.length > 0 && reply.string[0] != ' ')
        buffer_add_byte(out, ' ');
    buffer_add(out, (Text){reply.string, (size_t)reply.length});
    return TCL_OK;
}

static void add_common_options(const Channel *channel, Buffer *out) {
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        HELD Value value = value_retain(options[i].get(channel));
        const List *directions = value_peek_list(value);
        list_text_add(out, text_of(options[i].name));
        list_text_add(out, TEXT(directions && directions->count == 1 ? directions->at[0] : value));
    }
}

Status channel_get_option(Interp *interp, Channel *channel, const char *name, Value *value) {
    if (name && !*name)
        name = NULL;
    const Option *option = name ? find_option(name) : NULL;
    if (option) {
        *value = option->get(channel);
        return TCL_OK;
    }
    HELD_CHANNEL Channel *held = channel_retain(channel);
    BUFFER(text);
    if (!name)
        add_common_options(channel, &text);
    TRY(ask_driver(interp, channel, name, &text));
    return value_from_buffer(interp, &text, value);
}

Status channel_set_option(Interp *interp, Channel *channel, const char *name, const char *value) {
    if (channel->in.copy || channel->out.copy)
        return interp_fail(interp, NULL,
                           "unable to set channel options: background copy in progress");
    HELD_CHANNEL Channel *held = channel_retain(channel);
    const Option *option = find_option(name);
    if (option) {
        HELD Value word = value_retain(value_new_string(value));
        TRY(option->set(interp, channel, word));
        if (channel->handler_count > 0)
            channel_update_interest(channel);
        return TCL_OK;
    }
    const Layer *top = channel->top;
    if (!top->type || !top->type->setOptionProc)
        return channel_bad_option(interp, name, NULL);
    return top->type->setOptionProc(top->data, (Tcl_Interp *)interp, name, value);
}
