/* Encodings. A NULL one is the system's. */
#include "system/encoding.h"
#include "api/api.h"

static Encoding *encoding_of(Tcl_Encoding handle) {
    return (Encoding *)handle;
}

Tcl_Encoding Tcl_GetEncoding(Tcl_Interp *interp, const char *name) {
    Encoding *encoding = encoding_system();
    if (name && encoding_find(interp_of(interp), name, &encoding) != TCL_OK)
        return NULL;
    return (Tcl_Encoding)encoding_retain(encoding);
}

int Tcl_GetEncodingFromObj(Tcl_Interp *interp, Tcl_Obj *name, Tcl_Encoding *encoding) {
    *encoding = Tcl_GetEncoding(interp, Tcl_GetString(name));
    return *encoding ? TCL_OK : TCL_ERROR;
}

Tcl_Encoding Tcl_CreateEncoding(const Tcl_EncodingType *type) {
    return (Tcl_Encoding)encoding_create(type);
}

void Tcl_FreeEncoding(Tcl_Encoding encoding) {
    encoding_release(encoding_of(encoding));
}

const char *Tcl_GetEncodingName(Tcl_Encoding encoding) {
    return encoding_name(encoding_of(encoding));
}

void Tcl_GetEncodingNames(Tcl_Interp *interp) {
    interp_return(interp_of(interp), encoding_names());
}

const char *Tcl_GetEncodingNameFromEnvironment(Tcl_DString *out) {
    return api_dstring_start(out, text_of(encoding_name_from_environment()));
}

int Tcl_SetSystemEncoding(Tcl_Interp *interp, const char *name) {
    return encoding_set_system(interp_of(interp), name && *name ? name : NULL);
}

Tcl_Obj *Tcl_GetEncodingSearchPath(void) {
    return api_fresh(encoding_directories());
}

int Tcl_SetEncodingSearchPath(Tcl_Obj *directories) {
    HELD Value held = value_retain(value_of(directories));
    return encoding_set_directories(held) ? TCL_OK : TCL_ERROR;
}

int Tcl_ExternalToUtf(UNUSED Tcl_Interp *interp, Tcl_Encoding encoding, const char *in, int length,
                      int flags, Tcl_EncodingState *state, char *out, int room, int *read,
                      int *wrote, int *characters) {
    return encoding_to_utf(encoding_of(encoding), in, length, flags, state, out, room, read, wrote,
                           characters);
}

int Tcl_UtfToExternal(UNUSED Tcl_Interp *interp, Tcl_Encoding encoding, const char *in, int length,
                      int flags, Tcl_EncodingState *state, char *out, int room, int *read,
                      int *wrote, int *characters) {
    return encoding_from_utf(encoding_of(encoding), in, length, flags, state, out, room, read,
                             wrote, characters);
}

char *Tcl_ExternalToUtfDString(Tcl_Encoding encoding, const char *bytes, int length,
                               Tcl_DString *out) {
    if (bytes && length < 0)
        length = (int)encoding_string_length(encoding_of(encoding), bytes);
    BUFFER(text);
    encoding_decode(encoding_of(encoding), text_counted(bytes, length), &text);
    return api_dstring_start(out, buffer_text(&text));
}

char *Tcl_UtfToExternalDString(Tcl_Encoding encoding, const char *text, int length,
                               Tcl_DString *out) {
    BUFFER(bytes);
    encoding_encode(encoding_of(encoding), text_counted(text, length), &bytes);
    buffer_add_byte(&bytes, '\0'); /* Some encodings end a string with two. */
    api_dstring_start(out, buffer_text(&bytes));
    Tcl_DStringSetLength(out, out->length - 1);
    return out->string;
}
