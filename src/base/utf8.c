#include "base/utf8.h"

#define HIGH_BITS UINT64_C(0x8080808080808080)

static bool is_continuation(unsigned char byte) {
    return (byte & 0xC0) == 0x80;
}

static uint64_t load_word(const char *at) {
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

/* The size of the character at `start`. Overlong forms other than C0 80 are not sequences. */
static inline size_t sequence_length(const char *start, const char *end) {
    const unsigned char *at = (const unsigned char *)start;
    ptrdiff_t left = end - start;
    if (at[0] < 0xC0 || left < 2 || !is_continuation(at[1]))
        return 1;
    if (at[0] < 0xE0)
        return at[0] >= 0xC2 || (at[0] == 0xC0 && at[1] == 0x80) ? 2 : 1;
    if (left < 3 || !is_continuation(at[2]))
        return 1;
    if (at[0] < 0xF0)
        return at[0] > 0xE0 || at[1] >= 0xA0 ? 3 : 1;
    if (left < 4 || !is_continuation(at[3]))
        return 1;
    unsigned plane = (at[0] & 0x0Fu) << 2 | (at[1] & 0x30u) >> 4;
    return plane >= 1 && plane <= RUNE_MAX >> 16 ? 4 : 1;
}

Rune utf8_next_multibyte(const char **cursor, const char *end) {
    const unsigned char *at = (const unsigned char *)*cursor;
    size_t length = sequence_length(*cursor, end);
    *cursor += length;
    switch (length) {
    case 1: return at[0];
    case 2: return (at[0] & 0x1Fu) << 6 | (at[1] & 0x3Fu);
    case 3: return (at[0] & 0x0Fu) << 12 | (at[1] & 0x3Fu) << 6 | (at[2] & 0x3Fu);
    default:
        return (at[0] & 0x07u) << 18 | (at[1] & 0x3Fu) << 12 | (at[2] & 0x3Fu) << 6 |
               (at[3] & 0x3Fu);
    }
}

const char *utf8_previous(const char *start, const char *cursor) {
    const char *lead = cursor - 1;
    while (lead > start && cursor - lead < UTF8_MAX && is_continuation((unsigned char)*lead))
        lead--;
    return lead + sequence_length(lead, cursor) == cursor ? lead : cursor - 1;
}

size_t utf8_encode(Rune rune, char *out) {
    if (rune > 0 && rune < 0x80) {
        out[0] = (char)rune;
        return 1;
    }
    if (rune > RUNE_MAX)
        rune = RUNE_REPLACEMENT;
    size_t length = rune < 0x800 ? 2 : rune < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, rune >>= 6)
        out[i] = (char)(0x80 | (rune & 0x3F));
    out[0] = (char)(0xF00u >> length | rune);
    return length;
}

void utf8_add(Buffer *buffer, Rune rune) {
    if (buffer_reserve(buffer, UTF8_MAX))
        buffer->length += utf8_encode(rune, buffer->at + buffer->length);
}

size_t utf8_ascii_prefix(Text text) {
    size_t length = 0;
    while (length + sizeof(uint64_t) <= text.length && !(load_word(text.at + length) & HIGH_BITS))
        length += sizeof(uint64_t);
    while (length < text.length && (unsigned char)text.at[length] < 0x80)
        length++;
    return length;
}

/* Steps over `*count` characters, or as many as there are, and takes them off `*count`. */
static inline const char *advance(Text text, size_t *count) {
    const char *at = text.at, *end = text_end(text);
    size_t left = *count;
    while (left > 0 && at < end) {
        if (left >= sizeof(uint64_t) && (size_t)(end - at) >= sizeof(uint64_t) &&
            !(load_word(at) & HIGH_BITS)) {
            at += sizeof(uint64_t);
            left -= sizeof(uint64_t);
        } else {
            at += sequence_length(at, end);
            left--;
        }
    }
    *count = left;
    return at;
}

size_t utf8_count(Text text) {
    size_t left = text.length;
    advance(text, &left);
    return text.length - left;
}

const char *utf8_skip(Text text, size_t count) {
    return advance(text, &count);
}

/* Bytes sort as their characters do, but for the C0 that starts U+0000. */
static int sorting_weight(char byte) {
    return (unsigned char)byte == 0xC0 ? 0 : (unsigned char)byte;
}

int utf8_compare(Text a, Text b) {
    size_t shorter = size_min(a.length, b.length), same = 0;
    while (same + sizeof(uint64_t) <= shorter && load_word(a.at + same) == load_word(b.at + same))
        same += sizeof(uint64_t);
    while (same < shorter && a.at[same] == b.at[same])
        same++;
    if (same < shorter)
        return sorting_weight(a.at[same]) - sorting_weight(b.at[same]);
    return (a.length > b.length) - (a.length < b.length);
}
