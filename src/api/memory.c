/* Allocation, and keeping a block alive while it is in use. */
#include "api/api.h"
#include "base/panic.h"

#include <pthread.h>

char *Tcl_Alloc(unsigned size) {
    return mem_alloc(size);
}

char *Tcl_AttemptAlloc(unsigned size) {
    return mem_try_alloc(size);
}

char *Tcl_Realloc(char *block, unsigned size) {
    return mem_resize(block, size);
}

char *Tcl_AttemptRealloc(char *block, unsigned size) {
    return mem_try_resize(block, size);
}

void Tcl_Free(char *block) {
    mem_free(block);
}

/* What is known of an address that is preserved, or is that of an interpreter. */
typedef struct {
    size_t holds;
    Tcl_FreeProc *free; /* What Tcl_EventuallyFree has asked for, or NULL. */
    bool is_interp;
    size_t interp_holds; /* Those of `holds` that retained it. */
} Preserved;

static Tcl_HashTable preserved;
static pthread_mutex_t preserved_lock = PTHREAD_MUTEX_INITIALIZER;

/* Takes the lock. */
static Preserved *open_record(void *address) {
    pthread_mutex_lock(&preserved_lock);
    if (!preserved.buckets)
        Tcl_InitHashTable(&preserved, TCL_ONE_WORD_KEYS);
    int is_new;
    Tcl_HashEntry *entry = Tcl_CreateHashEntry(&preserved, address, &is_new);
    if (is_new)
        Tcl_SetHashValue(entry, NEW(Preserved));
    return Tcl_GetHashValue(entry);
}

/* Drops the lock. Once nothing holds the address, does any freeing that was put off. */
static void close_record(void *address, Preserved *record) {
    Tcl_FreeProc *due = record->holds == 0 ? record->free : NULL;
    if (record->holds == 0)
        record->free = NULL;
    if (record->holds == 0 && !record->is_interp) {
        Tcl_DeleteHashEntry(Tcl_FindHashEntry(&preserved, address));
        mem_free(record);
    }
    pthread_mutex_unlock(&preserved_lock);
    if (due)
        (due == TCL_DYNAMIC ? Tcl_Free : due)(address);
}

void api_enrol_interp(Interp *interp) {
    Preserved *record = open_record(interp);
    record->is_interp = true;
    close_record(interp, record);
}

void api_withdraw_interp(Interp *interp) {
    Preserved *record = open_record(interp);
    record->is_interp = false;
    close_record(interp, record);
}

void Tcl_Preserve(ClientData address) {
    Preserved *record = open_record(address);
    record->holds++;
    if (record->is_interp) {
        record->interp_holds++;
        interp_retain(address);
    }
    close_record(address, record);
}

void Tcl_Release(ClientData address) {
    Preserved *record = open_record(address);
    if (record->holds == 0)
        panic("Tcl_Release couldn't find reference for %p", address);
    bool retained = record->interp_holds == record->holds;
    record->holds--;
    record->interp_holds -= retained;
    close_record(address, record);
    if (retained)
        interp_release(address);
}

void Tcl_EventuallyFree(ClientData address, Tcl_FreeProc *free) {
    Preserved *record = open_record(address);
    if (record->free)
        panic("Tcl_EventuallyFree called twice for %p", address);
    record->free = free;
    close_record(address, record);
}
