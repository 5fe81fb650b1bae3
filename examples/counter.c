/* An extension with one command: `counter ?step?` adds to a count and returns it.
 *
 *     . "$(pkg-config --variable=libdir pinion)/pinion/tclConfig.sh"
 *     cc -shared -fPIC -DUSE_TCL_STUBS $TCL_INCLUDE_SPEC counter.c $TCL_STUB_LIB_SPEC -o counter.so
 *     pinion -e 'load ./counter.so; counter 5'
 */
#include <tcl.h>

static int counter_command(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv) {
    Tcl_WideInt *count = data;
    int step = 1;
    if (objc > 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "?step?");
        return TCL_ERROR;
    }
    if (objc == 2 && Tcl_GetIntFromObj(interp, objv[1], &step) != TCL_OK)
        return TCL_ERROR;
    *count += step;
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj(*count));
    return TCL_OK;
}

static void free_count(ClientData count) {
    ckfree(count);
}

DLLEXPORT int Counter_Init(Tcl_Interp *interp) {
    if (!Tcl_InitStubs(interp, "8.6", 0))
        return TCL_ERROR;
    Tcl_WideInt *count = ckalloc(sizeof *count);
    *count = 0;
    Tcl_CreateObjCommand(interp, "counter", counter_command, count, free_count);
    return Tcl_PkgProvide(interp, "counter", "1.0");
}
