/* How lists are stored, and how values become lists. */
#include "value/list.h"

#include "base/panic.h"
#include "base/reserve.h"
#include "value/dict.h"

enum {
    MAX_INLINE = 28, /* With the List, these fill a cell of 256 bytes. */
    FIRST_CAPACITY = 4,
    MIN_SLICE = 16, /* Fewer items are as cheap to copy. */
};

typedef struct {
    List list;
    List *owner; /* Never a slice itself. */
} Slice;

/* --- Storage --- */

static inline List *allocate_inline(size_t capacity) {
    capacity += capacity % 2;
    size_t size = sizeof(List) + capacity * sizeof(Value);
    List *list = cell_alloc(size);
    *list = (List){.at = (Value *)(list + 1),
                   .references = 1,
                   .capacity = (uint32_t)capacity,
                   .cell_size = (uint16_t)size};
    return list;
}

static bool move_to_block(List *list, size_t capacity) {
    bool had_block = list->storage == LIST_BLOCK;
    Value *block = mem_try_resize(had_block ? list->at : NULL, capacity * sizeof(Value));
    if (!block)
        return false;
    if (!had_block)
        memcpy(block, list->at, list->count * sizeof(Value));
    list->at = block;
    list->capacity = (uint32_t)size_min(mem_capacity(block) / sizeof(Value), LIST_MAX_LENGTH);
    list->storage = LIST_BLOCK;
    return true;
}

static NOINLINE Status grow(Interp *interp, List *list, size_t extra) {
    if (extra > LIST_MAX_LENGTH - list->count)
        return interp_fail(interp, "TCL MEMORY", "max length of a Tcl list (%d elements) exceeded",
                           LIST_MAX_LENGTH);
    size_t needed = list->count + extra;
    if (list->skipped > 0) {
        list->at = memmove(list->at - list->skipped, list->at, list->count * sizeof(Value));
        list->capacity += list->skipped;
        list->skipped = 0;
        /* Moving pays for itself only if it leaves plenty of room. */
        if (needed + needed / 2 <= list->capacity)
            return TCL_OK;
    }
    size_t ample = size_min(size_max(needed, 2 * list->count + 1), LIST_MAX_LENGTH);
    size_t modest = size_min(needed + list->count / 16, LIST_MAX_LENGTH);
    if (!move_to_block(list, ample) && !move_to_block(list, modest))
        return interp_fail_memory(interp);
    return TCL_OK;
}

Status list_reserve(Interp *interp, List *list, size_t extra) {
    return LIKELY(extra <= list->capacity - list->count) ? TCL_OK : grow(interp, list, extra);
}

Status list_reserve_front(Interp *interp, List *list, size_t extra) {
    if (extra <= list->skipped)
        return TCL_OK;
    /* The room behind is kept as large, or use at both ends would move the items to and fro. */
    size_t spare = size_min(list->count / 4, (LIST_MAX_LENGTH - list->count) / 4);
    TRY(list_reserve(interp, list, extra + 2 * spare));
    uint32_t gap = (uint32_t)(extra + spare);
    list->at = memmove(list->at + gap, list->at, list->count * sizeof(Value));
    list->skipped += gap;
    list->capacity -= gap;
    return TCL_OK;
}

Status list_allocate(Interp *interp, size_t capacity, List **list) {
    if (LIKELY(capacity <= MAX_INLINE)) {
        *list = allocate_inline(capacity);
        return TCL_OK;
    }
    List *large = allocate_inline(0);
    if (grow(interp, large, capacity) != TCL_OK) {
        list_free(large);
        return TCL_ERROR;
    }
    *list = large;
    return TCL_OK;
}

static void release_items(Value *at, const Value *end) {
    for (; at < end; at++)
        value_release(*at);
}

void list_free(List *list) {
    if (UNLIKELY(list->storage == LIST_SLICE)) {
        list_release(((Slice *)list)->owner);
    } else {
        release_items(list->at, list->at + list->count);
        if (list->storage == LIST_BLOCK)
            mem_free(list->at - list->skipped);
    }
    cell_free(list, list->cell_size);
}

/* --- Making lists --- */

/* Takes over the caller's reference. */
static Value wrap(List *list) {
    Tcl_Obj *object = object_new(&list_type);
    object->internalRep.otherValuePtr = list;
    return value_from_object(object);
}

Value list_value(List *list) {
    list->references++;
    return wrap(list);
}

Value list_new(Args items) {
    List *list;
    if (list_allocate(NULL, items.count, &list) != TCL_OK) {
        shortage_note(SHORTAGE_PASSING);
        items.count = MAX_INLINE;
        list = allocate_inline(items.count);
    }
    list_add_all(list, items);
    return wrap(list);
}

Value list_new_empty(void) {
    return wrap(allocate_inline(FIRST_CAPACITY));
}

Status list_with_capacity(Interp *interp, size_t capacity, Value *list) {
    List *items;
    TRY(list_allocate(interp, capacity, &items));
    *list = wrap(items);
    return TCL_OK;
}

void list_push(Value list, Value item) {
    List *items = value_peek_writable_list(list);
    if (UNLIKELY(!items) && list_for_update(NULL, &list, &items) != TCL_OK)
        panic("list_push was given what is not a list");
    if (!shortage_stops(items->count) && list_reserve(NULL, items, 1) == TCL_OK) {
        list_add(items, item);
    } else {
        shortage_note(SHORTAGE_PASSING);
        value_discard(item);
    }
}

static Status copy_items(Interp *interp, Args items, size_t spare, List **copy) {
    TRY(list_allocate(interp, size_min(items.count + spare, LIST_MAX_LENGTH), copy));
    list_add_all(*copy, items);
    return TCL_OK;
}

Status list_slice(Interp *interp, List *list, size_t first, size_t count, Value *slice) {
    List *owner = list->storage == LIST_SLICE ? ((Slice *)list)->owner : list;
    if (count < MIN_SLICE || count < owner->count / 2) {
        List *copy;
        TRY(copy_items(interp, (Args){list->at + first, count}, 0, &copy));
        *slice = wrap(copy);
        return TCL_OK;
    }
    Slice *window = cell_alloc(sizeof *window);
    window->list = (List){.at = list->at + first,
                          .count = count,
                          .references = 1,
                          .capacity = (uint32_t)count,
                          .cell_size = sizeof *window,
                          .storage = LIST_SLICE};
    window->owner = owner;
    owner->references++;
    *slice = wrap(&window->list);
    return TCL_OK;
}

/* --- Converting --- */

static Status list_from_dict(Interp *interp, const Dict *dict, List **list) {
    TRY(list_allocate(interp, 2 * (size_t)dict->table.count, list));
    TABLE_FOR_EACH (entry, &dict->table) {
        list_add(*list, entry->key);
        list_add(*list, entry->value);
    }
    return TCL_OK;
}

Status list_convert(Interp *interp, Value value, List **list) {
    if (value_is_immediate(value))
        return copy_items(interp, ARGS(value), 0, list);
    const Dict *dict = value_peek_dict_as_list(value);
    if (dict)
        TRY(list_from_dict(interp, dict, list));
    else
        TRY(list_text_parse(interp, TEXT(value), PARSE_AS_LIST, list));
    object_set_type(value_object(value), &list_type);
    value_object(value)->internalRep.otherValuePtr = *list;
    (*list)->references++;
    return TCL_OK;
}

/* Frees a slice that alone holds its owner, and gives the owner, cut down to the same items. */
static List *take_over_owner(Slice *slice) {
    List *owner = slice->owner;
    Value *start = slice->list.at;
    uint32_t dropped = (uint32_t)(start - owner->at);
    release_items(owner->at, start);
    release_items(start + slice->list.count, owner->at + owner->count);
    owner->at = start;
    owner->count = slice->list.count;
    owner->capacity -= dropped;
    owner->skipped += dropped;
    cell_free(slice, sizeof *slice);
    return owner;
}

/* Gives an unshared list object a List that is all its own. */
static Status own_items(Interp *interp, Tcl_Obj *object) {
    List *list = object->internalRep.otherValuePtr;
    bool is_slice = list->storage == LIST_SLICE;
    if (list->references > 1 || (is_slice && ((Slice *)list)->owner->references > 1)) {
        List *copy;
        TRY(copy_items(interp, list_items(list), 1, &copy));
        list_release(list);
        object->internalRep.otherValuePtr = copy;
    } else if (is_slice) {
        object->internalRep.otherValuePtr = take_over_owner((Slice *)list);
    }
    return TCL_OK;
}

Status list_for_update(Interp *interp, Value *slot, List **list) {
    if (!*slot)
        value_store(slot, list_new_empty());
    List *old;
    TRY(value_to_list(interp, *slot, &old));
    if (value_is_shared(*slot)) {
        Status status =
            copy_items(interp, list_items(old), old->count > 0 ? 1 : FIRST_CAPACITY, list);
        list_release(old);
        if (status == TCL_OK)
            value_store(slot, wrap(*list));
        return status;
    }
    old->references--; /* The object still has one. */
    Tcl_Obj *object = value_object(*slot);
    TRY(own_items(interp, object));
    object_forget_text(object);
    *list = object->internalRep.otherValuePtr;
    return TCL_OK;
}

/* --- The type --- */

static void free_list_form(Tcl_Obj *object) {
    list_release(object->internalRep.otherValuePtr);
}

static void share_list_form(Tcl_Obj *object, Tcl_Obj *copy) {
    List *list = object->internalRep.otherValuePtr;
    list->references++;
    copy->typePtr = &list_type;
    copy->internalRep.otherValuePtr = list;
}

static int set_list_form(Tcl_Interp *interp, Tcl_Obj *object) {
    HELD_LIST List *list = NULL;
    return value_to_list((Interp *)interp, value_from_object(object), &list);
}

const Tcl_ObjType list_type = {"list", free_list_form, share_list_form, list_text_update,
                               set_list_form};
