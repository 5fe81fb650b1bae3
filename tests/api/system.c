/* Channels, files and events. */
#include "support.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

TEST(file_is_written_and_read) {
    char name[] = "channel-XXXXXX", bytes[4];
    close(mkstemp(name));
    Tcl_Channel channel = Tcl_OpenFileChannel(interp, name, "w+", 0600);
    ASSERT_OK(Tcl_SetChannelOption(interp, channel, "-encoding", "iso8859-1"));
    ck_assert_int_eq(Tcl_Write(channel, "one\n", -1), 4);
    Tcl_WriteChars(channel, "\xc3\xa9\n", -1);
    Tcl_WriteObj(channel, keep(Tcl_NewIntObj(12345)));
    ck_assert(Tcl_OutputBuffered(channel) == 11 && Tcl_Flush(channel) == TCL_OK);
    ck_assert(Tcl_Tell(channel) == 11 && Tcl_Seek(channel, 0, SEEK_SET) == 0);

    Tcl_Obj *text = string(">");
    ck_assert_int_eq(Tcl_GetsObj(channel, text), 3);
    ck_assert_int_eq(Tcl_GetsObj(channel, text), 1);
    ck_assert(Tcl_Read(channel, bytes, 2) == 2 && Tcl_Ungets(channel, "!", 1, 0) == 1);
    ck_assert(Tcl_ReadChars(channel, text, -1, 1) == 4 && Tcl_Eof(channel));
    ASSERT_TEXT(text, ">one\xc3\xa9!345");

    Tcl_DString option;
    Tcl_DStringInit(&option);
    ASSERT_OK(Tcl_GetChannelOption(interp, channel, "-buffering", &option));
    ck_assert_str_eq(Tcl_DStringValue(&option), "full");
    ASSERT_OK(Tcl_Close(interp, channel));

    Tcl_StatBuf facts;
    ck_assert(Tcl_FSStat(string(name), &facts) == 0 && Tcl_GetSizeFromStat(&facts) == 11);
    ck_assert_int_eq(Tcl_FSDeleteFile(string(name)), TCL_OK);
    ck_assert(Tcl_FSAccess(string(name), F_OK) == -1 && Tcl_GetErrno() == ENOENT);
    ck_assert_str_eq(Tcl_PosixError(interp), "no such file or directory");
}

/* A channel that gives "ab" and then ends, and notes what it is given. */
static int give_input(ClientData text, char *bytes, UNUSED int size, UNUSED int *error) {
    int length = (int)strlen(text);
    memcpy(bytes, text, (size_t)length);
    *(char *)text = '\0';
    return length;
}

static int note_output(UNUSED ClientData data, const char *bytes, int size, UNUSED int *error) {
    note("%.*s", size, bytes);
    return size;
}

static int note_close(UNUSED ClientData data, UNUSED Tcl_Interp *closer) {
    note("closed");
    return 0;
}

static void watch_nothing(UNUSED ClientData data, UNUSED int mask) {}

static int write_doubled(ClientData below, const char *bytes, int size, UNUSED int *error) {
    Tcl_WriteRaw(below, bytes, size);
    return Tcl_WriteRaw(below, bytes, size);
}

#define CHANNEL_TYPE(name, output)                                                     \
    {                                                                                  \
        .typeName = (name), .version = TCL_CHANNEL_VERSION_5, .closeProc = note_close, \
        .inputProc = give_input, .outputProc = (output), .watchProc = watch_nothing    \
    }

TEST(channel_of_our_own) {
    static const Tcl_ChannelType device = CHANNEL_TYPE("device", note_output);
    static const Tcl_ChannelType doubler = CHANNEL_TYPE("doubler", write_doubled);
    char input[] = "ab";
    int mode = TCL_READABLE | TCL_WRITABLE;
    Tcl_Channel channel = Tcl_CreateChannel(&device, "mine", input, mode);
    Tcl_RegisterChannel(interp, channel);
    Tcl_CreateCloseHandler(channel, note_data, "closing");
    ck_assert(Tcl_GetChannel(interp, "mine", &mode) == channel);
    ck_assert(Tcl_GetChannelType(channel) == &device &&
              Tcl_GetChannelInstanceData(channel) == input);
    ASSERT_SCRIPT("puts -nonewline mine x; flush mine; read mine", "ab");

    Tcl_Channel top = Tcl_StackChannel(interp, &doubler, channel, mode, channel);
    ck_assert(Tcl_GetTopChannel(channel) == top && Tcl_GetStackedChannel(top) == channel);
    RUN("puts -nonewline mine y; flush mine");
    ASSERT_OK(Tcl_UnstackChannel(interp, top));
    RUN("close mine");
    ck_assert_str_eq(notes(), "x y y closed closing closed");
}

static void note_readable(ClientData channel, int mask) {
    Tcl_Obj *line = string("");
    Tcl_GetsObj(channel, line);
    note("%d:%s", mask, Tcl_GetString(line));
}

TEST(handler_hears_of_input) {
    Tcl_Channel reader, writer;
    ASSERT_OK(Tcl_CreatePipe(interp, &reader, &writer, 0));
    Tcl_CreateChannelHandler(reader, TCL_READABLE, note_readable, reader);
    ck_assert(!Tcl_DoOneEvent(TCL_DONT_WAIT));
    Tcl_WriteChars(writer, "hello\n", -1);
    Tcl_Flush(writer);
    ck_assert(Tcl_DoOneEvent(TCL_ALL_EVENTS));
    ck_assert_str_eq(notes(), "2:hello");
    ck_assert_ptr_eq(Tcl_GetChannel(interp, "stderr", NULL), Tcl_GetStdChannel(TCL_STDERR));
}

TEST(file_names) {
    Tcl_Obj *parts[] = {string("b"), string("../c")};
    Tcl_Obj *path = keep(Tcl_FSJoinToPath(string("/no-such"), 2, parts));
    int count;
    ASSERT_TEXT(path, "/no-such/b/../c");
    ASSERT_TEXT(Tcl_FSGetNormalizedPath(interp, path), "/no-such/c");
    ck_assert(Tcl_FSEqualPaths(path, string("/no-such/c")));
    ASSERT_TEXT(keep(Tcl_FSSplitPath(string("/a//b"), &count)), "/ a b");
    ck_assert(count == 3 && Tcl_GetPathType("a/b") == TCL_PATH_RELATIVE);
    Tcl_DString name;
    RUN("set env(HOME) /home/someone");
    ck_assert_str_eq(Tcl_TranslateFileName(interp, "~/x", &name), "/home/someone/x");
    ASSERT_SCRIPT("pwd", Tcl_GetCwd(interp, &name));
    Tcl_DStringFree(&name);
}

TEST(trees_are_copied_searched_and_removed) {
    char name[] = "tree-XXXXXX";
    ck_assert_int_eq(Tcl_Chdir(mkdtemp(name)), 0);
    Tcl_Obj *culprit, *found = string("");
    ASSERT_OK(Tcl_FSCreateDirectory(string("a")));
    RUN("close [open a/one w]; file mkdir a/other");
    ASSERT_OK(Tcl_FSCopyFile(string("a/one"), string("a/two")));
    ASSERT_OK(Tcl_FSCopyDirectory(string("a"), string("b"), &culprit));
    ck_assert_ptr_nonnull(Tcl_FSLink(string("c"), string("b"), TCL_CREATE_SYMBOLIC_LINK));
    Tcl_Obj *target = Tcl_FSLink(string("c"), NULL, 0);
    ASSERT_TEXT(target, "b");
    Tcl_DecrRefCount(target);
    Tcl_GlobTypeData files = {.type = TCL_GLOB_TYPE_FILE};
    ASSERT_OK(Tcl_FSMatchInDirectory(interp, found, string("b"), "o*", &files));
    ASSERT_OK(Tcl_FSMatchInDirectory(interp, found, string("b/two"), NULL, &files));
    ASSERT_TEXT(found, "b/one b/two");

    ck_assert_int_eq(Tcl_Chdir(".."), 0);
    ck_assert(Tcl_FSRemoveDirectory(string(name), 0, &culprit) != TCL_OK && errno == EEXIST);
    Tcl_DecrRefCount(culprit);
    ASSERT_OK(Tcl_FSRemoveDirectory(string(name), 1, &culprit));
    ck_assert_int_eq(Tcl_Access(name, F_OK), -1);
}

typedef struct {
    Tcl_Event head;
    const char *name;
} NamedEvent;

static int note_event(Tcl_Event *event, UNUSED int flags) {
    note("%s", ((NamedEvent *)event)->name);
    return 1;
}

static void queue(const char *name, Tcl_QueuePosition position) {
    NamedEvent *event = ckalloc(sizeof *event);
    *event = (NamedEvent){{note_event, NULL}, name};
    Tcl_QueueEvent(&event->head, position);
}

TEST(events_come_in_order) {
    Tcl_DoWhenIdle(note_data, "idle");
    Tcl_CreateTimerHandler(0, note_data, "timer");
    Tcl_DeleteTimerHandler(Tcl_CreateTimerHandler(0, note_data, "cancelled"));
    queue("tail", TCL_QUEUE_TAIL);
    queue("head", TCL_QUEUE_HEAD);
    Tcl_Sleep(1);
    while (Tcl_DoOneEvent(TCL_DONT_WAIT))
        continue;
    ck_assert_str_eq(notes(), "head tail timer idle");
}

TEST(background_error_is_reported_later) {
    RUN("proc bgerror message {set ::reported $message}");
    Tcl_BackgroundException(interp, Tcl_Eval(interp, "error late"));
    ASSERT_SCRIPT("list [info exists reported] [update] $reported", "0 {} late");
}

static int interrupt(ClientData text, Tcl_Interp *running, UNUSED int status) {
    Tcl_SetResult(running, text, TCL_STATIC);
    return TCL_ERROR;
}

TEST(asynchronous_handler_interrupts) {
    Tcl_AsyncHandler handler = Tcl_AsyncCreate(interrupt, "interrupted");
    ck_assert(!Tcl_AsyncReady());
    Tcl_AsyncMark(handler);
    ck_assert(Tcl_AsyncReady());
    ASSERT_SCRIPT_FAILS("while 1 {}", "interrupted");
    Tcl_AsyncDelete(handler);
}
