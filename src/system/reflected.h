/* Drivers that are written in Tcl: `chan create` and `chan push`. */
#ifndef PINION_SYSTEM_REFLECTED_H
#define PINION_SYSTEM_REFLECTED_H

#include "system/channel.h"

/* `mode` is a list of "read" and "write". The channel has no users yet. */
Status reflected_channel_create(Interp *interp, Value mode, Value prefix, Channel **channel);

/* `chan postevent`. */
Status reflected_channel_post(Interp *interp, Value name, Value events);

Status reflected_transform_push(Interp *interp, Channel *channel, Value prefix);

#endif
