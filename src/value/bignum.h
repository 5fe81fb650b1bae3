/* Integers of any size, on GMP.
 *
 * GMP aborts when memory runs out and cannot be interrupted, so the size of each result is checked
 * first, against a limit at which any one operation still takes only seconds. */
#ifndef PINION_VALUE_BIGNUM_H
#define PINION_VALUE_BIGNUM_H

#include "value/numeral.h"

enum { BIGNUM_MAX_BITS = 1 << 26 };

/* `object` is of `bignum_type`. */
static inline mpz_ptr object_bignum(Tcl_Obj *object) {
    return (mpz_ptr)&object->internalRep;
}

/* Fails unless an integer of so many bits is allowed, and there is memory to compute it. */
Status bignum_check_size(Interp *interp, double bits);

/* For text that was not taken as a number: fails if that is because it is too long an integer. */
Status bignum_check_text(Interp *interp, Text text);

/* Room to see a machine integer as GMP's, without allocating. */
typedef struct {
    mpz_t header;
    mp_limb_t limb;
} BignumRoom;

mpz_srcptr bignum_view(Number integer, BignumRoom *room);

/* Lasts until the end of the enclosing block. */
#define BIGNUM(integer) bignum_view(integer, &(BignumRoom){.limb = 0})

/* Initialises `big`, unless it fails. */
Status bignum_from_numeral(Interp *interp, const Numeral *numeral, mpz_t big);

/* The nearest double, which may be infinite. */
double bignum_to_double(mpz_srcptr big);

/* Appends the digits, after a sign if it is negative. Base -16 gives capital letters. */
void bignum_add_text(Buffer *out, mpz_srcptr big, int base);

#endif
