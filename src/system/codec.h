/* The inside of our own encodings. Each converts one character at a time; a common pair of loops
 * makes a Tcl_EncodingType of that, and copies whatever needs no conversion in blocks. */
#ifndef PINION_SYSTEM_CODEC_H
#define PINION_SYSTEM_CODEC_H

#include "base/utf8.h"
#include "system/encoding.h"

/* Stands for bytes that only change the state, and for the end of the text. */
enum { RUNE_NONE = RUNE_MAX + 1 };

/* The most bytes that one character takes, with any that change the state. */
enum { CODEC_MAX = 48 };

typedef struct {
    Rune rune;
    unsigned length; /* Zero if more bytes are needed. */
    bool invalid;
} Decoded;

typedef struct {
    uint8_t bytes[CODEC_MAX];
    unsigned length;
    bool substituted;
} Encoded;

/* The state starts as zero. `out` starts empty. */
typedef struct Codec {
    Decoded (*decode)(const Encoding *encoding, uintptr_t *state, const uint8_t *at, size_t left);
    void (*encode)(const Encoding *encoding, uintptr_t *state, Rune rune, Encoded *out);
    void (*finish)(const Encoding *encoding, uintptr_t *state, Encoded *out); /* May be NULL. */
} Codec;

extern Encoding encoding_identity;

/* Fills in an encoding, which may be the head of a larger struct. */
void codec_set_up(Encoding *encoding, const char *name, const Codec *codec, int null_size);

/* Each gives a new encoding that lasts for ever, or NULL. */
Encoding *table_encoding_from_system(const char *name);
Encoding *table_encoding_from_text(const char *name, char kind, const char *text);
Encoding *escape_encoding_built_in(const char *name);
Encoding *escape_encoding_from_text(const char *name, const char *text);

/* Each adds the names that the function above knows, as keys of a dict. */
void table_encoding_add_names(Value names);
void escape_encoding_add_names(Value names);

#endif
