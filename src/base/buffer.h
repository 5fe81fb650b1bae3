/* Bytes that grow at the end.
 *
 * Appending never reports failure. When a buffer cannot grow, because memory has run out or it
 * would pass TEXT_MAX_LENGTH, it becomes `overflowed` and stays so; whoever takes the contents
 * checks once. A loop that could run long should check as it goes. To read the contents of one that
 * has overflowed is to note a shortage, so that part of a text never passes for the whole. */
#ifndef PINION_BASE_BUFFER_H
#define PINION_BASE_BUFFER_H

#include "base/memory.h"
#include "base/reserve.h"
#include "base/text.h"

#include <stdarg.h>

/* All zero is empty. `at` is a block with room for a zero byte beyond `capacity`. */
typedef struct {
    char *at;
    size_t length, capacity;
    bool overflowed;
} Buffer;

/* Declares an empty buffer that is freed at the end of its block. */
#define BUFFER(name) SCOPED(buffer_free) Buffer name = {0}

static inline void buffer_free(Buffer *buffer) {
    if (buffer->at)
        mem_free(buffer->at);
    *buffer = (Buffer){0};
}

bool buffer_grow(Buffer *buffer, size_t extra);

/* Makes room to write `extra` bytes at `at + length`. */
static inline bool buffer_reserve(Buffer *buffer, size_t extra) {
    return LIKELY(extra < buffer->capacity - buffer->length) || buffer_grow(buffer, extra);
}

static inline void buffer_add(Buffer *buffer, Text text) {
    if (text.length > 0 && buffer_reserve(buffer, text.length)) {
        memcpy(buffer->at + buffer->length, text.at, text.length);
        buffer->length += text.length;
    }
}

static inline void buffer_add_byte(Buffer *buffer, char byte) {
    if (buffer_reserve(buffer, 1))
        buffer->at[buffer->length++] = byte;
}

static inline void buffer_add_string(Buffer *buffer, const char *string) {
    buffer_add(buffer, text_of(string));
}

void buffer_add_repeated(Buffer *buffer, char byte, size_t count);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list values) PRINTF_LIKE(2, 0);

/* The contents, followed by a zero byte. Good until the buffer next changes. */
static inline Text buffer_text(Buffer *buffer) {
    if (UNLIKELY(buffer->overflowed))
        shortage_note(SHORTAGE_PASSING);
    if (!buffer->at)
        return (Text){"", 0};
    buffer->at[buffer->length] = '\0';
    return (Text){buffer->at, buffer->length};
}

/* Hands over the contents as a zero-terminated block, and leaves the buffer empty. */
char *buffer_take(Buffer *buffer);

#endif
