/* A borrowed run of text.
 *
 * Inside Pinion, text is UTF-8 with one change: U+0000 is the two bytes C0 80, so that no text
 * holds a zero byte. A character is a whole code point; a lone surrogate takes three bytes. A Text
 * is not in general followed by a zero byte: print it with TEXT_FORMAT and TEXT_ARGS. */
#ifndef PINION_BASE_TEXT_H
#define PINION_BASE_TEXT_H

#include "base/common.h"

/* The most bytes that one value holds. */
#define TEXT_MAX_LENGTH ((size_t)INT32_MAX - 1)

typedef struct {
    const char *at;
    size_t length;
} Text;

#define TEXT_FORMAT "%.*s"
#define TEXT_ARGS(text) (int)(text).length, (text).at

static inline Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

static inline Text text_between(const char *start, const char *end) {
    return (Text){start, (size_t)(end - start)};
}

static inline const char *text_end(Text text) {
    return text.at + text.length;
}

static inline bool text_equal(Text a, Text b) {
    return a.length == b.length && memcmp(a.at, b.at, a.length) == 0;
}

static inline bool text_is(Text text, const char *string) {
    return text_equal(text, text_of(string));
}

static inline bool text_starts_with(Text text, Text prefix) {
    return text.length >= prefix.length && memcmp(text.at, prefix.at, prefix.length) == 0;
}

/* At most `limit` bytes from the start, never cut inside a character. */
static inline Text text_clip(Text text, size_t limit) {
    if (text.length <= limit)
        return text;
    while (limit > 0 && (text.at[limit] & 0xC0) == 0x80)
        limit--;
    return (Text){text.at, limit};
}

/* For messages that quote only the start of a long text, followed by "...". */
#define CLIPPED_FORMAT "%.*s%s"
#define CLIPPED_ARGS(text, limit) \
    TEXT_ARGS(text_clip(text, limit)), (text).length > (limit) ? "..." : ""

#endif
