/* Converting text with any encoding, ours or an extension's. */
#include "system/codec.h"

/* How many bytes one call of a conversion procedure is given. */
enum { PIECE_MAX = 1 << 16 };

static Encoding *or_system(Encoding *encoding) {
    return encoding ? encoding : encoding_system();
}

/* Calls `proc` once, with room for at least one character. `flags` has no TCL_ENCODING_START. */
static int convert_piece(Converter *converter, Tcl_EncodingConvertProc *proc, Text piece, int flags,
                         size_t limit, Buffer *out, Progress *progress) {
    if (!buffer_reserve(out, piece.length + CODEC_MAX))
        return TCL_ERROR;
    if (!converter->started)
        flags |= TCL_ENCODING_START;
    converter->started = true;
    int room = (int)size_min(out->capacity - out->length, INT32_MAX);
    int read = 0, wrote = 0, characters = (int)size_min(limit, INT32_MAX);
    int outcome = proc(converter->encoding->type.clientData, piece.at, (int)piece.length, flags,
                       &converter->state, out->at + out->length, room, &read, &wrote, &characters);
    out->length += (size_t)wrote;
    progress->bytes += (size_t)read;
    progress->characters += (size_t)characters;
    return outcome;
}

Progress converter_decode(Converter *converter, Text bytes, size_t limit, bool last, Buffer *out) {
    Progress progress = {0};
    /* An extension's procedure may ignore the limit, so it gets only as many bytes as characters
     * are wanted, and more when those come to nothing. */
    size_t least = converter->encoding->codec ? PIECE_MAX : 1;
    while (progress.bytes < bytes.length && progress.characters < limit && !out->overflowed) {
        size_t start = progress.bytes, wanted = limit - progress.characters;
        size_t left = bytes.length - start;
        Text piece = {bytes.at + start,
                      size_min(left, size_max(size_min(wanted, PIECE_MAX), least))};
        /* No character of ours needs more than this, and the room is sized by the piece. */
        if (wanted < PIECE_MAX / CODEC_MAX)
            piece.length = size_min(piece.length, size_max(wanted, 1) * CODEC_MAX);
        int flags = TCL_ENCODING_CHAR_LIMIT | (last && piece.length == left ? TCL_ENCODING_END : 0);
        convert_piece(converter, converter->encoding->type.toUtfProc, piece, flags, wanted, out,
                      &progress);
        if (progress.bytes == start && (piece.length == left || piece.length >= CODEC_MAX))
            break;
        if (!converter->encoding->codec)
            least = progress.bytes == start ? piece.length + 1 : 1;
    }
    return progress;
}

Text encoding_next_piece(Text text, size_t limit) {
    Text piece = text_clip(text, limit);
    /* A low surrogate stays with the high one before it. */
    bool at_low_surrogate = text.length - piece.length >= 3 && text.at[piece.length] == '\xED' &&
                            (text.at[piece.length + 1] & 0xF0) == 0xB0;
    if (at_low_surrogate)
        piece.length += 3;
    return piece.length > 0 ? piece : (Text){text.at, size_min(text.length, limit)};
}

void converter_encode(Converter *converter, Text text, bool last, Buffer *out) {
    for (;;) {
        Text piece = encoding_next_piece(text, PIECE_MAX);
        bool is_all = piece.length == text.length;
        /* Unless the encoding has a state to close, any piece may as well be the last. */
        bool stateless = converter->encoding->codec && !converter->encoding->codec->finish;
        Progress progress = {0};
        int outcome = convert_piece(converter, converter->encoding->type.fromUtfProc, piece,
                                    stateless || (last && is_all) ? TCL_ENCODING_END : 0, SIZE_MAX,
                                    out, &progress);
        text = text_between(text.at + progress.bytes, text_end(text));
        if (progress.bytes == 0 || (is_all && outcome != TCL_CONVERT_NOSPACE))
            return;
    }
}

/* Copies what needs no conversion, and says whether that was all. */
static bool copy_clean_start(Encoding *encoding, Text *text, Buffer *out) {
    size_t clean = encoding_clean_span(encoding, *text, 1);
    buffer_add(out, (Text){text->at, clean});
    *text = text_between(text->at + clean, text_end(*text));
    return encoding->keeps_ascii && text->length == 0;
}

void encoding_decode(Encoding *encoding, Text bytes, Buffer *out) {
    Converter converter = {.encoding = or_system(encoding)};
    if (!copy_clean_start(converter.encoding, &bytes, out))
        converter_decode(&converter, bytes, SIZE_MAX, true, out);
}

void encoding_encode(Encoding *encoding, Text text, Buffer *out) {
    Converter converter = {.encoding = or_system(encoding)};
    if (!copy_clean_start(converter.encoding, &text, out))
        converter_encode(&converter, text, true, out);
}

Value encoding_native_to_value(const char *native) {
    BUFFER(text);
    encoding_decode(NULL, text_of(native), &text);
    return value_new_text(buffer_text(&text));
}

char *encoding_value_to_native(Value value) {
    BUFFER(native);
    encoding_encode(NULL, TEXT(value), &native);
    return buffer_take(&native);
}

size_t encoding_string_length(Encoding *encoding, const char *bytes) {
    if (or_system(encoding)->type.nullSize != 2)
        return strlen(bytes);
    size_t length = 0;
    while (bytes[length] || bytes[length + 1])
        length += 2;
    return length;
}

/* The arguments that Tcl_ExternalToUtf and Tcl_UtfToExternal share. Any pointer may be NULL. */
typedef struct {
    int flags;
    Tcl_EncodingState *state;
    int *read, *wrote, *characters;
} Request;

static int convert_into(Encoding *encoding, Tcl_EncodingConvertProc *proc, Text source, char *out,
                        int room, int terminator, Request request) {
    Tcl_EncodingState state = NULL;
    int read = 0, wrote = 0, characters = 0;
    if (!request.state)
        request.flags |= TCL_ENCODING_START | TCL_ENCODING_END;
    if (request.characters && (request.flags & TCL_ENCODING_CHAR_LIMIT))
        characters = *request.characters;
    else
        request.flags &= ~TCL_ENCODING_CHAR_LIMIT;

    int outcome = TCL_CONVERT_NOSPACE;
    if (room >= terminator) {
        outcome = proc(encoding->type.clientData, source.at, (int)source.length, request.flags,
                       request.state ? request.state : &state, out, room - terminator, &read,
                       &wrote, &characters);
        memset(out + wrote, 0, (size_t)terminator);
    }
    if (request.read)
        *request.read = read;
    if (request.wrote)
        *request.wrote = wrote;
    if (request.characters)
        *request.characters = characters;
    return outcome;
}

int encoding_to_utf(Encoding *encoding, const char *source, int length, int flags,
                    Tcl_EncodingState *state, char *out, int room, int *read, int *wrote,
                    int *characters) {
    encoding = or_system(encoding);
    Text bytes = {"", 0};
    if (source)
        bytes =
            (Text){source, length < 0 ? encoding_string_length(encoding, source) : (size_t)length};
    return convert_into(encoding, encoding->type.toUtfProc, bytes, out, room,
                        flags & TCL_ENCODING_NO_TERMINATE ? 0 : 1,
                        (Request){flags, state, read, wrote, characters});
}

int encoding_from_utf(Encoding *encoding, const char *source, int length, int flags,
                      Tcl_EncodingState *state, char *out, int room, int *read, int *wrote,
                      int *characters) {
    encoding = or_system(encoding);
    Text text = {"", 0};
    if (source)
        text = length < 0 ? text_of(source) : (Text){source, (size_t)length};
    return convert_into(encoding, encoding->type.fromUtfProc, text, out, room,
                        encoding->type.nullSize, (Request){flags, state, read, wrote, characters});
}
