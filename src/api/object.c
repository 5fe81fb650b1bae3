/* Objects in general, and their types. */
#include "api/api.h"
#include "base/panic.h"
#include "value/bytes.h"
#include "value/dict.h"
#include "value/list.h"
#include "value/string.h"

#include <pthread.h>

Tcl_Obj *api_fresh(Value value) {
    Tcl_Obj *object = value_box(value);
    return object->refCount > 0 ? object_duplicate(object) : object;
}

void api_require_unshared(const Tcl_Obj *object, const char *function) {
    if (Tcl_IsShared(object))
        panic("%s called with shared object", function);
}

void api_require_memory(Status status) {
    if (status != TCL_OK)
        panic("out of memory, or over the limit of 2 GiB for one value");
}

/* Exchanges everything but the owners. */
static void exchange_contents(Tcl_Obj *a, Tcl_Obj *b) {
    Tcl_Obj old_a = *a;
    int b_count = b->refCount;
    *a = *b;
    *b = old_a;
    a->refCount = old_a.refCount;
    b->refCount = b_count;
}

void api_assign(Tcl_Obj *object, Value value, const char *function) {
    api_require_unshared(object, function);
    Tcl_Obj *fresh = api_fresh(value);
    exchange_contents(object, fresh);
    object_free(fresh);
}

Status api_update(Interp *interp, Tcl_Obj *object, Updater *updater, Args operands,
                  const char *function) {
    api_require_unshared(object, function);
    /* The updater may free what is in its slot, so the contents are lent to it in another object.
     */
    Value slot = value_retain(value_of(object_new(NULL)));
    exchange_contents(object, value_object(slot));
    Status status = updater(interp, &slot, operands);
    if (!value_is_immediate(slot))
        value_object(slot)->refCount--;
    api_assign(object, slot, function);
    return status;
}

void api_box_words(Words *boxed, Args words) {
    for (size_t i = 0; i < words.count; i++)
        boxed->args.at[i] = value_retain(value_of(value_box(words.at[i])));
    boxed->args.count = words.count;
}

void api_pin_words(Words *pinned, Args objects) {
    words_init(pinned, objects.count);
    words_add(pinned, objects);
    for (size_t i = 0; i < objects.count; i++)
        value_retain(objects.at[i]);
}

void api_unpin_words(Words *pinned) {
    while (pinned->args.count > 0)
        value_object(pinned->args.at[--pinned->args.count])->refCount -= 2;
    words_free(pinned);
}

Tcl_Obj *Tcl_NewObj(void) {
    return Tcl_NewStringObj("", 0);
}

Tcl_Obj *Tcl_DuplicateObj(Tcl_Obj *object) {
    return object_duplicate(object);
}

void TclFreeObj(Tcl_Obj *object) {
    object_free(object);
}

void Tcl_InvalidateStringRep(Tcl_Obj *object) {
    if (object->typePtr && object->typePtr->updateStringProc)
        object_forget_text(object);
}

/* --- Types --- */

static const Tcl_ObjType *const builtin_types[] = {
    &boolean_type, &bytes_type, &dict_type, &double_type, &int_type, &list_type, &string_type,
};

/* Types are never withdrawn, so this only grows. A newer one hides an older of its name. */
typedef struct Registration {
    const Tcl_ObjType *type;
    struct Registration *older;
} Registration;

static Registration *registrations;
static pthread_mutex_t registrations_lock = PTHREAD_MUTEX_INITIALIZER;

static const Registration *newest_registration(void) {
    pthread_mutex_lock(&registrations_lock);
    const Registration *newest = registrations;
    pthread_mutex_unlock(&registrations_lock);
    return newest;
}

void Tcl_RegisterObjType(const Tcl_ObjType *type) {
    if (Tcl_GetObjType(type->name) == type)
        return;
    Registration *added = NEW(Registration);
    pthread_mutex_lock(&registrations_lock);
    *added = (Registration){type, registrations};
    registrations = added;
    pthread_mutex_unlock(&registrations_lock);
}

const Tcl_ObjType *Tcl_GetObjType(const char *name) {
    for (const Registration *known = newest_registration(); known; known = known->older)
        if (strcmp(known->type->name, name) == 0)
            return known->type;
    for (size_t i = 0; i < COUNT_OF(builtin_types); i++)
        if (strcmp(builtin_types[i]->name, name) == 0)
            return builtin_types[i];
    return NULL;
}

static void list_type_unless_hidden(Tcl_Obj *list, const Tcl_ObjType *type) {
    if (Tcl_GetObjType(type->name) == type)
        Tcl_ListObjAppendElement(NULL, list, Tcl_NewStringObj(type->name, -1));
}

int Tcl_AppendAllObjTypes(Tcl_Interp *interp, Tcl_Obj *list) {
    int length;
    TRY(Tcl_ListObjLength(interp, list, &length));
    for (size_t i = 0; i < COUNT_OF(builtin_types); i++)
        list_type_unless_hidden(list, builtin_types[i]);
    for (const Registration *known = newest_registration(); known; known = known->older)
        list_type_unless_hidden(list, known->type);
    return TCL_OK;
}

int Tcl_ConvertToType(Tcl_Interp *interp, Tcl_Obj *object, const Tcl_ObjType *type) {
    if (object->typePtr == type)
        return TCL_OK;
    if (type->setFromAnyProc)
        return type->setFromAnyProc(interp, object);
    if (type == &int_type)
        return Tcl_GetLongFromObj(interp, object, &(long){0});
    if (type == &double_type)
        return Tcl_GetDoubleFromObj(interp, object, &(double){0});
    if (type == &boolean_type)
        return Tcl_GetBooleanFromObj(interp, object, &(int){0});
    if (type == &list_type)
        return Tcl_ListObjLength(interp, object, &(int){0});
    if (type == &dict_type)
        return Tcl_DictObjSize(interp, object, &(int){0});
    if (type == &string_type)
        return TCL_OK;
    return interp_fail(interp_of(interp), "TCL API_ABUSE", "can't convert value to type %s",
                       type->name);
}
