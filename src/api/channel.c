/* Using channels. */
#include "api/api.h"
#include "system/file_channel.h"
#include "system/process.h"
#include "system/socket.h"
#include "value/bytes.h"
#include "value/list.h"
#include "value/string.h"

static Channel *channel_of(Tcl_Channel handle) {
    return handle ? layer_from_handle(handle)->channel : NULL;
}

/* The bottom layer, which lasts as long as the channel does. */
static Tcl_Channel handle_for(Channel *channel) {
    return channel ? layer_handle(channel->bottom) : NULL;
}

/* --- Opening and closing --- */

Tcl_Channel Tcl_FSOpenFileChannel(Tcl_Interp *interp, Tcl_Obj *file_name, const char *mode,
                                  int permissions) {
    PINNED(path, file_name);
    Channel *channel;
    Status status = file_channel_open(interp_of(interp), path, mode, permissions, &channel);
    return status == TCL_OK ? handle_for(channel) : NULL;
}

Tcl_Channel Tcl_OpenFileChannel(Tcl_Interp *interp, const char *file_name, const char *mode,
                                int permissions) {
    HELD Value path = value_retain(value_new_string(file_name));
    return Tcl_FSOpenFileChannel(interp, value_object(path), mode, permissions);
}

Tcl_Channel Tcl_MakeFileChannel(ClientData descriptor, int mode) {
    return mode ? handle_for(file_channel_adopt((int)(intptr_t)descriptor, mode)) : NULL;
}

int Tcl_CreatePipe(Tcl_Interp *interp, Tcl_Channel *reader, Tcl_Channel *writer, UNUSED int flags) {
    Channel *in, *out;
    TRY(file_channel_pipe(interp_of(interp), &in, &out));
    Tcl_RegisterChannel(interp, *reader = handle_for(in));
    Tcl_RegisterChannel(interp, *writer = handle_for(out));
    return TCL_OK;
}

Tcl_Channel Tcl_OpenCommandChannel(Tcl_Interp *interp, int argc, const char **argv, int flags) {
    HELD Value words = value_retain(api_list_of_strings(argc, argv));
    Channel *channel;
    Status status = process_open_channel(interp_of(interp), list_items(value_peek_list(words)),
                                         flags, &channel);
    return status == TCL_OK ? handle_for(channel) : NULL;
}

Tcl_Channel Tcl_OpenTcpClient(Tcl_Interp *interp, int port, const char *host,
                              const char *local_host, int local_port, int async) {
    Channel *channel;
    Status status = socket_connect(interp_of(interp), (Endpoint){host, port},
                                   (Endpoint){local_host, local_port}, async, &channel);
    return status == TCL_OK ? handle_for(channel) : NULL;
}

Tcl_Channel Tcl_OpenTcpServer(Tcl_Interp *interp, int port, const char *host,
                              Tcl_TcpAcceptProc *accept, ClientData data) {
    Channel *channel;
    Status status =
        socket_listen(interp_of(interp), (Endpoint){host, port}, accept, data, &channel);
    return status == TCL_OK ? handle_for(channel) : NULL;
}

Tcl_Channel Tcl_MakeTcpClientChannel(ClientData socket) {
    return handle_for(socket_adopt((int)(intptr_t)socket, TCL_READABLE | TCL_WRITABLE, NULL));
}

int Tcl_Close(Tcl_Interp *interp, Tcl_Channel channel) {
    return channel ? channel_close(interp_of(interp), channel_of(channel)) : TCL_OK;
}

int Tcl_CloseEx(Tcl_Interp *interp, Tcl_Channel channel, int side) {
    side &= TCL_CLOSE_READ | TCL_CLOSE_WRITE;
    if (!channel || !side)
        return Tcl_Close(interp, channel);
    return channel_close_side(interp_of(interp), channel_of(channel), side);
}

void Tcl_CreateCloseHandler(Tcl_Channel channel, Tcl_CloseProc *proc, ClientData data) {
    channel_add_close_handler(channel_of(channel), proc, data);
}

void Tcl_DeleteCloseHandler(Tcl_Channel channel, Tcl_CloseProc *proc, ClientData data) {
    channel_remove_close_handler(channel_of(channel), proc, data);
}

/* --- Names and owners --- */

Tcl_Channel Tcl_GetChannel(Tcl_Interp *interp, const char *name, int *mode) {
    Channel *channel;
    if (channel_find(interp_of(interp), name, &channel) != TCL_OK)
        return NULL;
    GIVE(mode, channel->mode);
    return handle_for(channel);
}

const char *Tcl_GetChannelName(Tcl_Channel channel) {
    return channel_of(channel)->name;
}

int Tcl_GetChannelNamesEx(Tcl_Interp *interp, const char *pattern) {
    return interp_return(interp_of(interp), channel_names(interp_of(interp), pattern));
}

int Tcl_GetChannelNames(Tcl_Interp *interp) {
    return Tcl_GetChannelNamesEx(interp, NULL);
}

void Tcl_RegisterChannel(Tcl_Interp *interp, Tcl_Channel channel) {
    channel_register(interp_of(interp), channel_of(channel));
}

int Tcl_UnregisterChannel(Tcl_Interp *interp, Tcl_Channel channel) {
    return channel_unregister(interp_of(interp), channel_of(channel));
}

int Tcl_DetachChannel(Tcl_Interp *interp, Tcl_Channel channel) {
    return channel_detach(interp_of(interp), channel_of(channel));
}

int Tcl_IsChannelRegistered(Tcl_Interp *interp, Tcl_Channel channel) {
    return channel_is_registered(interp_of(interp), channel_of(channel));
}

int Tcl_IsChannelShared(Tcl_Channel channel) {
    return channel_of(channel)->users > 1;
}

int Tcl_IsChannelExisting(const char *name) {
    return channel_exists(name);
}

Tcl_Channel Tcl_GetStdChannel(int which) {
    return handle_for(channel_standard(which));
}

void Tcl_SetStdChannel(Tcl_Channel channel, int which) {
    channel_set_standard(which, channel_of(channel));
}

int Tcl_IsStandardChannel(Tcl_Channel channel) {
    return channel_is_standard(channel_of(channel));
}

void Tcl_CutChannel(Tcl_Channel channel) {
    channel_cut(channel_of(channel));
}

void Tcl_SpliceChannel(Tcl_Channel channel) {
    channel_splice(channel_of(channel));
}

Tcl_ThreadId Tcl_GetChannelThread(Tcl_Channel handle) {
    const Channel *channel = channel_of(handle);
    return channel->in_thread_list ? (Tcl_ThreadId)channel->thread : NULL;
}

/* --- Input --- */

int Tcl_Read(Tcl_Channel channel, char *out, int limit) {
    BUFFER(bytes);
    ssize_t count = channel_read_bytes(channel_of(channel), limit > 0 ? (size_t)limit : 0, &bytes);
    if (count > 0)
        memcpy(out, bytes.at, bytes.length);
    return (int)count;
}

/* Keeps `read` meanwhile, and says how many characters it has. */
static int append_counting(Tcl_Obj *out, Value read, const char *function) {
    HELD Value held = value_retain(read);
    if (string_is_empty(value_of(out)))
        api_assign(out, held, function);
    else
        api_require_memory(api_update(NULL, out, string_append, ARGS(held), function));
    return (int)string_length(held);
}

int Tcl_ReadChars(Tcl_Channel channel, Tcl_Obj *out, int limit, int append) {
    Value read;
    if (!append)
        Tcl_SetStringObj(out, "", 0);
    if (!channel_read_value(channel_of(channel), limit < 0 ? SIZE_MAX : (size_t)limit, &read))
        return -1;
    return append_counting(out, read, __func__);
}

int Tcl_GetsObj(Tcl_Channel channel, Tcl_Obj *out) {
    Value line;
    if (!channel_read_line(channel_of(channel), &line))
        return -1;
    return append_counting(out, line, __func__);
}

int Tcl_Gets(Tcl_Channel channel, Tcl_DString *out) {
    HELD Value line = value_retain(value_of(Tcl_NewObj()));
    int count = Tcl_GetsObj(channel, value_object(line));
    Tcl_DStringAppend(out, CSTRING(line), -1);
    return count;
}

int Tcl_Ungets(Tcl_Channel channel, const char *bytes, int length, int at_end) {
    return channel_unread(channel_of(channel), text_counted(bytes, length), at_end) ? length : -1;
}

int Tcl_Eof(Tcl_Channel handle) {
    return channel_of(handle)->at_eof;
}

int Tcl_InputBlocked(Tcl_Channel channel) {
    return channel_of(channel)->blocked;
}

int Tcl_InputBuffered(Tcl_Channel channel) {
    return (int)channel_input_buffered(channel_of(channel));
}

/* --- Output --- */

int Tcl_Write(Tcl_Channel channel, const char *bytes, int length) {
    Text text = text_counted(bytes, length);
    return channel_write_bytes(channel_of(channel), text) ? (int)text.length : -1;
}

int Tcl_WriteChars(Tcl_Channel channel, const char *bytes, int length) {
    Text text = text_counted(bytes, length);
    return channel_write_text(channel_of(channel), text) ? (int)text.length : -1;
}

int Tcl_WriteObj(Tcl_Channel channel, Tcl_Obj *object) {
    PINNED(value, object);
    size_t length = value_is_pure_bytes(value) ? BYTES(value).length : TEXT(value).length;
    return channel_write_value(channel_of(channel), value, false) ? (int)length : -1;
}

int Tcl_Flush(Tcl_Channel channel) {
    return channel_flush(channel_of(channel)) ? TCL_OK : TCL_ERROR;
}

int Tcl_OutputBuffered(Tcl_Channel channel) {
    return (int)channel_output_buffered(channel_of(channel));
}

/* --- Position and options --- */

Tcl_WideInt Tcl_Seek(Tcl_Channel channel, Tcl_WideInt offset, int whence) {
    return channel_seek(channel_of(channel), offset, whence);
}

Tcl_WideInt Tcl_Tell(Tcl_Channel channel) {
    return channel_tell(channel_of(channel));
}

int Tcl_SeekOld(Tcl_Channel channel, int offset, int whence) {
    return (int)Tcl_Seek(channel, offset, whence);
}

int Tcl_TellOld(Tcl_Channel channel) {
    return (int)Tcl_Tell(channel);
}

int Tcl_TruncateChannel(Tcl_Channel channel, Tcl_WideInt length) {
    return channel_truncate(channel_of(channel), length) ? TCL_OK : TCL_ERROR;
}

int Tcl_GetChannelOption(Tcl_Interp *interp, Tcl_Channel channel, const char *name,
                         Tcl_DString *out) {
    Value value;
    TRY(channel_get_option(interp_of(interp), channel_of(channel), name, &value));
    HELD Value held = value_retain(value);
    if (api_needs_space(text_of(out->string)))
        Tcl_DStringAppend(out, " ", -1);
    Tcl_DStringAppend(out, CSTRING(held), -1);
    return TCL_OK;
}

int Tcl_SetChannelOption(Tcl_Interp *interp, Tcl_Channel channel, const char *name,
                         const char *value) {
    return channel_set_option(interp_of(interp), channel_of(channel), name, value);
}

int Tcl_GetChannelMode(Tcl_Channel channel) {
    return channel_of(channel)->mode;
}

int Tcl_GetChannelBufferSize(Tcl_Channel channel) {
    return (int)channel_of(channel)->buffer_size;
}

void Tcl_SetChannelBufferSize(Tcl_Channel channel, int size) {
    channel_set_buffer_size(channel_of(channel), size);
}

int Tcl_GetChannelHandle(Tcl_Channel handle, int direction, ClientData *out) {
    const Layer *device = channel_of(handle)->bottom;
    ClientData found;
    if (!device->type || !device->type->getHandleProc)
        return TCL_ERROR;
    TRY(device->type->getHandleProc(device->data, direction, &found));
    GIVE(out, found);
    return TCL_OK;
}

/* --- Events --- */

void Tcl_CreateChannelHandler(Tcl_Channel channel, int mask, Tcl_ChannelProc *proc,
                              ClientData data) {
    channel_add_handler(channel_of(channel), mask, proc, data);
}

void Tcl_DeleteChannelHandler(Tcl_Channel channel, Tcl_ChannelProc *proc, ClientData data) {
    channel_remove_handler(channel_of(channel), proc, data);
}

void Tcl_ClearChannelHandlers(Tcl_Channel channel) {
    channel_clear_handlers(channel_of(channel));
}
