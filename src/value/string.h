/* Values as sequences of characters. Length and indexing take constant time after the first use,
 * and appending takes amortised constant time. */
#ifndef PINION_VALUE_STRING_H
#define PINION_VALUE_STRING_H

#include "base/unicode.h"
#include "value/value.h"

Value string_from_rune(Rune rune);

bool string_is_ascii(Value string);

/* Avoids making the text of a list, a dict or a byte array. */
bool string_is_empty(Value string);

size_t string_length(Value string);

/* Where character `index`, at most the length, starts in the text. */
size_t string_offset(Value string, size_t index);

/* As `string index` and `string range`: what lies outside the string is left out. */
Value string_index(Value string, int64_t index);
Value string_range(Value string, int64_t first, int64_t last);

/* Orders by code point: negative, zero or positive. */
int string_compare(Value a, Value b);

/* The parts one after another, as in a quoted word. */
Status string_join(Interp *interp, Args parts, Value *joined);

/* `append`: adds each operand. An empty slot counts as an empty string. */
Updater string_append;
Status string_append_text(Interp *interp, Value *slot, Text text);

#endif
