/* The conversions of `format`, which the C API shares. */
#ifndef PINION_VALUE_FORMAT_H
#define PINION_VALUE_FORMAT_H

#include "base/decimal.h"
#include "value/value.h"

/* Appends `format` with its conversions filled in from `values`. Fails if `out` overflows. */
Status format_values(Interp *interp, Text format, Args values, Buffer *out);

/* --- What the formats of `scan` and `binary` have in common with these --- */

/* Steps over any decimal digits. Gives their value, but at most INT32_MAX. */
static inline size_t format_read_count(const char **cursor, const char *end) {
    size_t count = 0;
    for (; *cursor < end && digit_value(**cursor) < 10; ++*cursor)
        count = size_min(10 * count + digit_value(**cursor), INT32_MAX);
    return count;
}

/* For %n$ among other conversions, and for an n that is out of range. */
Status format_fail_mixed(Interp *interp);
Status format_fail_position(Interp *interp);

#endif
