#include "commands/builtins.h"
#include "runtime/variable.h"
#include "value/list.h"
#include "value/scan.h"

static Status return_values(Interp *interp, const ScanResult *result) {
    if (result->ran_out)
        return TCL_OK;
    Value list;
    TRY(list_with_capacity(interp, result->count, &list));
    for (size_t i = 0; i < result->count; i++)
        list_push(list, result->values[i] ? result->values[i] : value_empty());
    return interp_return(interp, list);
}

/* Every variable is tried, and the first that fails gives the error. */
static Status assign_values(Interp *interp, const ScanResult *result, Args names) {
    Status status = TCL_OK;
    int64_t assigned = 0;
    for (size_t i = 0; i < result->count; i++) {
        if (!result->values[i])
            continue;
        assigned++;
        unsigned options = status == TCL_OK ? 0 : VAR_QUIET;
        if (var_set(interp, names.at[i], NULL, result->values[i], options, NULL) != TCL_OK)
            status = TCL_ERROR;
    }
    TRY(status);
    return interp_return_int(interp, result->ran_out ? -1 : assigned);
}

static Status scan_command(Interp *interp, Args args) {
    Args names = args_from(args, 3);
    SCOPED(scan_result_free) ScanResult result = {0};
    TRY(scan_text(interp, TEXT(args.at[1]), args.at[2], names.count, &result));
    return names.count > 0 ? assign_values(interp, &result, names) : return_values(interp, &result);
}

static const Builtin scan_builtins[] = {
    {"scan", "string format ?varName ...?", 2, MANY, scan_command,
     "Pick values out of text, in the manner of sscanf", NULL},
    {0},
};

void scan_commands_install(Interp *interp) {
    builtin_install(interp, "::", scan_builtins);
}
