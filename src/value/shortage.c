#include "value/shortage.h"

#include "base/thread.h"

/* An object with a notice, which it retains, and the type that knows the real text. */
typedef struct {
    Tcl_Obj *object;
    const Tcl_ObjType *type;
} StandIn;

static THREAD_LOCAL StandIn *stand_ins;
static THREAD_LOCAL size_t stand_in_count;

/* The notices that were taken away, which commands further out may still be reading. */
static THREAD_LOCAL char **retired;
static THREAD_LOCAL size_t retired_count;

static void free_notices(void) {
    shortage_settle();
    while (retired_count > 0)
        mem_free(retired[--retired_count]);
    mem_free(retired);
    mem_free(stand_ins);
    retired = NULL;
    stand_ins = NULL;
}

void shortage_stand_in(Tcl_Obj *object) {
    object_set_text(object, text_of("{the text of this value exceeds the memory limit"));
    shortage_note(SHORTAGE_PASSING);
    if (!object->typePtr || object->refCount <= 0)
        return;
    if (!stand_ins)
        thread_at_exit(free_notices);
    object->refCount++;
    ARRAY_PUSH(stand_ins, stand_in_count, (StandIn){object, object->typePtr});
}

void shortage_settle(void) {
    while (stand_in_count > 0) {
        StandIn stand_in = stand_ins[--stand_in_count];
        Tcl_Obj *object = stand_in.object;
        /* The text of a table's key has to stay. */
        if (object->typePtr == stand_in.type && object->bytes &&
            !(object->privateFacts & FACT_HASHED)) {
            ARRAY_PUSH(retired, retired_count, object->bytes);
            object->bytes = NULL;
            object->privateFacts = 0;
        }
        value_release(value_from_object(object));
    }
    shortage = SHORTAGE_NONE;
}

Status shortage_fail(Interp *interp) {
    if (!interp)
        return TCL_ERROR;
    bool is_dire = shortage == SHORTAGE_DIRE;
    shortage_settle();
    Status status = interp_fail_memory(interp);
    if (is_dire)
        error_forbid_catch(interp);
    return status;
}
