#include "value/scan.h"

#include "base/unicode.h"
#include "value/bignum.h"
#include "value/format.h"

#include <math.h>
#include <strings.h>

/* Without variables, %n$ alone decides how long the result is. */
enum { MAX_POSITION = 1 << 24 };

/* One conversion, such as %2$5ld. */
typedef struct {
    bool discards, has_position, has_width, has_size, is_big;
    size_t position, width;
    Rune letter;
    Text set; /* For %[, what is between the brackets. `at` is NULL if they are not closed. */
} Conversion;

static Text read_set(const char **cursor, const char *end) {
    const char *start = *cursor, *at = start;
    at += at < end && *at == '^';
    at += at < end && *at == ']';
    const char *close = memchr(at, ']', (size_t)(end - at));
    *cursor = close ? close + 1 : end;
    return close ? text_between(start, close) : (Text){NULL, 0};
}

/* `*cursor` is just past the percent sign, in text that ends with a zero byte. */
static inline Conversion read_conversion(const char **cursor, const char *end) {
    Conversion conversion = {.discards = **cursor == '*'};
    const char *start = *cursor + conversion.discards, *at = start;
    conversion.width = format_read_count(&at, end);
    if (at > start && *at == '$' && !conversion.discards) {
        conversion.has_position = true;
        conversion.position = conversion.width;
        start = ++at;
        conversion.width = format_read_count(&at, end);
    }
    conversion.has_width = at > start;
    conversion.has_size = *at == 'l' || *at == 'L';
    conversion.is_big = at[0] == 'l' && at[1] == 'l';
    at += (conversion.has_size || *at == 'h') + conversion.is_big;
    conversion.letter = at < end ? utf8_next(&at, end) : 0;
    if (conversion.letter == '[')
        conversion.set = read_set(&at, end);
    *cursor = at;
    return conversion;
}

/* --- Checking the format --- */

static Status check_letter(Interp *interp, const Conversion *conversion) {
    Rune letter = conversion->letter;
    if (letter == 0 || letter > 'x' || !strchr("dsfcxnoibuXeEgG[", (int)letter)) {
        char bytes[UTF8_MAX];
        return interp_fail(interp, "TCL FORMAT BADTYPE",
                           "bad scan conversion character \"" TEXT_FORMAT "\"",
                           (int)utf8_encode(letter, bytes), bytes);
    }
    if (letter == 'c' && conversion->has_width) {
        return interp_fail(interp, "TCL FORMAT BADWIDTH",
                           "field width may not be specified in %%c conversion");
    }
    if (conversion->has_size && strchr("cns[", (int)letter)) {
        return interp_fail(interp, "TCL FORMAT BADSIZE",
                           "field size modifier may not be specified in %%%c conversion",
                           (int)letter);
    }
    if (letter == 'u' && conversion->is_big)
        return interp_fail(interp, "TCL FORMAT BADUNSIGNED", "unsigned bignum scans are invalid");
    if (letter == '[' && !conversion->set.at)
        return interp_fail(interp, "TCL FORMAT BRACKET", "unmatched [ in format string");
    return TCL_OK;
}

/* What the conversions so far assign. */
typedef struct {
    size_t variable_count;
    size_t in_order;
    Buffer uses; /* For %n$: of each position, how many times, up to 2. */
} Assignments;

static void assignments_free(Assignments *assignments) {
    buffer_free(&assignments->uses);
}

static Status note_assignment(Interp *interp, Assignments *all, const Conversion *conversion) {
    if (conversion->has_position ? all->in_order > 0 : all->uses.length > 0)
        return format_fail_mixed(interp);
    if (!conversion->has_position) {
        if (++all->in_order <= all->variable_count || all->variable_count == 0)
            return TCL_OK;
        return interp_fail(interp, "TCL FORMAT FIELDVARMISMATCH",
                           "different numbers of variable names and field specifiers");
    }
    size_t position = conversion->position;
    if (position == 0 || position > (all->variable_count > 0 ? all->variable_count : MAX_POSITION))
        return format_fail_position(interp);
    if (position > all->uses.length)
        buffer_add_repeated(&all->uses, 0, position - all->uses.length);
    if (all->uses.overflowed)
        return interp_fail_memory(interp);
    all->uses.at[position - 1] = all->uses.at[position - 1] ? 2 : 1;
    return TCL_OK;
}

static Status check_assignments(Interp *interp, const Assignments *all, size_t *count) {
    *count = size_max(all->variable_count, size_max(all->in_order, all->uses.length));
    for (size_t i = all->in_order; i < *count; i++) {
        int uses = i < all->uses.length ? all->uses.at[i] : 0;
        if (uses > 1) {
            return interp_fail(interp, "TCL FORMAT POLYASSIGNED",
                               "variable is assigned by multiple \"%%n$\" conversion specifiers");
        }
        if (uses == 0 && all->variable_count > 0) {
            return interp_fail(interp, "TCL FORMAT UNASSIGNED",
                               "variable is not assigned by any conversion specifiers");
        }
    }
    return TCL_OK;
}

static Status check_format(Interp *interp, Text format, size_t variable_count, size_t *count) {
    SCOPED(assignments_free) Assignments assignments = {.variable_count = variable_count};
    for (const char *at = format.at, *end = text_end(format); at < end;) {
        if (*at++ != '%')
            continue;
        if (*at == '%') {
            at++;
            continue;
        }
        Conversion conversion = read_conversion(&at, end);
        if (!conversion.discards)
            TRY(note_assignment(interp, &assignments, &conversion));
        TRY(check_letter(interp, &conversion));
    }
    return check_assignments(interp, &assignments, count);
}

/* A format that has been checked: `ptr1` is the count of variables, and `ptr2` that of values. */
static const Tcl_ObjType checked_type = {"scan-format", NULL, NULL, NULL, NULL};

static Status check_format_once(Interp *interp, Value format, size_t variable_count,
                                size_t *count) {
    Tcl_Obj *object = value_object(format);
    if (value_has_type(format, &checked_type) &&
        (uintptr_t)object->internalRep.twoPtrValue.ptr1 == variable_count) {
        *count = (uintptr_t)object->internalRep.twoPtrValue.ptr2;
        return TCL_OK;
    }
    TRY(check_format(interp, TEXT(format), variable_count, count));
    if (!value_is_immediate(format)) {
        object_set_type(object, &checked_type);
        object->internalRep.twoPtrValue.ptr1 = (void *)(uintptr_t)variable_count;
        object->internalRep.twoPtrValue.ptr2 = (void *)(uintptr_t)*count;
    }
    return TCL_OK;
}

/* --- Converting --- */

typedef struct {
    Interp *interp;
    const char *start, *at, *end;
    bool ran_out;
} Input;

static inline bool is_space(Rune rune) {
    return rune < 0x80 ? byte_is_space((char)rune) : rune_is(rune, CLASS_SPACE);
}

static void skip_space(Input *input) {
    for (const char *next = input->at; next < input->end && is_space(utf8_next(&next, input->end));)
        input->at = next;
}

/* Whether the input has more; if not, that is noted. */
static bool has_more(Input *input) {
    input->ran_out = input->at == input->end;
    return !input->ran_out;
}

static bool set_has(Text set, Rune rune) {
    const char *end = text_end(set), *at = set.at + (set.at[0] == '^');
    bool found = false;
    while (at < end && !found) {
        Rune first = utf8_next(&at, end);
        found = rune == first;
        /* The end of one range may start another. */
        while (!found && end - at >= 2 && *at == '-') {
            at++;
            Rune last = utf8_next(&at, end);
            found = first < last ? rune >= first && rune <= last : rune >= last && rune <= first;
            first = last;
        }
    }
    return found != (set.at[0] == '^');
}

/* %s and %[. */
static Value convert_run(Input *input, const Conversion *conversion) {
    const char *start = input->at;
    size_t left = conversion->width > 0 ? conversion->width : SIZE_MAX;
    for (const char *next = start; next < input->end && left > 0; left--) {
        Rune rune = utf8_next(&next, input->end);
        if (conversion->letter == 's' ? is_space(rune) : !set_has(conversion->set, rune))
            break;
        input->at = next;
    }
    return input->at > start ? value_new_text(text_between(start, input->at)) : NULL;
}

/* Whether text that is no number could have become one, had it gone on. */
static bool is_unfinished_number(Text text, bool real) {
    size_t sign = text.at[0] == '-' || text.at[0] == '+', length = text.length - sign;
    const char *rest = text.at + sign;
    return length == 0 ||
           (real && length < 3 &&
            (strncmp(rest, ".", length) == 0 || strncasecmp(rest, "inf", length) == 0 ||
             strncasecmp(rest, "nan", length) == 0));
}

static Numeral scan_numeral(Text text, Rune letter) {
    size_t sign = text.at[0] == '-' || text.at[0] == '+';
    bool zero_first = text.length > sign + 1 && text.at[sign] == '0';
    int second = zero_first ? text.at[sign + 1] | 0x20 : 0;
    switch (letter) {
    case 'd':
    case 'u': return numeral_scan_in_base(text, 10);
    case 'b': return numeral_scan_in_base(text, 2);
    case 'x':
    case 'X': return numeral_scan_in_base(text, 16);
    case 'i':
    case 'o':
        if (letter == 'i' && (second == 'x' || !zero_first))
            return numeral_scan_in_base(text, zero_first ? 16 : 10);
        /* Here 0o is no prefix. */
        return numeral_scan_in_base(second == 'o' ? (Text){text.at, sign + 1} : text, 8);
    default: return numeral_scan_real(text);
    }
}

/* Unless it may be big, an integer wraps around if it has 64 bits, and sticks if it has more. */
static Status convert_integer(Interp *interp, const Numeral *numeral, const Conversion *conversion,
                              Value *value) {
    int64_t integer = numeral->integer;
    if (numeral->kind == NUMBER_BIG) {
        mpz_t big;
        TRY(bignum_from_numeral(interp, numeral, big));
        if (conversion->is_big) {
            *value = value_take_bignum(big);
            return TCL_OK;
        }
        if (mpz_size(big) > 1)
            integer = numeral->negative ? INT64_MIN : INT64_MAX;
        mpz_clear(big);
    }
    *value =
        conversion->letter == 'u' ? value_new_unsigned((uint64_t)integer) : value_new_int(integer);
    return TCL_OK;
}

static Status convert_number(Input *input, const Conversion *conversion, Value *value) {
    Text text = text_between(input->at, input->end);
    if (conversion->width > 0)
        text.length = size_min(text.length, conversion->width);
    Numeral numeral = scan_numeral(text, conversion->letter);
    if (numeral.kind == NUMBER_NONE) {
        input->ran_out = text.length >= conversion->width &&
                         is_unfinished_number(text, strchr("feEgG", (int)conversion->letter));
        return TCL_OK;
    }
    input->at = numeral.end;
    if (numeral.kind != NUMBER_DOUBLE)
        return convert_integer(input->interp, &numeral, conversion, value);
    /* An integer has no negative zero. */
    if (numeral.real == 0 && numeral_scan_in_base(text, 10).end == numeral.end)
        numeral.real = 0;
    *value = isnan(numeral.real) ? NULL : value_new_double(numeral.real);
    return TCL_OK;
}

/* Leaves `*value` NULL if the input does not match. */
static Status convert(Input *input, const Conversion *conversion, Value *value) {
    if (conversion->letter == 'n') {
        *value = value_new_size(utf8_count(text_between(input->start, input->at)));
        return TCL_OK;
    }
    if (conversion->letter != 'c' && conversion->letter != '[')
        skip_space(input);
    if (!has_more(input))
        return TCL_OK;
    if (conversion->letter == 'c')
        *value = value_new_int(utf8_next(&input->at, input->end));
    else if (conversion->letter == 's' || conversion->letter == '[')
        *value = convert_run(input, conversion);
    else
        return convert_number(input, conversion, value);
    return TCL_OK;
}

static Status follow_format(Input *input, Text format, ScanResult *result) {
    size_t next = 0;
    bool converted = false;
    for (const char *at = format.at, *end = text_end(format); at < end;) {
        Rune rune = utf8_next(&at, end);
        if (is_space(rune)) {
            skip_space(input);
        } else if (rune != '%' || *at == '%') {
            at += rune == '%';
            if (!has_more(input) || utf8_next(&input->at, input->end) != rune)
                break;
        } else {
            Conversion conversion = read_conversion(&at, end);
            Value value = NULL;
            TRY(convert(input, &conversion, &value));
            if (!value)
                break;
            converted = true;
            if (conversion.discards)
                value_discard(value);
            else
                value_store(
                    &result->values[conversion.has_position ? conversion.position - 1 : next++],
                    value);
        }
    }
    result->ran_out = input->ran_out && !converted;
    return TCL_OK;
}

Status scan_text(Interp *interp, Text input, Value format, size_t variable_count,
                 ScanResult *result) {
    size_t count = 0;
    TRY(check_format_once(interp, format, variable_count, &count));
    result->values = mem_try_alloc(count * sizeof(Value));
    if (!result->values)
        return interp_fail_memory(interp);
    memset(result->values, 0, count * sizeof(Value));
    result->count = count;
    return follow_format(&(Input){interp, input.at, input.at, text_end(input), false}, TEXT(format),
                         result);
}

void scan_result_free(ScanResult *result) {
    for (size_t i = 0; i < result->count; i++)
        value_clear(&result->values[i]);
    mem_free(result->values);
}
