/* Values.
 *
 * A Value is one word. Most numbers are *immediate*: the word is the number, and there is nothing
 * to allocate or count. Everything else is a pointer to a Tcl_Obj, unchanged, so any Tcl_Obj * is a
 * Value. The price is that an immediate has nowhere to keep its text or a cached conversion, so a
 * number is immediate only when its text is the canonical one: 0x10 and 1.50 stay objects.
 *
 *     ...xxx1   an integer of 63 bits
 *     ...xx10   a double, rotated so that two bits of its exponent make the tag
 *     ...x000   a Tcl_Obj *; NULL stands for "no value"
 *     ...x100   never a Value: variables use it (runtime/variable.h)
 *
 * Ownership. Objects are reference counted, and there is one rule:
 *
 *   - Arguments and results are *borrowed*. Whoever keeps a Value, or needs it across something
 *     that may run a script, retains it and later releases it. Containers retain what they are
 *     given, so `list_push(list, value_new_int(n))` is all it takes.
 *   - A new Value has no owner yet. Give it to something that keeps it (a container, a variable,
 *     the interpreter's result), or hold it: `HELD Value name = value_retain(...)`. A function that
 *     only reads an argument does not free it; one that says it "keeps" it does, even on failure.
 *   - A `Value *slot` points to a reference that is owned. A function given one may change the
 *     value in place if it is unshared, and otherwise puts a changed copy in the slot. */
#ifndef PINION_VALUE_VALUE_H
#define PINION_VALUE_VALUE_H

#include "base/buffer.h"
#include "base/status.h"

typedef struct OpaqueValue *Value;

/* A borrowed run of values, such as the words of a command. */
typedef struct {
    Value *at;
    size_t count;
} Args;

#define ARGS(...) ((Args){(Value[]){__VA_ARGS__}, sizeof((Value[]){__VA_ARGS__}) / sizeof(Value)})

static inline Args args_from(Args args, size_t first) {
    return (Args){args.at + first, args.count - first};
}

/* Changes the value in `*slot`, as `lappend` or `dict set` does to a variable. The slot holds NULL
 * if the variable is unset. On failure the slot means what it meant before. Runs no script. */
typedef Status Updater(Interp *interp, Value *slot, Args operands);

/* --- Tags --- */

#define SMALL_INT_MAX (INT64_MAX >> 1)
#define SMALL_INT_MIN (INT64_MIN >> 1)

/* Adding this brings the tag 10 into bits 61 and 60 of the doubles that are common: those between
 * about 1e-38 and 1e38 in size, zero and the infinities. */
#define SMALL_DOUBLE_BIAS (UINT64_C(5) << 59)

static inline uint64_t value_bits(Value value) {
    return (uintptr_t)value;
}

static inline Value value_from_bits(uint64_t bits) {
    return (Value)(uintptr_t)bits;
}

static inline bool value_is_small_int(Value value) {
    return value_bits(value) & 1;
}

static inline bool value_is_small_double(Value value) {
    return (value_bits(value) & 3) == 2;
}

static inline bool value_is_immediate(Value value) {
    return value_bits(value) & 3;
}

static inline bool int_is_small(int64_t number) {
    return number >= SMALL_INT_MIN && number <= SMALL_INT_MAX;
}

static inline Value value_from_small_int(int64_t number) {
    return value_from_bits((uint64_t)number << 1 | 1);
}

static inline int64_t value_small_int(Value value) {
    return (int64_t)value_bits(value) >> 1;
}

/* The result is a Value only if value_is_small_double() says so. */
static inline Value value_from_small_double(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    bits += SMALL_DOUBLE_BIAS;
    return value_from_bits(bits << 4 | bits >> 60);
}

static inline double value_small_double(Value value) {
    uint64_t bits = (value_bits(value) >> 4 | value_bits(value) << 60) - SMALL_DOUBLE_BIAS;
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static inline Value value_from_bool(bool truth) {
    return value_from_small_int(truth);
}

/* --- Objects --- */

/* What is known about an object's text, in `privateFacts`. It is forgotten when the text changes,
 * and outlives changes of type. */
enum {
    FACT_ASCII = 1 << 0,      /* Each character is one byte. */
    FACT_NOT_ASCII = 1 << 1,  /* Some character is not. */
    FACT_HASHED = 1 << 2,     /* `privateHash` is set, and the text is no small integer's. */
    FACT_PLAIN_NAME = 1 << 3, /* As a variable's name, it has no namespace and no index. */
    FACT_HAS_RUN = 1 << 4,    /* It was run as a script, and is worth compiling the next time. */
    FACT_LIST_TEXT = 1 << 5,  /* It was made from a list, so as a script it is one command. */
};

static inline Value value_from_object(Tcl_Obj *object) {
    return (Value)object;
}

/* `value` is not immediate. */
static inline Tcl_Obj *value_object(Value value) {
    return (Tcl_Obj *)value;
}

static inline bool value_has_type(Value value, const Tcl_ObjType *type) {
    return !value_is_immediate(value) && value_object(value)->typePtr == type;
}

/* A new object with no text. The caller gives it an internal form of `type`. */
static inline Tcl_Obj *object_new(const Tcl_ObjType *type) {
    Tcl_Obj *object = cell_alloc(sizeof *object);
    object->refCount = 0;
    object->privateFacts = 0;
    object->bytes = NULL;
    object->length = 0;
    object->typePtr = type;
    return object;
}

/* Frees an object that has no owner. However deeply values nest, this uses little stack. */
void object_free(Tcl_Obj *object);

/* A new object with the same text and a copy of the internal form. */
Tcl_Obj *object_duplicate(Tcl_Obj *object);

/* For a type whose objects always have their text, and whose internal form is not worth copying. */
Tcl_DupInternalRepProc object_copy_only_text;

/* Frees the internal form. The caller then stores one of `type`, which may be NULL for none. */
void object_set_type(Tcl_Obj *object, const Tcl_ObjType *type);

/* Gives the object a copy of `text`, or the contents of `buffer`, as its text. */
void object_set_text(Tcl_Obj *object, Text text);
void object_take_text(Tcl_Obj *object, Buffer *buffer);

/* To be called when the internal form has been changed. */
static inline void object_forget_text(Tcl_Obj *object) {
    if (object->bytes) {
        mem_free(object->bytes);
        object->bytes = NULL;
    }
    object->privateFacts = 0;
}

/* The value as an object: itself, or a new one if it is immediate. */
Tcl_Obj *value_box(Value value);

/* --- References --- */

static ALWAYS_INLINE Value value_retain(Value value) {
    if (!value_is_immediate(value))
        value_object(value)->refCount++;
    return value;
}

static ALWAYS_INLINE void value_release(Value value) {
    if (!value_is_immediate(value) && --value_object(value)->refCount <= 0)
        object_free(value_object(value));
}

/* Frees the value if it has no owner. */
static inline void value_discard(Value value) {
    value_release(value_retain(value));
}

static inline bool value_is_shared(Value value) {
    return value_is_immediate(value) || value_object(value)->refCount > 1;
}

/* Empties a slot, which may be empty already. */
static ALWAYS_INLINE void value_clear(Value *slot) {
    Value old = *slot;
    *slot = NULL;
    if (old)
        value_release(old);
}

/* Keeps `value` in a slot, in place of what may be there. */
static inline void value_store(Value *slot, Value value) {
    Value old = *slot;
    *slot = value_retain(value);
    if (old)
        value_release(old);
}

/* A local slot that is emptied at the end of its block. It must be initialised, if only to NULL. */
#define HELD SCOPED(value_clear)

/* --- Text --- */

/* Room for the text of any immediate. */
typedef struct {
    char bytes[32];
} NumberText;

Text value_make_text(Value value, NumberText *room);

/* The text, followed by a zero byte. An immediate's is written into `room`. */
static inline Text value_text(Value value, NumberText *room) {
    if (LIKELY(!value_is_immediate(value) && value_object(value)->bytes))
        return (Text){value_object(value)->bytes, (size_t)value_object(value)->length};
    return value_make_text(value, room);
}

/* These find the room themselves, so what they give is good only until the end of the enclosing
 * block. The body of an `if` or a loop is a block, with or without braces. */
#define TEXT(value) value_text(value, &(NumberText){{0}})
#define CSTRING(value) (TEXT(value).at)

/* Strings of no or one ASCII character are shared: do not assume that these give a fresh object. */
Value value_new_text(Text text);
Value value_empty(void);

static inline Value value_new_string(const char *string) {
    return value_new_text(text_of(string));
}

Value value_printf(const char *format, ...) PRINTF_LIKE(1, 2);

/* Makes a value of the buffer's contents and leaves it empty. Fails if it has overflowed. */
Status value_from_buffer(Interp *interp, Buffer *buffer, Value *value);

static inline void buffer_add_value(Buffer *buffer, Value value) {
    NumberText room;
    buffer_add(buffer, value_text(value, &room));
}

static inline bool value_is(Value value, const char *string) {
    NumberText room;
    return text_is(value_text(value, &room), string);
}

/* Whether the value has its text already, and that is empty. */
static inline bool value_has_empty_text(Value value) {
    return !value_is_immediate(value) && value_object(value)->bytes &&
           value_object(value)->length == 0;
}

/* Whether the two have the same text. */
bool value_equal(Value a, Value b);

#endif
