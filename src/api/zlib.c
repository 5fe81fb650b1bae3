/* Compression and checksums. */
#include "api/api.h"
#include "commands/zlib_commands.h"
#include "value/bytes.h"

static Compression *stream_of(Tcl_ZlibStream handle) {
    return (Compression *)handle;
}

static Text bytes_of(Tcl_Obj *object) {
    Bytes bytes = value_bytes(value_of(object), NULL);
    return (Text){(const char *)bytes.at, bytes.length};
}

unsigned Tcl_ZlibCRC32(unsigned so_far, const unsigned char *bytes, int length) {
    return (unsigned)crc32(so_far, bytes, (unsigned)length);
}

unsigned Tcl_ZlibAdler32(unsigned so_far, const unsigned char *bytes, int length) {
    return (unsigned)adler32(so_far, bytes, (unsigned)length);
}

/* --- All at once --- */

static Status convert(Tcl_Interp *interp, CompressionSettings settings, Tcl_Obj *object,
                      Value header_to_fill) {
    PINNED(data, object);
    Value result;
    if (!interp)
        return TCL_ERROR;
    TRY(compression_convert(interp_of(interp), settings, data, header_to_fill, &result));
    return interp_return(interp_of(interp), result);
}

int Tcl_ZlibDeflate(Tcl_Interp *interp, int format, Tcl_Obj *data, int level, Tcl_Obj *header) {
    PINNED(pinned, header);
    return convert(interp, (CompressionSettings){true, format, level, pinned, NULL}, data, NULL);
}

int Tcl_ZlibInflate(Tcl_Interp *interp, int format, Tcl_Obj *data, UNUSED int size_hint,
                    Tcl_Obj *header) {
    if (header) {
        api_require_unshared(header, __func__);
        TRY(Tcl_DictObjSize(interp, header, &(int){0}));
    }
    return convert(interp, (CompressionSettings){.format = format}, data, value_of(header));
}

/* --- Streams --- */

int Tcl_ZlibStreamInit(Tcl_Interp *interp, int mode, int format, int level, Tcl_Obj *header,
                       Tcl_ZlibStream *handle) {
    PINNED(pinned, header);
    CompressionSettings settings = {mode == TCL_ZLIB_STREAM_DEFLATE, format, level, pinned, NULL};
    Compression *stream;
    TRY(compression_new(interp_of(interp), settings, &stream));
    if (interp)
        TRY(zlib_create_stream_command(interp_of(interp), stream));
    GIVE(handle, (Tcl_ZlibStream)stream);
    return TCL_OK;
}

/* The one that gets the stream's errors, or NULL. */
static Interp *interp_of_stream(Tcl_ZlibStream handle) {
    const Command *command = stream_of(handle)->command;
    return command ? command->ns->interp : NULL;
}

int Tcl_ZlibStreamClose(Tcl_ZlibStream handle) {
    if (stream_of(handle)->command)
        command_delete(stream_of(handle)->command);
    else
        compression_free(stream_of(handle));
    return TCL_OK;
}

int Tcl_ZlibStreamReset(Tcl_ZlibStream handle) {
    return compression_reset(interp_of_stream(handle), stream_of(handle));
}

int Tcl_ZlibStreamPut(Tcl_ZlibStream handle, Tcl_Obj *data, int flush) {
    return compression_put(interp_of_stream(handle), stream_of(handle), bytes_of(data), flush);
}

int Tcl_ZlibStreamGet(Tcl_ZlibStream handle, Tcl_Obj *out, int limit) {
    BUFFER(bytes);
    TRY(compression_get(interp_of_stream(handle), stream_of(handle),
                        limit < 0 ? SIZE_MAX : (size_t)limit, &bytes));
    size_t old_length = bytes_of(out).length;
    if (bytes.length > TEXT_MAX_LENGTH - old_length)
        return interp_fail_memory(interp_of_stream(handle));
    memcpy(Tcl_SetByteArrayLength(out, (int)(old_length + bytes.length)) + old_length,
           buffer_text(&bytes).at, bytes.length);
    return TCL_OK;
}

void Tcl_ZlibStreamSetCompressionDictionary(Tcl_ZlibStream handle, Tcl_Obj *dictionary) {
    HELD Value held = api_pin(dictionary);
    compression_set_dictionary(stream_of(handle), held ? bytes_of(dictionary) : text_of(""));
}

int Tcl_ZlibStreamEof(Tcl_ZlibStream handle) {
    return stream_of(handle)->ended;
}

int Tcl_ZlibStreamChecksum(Tcl_ZlibStream handle) {
    return (int)stream_of(handle)->z.adler;
}

Tcl_Obj *Tcl_ZlibStreamGetCommandName(Tcl_ZlibStream handle) {
    const Command *command = stream_of(handle)->command;
    return command ? api_fresh(command_full_name(command)) : NULL;
}
