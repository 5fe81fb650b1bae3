/* Bytes as printable text and back: hexadecimal, base64 and uuencode. All append to `out`. */
#ifndef PINION_VALUE_ARMOR_H
#define PINION_VALUE_ARMOR_H

#include "value/bytes.h"

enum { UUENCODE_MIN_LINE = 5, UUENCODE_USUAL_LINE = 61, UUENCODE_MAX_LINE = 85 };

typedef struct {
    size_t line_length; /* For base64, zero means one line. */
    Text line_end;
} Wrapping;

void armor_encode_hex(Bytes data, Buffer *out);
void armor_encode_base64(Bytes data, Wrapping wrapping, Buffer *out);
void armor_encode_uuencode(Bytes data, Wrapping wrapping, Buffer *out);

/* Unless `strict`, white space is skipped; so is any stray character, except in hexadecimal. */
typedef Status ArmorDecoder(Interp *interp, Text text, bool strict, Buffer *out);
ArmorDecoder armor_decode_hex, armor_decode_base64, armor_decode_uuencode;

#endif
