#include "commands/builtins.h"

Interp *builtins_new_interp(void) {
    Interp *interp = interp_new();
#define INSTALL_FAMILY(name) name##_commands_install(interp);
    COMMAND_FAMILIES(INSTALL_FAMILY)
#undef INSTALL_FAMILY
    return interp;
}
