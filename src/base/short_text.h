/* Copying and comparing text that is usually only a few bytes long, as names and keys are. For
 * these, a call of the C library costs more than the work, and makes the caller save its registers.
 * Any length is handled by two reads that overlap in the middle. */
#ifndef PINION_BASE_SHORT_TEXT_H
#define PINION_BASE_SHORT_TEXT_H

#include "base/text.h"

/* `size` is a constant, at most 8. */
static ALWAYS_INLINE uint64_t load_bytes(const char *bytes, size_t size) {
    uint64_t word = 0;
    memcpy(&word, bytes, size);
    return word;
}

static ALWAYS_INLINE bool same_bytes(const char *a, const char *b, size_t length) {
    if (length >= 8) {
        for (size_t i = 0; i < length - 8; i += 8)
            if (load_bytes(a + i, 8) != load_bytes(b + i, 8))
                return false;
        return load_bytes(a + length - 8, 8) == load_bytes(b + length - 8, 8);
    }
    if (length >= 4)
        return load_bytes(a, 4) == load_bytes(b, 4) &&
               load_bytes(a + length - 4, 4) == load_bytes(b + length - 4, 4);
    return length == 0 ||
           (a[0] == b[0] && a[length / 2] == b[length / 2] && a[length - 1] == b[length - 1]);
}

static ALWAYS_INLINE bool short_text_equal(Text a, Text b) {
    return a.length == b.length && same_bytes(a.at, b.at, a.length);
}

static ALWAYS_INLINE void copy_both_ends(char *out, Text text, size_t size) {
    memcpy(out, text.at, size);
    memcpy(out + text.length - size, text_end(text) - size, size);
}

/* Gives the end of the copy. */
static ALWAYS_INLINE char *short_text_copy(char *out, Text text) {
    if (text.length < 4) {
        if (text.length > 0) {
            copy_both_ends(out, text, 1);
            out[text.length / 2] = text.at[text.length / 2];
        }
    } else if (text.length < 8) {
        copy_both_ends(out, text, 4);
    } else if (text.length < 16) {
        copy_both_ends(out, text, 8);
    } else if (text.length <= 32) {
        copy_both_ends(out, text, 16);
    } else {
        memcpy(out, text.at, text.length);
    }
    return out + text.length;
}

#endif
