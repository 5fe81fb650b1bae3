/* Values as sequences of bytes. A byte is the character with that number; read as bytes, a string
 * gives the low eight bits of each character. */
#ifndef PINION_VALUE_BYTES_H
#define PINION_VALUE_BYTES_H

#include "value/value.h"

typedef struct {
    uint8_t *at;
    size_t length;
} Bytes;

/* `ptrAndLongRep` holds a block and its length, to which BYTES_LOSSY is added if the bytes were
 * read from text with characters beyond 255. */
extern const Tcl_ObjType bytes_type;
#define BYTES_LOSSY (1UL << 32)

Value bytes_new(const void *bytes, size_t length);

/* Makes a value of the buffer's raw contents and leaves it empty. Fails if it has overflowed. */
Status bytes_from_buffer(Interp *interp, Buffer *buffer, Value *value);

/* Good while the value lives and keeps its type. An immediate's are written into `room`. */
Bytes value_bytes(Value value, NumberText *room);

/* Lasts as long as TEXT() does. */
#define BYTES(value) value_bytes(value, &(NumberText){{0}})

/* Whether the bytes are all there is to the value, so that working on them loses nothing. */
static inline bool value_is_pure_bytes(Value value) {
    if (!value_has_type(value, &bytes_type))
        return false;
    const Tcl_Obj *object = value_object(value);
    return !object->bytes || !(object->internalRep.ptrAndLongRep.value & BYTES_LOSSY);
}

/* Makes an unshared object a byte array of `length`, keeping the bytes that it had; any more are
 * not set. Growing takes amortised constant time for each byte. NULL if there is no memory. */
uint8_t *bytes_resize(Tcl_Obj *object, size_t length);

#endif
