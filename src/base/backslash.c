#include "base/backslash.h"

#include "base/decimal.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_RANGE = 0x400 };

typedef struct {
    unsigned base, most_digits;
    Rune largest;
} Notation;

/* Reads digits for as long as the notation allows. Gives `otherwise` if there are none. */
static Rune read_number(const char **cursor, const char *end, Notation notation, Rune otherwise) {
    Rune number = 0;
    unsigned count = 0;
    for (; count < notation.most_digits && *cursor < end; count++, (*cursor)++) {
        unsigned digit = digit_value(**cursor);
        if (digit >= notation.base || number * notation.base + digit > notation.largest)
            break;
        number = number * notation.base + digit;
    }
    return count > 0 ? number : otherwise;
}

static Rune read_utf16(const char **cursor, const char *end) {
    const Notation unit = {16, 4, 0xFFFF};
    Rune first = read_number(cursor, end, unit, 'u');
    if (first - HIGH_SURROGATE >= SURROGATE_RANGE ||
        !text_starts_with(text_between(*cursor, end), text_of("\\u")))
        return first;
    const char *after = *cursor + 2;
    Rune second = read_number(&after, end, unit, 0);
    if (second - LOW_SURROGATE >= SURROGATE_RANGE)
        return first;
    *cursor = after;
    return 0x10000 + (first - HIGH_SURROGATE) * SURROGATE_RANGE + (second - LOW_SURROGATE);
}

Rune backslash_next(const char **cursor, const char *end) {
    if (++*cursor == end)
        return '\\';
    if (digit_value(**cursor) < 8)
        return read_number(cursor, end, (Notation){8, 3, 0xFF}, 0);
    Rune rune = utf8_next(cursor, end);
    switch (rune) {
    case 'a': return '\a';
    case 'b': return '\b';
    case 'f': return '\f';
    case 'n': return '\n';
    case 'r': return '\r';
    case 't': return '\t';
    case 'v': return '\v';
    case 'x': return read_number(cursor, end, (Notation){16, 2, 0xFF}, 'x');
    case 'u': return read_utf16(cursor, end);
    case 'U': return read_number(cursor, end, (Notation){16, 8, RUNE_MAX}, 'U');
    case '\n':
        while (*cursor < end && (**cursor == ' ' || **cursor == '\t'))
            (*cursor)++;
        return ' ';
    default: return rune;
    }
}

void backslash_substitute(Buffer *out, Text text) {
    const char *at = text.at, *end = text_end(text), *backslash;
    while (at < end && (backslash = memchr(at, '\\', (size_t)(end - at)))) {
        buffer_add(out, text_between(at, backslash));
        at = backslash;
        utf8_add(out, backslash_next(&at, end));
    }
    buffer_add(out, text_between(at, end));
}
