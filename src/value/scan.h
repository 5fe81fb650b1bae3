/* The conversions of `scan`. A format is checked before it is followed, so that a faulty one fails
 * whatever the input; the value remembers that it has been. */
#ifndef PINION_VALUE_SCAN_H
#define PINION_VALUE_SCAN_H

#include "value/value.h"

/* All zero is empty. */
typedef struct {
    Value *values; /* One slot for each variable; empty where nothing was converted. */
    size_t count;
    bool ran_out; /* The input ended before the first conversion. */
} ScanResult;

/* With `variable_count` zero, the format decides how many values there are. The caller frees the
 * result, even on failure. */
Status scan_text(Interp *interp, Text input, Value format, size_t variable_count,
                 ScanResult *result);

void scan_result_free(ScanResult *result);

#endif
