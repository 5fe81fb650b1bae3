#include "commands/builtins.h"
#include "commands/support.h"
#include "runtime/ensemble.h"
#include "runtime/variable.h"
#include "value/armor.h"
#include "value/keyword.h"
#include "value/list.h"
#include "value/pack.h"

static Status format_command(Interp *interp, Args args) {
    BUFFER(out);
    TRY(pack_values(interp, TEXT(args.at[1]), args_from(args, 2), &out));
    return interp_return_bytes(interp, &out);
}

/* No variable is set until the data has been read, as a trace could change the data's type. */
static Status scan_command(Interp *interp, Args args) {
    Args names = args_from(args, 3);
    Value list;
    TRY(list_with_capacity(interp, names.count, &list));
    HELD Value found = value_retain(list);
    TRY(unpack_values(interp, TEXT(args.at[2]), BYTES(args.at[1]), names.count, found));
    Args values = list_items(value_peek_list(found));
    for (size_t i = 0; i < values.count; i++)
        TRY(var_assign(interp, names.at[i], values.at[i]));
    return interp_return(interp, value_new_size(values.count));
}

/* --- Encoding --- */

static const char *const encode_options[] = {"-maxlen", "-wrapchar", NULL};
static const char *const decode_options[] = {"-strict", NULL};

/* `room` may come to hold the text of the line's end. */
static Status read_wrapping(Interp *interp, Args args, int min_length, int max_length,
                            Wrapping *wrapping, NumberText *room) {
    if (args.count % 2 != 0)
        return builtin_wrong_args(interp, args);
    for (size_t i = 1; i + 1 < args.count; i += 2) {
        int option, length;
        TRY(option_find_exact(interp, args.at[i], encode_options, &option));
        if (option == 1) {
            wrapping->line_end = value_text(args.at[i + 1], room);
            continue;
        }
        TRY(value_to_int(interp, args.at[i + 1], &length));
        if (length < min_length || length > max_length)
            return interp_fail(interp, "TCL BINARY ENCODE LINE_LENGTH", "line length out of range");
        wrapping->line_length = (size_t)length;
    }
    return TCL_OK;
}

static Status encode_hex_command(Interp *interp, Args args) {
    BUFFER(out);
    armor_encode_hex(BYTES(args.at[1]), &out);
    return interp_return_buffer(interp, &out);
}

static Status encode_base64_command(Interp *interp, Args args) {
    Wrapping wrapping = {0, text_of("\n")};
    NumberText room;
    TRY(read_wrapping(interp, args, 0, MANY, &wrapping, &room));
    BUFFER(out);
    armor_encode_base64(BYTES(args.at[args.count - 1]), wrapping, &out);
    return interp_return_buffer(interp, &out);
}

static Status encode_uuencode_command(Interp *interp, Args args) {
    Wrapping wrapping = {UUENCODE_USUAL_LINE, text_of("\n")};
    NumberText room;
    TRY(read_wrapping(interp, args, UUENCODE_MIN_LINE, UUENCODE_MAX_LINE, &wrapping, &room));
    const char *rest = wrapping.line_end.at + strspn(wrapping.line_end.at, "\t\v\f\r");
    if (*rest != '\0' && strcmp(rest, "\n") != 0) {
        return interp_fail(interp, "TCL BINARY ENCODE WRAPCHAR",
                           "invalid wrapchar; will defeat decoding");
    }
    BUFFER(out);
    armor_encode_uuencode(BYTES(args.at[args.count - 1]), wrapping, &out);
    return interp_return_buffer(interp, &out);
}

/* --- Decoding --- */

static Status decode(Interp *interp, Args args, ArmorDecoder *decoder) {
    bool strict = args.count == 3;
    int option;
    if (strict)
        TRY(option_find_exact(interp, args.at[1], decode_options, &option));
    BUFFER(out);
    TRY(decoder(interp, TEXT(args.at[args.count - 1]), strict, &out));
    return interp_return_bytes(interp, &out);
}

static Status decode_hex_command(Interp *interp, Args args) {
    return decode(interp, args, armor_decode_hex);
}

static Status decode_base64_command(Interp *interp, Args args) {
    return decode(interp, args, armor_decode_base64);
}

static Status decode_uuencode_command(Interp *interp, Args args) {
    return decode(interp, args, armor_decode_uuencode);
}

static const Builtin binary_builtins[] = {
    {"format", "formatString ?arg ...?", 1, MANY, format_command, "Pack values into bytes", NULL},
    {"scan", "value formatString ?varName ...?", 2, MANY, scan_command,
     "Unpack bytes into variables", NULL},
    {0},
};

static const Builtin encode_builtins[] = {
    {"hex", "data", 1, 1, encode_hex_command, "Write bytes in hexadecimal", NULL},
    {"uuencode", "?-maxlen len? ?-wrapchar char? data", 1, MANY, encode_uuencode_command,
     "Write bytes as the lines of uuencode", encode_options},
    {"base64", "?-maxlen len? ?-wrapchar char? data", 1, MANY, encode_base64_command,
     "Write bytes in base64", encode_options},
    {0},
};

static const Builtin decode_builtins[] = {
    {"hex", "?options? data", 1, 2, decode_hex_command, "Read bytes from hexadecimal",
     decode_options},
    {"uuencode", "?options? data", 1, 2, decode_uuencode_command,
     "Read bytes from the lines of uuencode", decode_options},
    {"base64", "?options? data", 1, 2, decode_base64_command, "Read bytes from base64",
     decode_options},
    {0},
};

static void install_direction(Interp *interp, const char *subcommand, const char *name,
                              const char *summary, const Builtin *rows) {
    builtin_install_ensemble(interp, name, name, summary, rows);
    builtin_map_subcommand(interp, "binary", subcommand, name);
    Ensemble *ensemble = command_ensemble(command_find(interp->global, text_of(name)));
    EnsembleOptions options = ensemble_options(ensemble);
    options.prefixes = false;
    ensemble_configure(ensemble, options);
}

void binary_commands_install(Interp *interp) {
    builtin_install_ensemble(interp, "binary", "::tcl::binary", "Work with bytes", binary_builtins);
    install_direction(interp, "encode", "::tcl::binary::encode", "Write bytes as text",
                      encode_builtins);
    install_direction(interp, "decode", "::tcl::binary::decode", "Read bytes from text",
                      decode_builtins);
}
