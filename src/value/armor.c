#include "value/armor.h"

#include "base/decimal.h"
#include "base/unicode.h"

static const char base64_digits[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
static const char uuencode_digits[] =
    "`!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_";

enum { NOT_A_DIGIT = 64 };

/* --- Encoding --- */

void armor_encode_hex(Bytes data, Buffer *out) {
    if (!buffer_reserve(out, 2 * data.length))
        return;
    char *at = out->at + out->length;
    for (size_t i = 0; i < data.length; i++) {
        *at++ = "0123456789abcdef"[data.at[i] >> 4];
        *at++ = "0123456789abcdef"[data.at[i] & 15];
    }
    out->length += 2 * data.length;
}

/* Six bits to a digit, and only as many digits as the bytes need. */
static void add_sextets(Bytes data, const char *digits, Buffer *out) {
    if (!buffer_reserve(out, data.length / 3 * 4 + 4))
        return;
    char *at = out->at + out->length;
    for (size_t i = 0; i < data.length; i += 3) {
        uint32_t group = (uint32_t)data.at[i] << 16;
        group |= i + 1 < data.length ? (uint32_t)data.at[i + 1] << 8 : 0;
        group |= i + 2 < data.length ? data.at[i + 2] : 0;
        for (int shift = 18; shift >= 0; shift -= 6)
            *at++ = digits[group >> shift & 63];
    }
    out->length += (4 * data.length + 2) / 3;
}

void armor_encode_base64(Bytes data, Wrapping wrapping, Buffer *out) {
    BUFFER(unwrapped);
    Buffer *target = wrapping.line_length > 0 ? &unwrapped : out;
    add_sextets(data, base64_digits, target);
    buffer_add_repeated(target, '=', (3 - data.length % 3) % 3);
    out->overflowed |= unwrapped.overflowed;
    for (size_t i = 0; i < unwrapped.length && !out->overflowed; i += wrapping.line_length) {
        if (i > 0)
            buffer_add(out, wrapping.line_end);
        buffer_add(out,
                   (Text){unwrapped.at + i, size_min(wrapping.line_length, unwrapped.length - i)});
    }
}

void armor_encode_uuencode(Bytes data, Wrapping wrapping, Buffer *out) {
    size_t step = (wrapping.line_length - 1) / 4 * 3;
    for (size_t i = 0; i < data.length && !out->overflowed; i += step) {
        Bytes line = {data.at + i, size_min(step, data.length - i)};
        buffer_add_byte(out, uuencode_digits[line.length]);
        add_sextets(line, uuencode_digits, out);
        buffer_add(out, wrapping.line_end);
    }
}

/* --- Decoding --- */

static COLD Status fail_invalid(Interp *interp, const char *what, Text text, const char *at) {
    Text character = text_between(at, utf8_skip(text_between(at, text_end(text)), 1));
    return interp_fail(interp, "TCL BINARY DECODE INVALID",
                       "invalid %s \"" TEXT_FORMAT "\" at position %zu", what, TEXT_ARGS(character),
                       utf8_count(text_between(text.at, at)));
}

/* Digits that do not yet make a whole byte. */
typedef struct {
    unsigned bits, count;
} Pending;

/* Says whether the digit completed a byte. */
static inline bool add_bits(Pending *pending, unsigned digit, unsigned count, Buffer *out) {
    pending->bits = pending->bits << count | digit;
    pending->count += count;
    if (pending->count < 8)
        return false;
    pending->count -= 8;
    buffer_add_byte(out, (char)(pending->bits >> pending->count));
    return true;
}

Status armor_decode_hex(Interp *interp, Text text, bool strict, Buffer *out) {
    Pending pending = {0};
    for (const char *at = text.at; at < text_end(text); at++) {
        if (digit_value(*at) < 16)
            add_bits(&pending, digit_value(*at), 4, out);
        else if (strict || !byte_is_space(*at))
            return fail_invalid(interp, "hexadecimal digit", text, at);
    }
    return TCL_OK;
}

static unsigned base64_value(char byte) {
    if (byte >= 'a' && byte <= 'z')
        return 26U + (unsigned)(byte - 'a');
    if (byte >= 'A' && byte <= 'Z')
        return (unsigned)(byte - 'A');
    if (byte_is_digit(byte))
        return 52U + (unsigned)(byte - '0');
    if (byte == '+')
        return 62;
    return byte == '/' ? 63 : NOT_A_DIGIT;
}

/* What is at fault in the end of strict base64, which starts after the last digit; or NULL. */
static const char *find_bad_padding(Text text, const char *padding) {
    const char *end = text_end(text), *at = padding;
    size_t digits = (size_t)(padding - text.at) % 4;
    if (padding == end)
        return digits == 1 ? end - 1 : NULL;
    if (digits < 2)
        return padding;
    for (; at < end && digits < 4; at++, digits++) {
        if (*at != '=')
            return at;
    }
    return at < end ? at - 1 : NULL;
}

Status armor_decode_base64(Interp *interp, Text text, bool strict, Buffer *out) {
    Pending pending = {0};
    const char *at = text.at;
    for (; at < text_end(text); at++) {
        unsigned digit = base64_value(*at);
        if (digit != NOT_A_DIGIT)
            add_bits(&pending, digit, 6, out);
        else if (strict || *at == '=')
            break;
    }
    const char *fault = strict ? find_bad_padding(text, at) : NULL;
    return fault ? fail_invalid(interp, "base64 character", text, fault) : TCL_OK;
}

static COLD Status fail_short(Interp *interp) {
    return interp_fail(interp, "TCL BINARY DECODE SHORT", "short uuencode data");
}

/* A line is a digit that counts its bytes, and then those in groups of four digits. The last group
 * may lack the digits that hold no byte. */
Status armor_decode_uuencode(Interp *interp, Text text, bool strict, Buffer *out) {
    Pending pending = {0};
    size_t bytes_left = 0, digits_left = 0;
    bool in_line = false;
    for (const char *at = text.at; at < text_end(text); at++) {
        unsigned digit = *at >= ' ' && *at <= '`' ? (unsigned)(*at - ' ') % 64 : NOT_A_DIGIT;
        if (*at == '\n' && in_line && bytes_left == 0) {
            in_line = false;
            digits_left = 0;
        } else if (digit == NOT_A_DIGIT) {
            if (strict && *at == '\n' && in_line)
                return fail_short(interp);
            if (strict || (in_line && digits_left == 0 && !byte_is_space(*at)))
                return fail_invalid(interp, "uuencode character", text, at);
        } else if (digits_left == 0) {
            in_line = true;
            pending = (Pending){0};
            bytes_left = digit;
            digits_left = (bytes_left + 2) / 3 * 4;
        } else {
            digits_left--;
            bytes_left -= bytes_left > 0 && add_bits(&pending, digit, 6, out);
        }
    }
    if (strict && bytes_left > 0)
        return fail_short(interp);
    /* Spaces at the end, which are zeros, are easily lost. */
    for (; digits_left % 4 != 0 && bytes_left > 0; digits_left--)
        bytes_left -= add_bits(&pending, 0, 6, out);
    return TCL_OK;
}
