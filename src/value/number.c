#include "value/number.h"

#include "value/bignum.h"

#include <limits.h>
#include <math.h>

/* How much of a text that is no number the message quotes. */
enum { MAX_QUOTED = 50 };

/* --- Object types --- */

static void write_int(Tcl_Obj *object) {
    NumberText room;
    object_set_text(object, number_format_int(object->internalRep.wideValue, &room));
}

static void write_double(Tcl_Obj *object) {
    NumberText room;
    object_set_text(object, number_format_double(object->internalRep.doubleValue, &room));
}

static int convert_to_int(Tcl_Interp *interp, Tcl_Obj *object) {
    int64_t number;
    return value_to_int64((Interp *)interp, value_from_object(object), &number);
}

static int convert_to_double(Tcl_Interp *interp, Tcl_Obj *object) {
    double number;
    return value_to_double((Interp *)interp, value_from_object(object), &number);
}

static int convert_to_boolean(Tcl_Interp *interp, Tcl_Obj *object) {
    bool truth;
    return value_to_boolean((Interp *)interp, value_from_object(object), &truth);
}

const Tcl_ObjType int_type = {"int", NULL, NULL, write_int, convert_to_int};
const Tcl_ObjType double_type = {"double", NULL, NULL, write_double, convert_to_double};
const Tcl_ObjType boolean_type = {"booleanString", NULL, NULL, NULL, convert_to_boolean};

Tcl_Obj *object_new_int(int64_t number) {
    Tcl_Obj *object = object_new(&int_type);
    object->internalRep.wideValue = number;
    return object;
}

Tcl_Obj *object_new_double(double number) {
    Tcl_Obj *object = object_new(&double_type);
    object->internalRep.doubleValue = number;
    return object;
}

/* --- Finding the number --- */

/* Most words are told from numbers by their first two bytes. `text` ends in a zero byte. */
static bool may_be_number(const char *text) {
    if ((unsigned char)text[0] <= '9')
        return text[0] != '\0';
    int first = text[0] | 0x20, second = text[1] | 0x20;
    return (first == 'i' && second == 'n') || (first == 'n' && second == 'a');
}

static Number store_int(Tcl_Obj *object, int64_t integer) {
    object_set_type(object, &int_type);
    object->internalRep.wideValue = integer;
    return (Number){NUMBER_INT, .integer = integer};
}

static NOINLINE Number parse_object(Tcl_Obj *object, Text text) {
    Value small = small_int_with_text(text);
    if (small)
        return store_int(object, value_small_int(small));
    Numeral numeral = numeral_read(text, NUMBER_SYNTAX_ANY);
    if (numeral.kind == NUMBER_INT)
        return store_int(object, numeral.integer);
    if (numeral.kind == NUMBER_DOUBLE) {
        object_set_type(object, &double_type);
        object->internalRep.doubleValue = numeral.real;
        return (Number){NUMBER_DOUBLE, .real = numeral.real};
    }
    mpz_t big;
    if (numeral.kind == NUMBER_NONE || bignum_from_numeral(NULL, &numeral, big) != TCL_OK)
        return (Number){.kind = NUMBER_NONE};
    object_set_type(object, &bignum_type);
    *object_bignum(object) = *big;
    return (Number){NUMBER_BIG, .big = object_bignum(object)};
}

Number object_number(Tcl_Obj *object) {
    if (object->typePtr == &int_type)
        return (Number){NUMBER_INT, .integer = object->internalRep.wideValue};
    if (object->typePtr == &double_type)
        return (Number){NUMBER_DOUBLE, .real = object->internalRep.doubleValue};
    if (object->typePtr == &bignum_type)
        return (Number){NUMBER_BIG, .big = object_bignum(object)};
    Text text = value_text(value_from_object(object), NULL);
    return may_be_number(text.at) ? parse_object(object, text) : (Number){.kind = NUMBER_NONE};
}

double number_to_double(Number number) {
    if (number.kind == NUMBER_DOUBLE)
        return number.real;
    return number.kind == NUMBER_INT ? (double)number.integer : bignum_to_double(number.big);
}

uint64_t number_low_bits(Number integer) {
    if (integer.kind == NUMBER_INT)
        return (uint64_t)integer.integer;
    uint64_t limb = mpz_getlimbn(integer.big, 0);
    return mpz_sgn(integer.big) < 0 ? -limb : limb;
}

/* --- Failing --- */

Status number_fail_too_large(Interp *interp) {
    return interp_fail(interp, "ARITH IOVERFLOW {integer value too large to represent}",
                       "integer value too large to represent");
}

static COLD Status fail_expected(Interp *interp, Value value, const char *what, bool hint_octal) {
    if (!interp)
        return TCL_ERROR;
    Text text = TEXT(value);
    TRY(bignum_check_text(interp, text));
    bool octal = hint_octal && numeral_starts_bad_octal(text);
    return interp_fail(interp, "TCL VALUE NUMBER", "expected %s but got \"" TEXT_FORMAT "\"%s",
                       what, TEXT_ARGS(text_clip(text, MAX_QUOTED)),
                       octal ? " (looks like invalid octal number)" : "");
}

static COLD Status fail_not_integer(Interp *interp, Value value) {
    if (!interp)
        return TCL_ERROR;
    TRY(bignum_check_text(interp, TEXT(value)));
    return interp_fail(interp, "TCL VALUE INTEGER", "expected integer but got \"%s\"",
                       CSTRING(value));
}

/* --- Conversions --- */

static Status read_number(Interp *interp, Value value, const char *what, Number *number) {
    *number = value_number(value);
    if (number->kind == NUMBER_NONE)
        return fail_expected(interp, value, what, true);
    if (number->kind == NUMBER_DOUBLE && isnan(number->real))
        return interp_fail(interp, "TCL VALUE DOUBLE NAN", "floating point value is Not a Number");
    return TCL_OK;
}

Status value_to_number(Interp *interp, Value value, Number *number) {
    return read_number(interp, value, "number", number);
}

Status value_to_integer(Interp *interp, Value value, Number *integer) {
    bool was_double = value_is_small_double(value) || value_has_type(value, &double_type);
    *integer = value_number(value);
    if (number_is_integer(*integer))
        return TCL_OK;
    return was_double ? fail_not_integer(interp, value)
                      : fail_expected(interp, value, "integer", false);
}

Status value_to_int64_slowly(Interp *interp, Value value, int64_t *number) {
    Number integer;
    TRY(value_to_integer(interp, value, &integer));
    if (integer.kind == NUMBER_BIG && mpz_size(integer.big) > 1)
        return number_fail_too_large(interp);
    *number = (int64_t)number_low_bits(integer);
    return TCL_OK;
}

Status value_to_int_slowly(Interp *interp, Value value, int *number) {
    Number found = value_number(value);
    if (found.kind == NUMBER_NONE || (found.kind == NUMBER_DOUBLE && !isnan(found.real)))
        return fail_not_integer(interp, value);
    if (found.kind != NUMBER_INT || found.integer > UINT_MAX || found.integer < -(int64_t)UINT_MAX)
        return number_fail_too_large(interp);
    *number = (int)found.integer;
    return TCL_OK;
}

Status value_to_double_slowly(Interp *interp, Value value, double *number) {
    Number found;
    TRY(read_number(interp, value, "floating-point number", &found));
    *number = number_to_double(found);
    return TCL_OK;
}

Status value_to_boolean(Interp *interp, Value value, bool *truth) {
    if (value_has_type(value, &boolean_type)) {
        *truth = value_object(value)->internalRep.longValue;
        return TCL_OK;
    }
    Number number = value_number(value);
    if (number.kind == NUMBER_INT) {
        *truth = number.integer != 0;
    } else if (number.kind == NUMBER_NONE && boolean_parse(TEXT(value), truth)) {
        object_set_type(value_object(value), &boolean_type);
        value_object(value)->internalRep.longValue = *truth;
    } else {
        TRY(read_number(interp, value, "boolean value", &number));
        *truth = number.kind == NUMBER_BIG || number.real != 0;
    }
    return TCL_OK;
}
