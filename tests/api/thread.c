/* Threads. CI also runs these under ThreadSanitizer. */
#include "support.h"

enum { THREAD_COUNT = 4 };

static Tcl_ThreadId start(Tcl_ThreadCreateProc *proc, ClientData data) {
    Tcl_ThreadId id;
    ASSERT_OK(Tcl_CreateThread(&id, proc, data, TCL_THREAD_STACK_DEFAULT, TCL_THREAD_JOINABLE));
    return id;
}

static int join(Tcl_ThreadId id) {
    int status;
    ASSERT_OK(Tcl_JoinThread(id, &status));
    return status;
}

/* Touches whatever has state that is shared or cached. */
static const char varied_work[] =
    "package require msgcat\n"
    "oo::class create Sum {variable total; method add n {incr total $n}}; Sum create sum\n"
    "proc numbers {} {while 1 {yield [incr i]}}; coroutine next numbers\n"
    "set ::env(PINION_THREAD) x; set tcl_precision 0\n"
    "for {set i 0} {$i < 200} {incr i} {\n"
    "    dict set squares $i [expr {$i ** 20 + rand() * 0}]; set names(k$i) [sum add [next]]\n"
    "    regexp {(\\w+)-(\\d+)} item-$i -> word number\n"
    "    encoding convertfrom shiftjis [encoding convertto shiftjis \\u3042]\n"
    "}\n"
    "lassign [chan pipe] in out; puts $out [zlib crc32 abc]; close $out\n"
    "fileevent $in readable {set line [gets $in]}; vwait line; close $in\n"
    "after 1 {set done 1}; vwait done; interp delete [interp create]\n"
    "list $names(k199) $number $line [clock format 0 -timezone :Europe/Paris -format %H:%M]";

static Tcl_ThreadCreateType work_alone(ClientData answer) {
    Tcl_Interp *own = Tcl_CreateInterp();
    if (Tcl_Init(own) == TCL_OK)
        Tcl_Eval(own, varied_work);
    snprintf(answer, TCL_RESULT_SIZE, "%s", Tcl_GetStringResult(own));
    Tcl_DeleteInterp(own);
    Tcl_ExitThread(7);
}

TEST(interpreters_run_independently) {
    char answers[THREAD_COUNT][TCL_RESULT_SIZE];
    Tcl_ThreadId ids[THREAD_COUNT];
    for (int i = 0; i < THREAD_COUNT; i++)
        ids[i] = start(work_alone, answers[i]);
    for (int i = 0; i < THREAD_COUNT; i++) {
        ck_assert_int_eq(join(ids[i]), 7);
        ck_assert_str_eq(answers[i], "20300 199 891568578 01:00");
    }
}

static Tcl_Mutex mutex;
static Tcl_Condition all_done;
static int total, finished;

static Tcl_ThreadCreateType count_up(UNUSED ClientData data) {
    static Tcl_ThreadDataKey key;
    for (int i = 0; i < 1000; i++)
        ++*(int *)Tcl_GetThreadData(&key, sizeof(int));
    Tcl_MutexLock(&mutex);
    total += *(int *)Tcl_GetThreadData(&key, sizeof(int));
    finished++;
    Tcl_ConditionNotify(&all_done);
    Tcl_MutexUnlock(&mutex);
    Tcl_ExitThread(0);
}

TEST(locks_and_private_data) {
    Tcl_ThreadId ids[THREAD_COUNT];
    for (int i = 0; i < THREAD_COUNT; i++)
        ids[i] = start(count_up, NULL);
    Tcl_MutexLock(&mutex);
    while (finished < THREAD_COUNT)
        Tcl_ConditionWait(&all_done, &mutex, NULL);
    Tcl_ConditionWait(&all_done, &mutex, &(Tcl_Time){0, 100});
    Tcl_MutexUnlock(&mutex);
    for (int i = 0; i < THREAD_COUNT; i++)
        join(ids[i]);
    ck_assert_int_eq(total, 4000);
    Tcl_ConditionFinalize(&all_done);
    Tcl_MutexFinalize(&mutex);
}

static int set_flag(UNUSED Tcl_Event *event, UNUSED int flags) {
    Tcl_SetVar(interp, "flag", "raised", TCL_GLOBAL_ONLY);
    return 1;
}

static Tcl_ThreadCreateType send_event(ClientData receiver) {
    Tcl_Event *event = ckalloc(sizeof *event);
    event->proc = set_flag;
    Tcl_ThreadQueueEvent(receiver, event, TCL_QUEUE_TAIL);
    Tcl_ThreadAlert(receiver);
    Tcl_ExitThread(0);
}

TEST(event_comes_from_another_thread) {
    Tcl_ThreadId sender = start(send_event, Tcl_GetCurrentThread());
    ASSERT_SCRIPT("vwait flag; set flag", "raised");
    join(sender);
}

static Tcl_ThreadId canceller;

static Tcl_ThreadCreateType cancel(ClientData target) {
    Tcl_CancelEval(target, Tcl_NewStringObj("enough", -1), NULL, TCL_CANCEL_UNWIND);
    Tcl_ExitThread(0);
}

COMMAND(start_canceller) {
    canceller = start(cancel, caller);
    return TCL_OK;
}

TEST(script_is_cancelled_from_another_thread) {
    Tcl_CreateObjCommand(interp, "begin", start_canceller, NULL, NULL);
    ASSERT_SCRIPT_FAILS("begin; while 1 {catch {while 1 {}}}", "enough");
    join(canceller);
#ifndef REFERENCE /* There the cancellation can outlast the script. */
    ASSERT_SCRIPT("list usable", "usable");
#endif
}
