/* The functions that code compiled with TCL_MEM_DEBUG calls. As in a tclsh that was built without
 * it, they do what the plain ones do. AddressSanitizer takes the place of their checks. */
#include "api/api.h"

#define CALLER UNUSED const char *file, UNUSED int line

char *Tcl_DbCkalloc(unsigned size, CALLER) {
    return Tcl_Alloc(size);
}

char *Tcl_AttemptDbCkalloc(unsigned size, CALLER) {
    return Tcl_AttemptAlloc(size);
}

char *Tcl_DbCkrealloc(char *block, unsigned size, CALLER) {
    return Tcl_Realloc(block, size);
}

char *Tcl_AttemptDbCkrealloc(char *block, unsigned size, CALLER) {
    return Tcl_AttemptRealloc(block, size);
}

void Tcl_DbCkfree(char *block, CALLER) {
    Tcl_Free(block);
}

void Tcl_DbIncrRefCount(Tcl_Obj *object, CALLER) {
    Tcl_IncrRefCount(object);
}

void Tcl_DbDecrRefCount(Tcl_Obj *object, CALLER) {
    Tcl_DecrRefCount(object);
}

int Tcl_DbIsShared(Tcl_Obj *object, CALLER) {
    return Tcl_IsShared(object);
}

Tcl_Obj *Tcl_DbNewObj(CALLER) {
    return Tcl_NewObj();
}

Tcl_Obj *Tcl_DbNewBooleanObj(int value, CALLER) {
    return Tcl_NewBooleanObj(value);
}

Tcl_Obj *Tcl_DbNewLongObj(long value, CALLER) {
    return Tcl_NewLongObj(value);
}

Tcl_Obj *Tcl_DbNewWideIntObj(Tcl_WideInt value, CALLER) {
    return Tcl_NewWideIntObj(value);
}

Tcl_Obj *Tcl_DbNewDoubleObj(double value, CALLER) {
    return Tcl_NewDoubleObj(value);
}

Tcl_Obj *Tcl_DbNewStringObj(const char *bytes, int length, CALLER) {
    return Tcl_NewStringObj(bytes, length);
}

Tcl_Obj *Tcl_DbNewByteArrayObj(const unsigned char *bytes, int length, CALLER) {
    return Tcl_NewByteArrayObj(bytes, length);
}

Tcl_Obj *Tcl_DbNewListObj(int objc, Tcl_Obj *const *objv, CALLER) {
    return Tcl_NewListObj(objc, objv);
}

Tcl_Obj *Tcl_DbNewDictObj(CALLER) {
    return Tcl_NewDictObj();
}

void Tcl_InitMemory(UNUSED Tcl_Interp *interp) {}

void Tcl_ValidateAllMemory(CALLER) {}
