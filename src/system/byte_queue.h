/* Bytes that are added at one end and taken from the other, and always lie in one run. */
#ifndef PINION_SYSTEM_BYTE_QUEUE_H
#define PINION_SYSTEM_BYTE_QUEUE_H

#include "base/buffer.h"

/* All zero is empty. Add to it through `buffer`. */
typedef struct {
    Buffer buffer;
    size_t taken;
} ByteQueue;

static inline size_t byte_queue_length(const ByteQueue *queue) {
    return queue->buffer.length - queue->taken;
}

/* Good until something is added. */
static inline Text byte_queue_bytes(const ByteQueue *queue) {
    return (Text){queue->buffer.at ? queue->buffer.at + queue->taken : "",
                  byte_queue_length(queue)};
}

static inline void byte_queue_drop(ByteQueue *queue, size_t count) {
    queue->taken += count;
    if (queue->taken == queue->buffer.length)
        queue->taken = queue->buffer.length = 0;
}

static inline void byte_queue_free(ByteQueue *queue) {
    buffer_free(&queue->buffer);
    queue->taken = 0;
}

/* Reuses the space of what has been taken, when that costs no more than taking it did. */
void byte_queue_compact(ByteQueue *queue);

/* Makes room to write `extra` bytes at the end of `buffer`. These three are false, with the queue
 * as it was, if there is no memory. */
bool byte_queue_reserve(ByteQueue *queue, size_t extra);
bool byte_queue_add(ByteQueue *queue, Text bytes);
bool byte_queue_add_in_front(ByteQueue *queue, Text bytes);

/* Moves at most `limit` bytes to `out`, and says how many. */
size_t byte_queue_take(ByteQueue *queue, char *out, size_t limit);

#endif
