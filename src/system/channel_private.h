/* What the files that make up a Channel share among themselves. */
#ifndef PINION_SYSTEM_CHANNEL_PRIVATE_H
#define PINION_SYSTEM_CHANNEL_PRIVATE_H

#include "system/channel.h"

enum { DEFAULT_BUFFER_SIZE = 4096, LARGE_TRANSFER = 1 << 16 };

/* An optional procedure of a driver, or NULL if its version of the struct is too old to have it. */
#define DRIVER_PROC(type, field, since)                                                       \
    ((uintptr_t)(type)->version >= (since) && (uintptr_t)(type)->version <= 5 ? (type)->field \
                                                                              : NULL)

static inline bool layer_can_seek(const Layer *layer) {
    return layer->type && (layer->type->seekProc || DRIVER_PROC(layer->type, wideSeekProc, 3));
}

/* Gives false, for the operation to fail with. */
static inline bool fail_with_errno(int error) {
    errno = error;
    return false;
}

/* How much to move at once. A file that is being streamed gets fewer and larger system calls. */
static inline size_t channel_transfer_size(const Channel *channel, const Stream *stream) {
    enum { STREAMING = 8 };
    bool streaming = stream->streak >= STREAMING && channel->is_plain_file &&
                     !channel->top->below && channel->buffer_size == DEFAULT_BUFFER_SIZE;
    return streaming ? LARGE_TRANSFER : channel->buffer_size;
}

/* Whether it is open, with no copy in progress and no error to report. */
static inline bool channel_is_idle(const Channel *channel) {
    return !channel->deferred_error && !channel->closed && !channel->in.copy && !channel->out.copy;
}

bool channel_check_slowly(Channel *channel, int direction);

/* Whether an operation in one of these directions may start. Reports a deferred error. */
static inline bool channel_check(Channel *channel, int direction) {
    return (channel_is_idle(channel) && (channel->mode & direction)) ||
           channel_check_slowly(channel, direction);
}

/* Attends to any interrupt, and says whether a wait may go on; otherwise sets errno. */
bool channel_may_resume(Channel *channel);

/* Tells the driver which events are wanted now. */
void channel_update_interest(Channel *channel);

void channel_remove_scripts(Interp *interp, Channel *channel);

/* Forgets an end of file, and that the last read fell short. */
static inline void channel_reset_input_state(Channel *channel) {
    channel->at_eof = channel->at_eof_char = channel->blocked = channel->needs_more = false;
}

/* Before a write: moves a seekable device back to where reading has got to. */
void channel_give_back_input(Channel *channel);

void channel_discard_input(Channel *channel);
void channel_discard_output(Channel *channel);

/* Closes a channel when there is no script to tell of a failure. Lost output gets a message on the
 * standard error, and counts against the exit status. */
void channel_close_unheard(Channel *channel);

/* Fails if the channel is in the middle of being closed. */
Status channel_refuse_reentry(Interp *interp, const Channel *channel);

/* Gives the driver all that is buffered, or what it will take without blocking. */
bool channel_drain(Channel *channel);

/* The device can take more: goes on with a flush, and with any close that waits for it. */
void channel_drain_in_background(Channel *channel);

bool channel_has_unwritten(const Channel *channel);

/* Adds what ends the output's encoding, such as an escape sequence. */
void channel_end_encoding(Channel *channel);

/* Goes on with closing, wholly or on the output side, if that was waiting for a flush. */
void channel_resume_close(Channel *channel);

/* Tells every layer. False, with errno, if one refuses. */
bool channel_set_blocking(Channel *channel, bool blocking);

/* A new channel takes the place of any standard one that was closed, until it is closed too. */
void channel_fill_standard_place(Channel *channel);
void channel_leave_standard_place(Channel *channel);

/* Has the standard channels opened afresh when next they are used. */
void channel_forget_standard_places(void);

/* Makes an error of the message that a driver left in `*slot`, if any, and empties the slot. */
Status channel_raise_message(Interp *interp, Value *slot);

/* Ends the `fcopy` that uses this stream, if any, without calling its command. */
void copy_abandon(Stream *stream);

/* The same for those that the interpreter started, which is giving the channel up. */
void copy_abandon_for(Interp *interp, Channel *channel);

#endif
