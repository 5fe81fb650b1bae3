/* Objects as text and as bytes. */
#include "value/string.h"
#include "api/api.h"
#include "base/panic.h"
#include "value/bytes.h"

void api_add_strings(Buffer *out, va_list strings) {
    for (const char *string; (string = va_arg(strings, const char *));)
        buffer_add_string(out, string);
    api_require_memory(out->overflowed ? TCL_ERROR : TCL_OK);
}

Tcl_Obj *Tcl_NewStringObj(const char *bytes, int length) {
    Tcl_Obj *object = object_new(NULL);
    object_set_text(object, text_counted(bytes, length));
    return object;
}

void Tcl_SetStringObj(Tcl_Obj *object, const char *bytes, int length) {
    api_assign(object, value_of(Tcl_NewStringObj(bytes, length)), __func__);
}

char *Tcl_GetString(Tcl_Obj *object) {
    return (char *)value_text(value_of(object), NULL).at;
}

char *Tcl_GetStringFromObj(Tcl_Obj *object, int *length) {
    char *bytes = Tcl_GetString(object);
    GIVE(length, object->length);
    return bytes;
}

int Tcl_AttemptSetObjLength(Tcl_Obj *object, int length) {
    api_require_unshared(object, __func__);
    if (length < 0)
        return false;
    char *bytes = Tcl_GetString(object);
    if ((size_t)length >= mem_capacity(bytes) && !(bytes = mem_try_resize(bytes, length + 1UL)))
        return false;
    bytes[length] = '\0';
    object->bytes = bytes;
    object->length = length;
    object->privateFacts = 0;
    object_set_type(object, NULL);
    return true;
}

void Tcl_SetObjLength(Tcl_Obj *object, int length) {
    api_require_unshared(object, __func__);
    if (!Tcl_AttemptSetObjLength(object, length))
        panic("Tcl_SetObjLength cannot make a string of %d bytes", length);
}

void Tcl_AppendToObj(Tcl_Obj *object, const char *bytes, int length) {
    Text text = text_counted(bytes, length);
    api_require_unshared(object, __func__);
    size_t old_length = value_text(value_of(object), NULL).length;
    if (text.length == 0)
        return;
    /* These are the terms on which the object is sure to be changed in place. */
    bool is_own_text = (uintptr_t)text.at - (uintptr_t)object->bytes <= old_length;
    HELD Value copy = is_own_text ? value_retain(value_new_text(text)) : NULL;
    int owners = object->refCount;
    object->refCount = 1;
    api_require_memory(
        string_append_text(NULL, &(Value){value_of(object)}, copy ? TEXT(copy) : text));
    object->refCount = owners;
}

void Tcl_AppendObjToObj(Tcl_Obj *object, Tcl_Obj *addition) {
    if (addition == object) {
        Tcl_AppendToObj(object, Tcl_GetString(object), -1);
        return;
    }
    PINNED(pinned, addition);
    api_require_memory(api_update(NULL, object, string_append, ARGS(pinned), __func__));
}

void Tcl_AppendStringsToObjVA(Tcl_Obj *object, va_list strings) {
    api_require_unshared(object, "Tcl_AppendStringsToObj");
    BUFFER(joined);
    api_add_strings(&joined, strings);
    Tcl_AppendToObj(object, joined.at, (int)joined.length);
}

void Tcl_AppendStringsToObj(Tcl_Obj *object, ...) {
    va_list strings;
    va_start(strings, object);
    Tcl_AppendStringsToObjVA(object, strings);
    va_end(strings);
}

void Tcl_AppendLimitedToObj(Tcl_Obj *object, const char *bytes, int length, int limit,
                            const char *ellipsis) {
    Text text = text_counted(bytes, length), mark = {"", 0};
    size_t room = limit > 0 ? (size_t)limit : 0;
    if (text.length > room) {
        mark = text_clip(text_of(ellipsis ? ellipsis : "..."), room);
        text = text_clip(text, room - mark.length);
    }
    Tcl_AppendToObj(object, text.at, (int)text.length);
    Tcl_AppendToObj(object, mark.at, (int)mark.length);
}

/* --- Byte arrays --- */

/* With `bytes` NULL, the contents are zero. */
static Value new_byte_array(const unsigned char *bytes, int length) {
    if (bytes || length <= 0)
        return bytes_new(bytes, length > 0 ? (size_t)length : 0);
    Tcl_Obj *array = api_fresh(bytes_new(NULL, 0));
    memset(Tcl_SetByteArrayLength(array, length), 0, (size_t)length);
    return value_of(array);
}

Tcl_Obj *Tcl_NewByteArrayObj(const unsigned char *bytes, int length) {
    return api_fresh(new_byte_array(bytes, length));
}

void Tcl_SetByteArrayObj(Tcl_Obj *object, const unsigned char *bytes, int length) {
    api_assign(object, new_byte_array(bytes, length), __func__);
}

unsigned char *Tcl_GetByteArrayFromObj(Tcl_Obj *object, int *length) {
    Bytes bytes = value_bytes(value_of(object), NULL);
    GIVE(length, (int)bytes.length);
    return bytes.at;
}

unsigned char *Tcl_SetByteArrayLength(Tcl_Obj *object, int length) {
    api_require_unshared(object, __func__);
    unsigned char *bytes = bytes_resize(object, length > 0 ? (size_t)length : 0);
    api_require_memory(bytes ? TCL_OK : TCL_ERROR);
    return bytes;
}
