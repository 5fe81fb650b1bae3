#include "regex/alphabet.h"

#include <stdlib.h>

enum { MAX_WIDE_COLUMNS = 256, RECENT_COUNT = 512, COLUMN_BITS = 10 };

/* rune_classes() gives no more different answers than this, beyond ASCII. */
enum { CLASS_COMBINATIONS = 11 };

typedef struct WideColumns {
    uint32_t recent[RECENT_COUNT]; /* A character, and below it its column. */
    uint64_t kinds[];              /* What each column in use is for. */
} WideColumns;

static int compare_numbers(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a, second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

size_t sort_distinct(uint32_t *numbers, size_t count) {
    if (count < 2)
        return count;
    if (count > 16)
        qsort(numbers, count, sizeof *numbers, compare_numbers);
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        uint32_t number = numbers[i];
        size_t place = kept;
        while (place > 0 && numbers[place - 1] > number)
            place--;
        if (place > 0 && numbers[place - 1] == number)
            continue;
        for (size_t moved = kept++; moved > place; moved--)
            numbers[moved] = numbers[moved - 1];
        numbers[place] = number;
    }
    return kept;
}

static void add_boundaries(Alphabet *alphabet, Rune first, Rune last) {
    /* Repetition can bring the same large set many times. */
    size_t count = alphabet->boundary_count;
    if (count > 2 * RUNE_MAX)
        alphabet->boundary_count = (uint32_t)sort_distinct(alphabet->boundaries, count);
    ARRAY_PUSH(alphabet->boundaries, alphabet->boundary_count, first);
    ARRAY_PUSH(alphabet->boundaries, alphabet->boundary_count, last + 1);
}

/* Whether a constraint treats `side` differently from SIDE_OTHER. */
static bool tells_apart(uint32_t sides, Side side) {
    for (Side other = 0; other < SIDE_COUNT; other++)
        if (!(sides & sides_bit(side, other)) != !(sides & sides_bit(SIDE_OTHER, other)) ||
            !(sides & sides_bit(other, side)) != !(sides & sides_bit(other, SIDE_OTHER)))
            return true;
    return false;
}

/* Notes what a step tells apart beyond ASCII, and gives the ASCII characters that it picks out. */
static AsciiMask study_step(Alphabet *alphabet, const Step *step) {
    if (step->kind == STEP_SET) {
        alphabet->classes |= step->set->classes;
        for (size_t i = 0; i < step->set->range_count; i++)
            add_boundaries(alphabet, step->set->ranges[i].first, step->set->ranges[i].last);
        return step->set->ascii;
    }
    if (step->kind == STEP_RUNE && step->rune < 0x80)
        return (AsciiMask)1 << step->rune;
    if (step->kind == STEP_RUNE)
        add_boundaries(alphabet, step->rune, step->rune);
    if (step->kind != STEP_CONSTRAINT)
        return 0;
    if (tells_apart(step->sides, SIDE_NEWLINE)) {
        alphabet->ascii_sides['\n'] = SIDE_NEWLINE;
        return 1 << '\n';
    }
    if (alphabet->tells_words || !tells_apart(step->sides, SIDE_WORD))
        return 0;
    alphabet->tells_words = true;
    alphabet->classes |= 1 << CLASS_WORD;
    for (Rune rune = 0; rune < 0x80; rune++)
        if (rune_is(rune, CLASS_WORD))
            alphabet->ascii_sides[rune] = SIDE_WORD;
    return class_mask(CLASS_WORD);
}

void alphabet_init(Alphabet *alphabet, const Nfa *nfa) {
    *alphabet = (Alphabet){0};
    AsciiMask starts_column = 1;
    for (size_t i = 0; i < nfa->step_count; i++) {
        AsciiMask picked = study_step(alphabet, &nfa->steps[i]);
        starts_column |= picked ^ picked << 1;
    }
    uint8_t column = NO_COLUMN;
    for (size_t byte = 0; byte < 0x80; byte++, starts_column >>= 1)
        alphabet->byte_columns[byte] = column += starts_column & 1;
    alphabet->first_wide = column + 1u;

    alphabet->boundary_count =
        (uint32_t)sort_distinct(alphabet->boundaries, alphabet->boundary_count);
    size_t combinations = size_min(1u << __builtin_popcount(alphabet->classes), CLASS_COMBINATIONS);
    size_t wide = size_min((alphabet->boundary_count + 1) * combinations, MAX_WIDE_COLUMNS);
    alphabet->column_count = alphabet->first_wide + (uint32_t)wide;
}

void alphabet_free(Alphabet *alphabet) {
    mem_free(alphabet->boundaries);
    mem_free(alphabet->wide);
}

static uint64_t kind_of(const Alphabet *alphabet, Rune rune) {
    size_t low = 0, high = alphabet->boundary_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (alphabet->boundaries[middle] <= rune)
            low = middle + 1;
        else
            high = middle;
    }
    return low << 16 | (alphabet->classes ? alphabet->classes & rune_classes(rune) : 0);
}

static uint32_t assign_column(Alphabet *alphabet, Rune rune) {
    uint64_t kind = kind_of(alphabet, rune);
    for (uint32_t i = 0; i < alphabet->wide_count; i++)
        if (alphabet->wide->kinds[i] == kind)
            return alphabet->first_wide + i;
    if (alphabet->first_wide + alphabet->wide_count == alphabet->column_count)
        return NO_COLUMN;
    alphabet->wide->kinds[alphabet->wide_count] = kind;
    return alphabet->first_wide + alphabet->wide_count++;
}

uint32_t alphabet_column(Alphabet *alphabet, Rune rune) {
    if (rune < 0x80)
        return alphabet->byte_columns[rune];
    size_t wide = alphabet->column_count - alphabet->first_wide;
    if (wide == 1)
        return alphabet->first_wide;
    if (!alphabet->wide)
        alphabet->wide = mem_alloc_zeroed(sizeof(WideColumns) + wide * sizeof(uint64_t));
    uint32_t *recent = &alphabet->wide->recent[rune % RECENT_COUNT];
    if (*recent >> COLUMN_BITS != rune)
        *recent = rune << COLUMN_BITS | assign_column(alphabet, rune);
    return *recent % (1 << COLUMN_BITS);
}
