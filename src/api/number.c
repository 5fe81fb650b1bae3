/* Numbers and booleans. */
#include "api/api.h"

Tcl_Obj *Tcl_NewWideIntObj(Tcl_WideInt value) {
    return object_new_int(value);
}

Tcl_Obj *Tcl_NewLongObj(long value) {
    return object_new_int(value);
}

Tcl_Obj *Tcl_NewIntObj(int value) {
    return object_new_int(value);
}

Tcl_Obj *Tcl_NewBooleanObj(int value) {
    return object_new_int(value != 0);
}

Tcl_Obj *Tcl_NewDoubleObj(double value) {
    return object_new_double(value);
}

/* Empties the object, for the caller to store a number in. */
static Tcl_Obj *retype(Tcl_Obj *object, const Tcl_ObjType *type, const char *function) {
    api_require_unshared(object, function);
    object_set_type(object, type);
    object_forget_text(object);
    return object;
}

void Tcl_SetWideIntObj(Tcl_Obj *object, Tcl_WideInt value) {
    retype(object, &int_type, __func__)->internalRep.wideValue = value;
}

void Tcl_SetLongObj(Tcl_Obj *object, long value) {
    retype(object, &int_type, __func__)->internalRep.wideValue = value;
}

void Tcl_SetIntObj(Tcl_Obj *object, int value) {
    retype(object, &int_type, __func__)->internalRep.wideValue = value;
}

void Tcl_SetBooleanObj(Tcl_Obj *object, int value) {
    retype(object, &int_type, __func__)->internalRep.wideValue = value != 0;
}

void Tcl_SetDoubleObj(Tcl_Obj *object, double value) {
    retype(object, &double_type, __func__)->internalRep.doubleValue = value;
}

int Tcl_GetWideIntFromObj(Tcl_Interp *interp, Tcl_Obj *object, Tcl_WideInt *value) {
    int64_t number;
    TRY(value_to_int64(interp_of(interp), value_of(object), &number));
    *value = number;
    return TCL_OK;
}

int Tcl_GetLongFromObj(Tcl_Interp *interp, Tcl_Obj *object, long *value) {
    return value_to_int64(interp_of(interp), value_of(object), value);
}

int Tcl_GetIntFromObj(Tcl_Interp *interp, Tcl_Obj *object, int *value) {
    return value_to_int(interp_of(interp), value_of(object), value);
}

int Tcl_GetDoubleFromObj(Tcl_Interp *interp, Tcl_Obj *object, double *value) {
    return value_to_double(interp_of(interp), value_of(object), value);
}

int Tcl_GetBooleanFromObj(Tcl_Interp *interp, Tcl_Obj *object, int *value) {
    bool truth;
    TRY(value_to_boolean(interp_of(interp), value_of(object), &truth));
    *value = truth;
    return TCL_OK;
}

int Tcl_GetInt(Tcl_Interp *interp, const char *text, int *value) {
    HELD Value word = value_retain(value_new_string(text));
    return value_to_int(interp_of(interp), word, value);
}

int Tcl_GetDouble(Tcl_Interp *interp, const char *text, double *value) {
    HELD Value word = value_retain(value_new_string(text));
    return value_to_double(interp_of(interp), word, value);
}

int Tcl_GetBoolean(Tcl_Interp *interp, const char *text, int *value) {
    bool truth;
    if (!boolean_parse(text_of(text), &truth))
        return interp_fail(interp_of(interp), "TCL VALUE BOOLEAN",
                           "expected boolean value but got \"" TEXT_FORMAT "\"",
                           TEXT_ARGS(text_clip(text_of(text), 50)));
    *value = truth;
    return TCL_OK;
}

void Tcl_PrintDouble(UNUSED Tcl_Interp *interp, double value, char *out) {
    NumberText room;
    Text text = number_format_double(value, &room);
    memcpy(out, text.at, text.length + 1);
}
