/* What `regexp -about` says of a pattern. The parser notes most of it; whether the pattern can
 * match at all, or match nothing, takes a walk over the automaton. */
#include "regex/pattern.h"
#include "regex/program.h"
#include "value/list.h"
#include "value/number.h"

/* A step, between two sides. */
typedef struct {
    uint32_t step;
    Side before, after;
} Spot;

typedef struct {
    uint32_t *seen; /* For each step, the pairs of sides with which it has been reached. */
    Spot *pending;
    size_t pending_count;
} Walk;

static void reach(Walk *walk, Spot spot) {
    if (!(walk->seen[spot.step] & sides_bit(spot.before, spot.after))) {
        walk->seen[spot.step] |= sides_bit(spot.before, spot.after);
        ARRAY_PUSH(walk->pending, walk->pending_count, spot);
    }
}

static void reach_after(Walk *walk, uint32_t step, Side before) {
    for (Side after = 0; after < SIDE_COUNT; after++)
        reach(walk, (Spot){step, before, after});
}

static Side side_of(Rune rune) {
    return rune == '\n' ? SIDE_NEWLINE : rune_is(rune, CLASS_WORD) ? SIDE_WORD : SIDE_OTHER;
}

static bool can_read(const Step *step, Side side) {
    if (step->kind == STEP_RUNE)
        return side_of(step->rune) == side;
    for (Rune rune = 0; rune < 0x80; rune++)
        if (side_of(rune) == side && step_accepts(step, rune))
            return true;
    return side <= SIDE_WORD && set_may_pass_ascii(step->set);
}

static bool can_match(const Regex *regex, bool may_read) {
    Fragment whole = regex->syntax.root->fragments[FORWARD];
    Walk walk = {mem_alloc_zeroed(regex->nfa.step_count * sizeof(uint32_t)), NULL, 0};
    for (Side before = 0; before < SIDE_COUNT; before++)
        reach_after(&walk, whole.entry, before);
    while (walk.pending_count > 0 && !walk.seen[whole.goal]) {
        Spot spot = walk.pending[--walk.pending_count];
        const Step *step = &regex->nfa.steps[spot.step];
        if (step->kind == STEP_FORK)
            reach(&walk, (Spot){step->other, spot.before, spot.after});
        if (step->kind == STEP_RUNE || step->kind == STEP_SET) {
            if (may_read && can_read(step, spot.after))
                reach_after(&walk, step->next, spot.after);
        } else if (step->kind == STEP_CONSTRAINT ? step->sides & sides_bit(spot.before, spot.after)
                                                 : step->kind == STEP_FORK || may_read) {
            reach(&walk, (Spot){step->next, spot.before, spot.after});
        }
    }
    bool reached = walk.seen[whole.goal];
    mem_free(walk.seen);
    mem_free(walk.pending);
    return reached;
}

#define NOTE_NAME(name) "REG_U" #name,

Value regex_about(const Regex *regex) {
    static const char *const names[] = {REGEX_NOTES(NOTE_NAME)};
    unsigned notes = regex->syntax.notes;
    notes |= (unsigned)can_match(regex, false) << NOTE_EMPTYMATCH;
    notes |= (unsigned)!can_match(regex, true) << NOTE_IMPOSSIBLE;
    notes |= (unsigned)(regex->syntax.root->preference == PREFER_SHORTEST) << NOTE_SHORTEST;
    Value list = list_new_empty();
    for (Note note = 0; note < NOTE_COUNT; note++)
        if (notes >> note & 1)
            list_push(list, value_new_string(names[note]));
    return list_new(ARGS(value_new_size(regex->syntax.group_count), list));
}
