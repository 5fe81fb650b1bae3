/* An application's own shell, with Pinion's command line, prompt and error reports.
 *
 *     cc prompt.c $(pkg-config --cflags --libs pinion-prompt) -o prompt
 */
#include <pinion.h>

static int set_up(Tcl_Interp *interp) {
    Tcl_SetVar(interp, "application", "example", TCL_GLOBAL_ONLY);
    return Tcl_Init(interp);
}

int main(int argc, char **argv) {
    Pinion_Main(argc, argv, set_up);
}
