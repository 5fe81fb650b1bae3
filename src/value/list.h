/* Lists.
 *
 * A List is counted apart from the object whose internal form it is. A reader holds the List, and
 * so is safe from the object changing its type or contents meanwhile; a writer copies a List that
 * anyone else holds. */
#ifndef PINION_VALUE_LIST_H
#define PINION_VALUE_LIST_H

#include "value/value.h"

typedef struct List {
    Value *at;
    size_t count;
    size_t references;
    size_t capacity;
} List;

extern const Tcl_ObjType list_type;

void list_free(List *list);

static inline void list_release(List *list) {
    if (--list->references == 0)
        list_free(list);
}

static inline void list_cleanup(List **variable) {
    if (*variable)
        list_release(*variable);
}

/* `HELD_LIST List *list = NULL;` releases the list at the end of its block. */
#define HELD_LIST SCOPED(list_cleanup)

static inline Args list_items(const List *list) {
    return (Args){list->at, list->count};
}

/* The value's List, borrowed, if it has one already. */
static inline List *value_peek_list(Value value) {
    return value_has_type(value, &list_type) ? value_object(value)->internalRep.otherValuePtr
                                             : NULL;
}

/* The value's List, if it may be changed in place and the value has no text to go stale. */
static inline List *value_peek_writable_list(Value value) {
    List *list = value_peek_list(value);
    if (!list || list->references > 1 || value_is_shared(value) || value_object(value)->bytes)
        return NULL;
    return list;
}

/* Gives a reference that the caller releases. */
Status value_to_list(Interp *interp, Value value, List **list);

/* Makes `*slot` an unshared list, whose List (borrowed) the caller may then change. */
Status list_for_update(Interp *interp, Value *slot, List **list);

/* --- Making lists --- */

Value list_new(Args items);

/* An empty list with room for `capacity` items. Fails if that is too many. */
Status list_with_capacity(Interp *interp, size_t capacity, Value *list);

/* Appends to an unshared list that the caller made. Panics if there is no memory, so where a script
 * controls the size, reserve room first or use list_append(). */
void list_push(Value list, Value item);

static inline Value list_new_empty(void) {
    return list_new((Args){NULL, 0});
}

/* --- The operations behind commands and instructions --- */

Status list_length(Interp *interp, Value list, size_t *length);

/* `lindex`, given the words after the list. Unlike most results, `*item` is retained. */
Status list_index(Interp *interp, Value list, Args indices, Value *item);

/* `lrange`: what lies outside the list is left out. */
Status list_range(Interp *interp, Value list, int64_t first, int64_t last, Value *range);

/* Replaces `count` items from `first`, both clamped to the list. */
Status list_replace(Interp *interp, Value *slot, size_t first, size_t count, Args items);

/* `concat`. */
Status list_concat(Interp *interp, Args parts, Value *joined);

/* `lappend`: adds each operand. An empty slot counts as an empty list. */
Updater list_append;

/* `lset`: the operands are the indices and then the new item. The slot is not empty. */
Updater list_set;

/* --- Lists as text --- */

/* Appends `item`, quoted as a list element, after a space unless `out` is empty. */
void list_text_add(Buffer *out, Text item);

/* An element as it is written, without its braces or quotes. */
typedef struct {
    Text text;    /* `at` is NULL if the list has no more. */
    bool literal; /* Otherwise it has backslash sequences to substitute. */
} ListElement;

/* Finds the next element of the list text `*rest`, and steps over it. */
Status list_text_next(Interp *interp, Text *rest, ListElement *element);

#endif
