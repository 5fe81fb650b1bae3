/* An extension that shows how it is loaded and unloaded, and calls any slot of the stubs table. */
#define USE_TCL_STUBS
#include <tcl.h>

static int call_slot(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv) {
    (void)data;
    int slot;
    if (objc != 2 || Tcl_GetIntFromObj(interp, objv[1], &slot) != TCL_OK)
        return TCL_ERROR;
    return ((Tcl_PackageInitProc *)tclStubsPtr->slots[slot])(interp);
}

static int count_null_slots(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv) {
    (void)data, (void)objc, (void)objv;
    int count = 0;
    for (int slot = 0; slot < TCL_STUB_SLOTS; slot++)
        count += !tclStubsPtr->slots[slot];
    Tcl_SetObjResult(interp, Tcl_NewIntObj(count));
    return TCL_OK;
}

static int record(Tcl_Interp *interp, const char *event) {
    int flags = TCL_GLOBAL_ONLY | TCL_APPEND_VALUE | TCL_LIST_ELEMENT | TCL_LEAVE_ERR_MSG;
    return Tcl_SetVar(interp, "probe", event, flags) ? TCL_OK : TCL_ERROR;
}

DLLEXPORT int Probe_Init(Tcl_Interp *interp) {
    if (!Tcl_InitStubs(interp, "8.6", 1) || record(interp, "init") != TCL_OK)
        return TCL_ERROR;
    if (Tcl_GetVar(interp, "usePrivate", TCL_GLOBAL_ONLY))
        ((const TclStubs *)tclStubsPtr->hooks->tclIntStubs)->slots[3]();
    Tcl_CreateObjCommand(interp, "callSlot", call_slot, NULL, NULL);
    Tcl_CreateObjCommand(interp, "nullSlots", count_null_slots, NULL, NULL);
    return TCL_OK;
}

DLLEXPORT int Probe_SafeInit(Tcl_Interp *interp) {
    return Tcl_InitStubs(interp, "8.6", 0) ? record(interp, "safe init") : TCL_ERROR;
}

DLLEXPORT int Probe_Unload(Tcl_Interp *interp, int flags) {
    Tcl_DeleteCommand(interp, "callSlot");
    Tcl_DeleteCommand(interp, "nullSlots");
    return record(interp, flags == TCL_UNLOAD_DETACH_FROM_PROCESS ? "process" : "interpreter");
}
