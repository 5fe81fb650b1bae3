#include "commands/builtins.h"

#include "runtime/variable.h"
#include "system/copy.h"
#include "system/file_channel.h"
#include "system/process.h"
#include "system/reflected.h"
#include "value/keyword.h"
#include "value/list.h"
#include "value/string.h"

#include <stdio.h>

#define NO_NEWLINE "-nonewline"

static Status open_pipeline(Interp *interp, Text command, const char *mode_text,
                            Channel **channel) {
    HELD Value list = value_retain(value_new_text(command));
    HELD_LIST List *words = NULL;
    TRY(value_to_list(interp, list, &words));
    OpenMode mode;
    TRY(open_mode_parse(interp, mode_text, &mode));
    int directions = open_mode_directions(mode);
    int flags = TCL_STDERR | TCL_ENFORCE_MODE | (directions & TCL_READABLE ? TCL_STDOUT : 0) |
                (directions & TCL_WRITABLE ? TCL_STDIN : 0);
    TRY(process_open_channel(interp, list_items(words), flags, channel));
    return mode.binary ? channel_set_option(interp, *channel, "-translation", "binary") : TCL_OK;
}

static Status open_command(Interp *interp, Args args) {
    const char *mode = args.count > 2 ? CSTRING(args.at[2]) : "r";
    int permissions = 0666;
    if (args.count > 3)
        TRY(value_to_int(interp, args.at[3], &permissions));
    Text name = TEXT(args.at[1]);
    Channel *channel;
    if (name.at[0] == '|')
        TRY(open_pipeline(interp, (Text){name.at + 1, name.length - 1}, mode, &channel));
    else
        TRY(file_channel_open(interp, args.at[1], mode, permissions, &channel));
    return channel_return(interp, channel);
}

static void trim_final_newline(Interp *interp) {
    Text text = TEXT(interp_result(interp));
    if (text.length > 0 && text.at[text.length - 1] == '\n')
        interp_return(interp, value_new_text((Text){text.at, text.length - 1}));
}

static const char *const sides[] = {"read", "write", NULL};

static Status close_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    if (args.count == 3) {
        int index;
        TRY(keyword_find(interp, args.at[2], sides, "direction", &index));
        int side = index == 0 ? TCL_CLOSE_READ : TCL_CLOSE_WRITE;
        if (channel->mode != side)
            return channel_close_side(interp, channel, side);
    }
    if (channel_unregister(interp, channel) == TCL_OK)
        return interp_return_empty(interp);
    trim_final_newline(interp);
    return TCL_ERROR;
}

static Status find_standard_output(Interp *interp, Channel **channel) {
    *channel = channel_standard(TCL_STDOUT);
    if (LIKELY(*channel && (*channel)->last_user == interp && ((*channel)->mode & TCL_WRITABLE)))
        return TCL_OK;
    HELD Value name = value_retain(value_new_string("stdout"));
    return channel_from_value_for(interp, name, TCL_WRITABLE, channel);
}

static Status puts_command(Interp *interp, Args args) {
    Args words = args_from(args, 1);
    bool newline = true;
    if (words.count > 1 && !value_has_type(words.at[0], &channel_name_type) &&
        value_is(words.at[0], NO_NEWLINE)) {
        newline = false;
        words = args_from(words, 1);
    } else if (words.count == 3) {
        /* The form from before Tcl 7. */
        if (!value_is(words.at[--words.count], "nonewline"))
            return builtin_wrong_args(interp, args);
        newline = false;
    }
    Channel *channel;
    if (words.count == 2)
        TRY(channel_from_value_for(interp, words.at[0], TCL_WRITABLE, &channel));
    else
        TRY(find_standard_output(interp, &channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    if (!channel_write_value(channel, words.at[words.count - 1], newline))
        return channel_fail(interp, channel, "error writing");
    return TCL_OK;
}

/* string_length() would also make an index, which most lines never need. */
static size_t line_length(Value line) {
    bool is_wide = !value_is_immediate(line) && (value_object(line)->privateFacts & FACT_NOT_ASCII);
    return is_wide ? utf8_count(TEXT(line)) : string_length(line);
}

static Status gets_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value_for(interp, args.at[1], TCL_READABLE, &channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    Value line;
    bool found = channel_read_line(channel, &line);
    if (!found && errno != 0)
        return channel_fail(interp, channel, "error reading");
    if (!found)
        line = value_empty();
    if (args.count == 2)
        return interp_return(interp, line);
    int64_t length = found ? (int64_t)line_length(line) : -1;
    TRY(var_assign(interp, args.at[2], line));
    return interp_return_int(interp, length);
}

/* `read` has two forms, and the message shows both. */
static Status read_wrong_args(Interp *interp, Args args) {
    interp_wrong_args(interp, args, 1, "?-nonewline? channelId");
    HELD Value second = value_retain(interp_result(interp));
    interp_wrong_args(interp, args, 1, "channelId ?numChars?");
    HELD Value first = value_retain(interp_result(interp));
    return interp_fail(interp, "TCL WRONGARGS", "%s or %s", CSTRING(first),
                       strchr(CSTRING(second), '"'));
}

static Status read_command(Interp *interp, Args args) {
    bool trim = args.count > 1 && value_is(args.at[1], NO_NEWLINE);
    Args words = args_from(args, trim ? 2 : 1);
    if (words.count == 0 || args.count > 3)
        return read_wrong_args(interp, args);
    Channel *channel;
    TRY(channel_from_value_for(interp, words.at[0], TCL_READABLE, &channel));
    size_t limit = SIZE_MAX;
    if (words.count == 2) {
        int count;
        if (value_to_int(NULL, words.at[1], &count) == TCL_OK && count >= 0)
            limit = (size_t)count;
        else if (!(trim = value_is(words.at[1], "nonewline")))
            return interp_fail(interp, "TCL VALUE NUMBER",
                               "expected non-negative integer but got \"%s\"",
                               CSTRING(words.at[1]));
    }
    HELD_CHANNEL Channel *held = channel_retain(channel);
    Value contents;
    if (!channel_read_value(channel, limit, &contents))
        return channel_fail(interp, channel, "error reading");
    interp_return(interp, contents);
    if (trim)
        trim_final_newline(interp);
    return TCL_OK;
}

static Status flush_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value_for(interp, args.at[1], TCL_WRITABLE, &channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    return channel_flush(channel) ? TCL_OK : channel_fail(interp, channel, "error flushing");
}

static Status eof_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    return interp_return_bool(interp, channel->at_eof);
}

static Status blocked_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value_for(interp, args.at[1], TCL_READABLE, &channel));
    return interp_return_bool(interp, channel->blocked);
}

static Status configure_command(Interp *interp, Args args) {
    if (args.count > 3 && args.count % 2 == 1)
        return builtin_wrong_args(interp, args);
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    if (args.count <= 3) {
        Value value;
        TRY(channel_get_option(interp, channel, args.count == 3 ? CSTRING(args.at[2]) : NULL,
                               &value));
        return interp_return(interp, value);
    }
    HELD_CHANNEL Channel *held = channel_retain(channel);
    for (size_t i = 2; i < args.count; i += 2)
        TRY(channel_set_option(interp, channel, CSTRING(args.at[i]), CSTRING(args.at[i + 1])));
    return TCL_OK;
}

static const char *const origins[] = {"start", "current", "end", NULL};

static Status seek_command(Interp *interp, Args args) {
    static const int whences[] = {SEEK_SET, SEEK_CUR, SEEK_END};
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    int64_t offset;
    TRY(value_to_int64(interp, args.at[2], &offset));
    int origin = 0;
    if (args.count == 4)
        TRY(keyword_find(interp, args.at[3], origins, "origin", &origin));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    if (channel_seek(channel, offset, whences[origin]) < 0)
        return channel_fail(interp, channel, "error during seek on");
    return TCL_OK;
}

static Status tell_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    int64_t position = channel_tell(channel);
    if (channel->message)
        return channel_fail(interp, channel, "error during tell on");
    return interp_return_int(interp, position);
}

static Status truncate_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    int64_t length;
    if (args.count == 3) {
        TRY(value_to_int64(interp, args.at[2], &length));
        if (length < 0)
            return interp_fail(interp, NULL, "cannot truncate to negative length of file");
    } else if ((length = channel_tell(channel)) < 0) {
        return channel_fail(interp, channel, "could not determine current location in");
    }
    if (!channel_truncate(channel, length))
        return channel_fail(interp, channel, "error during truncate on");
    return TCL_OK;
}

static const char *const pending_modes[] = {"input", "output", NULL};

static Status pending_command(Interp *interp, Args args) {
    int is_output;
    TRY(keyword_find(interp, args.at[1], pending_modes, "mode", &is_output));
    Channel *channel;
    TRY(channel_from_value(interp, args.at[2], &channel));
    if (!(channel->mode & (is_output ? TCL_WRITABLE : TCL_READABLE)))
        return interp_return_int(interp, -1);
    size_t count = is_output ? channel_output_buffered(channel) : channel_input_buffered(channel);
    return interp_return(interp, value_new_size(count));
}

static Status names_command(Interp *interp, Args args) {
    return interp_return(interp,
                         channel_names(interp, args.count == 2 ? CSTRING(args.at[1]) : NULL));
}

static Status pipe_command(Interp *interp, UNUSED Args args) {
    Channel *reader, *writer;
    TRY(file_channel_pipe(interp, &reader, &writer));
    channel_register(interp, reader);
    channel_register(interp, writer);
    return interp_return(
        interp, list_new(ARGS(value_new_string(reader->name), value_new_string(writer->name))));
}

static const char *const event_names[] = {"readable", "writable", NULL};

static Status event_command(Interp *interp, Args args) {
    int index;
    TRY(keyword_find(interp, args.at[2], event_names, "event name", &index));
    int direction = index == 0 ? TCL_READABLE : TCL_WRITABLE;
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    if (!(channel->mode & direction))
        return interp_fail(interp, NULL, "channel is not %s", event_names[index]);
    if (args.count == 3) {
        Value script = channel_script(interp, channel, direction);
        return script ? interp_return(interp, script) : TCL_OK;
    }
    channel_set_script(interp, channel, direction, string_is_empty(args.at[3]) ? NULL : args.at[3]);
    return TCL_OK;
}

static const char *const copy_options[] = {"-size", "-command", NULL};

static Status copy_command(Interp *interp, Args args) {
    if (args.count % 2 == 0)
        return builtin_wrong_args(interp, args);
    Channel *from, *to;
    TRY(channel_from_value_for(interp, args.at[1], TCL_READABLE, &from));
    TRY(channel_from_value_for(interp, args.at[2], TCL_WRITABLE, &to));
    int64_t limit = -1;
    Value callback = NULL;
    for (size_t i = 3; i < args.count; i += 2) {
        int is_callback;
        TRY(keyword_find(interp, args.at[i], copy_options, "option", &is_callback));
        if (is_callback)
            callback = args.at[i + 1];
        else
            TRY(value_to_int64(interp, args.at[i + 1], &limit));
    }
    return copy_channel(interp, from, to, limit, callback);
}

static Status create_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(reflected_channel_create(interp, args.at[1], args.at[2], &channel));
    return channel_return(interp, channel);
}

static Status post_event_command(Interp *interp, Args args) {
    return reflected_channel_post(interp, args.at[1], args.at[2]);
}

static Status push_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    HELD_CHANNEL Channel *held = channel_retain(channel);
    TRY(reflected_transform_push(interp, channel, args.at[2]));
    return interp_return_string(interp, channel->name);
}

static Status pop_command(Interp *interp, Args args) {
    Channel *channel;
    TRY(channel_from_value(interp, args.at[1], &channel));
    return channel_unstack(interp, channel);
}

static const char *const no_newline_option[] = {NO_NEWLINE, NULL};
static const char *const configure_options[] = {
    "-blocking", "-buffering", "-buffersize", "-encoding", "-eofchar", "-translation", NULL};

/* The commands that are also subcommands of `chan`, four of them under another name. */
// clang-format off
#define COMMON_ROWS(blocked, configure, copy, event)                                               \
    {blocked, "channelId", 1, 1, blocked_command,                                                  \
     "Test whether the last read ran out of input", NULL},                                         \
    {"close", "channelId ?direction?", 1, 2, close_command,                                        \
     "Close a channel, or one side of it", sides},                                                 \
    {configure, "channelId ?-option value ...?", 1, MANY, configure_command,                       \
     "Get or set a channel's options", configure_options},                                         \
    {copy, "input output ?-size size? ?-command callback?", 2, 6, copy_command,                    \
     "Copy data from one channel to another", copy_options},                                       \
    {"eof", "channelId", 1, 1, eof_command, "Test whether the last read met the end", NULL},       \
    {event, "channelId event ?script?", 2, 3, event_command,                                       \
     "Run a script whenever a channel is ready", event_names},                                     \
    {"flush", "channelId", 1, 1, flush_command, "Write out a channel's buffered output", NULL},    \
    {"gets", "channelId ?varName?", 1, 2, gets_command, "Read a line", NULL},                      \
    {"puts", "?-nonewline? ?channelId? string", 1, 3, puts_command,                                \
     "Write a line", no_newline_option},                                                           \
    {"read", "?-nonewline? channelId ?numChars?", 0, MANY, read_command,                           \
     "Read some characters, or all that are left", no_newline_option},                             \
    {"seek", "channelId offset ?origin?", 2, 3, seek_command,                                      \
     "Move to another position in a channel", origins},                                            \
    {"tell", "channelId", 1, 1, tell_command, "Give the position in a channel", NULL}
// clang-format on

static const Builtin channel_builtins[] = {
    COMMON_ROWS("fblocked", "fconfigure", "fcopy", "fileevent"),
    {"open", "fileName ?access? ?permissions?", 1, 3, open_command,
     "Open a file or a pipeline as a channel", NULL},
    {0},
};

static const Builtin chan_subcommands[] = {
    COMMON_ROWS("blocked", "configure", "copy", "event"),
    {"create", "mode cmdprefix", 2, 2, create_command, "Make a channel that a command implements",
     NULL},
    {"names", "?pattern?", 0, 1, names_command, "List the open channels", NULL},
    {"pending", "mode channelId", 2, 2, pending_command, "Count the buffered bytes", pending_modes},
    {"pipe", "", 0, 0, pipe_command, "Make a pipe, and give its two ends", NULL},
    {"pop", "channel", 1, 1, pop_command, "Remove a channel's newest transform", NULL},
    {"postevent", "channel eventspec", 2, 2, post_event_command,
     "Announce that a channel made by a command is ready", NULL},
    {"push", "channel cmdprefix", 2, 2, push_command, "Add a transform that a command implements",
     NULL},
    {"truncate", "channelId ?length?", 1, 2, truncate_command, "Cut a file to a length", NULL},
    {0},
};

void channel_commands_install(Interp *interp) {
    builtin_install(interp, "::", channel_builtins);
    builtin_install_ensemble(interp, "chan", "::tcl::chan", "Work with channels", chan_subcommands);
}
