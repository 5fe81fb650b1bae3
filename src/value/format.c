#include "value/format.h"

#include "base/decimal.h"
#include "base/utf8.h"
#include "value/bignum.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>

enum {
    DEFAULT_PRECISION = 6,
    /* Beyond this many places, every digit of a double is zero. */
    MAX_TELLING_PLACES = 1100,
    MAX_WHOLE_DIGITS = 309,
    /* Filling a field cannot be interrupted, and a few bytes of format can ask for it. */
    MAX_FIELD = 1 << 28,
};

typedef enum { SIZE_SHORT, SIZE_WIDE, SIZE_BIG } IntegerSize;

/* One conversion, such as %-8.3f. */
typedef struct {
    bool left, plus, space, zero, alternate, has_precision;
    size_t width, precision;
    IntegerSize size;
    Rune letter;
} Conversion;

typedef struct {
    Interp *interp;
    const char *at, *end;
    Args values;
    size_t next;
    bool by_position, in_order; /* The two ways to pick values, which do not mix. */
} Formatter;

/* --- Reading a conversion --- */

static COLD Status fail_field_size(Interp *interp, size_t size) {
    if (size > TEXT_MAX_LENGTH)
        return interp_fail(interp, "TCL FORMAT OVERFLOW", "max size for a Tcl value exceeded");
    return interp_fail(interp, "TCL FORMAT OVERFLOW",
                       "field width or precision too large: the limit is %d", MAX_FIELD);
}

Status format_fail_mixed(Interp *interp) {
    return interp_fail(interp, "TCL FORMAT MIXEDSPECTYPES",
                       "cannot mix \"%%\" and \"%%n$\" conversion specifiers");
}

Status format_fail_position(Interp *interp) {
    return interp_fail(interp, "TCL FORMAT INDEXRANGE", "\"%%n$\" argument index out of range");
}

static bool accept(Formatter *formatter, char byte) {
    bool found = formatter->at < formatter->end && *formatter->at == byte;
    formatter->at += found;
    return found;
}

static Status need_values(const Formatter *formatter, size_t count) {
    if (formatter->next + count <= formatter->values.count)
        return TCL_OK;
    if (formatter->by_position)
        return format_fail_position(formatter->interp);
    return interp_fail(formatter->interp, "TCL FORMAT FIELDVARMISMATCH",
                       "not enough arguments for all format specifiers");
}

static Status read_position(Formatter *formatter) {
    const char *after = formatter->at;
    size_t position = format_read_count(&after, formatter->end);
    bool given = after > formatter->at && after < formatter->end && *after == '$';
    *(given ? &formatter->by_position : &formatter->in_order) = true;
    if (formatter->by_position && formatter->in_order)
        return format_fail_mixed(formatter->interp);
    if (given) {
        formatter->at = after + 1;
        formatter->next = position > 0 ? position - 1 : formatter->values.count;
    }
    return need_values(formatter, 1);
}

static void read_flags(Formatter *formatter, Conversion *conversion) {
    for (; formatter->at < formatter->end; formatter->at++) {
        switch (*formatter->at) {
        case '-': conversion->left = true; break;
        case '+': conversion->plus = true; break;
        case ' ': conversion->space = true; break;
        case '0': conversion->zero = true; break;
        case '#': conversion->alternate = true; break;
        default: return;
        }
    }
}

/* A width or a precision: digits, or a star that takes the next value. */
static inline Status read_amount(Formatter *formatter, int64_t *amount) {
    if (!accept(formatter, '*')) {
        *amount = (int64_t)format_read_count(&formatter->at, formatter->end);
        return TCL_OK;
    }
    int number;
    TRY(need_values(formatter, 2));
    TRY(value_to_int(formatter->interp, formatter->values.at[formatter->next++], &number));
    format_read_count(&formatter->at, formatter->end);
    *amount = number;
    return TCL_OK;
}

static Status read_conversion(Formatter *formatter, Conversion *conversion) {
    *conversion = (Conversion){.size = SIZE_WIDE};
    TRY(read_position(formatter));
    read_flags(formatter, conversion);
    int64_t amount;
    TRY(read_amount(formatter, &amount));
    conversion->left |= amount < 0;
    conversion->width = (size_t)(amount < 0 ? -amount : amount);
    if (accept(formatter, '.')) {
        TRY(read_amount(formatter, &amount));
        conversion->has_precision = true;
        conversion->precision = amount < 0 ? 0 : (size_t)amount;
    }
    if (accept(formatter, 'h'))
        conversion->size = SIZE_SHORT;
    else if (accept(formatter, 'l'))
        conversion->size = accept(formatter, 'l') ? SIZE_BIG : SIZE_WIDE;
    conversion->letter =
        formatter->at < formatter->end ? utf8_next(&formatter->at, formatter->end) : 0;
    return TCL_OK;
}

/* --- Writing a field --- */

/* The parts of a field, in order. Padding goes before or after them all. */
typedef struct {
    char sign; /* Or zero. */
    Text prefix;
    size_t zeros;
    Text body;
} Field;

static size_t field_length(const Field *field) {
    return (field->sign != 0) + field->prefix.length + field->zeros + field->body.length;
}

static size_t shortfall(size_t wanted, size_t length) {
    return wanted > length ? wanted - length : 0;
}

static inline void add_field(Buffer *out, const Field *field, size_t padding, char fill,
                             bool left) {
    if (!buffer_reserve(out, field_length(field) + padding))
        return;
    char *at = out->at + out->length;
    out->length += field_length(field) + padding;
    if (padding > 0)
        memset(left ? at + field_length(field) : at, fill, padding);
    at += left ? 0 : padding;
    if (field->sign)
        *at++ = field->sign;
    for (size_t i = 0; i < field->prefix.length; i++)
        *at++ = field->prefix.at[i];
    if (field->zeros > 0)
        memset(at, '0', field->zeros);
    memcpy(at + field->zeros, field->body.at, field->body.length);
}

static void add_number(Buffer *out, const Conversion *conversion, Field *field, bool fill_zeros) {
    if (fill_zeros)
        field->zeros += shortfall(conversion->width, field_length(field));
    add_field(out, field, shortfall(conversion->width, field_length(field)), ' ', conversion->left);
}

static void add_text(Buffer *out, const Conversion *conversion, Text text) {
    size_t padding = conversion->width > 0 ? shortfall(conversion->width, utf8_count(text)) : 0;
    add_field(out, &(Field){.body = text}, padding, conversion->zero ? '0' : ' ', conversion->left);
}

static char sign_byte(const Conversion *conversion, bool negative) {
    if (negative)
        return '-';
    if (conversion->plus)
        return '+';
    return conversion->space ? ' ' : '\0';
}

/* --- Strings --- */

static void add_string(Buffer *out, const Conversion *conversion, Value value) {
    NumberText room;
    Text text = value_text(value, &room);
    if (conversion->has_precision && conversion->precision < text.length)
        text = text_between(text.at, utf8_skip(text, conversion->precision));
    add_text(out, conversion, text);
}

static Status add_character(Interp *interp, Buffer *out, const Conversion *conversion,
                            Value value) {
    int code;
    TRY(value_to_int(interp, value, &code));
    char bytes[UTF8_MAX];
    size_t length = utf8_encode(code < 0 || code > RUNE_MAX ? RUNE_REPLACEMENT : (Rune)code, bytes);
    add_text(out, conversion, (Text){bytes, length});
    return TCL_OK;
}

/* --- Integers --- */

/* How many bits a digit stands for; zero for decimal. */
static unsigned digit_bits(Rune letter) {
    switch (letter) {
    case 'b': return 1;
    case 'o': return 3;
    case 'x':
    case 'X': return 4;
    default: return 0;
    }
}

static void add_digits(Buffer *out, const Conversion *conversion, char sign, Text digits) {
    Field field = {.sign = sign, .body = digits};
    field.zeros = shortfall(conversion->precision, digits.length);
    char prefix[] = {'0', (char)conversion->letter};
    if (conversion->alternate && conversion->letter == 'o')
        field.zeros = size_max(field.zeros, digits.at[0] != '0');
    else if (conversion->alternate && digit_bits(conversion->letter) > 0)
        field.prefix = (Text){prefix, sizeof prefix};
    add_number(out, conversion, &field, conversion->zero && !conversion->has_precision);
}

static void add_machine_integer(Buffer *out, const Conversion *conversion, uint64_t bits) {
    bool is_signed = conversion->letter == 'd' || conversion->letter == 'i';
    if (conversion->size == SIZE_SHORT)
        bits = is_signed ? (uint64_t)(int16_t)bits : (uint16_t)bits;
    bool negative = is_signed && (int64_t)bits < 0;
    char room[64], *end = room + sizeof room, *at = end;
    unsigned shift = digit_bits(conversion->letter);
    if (shift == 0) {
        at = decimal_write_before(end, negative ? -bits : bits);
    } else {
        const char *digits = conversion->letter == 'X' ? "0123456789ABCDEF" : "0123456789abcdef";
        do {
            *--at = digits[bits & ((1U << shift) - 1)];
            bits >>= shift;
        } while (bits != 0);
    }
    add_digits(out, conversion, is_signed ? sign_byte(conversion, negative) : '\0',
               text_between(at, end));
}

static Status add_integer(Interp *interp, Buffer *out, const Conversion *conversion, Value value) {
    if (conversion->size == SIZE_BIG && conversion->letter == 'u')
        return interp_fail(interp, "TCL FORMAT BADUNSIGNED", "unsigned bignum format is invalid");
    Number integer;
    TRY(value_to_integer(interp, value, &integer));
    if (conversion->size != SIZE_BIG) {
        add_machine_integer(out, conversion, number_low_bits(integer));
        return TCL_OK;
    }
    unsigned shift = digit_bits(conversion->letter);
    int base = shift > 0 ? 1 << shift : 10;
    BUFFER(digits);
    bignum_add_text(&digits, BIGNUM(integer), conversion->letter == 'X' ? -base : base);
    if (digits.overflowed)
        return interp_fail_memory(interp);
    bool negative = digits.at[0] == '-';
    add_digits(out, conversion, sign_byte(conversion, negative),
               (Text){digits.at + negative, digits.length - negative});
    return TCL_OK;
}

/* --- Doubles --- */

/* The common cases: %f and %g where the result is a machine integer with a point put in it. */
static bool find_plain_digits(const Conversion *conversion, double size, Decimal *decimal) {
    if (!isfinite(size) || conversion->alternate)
        return false;
    if (conversion->letter == 'f') {
        decimal->exponent = -(int)conversion->precision;
        return decimal_scale(size, conversion->precision, &decimal->digits);
    }
    if ((conversion->letter | 0x20) != 'g' || conversion->precision > 17 || size < 1e-4)
        return false;
    int count = conversion->precision > 0 ? (int)conversion->precision : 1;
    *decimal = decimal_rounded(size, count);
    /* Rounding may have reached the next power of ten, and with it the need for an exponent. */
    if (size + 1 >= exp10(count))
        return false;
    for (; decimal->exponent > 0; decimal->exponent--)
        decimal->digits *= 10;
    return true;
}

static char *write_plain_before(char *end, Decimal decimal) {
    char *at = decimal_write_before(end, decimal.digits), *fraction = end + decimal.exponent;
    if (decimal.exponent == 0)
        return at;
    while (at >= fraction)
        *--at = '0';
    for (char *digit = at; digit < fraction; digit++)
        digit[-1] = digit[0];
    fraction[-1] = '.';
    return at - 1;
}

/* Leaves the rest to the C library, in the C locale. */
static void print_real(Buffer *digits, const Conversion *conversion, double size) {
    char format[] = {'%', conversion->alternate ? '#' : '-', '.', '*', (char)conversion->letter, 0};
    char text[MAX_WHOLE_DIGITS + MAX_TELLING_PLACES + 16];
    size_t precision = size_min(conversion->precision, MAX_TELLING_PLACES);
    locale_t plain = newlocale(LC_ALL_MASK, "C", NULL), previous = uselocale(plain);
    (void)snprintf(text, sizeof text, format, (int)precision, size);
    uselocale(previous);
    if (plain)
        freelocale(plain);
    size_t mantissa_length = strcspn(text, "eE");
    buffer_add(digits, (Text){text, mantissa_length});
    if (isfinite(size) && (conversion->alternate || (conversion->letter | 0x20) != 'g'))
        buffer_add_repeated(digits, '0', conversion->precision - precision);
    buffer_add_string(digits, text + mantissa_length);
}

static Status add_real(Interp *interp, Buffer *out, Conversion *conversion, Value value) {
    double real;
    TRY(value_to_double(interp, value, &real));
    if (!conversion->has_precision)
        conversion->precision = DEFAULT_PRECISION;
    Field field = {.sign = sign_byte(conversion, signbit(real))};
    BUFFER(digits);
    char room[2 * DECIMAL_MAX_DIGITS], *end = room + sizeof room;
    Decimal decimal;
    if (find_plain_digits(conversion, fabs(real), &decimal)) {
        field.body = text_between(write_plain_before(end, decimal), end);
    } else {
        print_real(&digits, conversion, fabs(real));
        if (digits.overflowed)
            return interp_fail_memory(interp);
        field.body = buffer_text(&digits);
    }
    add_number(out, conversion, &field, conversion->zero && !conversion->left && isfinite(real));
    return TCL_OK;
}

/* --- The whole format --- */

static COLD Status fail_letter(Interp *interp, Rune letter) {
    if (letter == 0) {
        return interp_fail(interp, "TCL FORMAT INCOMPLETE",
                           "format string ended in middle of field specifier");
    }
    char bytes[UTF8_MAX];
    return interp_fail(interp, "TCL FORMAT BADTYPE", "bad field specifier \"" TEXT_FORMAT "\"",
                       (int)utf8_encode(letter, bytes), bytes);
}

static Status add_conversion(Formatter *formatter, Buffer *out) {
    Conversion conversion;
    TRY(read_conversion(formatter, &conversion));
    size_t size = size_max(conversion.width, conversion.letter == 's' ? 0 : conversion.precision);
    if (size > MAX_FIELD)
        return fail_field_size(formatter->interp, size);
    Value value = formatter->values.at[formatter->next++];
    switch (conversion.letter) {
    case 's': add_string(out, &conversion, value); return TCL_OK;
    case 'c': return add_character(formatter->interp, out, &conversion, value);
    case 'b':
    case 'd':
    case 'i':
    case 'o':
    case 'u':
    case 'x':
    case 'X': return add_integer(formatter->interp, out, &conversion, value);
    case 'e':
    case 'E':
    case 'f':
    case 'g':
    case 'G': return add_real(formatter->interp, out, &conversion, value);
    default: return fail_letter(formatter->interp, conversion.letter);
    }
}

Status format_values(Interp *interp, Text format, Args values, Buffer *out) {
    Formatter formatter = {interp, format.at, text_end(format), .values = values};
    while (formatter.at < formatter.end && !out->overflowed) {
        char byte = *formatter.at++;
        if (byte != '%' || accept(&formatter, '%'))
            buffer_add_byte(out, byte);
        else
            TRY(add_conversion(&formatter, out));
    }
    return out->overflowed ? interp_fail_memory(interp) : TCL_OK;
}
