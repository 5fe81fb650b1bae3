/* Values as sequences of characters. Length and indexing take constant time after the first use,
 * and appending takes amortised constant time. */
#ifndef PINION_VALUE_STRING_H
#define PINION_VALUE_STRING_H

#include "base/unicode.h"
#include "value/bytes.h"

/* The internal form of long text that is not ASCII: an index of its characters. */
extern const Tcl_ObjType string_type;

/* A value of text that is known to be ASCII, which saves finding that out later. */
static inline Value string_new_ascii(Text text) {
    Value string = value_new_text(text);
    value_object(string)->privateFacts |= FACT_ASCII;
    return string;
}

bool string_is_ascii(Value string);

/* Whether the characters are at hand as one byte each: it is a byte array, or ASCII. */
bool string_fits_bytes(Value string);

/* The characters of a value for which string_fits_bytes() holds, one byte each. Of any other
 * value, its text. */
static inline Text string_narrow_text(Value string, NumberText *room) {
    if (LIKELY(!value_is_pure_bytes(string)))
        return value_text(string, room);
    Bytes bytes = value_bytes(string, room);
    return (Text){(const char *)bytes.at, bytes.length};
}

/* Avoids making the text of a list, a dict or a byte array. */
bool string_is_empty(Value string);

size_t string_length(Value string);

/* Where character `index`, at most the length, starts in the text. */
size_t string_offset(Value string, size_t index);

/* The reverse: the index of the character that starts `offset` bytes into the text. */
size_t string_index_at(Value string, size_t offset);

/* As `string index` and `string range`: what lies outside the string is left out. */
Value string_index(Value string, int64_t index);
Value string_range(Value string, int64_t first, int64_t last);

/* A value of `part`, which lies within `whole`, the text of `string`. */
Value string_part(Value string, Text whole, Text part);

/* Like value_equal(), but leaves byte arrays as they are. */
bool string_equal(Value a, Value b);

/* Orders by code point: negative, zero or positive. */
int string_compare(Value a, Value b);

/* The parts one after another, as in a quoted word. */
Status string_join(Interp *interp, Args parts, Value *joined);

/* `append`: adds each operand. An empty slot counts as an empty string. */
Updater string_append;
Status string_append_text(Interp *interp, Value *slot, Text text);

#endif
