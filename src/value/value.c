#include "value/value.h"

#include "base/panic.h"
#include "base/short_text.h"
#include "base/thread.h"
#include "value/number.h"
#include "value/shortage.h"

static_assert(sizeof(Value) == 8, "Pinion needs a 64-bit machine");
static_assert(sizeof(Tcl_Obj) == 48, "Tcl_Obj must have Tcl 8.6's layout");

/* Freeing a container frees its items. Beyond this depth they wait in a queue instead. */
enum { MAX_FREEING_DEPTH = 64 };

static THREAD_LOCAL unsigned freeing_depth;
static THREAD_LOCAL Tcl_Obj *waiting_to_be_freed; /* Linked through `bytes`. */

/* The shared strings of one ASCII character, made on demand. Place 0 holds the empty string. */
enum { SHORT_STRING_COUNT = 128 };
static THREAD_LOCAL Value *short_strings;

static void free_with_internal_form(Tcl_Obj *object) {
    object->bytes = NULL;
    object->typePtr->freeIntRepProc(object);
    cell_free(object, sizeof *object);
}

static NOINLINE void free_container(Tcl_Obj *object) {
    if (object->bytes)
        mem_free(object->bytes);
    if (freeing_depth == MAX_FREEING_DEPTH) {
        object->bytes = (char *)waiting_to_be_freed;
        waiting_to_be_freed = object;
        return;
    }
    freeing_depth++;
    free_with_internal_form(object);
    while (UNLIKELY(waiting_to_be_freed) && freeing_depth == 1) {
        object = waiting_to_be_freed;
        waiting_to_be_freed = (Tcl_Obj *)object->bytes;
        free_with_internal_form(object);
    }
    freeing_depth--;
}

NOINLINE void object_free(Tcl_Obj *object) {
    char *bytes = object->bytes;
    if (object->typePtr && object->typePtr->freeIntRepProc) {
        free_container(object);
    } else {
        cell_free(object, sizeof *object);
        mem_free(bytes);
    }
}

Tcl_Obj *object_duplicate(Tcl_Obj *object) {
    Tcl_Obj *copy = object_new(NULL);
    if (object->bytes)
        object_set_text(copy, (Text){object->bytes, (size_t)object->length});
    if (object->typePtr && object->typePtr->dupIntRepProc) {
        object->typePtr->dupIntRepProc(object, copy);
    } else if (object->typePtr) {
        copy->typePtr = object->typePtr;
        copy->internalRep = object->internalRep;
    }
    return copy;
}

void object_copy_only_text(UNUSED Tcl_Obj *object, Tcl_Obj *copy) {
    copy->typePtr = NULL;
}

void object_set_type(Tcl_Obj *object, const Tcl_ObjType *type) {
    if (object->typePtr && object->typePtr->freeIntRepProc)
        object->typePtr->freeIntRepProc(object);
    object->typePtr = type;
}

static void install_text(Tcl_Obj *object, char *bytes, size_t length) {
    object_forget_text(object);
    object->bytes = bytes;
    object->length = (int)length;
}

void object_set_text(Tcl_Obj *object, Text text) {
    char *bytes = mem_try_alloc(text.length + 1);
    if (UNLIKELY(!bytes)) {
        if (text.length < RESERVE_MAX_REQUEST)
            panic("out of memory: unable to allocate %zu bytes", text.length);
        shortage_stand_in(object);
        return;
    }
    memcpy(bytes, text.at, text.length);
    bytes[text.length] = '\0';
    install_text(object, bytes, text.length);
}

void object_take_text(Tcl_Obj *object, Buffer *buffer) {
    size_t length = buffer->length;
    install_text(object, buffer_take(buffer), length);
}

Tcl_Obj *value_box(Value value) {
    if (value_is_small_int(value))
        return object_new_int(value_small_int(value));
    if (value_is_small_double(value))
        return object_new_double(value_small_double(value));
    return value_object(value);
}

Text value_make_text(Value value, NumberText *room) {
    if (value_is_small_int(value))
        return number_format_int(value_small_int(value), room);
    if (value_is_small_double(value))
        return number_format_double(value_small_double(value), room);
    Tcl_Obj *object = value_object(value);
    if (!object->typePtr || !object->typePtr->updateStringProc)
        panic("an object has no text and no way to make it");
    object->typePtr->updateStringProc(object);
    return (Text){object->bytes, (size_t)object->length};
}

static Value fresh_string(Text text) {
    Tcl_Obj *object = object_new(NULL);
    if (UNLIKELY(text.length > CELL_MAX)) {
        object_set_text(object, text);
    } else {
        object->bytes = mem_alloc(text.length + 1);
        object->length = (int)text.length;
        *short_text_copy(object->bytes, text) = '\0';
    }
    return value_from_object(object);
}

static void free_short_strings(void) {
    /* Read as a list or run as a script, one of these holds itself. */
    for (size_t i = 0; i < SHORT_STRING_COUNT; i++)
        if (short_strings[i])
            object_set_type(value_object(short_strings[i]), NULL);
    for (size_t i = 0; i < SHORT_STRING_COUNT; i++)
        value_clear(&short_strings[i]);
    mem_free(short_strings);
    short_strings = NULL;
}

static COLD Value make_short_string(unsigned char byte) {
    if (!short_strings) {
        short_strings = mem_alloc_zeroed(SHORT_STRING_COUNT * sizeof(Value));
        thread_at_exit(free_short_strings);
    }
    Value string = fresh_string((Text){(const char *)&byte, byte != 0});
    value_object(string)->refCount = 1;
    value_object(string)->privateFacts = FACT_ASCII;
    return short_strings[byte] = string;
}

static Value short_string(unsigned char byte) {
    if (LIKELY(short_strings && short_strings[byte]))
        return short_strings[byte];
    return make_short_string(byte);
}

Value value_empty(void) {
    return short_string(0);
}

Value value_new_text(Text text) {
    if (text.length == 0)
        return value_empty();
    if (text.length == 1 && text.at[0] != 0 && (unsigned char)text.at[0] < SHORT_STRING_COUNT)
        return short_string((unsigned char)text.at[0]);
    return fresh_string(text);
}

Value value_printf(const char *format, ...) {
    Buffer buffer = {0};
    va_list values;
    va_start(values, format);
    buffer_vprintf(&buffer, format, values);
    va_end(values);
    Tcl_Obj *object = object_new(NULL);
    object_take_text(object, &buffer);
    return value_from_object(object);
}

Status value_from_buffer(Interp *interp, Buffer *buffer, Value *value) {
    if (UNLIKELY(buffer->overflowed || (shortage && interp))) {
        buffer_free(buffer);
        return shortage_fail(interp);
    }
    Tcl_Obj *object = object_new(NULL);
    object_take_text(object, buffer);
    *value = value_from_object(object);
    return TCL_OK;
}

bool value_equal(Value a, Value b) {
    if (a == b)
        return true;
    if (value_is_small_int(a) && value_is_small_int(b))
        return false;
    NumberText a_room, b_room;
    return text_equal(value_text(a, &a_room), value_text(b, &b_room));
}
