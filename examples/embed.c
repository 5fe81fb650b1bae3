/* An application that embeds Pinion: it adds a command, runs a script, and reads a variable.
 *
 *     cc embed.c $(pkg-config --cflags --libs pinion) -o embed
 *     ./embed 'set total [add 1 2]'
 */
#include <tcl.h>

static int add_command(ClientData data, Tcl_Interp *interp, int objc, Tcl_Obj *const *objv) {
    (void)data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "a b");
        return TCL_ERROR;
    }
    int a, b;
    if (Tcl_GetIntFromObj(interp, objv[1], &a) != TCL_OK ||
        Tcl_GetIntFromObj(interp, objv[2], &b) != TCL_OK)
        return TCL_ERROR;
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj((Tcl_WideInt)a + b));
    return TCL_OK;
}

int main(int argc, char **argv) {
    Tcl_FindExecutable(argv[0]);
    Tcl_Interp *interp = Tcl_CreateInterp();
    Tcl_CreateObjCommand(interp, "add", add_command, NULL, NULL);

    int status = Tcl_Init(interp);
    if (status == TCL_OK)
        status = Tcl_EvalEx(interp, argc > 1 ? argv[1] : "set total [add 40 2]", -1, 0);
    if (status == TCL_OK) {
        const char *total = Tcl_GetVar(interp, "total", TCL_GLOBAL_ONLY);
        printf("total: %s\n", total ? total : "not set");
    } else {
        fprintf(stderr, "%s\n", Tcl_GetVar(interp, "errorInfo", TCL_GLOBAL_ONLY));
    }

    Tcl_DeleteInterp(interp);
    Tcl_Finalize();
    return status == TCL_OK ? 0 : 1;
}
