/* The variables that describe the interpreter and its machine, and `tcl::pkgconfig`. */
#include "commands/builtins.h"
#include "commands/library.h"
#include "commands/pkgconfig.h"
#include "runtime/variable_trace.h"
#include "system/environment.h"
#include "system/platform.h"
#include "value/dict.h"

#include <sys/utsname.h>

enum { MAX_PRECISION = 17 };

#ifdef NDEBUG
#define BUILT_WITH_ASSERTIONS "0"
#else
#define BUILT_WITH_ASSERTIONS "1"
#endif

#ifdef __OPTIMIZE__
#define BUILT_OPTIMIZED "1"
#else
#define BUILT_OPTIMIZED "0"
#endif

typedef struct {
    const char *key, *value;
} Fact;

static const Fact configuration[] = {
    {"debug", BUILT_WITH_ASSERTIONS},
    {"threaded", "1"},
    {"profiled", "0"},
    {"64bit", "1"},
    {"optimized", BUILT_OPTIMIZED},
    {"mem_debug", "0"},
    {"compile_debug", "0"},
    {"compile_stats", "0"},
    {"scriptdir,runtime", SYSTEM_TCL_LIBRARY},
    {"scriptdir,install", SYSTEM_TCL_LIBRARY},
#ifdef PINION_LIBDIR
    {"libdir,runtime", PINION_LIBDIR},
    {"bindir,runtime", PINION_BINDIR},
    {"includedir,runtime", PINION_INCLUDEDIR},
    {"docdir,runtime", PINION_MANDIR},
    {"libdir,install", PINION_LIBDIR},
    {"bindir,install", PINION_BINDIR},
    {"includedir,install", PINION_INCLUDEDIR},
    {"docdir,install", PINION_MANDIR},
#endif
};

static Status pkgconfig_command(Interp *interp, Args args) {
    HELD Value settings = value_retain(dict_new());
    for (size_t i = 0; i < COUNT_OF(configuration); i++)
        dict_put_named(settings, configuration[i].key, value_new_string(configuration[i].value));
    return pkgconfig_answer(interp, args, settings);
}

static void watch_precision(Interp *interp);

/* The precision belongs to the thread, so the variable is only a view of it. */
static Status trace_precision(Interp *interp, const VarAccess *access, UNUSED void *data) {
    if (access->event & VAR_ON_UNSET) {
        if (access->event & VAR_TRACE_ENDS && !(access->event & VAR_INTERP_ENDS))
            watch_precision(interp);
        return TCL_OK;
    }
    unsigned options = access->options | VAR_QUIET;
    if (access->event & VAR_ON_READ) {
        var_set(interp, access->name, access->key, value_new_int(number_precision), options, NULL);
        return TCL_OK;
    }
    if (interp->safe)
        return interp_fail(interp, NULL, "can't modify precision from a safe interpreter");
    Value value;
    int precision;
    if (var_get(interp, access->name, access->key, options, &value) != TCL_OK ||
        value_to_int(NULL, value, &precision) != TCL_OK || precision < 0 ||
        precision > MAX_PRECISION)
        return interp_fail(interp, NULL, "improper value for precision");
    number_precision = precision;
    return TCL_OK;
}

static void watch_precision(Interp *interp) {
    HELD Value name = value_retain(value_new_string("tcl_precision"));
    var_trace_add(
        interp, name, NULL, VAR_GLOBAL_ONLY,
        (VarTrace){.events = VAR_ON_READ | VAR_ON_WRITE | VAR_ON_UNSET, .proc = trace_precision});
}

/* Finding the user's name means reading files, so it waits until someone asks. */
static Status trace_user(Interp *interp, const VarAccess *access, UNUSED void *data) {
    var_untrace(interp, access->name, access->key, access->options, trace_user, NULL);
    if (access->event & VAR_ON_WRITE)
        return TCL_OK;
    return var_set(interp, access->name, access->key, platform_user_name(), access->options, NULL);
}

static void describe_platform(Interp *interp) {
    struct utsname system = {0};
    uname(&system);
    const Fact facts[] = {
        {"engine", "Pinion"},
        {"byteOrder", __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? "littleEndian" : "bigEndian"},
        {"wordSize", "8"},
        {"pointerSize", "8"},
        {"platform", "unix"},
        {"os", system.sysname},
        {"osVersion", system.release},
        {"machine", system.machine},
        {"user", ""},
        {"pathSeparator", ":"},
        {"threaded", "1"},
    };
    HELD Value name = value_retain(value_new_string("tcl_platform"));
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        HELD Value key = value_retain(value_new_string(facts[i].key));
        var_set(interp, name, key, value_new_string(facts[i].value), VAR_GLOBAL_ONLY, NULL);
    }
    HELD Value user = value_retain(value_new_string("user"));
    var_trace_add(interp, name, user, VAR_GLOBAL_ONLY,
                  (VarTrace){.events = VAR_ON_READ | VAR_ON_WRITE, .proc = trace_user});
}

static const Builtin platform_builtins[] = {
    {"pkgconfig", "subcommand ?arg?", 1, 2, pkgconfig_command, "Tell how the interpreter was built",
     pkgconfig_words},
    {0},
};

void platform_commands_install(Interp *interp) {
    builtin_install(interp, "::tcl", platform_builtins);
    environment_attach(interp);
    describe_platform(interp);
    var_set_global(interp, "tcl_patchLevel", value_new_string(TCL_PATCH_LEVEL));
    var_set_global(interp, "tcl_version", value_new_string(TCL_VERSION));
    watch_precision(interp);
}
