/* The conversions of `scan`. The format is read twice, once to check it and once to follow it, so
 * that a faulty one fails whatever the input. */
#ifndef PINION_VALUE_SCAN_H
#define PINION_VALUE_SCAN_H

#include "value/value.h"

/* All zero is empty. */
typedef struct {
    Value *values; /* One slot for each variable; empty where nothing was converted. */
    size_t count;
    bool ran_out; /* The input ended before the first conversion. */
} ScanResult;

/* `format` is followed by a zero byte. With `variable_count` zero, the format decides how many
 * values there are. The caller frees the result, even on failure. */
Status scan_text(Interp *interp, Text input, Text format, size_t variable_count,
                 ScanResult *result);

void scan_result_free(ScanResult *result);

#endif
