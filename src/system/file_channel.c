#include "system/file_channel.h"

#include "runtime/interrupt.h"
#include "system/device.h"
#include "system/path.h"
#include "system/serial.h"
#include "system/socket.h"
#include "value/list.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

static int close_file(void *data, UNUSED Tcl_Interp *interp) {
    int error = device_close(data, TCL_READABLE | TCL_WRITABLE);
    mem_free(data);
    return error;
}

static int descriptor_of(const Device *device) {
    return device->input >= 0 ? device->input : device->output;
}

static Tcl_WideInt seek_file(void *data, Tcl_WideInt offset, int whence, int *error) {
    off_t position = lseek(descriptor_of(data), offset, whence);
    *error = position < 0 ? errno : 0;
    return position;
}

static int seek_file_narrowly(void *data, long offset, int whence, int *error) {
    Tcl_WideInt position = seek_file(data, offset, whence, error);
    if (position <= INT32_MAX)
        return (int)position;
    *error = EOVERFLOW;
    return -1;
}

static int truncate_file(void *data, Tcl_WideInt length) {
    return ftruncate(descriptor_of(data), length) == 0 ? 0 : errno;
}

static int get_terminal_option(void *data, Tcl_Interp *interp, const char *name,
                               Tcl_DString *reply) {
    return serial_get_option((Interp *)interp, descriptor_of(data), name, reply);
}

static int set_terminal_option(void *data, Tcl_Interp *interp, const char *name,
                               const char *value) {
    return serial_set_option((Interp *)interp, descriptor_of(data), name, value);
}

static const Tcl_ChannelType file_type = {
    .typeName = "file",
    DEVICE_PROCS,
    .closeProc = close_file,
    .seekProc = seek_file_narrowly,
    .wideSeekProc = seek_file,
    .truncateProc = truncate_file,
};

static const Tcl_ChannelType terminal_type = {
    .typeName = "tty",
    DEVICE_PROCS,
    .closeProc = close_file,
    .getOptionProc = get_terminal_option,
    .setOptionProc = set_terminal_option,
};

static bool is_internet_socket(int descriptor) {
    struct sockaddr_storage address = {0};
    socklen_t size = sizeof address;
    return getsockname(descriptor, (struct sockaddr *)&address, &size) == 0 &&
           (address.ss_family == AF_INET || address.ss_family == AF_INET6);
}

Channel *file_channel_adopt_as(int descriptor, int mode, const char *name) {
    struct stat facts = {0};
    fstat(descriptor, &facts);
    if (S_ISSOCK(facts.st_mode) && is_internet_socket(descriptor))
        return socket_adopt(descriptor, mode, name);
    bool is_terminal = S_ISCHR(facts.st_mode) && isatty(descriptor);

    Device *device = NEW(Device);
    device->input = mode & TCL_READABLE ? descriptor : -1;
    device->output = mode & TCL_WRITABLE ? descriptor : -1;
    Channel *channel = device_open_channel(device, is_terminal ? &terminal_type : &file_type, name,
                                           is_terminal ? "serial" : "file", mode);
    channel->is_plain_file = S_ISREG(facts.st_mode);
    return channel;
}

Channel *file_channel_adopt(int descriptor, int mode) {
    return file_channel_adopt_as(descriptor, mode, NULL);
}

static Status parse_mode_letters(Interp *interp, const char *text, OpenMode *mode) {
    const char *rest = text + 1;
    bool both = strchr(rest, '+');
    mode->binary = strchr(rest, 'b');
    if (!strchr("rwa", text[0]) || strlen(rest) != (size_t)both + mode->binary)
        return interp_fail(interp, NULL, "illegal access mode \"%s\"", text);
    mode->flags = both ? O_RDWR : text[0] == 'r' ? O_RDONLY : O_WRONLY;
    if (text[0] == 'w')
        mode->flags |= O_CREAT | O_TRUNC;
    /* With "a+", a script can seek back and overwrite. */
    if (text[0] == 'a')
        mode->flags |= O_CREAT | (both ? 0 : O_APPEND);
    mode->at_end = text[0] == 'a';
    return TCL_OK;
}

static Status parse_mode_words(Interp *interp, Args words, OpenMode *mode) {
    enum { ACCESS_ROWS = 3 };
    static const struct {
        const char *name;
        int flag;
    } rows[] = {
        {"RDONLY", O_RDONLY}, {"WRONLY", O_WRONLY}, {"RDWR", O_RDWR},
        {"APPEND", O_APPEND}, {"BINARY", 0},        {"CREAT", O_CREAT},
        {"EXCL", O_EXCL},     {"NOCTTY", O_NOCTTY}, {"NONBLOCK", O_NONBLOCK},
        {"TRUNC", O_TRUNC},
    };
    bool has_access = false;
    for (size_t i = 0; i < words.count; i++) {
        size_t row = 0;
        while (row < COUNT_OF(rows) && !value_is(words.at[i], rows[row].name))
            row++;
        if (row == COUNT_OF(rows))
            return interp_fail(interp, NULL,
                               "invalid access mode \"%s\": must be RDONLY, WRONLY, RDWR, APPEND, "
                               "BINARY, CREAT, EXCL, NOCTTY, NONBLOCK, or TRUNC",
                               CSTRING(words.at[i]));
        if (row < ACCESS_ROWS) {
            has_access = true;
            mode->flags &= ~O_ACCMODE;
        }
        mode->flags |= rows[row].flag;
        mode->binary |= value_is(words.at[i], "BINARY");
    }
    mode->at_end = mode->flags & O_APPEND;
    if (!has_access)
        return interp_fail(interp, NULL, "access mode must include either RDONLY, WRONLY, or RDWR");
    return TCL_OK;
}

Status open_mode_parse(Interp *interp, const char *text, OpenMode *mode) {
    *mode = (OpenMode){0};
    if (text[0] >= 'a' && text[0] <= 'z')
        return parse_mode_letters(interp, text, mode);
    HELD Value list = value_retain(value_new_string(text));
    HELD_LIST List *words = NULL;
    if (value_to_list(interp, list, &words) != TCL_OK) {
        error_add_info(interp, "\n    while processing open access modes \"%s\"", text);
        return TCL_ERROR;
    }
    return parse_mode_words(interp, list_items(words), mode);
}

int open_mode_directions(OpenMode mode) {
    int access = mode.flags & O_ACCMODE;
    return (access != O_WRONLY ? TCL_READABLE : 0) | (access != O_RDONLY ? TCL_WRITABLE : 0);
}

Status file_channel_open(Interp *interp, Value path, const char *mode_text, int permissions,
                         Channel **channel) {
    OpenMode mode;
    TRY(open_mode_parse(interp, mode_text, &mode));
    NATIVE_PATH char *native = NULL;
    TRY(path_to_native(interp, path, &native));
    if (!*native && !value_is(path, ""))
        return interp_fail(interp, NULL,
                           "couldn't open \"%s\": filename is invalid on this platform",
                           CSTRING(path));
    int descriptor;
    while ((descriptor = open(native, mode.flags | O_CLOEXEC, permissions)) < 0) {
        if (errno != EINTR)
            return posix_fail(interp, errno, "couldn't open \"%s\"", CSTRING(path));
        if (interp)
            TRY(interrupt_poll(interp));
    }
    if (mode.at_end)
        lseek(descriptor, 0, SEEK_END);

    *channel = file_channel_adopt(descriptor, open_mode_directions(mode));
    if ((*channel)->bottom->type == &terminal_type && strcmp(native, "/dev/tty") != 0) {
        serial_make_raw(descriptor);
        (*channel)->out.line_end = LINE_END_CRLF;
    }
    return mode.binary ? channel_set_option(interp, *channel, "-translation", "binary") : TCL_OK;
}

Status file_channel_pipe(Interp *interp, Channel **reader, Channel **writer) {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return posix_fail(interp, errno, "pipe creation failed");
    *reader = file_channel_adopt(ends[0], TCL_READABLE);
    *writer = file_channel_adopt(ends[1], TCL_WRITABLE);
    return TCL_OK;
}
