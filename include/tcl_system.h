/* The part of tcl.h that is about the world outside: events, channels, files and compression.
 * Include tcl.h rather than this. */
#ifndef PINION_TCL_SYSTEM_H
#define PINION_TCL_SYSTEM_H

/* --- Time and events --- */

typedef struct Tcl_Time {
    long sec, usec;
} Tcl_Time;

typedef void Tcl_GetTimeProc(Tcl_Time *now, ClientData data);
typedef void Tcl_ScaleTimeProc(Tcl_Time *span, ClientData data);

/* What Tcl_DoOneEvent may do. */
#define TCL_DONT_WAIT 0x2
#define TCL_WINDOW_EVENTS 0x4
#define TCL_FILE_EVENTS 0x8
#define TCL_TIMER_EVENTS 0x10
#define TCL_IDLE_EVENTS 0x20
#define TCL_ALL_EVENTS (~TCL_DONT_WAIT)

#define TCL_SERVICE_NONE 0
#define TCL_SERVICE_ALL 1

/* What a file or a channel is open for, or ready for. */
#define TCL_READABLE 0x2
#define TCL_WRITABLE 0x4
#define TCL_EXCEPTION 0x8

typedef struct Tcl_Event Tcl_Event;

/* Gives 1 if the event is dealt with, and 0 to leave it in the queue. */
typedef int Tcl_EventProc(Tcl_Event *event, int flags);

/* The head of a larger struct, which comes from Tcl_Alloc. */
struct Tcl_Event {
    Tcl_EventProc *proc;
    Tcl_Event *nextPtr;
};

typedef enum { TCL_QUEUE_TAIL, TCL_QUEUE_HEAD, TCL_QUEUE_MARK } Tcl_QueuePosition;

typedef void Tcl_EventSetupProc(ClientData data, int flags);
typedef void Tcl_EventCheckProc(ClientData data, int flags);
typedef int Tcl_EventDeleteProc(Tcl_Event *event, ClientData data);
typedef void Tcl_FileProc(ClientData data, int mask);
typedef void Tcl_FileFreeProc(ClientData data);
typedef void Tcl_IdleProc(ClientData data);
typedef void Tcl_TimerProc(ClientData data);
typedef int Tcl_AsyncProc(ClientData data, Tcl_Interp *interp, int status);

/* A replacement for the part of the event loop that waits. */
typedef void Tcl_SetTimerProc(const Tcl_Time *span);
typedef int Tcl_WaitForEventProc(const Tcl_Time *span);
typedef void Tcl_CreateFileHandlerProc(int fd, int mask, Tcl_FileProc *proc, ClientData data);
typedef void Tcl_DeleteFileHandlerProc(int fd);
typedef ClientData Tcl_InitNotifierProc(void);
typedef void Tcl_FinalizeNotifierProc(ClientData data);
typedef void Tcl_AlertNotifierProc(ClientData data);
typedef void Tcl_ServiceModeHookProc(int mode);

typedef struct Tcl_NotifierProcs {
    Tcl_SetTimerProc *setTimerProc;
    Tcl_WaitForEventProc *waitForEventProc;
    Tcl_CreateFileHandlerProc *createFileHandlerProc;
    Tcl_DeleteFileHandlerProc *deleteFileHandlerProc;
    Tcl_InitNotifierProc *initNotifierProc;
    Tcl_FinalizeNotifierProc *finalizeNotifierProc;
    Tcl_AlertNotifierProc *alertNotifierProc;
    Tcl_ServiceModeHookProc *serviceModeHookProc;
} Tcl_NotifierProcs;

/* --- Channels --- */

#define TCL_STDIN 0x2
#define TCL_STDOUT 0x4
#define TCL_STDERR 0x8
#define TCL_ENFORCE_MODE 0x10

#define TCL_CLOSE_READ 0x2
#define TCL_CLOSE_WRITE 0x4

#define TCL_MODE_BLOCKING 0
#define TCL_MODE_NONBLOCKING 1

#define TCL_CHANNEL_THREAD_INSERT 0
#define TCL_CHANNEL_THREAD_REMOVE 1

typedef void Tcl_ChannelProc(ClientData data, int mask);
typedef void Tcl_CloseProc(ClientData data);
typedef void Tcl_TcpAcceptProc(ClientData data, Tcl_Channel channel, char *address, int port);

/* The operations of a kind of channel. Those that take `error` put an errno there on failure. */
typedef int Tcl_DriverCloseProc(ClientData instance, Tcl_Interp *interp);
typedef int Tcl_DriverClose2Proc(ClientData instance, Tcl_Interp *interp, int flags);
typedef int Tcl_DriverInputProc(ClientData instance, char *bytes, int size, int *error);
typedef int Tcl_DriverOutputProc(ClientData instance, const char *bytes, int size, int *error);
typedef int Tcl_DriverSeekProc(ClientData instance, long offset, int whence, int *error);
typedef Tcl_WideInt Tcl_DriverWideSeekProc(ClientData instance, Tcl_WideInt offset, int whence,
                                           int *error);
typedef int Tcl_DriverSetOptionProc(ClientData instance, Tcl_Interp *interp, const char *name,
                                    const char *value);
typedef int Tcl_DriverGetOptionProc(ClientData instance, Tcl_Interp *interp, const char *name,
                                    Tcl_DString *value);
typedef void Tcl_DriverWatchProc(ClientData instance, int mask);
typedef int Tcl_DriverGetHandleProc(ClientData instance, int direction, ClientData *handle);
typedef int Tcl_DriverBlockModeProc(ClientData instance, int mode);
typedef int Tcl_DriverFlushProc(ClientData instance);
typedef int Tcl_DriverHandlerProc(ClientData instance, int mask);
typedef void Tcl_DriverThreadActionProc(ClientData instance, int action);
typedef int Tcl_DriverTruncateProc(ClientData instance, Tcl_WideInt length);

/* As `closeProc`: use `close2Proc` instead. */
#define TCL_CLOSE2PROC ((Tcl_DriverCloseProc *)1)

/* Tells how many of the fields of a Tcl_ChannelType are there. */
typedef struct Tcl_ChannelTypeVersion_ *Tcl_ChannelTypeVersion;
#define TCL_CHANNEL_VERSION_1 ((Tcl_ChannelTypeVersion)1)
#define TCL_CHANNEL_VERSION_2 ((Tcl_ChannelTypeVersion)2)
#define TCL_CHANNEL_VERSION_3 ((Tcl_ChannelTypeVersion)3)
#define TCL_CHANNEL_VERSION_4 ((Tcl_ChannelTypeVersion)4)
#define TCL_CHANNEL_VERSION_5 ((Tcl_ChannelTypeVersion)5)

typedef struct Tcl_ChannelType {
    const char *typeName;
    Tcl_ChannelTypeVersion version;
    Tcl_DriverCloseProc *closeProc;
    Tcl_DriverInputProc *inputProc;
    Tcl_DriverOutputProc *outputProc;
    Tcl_DriverSeekProc *seekProc;
    Tcl_DriverSetOptionProc *setOptionProc;
    Tcl_DriverGetOptionProc *getOptionProc;
    Tcl_DriverWatchProc *watchProc;
    Tcl_DriverGetHandleProc *getHandleProc;
    Tcl_DriverClose2Proc *close2Proc;
    Tcl_DriverBlockModeProc *blockModeProc;
    Tcl_DriverFlushProc *flushProc;
    Tcl_DriverHandlerProc *handlerProc;
    Tcl_DriverWideSeekProc *wideSeekProc;         /* From version 3. */
    Tcl_DriverThreadActionProc *threadActionProc; /* From version 4. */
    Tcl_DriverTruncateProc *truncateProc;         /* From version 5. */
} Tcl_ChannelType;

/* --- Files --- */

typedef struct stat Tcl_StatBuf;
struct utimbuf;

typedef enum Tcl_PathType {
    TCL_PATH_ABSOLUTE,
    TCL_PATH_RELATIVE,
    TCL_PATH_VOLUME_RELATIVE
} Tcl_PathType;

#define TCL_CREATE_SYMBOLIC_LINK 1
#define TCL_CREATE_HARD_LINK 2

#define TCL_GLOB_TYPE_BLOCK 0x1
#define TCL_GLOB_TYPE_CHAR 0x2
#define TCL_GLOB_TYPE_DIR 0x4
#define TCL_GLOB_TYPE_PIPE 0x8
#define TCL_GLOB_TYPE_FILE 0x10
#define TCL_GLOB_TYPE_LINK 0x20
#define TCL_GLOB_TYPE_SOCK 0x40
#define TCL_GLOB_TYPE_MOUNT 0x80

#define TCL_GLOB_PERM_RONLY 0x1
#define TCL_GLOB_PERM_HIDDEN 0x2
#define TCL_GLOB_PERM_R 0x4
#define TCL_GLOB_PERM_W 0x8
#define TCL_GLOB_PERM_X 0x10

typedef struct Tcl_GlobTypeData {
    int type, perm;
    Tcl_Obj *macType, *macCreator;
} Tcl_GlobTypeData;

/* Pinion has no virtual file systems, so this is never defined. */
typedef struct Tcl_Filesystem Tcl_Filesystem;

typedef void Tcl_FSUnloadFileProc(Tcl_LoadHandle library);

/* --- Compression --- */

#define TCL_ZLIB_FORMAT_RAW 0x1
#define TCL_ZLIB_FORMAT_ZLIB 0x2
#define TCL_ZLIB_FORMAT_GZIP 0x4
#define TCL_ZLIB_FORMAT_AUTO 0x8
#define TCL_ZLIB_STREAM_DEFLATE 0x10
#define TCL_ZLIB_STREAM_INFLATE 0x20

#define TCL_ZLIB_COMPRESS_DEFAULT (-1)
#define TCL_ZLIB_COMPRESS_NONE 0
#define TCL_ZLIB_COMPRESS_FAST 1
#define TCL_ZLIB_COMPRESS_BEST 9

#define TCL_ZLIB_NO_FLUSH 0
#define TCL_ZLIB_FLUSH 2
#define TCL_ZLIB_FULLFLUSH 3
#define TCL_ZLIB_FINALIZE 4

#endif
