/* The part of a driver that works on descriptors, which files, pipelines and sockets share. */
#ifndef PINION_SYSTEM_DEVICE_H
#define PINION_SYSTEM_DEVICE_H

#include "system/channel.h"

/* The head of such a driver's data. The descriptors may be the same; -1 stands for none. */
typedef struct {
    Channel *channel;
    int input, output;
    int watched; /* The mask that the event loop has been given. */
} Device;

/* Makes the channel, named by the prefix and a descriptor's number unless `name` is given. */
Channel *device_open_channel(Device *device, const Tcl_ChannelType *type, const char *name,
                             const char *prefix, int mode);

Tcl_DriverInputProc device_read;
Tcl_DriverOutputProc device_write;
Tcl_DriverWatchProc device_watch;
Tcl_DriverGetHandleProc device_get_handle;
Tcl_DriverBlockModeProc device_set_block_mode;

/* The same, as initializers of a Tcl_ChannelType. */
#define DEVICE_PROCS                                                                        \
    .version = TCL_CHANNEL_VERSION_5, .inputProc = device_read, .outputProc = device_write, \
    .watchProc = device_watch, .getHandleProc = device_get_handle,                          \
    .blockModeProc = device_set_block_mode

/* Has `watcher`, or with NULL nothing, called before this thread's channels write to descriptor 1
 * or 2. If it gives true it has taken the bytes, which then count as written. */
typedef bool OutputWatcher(void *data, const char *bytes, size_t length);
void device_watch_terminal(OutputWatcher *watcher, void *data);

/* Closes the descriptors that only these directions use. Gives an error number. */
int device_close(Device *device, int directions);

/* Gives an error number. */
int descriptor_set_blocking(int descriptor, bool blocking);

#endif
