/* Threads, locks and per-thread data. A lock is a pointer that starts as NULL, so what it
 * points to is made on first use. */
#include "base/thread.h"
#include "api/api.h"
#include "system/event.h"
#include "system/exit.h"

#include <time.h>

/* What `*handle` points to, which the first thread to ask makes. */
static void *made_once(void *handle, size_t size, void (*initialize)(void *made)) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    void **slot = handle;
    void *made = __atomic_load_n(slot, __ATOMIC_ACQUIRE);
    if (made)
        return made;
    pthread_mutex_lock(&lock);
    if (!(made = *slot)) {
        initialize(made = mem_alloc(size));
        __atomic_store_n(slot, made, __ATOMIC_RELEASE);
    }
    pthread_mutex_unlock(&lock);
    return made;
}

/* --- Mutexes and conditions --- */

static void initialize_mutex(void *mutex) {
    pthread_mutex_init(mutex, NULL);
}

static pthread_mutex_t *mutex_of(Tcl_Mutex *handle) {
    return made_once(handle, sizeof(pthread_mutex_t), initialize_mutex);
}

void Tcl_MutexLock(Tcl_Mutex *mutex) {
    pthread_mutex_lock(mutex_of(mutex));
}

void Tcl_MutexUnlock(Tcl_Mutex *mutex) {
    pthread_mutex_unlock(mutex_of(mutex));
}

void Tcl_MutexFinalize(Tcl_Mutex *mutex) {
    if (*mutex)
        pthread_mutex_destroy(mutex_of(mutex));
    mem_free(*mutex);
    *mutex = NULL;
}

static void initialize_condition(void *condition) {
    pthread_cond_init(condition, NULL);
}

static pthread_cond_t *condition_of(Tcl_Condition *handle) {
    return made_once(handle, sizeof(pthread_cond_t), initialize_condition);
}

void Tcl_ConditionNotify(Tcl_Condition *condition) {
    pthread_cond_broadcast(condition_of(condition));
}

void Tcl_ConditionWait(Tcl_Condition *condition, Tcl_Mutex *mutex, const Tcl_Time *span) {
    if (!span) {
        pthread_cond_wait(condition_of(condition), mutex_of(mutex));
        return;
    }
    Tcl_Time now;
    Tcl_GetTime(&now);
    int64_t end = api_microseconds(&now) + api_microseconds(span);
    struct timespec deadline = {end / 1000000, end % 1000000 * 1000};
    pthread_cond_timedwait(condition_of(condition), mutex_of(mutex), &deadline);
}

void Tcl_ConditionFinalize(Tcl_Condition *condition) {
    if (*condition)
        pthread_cond_destroy(condition_of(condition));
    mem_free(*condition);
    *condition = NULL;
}

/* --- Per-thread data, which is found by the address of its key --- */

static THREAD_LOCAL Tcl_HashTable *thread_data;

static void free_thread_data(void) {
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(thread_data, &search); entry;
         entry = Tcl_NextHashEntry(&search))
        mem_free(Tcl_GetHashValue(entry));
    Tcl_DeleteHashTable(thread_data);
    mem_free(thread_data);
    thread_data = NULL;
}

void *Tcl_GetThreadData(Tcl_ThreadDataKey *key, int size) {
    if (!thread_data) {
        Tcl_InitHashTable(thread_data = NEW(Tcl_HashTable), TCL_ONE_WORD_KEYS);
        thread_at_exit(free_thread_data);
    }
    int is_new;
    Tcl_HashEntry *entry = Tcl_CreateHashEntry(thread_data, key, &is_new);
    if (is_new)
        Tcl_SetHashValue(entry, mem_alloc_zeroed((size_t)size));
    return Tcl_GetHashValue(entry);
}

/* --- Threads --- */

typedef struct {
    Tcl_ThreadCreateProc *proc;
    ClientData data;
} Start;

static void *run_thread(void *block) {
    Start start = *(Start *)block;
    mem_free(block);
    event_open_to_threads();
    start.proc(start.data);
    return NULL;
}

int Tcl_CreateThread(Tcl_ThreadId *id, Tcl_ThreadCreateProc *proc, ClientData data, int stack_size,
                     int flags) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    if (stack_size > 0)
        pthread_attr_setstacksize(&attributes, (size_t)stack_size);
    if (!(flags & TCL_THREAD_JOINABLE))
        pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED);
    Start *start = NEW(Start);
    *start = (Start){proc, data};
    pthread_t thread;
    int error = pthread_create(&thread, &attributes, run_thread, start);
    pthread_attr_destroy(&attributes);
    if (error) {
        mem_free(start);
        return TCL_ERROR;
    }
    *id = (Tcl_ThreadId)thread;
    return TCL_OK;
}

int Tcl_JoinThread(Tcl_ThreadId id, int *status) {
    void *result;
    if (pthread_join((pthread_t)id, &result) != 0)
        return TCL_ERROR;
    GIVE(status, (int)(intptr_t)result);
    return TCL_OK;
}

Tcl_ThreadId Tcl_GetCurrentThread(void) {
    event_open_to_threads();
    return (Tcl_ThreadId)pthread_self();
}

void Tcl_FinalizeThread(void) {
    exit_finalize_thread();
}

void Tcl_ExitThread(int status) {
    Tcl_FinalizeThread();
    pthread_exit((void *)(intptr_t)status);
}
