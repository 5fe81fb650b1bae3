/* Pinion's public interface: the C API of Tcl 8.6, with the same names and binary layout. */
#ifndef PINION_TCL_H
#define PINION_TCL_H

#include <stdarg.h>
#include <stddef.h>

#define TCL_OK 0
#define TCL_ERROR 1
#define TCL_RETURN 2
#define TCL_BREAK 3
#define TCL_CONTINUE 4

typedef void *ClientData;
typedef long Tcl_WideInt;
typedef struct Tcl_Interp Tcl_Interp;
typedef struct Tcl_Obj Tcl_Obj;

typedef void Tcl_FreeInternalRepProc(Tcl_Obj *objPtr);
typedef void Tcl_DupInternalRepProc(Tcl_Obj *srcPtr, Tcl_Obj *dupPtr);
typedef void Tcl_UpdateStringProc(Tcl_Obj *objPtr);
typedef int Tcl_SetFromAnyProc(Tcl_Interp *interp, Tcl_Obj *objPtr);

typedef struct Tcl_ObjType {
    const char *name;
    Tcl_FreeInternalRepProc *freeIntRepProc;
    Tcl_DupInternalRepProc *dupIntRepProc;
    Tcl_UpdateStringProc *updateStringProc;
    Tcl_SetFromAnyProc *setFromAnyProc;
} Tcl_ObjType;

/* The two private fields lie in what is padding in Tcl 8.6's layout on 64-bit machines. */
struct Tcl_Obj {
    int refCount;
    unsigned privateFacts;
    char *bytes;
    int length;
    unsigned privateHash;
    const Tcl_ObjType *typePtr;
    union {
        long longValue;
        double doubleValue;
        void *otherValuePtr;
        Tcl_WideInt wideValue;
        struct {
            void *ptr1;
            void *ptr2;
        } twoPtrValue;
        struct {
            void *ptr;
            unsigned long value;
        } ptrAndLongRep;
    } internalRep;
};

#endif
