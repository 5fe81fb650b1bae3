#include "value/bytes.h"

#include "base/utf8.h"
#include "value/shortage.h"

static Bytes object_bytes(const Tcl_Obj *object) {
    return (Bytes){object->internalRep.ptrAndLongRep.ptr,
                   object->internalRep.ptrAndLongRep.value & ~BYTES_LOSSY};
}

static void store_bytes(Tcl_Obj *object, void *block, unsigned long length) {
    object->internalRep.ptrAndLongRep.ptr = block;
    object->internalRep.ptrAndLongRep.value = length;
}

/* If there is no room for the bytes, this stores none and notes a shortage. */
static void store_copy(Tcl_Obj *object, const void *bytes, size_t length, unsigned long flags) {
    uint8_t *block = mem_try_alloc(length + 1);
    if (UNLIKELY(!block)) {
        shortage_note(SHORTAGE_PASSING);
        block = mem_alloc(1);
        length = 0;
    }
    store_bytes(object, length > 0 ? memcpy(block, bytes, length) : block, length | flags);
}

static void free_bytes(Tcl_Obj *object) {
    mem_free(object_bytes(object).at);
}

static void duplicate_bytes(Tcl_Obj *object, Tcl_Obj *copy) {
    Bytes bytes = object_bytes(object);
    copy->typePtr = &bytes_type;
    store_copy(copy, bytes.at, bytes.length, object->internalRep.ptrAndLongRep.value & BYTES_LOSSY);
}

static bool takes_two_bytes(uint8_t byte) {
    return byte == 0 || byte >= 0x80;
}

static void make_text(Tcl_Obj *object) {
    Bytes bytes = object_bytes(object);
    size_t length = bytes.length;
    for (size_t i = 0; i < bytes.length; i++)
        length += takes_two_bytes(bytes.at[i]);
    char *out = object->bytes = length <= TEXT_MAX_LENGTH ? mem_try_alloc(length + 1) : NULL;
    if (!out) {
        shortage_stand_in(object);
        return;
    }
    for (size_t i = 0; i < bytes.length; i++) {
        uint8_t byte = bytes.at[i];
        if (takes_two_bytes(byte)) {
            *out++ = (char)(0xC0 | byte >> 6);
            byte = 0x80 | (byte & 0x3F);
        }
        *out++ = (char)byte;
    }
    *out = '\0';
    object->length = (int)length;
    object->privateFacts = length == bytes.length ? FACT_ASCII : FACT_NOT_ASCII;
    store_bytes(object, bytes.at, bytes.length);
}

static int convert_to_bytes(Tcl_Interp *interp, Tcl_Obj *object) {
    Text text = TEXT(value_from_object(object));
    uint8_t *block = mem_try_alloc(text.length + 1);
    if (!block) {
        shortage_note(SHORTAGE_PASSING);
        return interp_fail_memory((Interp *)interp);
    }
    size_t length = utf8_ascii_prefix(text);
    memcpy(block, text.at, length);
    Rune all_bits = 0;
    for (const char *at = text.at + length, *end = text_end(text); at < end;) {
        Rune rune = utf8_next(&at, end);
        all_bits |= rune;
        block[length++] = (uint8_t)rune;
    }
    object_set_type(object, &bytes_type);
    store_bytes(object, block, length | (all_bits > UINT8_MAX ? BYTES_LOSSY : 0));
    return TCL_OK;
}

const Tcl_ObjType bytes_type = {"bytearray", free_bytes, duplicate_bytes, make_text,
                                convert_to_bytes};

Value bytes_new(const void *bytes, size_t length) {
    Tcl_Obj *object = object_new(&bytes_type);
    store_copy(object, bytes, length, 0);
    return value_from_object(object);
}

Status bytes_from_buffer(Interp *interp, Buffer *buffer, Value *value) {
    if (buffer->overflowed) {
        buffer_free(buffer);
        return interp_fail_memory(interp);
    }
    size_t length = buffer->length;
    Tcl_Obj *object = object_new(&bytes_type);
    store_bytes(object, buffer_take(buffer), length);
    *value = value_from_object(object);
    return TCL_OK;
}

Bytes value_bytes(Value value, NumberText *room) {
    if (value_is_immediate(value)) {
        Text text = value_make_text(value, room);
        return (Bytes){(uint8_t *)text.at, text.length};
    }
    Tcl_Obj *object = value_object(value);
    if (object->typePtr != &bytes_type && convert_to_bytes(NULL, object) != TCL_OK)
        return (Bytes){(uint8_t *)room->bytes, 0};
    return object_bytes(object);
}

uint8_t *bytes_resize(Tcl_Obj *object, size_t length) {
    if (object->typePtr != &bytes_type && convert_to_bytes(NULL, object) != TCL_OK)
        return NULL;
    Bytes bytes = object_bytes(object);
    Buffer buffer = {(char *)bytes.at, bytes.length, mem_capacity(bytes.at) - 1, false};
    if (length > bytes.length && !buffer_reserve(&buffer, length - bytes.length))
        return NULL;
    object_forget_text(object);
    store_bytes(object, buffer.at, length);
    return (uint8_t *)buffer.at;
}
