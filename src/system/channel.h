/* Channels: buffered, translated streams on top of drivers.
 *
 * A Channel is what a script names. Beneath it lies a stack of Layers, each a Tcl_ChannelType with
 * its data: the device at the bottom, and transforms above. A Tcl_Channel points to a Layer.
 *
 * Both buffers hold the device's own bytes, each in one run. Input is decoded only as it is taken,
 * so positions are exact and options can change at any point; output is encoded as it is given.
 *
 * A function here that gives a count or a position gives -1 on failure, and one that gives a bool
 * gives false. The cause is then in errno, and channel_fail() makes a Tcl error of it. A driver may
 * run scripts, which may close the channel: hold it to use it after such a call. */
#ifndef PINION_SYSTEM_CHANNEL_H
#define PINION_SYSTEM_CHANNEL_H

#include "system/byte_queue.h"
#include "system/encoding.h"
#include "system/event.h"
#include "system/posix.h"

#include <sys/types.h>

typedef struct Channel Channel;

typedef struct Layer {
    Channel *channel;
    const Tcl_ChannelType *type; /* NULL once it is closed. */
    void *data;
    struct Layer *below, *above;
    ByteQueue unread;    /* Input that it has delivered, but nobody has yet taken. */
    ByteQueue unwritten; /* What the layer above gave it, but it could not yet take. */
    int mode_below;      /* The channel's mode before this was stacked. */
} Layer;

typedef enum { BUFFERING_FULL, BUFFERING_LINE, BUFFERING_NONE } Buffering;
typedef enum { LINE_END_AUTO, LINE_END_LF, LINE_END_CR, LINE_END_CRLF } LineEnd;

/* What input and output each have. */
typedef struct {
    ByteQueue queue;
    Converter converter;
    LineEnd line_end;
    char eof_char;     /* Zero for none. */
    unsigned streak;   /* Full buffers moved in a row, after which a file moves more at once. */
    struct Copy *copy; /* The `fcopy` that is using this direction. */
} Stream;

struct Channel {
    char *name;
    Layer *top, *bottom;
    int mode; /* TCL_READABLE and TCL_WRITABLE. */
    Stream in, out;
    Buffering buffering;
    size_t buffer_size;
    bool binary; /* The encoding is Latin-1, and takes the low byte of any other character. */
    bool nonblocking;
    bool is_native; /* Its device is a descriptor, which does not care how writes are divided. */
    bool is_plain_file; /* Nobody can tell if more than a buffer is moved at once. */

    bool at_eof;
    bool at_eof_char; /* Unlike the device's end, this lasts until a seek. */
    bool blocked;
    bool needs_more; /* What is buffered was not enough for the last read. */
    bool after_cr;   /* A line ended in CR, so an LF that comes next is part of that. */

    bool copying;                /* The running operation is `fcopy`'s own. */
    bool writing;                /* The driver is being given output. */
    bool flushing_in_background; /* The device would not take it all. */
    bool closing;                /* Close handlers are running. */
    bool closed;                 /* Though it may still be flushing. */
    bool closes_output;          /* The output side is to be closed once it is flushed. */

    bool lost_output;       /* Some has been thrown away, because it could not be written. */
    bool interrupted;       /* A wait was stopped, and `last_user` has the error. */
    int deferred_error;     /* From a background flush, for the next operation to report. */
    Value deferred_message; /* The `message` that went with it. */
    Value message;          /* A driver's own account of its failure: options, then the text. */

    struct ChannelHandler *handlers;
    struct CloseHandler *close_handlers;
    size_t handler_count, close_handler_count;
    uint64_t handler_serial;
    TimerId buffered_timer; /* Stands in for the device while input is buffered. */

    size_t users;      /* Interpreters and others that keep it open. */
    size_t references; /* These keep the struct and its layers. */
    Interp *last_user; /* An interpreter in which it is known to be registered, or NULL. */
    Layer *retired;    /* Unstacked layers, linked by `below`, that a caller may still point to. */
    pthread_t thread;
    bool in_thread_list;
    Channel *next, *previous;
};

static inline Layer *layer_from_handle(Tcl_Channel handle) {
    return (Layer *)handle;
}

static inline Tcl_Channel layer_handle(Layer *layer) {
    return (Tcl_Channel)layer;
}

/* --- Life --- */

/* It has no users yet. Unless its name is empty, it takes the place and the name of a standard
 * channel that was closed. */
Channel *channel_create(const Tcl_ChannelType *type, const char *name, void *data, int mode);

void channel_free(Channel *channel);

static inline Channel *channel_retain(Channel *channel) {
    channel->references++;
    return channel;
}

static inline void channel_release(Channel *channel) {
    if (--channel->references == 0)
        channel_free(channel);
}

static inline void channel_cleanup(Channel **variable) {
    if (*variable)
        channel_release(*variable);
}

/* `HELD_CHANNEL Channel *held = channel_retain(channel);` */
#define HELD_CHANNEL SCOPED(channel_cleanup)

/* Flushes and closes a channel that has no users. Here and below, the interpreter may be NULL. */
Status channel_close(Interp *interp, Channel *channel);

/* `side` is TCL_CLOSE_READ or TCL_CLOSE_WRITE. */
Status channel_close_side(Interp *interp, Channel *channel, int side);

void channel_add_close_handler(Channel *channel, Tcl_CloseProc *proc, void *data);
void channel_remove_close_handler(Channel *channel, Tcl_CloseProc *proc, void *data);

/* Puts a transform on top, or gives NULL. Unstacking the last layer closes the channel. */
Layer *channel_stack(Interp *interp, Channel *channel, const Tcl_ChannelType *type, void *data,
                     int mode);
Status channel_unstack(Interp *interp, Channel *channel);

/* Takes the channel out of this thread, and puts it into this thread. */
void channel_cut(Channel *channel);
void channel_splice(Channel *channel);

/* Whether this thread has an open channel of that name. */
bool channel_exists(const char *name);

/* For exit.h. False, after a message, if output was lost. */
bool channel_close_all(void);

/* --- Names --- */

extern const Tcl_ObjType channel_name_type;

/* Adds a user, and with an interpreter makes the name known there. */
void channel_register(Interp *interp, Channel *channel);

/* The reverse, which closes the channel if that was its last user. */
Status channel_unregister(Interp *interp, Channel *channel);

/* The same without closing. Fails, with no message, for a standard channel. */
Status channel_detach(Interp *interp, Channel *channel);

bool channel_is_registered(Interp *interp, Channel *channel);

/* Registers a new channel, and makes its name the result. */
Status channel_return(Interp *interp, Channel *channel);

/* Borrowed. These fail with `can not find channel named "x"`. */
Status channel_find(Interp *interp, const char *name, Channel **channel);
Status channel_find_and_cache(Interp *interp, Value name, Channel **channel);

static inline Status channel_from_value(Interp *interp, Value name, Channel **channel) {
    if (LIKELY(value_has_type(name, &channel_name_type))) {
        *channel = value_object(name)->internalRep.otherValuePtr;
        if (LIKELY((*channel)->last_user == interp))
            return TCL_OK;
    }
    return channel_find_and_cache(interp, name, channel);
}

/* The same, but also fails unless it is open for `direction`, TCL_READABLE or TCL_WRITABLE. */
static inline Status channel_from_value_for(Interp *interp, Value name, int direction,
                                            Channel **channel) {
    TRY(channel_from_value(interp, name, channel));
    if (LIKELY((*channel)->mode & direction))
        return TCL_OK;
    return interp_fail(interp, NULL, "channel \"%s\" wasn't opened for %s", CSTRING(name),
                       direction == TCL_READABLE ? "reading" : "writing");
}

/* A new list. `pattern` may be NULL. */
Value channel_names(Interp *interp, const char *pattern);

/* `which` is TCL_STDIN, TCL_STDOUT or TCL_STDERR. It is opened on first use; NULL if closed. */
Channel *channel_standard(int which);
void channel_set_standard(int which, Channel *channel);
bool channel_is_standard(const Channel *channel);

/* The name that scripts know it by, which for a standard channel is such as "stdout". */
const char *channel_public_name(const Channel *channel);

/* --- Input --- */

/* Reads a line, without its end, into a new value. Also false, with errno zero, when there is none
 * because of `at_eof` or `blocked`. */
bool channel_read_line(Channel *channel, Value *line);

/* Appends at most `limit` characters, or all with SIZE_MAX, and says how many. */
ssize_t channel_read_text(Channel *channel, size_t limit, Buffer *out);

/* The same for bytes, whose line ends are translated but which are not decoded. */
ssize_t channel_read_bytes(Channel *channel, size_t limit, Buffer *out);

/* `read`: a new value, which is a byte array if the channel is binary. */
bool channel_read_value(Channel *channel, size_t limit, Value *value);

/* Puts bytes back, before what is buffered or after it. */
bool channel_unread(Channel *channel, Text bytes, bool at_end);

/* Bytes read from the device but not yet taken. */
size_t channel_input_buffered(const Channel *channel);

/* --- Output --- */

bool channel_write_text(Channel *channel, Text text);

/* Line ends are translated, but the bytes are not encoded. */
bool channel_write_bytes(Channel *channel, Text bytes);

/* `puts`. */
bool channel_write_value(Channel *channel, Value value, bool newline);

bool channel_flush(Channel *channel);

static inline size_t channel_output_buffered(const Channel *channel) {
    return byte_queue_length(&channel->out.queue);
}

/* --- Position, options and errors --- */

int64_t channel_seek(Channel *channel, int64_t offset, int whence);
int64_t channel_tell(Channel *channel);
bool channel_truncate(Channel *channel, int64_t length);

/* A new value: one option's, or with `name` NULL a list of all names and values. */
Status channel_get_option(Interp *interp, Channel *channel, const char *name, Value *value);
Status channel_set_option(Interp *interp, Channel *channel, const char *name, const char *value);

/* For drivers. `own_options` are theirs, without dashes and separated by spaces; or NULL. */
Status channel_bad_option(Interp *interp, const char *name, const char *own_options);

/* Keeps the size within its limits. */
void channel_set_buffer_size(Channel *channel, int64_t size);

/* The device's descriptor for TCL_READABLE or TCL_WRITABLE, or -1. */
int channel_descriptor(Channel *channel, int direction);

/* Fails with the driver's own message if it left one, and otherwise with `ACTION "name": ...` for
 * errno, where the action is such as "error reading". */
Status channel_fail(Interp *interp, Channel *channel, const char *action);

/* Where a driver leaves its message while it is being closed, when `message` is out of reach. */
Value *channel_interp_message(Interp *interp);

/* --- Events --- */

/* A second call with the same `proc` and `data` changes the mask. */
void channel_add_handler(Channel *channel, int mask, Tcl_ChannelProc *proc, void *data);
void channel_remove_handler(Channel *channel, Tcl_ChannelProc *proc, void *data);
void channel_clear_handlers(Channel *channel);

/* `fileevent`. The script is borrowed, or kept; NULL stands for none. */
Value channel_script(Interp *interp, Channel *channel, int direction);
void channel_set_script(Interp *interp, Channel *channel, int direction, Value script);

/* --- For drivers --- */

/* The layer is ready for what `mask` says: tells those above it, and then the handlers. */
void layer_notify(Layer *layer, int mask);

/* Unbuffered, for a transform to use on the layer below it. */
ssize_t layer_read(Layer *layer, char *bytes, size_t length);
ssize_t layer_write(Layer *layer, Text bytes);

/* The same, but what would block is kept, and is written in the background. */
bool layer_write_all(Layer *layer, Text bytes);

/* Tcl_DriverWideSeekProc for the layer, with the cause of failure in errno. */
int64_t layer_seek(Layer *layer, int64_t offset, int whence);

/* Answers a Tcl_DriverGetOptionProc that was `asked` for this option, or with NULL for all. */
void driver_reply(Tcl_DString *reply, const char *asked, const char *option, const char *value);

/* Whether `asked` is NULL, or abbreviates `option`. */
bool driver_is_asked(const char *asked, const char *option);

#endif
