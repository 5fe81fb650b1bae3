/* Dynamic strings, which start in room of their own and move to a block when they outgrow it. */
#include "api/api.h"

static Text contents(const Tcl_DString *dynamic) {
    return (Text){dynamic->string, (size_t)dynamic->length};
}

char *api_dstring_start(Tcl_DString *dynamic, Text text) {
    Tcl_DStringInit(dynamic);
    return Tcl_DStringAppend(dynamic, text.at, (int)text.length);
}

void Tcl_DStringInit(Tcl_DString *dynamic) {
    dynamic->string = dynamic->staticSpace;
    dynamic->length = 0;
    dynamic->spaceAvl = sizeof dynamic->staticSpace;
    dynamic->string[0] = '\0';
}

void Tcl_DStringFree(Tcl_DString *dynamic) {
    if (dynamic->string != dynamic->staticSpace)
        mem_free(dynamic->string);
    Tcl_DStringInit(dynamic);
}

/* Makes room for `length` bytes. Gives the block that was outgrown, if any, for the caller to free
 * once it has no more need of the old contents. */
static char *make_room(Tcl_DString *dynamic, size_t length) {
    api_require_memory(length <= TEXT_MAX_LENGTH ? TCL_OK : TCL_ERROR);
    if (length < (size_t)dynamic->spaceAvl)
        return NULL;
    char *old = dynamic->string;
    size_t size = size_min(size_max(length + 1, 2 * (size_t)dynamic->spaceAvl), INT32_MAX);
    dynamic->string = memcpy(mem_alloc(size), old, (size_t)dynamic->length);
    dynamic->spaceAvl = (int)size;
    return old == dynamic->staticSpace ? NULL : old;
}

void Tcl_DStringSetLength(Tcl_DString *dynamic, int length) {
    length = length > 0 ? length : 0;
    mem_free(make_room(dynamic, (size_t)length));
    dynamic->length = length;
    dynamic->string[length] = '\0';
}

char *Tcl_DStringAppend(Tcl_DString *dynamic, const char *bytes, int length) {
    Text text = text_counted(bytes, length);
    char *outgrown = make_room(dynamic, (size_t)dynamic->length + text.length);
    memmove(dynamic->string + dynamic->length, text.at, text.length);
    mem_free(outgrown);
    dynamic->length += (int)text.length;
    dynamic->string[dynamic->length] = '\0';
    return dynamic->string;
}

char *Tcl_DStringAppendElement(Tcl_DString *dynamic, const char *element) {
    BUFFER(quoted);
    api_quote_element(&quoted, contents(dynamic), text_counted(element, -1));
    return Tcl_DStringAppend(dynamic, quoted.at, (int)quoted.length);
}

void Tcl_DStringStartSublist(Tcl_DString *dynamic) {
    Tcl_DStringAppend(dynamic, api_needs_space(contents(dynamic)) ? " {" : "{", -1);
}

void Tcl_DStringEndSublist(Tcl_DString *dynamic) {
    Tcl_DStringAppend(dynamic, "}", -1);
}

void Tcl_DStringResult(Tcl_Interp *interp, Tcl_DString *dynamic) {
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, Tcl_NewStringObj(dynamic->string, dynamic->length));
    Tcl_DStringFree(dynamic);
}

void Tcl_DStringGetResult(Tcl_Interp *interp, Tcl_DString *dynamic) {
    Tcl_DStringFree(dynamic);
    Tcl_DStringAppend(dynamic, Tcl_GetStringResult(interp), -1);
    Tcl_FreeResult(interp);
}
