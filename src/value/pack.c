#include "value/pack.h"

#include "base/decimal.h"
#include "base/utf8.h"
#include "value/format.h"
#include "value/list.h"
#include "value/number.h"

#include <endian.h>
#include <float.h>
#include <math.h>

typedef enum {
    FIELD_UNKNOWN,
    FIELD_STRING,
    FIELD_DIGITS,
    FIELD_INTEGER,
    FIELD_REAL,
    /* These move the cursor, and have no value. */
    FIELD_FORWARD,
    FIELD_BACK,
    FIELD_SEEK,
} FieldKind;

typedef struct {
    uint8_t kind;
    uint8_t bits;    /* Of one item. */
    bool high_first; /* The order of a number's bytes, or of the digits within a byte. */
} FieldType;

#define NATIVE_ORDER (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)

static const FieldType field_types[128] = {
    ['a'] = {FIELD_STRING, 8, false},
    ['A'] = {FIELD_STRING, 8, false},
    ['b'] = {FIELD_DIGITS, 1, false},
    ['B'] = {FIELD_DIGITS, 1, true},
    ['h'] = {FIELD_DIGITS, 4, false},
    ['H'] = {FIELD_DIGITS, 4, true},
    ['c'] = {FIELD_INTEGER, 8, false},
    ['s'] = {FIELD_INTEGER, 16, false},
    ['S'] = {FIELD_INTEGER, 16, true},
    ['t'] = {FIELD_INTEGER, 16, NATIVE_ORDER},
    ['i'] = {FIELD_INTEGER, 32, false},
    ['I'] = {FIELD_INTEGER, 32, true},
    ['n'] = {FIELD_INTEGER, 32, NATIVE_ORDER},
    ['w'] = {FIELD_INTEGER, 64, false},
    ['W'] = {FIELD_INTEGER, 64, true},
    ['m'] = {FIELD_INTEGER, 64, NATIVE_ORDER},
    ['r'] = {FIELD_REAL, 32, false},
    ['R'] = {FIELD_REAL, 32, true},
    ['f'] = {FIELD_REAL, 32, NATIVE_ORDER},
    ['q'] = {FIELD_REAL, 64, false},
    ['Q'] = {FIELD_REAL, 64, true},
    ['d'] = {FIELD_REAL, 64, NATIVE_ORDER},
    ['x'] = {FIELD_FORWARD, 8, false},
    ['X'] = {FIELD_BACK, 8, false},
    ['@'] = {FIELD_SEEK, 8, false},
};

/* One field, such as iu3. */
typedef struct {
    FieldType type;
    char letter;
    bool is_unsigned, has_count, takes_all; /* A star is a count too. */
    size_t count;                           /* One, unless it is given. */
} Field;

/* Leaves the kind FIELD_UNKNOWN at the end of the format. */
static Status read_field(Interp *interp, const char **cursor, const char *end, Field *field) {
    const char *start = *cursor, *at = start;
    while (*at == ' ')
        at++;
    *field = (Field){.letter = *at, .count = 1};
    if (at == end)
        return TCL_OK;
    if ((unsigned char)*at < COUNT_OF(field_types))
        field->type = field_types[(unsigned char)*at];
    if (field->type.kind == FIELD_UNKNOWN) {
        Text letter = text_between(start, utf8_skip(text_between(start, end), 1));
        return interp_fail(interp, NULL, "bad field specifier \"" TEXT_FORMAT "\"",
                           TEXT_ARGS(letter));
    }
    field->is_unsigned = *++at == 'u';
    at += field->is_unsigned;
    field->takes_all = *at == '*';
    field->has_count = field->takes_all || digit_value(*at) < 10;
    if (field->takes_all)
        at++;
    else if (field->has_count)
        field->count = format_read_count(&at, end);
    if (field->type.kind == FIELD_SEEK && !field->has_count)
        return interp_fail(interp, NULL, "missing count for \"@\" field specifier");
    *cursor = at;
    return TCL_OK;
}

static COLD Status fail_too_few(Interp *interp) {
    return interp_fail(interp, NULL, "not enough arguments for all format specifiers");
}

static size_t field_size(const Field *field) {
    return (field->count * field->type.bits + 7) / 8;
}

/* Where a field that moves the cursor puts it, which may be past the end of the data. */
static size_t moved_cursor(const Field *field, size_t cursor, size_t length) {
    if (field->type.kind == FIELD_BACK)
        return field->takes_all ? 0 : cursor - size_min(field->count, cursor);
    if (field->takes_all)
        return length;
    return field->type.kind == FIELD_SEEK ? field->count : cursor + field->count;
}

/* How far up its byte a binary or hexadecimal digit is. */
static unsigned digit_shift(FieldType type, size_t index) {
    unsigned shift = index * type.bits % 8;
    return type.high_first ? 8 - type.bits - shift : shift;
}

static inline void write_bits(FieldType type, uint64_t bits, uint8_t *bytes) {
    uint64_t ordered = type.high_first ? htobe64(bits << (64 - type.bits)) : htole64(bits);
    memcpy(bytes, &ordered, type.bits / 8U);
}

static inline uint64_t read_bits(FieldType type, const uint8_t *bytes) {
    uint64_t ordered = 0;
    switch (type.bits) { /* So that each copy is one instruction. */
    case 8: return *bytes;
    case 16: memcpy(&ordered, bytes, 2); break;
    case 32: memcpy(&ordered, bytes, 4); break;
    default: memcpy(&ordered, bytes, 8);
    }
    return type.high_first ? be64toh(ordered) >> (64 - type.bits) : le64toh(ordered);
}

/* --- Packing --- */

typedef struct {
    Interp *interp;
    Buffer *out;
    size_t cursor; /* Never past the end. */
} Packer;

/* Gives the next `size` bytes, zeroed, and steps over them. */
static Status claim(Packer *packer, size_t size, uint8_t **bytes) {
    Buffer *out = packer->out;
    size_t length = size_max(out->length, packer->cursor + size);
    if (!buffer_reserve(out, length - out->length))
        return interp_fail_memory(packer->interp);
    out->length = length;
    *bytes = memset(out->at + packer->cursor, 0, size);
    packer->cursor += size;
    return TCL_OK;
}

static Status pack_string(Packer *packer, Field *field, Value value) {
    NumberText room;
    Bytes string = value_bytes(value, &room);
    size_t size = field->takes_all ? string.length : field->count;
    size_t used = size_min(size, string.length);
    uint8_t *bytes;
    TRY(claim(packer, size, &bytes));
    if (used > 0)
        memcpy(bytes, string.at, used);
    if (field->letter == 'A')
        memset(bytes + used, ' ', size - used);
    return TCL_OK;
}

static Status pack_digits(Packer *packer, Field *field, Value value) {
    Text digits = TEXT(value);
    if (field->takes_all)
        field->count = digits.length;
    uint8_t *bytes;
    TRY(claim(packer, field_size(field), &bytes));
    for (size_t i = 0; i < size_min(field->count, digits.length); i++) {
        unsigned digit = digit_value(digits.at[i]);
        if (digit >> field->type.bits) {
            return interp_fail(packer->interp, NULL, "expected %s string but got \"%s\" instead",
                               field->type.bits == 1 ? "binary" : "hexadecimal", digits.at);
        }
        bytes[i * field->type.bits / 8] |= digit << digit_shift(field->type, i);
    }
    return TCL_OK;
}

static Status real_bits(Interp *interp, FieldType type, Value value, int64_t *bits) {
    Number number = value_number(value);
    if (number.kind != NUMBER_DOUBLE)
        TRY(value_to_double(interp, value, &number.real));
    if (type.bits == 64) {
        memcpy(bits, &number.real, sizeof *bits);
        return TCL_OK;
    }
    float single =
        (float)(fabs(number.real) > FLT_MAX ? copysign(FLT_MAX, number.real) : number.real);
    uint32_t word;
    memcpy(&word, &single, sizeof word);
    *bits = word;
    return TCL_OK;
}

static Status pack_numbers(Packer *packer, Field *field, Value value) {
    HELD_LIST List *list = NULL;
    const Value *numbers = &value;
    if (field->has_count) {
        TRY(value_to_list(packer->interp, value, &list));
        if (field->takes_all)
            field->count = list->count;
        if (field->count > list->count)
            return interp_fail(packer->interp, NULL,
                               "number of elements in list does not match count");
        numbers = list->at;
    }
    uint8_t *bytes;
    TRY(claim(packer, field_size(field), &bytes));
    FieldType type = field->type;
    for (size_t i = 0; i < field->count; i++) {
        int64_t bits;
        TRY(type.kind == FIELD_REAL ? real_bits(packer->interp, type, numbers[i], &bits)
                                    : value_to_int64(packer->interp, numbers[i], &bits));
        write_bits(type, (uint64_t)bits, bytes + i * type.bits / 8);
    }
    return TCL_OK;
}

static Status pack_move(Packer *packer, const Field *field) {
    size_t target = moved_cursor(field, packer->cursor, packer->out->length);
    if (field->type.kind != FIELD_FORWARD)
        packer->cursor = size_min(target, packer->out->length);
    else if (field->takes_all)
        return interp_fail(packer->interp, NULL, "cannot use \"*\" in format string with \"x\"");
    uint8_t *skipped;
    return claim(packer, target - packer->cursor, &skipped);
}

/* Faults in the format are reported before faults in the values. */
static COLD Status fail_format_first(Interp *interp, const char *at, const char *end, size_t left) {
    for (Field field;;) {
        TRY(read_field(interp, &at, end, &field));
        if (field.type.kind == FIELD_UNKNOWN)
            return TCL_ERROR;
        if (field.type.kind < FIELD_FORWARD && left-- == 0)
            return fail_too_few(interp);
    }
}

Status pack_values(Interp *interp, Text format, Args values, Buffer *out) {
    static Status (*const packers[])(Packer *, Field *, Value) = {
        [FIELD_STRING] = pack_string,
        [FIELD_DIGITS] = pack_digits,
        [FIELD_INTEGER] = pack_numbers,
        [FIELD_REAL] = pack_numbers,
    };
    Packer packer = {interp, out, 0};
    const char *at = format.at, *end = text_end(format);
    for (size_t next = 0;;) {
        Field field;
        TRY(read_field(interp, &at, end, &field));
        if (field.type.kind == FIELD_UNKNOWN)
            return TCL_OK;
        if (field.type.kind >= FIELD_FORWARD)
            TRY(pack_move(&packer, &field));
        else if (next == values.count)
            return fail_too_few(interp);
        else if (packers[field.type.kind](&packer, &field, values.at[next++]) != TCL_OK)
            return fail_format_first(interp, at, end, values.count - next);
    }
}

/* --- Unpacking --- */

static Status unpack_string(Interp *interp, const Field *field, const uint8_t *bytes,
                            Value *value) {
    size_t length = field->count;
    while (field->letter == 'A' && length > 0 &&
           (bytes[length - 1] == ' ' || bytes[length - 1] == 0))
        length--;
    BUFFER(string);
    buffer_add(&string, (Text){(const char *)bytes, length});
    return bytes_from_buffer(interp, &string, value);
}

static Status unpack_digits(Interp *interp, const Field *field, const uint8_t *bytes,
                            Value *value) {
    BUFFER(digits);
    FieldType type = field->type;
    if (buffer_reserve(&digits, field->count)) {
        for (size_t i = 0; i < field->count; i++) {
            unsigned digit = bytes[i * type.bits / 8] >> digit_shift(type, i);
            digits.at[digits.length++] = "0123456789abcdef"[digit & ((1U << type.bits) - 1)];
        }
    }
    return value_from_buffer(interp, &digits, value);
}

static inline Value unpack_number(const Field *field, const uint8_t *bytes) {
    FieldType type = field->type;
    uint64_t bits = read_bits(type, bytes);
    if (type.kind == FIELD_INTEGER && field->is_unsigned)
        return value_new_unsigned(bits);
    if (type.kind == FIELD_INTEGER)
        return value_new_int((int64_t)(bits << (64 - type.bits)) >> (64 - type.bits));
    if (type.bits == 32) {
        float single;
        memcpy(&single, &(uint32_t){(uint32_t)bits}, sizeof single);
        return value_new_double(single);
    }
    double real;
    memcpy(&real, &bits, sizeof real);
    return value_new_double(real);
}

static Status unpack_field(Interp *interp, const Field *field, const uint8_t *bytes, Value *value) {
    if (field->type.kind == FIELD_STRING)
        return unpack_string(interp, field, bytes, value);
    if (field->type.kind == FIELD_DIGITS)
        return unpack_digits(interp, field, bytes, value);
    if (!field->has_count) {
        *value = unpack_number(field, bytes);
        return TCL_OK;
    }
    TRY(list_with_capacity(interp, field->count, value));
    for (size_t i = 0; i < field->count; i++)
        list_push(*value, unpack_number(field, bytes + i * field->type.bits / 8));
    return TCL_OK;
}

Status unpack_values(Interp *interp, Text format, Bytes data, size_t max_count, Value list) {
    const char *at = format.at, *end = text_end(format);
    for (size_t cursor = 0;;) {
        Field field;
        TRY(read_field(interp, &at, end, &field));
        if (field.type.kind == FIELD_UNKNOWN)
            return TCL_OK;
        if (field.type.kind >= FIELD_FORWARD) {
            cursor = size_min(moved_cursor(&field, cursor, data.length), data.length);
            continue;
        }
        if (max_count-- == 0)
            return fail_too_few(interp);
        if (field.takes_all)
            field.count = (data.length - cursor) * 8 / field.type.bits;
        if (field_size(&field) > data.length - cursor)
            return TCL_OK;
        Value value;
        TRY(unpack_field(interp, &field, data.at + cursor, &value));
        list_push(list, value);
        cursor += field_size(&field);
    }
}
