#include "value/sort.h"

#include <endian.h>

enum { MAX_INSERTION_SORT = 24, MAX_DIGIT_BITS = 10, CHUNK = sizeof(uint64_t) };

typedef struct {
    Interp *interp;
    const SortOrder *order;
    const Value *values;
    SortItem *spare;       /* As many again, to work in. */
    const char *text_keys; /* Each is followed by a zero byte. */
    uint64_t flip;         /* All ones to sort downwards. */
    size_t work;
} Sorter;

/* --- By comparing --- */

static Status compare(Sorter *sorter, SortItem a, SortItem b, int *result) {
    const SortOrder *order = sorter->order;
    Value left = sorter->values[a.place], right = sorter->values[b.place];
    if (order->compare) {
        TRY(order->compare(order->data, left, right, result));
    } else {
        Text left_text = TEXT(left);
        *result = collation_compare(order->collation, left_text, TEXT(right));
        TRY(interp_poll_after(sorter->interp, left_text.length + 1, &sorter->work));
    }
    if (order->decreasing)
        *result = (*result < 0) - (*result > 0);
    return TCL_OK;
}

/* Lowers `*count` by the number of repeats that it drops. */
static Status merge_sort(Sorter *sorter, SortItem *items, size_t *count, bool unique) {
    if (*count < 2)
        return TCL_OK;
    size_t left_count = (size_t)1 << (63 - __builtin_clzll(*count - 1));
    size_t right_count = *count - left_count;
    SortItem *right = items + left_count, *out = items;
    TRY(merge_sort(sorter, items, &left_count, unique));
    TRY(merge_sort(sorter, right, &right_count, unique));

    const SortItem *left = memcpy(sorter->spare, items, left_count * sizeof *items);
    const SortItem *left_end = left + left_count, *right_end = right + right_count;
    while (left < left_end && right < right_end) {
        int order;
        TRY(compare(sorter, *left, *right, &order));
        if (order == 0 && unique) {
            left++;
            order = 1;
        }
        *out++ = order > 0 ? *right++ : *left++;
    }
    while (left < left_end)
        *out++ = *left++;
    while (right < right_end)
        *out++ = *right++;
    *count = (size_t)(out - items);
    return TCL_OK;
}

/* --- By keys --- */

static void insertion_sort(SortItem *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        SortItem item = items[i];
        size_t place = i;
        for (; place > 0 && items[place - 1].key > item.key; place--)
            items[place] = items[place - 1];
        items[place] = item;
    }
}

/* Each level takes at least five bits off the range of the keys, which bounds the recursion. */
static void radix_sort(SortItem *items, size_t count, SortItem *spare) {
    if (count <= MAX_INSERTION_SORT) {
        insertion_sort(items, count);
        return;
    }
    uint64_t low = UINT64_MAX, high = 0;
    for (size_t i = 0; i < count; i++) {
        low = items[i].key < low ? items[i].key : low;
        high = items[i].key > high ? items[i].key : high;
    }
    if (low == high)
        return;
    size_t range_bits = (size_t)(64 - __builtin_clzll(high - low));
    size_t digit_bits = size_min((size_t)(64 - __builtin_clzll(count)), MAX_DIGIT_BITS);
    size_t shift = range_bits - size_min(digit_bits, range_bits);
    size_t digits = ((high - low) >> shift) + 1;

    uint32_t next[(1 << MAX_DIGIT_BITS) + 1];
    memset(next, 0, (digits + 1) * sizeof *next);
    for (size_t i = 0; i < count; i++)
        next[((items[i].key - low) >> shift) + 1]++;
    for (size_t i = 1; i < digits; i++)
        next[i] += next[i - 1];
    for (size_t i = 0; i < count; i++)
        spare[next[(items[i].key - low) >> shift]++] = items[i];
    memcpy(items, spare, count * sizeof *items);

    for (size_t i = 0, start = 0; shift > 0 && i < digits; start = next[i++])
        if (next[i] - start > MAX_INSERTION_SORT)
            radix_sort(items + start, next[i] - start, spare);
    if (shift > 0)
        insertion_sort(items, count); /* For the small groups, all at once. */
}

/* Eight bytes of a text's key as a number, with zeros for whatever follows its end. */
static uint64_t read_chunk(const char *key) {
    const uint64_t ones = UINT64_MAX / UINT8_MAX;
    uint64_t chunk;
    memcpy(&chunk, key, sizeof chunk);
    chunk = le64toh(chunk);
    uint64_t zeros = (chunk - ones) & ~chunk & (ones << 7);
    return __builtin_bswap64(chunk & ((zeros & -zeros) - 1));
}

/* Sorts items whose text keys agree up to `depth`. */
static Status sort_by_text_keys(Sorter *sorter, SortItem *items, size_t count, size_t depth) {
    for (size_t i = 0; i < count; i++)
        items[i].key =
            read_chunk(sorter->text_keys + items[i].text_key_offset + depth) ^ sorter->flip;
    radix_sort(items, count, sorter->spare);
    TRY(interp_poll_after(sorter->interp, count * CHUNK, &sorter->work));
    for (size_t start = 0, end; start < count; start = end) {
        for (end = start + 1; end < count && items[end].key == items[start].key;)
            end++;
        size_t tied = end - start;
        if (tied == 1)
            continue;
        bool keys_go_on = (items[start].key ^ sorter->flip) & UINT8_MAX;
        if (keys_go_on && depth + CHUNK < COLLATION_KEY_MAX)
            TRY(sort_by_text_keys(sorter, items + start, tied, depth + CHUNK));
        else if (keys_go_on || sorter->order->collation == COLLATE_DICTIONARY)
            TRY(merge_sort(sorter, items + start, &tied, false));
    }
    return TCL_OK;
}

static Status sort_texts(Sorter *sorter, SortItem *items, size_t count) {
    BUFFER(keys);
    for (size_t i = 0; i < count && buffer_reserve(&keys, COLLATION_KEY_ROOM); i++) {
        NumberText room;
        items[i].text_key_offset = (uint32_t)keys.length;
        keys.length += collation_text_key(
            sorter->order->collation, value_text(sorter->values[i], &room), keys.at + keys.length);
        memset(keys.at + keys.length++, 0, CHUNK);
    }
    sorter->text_keys = keys.at;
    return keys.overflowed ? merge_sort(sorter, items, &count, false)
                           : sort_by_text_keys(sorter, items, count, 0);
}

static Status sort_numbers(Sorter *sorter, SortItem *items, size_t count) {
    for (size_t i = 0; i < count; i++) {
        TRY(collation_number_key(sorter->interp, sorter->order->collation, sorter->values[i],
                                 &items[i].key));
        items[i].key ^= sorter->flip;
    }
    radix_sort(items, count, sorter->spare);
    return TCL_OK;
}

static Status drop_repeats(Sorter *sorter, SortItem *items, size_t *count) {
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        int order = i + 1 == *count || items[i].key != items[i + 1].key;
        if (order == 0 && !collation_is_numeric(sorter->order->collation))
            TRY(compare(sorter, items[i], items[i + 1], &order));
        if (order != 0)
            items[kept++] = items[i];
    }
    *count = kept;
    return TCL_OK;
}

static Status sort_items(Sorter *sorter, SortItem *items, size_t *count) {
    const SortOrder *order = sorter->order;
    if (order->compare)
        return merge_sort(sorter, items, count, order->unique);
    if (collation_is_numeric(order->collation))
        TRY(sort_numbers(sorter, items, *count));
    else
        TRY(sort_texts(sorter, items, *count));
    return order->unique ? drop_repeats(sorter, items, count) : TCL_OK;
}

Status sort_values(Interp *interp, Args values, const SortOrder *order, SortItem **items,
                   size_t *count) {
    SCOPED(mem_cleanup) SortItem *made = mem_try_alloc(values.count * sizeof *made);
    SCOPED(mem_cleanup) SortItem *spare = mem_try_alloc(values.count * sizeof *spare);
    if (!made || !spare) /* The spelling is tclsh's. */
        return interp_fail(interp, "TCL MEMORY", "no enough memory to proccess sort of %zu items",
                           values.count);
    for (size_t i = 0; i < values.count; i++)
        made[i] = (SortItem){.place = (uint32_t)i};
    Sorter sorter = {interp, order, values.at, spare, .flip = order->decreasing ? UINT64_MAX : 0};
    *count = values.count;
    TRY(sort_items(&sorter, made, count));
    *items = made;
    made = NULL;
    return TCL_OK;
}
