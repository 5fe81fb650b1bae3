/* The transform of `zlib push`. It changes one direction, and lets the other through. */
#include "system/compression.h"

#include "runtime/interp.h"
#include "system/transform.h"
#include "value/bytes.h"
#include "value/dict.h"

typedef struct {
    Layer *layer;
    Compression *stream;
} Transform;

/* Leaves zlib's complaint as the channel's message. */
static int fail(Transform *self, int *error) {
    const char *text = self->stream->z.msg;
    value_store(&self->layer->channel->message,
                driver_message("TCL ZLIB DATA", text ? text : "need dictionary"));
    *error = EINVAL;
    return -1;
}

static int read_transform(void *data, char *out, int room, int *error) {
    Transform *self = data;
    Layer *layer = self->layer;
    Compression *stream = self->stream;
    bool passes_through = stream->compresses;
    while (passes_through || byte_queue_length(&layer->unread) == 0) {
        if (!passes_through && stream->ended)
            return 0;
        /* Input that is left from a failure gets another try, as a dictionary may have come. */
        if (passes_through || byte_queue_length(&stream->queue) == 0) {
            ssize_t count = layer_read(layer->below, out, (size_t)room);
            *error = errno;
            if (count <= 0 || passes_through)
                return (int)count;
            /* The layer below may run scripts, which may have popped this one. */
            if (!layer->type)
                return 0;
            if (!byte_queue_add(&stream->queue, (Text){out, (size_t)count})) {
                *error = ENOMEM;
                return -1;
            }
        }
        if (compression_get(NULL, stream, SIZE_MAX, &layer->unread.buffer) != TCL_OK)
            return fail(self, error);
        /* What follows the compressed data is for whoever reads once this is popped. */
        if (stream->ended) {
            byte_queue_add_in_front(&layer->below->unread, byte_queue_bytes(&stream->queue));
            byte_queue_free(&stream->queue);
        }
    }
    return (int)byte_queue_take(&layer->unread, out, (size_t)room);
}

/* Gives an error number. */
static int compress_and_write(Transform *self, Text bytes, int flush) {
    int error = 0;
    BUFFER(compressed);
    if (compression_put(NULL, self->stream, bytes, flush) != TCL_OK ||
        compression_get(NULL, self->stream, SIZE_MAX, &compressed) != TCL_OK)
        fail(self, &error);
    else if (!layer_write_all(self->layer->below, buffer_text(&compressed)))
        error = errno;
    return error;
}

static int write_transform(void *data, const char *bytes, int length, int *error) {
    Transform *self = data;
    Text text = {bytes, (size_t)length};
    if (self->stream->compresses)
        *error = compress_and_write(self, text, TCL_ZLIB_NO_FLUSH);
    else
        *error = layer_write_all(self->layer->below, text) ? 0 : errno;
    return *error ? -1 : length;
}

static int close_transform(void *data, UNUSED Tcl_Interp *interp) {
    Transform *self = data;
    int error =
        self->stream->compresses ? compress_and_write(self, text_of(""), TCL_ZLIB_FINALIZE) : 0;
    compression_free(self->stream);
    mem_free(self);
    return error;
}

static bool is_gzip(const Transform *self) {
    return self->stream->format == TCL_ZLIB_FORMAT_GZIP;
}

static bool reply_with(Tcl_DString *reply, const char *asked, const char *option, Value value) {
    HELD Value held = value_retain(value);
    if (asked && strcmp(asked, option) != 0)
        return false;
    driver_reply(reply, asked, option, CSTRING(value));
    return asked;
}

static int get_option(void *data, Tcl_Interp *interp, const char *name, Tcl_DString *reply) {
    Transform *self = data;
    Compression *stream = self->stream;
    if (reply_with(reply, name, "-checksum", value_new_size(stream->z.adler)))
        return TCL_OK;
    Text dictionary = buffer_text(&stream->dictionary);
    if (!is_gzip(self) &&
        reply_with(reply, name, "-dictionary", bytes_new(dictionary.at, dictionary.length)))
        return TCL_OK;
    if (is_gzip(self) && !stream->compresses) {
        Value header = dict_new();
        compression_describe_header(stream, header);
        if (reply_with(reply, name, "-header", header))
            return TCL_OK;
    }
    if (!name || self->layer->below->type->getOptionProc)
        return transform_get_option(data, interp, name, reply);
    const char *own =
        is_gzip(self) ? (stream->compresses ? "checksum" : "checksum header limit")
                      : (stream->compresses ? "checksum dictionary" : "checksum dictionary limit");
    return channel_bad_option((Interp *)interp, name, own);
}

static Status set_flush(Interp *interp, Transform *self, const char *kind) {
    bool is_full = strcmp(kind, "full") == 0;
    if (!is_full && strcmp(kind, "sync") != 0)
        return interp_fail(interp, "TCL VALUE FLUSH",
                           "unknown -flush type \"%s\": must be full or sync", kind);
    Layer *layer = self->layer;
    int error = channel_flush(layer->channel) ? 0 : errno;
    if (!error && layer->type)
        error =
            compress_and_write(self, text_of(""), is_full ? TCL_ZLIB_FULLFLUSH : TCL_ZLIB_FLUSH);
    return error ? posix_fail(interp, error, "problem flushing channel") : TCL_OK;
}

/* The limit is checked but has no use, since what is read too far is given back. */
static Status set_limit(Interp *interp, Value value) {
    int limit;
    TRY(value_to_int(interp, value, &limit));
    if (limit < 1 || limit > 65536)
        return interp_fail(interp, "TCL VALUE READLIMIT", "-limit must be between 1 and 65536");
    return TCL_OK;
}

static int set_option(void *data, Tcl_Interp *interp, const char *name, const char *text) {
    Transform *self = data;
    bool compresses = self->stream->compresses;
    HELD Value value = value_retain(value_new_string(text));
    if (!is_gzip(self) && strcmp(name, "-dictionary") == 0) {
        compression_set_dictionary(self->stream, bytes_text(BYTES(value)));
        return TCL_OK;
    }
    if (compresses && strcmp(name, "-flush") == 0)
        return set_flush((Interp *)interp, self, text);
    if (!compresses && strcmp(name, "-limit") == 0)
        return set_limit((Interp *)interp, value);
    if (self->layer->below->type->setOptionProc)
        return transform_set_option(data, interp, name, text);
    const char *own = is_gzip(self) ? (compresses ? "flush" : "flush limit")
                                    : (compresses ? "dictionary flush" : "dictionary limit");
    return channel_bad_option((Interp *)interp, name, own);
}

static const Tcl_ChannelType transform_type = {
    .typeName = "zlib",
    .version = TCL_CHANNEL_VERSION_5,
    .closeProc = close_transform,
    .inputProc = read_transform,
    .outputProc = write_transform,
    .setOptionProc = set_option,
    .getOptionProc = get_option,
    .watchProc = transform_watch,
    .getHandleProc = transform_get_handle,
};

Status compression_push(Interp *interp, Channel *channel, CompressionSettings settings) {
    Compression *stream;
    TRY(compression_new(interp, settings, &stream));
    Transform *self = NEW(Transform);
    self->stream = stream;
    self->layer = channel_stack(interp, channel, &transform_type, self, channel->mode);
    if (self->layer)
        return TCL_OK;
    compression_free(stream);
    mem_free(self);
    return TCL_ERROR;
}
