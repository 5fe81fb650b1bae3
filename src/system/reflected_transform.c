#include "system/reflected.h"

#include "runtime/interp.h"
#include "system/channel_private.h"
#include "system/exit.h"
#include "system/reflection.h"
#include "system/transform.h"
#include "value/bytes.h"

#include <stdio.h>

enum { CLEAR, DRAIN, FINALIZE, FLUSH, INITIALIZE, LIMIT, READ, WRITE };

static const char *const method_names[] = {"clear",  "drain", "finalize", "flush", "initialize",
                                           "limit?", "read",  "write",    NULL};

typedef struct {
    Reflection reflection;
    int mode;
    bool drained;     /* And nothing has been read since. */
    bool owes_an_end; /* The layer below has ended, and what was drained has not all been taken. */
} Transform;

/* A method may have popped the transform, or closed the channel. */
static bool is_still_stacked(const Reflection *self, int *error) {
    *error = self->layer->type ? 0 : EINVAL;
    return !*error;
}

/* Calls a method whose result is input. */
static bool pass_up(Reflection *self, int method, Args arguments, int *error) {
    HELD Value result = NULL;
    if (!reflection_try(self, method, arguments, &result, error))
        return false;
    *error = byte_queue_add(&self->layer->unread, bytes_text(BYTES(result))) ? 0 : ENOMEM;
    return !*error;
}

/* Calls a method whose result is output. */
static bool pass_down(Reflection *self, int method, Args arguments, int *error) {
    HELD Value result = NULL;
    Layer *below = self->layer->below;
    bool was_stacked = is_still_stacked(self, error);
    if (!reflection_call(self, method, arguments, &result))
        reflection_fail(self, result, error);
    else if (was_stacked && !layer_write_all(below, bytes_text(BYTES(result))))
        *error = errno;
    return !*error;
}

static void call_if_present(Reflection *self, int method) {
    HELD Value ignored = NULL;
    if (reflection_has(self, method))
        reflection_call(self, method, (Args){0}, &ignored);
}

static bool drain(Transform *transform, int *error) {
    bool is_due = !transform->drained && reflection_has(&transform->reflection, DRAIN);
    transform->drained = true;
    return !is_due || pass_up(&transform->reflection, DRAIN, (Args){0}, error);
}

/* Lowers `*length` to what the transform lets us read ahead. */
static bool apply_limit(Reflection *self, size_t *length, int *error) {
    if (!reflection_has(self, LIMIT))
        return true;
    HELD Value result = NULL;
    int64_t limit;
    if (!reflection_try(self, LIMIT, (Args){0}, &result, error) ||
        !reflection_integer(self, result, &limit, error))
        return false;
    if (limit >= 0)
        *length = size_min(*length, (size_t)limit);
    return is_still_stacked(self, error);
}

static int read_transform(void *data, char *out, int room, int *error) {
    Transform *transform = data;
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    Layer *layer = self->layer;
    while (byte_queue_length(&layer->unread) == 0 && !transform->owes_an_end) {
        size_t length = (size_t)room;
        if (!layer->type) {
            *error = EAGAIN;
            return -1;
        }
        if (!apply_limit(self, &length, error))
            return -1;
        if (length == 0)
            return 0;
        ssize_t count = layer_read(layer->below, out, length);
        *error = errno;
        transform->owes_an_end = count == 0;
        transform->drained &= count <= 0;
        if (count < 0 ||
            !(count == 0 ? drain(transform, error)
                         : pass_up(self, READ, ARGS(bytes_new(out, (size_t)count)), error)))
            return -1;
    }
    size_t count = byte_queue_take(&layer->unread, out, (size_t)room);
    transform->owes_an_end &= count > 0;
    return (int)count;
}

static void clear(Transform *transform) {
    call_if_present(&transform->reflection, CLEAR);
    transform->drained = transform->owes_an_end = false;
}

static int write_transform(void *data, const char *bytes, int length, int *error) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    if (reflection_has(self, CLEAR)) {
        clear(data);
        byte_queue_free(&self->layer->unread);
    }
    return pass_down(self, WRITE, ARGS(bytes_new(bytes, (size_t)length)), error) ? length : -1;
}

static Tcl_WideInt seek_transform(void *data, Tcl_WideInt offset, int whence, int *error) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    Layer *below = self->layer->below;
    if (whence != SEEK_CUR || offset != 0) {
        clear(data);
        call_if_present(self, FLUSH);
    }
    int64_t position = layer_seek(below, offset, whence);
    *error = errno;
    return position;
}

static int close_transform(void *data, UNUSED Tcl_Interp *interp) {
    Transform *transform = data;
    Reflection *self = data;
    int error = 0, final_error = 0;
    if (self->interp && !self->interp->deleted) {
        if ((transform->mode & TCL_READABLE) && !exit_in_progress())
            drain(transform, &error);
        if (!error && (transform->mode & TCL_WRITABLE) && reflection_has(self, FLUSH))
            pass_down(self, FLUSH, (Args){0}, &error);
        HELD Value result = NULL;
        if (!exit_in_progress() && !reflection_call(self, FINALIZE, (Args){0}, &result) && !error)
            reflection_fail(self, result, &final_error);
    }
    reflection_close(self);
    return error ? error : final_error;
}

#define TRANSFORM_PROCS                                                                          \
    .typeName = "tclrtransform", .version = TCL_CHANNEL_VERSION_5, .closeProc = close_transform, \
    .inputProc = read_transform, .outputProc = write_transform,                                  \
    .setOptionProc = transform_set_option, .getOptionProc = transform_get_option,                \
    .watchProc = transform_watch, .getHandleProc = transform_get_handle

static const Tcl_ChannelType stream_type = {TRANSFORM_PROCS};
static const Tcl_ChannelType seekable_type = {TRANSFORM_PROCS, .wideSeekProc = seek_transform};

static Status stack(Transform *transform, Channel *channel) {
    Reflection *self = &transform->reflection;
    TRY(reflection_initialize(self, INITIALIZE, channel->mode, 1u << INITIALIZE | 1u << FINALIZE));
    transform->mode = channel->mode & ((reflection_has(self, READ) ? TCL_READABLE : 0) |
                                       (reflection_has(self, WRITE) ? TCL_WRITABLE : 0));
    if (!transform->mode)
        return reflection_refuse(self, "makes the channel inaccessible");
    if (reflection_has(self, DRAIN) && !reflection_has(self, READ))
        return reflection_refuse(self, "supports \"drain\" but not \"read\"");
    if (reflection_has(self, FLUSH) && !reflection_has(self, WRITE))
        return reflection_refuse(self, "supports \"flush\" but not \"write\"");
    self->layer = channel_stack(self->interp, channel,
                                layer_can_seek(channel->top) ? &seekable_type : &stream_type, self,
                                transform->mode);
    return self->layer ? TCL_OK : TCL_ERROR;
}

Status reflected_transform_push(Interp *interp, Channel *channel, Value prefix) {
    Transform *transform = reflection_new(sizeof *transform, interp, prefix, "rt", method_names);
    if (stack(transform, channel) == TCL_OK)
        return TCL_OK;
    reflection_close(&transform->reflection);
    return TCL_ERROR;
}
