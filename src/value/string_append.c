/* Putting strings together. The spare room for appending is the unused end of the text's block. */
#include "base/short_text.h"
#include "value/bytes.h"
#include "value/shortage.h"
#include "value/string.h"

enum { SHORT_JOIN = 240, WIDTH_FACTS = FACT_ASCII | FACT_NOT_ASCII };

static bool lacks_text(Value value) {
    return !value_is_immediate(value) && !value_object(value)->bytes;
}

static bool all_fit_bytes(Args parts) {
    for (size_t i = 0; i < parts.count; i++)
        if (!string_fits_bytes(parts.at[i]))
            return false;
    return true;
}

/* Whether joining as bytes loses nothing, and saves making the text of some byte array. */
static bool joins_as_bytes(Args parts) {
    for (size_t i = 0; i < parts.count; i++)
        if (lacks_text(parts.at[i]) && value_is_pure_bytes(parts.at[i]))
            return all_fit_bytes(parts);
    return false;
}

static Text part_text(Value part, bool as_bytes, NumberText *room) {
    return as_bytes ? string_narrow_text(part, room) : value_text(part, room);
}

static size_t total_length(Args parts, bool as_bytes) {
    NumberText room;
    size_t length = 0;
    for (size_t i = 0; i < parts.count; i++)
        length += part_text(parts.at[i], as_bytes, &room).length;
    return length;
}

static void copy_parts(char *out, Args parts, bool as_bytes) {
    NumberText room;
    for (size_t i = 0; i < parts.count; i++) {
        Text text = part_text(parts.at[i], as_bytes, &room);
        out = mempcpy(out, text.at, text.length);
    }
}

/* The one part that is not empty, or NULL if there are more or none. */
static Value only_part(Args parts) {
    Value found = NULL;
    for (size_t i = 0; i < parts.count; i++) {
        if (string_is_empty(parts.at[i]))
            continue;
        if (found)
            return NULL;
        found = parts.at[i];
    }
    return found;
}

static NOINLINE Status join_long(Interp *interp, Args parts, Value *joined) {
    if ((*joined = only_part(parts)))
        return TCL_OK;
    bool as_bytes = joins_as_bytes(parts);
    size_t length = total_length(parts, as_bytes);
    Buffer out = {0};
    if (buffer_reserve(&out, length)) {
        copy_parts(out.at, parts, as_bytes);
        out.length = length;
    }
    return (as_bytes ? bytes_from_buffer : value_from_buffer)(interp, &out, joined);
}

Status string_join(Interp *interp, Args parts, Value *joined) {
    char bytes[SHORT_JOIN];
    size_t length = 0;
    unsigned facts = FACT_ASCII;
    for (size_t i = 0; i < parts.count; i++) {
        Value part = parts.at[i];
        if (UNLIKELY(lacks_text(part)))
            return join_long(interp, parts, joined);
        NumberText room;
        Text text = value_text(part, &room);
        if (UNLIKELY(text.length > sizeof bytes - length))
            return join_long(interp, parts, joined);
        if (!value_is_immediate(part))
            facts &= value_object(part)->privateFacts;
        short_text_copy(bytes + length, text);
        length += text.length;
    }
    *joined = value_new_text((Text){bytes, length});
    value_object(*joined)->privateFacts |= facts;
    return TCL_OK;
}

/* Updates an object whose text has gained `added`, which is already in place. */
static inline void finish_append(Tcl_Obj *object, Text added, bool known_ascii) {
    object->length += (int)added.length;
    object->bytes[object->length] = '\0';
    object->privateFacts &= WIDTH_FACTS;
    if (object->privateFacts == FACT_ASCII && !known_ascii && !utf8_is_ascii(added))
        object->privateFacts = FACT_NOT_ASCII;
    if (UNLIKELY(object->typePtr && object->typePtr != &string_type))
        object_set_type(object, NULL);
}

/* An object with the text of `string` and room for `extra` more: the same one if `in_place`, or
 * else a new one. NULL if there is no memory. */
static Tcl_Obj *make_room(Value string, size_t extra, bool in_place) {
    NumberText room;
    Shortage earlier = shortage;
    Text text = value_text(string, &room);
    if (shortage != earlier)
        return NULL;
    if (in_place) {
        Tcl_Obj *object = value_object(string);
        Buffer buffer = {object->bytes, text.length, mem_capacity(object->bytes) - 1, false};
        if (!buffer_reserve(&buffer, extra))
            return NULL;
        object->bytes = buffer.at;
        return object;
    }
    Buffer buffer = {0};
    if (!buffer_reserve(&buffer, text.length + extra))
        return NULL;
    Tcl_Obj *copy = object_new(NULL);
    copy->bytes = memcpy(buffer.at, text.at, text.length);
    copy->length = (int)text.length;
    copy->privateFacts =
        value_is_immediate(string) ? FACT_ASCII : value_object(string)->privateFacts;
    return copy;
}

Status string_append_text(Interp *interp, Value *slot, Text text) {
    Value string = *slot ? *slot : value_empty();
    bool in_place = *slot && !value_is_shared(string);
    if (in_place && value_object(string)->bytes) {
        uintptr_t into_own_text = (uintptr_t)text.at - (uintptr_t)value_object(string)->bytes;
        in_place = into_own_text > (uintptr_t)value_object(string)->length;
    }
    Tcl_Obj *object = make_room(string, text.length, in_place);
    if (!object)
        return interp_fail_memory(interp);
    if (text.length > 0)
        text.at = memcpy(object->bytes + object->length, text.at, text.length);
    finish_append(object, text, false);
    value_store(slot, value_from_object(object));
    return TCL_OK;
}

static Status append_bytes(Interp *interp, Value *slot, Args operands, bool in_place) {
    Bytes old = BYTES(*slot);
    HELD Value result = value_retain(in_place ? *slot : bytes_new(NULL, 0));
    uint8_t *bytes = bytes_resize(value_object(result), old.length + total_length(operands, true));
    if (!bytes)
        return interp_fail_memory(interp);
    if (!in_place)
        memcpy(bytes, old.at, old.length);
    copy_parts((char *)bytes + old.length, operands, true);
    value_store(slot, result);
    return TCL_OK;
}

static NOINLINE Status append_any(Interp *interp, Value *slot, Args operands) {
    if (!*slot || (value_is_shared(*slot) && string_is_empty(*slot))) {
        Value joined;
        TRY(string_join(interp, operands, &joined));
        value_store(slot, joined);
        return TCL_OK;
    }
    bool in_place = !value_is_shared(*slot), all_empty = true;
    for (size_t i = 0; i < operands.count; i++) {
        in_place &= operands.at[i] != *slot;
        all_empty &= string_is_empty(operands.at[i]);
    }
    if (all_empty)
        return TCL_OK;
    if (value_is_pure_bytes(*slot) &&
        (lacks_text(*slot) ? all_fit_bytes(operands) : joins_as_bytes(operands)))
        return append_bytes(interp, slot, operands, in_place);

    size_t extra = total_length(operands, false);
    TRY(shortage_check(interp));
    Tcl_Obj *object = make_room(*slot, extra, in_place);
    if (!object)
        return interp_fail_memory(interp);
    copy_parts(object->bytes + object->length, operands, false);
    finish_append(object, (Text){object->bytes + object->length, extra}, false);
    value_store(slot, value_from_object(object));
    return TCL_OK;
}

/* The common case: plain text, with room to spare. False, with nothing changed, if it is not. */
static inline bool append_in_spare_room(Tcl_Obj *object, Args operands) {
    if (object->typePtr && object->typePtr != &string_type)
        return false;
    char *start = object->bytes + object->length, *out = start;
    const char *limit = object->bytes + mem_capacity(object->bytes);
    unsigned facts = FACT_ASCII;
    for (size_t i = 0; i < operands.count; i++) {
        Value operand = operands.at[i];
        NumberText room;
        Text text = lacks_text(operand) ? (Text){NULL, SIZE_MAX} : value_text(operand, &room);
        if (UNLIKELY(text.length >= (size_t)(limit - out))) {
            *start = '\0';
            return false;
        }
        if (!value_is_immediate(operand))
            facts &= value_object(operand)->privateFacts;
        out = short_text_copy(out, text);
    }
    finish_append(object, text_between(start, out), facts != 0);
    return true;
}

Status string_append(Interp *interp, Value *slot, Args operands) {
    if (*slot && !value_is_shared(*slot) && append_in_spare_room(value_object(*slot), operands))
        return TCL_OK;
    return append_any(interp, slot, operands);
}
