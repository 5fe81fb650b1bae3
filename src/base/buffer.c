#include "base/buffer.h"

#include <stdio.h>

enum { FIRST_CAPACITY = 39 };

static bool resize(Buffer *buffer, size_t capacity) {
    char *block = mem_try_resize(buffer->at, capacity + 1);
    if (!block)
        return false;
    buffer->at = block;
    buffer->capacity = mem_capacity(block) - 1;
    return true;
}

bool buffer_grow(Buffer *buffer, size_t extra) {
    if (!buffer->overflowed && extra <= TEXT_MAX_LENGTH - buffer->length) {
        size_t needed = buffer->length + extra;
        if (buffer->at && needed <= buffer->capacity)
            return true;
        size_t doubled = size_min(size_max(2 * buffer->capacity, FIRST_CAPACITY), TEXT_MAX_LENGTH);
        /* When memory is short, settle for less, but still for a share of the whole. */
        if (resize(buffer, size_max(needed, doubled)) ||
            resize(buffer, size_min(needed + buffer->length / 16, TEXT_MAX_LENGTH)))
            return true;
    }
    buffer->overflowed = true;
    buffer->capacity = buffer->length;
    return false;
}

void buffer_add_repeated(Buffer *buffer, char byte, size_t count) {
    if (count > 0 && buffer_reserve(buffer, count)) {
        memset(buffer->at + buffer->length, byte, count);
        buffer->length += count;
    }
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list values) {
    char small[256];
    va_list again;
    va_copy(again, values);
    int length = vsnprintf(small, sizeof small, format, values);
    if (length < 0) {
        buffer_grow(buffer, SIZE_MAX);
    } else if ((size_t)length < sizeof small) {
        buffer_add(buffer, (Text){small, (size_t)length});
    } else if (buffer_reserve(buffer, (size_t)length)) {
        vsnprintf(buffer->at + buffer->length, (size_t)length + 1, format, again);
        buffer->length += (size_t)length;
    }
    va_end(again);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    buffer_vprintf(buffer, format, values);
    va_end(values);
}

char *buffer_take(Buffer *buffer) {
    if (buffer->overflowed)
        shortage_note(SHORTAGE_PASSING);
    if (!buffer->at)
        buffer->at = mem_alloc(1);
    else if (buffer->capacity - buffer->length > CELL_MAX)
        resize(buffer, buffer->length);
    char *block = buffer->at;
    block[buffer->length] = '\0';
    *buffer = (Buffer){0};
    return block;
}
