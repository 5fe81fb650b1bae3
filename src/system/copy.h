/* `fcopy`: moving data from one channel to another, at once or in the background. */
#ifndef PINION_SYSTEM_COPY_H
#define PINION_SYSTEM_COPY_H

#include "system/channel.h"

/* A negative `limit` stands for all. With `callback` NULL the count is the result; otherwise that
 * is called with it, and with any error message, once the copy has ended. */
Status copy_channel(Interp *interp, Channel *from, Channel *to, int64_t limit, Value callback);

#endif
