/* The operations on lists that commands and instructions share. */
#include "value/list.h"

#include "base/unicode.h"
#include "value/dict.h"
#include "value/number.h"

Status list_length(Interp *interp, Value list, size_t *length) {
    const List *known = value_peek_list(list);
    const Dict *dict;
    if (known) {
        *length = known->count;
    } else if (value_has_empty_text(list)) {
        *length = 0;
    } else if ((dict = value_peek_dict_as_list(list))) {
        *length = 2 * (size_t)dict->table.count;
    } else {
        HELD_LIST List *items = NULL;
        TRY(value_to_list(interp, list, &items));
        *length = items->count;
    }
    return TCL_OK;
}

Status list_find(Interp *interp, const List *list, Value item, int64_t *place) {
    NumberText room, other_room;
    Text text = value_text(item, &room);
    bool polls = interp && text.length > CELL_MAX;
    HELD Value held = polls ? value_retain(item) : NULL;
    Value number = value_is_immediate(item) ? item : number_from_canonical_text(text);
    for (size_t i = (size_t)*place, work = 0; i < list->count; i++) {
        Value other = list->at[i];
        if (value_is_small_int(other) ? other == number
                                      : text_equal(value_text(other, &other_room), text)) {
            *place = (int64_t)i;
            return TCL_OK;
        }
        if (UNLIKELY(polls))
            TRY(interp_poll_after(interp, text.length, &work));
    }
    *place = -1;
    return TCL_OK;
}

/* --- Indexing --- */

/* A lone index word may be a list of indices. If so, `*holder` keeps what this gives. */
static Args index_path(Args words, List **holder) {
    int64_t index;
    if (words.count != 1 ||
        (!value_peek_list(words.at[0]) &&
         list_read_index(NULL, words.at[0], 0, &index) == TCL_OK) ||
        value_to_list(NULL, words.at[0], holder) != TCL_OK)
        return words;
    return list_items(*holder);
}

Status list_index_path(Interp *interp, Value list, Args path, Value *item) {
    HELD Value inner = NULL;
    for (size_t i = 0; i < path.count; i++) {
        HELD_LIST List *items = NULL;
        int64_t index;
        TRY(value_to_list(interp, list, &items));
        TRY(list_read_index(interp, path.at[i], items->count, &index));
        list = (uint64_t)index < items->count ? items->at[index] : value_empty();
        value_store(&inner, list);
    }
    *item = value_retain(list);
    return TCL_OK;
}

Status list_index(Interp *interp, Value list, Args indices, Value *item) {
    HELD_LIST List *holder = NULL;
    return list_index_path(interp, list, index_path(indices, &holder), item);
}

Status list_range(Interp *interp, Value list, int64_t first, int64_t last, Value *range) {
    HELD_LIST List *items = NULL;
    TRY(value_to_list(interp, list, &items));
    if (first < 0)
        first = 0;
    if (last >= (int64_t)items->count)
        last = (int64_t)items->count - 1;
    if (first > last) {
        *range = value_empty();
        return TCL_OK;
    }
    return list_slice(interp, items, (size_t)first, (size_t)(last - first + 1), range);
}

/* --- Changing --- */

static Status replace_in_copy(Interp *interp, List *list, size_t first, size_t count, Args items,
                              Value *copy) {
    size_t kept = list->count - count;
    if (items.count == 0 && (first == 0 || first == kept))
        return list_slice(interp, list, first == 0 ? count : 0, kept, copy);
    TRY(list_with_capacity(interp, kept + items.count, copy));
    List *changed = value_peek_list(*copy);
    list_add_all(changed, (Args){list->at, first});
    list_add_all(changed, items);
    list_add_all(changed, args_from(list_items(list), first + count));
    return TCL_OK;
}

static Status replace_in_place(Interp *interp, List *list, size_t first, size_t count, Args items) {
    size_t after = list->count - first - count;
    bool moves_front = first < after;
    if (items.count > count) {
        moves_front &= list->storage == LIST_BLOCK;
        TRY((moves_front ? list_reserve_front : list_reserve)(interp, list, items.count - count));
    }
    for (size_t i = 0; i < items.count; i++)
        value_retain(items.at[i]);
    for (size_t i = 0; i < count; i++)
        value_release(list->at[first + i]);
    if (items.count != count && moves_front) {
        int32_t gap = (int32_t)count - (int32_t)items.count;
        list->at = memmove(list->at + gap, list->at, first * sizeof(Value));
        list->skipped += (uint32_t)gap;
        list->capacity -= (uint32_t)gap;
    } else if (items.count != count) {
        memmove(list->at + first + items.count, list->at + first + count, after * sizeof(Value));
    }
    for (size_t i = 0; i < items.count; i++)
        list->at[first + i] = items.at[i];
    list->count = first + items.count + after;
    return TCL_OK;
}

Status list_replace(Interp *interp, Value *slot, size_t first, size_t count, Args items) {
    HELD Value pin = value_pin_if_among(*slot, items);
    HELD_LIST List *old = NULL;
    TRY(value_to_list(interp, *slot, &old));
    first = size_min(first, old->count);
    count = size_min(count, old->count - first);
    if (value_is_shared(*slot)) {
        Value copy;
        TRY(replace_in_copy(interp, old, first, count, items, &copy));
        value_store(slot, copy);
        return TCL_OK;
    }
    /* Items that come from the list itself must stay where they are, so then it is copied. */
    if ((uintptr_t)items.at - (uintptr_t)old->at >= old->count * sizeof(Value)) {
        list_release(old);
        old = NULL;
    }
    List *list;
    TRY(list_for_update(interp, slot, &list));
    return replace_in_place(interp, list, first, count, items);
}

Status list_append(Interp *interp, Value *slot, Args operands) {
    size_t length;
    if (operands.count == 0 && *slot)
        return list_length(interp, *slot, &length);
    HELD Value pin = value_pin_if_among(*slot, operands);
    List *list = *slot ? value_peek_writable_list(*slot) : NULL;
    if (!list)
        TRY(list_for_update(interp, slot, &list));
    if (operands.count > list->capacity - list->count)
        TRY(list_reserve(interp, list, operands.count));
    list_add_all(list, operands);
    return TCL_OK;
}

/* An index of `lset` may be one past the end, which adds an item. */
static Status read_settable_index(Interp *interp, Value word, const List *list, size_t *place) {
    int64_t index;
    TRY(list_read_index(interp, word, list->count, &index));
    if ((uint64_t)index > list->count)
        return interp_fail(interp, "TCL OPERATION LSET BADINDEX", "list index out of range");
    *place = (size_t)index;
    return TCL_OK;
}

static Status check_settable(Interp *interp, Value list, Args path) {
    HELD Value inner = NULL; /* An index may be the list itself, which then drops its items. */
    for (size_t i = 0; i < path.count; i++) {
        HELD_LIST List *items = NULL;
        size_t place;
        TRY(value_to_list(interp, list, &items));
        TRY(read_settable_index(interp, path.at[i], items, &place));
        list = place < items->count ? items->at[place] : value_empty();
        value_store(&inner, list);
    }
    return TCL_OK;
}

Status list_set(Interp *interp, Value *slot, Args operands) {
    HELD Value pin = value_pin_if_among(*slot, operands);
    HELD_LIST List *holder = NULL;
    Args path = index_path((Args){operands.at, operands.count - 1}, &holder);
    bool checked = false;
    for (size_t i = 0; i < path.count; i++) {
        List *list = value_peek_writable_list(*slot);
        /* Nothing that could be noticed changes until the rest is known to work. */
        if (!checked && (!list || !value_is_small_int(path.at[i]) ||
                         (uint64_t)value_small_int(path.at[i]) >= list->count)) {
            TRY(check_settable(interp, *slot, args_from(path, i)));
            checked = true;
        }
        if (!list || checked)
            TRY(list_for_update(interp, slot, &list));
        size_t place;
        TRY(read_settable_index(interp, path.at[i], list, &place));
        if (place == list->count) {
            TRY(list_reserve(interp, list, 1));
            list_add(list, value_empty());
        }
        slot = &list->at[place];
    }
    value_store(slot, operands.at[operands.count - 1]);
    return TCL_OK;
}

/* --- Concatenating --- */

/* A leading `#` is quoted at the start of a list, and would not be in the middle of one. */
static bool starts_with_hash(Value item) {
    if (value_is_immediate(item))
        return false;
    if (!value_object(item)->bytes && (value_peek_list(item) || value_peek_dict(item)))
        return false;
    return CSTRING(item)[0] == '#';
}

/* Whether joining the parts' items gives the same text as joining their texts. */
static bool can_join_items(Args parts, size_t *total) {
    *total = 0;
    for (size_t i = 0; i < parts.count; i++) {
        if (value_is_immediate(parts.at[i])) {
            ++*total;
        } else if (value_is_canonical_list(parts.at[i])) {
            const List *list = value_peek_list(parts.at[i]);
            if (*total > 0 && list->count > 0 && starts_with_hash(list->at[0]))
                return false;
            *total += list->count;
        } else if (!value_has_empty_text(parts.at[i])) {
            return false;
        }
    }
    return true;
}

static Text trim_for_concat(Text text) {
    const char *end = text_end(text), *start = skip_white_space(text.at, end);
    while (start < end && byte_is_space(end[-1]))
        end--;
    /* A final backslash keeps its space, or it would swallow the separator. */
    if (start < end && end < text_end(text) && end[-1] == '\\')
        end++;
    return text_between(start, end);
}

/* can_join_items() holds for `parts`, and `list` has room. */
static void add_items_of(List *list, Args parts) {
    for (size_t i = 0; i < parts.count; i++) {
        if (value_is_immediate(parts.at[i]))
            list_add(list, parts.at[i]);
        else if (!value_has_empty_text(parts.at[i]))
            list_add_all(list, list_items(value_peek_list(parts.at[i])));
    }
}

Status list_concat_words(Interp *interp, Args words, Value *joined) {
    size_t total;
    List *list = words.count > 1 ? value_peek_writable_list(words.at[0]) : NULL;
    if (!list || !can_join_items(words, &total))
        return list_concat(interp, words, joined);
    TRY(list_reserve(interp, list, total - list->count));
    add_items_of(list, args_from(words, 1));
    *joined = words.at[0];
    return TCL_OK;
}

Status list_concat(Interp *interp, Args parts, Value *joined) {
    size_t total;
    if (can_join_items(parts, &total)) {
        TRY(list_with_capacity(interp, total, joined));
        add_items_of(value_peek_list(*joined), parts);
        return TCL_OK;
    }
    BUFFER(out);
    for (size_t i = 0; i < parts.count; i++) {
        Text part = trim_for_concat(TEXT(parts.at[i]));
        if (part.length > 0 && out.length > 0)
            buffer_add_byte(&out, ' ');
        buffer_add(&out, part);
    }
    return value_from_buffer(interp, &out, joined);
}
