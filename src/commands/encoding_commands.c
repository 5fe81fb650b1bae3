#include "commands/builtins.h"

#include "commands/support.h"
#include "system/encoding.h"
#include "value/bytes.h"

/* The encoding that comes before the data, or NULL for the system's. */
static Status optional_encoding(Interp *interp, Args args, Encoding **encoding) {
    *encoding = NULL;
    return args.count == 3 ? encoding_from_value(interp, args.at[1], encoding) : TCL_OK;
}

static Status convert_from_command(Interp *interp, Args args) {
    Encoding *encoding;
    TRY(optional_encoding(interp, args, &encoding));
    BUFFER(text);
    encoding_decode(encoding, bytes_text(BYTES(args.at[args.count - 1])), &text);
    return interp_return_buffer(interp, &text);
}

static Status convert_to_command(Interp *interp, Args args) {
    Encoding *encoding;
    TRY(optional_encoding(interp, args, &encoding));
    BUFFER(bytes);
    encoding_encode(encoding, TEXT(args.at[args.count - 1]), &bytes);
    return interp_return_bytes(interp, &bytes);
}

static Status dirs_command(Interp *interp, Args args) {
    if (args.count == 2 && !encoding_set_directories(args.at[1]))
        return interp_fail(interp, "TCL OPERATION ENCODING BADPATH",
                           "expected directory list but got \"%s\"", CSTRING(args.at[1]));
    return interp_return(interp, encoding_directories());
}

static Status names_command(Interp *interp, UNUSED Args args) {
    return interp_return(interp, encoding_names());
}

static Status system_command(Interp *interp, Args args) {
    if (args.count == 2)
        return encoding_set_system(interp, CSTRING(args.at[1]));
    return interp_return_string(interp, encoding_name(NULL));
}

static const Builtin encoding_subcommands[] = {
    {"convertfrom", "?encoding? data", 1, 2, convert_from_command, "Decode bytes into text", NULL},
    {"convertto", "?encoding? data", 1, 2, convert_to_command, "Encode text as bytes", NULL},
    {"dirs", "?dirList?", 0, 1, dirs_command, "Get or set where encoding files are sought", NULL},
    {"names", "", 0, 0, names_command, "List the available encodings", NULL},
    {"system", "?encoding?", 0, 1, system_command, "Get or set the encoding of the system", NULL},
    {0},
};

void encoding_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "encoding", "::tcl::encoding",
                             "Convert between text and bytes", encoding_subcommands);
}
