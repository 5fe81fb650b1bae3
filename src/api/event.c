/* The event loop, time, and interrupting a script. */
#include "system/event.h"
#include "api/api.h"
#include "base/now.h"
#include "runtime/interrupt.h"

int Tcl_DoOneEvent(int flags) {
    return event_do_one(flags);
}

int Tcl_ServiceEvent(int flags) {
    return event_serve_queued(flags);
}

int Tcl_ServiceAll(void) {
    return event_serve_all();
}

int Tcl_GetServiceMode(void) {
    return event_service_mode();
}

int Tcl_SetServiceMode(int mode) {
    return event_set_service_mode(mode);
}

void Tcl_QueueEvent(Tcl_Event *event, Tcl_QueuePosition position) {
    event_queue(event, position);
}

void Tcl_ThreadQueueEvent(Tcl_ThreadId thread, Tcl_Event *event, Tcl_QueuePosition position) {
    event_queue_in_thread((pthread_t)thread, event, position);
}

void Tcl_ThreadAlert(Tcl_ThreadId thread) {
    event_alert_thread((pthread_t)thread);
}

void Tcl_DeleteEvents(Tcl_EventDeleteProc *matches, ClientData data) {
    event_delete_matching(matches, data);
}

void Tcl_BackgroundException(Tcl_Interp *interp, int status) {
    if (status != TCL_OK)
        background_error(interp_of(interp), status);
}

void Tcl_BackgroundError(Tcl_Interp *interp) {
    Tcl_BackgroundException(interp, TCL_ERROR);
}

/* --- Sources --- */

void Tcl_CreateEventSource(Tcl_EventSetupProc *setup, Tcl_EventCheckProc *check, ClientData data) {
    event_add_source(setup, check, data);
}

void Tcl_DeleteEventSource(Tcl_EventSetupProc *setup, Tcl_EventCheckProc *check, ClientData data) {
    event_remove_source(setup, check, data);
}

void Tcl_SetMaxBlockTime(const Tcl_Time *span) {
    event_limit_wait(api_microseconds(span));
}

int Tcl_WaitForEvent(const Tcl_Time *span) {
    event_wait(span ? api_microseconds(span) : -1);
    return 0;
}

void Tcl_CreateFileHandler(int descriptor, int mask, Tcl_FileProc *proc, ClientData data) {
    event_watch(descriptor, mask, proc, data);
}

void Tcl_DeleteFileHandler(int descriptor) {
    event_unwatch(descriptor);
}

/* --- Time --- */

void Tcl_GetTime(Tcl_Time *time) {
    int64_t now = now_since_1970();
    *time = (Tcl_Time){now / MICROSECONDS_PER_SECOND, now % MICROSECONDS_PER_SECOND};
}

void Tcl_Sleep(int milliseconds) {
    event_sleep(NULL, milliseconds * INT64_C(1000));
}

Tcl_TimerToken Tcl_CreateTimerHandler(int milliseconds, Tcl_TimerProc *proc, ClientData data) {
    return (Tcl_TimerToken)timer_start(milliseconds * INT64_C(1000), proc, data);
}

void Tcl_DeleteTimerHandler(Tcl_TimerToken token) {
    timer_cancel((TimerId)token);
}

void Tcl_DoWhenIdle(Tcl_IdleProc *proc, ClientData data) {
    idle_add(proc, data);
}

void Tcl_CancelIdleCall(Tcl_IdleProc *proc, ClientData data) {
    idle_cancel(proc, data);
}

/* --- Asynchronous handlers and cancellation --- */

Tcl_AsyncHandler Tcl_AsyncCreate(Tcl_AsyncProc *proc, ClientData data) {
    return (Tcl_AsyncHandler)async_create(proc, data);
}

void Tcl_AsyncDelete(Tcl_AsyncHandler handler) {
    async_delete((AsyncHandler *)handler);
}

void Tcl_AsyncMark(Tcl_AsyncHandler handler) {
    async_mark((AsyncHandler *)handler);
}

int Tcl_AsyncReady(void) {
    return async_is_ready();
}

int Tcl_AsyncInvoke(Tcl_Interp *interp, int status) {
    return async_invoke(interp_of(interp), status);
}

int Tcl_CancelEval(Tcl_Interp *interp, Tcl_Obj *message, UNUSED ClientData reserved, int flags) {
    if (!interp)
        return TCL_ERROR;
    interrupt_cancel(interp_of(interp), message ? Tcl_GetString(message) : NULL,
                     flags & TCL_CANCEL_UNWIND);
    if (message)
        Tcl_DecrRefCount(message);
    return TCL_OK;
}

int Tcl_Canceled(Tcl_Interp *interp, int flags) {
    bool cancelled = interrupt_take_cancellation(interp_of(interp), flags & TCL_CANCEL_UNWIND,
                                                 flags & TCL_LEAVE_ERR_MSG);
    return cancelled ? TCL_ERROR : TCL_OK;
}
