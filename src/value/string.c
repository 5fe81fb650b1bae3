/* ASCII text and byte arrays need no help to be indexed. Other text that is long enough gets an
 * index as its internal form: the offset of every STRIDE'th character, at an eighth of a byte for
 * each character. Appending leaves the index in place, and it catches up when it is next used. */
#include "value/string.h"

#include "value/bytes.h"
#include "value/dict.h"
#include "value/list.h"

enum { STRIDE = 32, SHORTEST_INDEXED = 24, SHORTEST_COUNTED = 256 };

typedef struct {
    uint32_t index, offset;
} Position;

typedef struct {
    Position end;    /* How far the text has been counted. */
    Position marked; /* How far it has marks, which are made only as they are needed. */
    Position latest; /* The last one asked for, from which a walk through the string goes on. */
    uint32_t marks[];
} CharacterIndex;

static void free_index(Tcl_Obj *object) {
    mem_free(object->internalRep.otherValuePtr);
}

/* An object of this type always has its text. */
const Tcl_ObjType string_type = {"string", free_index, object_copy_only_text, NULL, NULL};

static CharacterIndex *start_index(Tcl_Obj *object) {
    object_set_type(object, &string_type);
    return object->internalRep.otherValuePtr =
               mem_alloc_zeroed(sizeof(CharacterIndex) + sizeof(uint32_t));
}

/* For a new string that is not ASCII, which then need not be counted. */
static void note_length(Tcl_Obj *object, size_t length) {
    object->privateFacts |= FACT_NOT_ASCII;
    start_index(object)->end = (Position){(uint32_t)length, (uint32_t)object->length};
}

static NOINLINE CharacterIndex *count_to_end(Tcl_Obj *object, Text text) {
    CharacterIndex *index =
        object->typePtr == &string_type ? object->internalRep.otherValuePtr : start_index(object);
    if (index->end.offset > text.length)
        *index = (CharacterIndex){0};
    index->end.index +=
        (uint32_t)utf8_count(text_between(text.at + index->end.offset, text_end(text)));
    index->end.offset = (uint32_t)text.length;
    return index;
}

/* `text` is the string's, and is not ASCII. */
static CharacterIndex *index_of(Value string, Text text) {
    Tcl_Obj *object = value_object(string);
    CharacterIndex *index =
        object->typePtr == &string_type ? object->internalRep.otherValuePtr : NULL;
    return LIKELY(index && index->end.offset == text.length) ? index : count_to_end(object, text);
}

/* Makes the marks that come before `goal`, by either measure. The string has its index. */
static NOINLINE CharacterIndex *mark_up_to(Value string, Text text, Position goal) {
    CharacterIndex *index = value_object(string)->internalRep.otherValuePtr;
    Position at = index->marked;
    while (at.index + STRIDE <= size_min(goal.index, index->end.index) && at.offset < goal.offset) {
        const char *next = utf8_skip(text_between(text.at + at.offset, text_end(text)), STRIDE);
        at = (Position){at.index + STRIDE, (uint32_t)(next - text.at)};
        index = mem_reserve(index, sizeof *index + (at.index / STRIDE + 1) * sizeof(uint32_t));
        index->marks[at.index / STRIDE] = at.offset;
    }
    index->marked = at;
    return value_object(string)->internalRep.otherValuePtr = index;
}

static NOINLINE bool learn_whether_ascii(Value string) {
    bool ascii = utf8_is_ascii(TEXT(string));
    value_object(string)->privateFacts |= ascii ? FACT_ASCII : FACT_NOT_ASCII;
    return ascii;
}

bool string_is_ascii(Value string) {
    if (value_is_immediate(string) || value_object(string)->privateFacts & FACT_ASCII)
        return true;
    return !(value_object(string)->privateFacts & FACT_NOT_ASCII) && learn_whether_ascii(string);
}

bool string_fits_bytes(Value string) {
    return value_is_pure_bytes(string) || string_is_ascii(string);
}

bool string_is_empty(Value string) {
    if (value_is_immediate(string))
        return false;
    if (value_object(string)->bytes)
        return value_object(string)->length == 0;
    if (value_peek_list(string))
        return value_peek_list(string)->count == 0;
    if (value_peek_dict(string))
        return value_peek_dict(string)->table.count == 0;
    NumberText room;
    return string_narrow_text(string, &room).length == 0;
}

static bool is_known_ascii(Value string) {
    return !value_is_immediate(string) && value_object(string)->privateFacts & FACT_ASCII;
}

static NOINLINE size_t count_characters(Value string) {
    NumberText room;
    Text text = string_narrow_text(string, &room);
    if (string_fits_bytes(string))
        return text.length;
    return text.length < SHORTEST_INDEXED ? utf8_count(text) : index_of(string, text)->end.index;
}

size_t string_length(Value string) {
    return is_known_ascii(string) ? (size_t)value_object(string)->length : count_characters(string);
}

size_t string_offset(Value string, size_t index) {
    if (string_is_ascii(string))
        return index;
    NumberText room;
    Text text = value_text(string, &room);
    if (text.length < SHORTEST_INDEXED || index == 0)
        return (size_t)(utf8_skip(text, index) - text.at);
    CharacterIndex *known = index_of(string, text);
    if (index >= known->end.index)
        return text.length;
    if (index >= known->marked.index + STRIDE)
        known = mark_up_to(string, text, (Position){(uint32_t)index, UINT32_MAX});
    Position from = {(uint32_t)(index - index % STRIDE), known->marks[index / STRIDE]};
    if (known->latest.index > from.index && known->latest.index <= index)
        from = known->latest;
    Text rest = {text.at + from.offset, text.length - from.offset};
    size_t offset = (size_t)(utf8_skip(rest, index - from.index) - text.at);
    known->latest = (Position){(uint32_t)index, (uint32_t)offset};
    return offset;
}

/* The last marked position that is not beyond `offset`. */
static Position mark_before(const CharacterIndex *index, size_t offset) {
    uint32_t low = 0, high = index->marked.index / STRIDE;
    while (low < high) {
        uint32_t middle = high - (high - low) / 2;
        if (index->marks[middle] <= offset)
            low = middle;
        else
            high = middle - 1;
    }
    return (Position){low * STRIDE, index->marks[low]};
}

size_t string_index_at(Value string, size_t offset) {
    if (string_is_ascii(string))
        return offset;
    NumberText room;
    Text text = value_text(string, &room);
    if (offset < SHORTEST_INDEXED)
        return utf8_count((Text){text.at, offset});
    CharacterIndex *known = index_of(string, text);
    Position from = known->latest;
    if (offset < from.offset || offset - from.offset > STRIDE) {
        known = mark_up_to(string, text, (Position){UINT32_MAX, (uint32_t)offset});
        from = mark_before(known, offset);
    }
    size_t index = from.index + utf8_count((Text){text.at + from.offset, offset - from.offset});
    known->latest = (Position){(uint32_t)index, (uint32_t)offset};
    return index;
}

Value string_index(Value string, int64_t index) {
    NumberText room;
    Text text = string_narrow_text(string, &room);
    if ((uint64_t)index >= text.length)
        return value_empty();
    if (is_known_ascii(string) || string_fits_bytes(string)) {
        bool plain = text.at[index] != 0 && (unsigned char)text.at[index] < 0x80;
        return plain ? value_new_text((Text){text.at + index, 1}) : bytes_new(text.at + index, 1);
    }
    const char *start = text.at + string_offset(string, (size_t)index), *end = start;
    if (end < text_end(text))
        utf8_next(&end, text_end(text));
    return value_new_text(text_between(start, end));
}

Value string_part(Value string, Text whole, Text part) {
    if (part.length == whole.length)
        return string;
    return is_known_ascii(string) ? string_new_ascii(part) : value_new_text(part);
}

Value string_range(Value string, int64_t first, int64_t last) {
    int64_t length = (int64_t)string_length(string);
    size_t start = first < 0 ? 0 : (size_t)first;
    if (last >= length)
        last = length - 1;
    if (last < (int64_t)start)
        return value_empty();
    size_t end = (size_t)last + 1, count = end - start;
    NumberText room;
    Text text = string_narrow_text(string, &room);
    if (value_is_pure_bytes(string))
        return end - start == text.length ? string : bytes_new(text.at + start, end - start);
    if (text.length != (size_t)length) {
        start = string_offset(string, start);
        end = size_max(start, string_offset(string, end));
    }
    Value part = string_part(string, text, (Text){text.at + start, end - start});
    if (end - start != count && end - start >= SHORTEST_COUNTED && part != string)
        note_length(value_object(part), count);
    return part;
}

static inline bool is_bytes_without_text(Value value) {
    return value_has_type(value, &bytes_type) && !value_object(value)->bytes;
}

/* Whether two values are best compared as bytes, because one has no text yet and needs none. */
static inline bool compare_as_bytes(Value a, Value b) {
    return UNLIKELY(is_bytes_without_text(a) || is_bytes_without_text(b)) && string_fits_bytes(a) &&
           string_fits_bytes(b);
}

static NOINLINE bool equal_by_making_text(Value a, Value b) {
    if (string_is_empty(a) || string_is_empty(b))
        return string_is_empty(a) && string_is_empty(b);
    if (!compare_as_bytes(a, b))
        return value_equal(a, b);
    NumberText a_room, b_room;
    return text_equal(string_narrow_text(a, &a_room), string_narrow_text(b, &b_room));
}

bool string_equal(Value a, Value b) {
    if (value_is_immediate(a) || value_is_immediate(b))
        return value_equal(a, b);
    const Tcl_Obj *first = value_object(a), *second = value_object(b);
    if (UNLIKELY(!first->bytes || !second->bytes))
        return equal_by_making_text(a, b);
    return first->length == second->length && first->bytes[0] == second->bytes[0] &&
           memcmp(first->bytes, second->bytes, (size_t)first->length) == 0;
}

int string_compare(Value a, Value b) {
    if (value_has_empty_text(a) || value_has_empty_text(b))
        return string_is_empty(b) - string_is_empty(a);
    NumberText a_room, b_room;
    if (!compare_as_bytes(a, b))
        return utf8_compare(value_text(a, &a_room), value_text(b, &b_room));
    Text a_text = string_narrow_text(a, &a_room), b_text = string_narrow_text(b, &b_room);
    int order = memcmp(a_text.at, b_text.at, size_min(a_text.length, b_text.length));
    return order != 0 ? order : (a_text.length > b_text.length) - (a_text.length < b_text.length);
}
