#include "system/compression.h"

#include "runtime/interrupt.h"
#include "value/bytes.h"
#include "value/dict.h"
#include "value/keyword.h"

enum { STEP = 1 << 16, OS_UNKNOWN = 255, MEMORY_LEVEL = 9 };

static Status fail_with_code(Interp *interp, const Compression *stream, int code) {
    if (code == Z_NEED_DICT) {
        HELD Value checksum = value_retain(value_new_size(stream->z.adler));
        return interp_fail_about(interp, "TCL ZLIB NEED_DICT", CSTRING(checksum), "%s",
                                 zError(code));
    }
    const char *name = code == Z_STREAM_ERROR ? "STREAM"
                       : code == Z_DATA_ERROR ? "DATA"
                       : code == Z_MEM_ERROR  ? "MEM"
                       : code == Z_BUF_ERROR  ? "BUF"
                                              : "VERSION";
    return interp_fail_about(interp, "TCL ZLIB", name, "%s", zError(code));
}

static Status read_header_text(Interp *interp, Value text, const char *what, char *room,
                               size_t size, Bytef **field) {
    if (!text)
        return TCL_OK;
    BUFFER(bytes);
    encoding_encode(&encoding_latin1, TEXT(text), &bytes);
    if (bytes.length >= size)
        return interp_fail(interp, "TCL VALUE GZIPHEADER", "%s too large for zip", what);
    *field = memcpy(room, buffer_text(&bytes).at, bytes.length + 1);
    return TCL_OK;
}

static Status read_header(Interp *interp, Compression *stream, Value description) {
    static const char *const types[] = {"binary", "text", NULL};
    HELD_DICT Dict *dict = NULL;
    TRY(value_to_dict(interp, description, &dict));
    gz_header *header = &stream->header;
    TRY(read_header_text(interp, dict_find_named(dict, "comment"), "Comment", stream->comment,
                         sizeof stream->comment, &header->comment));
    TRY(read_header_text(interp, dict_find_named(dict, "filename"), "Filename", stream->name,
                         sizeof stream->name, &header->name));
    Value crc = dict_find_named(dict, "crc"), os = dict_find_named(dict, "os");
    Value time = dict_find_named(dict, "time"), type = dict_find_named(dict, "type");
    bool has_crc = false;
    int64_t seconds = 0;
    if (crc)
        TRY(value_to_boolean(interp, crc, &has_crc));
    if (os)
        TRY(value_to_int(interp, os, &header->os));
    if (time)
        TRY(value_to_int64(interp, time, &seconds));
    if (type)
        TRY(keyword_find_row(interp, type, types, sizeof *types, "type", KEYWORD_EXACT,
                             &header->text));
    header->hcrc = has_crc;
    header->time = (uLong)seconds;
    header->done = true;
    return TCL_OK;
}

static void describe_text(Value dict, const char *key, const Bytef *field) {
    if (!field)
        return;
    BUFFER(text);
    encoding_decode(&encoding_latin1, text_of((const char *)field), &text);
    dict_put_named(dict, key, value_new_text(buffer_text(&text)));
}

void compression_describe_header(const Compression *stream, Value dict) {
    const gz_header *header = &stream->header;
    describe_text(dict, "comment", header->comment);
    dict_put_named(dict, "crc", value_from_bool(header->hcrc));
    describe_text(dict, "filename", header->name);
    if (header->os != OS_UNKNOWN)
        dict_put_named(dict, "os", value_new_int(header->os));
    if (header->time != 0)
        dict_put_named(dict, "time", value_new_size(header->time));
    dict_put_named(dict, "type", value_new_string(header->text ? "text" : "binary"));
}

/* What zlib does not set up by itself, at the start and after a reset. */
static void prepare_stream(Compression *stream) {
    if (stream->format == TCL_ZLIB_FORMAT_RAW)
        stream->z.adler = adler32(0, NULL, 0);
    if (stream->compresses && stream->header.done) {
        deflateSetHeader(&stream->z, &stream->header);
    } else if (!stream->compresses &&
               (stream->format & (TCL_ZLIB_FORMAT_GZIP | TCL_ZLIB_FORMAT_AUTO))) {
        stream->name[0] = stream->comment[0] = '\0';
        stream->header = (gz_header){.name = (Bytef *)stream->name,
                                     .name_max = sizeof stream->name - 1,
                                     .comment = (Bytef *)stream->comment,
                                     .comm_max = sizeof stream->comment - 1};
        inflateGetHeader(&stream->z, &stream->header);
    }
}

static int window_bits(int format) {
    switch (format) {
    case TCL_ZLIB_FORMAT_RAW: return -MAX_WBITS;
    case TCL_ZLIB_FORMAT_GZIP: return MAX_WBITS + 16;
    case TCL_ZLIB_FORMAT_AUTO: return MAX_WBITS + 32;
    default: return MAX_WBITS;
    }
}

static Status set_up(Interp *interp, Compression *stream, CompressionSettings settings) {
    if (settings.header && settings.compresses && settings.format == TCL_ZLIB_FORMAT_GZIP)
        TRY(read_header(interp, stream, settings.header));
    int bits = window_bits(settings.format);
    int code = settings.compresses ? deflateInit2(&stream->z, settings.level, Z_DEFLATED, bits,
                                                  MEMORY_LEVEL, Z_DEFAULT_STRATEGY)
                                   : inflateInit2(&stream->z, bits);
    if (code != Z_OK)
        return fail_with_code(interp, stream, code);
    prepare_stream(stream);
    if (settings.dictionary)
        compression_set_dictionary(stream, bytes_text(BYTES(settings.dictionary)));
    return TCL_OK;
}

Status compression_new(Interp *interp, CompressionSettings settings, Compression **stream) {
    Compression *made = NEW(Compression);
    made->compresses = settings.compresses;
    made->format = settings.format;
    if (set_up(interp, made, settings) != TCL_OK) {
        compression_free(made);
        return TCL_ERROR;
    }
    *stream = made;
    return TCL_OK;
}

void compression_free(Compression *stream) {
    (stream->compresses ? deflateEnd : inflateEnd)(&stream->z);
    byte_queue_free(&stream->queue);
    buffer_free(&stream->dictionary);
    mem_free(stream);
}

Status compression_reset(Interp *interp, Compression *stream) {
    byte_queue_free(&stream->queue);
    stream->ended = false;
    stream->dictionary_is_new = true;
    int code = (stream->compresses ? deflateReset : inflateReset)(&stream->z);
    prepare_stream(stream);
    return code == Z_OK ? TCL_OK : fail_with_code(interp, stream, code);
}

void compression_set_dictionary(Compression *stream, Text dictionary) {
    buffer_free(&stream->dictionary);
    buffer_add(&stream->dictionary, dictionary);
    stream->dictionary_is_new = true;
}

static Status apply_dictionary(Interp *interp, Compression *stream) {
    stream->dictionary_is_new = false;
    if (stream->dictionary.length == 0)
        return TCL_OK;
    int code = (stream->compresses ? deflateSetDictionary : inflateSetDictionary)(
        &stream->z, (const Bytef *)stream->dictionary.at, (uInt)stream->dictionary.length);
    return code == Z_OK ? TCL_OK : fail_with_code(interp, stream, code);
}

/* Runs zlib once, on as much of `*input` as fits in `room` bytes more of `out`. */
static int run_once(Compression *stream, Text *input, Buffer *out, size_t room, int flush) {
    if (!buffer_reserve(out, room))
        return Z_MEM_ERROR;
    z_stream *z = &stream->z;
    z->next_in = (Bytef *)input->at;
    z->avail_in = (uInt)input->length;
    z->next_out = (Bytef *)out->at + out->length;
    z->avail_out = (uInt)room;
    int code = (stream->compresses ? deflate : inflate)(z, flush);
    out->length += room - z->avail_out;
    *input = (Text){(const char *)z->next_in, z->avail_in};
    return code;
}

/* Handlers that run scripts could delete the stream, so only Ctrl-C is attended to. */
static Status check_for_stop(Interp *interp) {
    return interp && interrupt_is_pending() && interrupt_is_stopping() ? interrupt_poll(interp)
                                                                       : TCL_OK;
}

Status compression_put(Interp *interp, Compression *stream, Text bytes, int flush) {
    if (!stream->compresses)
        return byte_queue_add(&stream->queue, bytes) ? TCL_OK : interp_fail_memory(interp);
    if (stream->dictionary_is_new)
        TRY(apply_dictionary(interp, stream));
    byte_queue_compact(&stream->queue);
    do {
        TRY(check_for_stop(interp));
        int code = run_once(stream, &bytes, &stream->queue.buffer,
                            size_min(STEP, bytes.length + 1024), flush);
        if (code < 0 && (code != Z_BUF_ERROR || bytes.length > 0))
            return fail_with_code(interp, stream, code);
        if (code == Z_STREAM_END)
            break;
    } while (stream->z.avail_out == 0);
    return TCL_OK;
}

static Status expand(Interp *interp, Compression *stream, size_t limit, Buffer *out) {
    if (stream->dictionary_is_new && stream->format == TCL_ZLIB_FORMAT_RAW)
        TRY(apply_dictionary(interp, stream));
    while (limit > 0 && !stream->ended) {
        TRY(check_for_stop(interp));
        Text input = byte_queue_bytes(&stream->queue);
        size_t before = out->length;
        int code = run_once(stream, &input, out,
                            size_min(limit, size_min(STEP, 4 * input.length + 1024)), Z_SYNC_FLUSH);
        byte_queue_drop(&stream->queue, byte_queue_length(&stream->queue) - input.length);
        limit -= out->length - before;
        stream->ended = code == Z_STREAM_END;
        if (code == Z_NEED_DICT && stream->dictionary.length > 0)
            TRY(apply_dictionary(interp, stream));
        else if (out->overflowed)
            return interp_fail_memory(interp);
        else if (code != Z_OK && code != Z_STREAM_END && code != Z_BUF_ERROR)
            return fail_with_code(interp, stream, code);
        else if (stream->z.avail_out > 0)
            break;
    }
    return TCL_OK;
}

Status compression_get(Interp *interp, Compression *stream, size_t limit, Buffer *out) {
    if (!stream->compresses)
        return expand(interp, stream, limit, out);
    Text bytes = byte_queue_bytes(&stream->queue);
    bytes.length = size_min(bytes.length, limit);
    buffer_add(out, bytes);
    byte_queue_drop(&stream->queue, bytes.length);
    return TCL_OK;
}

static void free_stream(Compression **stream) {
    if (*stream)
        compression_free(*stream);
}

Status compression_convert(Interp *interp, CompressionSettings settings, Value data, Value header,
                           Value *result) {
    SCOPED(free_stream) Compression *stream = NULL;
    TRY(compression_new(interp, settings, &stream));
    TRY(compression_put(interp, stream, bytes_text(BYTES(data)), TCL_ZLIB_FINALIZE));
    BUFFER(out);
    TRY(compression_get(interp, stream, SIZE_MAX, &out));
    if (!settings.compresses && !stream->ended)
        return fail_with_code(interp, stream, Z_STREAM_ERROR);
    if (header && !settings.compresses) {
        compression_describe_header(stream, header);
        dict_put_named(header, "size", value_new_size(out.length));
    }
    return bytes_from_buffer(interp, &out, result);
}
