/* Encodings: between the bytes of the outside world and our text.
 *
 * Each encoding is a Tcl_EncodingType, so those that extensions add are like ours. Conversion never
 * fails: a byte that means nothing is the Latin-1 character with its number, and a character that
 * has no bytes becomes the encoding's stand-in, usually "?". The state of a conversion is one word,
 * so a reader can look ahead with a copy of it.
 *
 * Encodings belong to the process. Ours last for ever; only an extension's need be retained. In
 * the functions that convert at one go, a NULL encoding stands for the system's. */
#ifndef PINION_SYSTEM_ENCODING_H
#define PINION_SYSTEM_ENCODING_H

#include "value/bytes.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

/* The bytes of the outside world are passed about as a Text too, whatever they hold. */
static inline Text bytes_text(Bytes bytes) {
    return (Text){bytes.at ? (const char *)bytes.at : "", bytes.length};
}

/* What a Tcl_Encoding points to. */
typedef struct Encoding {
    Tcl_EncodingType type;
    const struct Codec *codec; /* NULL for an extension's, which alone is counted. */
    bool keeps_ascii;          /* It has no state, and the bytes from 1 to 127 stand for ASCII. */
    _Atomic int references;
    struct Encoding *next;
} Encoding;

extern Encoding encoding_utf8, encoding_latin1, encoding_utf16le, encoding_utf16be;

/* Borrowed. Fails with `unknown encoding "x"`; the interpreter may be NULL. */
Status encoding_find(Interp *interp, const char *name, Encoding **encoding);

static inline Status encoding_from_value(Interp *interp, Value name, Encoding **encoding) {
    return encoding_find(interp, CSTRING(name), encoding);
}

/* Adds an encoding, which hides any other of its name, and gives one reference to it. */
Encoding *encoding_create(const Tcl_EncodingType *type);

/* Both accept NULL. */
Encoding *encoding_retain(Encoding *encoding);
void encoding_release(Encoding *encoding);

const char *encoding_name(Encoding *encoding);

/* A new list. */
Value encoding_names(void);

Encoding *encoding_system(void);
const char *encoding_name_from_environment(void);

/* A NULL name restores Latin-1. */
Status encoding_set_system(Interp *interp, const char *name);

/* The directories searched for NAME.enc files. The first gives a new list; the second is false if
 * given no list. */
Value encoding_directories(void);
bool encoding_set_directories(Value directories);

/* These convert the whole of their input, and append it to `out`. */
void encoding_decode(Encoding *encoding, Text bytes, Buffer *out);
void encoding_encode(Encoding *encoding, Text text, Buffer *out);

/* A new value from a string of the system's, such as a file name. */
Value encoding_native_to_value(const char *native);

/* The value as a string for the system: a block that the caller frees. */
char *encoding_value_to_native(Value value);

/* A conversion that is fed piece by piece. All zero but the encoding is its start. */
typedef struct {
    Encoding *encoding;
    Tcl_EncodingState state;
    bool started;
} Converter;

/* How much of the input a conversion used, and how many characters that was. */
typedef struct {
    size_t bytes, characters;
} Progress;

/* Appends at most `limit` characters. Unless `last`, a cut-off character is left unread. */
Progress converter_decode(Converter *converter, Text bytes, size_t limit, bool last, Buffer *out);

/* With `last`, also appends whatever returns the encoding to its first state. */
void converter_encode(Converter *converter, Text text, bool last, Buffer *out);

/* About `limit` bytes from the start of the text, which can be encoded apart from the rest. */
Text encoding_next_piece(Text text, size_t limit);

/* Tcl_ExternalToUtf and Tcl_UtfToExternal, with all their conventions. */
int encoding_to_utf(Encoding *encoding, const char *source, int length, int flags,
                    Tcl_EncodingState *state, char *out, int room, int *read, int *wrote,
                    int *characters);
int encoding_from_utf(Encoding *encoding, const char *source, int length, int flags,
                      Tcl_EncodingState *state, char *out, int room, int *read, int *wrote,
                      int *characters);

/* How many bytes come before the encoding's terminating zero. */
size_t encoding_string_length(Encoding *encoding, const char *bytes);

/* How many bytes at the start are between `lowest`, which is not zero, and 127. */
static inline size_t ascii_span(Text bytes, unsigned char lowest) {
    const uint64_t ones = UINT64_MAX / 255;
    size_t count = 0;
#ifdef __SSE2__
    for (; count + sizeof(__m128i) <= bytes.length; count += sizeof(__m128i)) {
        __m128i block = _mm_loadu_si128((const __m128i *)(bytes.at + count));
        int outside = _mm_movemask_epi8(_mm_cmplt_epi8(block, _mm_set1_epi8((char)lowest)));
        if (outside)
            return count + (size_t)__builtin_ctz((unsigned)outside);
    }
#endif
    for (uint64_t word; count + sizeof word <= bytes.length; count += sizeof word) {
        memcpy(&word, bytes.at + count, sizeof word);
        uint64_t outside = (word | (word - ones * lowest)) & ones * 0x80;
        if (outside && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
            return count + (size_t)__builtin_ctzll(outside) / 8;
        if (outside)
            break;
    }
    while (count < bytes.length && (signed char)bytes.at[count] >= lowest)
        count++;
    return count;
}

/* The same, also passing over well-formed characters of UTF-8. */
size_t utf8_clean_span(Text bytes, unsigned char lowest);

/* How many bytes at the start, none below `lowest`, are the same in the encoding as in our text. */
static inline size_t encoding_clean_span(const Encoding *encoding, Text bytes,
                                         unsigned char lowest) {
    if (encoding == &encoding_utf8)
        return utf8_clean_span(bytes, lowest);
    return encoding->keeps_ascii ? ascii_span(bytes, lowest) : 0;
}

#endif
