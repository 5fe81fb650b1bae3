/* Encodings such as ISO 2022, in which escape sequences switch between other encodings.
 *
 * The state is zero at the start, and afterwards one more than the number of the current set. */
#include "system/codec.h"

#include "value/bytes.h"
#include "value/dict.h"
#include "value/list.h"

enum { SEQUENCE_MAX = 16, SET_MAX = 16 };

typedef struct {
    uint8_t bytes[SEQUENCE_MAX];
    unsigned length;
} Sequence;

typedef struct {
    Encoding encoding;
    Sequence opening, closing;
    size_t set_count;
    const Encoding *sets[SET_MAX];
    Sequence selectors[SET_MAX];
} EscapeEncoding;

/* Whether the bytes start with the sequence, or are themselves the start of it. */
static bool may_start_with(const uint8_t *at, size_t left, const Sequence *sequence) {
    return sequence->length > 0 &&
           memcmp(at, sequence->bytes, size_min(left, sequence->length)) == 0;
}

static Decoded skip_sequence(const Sequence *sequence, size_t left) {
    return (Decoded){RUNE_NONE, left < sequence->length ? 0 : sequence->length, false};
}

static Decoded decode(const Encoding *encoding, uintptr_t *state, const uint8_t *at, size_t left) {
    const EscapeEncoding *escape = (const EscapeEncoding *)encoding;
    for (size_t i = 0; i < escape->set_count; i++) {
        if (may_start_with(at, left, &escape->selectors[i])) {
            *state = i + 1;
            return skip_sequence(&escape->selectors[i], left);
        }
    }
    if (may_start_with(at, left, &escape->opening))
        return skip_sequence(&escape->opening, left);
    if (may_start_with(at, left, &escape->closing))
        return skip_sequence(&escape->closing, left);
    if (*at < ' ')
        return (Decoded){*at, 1, false};
    const Encoding *set = escape->sets[*state ? *state - 1 : 0];
    return set->codec->decode(set, &(uintptr_t){0}, at, left);
}

static void add_sequence(Encoded *out, const Sequence *sequence) {
    memcpy(out->bytes + out->length, sequence->bytes, sequence->length);
    out->length += sequence->length;
}

static void select_set(const EscapeEncoding *escape, uintptr_t *state, size_t set, Encoded *out) {
    if (*state == 0)
        add_sequence(out, &escape->opening);
    if (set != (*state ? *state - 1 : 0))
        add_sequence(out, &escape->selectors[set]);
    *state = set + 1;
}

static Encoded encode_in(const Encoding *set, Rune rune) {
    Encoded encoded = {0};
    set->codec->encode(set, &(uintptr_t){0}, rune, &encoded);
    return encoded;
}

static void encode(const Encoding *encoding, uintptr_t *state, Rune rune, Encoded *out) {
    const EscapeEncoding *escape = (const EscapeEncoding *)encoding;
    /* Control characters belong to the first set, so that each line ends in it. */
    size_t set = *state && rune >= ' ' ? *state - 1 : 0;
    Encoded encoded = encode_in(escape->sets[set], rune);
    for (size_t other = 0; encoded.substituted && other < escape->set_count; other++) {
        Encoded attempt = encode_in(escape->sets[other], rune);
        if (!attempt.substituted) {
            encoded = attempt;
            set = other;
        }
    }
    select_set(escape, state, set, out);
    memcpy(out->bytes + out->length, encoded.bytes, encoded.length);
    out->length += encoded.length;
    out->substituted = encoded.substituted;
}

static void finish(const Encoding *encoding, uintptr_t *state, Encoded *out) {
    const EscapeEncoding *escape = (const EscapeEncoding *)encoding;
    select_set(escape, state, 0, out);
    add_sequence(out, &escape->closing);
}

static const Codec codec = {decode, encode, finish};

static bool add_setting(EscapeEncoding *escape, Value key, Value value) {
    Bytes bytes = BYTES(value);
    if (value_is(key, "name"))
        return true;
    if (bytes.length > SEQUENCE_MAX)
        return false;
    Sequence sequence = {.length = (unsigned)bytes.length};
    memcpy(sequence.bytes, bytes.at, bytes.length);

    if (value_is(key, "init")) {
        escape->opening = sequence;
    } else if (value_is(key, "final")) {
        escape->closing = sequence;
    } else {
        Encoding *set;
        if (escape->set_count == SET_MAX || encoding_from_value(NULL, key, &set) != TCL_OK ||
            !set->codec || set->codec == &codec)
            return false;
        escape->sets[escape->set_count] = set;
        escape->selectors[escape->set_count++] = sequence;
    }
    return true;
}

static bool read_settings(EscapeEncoding *escape, const char *text) {
    HELD Value description = value_retain(value_new_string(text));
    HELD_LIST List *words = NULL;
    if (value_to_list(NULL, description, &words) != TCL_OK)
        return false;
    for (size_t i = 0; i + 1 < words->count; i += 2)
        if (!add_setting(escape, words->at[i], words->at[i + 1]))
            return false;
    return escape->set_count > 0;
}

Encoding *escape_encoding_from_text(const char *name, const char *text) {
    /* No set may be an escape encoding, least of all the one being read. */
    static THREAD_LOCAL bool reading;
    if (reading)
        return NULL;
    reading = true;
    EscapeEncoding settings = {0};
    bool valid = read_settings(&settings, text);
    reading = false;
    if (!valid)
        return NULL;

    EscapeEncoding *escape = memcpy(NEW(EscapeEncoding), &settings, sizeof settings);
    codec_set_up(&escape->encoding, name, &codec, 1);
    return &escape->encoding;
}

#define EAST_ASIAN_SETS \
    "jis0208 \033$B jis0208 \033$@ jis0212 \033$(D gb2312-raw \033$A ksc5601 \033$(C"

static const struct {
    const char *name, *description;
} built_in[] = {
    {"iso2022", "iso8859-1 \033(B jis0201 \033(J gb1988 \033(T " EAST_ASIAN_SETS},
    {"iso2022-jp", "ascii \033(B jis0201 \033(J " EAST_ASIAN_SETS},
    {"iso2022-kr", "init \033$)C iso8859-1 \017 ksc5601 \016"},
};

Encoding *escape_encoding_built_in(const char *name) {
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        if (strcmp(built_in[i].name, name) == 0)
            return escape_encoding_from_text(name, built_in[i].description);
    return NULL;
}

void escape_encoding_add_names(Value names) {
    for (size_t i = 0; i < COUNT_OF(built_in); i++)
        dict_put_named(names, built_in[i].name, value_empty());
}
