/* What a new kind of channel needs. */
#include "api/api.h"
#include "system/channel.h"

Tcl_Channel Tcl_CreateChannel(const Tcl_ChannelType *type, const char *name, ClientData data,
                              int mode) {
    return layer_handle(channel_create(type, name ? name : "", data, mode)->bottom);
}

const Tcl_ChannelType *Tcl_GetChannelType(Tcl_Channel layer) {
    return layer_from_handle(layer)->type;
}

ClientData Tcl_GetChannelInstanceData(Tcl_Channel layer) {
    return layer_from_handle(layer)->data;
}

void Tcl_NotifyChannel(Tcl_Channel layer, int mask) {
    layer_notify(layer_from_handle(layer), mask);
}

int Tcl_BadChannelOption(Tcl_Interp *interp, const char *name, const char *own_options) {
    return channel_bad_option(interp_of(interp), name, own_options);
}

/* --- Transforms --- */

Tcl_Channel Tcl_StackChannel(Tcl_Interp *interp, const Tcl_ChannelType *type, ClientData data,
                             int mode, Tcl_Channel below) {
    Channel *channel = layer_from_handle(below)->channel;
    return layer_handle(channel_stack(interp_of(interp), channel, type, data, mode));
}

int Tcl_UnstackChannel(Tcl_Interp *interp, Tcl_Channel layer) {
    return channel_unstack(interp_of(interp), layer_from_handle(layer)->channel);
}

Tcl_Channel Tcl_GetStackedChannel(Tcl_Channel layer) {
    return layer_handle(layer_from_handle(layer)->below);
}

Tcl_Channel Tcl_GetTopChannel(Tcl_Channel layer) {
    return layer_handle(layer_from_handle(layer)->channel->top);
}

int Tcl_ReadRaw(Tcl_Channel layer, char *out, int limit) {
    return (int)layer_read(layer_from_handle(layer), out, limit > 0 ? (size_t)limit : 0);
}

int Tcl_WriteRaw(Tcl_Channel layer, const char *bytes, int length) {
    return (int)layer_write(layer_from_handle(layer), text_counted(bytes, length));
}

int Tcl_ChannelBuffered(Tcl_Channel layer) {
    return (int)byte_queue_length(&layer_from_handle(layer)->unread);
}

/* --- A driver's own account of a failure --- */

static void put_message(Value *slot, Tcl_Obj *message) {
    if (message)
        value_store(slot, value_of(message));
    else
        value_clear(slot);
}

/* The reference goes with it. */
static Tcl_Obj *take_message(Value *slot) {
    Tcl_Obj *message = *slot ? api_box_slot(slot) : NULL;
    *slot = NULL;
    return message;
}

void Tcl_SetChannelError(Tcl_Channel layer, Tcl_Obj *message) {
    put_message(&layer_from_handle(layer)->channel->message, message);
}

void Tcl_GetChannelError(Tcl_Channel layer, Tcl_Obj **message) {
    *message = take_message(&layer_from_handle(layer)->channel->message);
}

void Tcl_SetChannelErrorInterp(Tcl_Interp *interp, Tcl_Obj *message) {
    put_message(channel_interp_message(interp_of(interp)), message);
}

void Tcl_GetChannelErrorInterp(Tcl_Interp *interp, Tcl_Obj **message) {
    *message = take_message(channel_interp_message(interp_of(interp)));
}

/* --- The fields of a Tcl_ChannelType --- */

const char *Tcl_ChannelName(const Tcl_ChannelType *type) {
    return type->typeName;
}

Tcl_ChannelTypeVersion Tcl_ChannelVersion(const Tcl_ChannelType *type) {
    return type->version;
}

/* Defines Tcl_ChannelNAMEProc, for a field that types have had since some version. */
#define DEFINE_ACCESSOR(Name, field, since)                                        \
    Tcl_Driver##Name##Proc *Tcl_Channel##Name##Proc(const Tcl_ChannelType *type) { \
        return (uintptr_t)type->version >= (since) ? type->field : NULL;           \
    }

DEFINE_ACCESSOR(Close, closeProc, 1)
DEFINE_ACCESSOR(Input, inputProc, 1)
DEFINE_ACCESSOR(Output, outputProc, 1)
DEFINE_ACCESSOR(Seek, seekProc, 1)
DEFINE_ACCESSOR(SetOption, setOptionProc, 1)
DEFINE_ACCESSOR(GetOption, getOptionProc, 1)
DEFINE_ACCESSOR(Watch, watchProc, 1)
DEFINE_ACCESSOR(GetHandle, getHandleProc, 1)
DEFINE_ACCESSOR(Close2, close2Proc, 1)
DEFINE_ACCESSOR(BlockMode, blockModeProc, 2)
DEFINE_ACCESSOR(Flush, flushProc, 2)
DEFINE_ACCESSOR(Handler, handlerProc, 2)
DEFINE_ACCESSOR(WideSeek, wideSeekProc, 3)
DEFINE_ACCESSOR(ThreadAction, threadActionProc, 4)
DEFINE_ACCESSOR(Truncate, truncateProc, 5)
