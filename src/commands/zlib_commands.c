#include "commands/zlib_commands.h"

#include "commands/builtins.h"
#include "commands/pkgconfig.h"
#include "commands/support.h"
#include "runtime/command.h"
#include "runtime/package.h"
#include "runtime/variable.h"
#include "value/bytes.h"
#include "value/dict.h"
#include "value/keyword.h"

typedef struct {
    const char *name;
    bool compresses;
    int format;
    const char *const *stream_options;
} Mode;

static const char *const compress_options[] = {"-dictionary", "-level", NULL};
static const char *const expand_options[] = {"-dictionary", NULL};
static const char *const gzip_options[] = {"-header", "-level", NULL};
static const char *const no_options[] = {NULL};

enum { COMPRESS, DECOMPRESS, DEFLATE, GUNZIP, GZIP, INFLATE };

static const Mode modes[] = {
    {"compress", true, TCL_ZLIB_FORMAT_ZLIB, compress_options},
    {"decompress", false, TCL_ZLIB_FORMAT_ZLIB, expand_options},
    {"deflate", true, TCL_ZLIB_FORMAT_RAW, compress_options},
    {"gunzip", false, TCL_ZLIB_FORMAT_GZIP, no_options},
    {"gzip", true, TCL_ZLIB_FORMAT_GZIP, gzip_options},
    {"inflate", false, TCL_ZLIB_FORMAT_RAW, expand_options},
    {0},
};

static CompressionSettings settings_for(int mode) {
    return (CompressionSettings){modes[mode].compresses, modes[mode].format,
                                 .level = TCL_ZLIB_COMPRESS_DEFAULT};
}

static Status find_mode(Interp *interp, Value word, int *mode) {
    return keyword_find_row(interp, word, modes, sizeof *modes, "mode", KEYWORD_ABBREVIATED, mode);
}

static Status read_level(Interp *interp, Value word, int *level) {
    TRY(value_to_int(interp, word, level));
    if (*level < 0 || *level > 9)
        return interp_fail(interp, "TCL VALUE COMPRESSIONLEVEL", "level must be 0 to 9");
    return TCL_OK;
}

/* The size is only a hint, and buffers grow by themselves. */
static Status check_buffer_size(Interp *interp, Value word, int least) {
    int size;
    TRY(value_to_int(interp, word, &size));
    if (size < least || size > 65536)
        return interp_fail(interp, "TCL VALUE BUFFERSIZE", "buffer size must be %d to 65536",
                           least);
    return TCL_OK;
}

static Status apply_option(Interp *interp, const char *option, Value value,
                           CompressionSettings *settings) {
    int limit;
    if (strcmp(option, "-dictionary") == 0)
        settings->dictionary = value;
    else if (strcmp(option, "-header") == 0)
        settings->header = value;
    else if (strcmp(option, "-limit") == 0)
        return value_to_int(interp, value, &limit);
    else
        return read_level(interp, value, &settings->level);
    return TCL_OK;
}

static Status read_options(Interp *interp, Args words, const char *const *options,
                           CompressionSettings *settings) {
    for (size_t i = 0; i < words.count; i += 2) {
        int index;
        TRY(keyword_find(interp, words.at[i], options, "option", &index));
        if (i + 1 == words.count)
            return interp_fail(interp, "TCL ZIP NOVAL", "value missing for %s option",
                               options[index]);
        if (apply_option(interp, options[index], words.at[i + 1], settings) != TCL_OK) {
            error_add_info(interp, "\n    (in %s option)", options[index]);
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

static Status return_converted(Interp *interp, CompressionSettings settings, Value data,
                               Value header) {
    Value result;
    TRY(compression_convert(interp, settings, data, header, &result));
    return interp_return(interp, result);
}

static Status convert(Interp *interp, Args args, int mode) {
    CompressionSettings settings = settings_for(mode);
    if (args.count == 3)
        TRY(settings.compresses ? read_level(interp, args.at[2], &settings.level)
                                : check_buffer_size(interp, args.at[2], 16));
    return return_converted(interp, settings, args.at[1], NULL);
}

static Status compress_command(Interp *interp, Args args) {
    return convert(interp, args, COMPRESS);
}

static Status decompress_command(Interp *interp, Args args) {
    return convert(interp, args, DECOMPRESS);
}

static Status deflate_command(Interp *interp, Args args) {
    return convert(interp, args, DEFLATE);
}

static Status inflate_command(Interp *interp, Args args) {
    return convert(interp, args, INFLATE);
}

static Status gzip_command(Interp *interp, Args args) {
    if (args.count % 2)
        return builtin_wrong_args(interp, args);
    CompressionSettings settings = settings_for(GZIP);
    TRY(read_options(interp, args_from(args, 2), gzip_options, &settings));
    return return_converted(interp, settings, args.at[1], NULL);
}

static const char *const gunzip_options[] = {"-buffersize", "-headerVar", NULL};

static Status gunzip_command(Interp *interp, Args args) {
    if (args.count % 2)
        return builtin_wrong_args(interp, args);
    Value variable = NULL;
    for (size_t i = 2; i < args.count; i += 2) {
        int is_variable;
        TRY(keyword_find(interp, args.at[i], gunzip_options, "option", &is_variable));
        if (is_variable)
            variable = args.at[i + 1];
        else
            TRY(check_buffer_size(interp, args.at[i + 1], 16));
    }
    HELD Value header = value_retain(dict_new());
    TRY(return_converted(interp, settings_for(GUNZIP), args.at[1], header));
    return variable ? var_assign(interp, variable, header) : TCL_OK;
}

static Status checksum(Interp *interp, Args args, uLong (*update)(uLong, const Bytef *, uInt)) {
    int start = (int)update(0, NULL, 0);
    if (args.count == 3)
        TRY(value_to_int(interp, args.at[2], &start));
    Text bytes = bytes_text(BYTES(args.at[1]));
    return interp_return_int(
        interp, (uint32_t)update((uint32_t)start, (const Bytef *)bytes.at, (uInt)bytes.length));
}

static Status adler32_command(Interp *interp, Args args) {
    return checksum(interp, args, adler32);
}

static Status crc32_command(Interp *interp, Args args) {
    return checksum(interp, args, crc32);
}

static const char *const push_options[] = {"-dictionary", "-header", "-level", "-limit", NULL};

static Status push_command(Interp *interp, Args args) {
    static const char *const output_options[] = {"-dictionary", "-header", "-level", NULL};
    int mode;
    TRY(find_mode(interp, args.at[1], &mode));
    CompressionSettings settings = settings_for(mode);
    Channel *channel;
    TRY(channel_from_value(interp, args.at[2], &channel));
    if (settings.compresses && !(channel->mode & TCL_WRITABLE))
        return interp_fail(interp, "TCL ZIP UNWRITABLE",
                           "compression may only be applied to writable channels");
    if (!settings.compresses && !(channel->mode & TCL_READABLE))
        return interp_fail(interp, "TCL ZIP UNREADABLE",
                           "decompression may only be applied to readable channels");
    TRY(read_options(interp, args_from(args, 3),
                     settings.compresses ? output_options : push_options, &settings));
    if (settings.dictionary && settings.format == TCL_ZLIB_FORMAT_GZIP)
        return interp_fail(interp, "TCL ZIP BADOPT",
                           "a compression dictionary may not be set in the gzip format");
    TRY(compression_push(interp, channel, settings));
    return interp_return(interp, args.at[2]);
}

enum { BUFFER_OPTION, DICTIONARY_OPTION, FINALIZE_OPTION, FLUSH_OPTION, FULL_FLUSH_OPTION };
static const char *const add_options[] = {"-buffer", "-dictionary", "-finalize",
                                          "-flush",  "-fullflush",  NULL};

/* `first_option` is the first of `add_options` that may be used. */
static Status stream_put(Interp *interp, Compression *stream, Args words, int first_option) {
    static const int flushes[] = {
        [FINALIZE_OPTION] = TCL_ZLIB_FINALIZE, TCL_ZLIB_FLUSH, TCL_ZLIB_FULLFLUSH};
    int flush = TCL_ZLIB_NO_FLUSH;
    for (size_t i = 0; i + 1 < words.count; i++) {
        int option;
        TRY(keyword_find(interp, words.at[i], add_options + first_option, "option", &option));
        option += first_option;
        if (flushes[option] && flush)
            return interp_fail(
                interp, "TCL ZIP EXCLUSIVE",
                "\"-flush\", \"-fullflush\" and \"-finalize\" options are mutually exclusive");
        if (flushes[option])
            flush = flushes[option];
        else if (++i + 1 == words.count)
            return interp_fail(interp, "TCL ZIP NOVAL", "\"%s\" option must be followed by %s",
                               add_options[option],
                               option == BUFFER_OPTION ? "integer decompression buffersize"
                                                       : "compression dictionary bytes");
        else if (option == BUFFER_OPTION)
            TRY(check_buffer_size(interp, words.at[i], 1));
        else
            compression_set_dictionary(stream, bytes_text(BYTES(words.at[i])));
    }
    return compression_put(interp, stream, bytes_text(BYTES(words.at[words.count - 1])), flush);
}

static Status stream_get(Interp *interp, Compression *stream, Value count) {
    int limit = -1;
    if (count)
        TRY(value_to_int(interp, count, &limit));
    BUFFER(bytes);
    TRY(compression_get(interp, stream, limit < 0 ? SIZE_MAX : (size_t)limit, &bytes));
    return interp_return_bytes(interp, &bytes);
}

static Status stream_header(Interp *interp, const Compression *stream) {
    if (stream->compresses || stream->format != TCL_ZLIB_FORMAT_GZIP)
        return interp_fail(interp, "TCL ZIP BADOP",
                           "only gunzip streams can produce header information");
    Value header = dict_new();
    compression_describe_header(stream, header);
    return interp_return(interp, header);
}

static Status run_stream(Interp *interp, Args args, void *data) {
    enum { ADD, CHECKSUM, CLOSE, AT_END, FINALIZE, FLUSH, FULL_FLUSH, GET, HEADER, PUT, RESET };
    static const char *const methods[] = {"add",      "checksum", "close",     "eof",
                                          "finalize", "flush",    "fullflush", "get",
                                          "header",   "put",      "reset",     NULL};
    Compression *stream = data;
    if (args.count < 2)
        return interp_wrong_args(interp, args, 1, "option data ?...?");
    int method;
    TRY(keyword_find(interp, args.at[1], methods, "option", &method));
    Args words = args_from(args, 2);
    if (method == ADD || method == PUT ? words.count == 0 : words.count > (method == GET))
        return interp_wrong_args(interp, args, 2,
                                 method == GET      ? "?count?"
                                 : words.count == 0 ? "?-option ...? data"
                                                    : "");
    switch (method) {
    case ADD:
        TRY(stream_put(interp, stream, words, BUFFER_OPTION));
        return stream_get(interp, stream, NULL);
    case PUT: return stream_put(interp, stream, words, DICTIONARY_OPTION);
    case GET: return stream_get(interp, stream, words.count ? words.at[0] : NULL);
    case CHECKSUM: return interp_return(interp, value_new_size(stream->z.adler));
    case AT_END: return interp_return_bool(interp, stream->ended);
    case FINALIZE: return compression_put(interp, stream, text_of(""), TCL_ZLIB_FINALIZE);
    case FLUSH: return compression_put(interp, stream, text_of(""), TCL_ZLIB_FLUSH);
    case FULL_FLUSH: return compression_put(interp, stream, text_of(""), TCL_ZLIB_FULLFLUSH);
    case HEADER: return stream_header(interp, stream);
    case RESET: return compression_reset(interp, stream);
    default: command_delete(stream->command); return TCL_OK;
    }
}

static void free_stream(void *stream) {
    compression_free(stream);
}

Status zlib_create_stream_command(Interp *interp, Compression *stream) {
    static THREAD_LOCAL size_t count;
    HELD Value name = value_retain(value_printf("::tcl::zlib::streamcmd_%zu", ++count));
    Command *command = command_create(interp, TEXT(name), run_stream, stream, free_stream);
    if (!command) {
        compression_free(stream);
        return interp_fail(interp, NULL, "can't create a stream in a deleted interpreter");
    }
    stream->command = command;
    return TCL_OK;
}

static Status stream_command(Interp *interp, Args args) {
    if (args.count % 2)
        return builtin_wrong_args(interp, args);
    int mode;
    TRY(find_mode(interp, args.at[1], &mode));
    CompressionSettings settings = settings_for(mode);
    TRY(read_options(interp, args_from(args, 2), modes[mode].stream_options, &settings));
    Compression *stream;
    TRY(compression_new(interp, settings, &stream));
    TRY(zlib_create_stream_command(interp, stream));
    return interp_return(interp, command_full_name(stream->command));
}

static const Builtin zlib_subcommands[] = {
    {"adler32", "data ?startValue?", 1, 2, adler32_command, "Compute an Adler-32 checksum", NULL},
    {"compress", "data ?level?", 1, 2, compress_command, "Compress into the zlib format", NULL},
    {"crc32", "data ?startValue?", 1, 2, crc32_command, "Compute a CRC-32 checksum", NULL},
    {"decompress", "data ?bufferSize?", 1, 2, decompress_command, "Expand from the zlib format",
     NULL},
    {"deflate", "data ?level?", 1, 2, deflate_command, "Compress with no header", NULL},
    {"gunzip", "data ?-headerVar varName?", 1, 5, gunzip_command, "Expand from the gzip format",
     gunzip_options},
    {"gzip", "data ?-level level? ?-header header?", 1, 5, gzip_command,
     "Compress into the gzip format", gzip_options},
    {"inflate", "data ?bufferSize?", 1, 2, inflate_command, "Expand data that has no header", NULL},
    {"push", "mode channel ?options...?", 2, MANY, push_command,
     "Compress or expand what passes through a channel", push_options},
    {"stream", "mode ?-option value...?", 1, MANY, stream_command,
     "Make a command that compresses or expands piece by piece", NULL},
    {0},
};

static Status zlib_command(Interp *interp, Args args) {
    return builtin_dispatch(interp, args, zlib_subcommands, "command");
}

static const char *const zlib_words[] = {"adler32", "compress", "crc32", "decompress",
                                         "deflate", "gunzip",   "gzip",  "inflate",
                                         "push",    "stream",   NULL};

static const Builtin zlib_builtins[] = {
    {"zlib", "command arg ?...?", 1, MANY, zlib_command, "Compress, expand and checksum data",
     zlib_words},
    {0},
};

static Status pkgconfig_command(Interp *interp, Args args) {
    HELD Value settings = value_retain(dict_new());
    dict_put_named(settings, "zlibVersion", value_new_string(zlibVersion()));
    return pkgconfig_answer(interp, args, settings);
}

static const Builtin support_builtins[] = {
    {"pkgconfig", "subcommand ?arg?", 1, 2, pkgconfig_command, "Tell which zlib is in use",
     pkgconfig_words},
    {0},
};

void zlib_commands_install(Interp *interp) {
    builtin_install(interp, "::zlib", support_builtins);
    builtin_install(interp, "::", zlib_builtins);
    package_provide(interp, "zlib", "2.0.1", NULL);
}
