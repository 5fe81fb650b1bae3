#include "value/bignum.h"

#include "value/shortage.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static_assert(sizeof(mpz_t) <= sizeof((Tcl_Obj){0}.internalRep), "an mpz_t must fit in an object");
static_assert(GMP_NUMB_BITS == 64 && sizeof(long) == 8, "a limb and a long must have 64 bits");

/* GMP aborts when the system refuses it memory. So each time that it has taken a little, this makes
 * sure that there is room for a good deal more. */
static void keep_room_ahead(mpz_srcptr number) {
    enum { STRIDE = 1 << 18, ROOM = 2 * RESERVE_MAX_REQUEST, MALLOC_OVERHEAD = 32 };
    static THREAD_LOCAL size_t taken;
    taken += (size_t)number->_mp_alloc * sizeof(mp_limb_t) + MALLOC_OVERHEAD;
    if (taken < STRIDE)
        return;
    taken = 0;
    if (!mem_has_room(ROOM))
        reserve_give_up();
}

Status bignum_check_size(Interp *interp, double bits) {
    if (bits > BIGNUM_MAX_BITS) {
        return interp_fail(interp, "ARITH IOVERFLOW {integer value too large to represent}",
                           "integer value too large to represent: the limit is %d bits",
                           BIGNUM_MAX_BITS);
    }
    /* A byte for each bit covers the result and GMP's working space. */
    return bits > 0 ? shortage_foresee(interp, (size_t)bits) : TCL_OK;
}

mpz_srcptr bignum_view(Number integer, BignumRoom *room) {
    if (integer.kind == NUMBER_BIG)
        return integer.big;
    bool negative = integer.integer < 0;
    room->limb = negative ? -(uint64_t)integer.integer : (uint64_t)integer.integer;
    return mpz_roinit_n(room->header, &room->limb, negative ? -1 : 1);
}

static Status check_numeral(Interp *interp, const Numeral *numeral) {
    return bignum_check_size(interp, (double)(numeral->digits.length - 1) * log2(numeral->base));
}

Status bignum_check_text(Interp *interp, Text text) {
    Numeral numeral = numeral_read(text, NUMBER_SYNTAX_INTEGER);
    return numeral.kind == NUMBER_BIG ? check_numeral(interp, &numeral) : TCL_OK;
}

Status bignum_from_numeral(Interp *interp, const Numeral *numeral, mpz_t big) {
    TRY(check_numeral(interp, numeral));
    BUFFER(digits);
    buffer_add(&digits, numeral->digits);
    if (digits.overflowed)
        return interp_fail_memory(interp);
    mpz_init_set_str(big, buffer_text(&digits).at, (int)numeral->base);
    if (numeral->negative)
        mpz_neg(big, big);
    return TCL_OK;
}

double bignum_to_double(mpz_srcptr big) {
    size_t bits = mpz_sizeinbase(big, 2);
    if (bits > DBL_MAX_EXP)
        return copysign(INFINITY, mpz_sgn(big));
    /* The leading 64 bits, made odd if any bit after them is set, round as the whole does. */
    size_t dropped = bits > 64 ? bits - 64 : 0;
    mp_size_t limb = (mp_size_t)(dropped / 64);
    unsigned __int128 pair =
        (unsigned __int128)mpz_getlimbn(big, limb + 1) << 64 | mpz_getlimbn(big, limb);
    uint64_t leading = (uint64_t)(pair >> dropped % 64) | (mpz_scan1(big, 0) < dropped);
    return copysign(ldexp((double)leading, (int)dropped), mpz_sgn(big));
}

void bignum_add_text(Buffer *out, mpz_srcptr big, int base) {
    if (buffer_reserve(out, mpz_sizeinbase(big, abs(base)) + 1))
        out->length += strlen(mpz_get_str(out->at + out->length, base, big));
}

Value value_take_bignum(mpz_t number) {
    if (mpz_fits_slong_p(number)) {
        int64_t integer = mpz_get_si(number);
        mpz_clear(number);
        return value_new_int(integer);
    }
    keep_room_ahead(number);
    Tcl_Obj *object = object_new(&bignum_type);
    *object_bignum(object) = *number;
    return value_from_object(object);
}

Value value_new_unsigned(uint64_t number) {
    if (number <= INT64_MAX)
        return value_new_int((int64_t)number);
    mpz_t big;
    mpz_init_set_ui(big, number);
    return value_take_bignum(big);
}

static void free_bignum(Tcl_Obj *object) {
    mpz_clear(object_bignum(object));
}

static void duplicate_bignum(Tcl_Obj *object, Tcl_Obj *copy) {
    mpz_init_set(object_bignum(copy), object_bignum(object));
    copy->typePtr = &bignum_type;
}

static void write_bignum(Tcl_Obj *object) {
    BUFFER(text);
    if (mem_has_room(2 * mpz_sizeinbase(object_bignum(object), 2)))
        bignum_add_text(&text, object_bignum(object), 10);
    if (text.length == 0)
        shortage_stand_in(object);
    else
        object_take_text(object, &text);
}

const Tcl_ObjType bignum_type = {"bignum", free_bignum, duplicate_bignum, write_bignum, NULL};
