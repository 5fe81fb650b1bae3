#include "system/codec.h"

static bool is_high_surrogate(Rune rune) {
    return (rune & ~0x3FFu) == 0xD800;
}

static bool is_low_surrogate(Rune rune) {
    return (rune & ~0x3FFu) == 0xDC00;
}

static Rune join_surrogates(Rune high, Rune low) {
    return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

static Decoded stray_byte(const uint8_t *at) {
    return (Decoded){*at, 1, true};
}

/* Also accepts C0 80 and surrogates, as our own text has them. */
static ALWAYS_INLINE Decoded read_utf8(const uint8_t *at, size_t left) {
    static const Rune least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (*at < 0x80)
        return (Decoded){*at, 1, false};
    if (*at < 0xC0 || *at > 0xF4)
        return stray_byte(at);
    unsigned length = *at < 0xE0 ? 2 : *at < 0xF0 ? 3 : 4;
    Rune rune = *at & (0x7Fu >> length);
    for (unsigned i = 1; i < length; i++) {
        if (i == left)
            return (Decoded){0};
        if ((at[i] & 0xC0) != 0x80)
            return stray_byte(at);
        rune = rune << 6 | (at[i] & 0x3F);
    }
    if ((rune < least[length] && !(rune == 0 && length == 2)) || rune > RUNE_MAX)
        return stray_byte(at);
    return (Decoded){rune, length, false};
}

size_t utf8_clean_span(Text bytes, unsigned char lowest) {
    const char *at = bytes.at, *end = text_end(bytes);
    for (;;) {
        at += ascii_span(text_between(at, end), lowest);
        if (at == end || *(const uint8_t *)at < 0x80)
            return (size_t)(at - bytes.at);
        do {
            Decoded next = read_utf8((const uint8_t *)at, (size_t)(end - at));
            if (next.length < 2 || next.rune == 0 || (next.rune & ~0x7FFu) == 0xD800)
                return (size_t)(at - bytes.at);
            at += next.length;
        } while (at < end && *(const uint8_t *)at >= 0x80);
    }
}

static Decoded decode_utf8(UNUSED const Encoding *encoding, UNUSED uintptr_t *state,
                           const uint8_t *at, size_t left) {
    Decoded first = read_utf8(at, left);
    if (is_high_surrogate(first.rune) && left > first.length) {
        Decoded second = read_utf8(at + first.length, left - first.length);
        if (is_low_surrogate(second.rune))
            return (Decoded){join_surrogates(first.rune, second.rune), 2 * first.length, false};
    }
    return first;
}

static void encode_identity(UNUSED const Encoding *encoding, UNUSED uintptr_t *state, Rune rune,
                            Encoded *out) {
    out->length = (unsigned)utf8_encode(rune, (char *)out->bytes);
}

static void encode_utf8(const Encoding *encoding, uintptr_t *state, Rune rune, Encoded *out) {
    if (rune == 0)
        out->bytes[out->length++] = 0;
    else
        encode_identity(encoding, state, rune, out);
}

static Decoded decode_latin1(UNUSED const Encoding *encoding, UNUSED uintptr_t *state,
                             const uint8_t *at, UNUSED size_t left) {
    return (Decoded){*at, 1, false};
}

static void encode_latin1(UNUSED const Encoding *encoding, UNUSED uintptr_t *state, Rune rune,
                          Encoded *out) {
    out->substituted = rune > 0xFF;
    out->bytes[out->length++] = out->substituted ? '?' : (uint8_t)rune;
}

static Rune read_unit(const Encoding *encoding, const uint8_t *at) {
    bool big_endian = encoding == &encoding_utf16be;
    return (Rune)at[big_endian] | (Rune)at[!big_endian] << 8;
}

static void write_unit(const Encoding *encoding, Rune unit, Encoded *out) {
    bool big_endian = encoding == &encoding_utf16be;
    out->bytes[out->length + big_endian] = (uint8_t)unit;
    out->bytes[out->length + !big_endian] = (uint8_t)(unit >> 8);
    out->length += 2;
}

static Decoded decode_utf16(const Encoding *encoding, UNUSED uintptr_t *state, const uint8_t *at,
                            size_t left) {
    if (left < 2)
        return (Decoded){0};
    Rune first = read_unit(encoding, at);
    if (is_high_surrogate(first) && left < 4)
        return (Decoded){0};
    if (is_high_surrogate(first) && is_low_surrogate(read_unit(encoding, at + 2)))
        return (Decoded){join_surrogates(first, read_unit(encoding, at + 2)), 4, false};
    return (Decoded){first, 2, false};
}

static void encode_utf16(const Encoding *encoding, UNUSED uintptr_t *state, Rune rune,
                         Encoded *out) {
    if (rune > 0xFFFF) {
        write_unit(encoding, 0xD800 | (rune - 0x10000) >> 10, out);
        rune = 0xDC00 | (rune & 0x3FF);
    }
    write_unit(encoding, rune, out);
}

/* One call of a Tcl_EncodingConvertProc. */
typedef struct {
    const Encoding *encoding;
    const char *at, *end;
    char *out, *out_end;
    uintptr_t state;
    int flags;
    int characters, limit;
} Run;

static bool emit(Run *run, const void *bytes, size_t length) {
    if (length > (size_t)(run->out_end - run->out))
        return false;
    memcpy(run->out, bytes, length);
    run->out += length;
    return true;
}

/* Says whether there is more to convert. */
static bool copy_clean_span(Run *run) {
    size_t room =
        size_min((size_t)(run->out_end - run->out), (size_t)(run->limit - run->characters));
    Text span = {run->at, size_min((size_t)(run->end - run->at), room)};
    span.length = encoding_clean_span(run->encoding, span, 1);
    if (span.length > 0) {
        emit(run, span.at, span.length);
        run->at += span.length;
        run->characters += (int)(run->encoding == &encoding_utf8 ? utf8_count(span) : span.length);
    }
    return run->at < run->end && run->characters < run->limit;
}

/* What the last bytes of all stand for, when they are only the start of a character. */
static Decoded decode_cut_off(const Encoding *encoding, const uint8_t *at, size_t left) {
    if (encoding->codec->decode == decode_utf16 && left >= 2)
        return (Decoded){read_unit(encoding, at), 2, true};
    if (encoding == &encoding_utf8 || encoding == &encoding_identity)
        return stray_byte(at);
    return (Decoded){RUNE_NONE, (unsigned)left, true};
}

static int run_decoder(Run *run) {
    while (copy_clean_span(run)) {
        const uint8_t *at = (const uint8_t *)run->at;
        size_t left = (size_t)(run->end - run->at);
        uintptr_t state = run->state;
        Decoded next = run->encoding->codec->decode(run->encoding, &state, at, left);
        if (next.length == 0 && !(run->flags & TCL_ENCODING_END))
            return TCL_CONVERT_MULTIBYTE;
        if (next.length == 0)
            next = decode_cut_off(run->encoding, at, left);
        if (next.invalid && (run->flags & TCL_ENCODING_STOPONERROR))
            return TCL_CONVERT_SYNTAX;
        if (next.rune != RUNE_NONE) {
            char bytes[UTF8_MAX];
            if (!emit(run, bytes, utf8_encode(next.rune, bytes)))
                return TCL_CONVERT_NOSPACE;
            run->characters++;
        }
        run->at += next.length;
        run->state = state;
    }
    return TCL_OK;
}

static int run_encoder(Run *run) {
    const Codec *codec = run->encoding->codec;
    Encoded encoded;
    while (copy_clean_span(run)) {
        const uint8_t *at = (const uint8_t *)run->at;
        Decoded next = decode_utf8(NULL, NULL, at, (size_t)(run->end - run->at));
        if (next.length == 0 && !(run->flags & TCL_ENCODING_END))
            return TCL_CONVERT_MULTIBYTE;
        if (next.length == 0)
            next = stray_byte(at);
        uintptr_t state = run->state;
        encoded.length = 0;
        encoded.substituted = false;
        codec->encode(run->encoding, &state, next.rune, &encoded);
        if (encoded.substituted && (run->flags & TCL_ENCODING_STOPONERROR))
            return TCL_CONVERT_UNKNOWN;
        if (!emit(run, encoded.bytes, encoded.length))
            return TCL_CONVERT_NOSPACE;
        run->characters++;
        run->at += next.length;
        run->state = state;
    }
    if (codec->finish && (run->flags & TCL_ENCODING_END)) {
        uintptr_t state = run->state;
        encoded.length = 0;
        codec->finish(run->encoding, &state, &encoded);
        if (!emit(run, encoded.bytes, encoded.length))
            return TCL_CONVERT_NOSPACE;
        run->state = state;
    }
    return TCL_OK;
}

#define DEFINE_CONVERT_PROC(name, loop)                                                   \
    static int name(void *data, const char *source, int length, int flags,                \
                    Tcl_EncodingState *state, char *out, int room, int *read, int *wrote, \
                    int *characters) {                                                    \
        Run run = {data, source, source + length, out, out + room, .flags = flags};       \
        run.state = flags & TCL_ENCODING_START ? 0 : (uintptr_t)*state;                   \
        run.limit = flags & TCL_ENCODING_CHAR_LIMIT ? *characters : INT32_MAX;            \
        int outcome = loop(&run);                                                         \
        *state = (Tcl_EncodingState)run.state;                                            \
        *read = (int)(run.at - source);                                                   \
        *wrote = (int)(run.out - out);                                                    \
        *characters = run.characters;                                                     \
        return outcome;                                                                   \
    }

DEFINE_CONVERT_PROC(convert_to_utf, run_decoder)
DEFINE_CONVERT_PROC(convert_from_utf, run_encoder)

#define ENCODING_TYPE(self, name, null_size) \
    { name, convert_to_utf, convert_from_utf, NULL, self, null_size }

void codec_set_up(Encoding *encoding, const char *name, const Codec *codec, int null_size) {
    encoding->type = (Tcl_EncodingType)ENCODING_TYPE(encoding, mem_copy_string(name), null_size);
    encoding->codec = codec;
}

static const Codec utf8_codec = {decode_utf8, encode_utf8, NULL};
static const Codec identity_codec = {decode_utf8, encode_identity, NULL};
static const Codec latin1_codec = {decode_latin1, encode_latin1, NULL};
static const Codec utf16_codec = {decode_utf16, encode_utf16, NULL};

#define DEFINE_ENCODING(self, name, its_codec, null_size)               \
    Encoding self = {ENCODING_TYPE(&self, name, null_size), &its_codec, \
                     .keeps_ascii = null_size == 1}

DEFINE_ENCODING(encoding_utf8, "utf-8", utf8_codec, 1);
DEFINE_ENCODING(encoding_identity, "identity", identity_codec, 1);
DEFINE_ENCODING(encoding_latin1, "iso8859-1", latin1_codec, 1);

#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
DEFINE_ENCODING(encoding_utf16le, "unicode", utf16_codec, 2);
DEFINE_ENCODING(encoding_utf16be, "utf-16be", utf16_codec, 2);
#else
DEFINE_ENCODING(encoding_utf16le, "utf-16le", utf16_codec, 2);
DEFINE_ENCODING(encoding_utf16be, "unicode", utf16_codec, 2);
#endif
