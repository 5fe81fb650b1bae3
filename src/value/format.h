/* The conversions of `format`, which the C API shares. */
#ifndef PINION_VALUE_FORMAT_H
#define PINION_VALUE_FORMAT_H

#include "value/value.h"

/* Appends `format` with its conversions filled in from `values`. Fails if `out` overflows. */
Status format_values(Interp *interp, Text format, Args values, Buffer *out);

#endif
