/* Characters in the encoding that text.h describes.
 *
 * C code can hand us any bytes, so decoding never fails: a byte that starts no sequence is the
 * Latin-1 character with that number. */
#ifndef PINION_BASE_UTF8_H
#define PINION_BASE_UTF8_H

#include "base/buffer.h"

/* A Unicode code point. */
typedef uint32_t Rune;

enum { RUNE_MAX = 0x10FFFF, RUNE_REPLACEMENT = 0xFFFD, UTF8_MAX = 4 };

Rune utf8_next_multibyte(const char **cursor, const char *end);

/* Reads the character at `*cursor`, which is before `end`, and steps over it. */
static inline Rune utf8_next(const char **cursor, const char *end) {
    if (LIKELY((unsigned char)**cursor < 0x80))
        return (unsigned char)*(*cursor)++;
    /* A copy, so that the caller's cursor can stay in a register. */
    const char *at = *cursor;
    Rune rune = utf8_next_multibyte(&at, end);
    *cursor = at;
    return rune;
}

/* The start of the character before `cursor`, which is after `start`. */
const char *utf8_previous(const char *start, const char *cursor);

/* Writes up to UTF8_MAX bytes and says how many. */
size_t utf8_encode(Rune rune, char *out);
void utf8_add(Buffer *buffer, Rune rune);

/* How many bytes at the start are ASCII. */
size_t utf8_ascii_prefix(Text text);

static inline bool utf8_is_ascii(Text text) {
    return utf8_ascii_prefix(text) == text.length;
}

size_t utf8_count(Text text);

/* The place `count` characters into `text`, or its end. */
const char *utf8_skip(Text text, size_t count);

/* Orders by code point: negative, zero or positive. */
int utf8_compare(Text a, Text b);

#endif
