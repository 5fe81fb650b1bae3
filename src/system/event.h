/* The event loop, of which each thread has its own.
 *
 * Sources are asked how long the loop may sleep, and afterwards put what has happened on a queue;
 * one turn of the loop serves one event from it. Timers and descriptors are built-in sources. The
 * flags and masks are those of tcl.h. Nothing is set up until it is used. */
#ifndef PINION_SYSTEM_EVENT_H
#define PINION_SYSTEM_EVENT_H

#include "value/value.h"

#include <pthread.h>

/* Tcl_DoOneEvent: false if nothing was done. A wait ends early when an interrupt is pending. */
bool event_do_one(int flags);

/* One turn for a script that waits, as in `vwait`: fails if the script is to stop, and wakes in
 * time for its limits. `*served` may be NULL. */
Status event_do_one_for(Interp *interp, int flags, bool *served);

/* For a prompt: serves events until `descriptor` is readable, giving true, or until one has been
 * served or a signal has come, giving false. `before_event`, which may be NULL, is called with
 * `data` before any handler runs, so that the line being typed can be put away first. */
bool event_wait_for_input(int descriptor, void (*before_event)(void *data), void *data);

/* Waits once, without serving events, for an interrupt or for the descriptor, which may be -1. Says
 * whether that is ready. A negative time stands for no limit. */
bool event_pause(int64_t microseconds, int descriptor, int mask);

/* Sleeps without serving events. Fails if the script is to stop; the interpreter may be NULL. */
Status event_sleep(Interp *interp, int64_t microseconds);

/* --- The queue. It frees an event, a block, once that has been served. --- */

void event_queue(Tcl_Event *event, Tcl_QueuePosition position);
void event_delete_matching(Tcl_EventDeleteProc *matches, void *data);
bool event_serve_queued(int flags);

/* Tcl_ServiceAll, and the mode that turns it off. Setting the mode gives the previous one. */
bool event_serve_all(void);
int event_service_mode(void);
int event_set_service_mode(int mode);

/* Lets other threads reach this one's loop; Tcl_GetCurrentThread should call it. */
void event_open_to_threads(void);

/* For any thread to call. */
void event_queue_in_thread(pthread_t thread, Tcl_Event *event, Tcl_QueuePosition position);
void event_alert_thread(pthread_t thread);

/* --- Sources --- */

void event_add_source(Tcl_EventSetupProc *setup, Tcl_EventCheckProc *check, void *data);
void event_remove_source(Tcl_EventSetupProc *setup, Tcl_EventCheckProc *check, void *data);

/* From a setup procedure: the coming wait is to last no longer than this. */
void event_limit_wait(int64_t microseconds);

/* Waits for descriptors and queues their events; for ever if `microseconds` is negative. */
void event_wait(int64_t microseconds);

/* A descriptor has one handler, which a second call replaces. Unwatch it before closing it. */
void event_watch(int descriptor, int mask, Tcl_FileProc *proc, void *data);
void event_unwatch(int descriptor);

/* --- Timers and idle calls, each of which runs once --- */

typedef void EventProc(void *data);

/* Never zero, and never used again in the thread; it fits in a Tcl_TimerToken. */
typedef uintptr_t TimerId;

/* Microseconds on a clock that is never set back. */
int64_t timer_now(void);

TimerId timer_start(int64_t microseconds, EventProc *proc, void *data);

/* Accepts zero, and a timer that has run. */
void timer_cancel(TimerId id);

/* Has `proc` called when there is nothing else to do. */
void idle_add(EventProc *proc, void *data);

/* Cancels every such call. */
void idle_cancel(EventProc *proc, void *data);

/* --- Errors that have no caller to go to --- */

/* Runs the script of an event in the global frame. The caller retains the interpreter. */
Status event_run_script(Interp *interp, Value script);

/* The same for a command prefix and more words, all of which it keeps meanwhile. */
Status event_invoke(Interp *interp, Value prefix, Args more);

/* Takes the result and the options for `status`, to be reported when the loop is next idle. */
void background_error(Interp *interp, Status status);

/* `interp bgerror`: a command prefix. The first is borrowed; the second keeps `prefix`. */
Value background_error_handler(Interp *interp);
void background_error_set_handler(Interp *interp, Value prefix);

/* The handler that an interpreter starts with, which passes the message on to `bgerror`. */
Status background_error_report(Interp *interp, Value message, Value options);

#endif
