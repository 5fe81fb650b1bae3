/* Lists.
 *
 * A List is counted apart from the object whose internal form it is. A reader holds the List, and
 * so is safe from the object changing its type or contents meanwhile; a writer copies a List that
 * anyone else holds.
 *
 * A long range of a List is a *slice*, which borrows its items from the original. Once nothing else
 * holds the original, writing to the slice takes it over. So a queue or a stack costs constant time
 * a step, at the price of keeping up to as many dead items as live ones. */
#ifndef PINION_VALUE_LIST_H
#define PINION_VALUE_LIST_H

#include "value/number.h"

enum { LIST_MAX_LENGTH = (1 << 29) - 3 };

typedef enum {
    LIST_INLINE, /* The items follow the List in its cell. */
    LIST_BLOCK,  /* They are in a block of their own. */
    LIST_SLICE,  /* They belong to another List. */
} ListStorage;

typedef struct List {
    Value *at;
    size_t count;
    uint32_t references;
    uint32_t capacity; /* How many items there is room for, from `at`. */
    uint32_t skipped;  /* Unused room before `at`. */
    uint16_t cell_size;
    uint8_t storage; /* A ListStorage. */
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
    if (!list || list->references > 1 || list->storage == LIST_SLICE || value_is_shared(value) ||
        value_object(value)->bytes)
        return NULL;
    return list;
}

/* Whether the value has a List, and any text that it has was made from that. */
static inline bool value_is_canonical_list(Value value) {
    return value_peek_list(value) &&
           (!value_object(value)->bytes || (value_object(value)->privateFacts & FACT_LIST_TEXT));
}

Status list_convert(Interp *interp, Value value, List **list);

/* Gives a reference that the caller releases. */
static inline Status value_to_list(Interp *interp, Value value, List **list) {
    if (UNLIKELY(!value_has_type(value, &list_type)))
        return list_convert(interp, value, list);
    *list = value_object(value)->internalRep.otherValuePtr;
    (*list)->references++;
    return TCL_OK;
}

/* Makes `*slot` an unshared list, whose List (borrowed) the caller may then change. */
Status list_for_update(Interp *interp, Value *slot, List **list);

/* Makes room for `extra` more items in a List that may be changed. */
Status list_reserve(Interp *interp, List *list, size_t extra);

/* The same before the first item, for a List whose storage is LIST_BLOCK. */
Status list_reserve_front(Interp *interp, List *list, size_t extra);

/* Appends to such a List, which has room. */
static inline void list_add(List *list, Value item) {
    list->at[list->count++] = value_retain(item);
}

static inline void list_add_all(List *list, Args items) {
    Value *to = list->at + list->count;
    for (size_t i = 0; i < items.count; i++)
        to[i] = value_retain(items.at[i]);
    list->count += items.count;
}

/* --- Making lists --- */

/* An empty List with room for `capacity` items, and one reference. */
Status list_allocate(Interp *interp, size_t capacity, List **list);

/* A new value with a reference of its own to `list`. */
Value list_value(List *list);

/* A new value with `count` items of `list` from `first`, all of which are there. */
Status list_slice(Interp *interp, List *list, size_t first, size_t count, Value *slice);

/* If there is no memory for them all, this and list_push() leave items out and note a shortage. */
Value list_new(Args items);

/* An empty list with room for `capacity` items. Fails if that is too many. */
Status list_with_capacity(Interp *interp, size_t capacity, Value *list);

/* Appends to an unshared list that the caller made. */
void list_push(Value list, Value item);

Value list_new_empty(void);

/* --- The operations behind commands and instructions --- */

Status list_length(Interp *interp, Value list, size_t *length);

/* Moves `*place` on to the next element with the same text as `item`, or to -1. It may poll. */
Status list_find(Interp *interp, const List *list, Value item, int64_t *place);

/* Reads an index into a list of `count` items. It may lie outside. */
static inline Status list_read_index(Interp *interp, Value word, size_t count, int64_t *index) {
    return value_to_index(interp, word, (int64_t)count - 1, index);
}

/* `lindex`, given the words after the list. Unlike most results, `*item` is retained. */
Status list_index(Interp *interp, Value list, Args indices, Value *item);

/* The same, where each index is known to be a single one. */
Status list_index_path(Interp *interp, Value list, Args path, Value *item);

/* `lrange`: what lies outside the list is left out. */
Status list_range(Interp *interp, Value list, int64_t first, int64_t last, Value *range);

/* Replaces `count` items from `first`, both clamped to the list. */
Status list_replace(Interp *interp, Value *slot, size_t first, size_t count, Args items);

/* `concat`. */
Status list_concat(Interp *interp, Args parts, Value *joined);

/* The same for a command's words: the first may be extended in place, if it is unshared. */
Status list_concat_words(Interp *interp, Args words, Value *joined);

/* `lappend`: adds each operand. An empty slot counts as an empty list. */
Updater list_append;

/* `lset`: the operands are the indices and then the new item. The slot is not empty. */
Updater list_set;

/* A value that is changed in place must not come to contain itself. If `value` is among `operands`,
 * this gives a reference to hold during the change, so that it counts as shared; otherwise NULL. */
static inline Value value_pin_if_among(Value value, Args operands) {
    for (size_t i = 0; i < operands.count; i++)
        if (UNLIKELY(operands.at[i] == value))
            return value_retain(value);
    return NULL;
}

/* A slot through which a command may make a changed version of one of its words. That is the word
 * itself if nothing else refers to it; otherwise `holder`, which the caller empties. */
static inline Value *value_slot_of_word(Value *word, Value *holder) {
    if (!value_is_shared(*word))
        return word;
    *holder = value_retain(*word);
    return holder;
}

/* --- Lists as text --- */

typedef enum {
    QUOTE_NOT_FIRST = 1 << 0,     /* The element does not start its list, so `#` is harmless. */
    QUOTE_WITHOUT_BRACES = 1 << 1 /* Use backslashes even where braces would do. */
} QuoteOption;

/* Appends just `item`, quoted as a list element: at most twice its length, and two bytes. */
void list_text_quote(Buffer *out, Text item, unsigned options);

/* Appends `item`, quoted as a list element, after a space unless `out` is empty. */
void list_text_add(Buffer *out, Text item);

/* An element as it is written, without its braces or quotes. */
typedef struct {
    Text text;    /* `at` is NULL if the list has no more. */
    bool literal; /* Otherwise it has backslash sequences to substitute. */
} ListElement;

/* Finds the next element of the list text `*rest`, and steps over it and the space after it. On
 * failure, `*rest` starts at the bad element. */
Status list_text_next(Interp *interp, Text *rest, ListElement *element);

/* What the text is meant to be, which only error messages show. */
typedef enum { PARSE_AS_LIST, PARSE_AS_DICT } ListPurpose;

/* Gives a reference that the caller releases. */
Status list_text_parse(Interp *interp, Text text, ListPurpose purpose, List **list);

/* Gives a list or a dict its text. Those nested in it get none, which keeps deep nesting linear. */
void list_text_update(Tcl_Obj *object);

#endif
