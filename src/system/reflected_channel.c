#include "system/reflected.h"

#include "runtime/interp.h"
#include "system/channel_private.h"
#include "system/exit.h"
#include "system/reflection.h"
#include "system/transform.h"
#include "value/bytes.h"
#include "value/keyword.h"
#include "value/list.h"

#include <stdio.h>

enum { BLOCKING, CGET, CGETALL, CONFIGURE, FINALIZE, INITIALIZE, READ, SEEK, WATCH, WRITE };

static const char *const method_names[] = {"blocking", "cget",       "cgetall", "configure",
                                           "finalize", "initialize", "read",    "seek",
                                           "watch",    "write",      NULL};

typedef struct {
    Reflection reflection;
    int watched;
} ReflectedChannel;

static int close_channel(void *data, Tcl_Interp *interp) {
    Reflection *self = data;
    HELD Value result = NULL;
    bool has_owner = self->interp && !self->interp->deleted && !exit_in_progress();
    bool succeeded = !has_owner || reflection_call(self, FINALIZE, (Args){0}, &result);
    if (!succeeded && interp)
        value_store(channel_interp_message((Interp *)interp), result);
    reflection_close(self);
    return succeeded ? 0 : EINVAL;
}

static int read_channel(void *data, char *out, int length, int *error) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    HELD Value result = NULL;
    if (!reflection_try(self, READ, ARGS(value_new_int(length)), &result, error))
        return -1;
    Bytes bytes = BYTES(result);
    if (bytes.length > (size_t)length)
        return reflection_fail(self, driver_message(NULL, "read delivered more than requested"),
                               error);
    memcpy(out, bytes.at, bytes.length);
    return (int)bytes.length;
}

static int write_channel(void *data, const char *bytes, int length, int *error) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    HELD Value result = NULL;
    int64_t count;
    if (!reflection_try(self, WRITE, ARGS(bytes_new(bytes, (size_t)length)), &result, error) ||
        !reflection_integer(self, result, &count, error))
        return -1;
    if (count == 0 && length > 0)
        return reflection_fail(self, driver_message(NULL, "write wrote nothing"), error);
    if (count > length)
        return reflection_fail(self, driver_message(NULL, "write wrote more than requested"),
                               error);
    *error = count < 0 ? EINVAL : 0;
    return count < 0 ? -1 : (int)count;
}

static Tcl_WideInt seek_channel(void *data, Tcl_WideInt offset, int whence, int *error) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    HELD Value result = NULL;
    const char *origin = whence == SEEK_SET ? "start" : whence == SEEK_CUR ? "current" : "end";
    if (!reflection_call(self, SEEK, ARGS(value_new_int(offset), value_new_string(origin)),
                         &result))
        return reflection_fail(self, result, error);
    int64_t position;
    if (!reflection_integer(self, result, &position, error))
        return -1;
    if (position < 0)
        return reflection_fail(self, driver_message(NULL, "Tried to seek before origin"), error);
    return position;
}

static void watch_channel(void *data, int mask) {
    ReflectedChannel *channel = data;
    mask &= TCL_READABLE | TCL_WRITABLE;
    if (mask == channel->watched || exit_in_progress())
        return;
    channel->watched = mask;
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    HELD Value ignored = NULL;
    reflection_call(self, WATCH, ARGS(direction_names(mask)), &ignored);
}

static int set_block_mode(void *data, int mode) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    HELD Value result = NULL;
    int error = 0;
    if (reflection_has(self, BLOCKING) &&
        !reflection_call(self, BLOCKING, ARGS(value_from_bool(mode == TCL_MODE_BLOCKING)), &result))
        reflection_fail(self, result, &error);
    return error;
}

static int set_option(void *data, Tcl_Interp *interp, const char *name, const char *value) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    if (!reflection_has(self, CONFIGURE))
        return channel_bad_option((Interp *)interp, name, NULL);
    HELD Value result = NULL;
    if (!reflection_call(self, CONFIGURE, ARGS(value_new_string(name), value_new_string(value)),
                         &result))
        return channel_raise_message((Interp *)interp, &result);
    return TCL_OK;
}

static Status reply_with_all(Interp *interp, Value options, Tcl_DString *reply) {
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, options, &words));
    if (words->count % 2)
        return interp_fail(interp, NULL,
                           "Expected list with even number of elements, got %zu element%s instead",
                           words->count, words->count == 1 ? "" : "s");
    for (size_t i = 0; i < words->count; i += 2)
        driver_reply(reply, NULL, CSTRING(words->at[i]), CSTRING(words->at[i + 1]));
    return TCL_OK;
}

static int get_option(void *data, Tcl_Interp *interp, const char *name, Tcl_DString *reply) {
    HELD_REFLECTION Reflection *self = reflection_retain(data);
    if (!reflection_has(self, CGET))
        return name ? channel_bad_option((Interp *)interp, name, NULL) : TCL_OK;
    HELD Value result = NULL;
    if (!(name ? reflection_call(self, CGET, ARGS(value_new_string(name)), &result)
               : reflection_call(self, CGETALL, (Args){0}, &result)))
        return channel_raise_message((Interp *)interp, &result);
    if (!name)
        return reply_with_all((Interp *)interp, result, reply);
    driver_reply(reply, name, name, CSTRING(result));
    return TCL_OK;
}

#define REFLECTED_PROCS                                                                      \
    .typeName = "tclrchannel", .version = TCL_CHANNEL_VERSION_5, .closeProc = close_channel, \
    .inputProc = read_channel, .outputProc = write_channel, .setOptionProc = set_option,     \
    .getOptionProc = get_option, .watchProc = watch_channel, .blockModeProc = set_block_mode

static const Tcl_ChannelType stream_type = {REFLECTED_PROCS};
static const Tcl_ChannelType seekable_type = {REFLECTED_PROCS, .wideSeekProc = seek_channel};

/* `what` is "mode" or "event". */
static Status read_directions(Interp *interp, Value list, const char *what, int *mask) {
    static const char *const names[] = {"read", "write", NULL};
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, list, &words));
    if (words->count == 0)
        return interp_fail(interp, NULL, "bad %s list: is empty", what);
    *mask = 0;
    for (size_t i = words->count; i-- > 0;) {
        int index;
        TRY(keyword_find(interp, words->at[i], names, what, &index));
        *mask |= index == 0 ? TCL_READABLE : TCL_WRITABLE;
    }
    return TCL_OK;
}

static Status initialize(Reflection *self, int mode) {
    TRY(reflection_initialize(self, INITIALIZE, mode,
                              1u << INITIALIZE | 1u << FINALIZE | 1u << WATCH));
    if ((mode & TCL_READABLE) && !reflection_has(self, READ))
        return reflection_refuse(self, "lacks a \"read\" method");
    if ((mode & TCL_WRITABLE) && !reflection_has(self, WRITE))
        return reflection_refuse(self, "lacks a \"write\" method");
    if (reflection_has(self, CGET) && !reflection_has(self, CGETALL))
        return reflection_refuse(self, "supports \"cget\" but not \"cgetall\"");
    if (reflection_has(self, CGETALL) && !reflection_has(self, CGET))
        return reflection_refuse(self, "supports \"cgetall\" but not \"cget\"");
    return TCL_OK;
}

Status reflected_channel_create(Interp *interp, Value mode_list, Value prefix, Channel **channel) {
    int mode;
    TRY(read_directions(interp, mode_list, "mode", &mode));
    Reflection *self = reflection_new(sizeof(ReflectedChannel), interp, prefix, "rc", method_names);
    if (initialize(self, mode) != TCL_OK) {
        reflection_close(self);
        return TCL_ERROR;
    }
    *channel = channel_create(reflection_has(self, SEEK) ? &seekable_type : &stream_type,
                              CSTRING(self->handle), self, mode);
    self->layer = (*channel)->top;
    return TCL_OK;
}

Status reflected_channel_post(Interp *interp, Value name, Value events) {
    Reflection *self = reflection_find(interp, name);
    if (!self || !self->layer || self->method_names != method_names)
        return interp_fail_about(interp, "TCL LOOKUP CHANNEL", CSTRING(name),
                                 "can not find reflected channel named \"%s\"", CSTRING(name));
    int mask;
    TRY(read_directions(interp, events, "event", &mask));
    if (mask & ~((ReflectedChannel *)self)->watched)
        return interp_fail(interp, NULL, "tried to post events channel \"%s\" is not interested in",
                           CSTRING(name));
    layer_notify(self->layer, mask);
    return interp_return_empty(interp);
}
