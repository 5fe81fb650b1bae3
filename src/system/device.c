#include "system/device.h"

#include "system/exit.h"

#include <fcntl.h>
#include <unistd.h>

static THREAD_LOCAL OutputWatcher *terminal_watcher;
static THREAD_LOCAL void *terminal_watcher_data;

void device_watch_terminal(OutputWatcher *watcher, void *data) {
    terminal_watcher = watcher;
    terminal_watcher_data = data;
}

Channel *device_open_channel(Device *device, const Tcl_ChannelType *type, const char *name,
                             const char *prefix, int mode) {
    BUFFER(numbered);
    if (!name)
        buffer_printf(&numbered, "%s%d", prefix,
                      device->input >= 0 ? device->input : device->output);
    device->channel = channel_create(type, name ? name : buffer_text(&numbered).at, device, mode);
    device->channel->is_native = true;
    return device->channel;
}

int device_read(void *data, char *bytes, int length, int *error) {
    ssize_t count = read(((Device *)data)->input, bytes, (size_t)length);
    *error = count < 0 ? errno : 0;
    return (int)count;
}

int device_write(void *data, const char *bytes, int length, int *error) {
    int output = ((Device *)data)->output;
    if (terminal_watcher && (output == STDOUT_FILENO || output == STDERR_FILENO) &&
        terminal_watcher(terminal_watcher_data, bytes, (size_t)length))
        return length;
    ssize_t count = write(output, bytes, (size_t)length);
    *error = count < 0 ? errno : 0;
    return (int)count;
}

static void notify_channel(void *data, int mask) {
    layer_notify(((Device *)data)->channel->bottom, mask);
}

static void watch_descriptor(Device *device, int descriptor, int mask) {
    if (descriptor >= 0 && mask)
        event_watch(descriptor, mask, notify_channel, device);
    else if (descriptor >= 0)
        event_unwatch(descriptor);
}

void device_watch(void *data, int mask) {
    Device *device = data;
    if (mask == device->watched)
        return;
    device->watched = mask;
    if (device->input == device->output) {
        watch_descriptor(device, device->input, mask);
    } else {
        watch_descriptor(device, device->input, mask & ~TCL_WRITABLE);
        watch_descriptor(device, device->output, mask & ~TCL_READABLE);
    }
}

int device_get_handle(void *data, int direction, void **handle) {
    const Device *device = data;
    int descriptor = direction & TCL_READABLE ? device->input : device->output;
    *handle = (void *)(intptr_t)descriptor;
    return descriptor >= 0 ? TCL_OK : TCL_ERROR;
}

int descriptor_set_blocking(int descriptor, bool blocking) {
    int flags = fcntl(descriptor, F_GETFL);
    if (flags < 0 ||
        fcntl(descriptor, F_SETFL, blocking ? flags & ~O_NONBLOCK : flags | O_NONBLOCK) < 0)
        return errno;
    return 0;
}

int device_set_block_mode(void *data, int mode) {
    const Device *device = data;
    int error = 0;
    if (device->input >= 0)
        error = descriptor_set_blocking(device->input, mode == TCL_MODE_BLOCKING);
    if (!error && device->output >= 0 && device->output != device->input)
        error = descriptor_set_blocking(device->output, mode == TCL_MODE_BLOCKING);
    return error;
}

/* `*descriptor` is one of the device's two. */
static int give_up(Device *device, int *descriptor) {
    int number = *descriptor;
    *descriptor = -1;
    if (number < 0 || number == device->input || number == device->output)
        return 0;
    /* The standard descriptors outlive us, and whoever has them next expects them to block. */
    if (number <= STDERR_FILENO && exit_in_progress())
        return device->channel->nonblocking ? descriptor_set_blocking(number, true) : 0;
    return close(number) == 0 || errno == EINTR ? 0 : errno;
}

int device_close(Device *device, int directions) {
    int still_watched = device->watched & ~directions & (TCL_READABLE | TCL_WRITABLE);
    device_watch(device, 0);
    int read_error = directions & TCL_READABLE ? give_up(device, &device->input) : 0;
    int write_error = directions & TCL_WRITABLE ? give_up(device, &device->output) : 0;
    device_watch(device, still_watched);
    if (write_error)
        device->channel->lost_output = true;
    return write_error ? write_error : read_error;
}
