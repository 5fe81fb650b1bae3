/* Values to fields of bytes and back, as `binary format` and `binary scan` lay them out. */
#ifndef PINION_VALUE_PACK_H
#define PINION_VALUE_PACK_H

#include "value/bytes.h"

/* In both, `format` is followed by a zero byte. */

/* `out` is empty at first. */
Status pack_values(Interp *interp, Text format, Args values, Buffer *out);

/* Pushes the value of each field on `list`, until the data runs out. Fails if the format has more
 * than `max_count` such fields before then. */
Status unpack_values(Interp *interp, Text format, Bytes data, size_t max_count, Value list);

#endif
