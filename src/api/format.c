/* Formatting, from objects or from C values. */
#include "value/format.h"
#include "api/api.h"
#include "base/utf8.h"
#include "value/list.h"

#include <stdlib.h>

int Tcl_AppendFormatToObj(Tcl_Interp *interp, Tcl_Obj *object, const char *format, int objc,
                          Tcl_Obj *const *objv) {
    api_require_unshared(object, __func__);
    BUFFER(text);
    TRY(format_values(interp_of(interp), text_of(format), args_of(objc, objv), &text));
    Tcl_AppendToObj(object, text.at, (int)text.length);
    return TCL_OK;
}

Tcl_Obj *Tcl_Format(Tcl_Interp *interp, const char *format, int objc, Tcl_Obj *const *objv) {
    Tcl_Obj *object = Tcl_NewObj();
    if (Tcl_AppendFormatToObj(interp, object, format, objc, objv) == TCL_OK)
        return object;
    object_free(object);
    return NULL;
}

/* A precision counts bytes, and the string need not end within it. */
static Value string_operand(const char *string, long precision) {
    if (precision < 0)
        return value_new_string(string);
    size_t length = strnlen(string, (size_t)precision), last = length;
    while (last > 0 && length - last < UTF8_MAX && (string[--last] & 0xC0) == 0x80)
        ;
    bool is_cut = !Tcl_UtfCharComplete(string + last, (int)(length - last));
    return value_new_text((Text){string, is_cut ? last : length});
}

/* Adds to `list` the values of the conversion that starts after a `%`. Gives the place after it. */
static const char *take_operands(const char *at, va_list *values, Value list) {
    long precision = -1;
    bool is_long = false;
    for (; *at && strchr("-+ #0123456789.*hl", *at); at++) {
        if (*at == '.')
            precision = strtol(at + 1, NULL, 10);
        if (*at == '*') {
            int given = va_arg(*values, int);
            list_push(list, value_new_int(given));
            precision = at[-1] == '.' ? given : precision;
        }
        is_long |= *at == 'l';
    }
    if (!*at)
        return at;
    if (*at == 's')
        list_push(list, string_operand(va_arg(*values, const char *), precision));
    else if (strchr("eEfgG", *at))
        list_push(list, value_new_double(va_arg(*values, double)));
    else if (strchr("bcdiouxX", *at))
        list_push(list, value_new_int(is_long ? va_arg(*values, long) : va_arg(*values, int)));
    return at + 1;
}

static void append_printf(Tcl_Obj *object, const char *format, va_list *values) {
    HELD Value list = value_retain(list_new_empty());
    for (const char *at = format; (at = strchr(at, '%'));)
        at = take_operands(at + 1, values, list);
    BUFFER(text);
    if (format_values(NULL, text_of(format), list_items(value_peek_list(list)), &text) != TCL_OK) {
        buffer_free(&text);
        buffer_printf(&text, "Unable to format \"%s\" with supplied arguments: %s", format,
                      CSTRING(list));
    }
    Tcl_AppendToObj(object, text.at, (int)text.length);
}

void Tcl_AppendPrintfToObj(Tcl_Obj *object, const char *format, ...) {
    va_list values;
    va_start(values, format);
    append_printf(object, format, &values);
    va_end(values);
}

Tcl_Obj *Tcl_ObjPrintf(const char *format, ...) {
    Tcl_Obj *object = Tcl_NewObj();
    va_list values;
    va_start(values, format);
    append_printf(object, format, &values);
    va_end(values);
    return object;
}
