#include "regex/set.h"

#include <stdlib.h>

/* No character from here on has another case. */
enum { END_OF_CASES = 0x1F000 };

static void add_plain_range(RuneSet *set, Rune first, Rune last) {
    for (; first <= last && first < 0x80; first++)
        set->ascii |= (AsciiMask)1 << first;
    if (first > last)
        return;
    if (set->range_count > 0 && set->ranges[set->range_count - 1].last + 1 == first)
        set->ranges[set->range_count - 1].last = last;
    else
        ARRAY_PUSH(set->ranges, set->range_count, (RuneRange){first, last});
}

void set_add_range(RuneSet *set, Rune first, Rune last, bool nocase) {
    add_plain_range(set, first, last);
    for (Rune rune = first; nocase && rune <= last && rune < END_OF_CASES; rune++) {
        Rune cases[] = {rune_to_lower(rune), rune_to_upper(rune), rune_to_title(rune)};
        for (size_t i = 0; i < COUNT_OF(cases); i++)
            if (cases[i] < first || cases[i] > last)
                add_plain_range(set, cases[i], cases[i]);
    }
}

AsciiMask class_mask(RuneClass class) {
    uint64_t low = 0, high = 0;
    for (unsigned i = 0; i < 64; i++) {
        low |= (uint64_t)(ascii_classes[i] >> class & 1) << i;
        high |= (uint64_t)(ascii_classes[i + 64] >> class & 1) << i;
    }
    return (AsciiMask)high << 64 | low;
}

void set_add_class(RuneSet *set, RuneClass class) {
    set->ascii |= class_mask(class);
    if (class != CLASS_ASCII && class != CLASS_XDIGIT)
        set->classes |= 1 << class;
}

void set_negate(RuneSet *set) {
    set->ascii = ~set->ascii;
    set->negated = !set->negated;
}

static int compare_ranges(const void *a, const void *b) {
    return (int)((const RuneRange *)a)->first - (int)((const RuneRange *)b)->first;
}

/* Sorts ranges, joins those that touch, and gives how many are left. */
static uint32_t ranges_normalize(RuneRange *ranges, uint32_t count) {
    if (count < 2)
        return count;
    qsort(ranges, count, sizeof *ranges, compare_ranges);
    RuneRange *kept = ranges;
    for (uint32_t i = 1; i < count; i++) {
        if (ranges[i].first > kept->last + 1)
            *++kept = ranges[i];
        else if (ranges[i].last > kept->last)
            kept->last = ranges[i].last;
    }
    return (uint32_t)(kept - ranges) + 1;
}

const RuneSet *set_finish(RuneSet *set, Arena *arena) {
    RuneSet *copy = arena_alloc(arena, sizeof *copy);
    set->range_count = ranges_normalize(set->ranges, set->range_count);
    *copy = *set;
    size_t size = set->range_count * sizeof *set->ranges;
    if (size > 0)
        copy->ranges = memcpy(arena_alloc(arena, size), set->ranges, size);
    return copy;
}

void set_free(RuneSet *set) {
    mem_free(set->ranges);
}

static bool ranges_contain(const RuneSet *set, Rune rune) {
    uint32_t low = 0, high = set->range_count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (set->ranges[middle].last < rune)
            low = middle + 1;
        else
            high = middle;
    }
    return low < set->range_count && set->ranges[low].first <= rune;
}

bool set_contains(const RuneSet *set, Rune rune) {
    if (rune < 0x80)
        return set->ascii >> rune & 1;
    bool listed = (set->classes && set->classes & rune_classes(rune)) || ranges_contain(set, rune);
    return listed != set->negated;
}
