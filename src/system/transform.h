/* What our transforms have in common: whatever they do not change, they pass to the layer below.
 *
 * A transform may make more input than it was asked for. It leaves that in its layer's `unread`,
 * where the channel sees it, so it needs no timer of its own to announce it. */
#ifndef PINION_SYSTEM_TRANSFORM_H
#define PINION_SYSTEM_TRANSFORM_H

#include "system/channel.h"

/* A transform's data starts with a pointer to its Layer. */
Tcl_DriverWatchProc transform_watch;
Tcl_DriverGetHandleProc transform_get_handle;
Tcl_DriverGetOptionProc transform_get_option;
Tcl_DriverSetOptionProc transform_set_option;

/* A new driver's message, for `Channel.message`, from the error in flight. */
Value driver_message_from_error(Interp *interp);

/* The same for plain text. `code` may be NULL. */
Value driver_message(const char *code, const char *text);

#endif
