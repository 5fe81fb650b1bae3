#include "system/byte_queue.h"

void byte_queue_compact(ByteQueue *queue) {
    size_t length = byte_queue_length(queue);
    if (queue->taken == 0 || queue->taken < length)
        return;
    memmove(queue->buffer.at, queue->buffer.at + queue->taken, length);
    queue->buffer.length = length;
    queue->taken = 0;
}

bool byte_queue_reserve(ByteQueue *queue, size_t extra) {
    byte_queue_compact(queue);
    if (buffer_reserve(&queue->buffer, extra))
        return true;
    queue->buffer.overflowed = false;
    return false;
}

bool byte_queue_add(ByteQueue *queue, Text bytes) {
    if (bytes.length > 0 && !byte_queue_reserve(queue, bytes.length))
        return false;
    buffer_add(&queue->buffer, bytes);
    return true;
}

bool byte_queue_add_in_front(ByteQueue *queue, Text bytes) {
    ByteQueue joined = {0};
    if (!byte_queue_add(&joined, bytes) || !byte_queue_add(&joined, byte_queue_bytes(queue))) {
        byte_queue_free(&joined);
        return false;
    }
    byte_queue_free(queue);
    *queue = joined;
    return true;
}

size_t byte_queue_take(ByteQueue *queue, char *out, size_t limit) {
    Text bytes = byte_queue_bytes(queue);
    size_t count = size_min(bytes.length, limit);
    memcpy(out, bytes.at, count);
    byte_queue_drop(queue, count);
    return count;
}
