/* A constraint looks at the characters on both sides of it. So a state holds the steps reached just
 * after reading a character, and the side that this was; the steps that read nothing are followed
 * only once the next character is known, and a match is noticed one transition late.
 *
 * A lookahead depends on more than that. A transition that needs one asks the scan to try it, and
 * the answer leads, as a character would, to a state that has the answer among its steps. */
#include "regex/dfa.h"

#include "base/stack.h"

enum { CACHE_LIMIT = 2 << 20, START_COUNT = 64, POLL_INTERVAL = 1 << 16 };

/* A transition is zero until it is known. Then it is one of these, with its operand above them. */
typedef uintptr_t Transition;
enum {
    MATCHED = 1, /* Added to GO or STOP: the goal was reached before the character. */
    GO = 2,      /* To a State. */
    STOP = 4,
    ASK = 8, /* About a lookahead, by number. */
    STATE_TAGS = 7,
    ASK_SHIFT = 4,
};

/* A state is known by its key: this head, and then words. A word is a step, or an ANSWER plus an
 * outcome, or in a search the END_OF_RANK that follows the steps which started at the same place.
 * Earlier starts come first. */
typedef struct {
    uint32_t goal;
    uint32_t restart; /* In a search with no match yet, the step to start afresh at; otherwise 0. */
    uint16_t side;
    uint16_t shortest; /* In a search, whether a match ends the rank that made it. */
    uint32_t count;
    uint32_t words[];
} Key;

enum { END_OF_RANK = 0, ANSWER = 1 << 30 };

/* Its transitions are one for each column, then the two edges, then each lookahead's outcomes. */
typedef struct State {
    struct State *same_bucket;
    Key *key;
    uint32_t hash;
    Transition next[];
} State;

/* A short cut to the state in which a fragment starts. */
typedef struct {
    uint64_t name;
    State *state;
} Start;

typedef struct StateCache {
    Arena arena;
    size_t size;
    size_t flushes;
    State **buckets;
    size_t bucket_count, state_count;
    Start starts[START_COUNT];
    struct StateCache *inner; /* For lookaheads, so that they cannot drop a state that is in use. */
} StateCache;

typedef struct Workspace {
    uint32_t step_count, visit;
    uint32_t *visits; /* For each step, the `visit` in which it was last followed. */
    uint32_t *stack;
    Key *key;
} Workspace;

void dfa_init(Dfa *dfa, const Nfa *nfa, uint32_t lookahead_count) {
    *dfa = (Dfa){.nfa = nfa,
                 .lookahead_count = lookahead_count,
                 .cache = NEW(StateCache),
                 .next_poll = POLL_INTERVAL};
    alphabet_init(&dfa->alphabet, nfa);
}

void dfa_free(Dfa *dfa) {
    while (dfa->cache) {
        StateCache *cache = dfa->cache;
        dfa->cache = cache->inner;
        arena_free(&cache->arena);
        mem_free(cache->buckets);
        mem_free(cache);
    }
    mem_free(dfa->workspace);
    alphabet_free(&dfa->alphabet);
}

bool dfa_may_continue(Dfa *dfa) {
    if (UNLIKELY(dfa->work > dfa->next_poll) && dfa->status == TCL_OK) {
        dfa->next_poll = dfa->work + POLL_INTERVAL;
        dfa->status = interp_poll(dfa->interp);
    }
    return dfa->status == TCL_OK;
}

bool dfa_may_recurse(Dfa *dfa) {
    if (dfa->status == TCL_OK)
        dfa->status = stack_check(dfa->interp);
    return dfa->status == TCL_OK;
}

/* --- States --- */

static size_t edge_column(const Dfa *dfa, Side edge) {
    return dfa->alphabet.column_count + edge - SIDE_EDGE;
}

static size_t outcome_column(const Dfa *dfa, size_t outcome) {
    return dfa->alphabet.column_count + 2 + outcome;
}

static size_t key_size(const Key *key) {
    return sizeof *key + key->count * sizeof *key->words;
}

static uint32_t key_hash(const Key *key) {
    uint64_t hash = (uint64_t)key->goal << 32 | key->restart << 4 | key->side;
    for (size_t i = 0; i < key->count; i++)
        hash = (hash ^ hash >> 32 ^ key->words[i]) * UINT64_C(0x9E3779B97F4A7C15);
    return (uint32_t)(hash >> 32);
}

static void flush(StateCache *cache) {
    arena_reset(&cache->arena);
    memset(cache->buckets, 0, cache->bucket_count * sizeof(State *));
    memset(cache->starts, 0, sizeof cache->starts);
    cache->size = cache->state_count = 0;
    cache->flushes++;
}

static void link_state(StateCache *cache, State *state) {
    State **bucket = &cache->buckets[state->hash & (cache->bucket_count - 1)];
    state->same_bucket = *bucket;
    *bucket = state;
}

static void add_buckets(StateCache *cache) {
    State **old = cache->buckets;
    size_t old_count = cache->bucket_count;
    cache->bucket_count = size_max(4 * old_count, 16);
    cache->buckets = mem_alloc_zeroed(cache->bucket_count * sizeof(State *));
    for (size_t i = 0; i < old_count; i++) {
        for (State *state = old[i], *next; state; state = next) {
            next = state->same_bucket;
            link_state(cache, state);
        }
    }
    mem_free(old);
}

/* The state with this key. Making it may drop all the others. */
static State *state_for(Dfa *dfa, const Key *key) {
    StateCache *cache = dfa->cache;
    if (cache->state_count == cache->bucket_count)
        add_buckets(cache);
    uint32_t hash = key_hash(key);
    for (State *state = cache->buckets[hash & (cache->bucket_count - 1)]; state;
         state = state->same_bucket)
        if (state->hash == hash && state->key->count == key->count &&
            memcmp(state->key, key, key_size(key)) == 0)
            return state;

    size_t size =
        sizeof(State) + outcome_column(dfa, 2 * dfa->lookahead_count) * sizeof(Transition);
    if (cache->size > CACHE_LIMIT)
        flush(cache);
    State *state = memset(arena_alloc(&cache->arena, size + key_size(key)), 0, size);
    state->key = memcpy((char *)state + size, key, key_size(key));
    state->hash = hash;
    link_state(cache, state);
    cache->size += size + key_size(key);
    cache->state_count++;
    return state;
}

/* Room to work out a key in. The NFA grows when its backward half is added. */
static Workspace *workspace_of(Dfa *dfa) {
    uint32_t count = dfa->nfa->step_count;
    if (dfa->workspace && dfa->workspace->step_count == count && dfa->workspace->visit < UINT32_MAX)
        return dfa->workspace;
    mem_free(dfa->workspace);
    /* A key may have each step in a rank of its own, and an answer for each lookahead. */
    size_t words = 4 * (size_t)count + dfa->lookahead_count + 2;
    Workspace *space = mem_alloc_zeroed(sizeof *space + sizeof(Key) + words * sizeof(uint32_t));
    space->step_count = count;
    space->visits = (uint32_t *)(space + 1);
    space->stack = space->visits + count;
    space->key = (Key *)(space->stack + count);
    return dfa->workspace = space;
}

static Key *start_key(Dfa *dfa, Fragment fragment, Side side) {
    Key *key = workspace_of(dfa)->key;
    *key = (Key){.goal = fragment.goal, .side = (uint16_t)side, .count = 2};
    key->words[0] = fragment.entry;
    key->words[1] = END_OF_RANK;
    return key;
}

/* A start that is pushed out of its slot gets a second chance in the one beside it. */
static NOINLINE State *find_start(Dfa *dfa, Fragment fragment, Side side, uint64_t name,
                                  size_t slot) {
    Start *starts = dfa->cache->starts;
    if (starts[slot ^ 1].name == name)
        return starts[slot ^ 1].state;
    State *state = state_for(dfa, start_key(dfa, fragment, side));
    if (starts[slot].state)
        starts[slot ^ 1] = starts[slot];
    starts[slot] = (Start){name, state};
    return state;
}

static inline State *start_state(Dfa *dfa, Fragment fragment, Side side) {
    uint64_t name = (uint64_t)fragment.goal << 32 | fragment.entry << 3 | side;
    size_t slot = (fragment.entry + fragment.goal + 7 * side) % START_COUNT;
    const Start *start = &dfa->cache->starts[slot];
    return LIKELY(start->name == name) ? start->state : find_start(dfa, fragment, side, name, slot);
}

/* --- Transitions --- */

/* Stands for the end of the subject where a character is expected. */
enum { NO_RUNE = RUNE_MAX + 1 };

/* A key's answers come after its ranks. */
static bool knows(const Key *key, uint32_t outcome) {
    for (size_t i = key->count; key->words[i - 1] & ANSWER; i--)
        if (key->words[i - 1] == (ANSWER | outcome))
            return true;
    return false;
}

static inline void visit(Workspace *space, size_t *depth, uint32_t step) {
    if (space->visits[step] != space->visit) {
        space->visits[step] = space->visit;
        space->stack[(*depth)++] = step;
    }
}

/* Follows the `depth` steps on the stack as far as `rune`, and adds the steps beyond it to the new
 * key. Gives MATCHED if the goal is on the way, or a question that must be answered first, or 0. */
static Transition follow(Dfa *dfa, const Key *from, size_t depth, Rune rune) {
    Workspace *space = dfa->workspace;
    Key *to = space->key;
    Transition result = 0;
    for (; depth > 0; dfa->work += 4) {
        uint32_t number = space->stack[--depth];
        const Step *step = &dfa->nfa->steps[number];
        if (number == from->goal) {
            result = MATCHED;
        } else if (step->kind == STEP_FORK) {
            visit(space, &depth, step->next);
            visit(space, &depth, step->other);
        } else if (step->kind == STEP_CONSTRAINT) {
            if (step->sides & sides_bit(from->side, to->side))
                visit(space, &depth, step->next);
        } else if (step->kind == STEP_LOOKAHEAD) {
            if (knows(from, step->outcome))
                visit(space, &depth, step->next);
            else if (!knows(from, step->outcome ^ 1))
                return (Transition)(step->outcome / 2) << ASK_SHIFT | ASK;
        } else if (rune != NO_RUNE && step_accepts(step, rune)) {
            to->words[to->count++] = step->next;
        }
    }
    return result;
}

static Transition work_out_transition(Dfa *dfa, const Key *from, Rune rune, Side side) {
    Workspace *space = workspace_of(dfa);
    Key *to = space->key;
    *to = (Key){from->goal, from->restart, (uint16_t)side, from->shortest, 0};
    space->visit++;
    Transition matched = 0;
    /* Once a rank has matched, those that started later no longer matter. */
    for (size_t i = 0; i < from->count && !(from->words[i] & ANSWER) && !matched; i++) {
        size_t depth = 0, first = to->count;
        for (; from->words[i] != END_OF_RANK; i++)
            visit(space, &depth, from->words[i]);
        matched = follow(dfa, from, depth, rune);
        if (matched & ASK)
            return matched;
        size_t count = matched && from->shortest ? 0 : to->count - first;
        to->count = (uint32_t)(first + sort_distinct(to->words + first, count));
        if (count > 0)
            to->words[to->count++] = END_OF_RANK;
    }
    if (matched || rune == NO_RUNE)
        to->restart = 0;
    if (to->restart) {
        to->words[to->count++] = to->restart;
        to->words[to->count++] = END_OF_RANK;
    }
    return matched | (to->count > 0 ? (Transition)state_for(dfa, to) | GO : STOP);
}

static Transition work_out_answer(Dfa *dfa, const Key *from, size_t outcome) {
    Key *to = memcpy(workspace_of(dfa)->key, from, key_size(from));
    to->words[to->count++] = ANSWER | (uint32_t)outcome;
    return (Transition)state_for(dfa, to) | GO;
}

static inline State *target_of(Transition transition) {
    return (State *)(transition & ~(Transition)STATE_TAGS);
}

/* Keeps a transition, unless its state was dropped since the cache had had `flushes`. */
static Transition keep(Dfa *dfa, size_t flushes, Transition *slot, Transition transition) {
    if (slot && dfa->cache->flushes == flushes)
        *slot = transition;
    return transition;
}

/* --- Lookaheads --- */

static bool try_lookahead(Dfa *dfa, size_t number, const char *at) {
    if (!dfa_may_recurse(dfa))
        return false;
    StateCache *outer = dfa->cache;
    if (!outer->inner)
        outer->inner = NEW(StateCache);
    dfa->cache = outer->inner;
    dfa->lookahead_depth++;
    bool holds = dfa_shortest(dfa, dfa->nfa->lookaheads[number], at, dfa->end);
    dfa->lookahead_depth--;
    dfa->cache = outer;
    return holds;
}

/* One within another is asked about the same places again and again, which would take time
 * exponential in the depth if the answers were not kept. */
static bool lookahead_holds(Dfa *dfa, size_t number, const char *at) {
    enum { UNKNOWN, FAILS, HOLDS };
    if (dfa->lookahead_depth == 0)
        return try_lookahead(dfa, number, at);
    if (!dfa->answers)
        dfa->answers = mem_alloc_zeroed(dfa->lookahead_count * sizeof(Buffer));
    Buffer *answers = &dfa->answers[number];
    size_t offset = (size_t)(at - dfa->start);
    if (offset >= answers->length)
        buffer_add_repeated(answers, UNKNOWN, offset + 1 - answers->length);
    if (answers->overflowed)
        return try_lookahead(dfa, number, at);
    if (answers->at[offset] == UNKNOWN)
        answers->at[offset] = try_lookahead(dfa, number, at) ? HOLDS : FAILS;
    return answers->at[offset] == HOLDS;
}

void dfa_forget_answers(Dfa *dfa) {
    for (size_t i = 0; i < dfa->lookahead_count; i++)
        buffer_free(&dfa->answers[i]);
    mem_free(dfa->answers);
    dfa->answers = NULL;
}

/* --- Scans --- */

static inline bool at_edge(const Dfa *dfa, const char *at, Direction direction) {
    return at == (direction == FORWARD ? dfa->end : dfa->start);
}

static inline Rune read_rune(const Dfa *dfa, const char **cursor, Direction direction) {
    if (direction == FORWARD)
        return utf8_next(cursor, dfa->end);
    if (LIKELY((unsigned char)(*cursor)[-1] < 0x80))
        return (Rune) * --*cursor;
    const char *start = *cursor = utf8_previous(dfa->start, *cursor);
    return utf8_next(&start, dfa->end);
}

static inline Side side_toward(const Dfa *dfa, const char *at, Direction direction) {
    if (at_edge(dfa, at, direction))
        return dfa->edges[direction];
    return alphabet_side(&dfa->alphabet, read_rune(dfa, &at, direction));
}

/* Steps over a character in any case that the table of bytes cannot decide. Gives GO or STOP. */
static NOINLINE Transition resolve(Dfa *dfa, State *state, const char **cursor,
                                   Direction direction) {
    const char *at = *cursor;
    Rune rune = at_edge(dfa, at, direction) ? NO_RUNE : read_rune(dfa, cursor, direction);
    size_t column = rune == NO_RUNE ? edge_column(dfa, dfa->edges[direction])
                                    : alphabet_column(&dfa->alphabet, rune);
    while (!(state->next[column] & (GO | STOP))) {
        if (!dfa_may_continue(dfa))
            return STOP;
        size_t flushes = dfa->cache->flushes;
        Transition transition = state->next[column];
        if (!transition)
            transition =
                keep(dfa, flushes, column == NO_COLUMN ? NULL : &state->next[column],
                     work_out_transition(dfa, state->key, rune, side_toward(dfa, at, direction)));
        if (transition & (GO | STOP))
            return transition;
        size_t number = transition >> ASK_SHIFT;
        size_t outcome = 2 * number + lookahead_holds(dfa, number, at);
        Transition *answer = &state->next[outcome_column(dfa, outcome)];
        state = target_of(
            *answer ? *answer
                    : keep(dfa, flushes, answer, work_out_answer(dfa, state->key, outcome)));
    }
    return state->next[column];
}

/* Each use of run() has its own copy, from which what it does not need falls away. */
typedef struct {
    Direction direction;
    bool first_only;
    size_t min_length;
    const Places *allowed;
    Places *found;
} Style;

static ALWAYS_INLINE bool accepts(Style style, const char *from, const char *at) {
    if (style.found)
        places_flip(style.found, at);
    if (style.min_length > 0 && (size_t)(at - from) < style.min_length)
        return false;
    return !style.allowed || places_have(style.allowed, at);
}

static ALWAYS_INLINE const char *run(Dfa *dfa, State *state, const char *from, const char *limit,
                                     Style style) {
    const uint8_t *columns = dfa->alphabet.byte_columns;
    const ptrdiff_t stride = style.direction == FORWARD ? 1 : -1, ahead = stride < 0 ? -1 : 0;
    const char *at = from, *match = NULL;
    for (Transition transition = 0;; state = target_of(transition)) {
        for (; LIKELY(at != limit); at += stride) {
            transition = state->next[columns[(unsigned char)at[ahead]]];
            if (!(transition & GO) || (style.first_only && transition & MATCHED))
                break;
            if (transition & MATCHED && accepts(style, from, at))
                match = at;
            state = target_of(transition);
        }
        if (at == limit)
            transition = state->next[at_edge(dfa, at, style.direction)
                                         ? edge_column(dfa, dfa->edges[style.direction])
                                         : columns[(unsigned char)at[ahead]]];
        const char *after = at + stride;
        if (UNLIKELY(!(transition & (GO | STOP)))) {
            const char *cursor = at;
            transition = resolve(dfa, state, &cursor, style.direction);
            after = cursor;
        }
        if (transition & MATCHED && accepts(style, from, at)) {
            match = at;
            if (style.first_only)
                break;
        }
        if (!(transition & GO) || (limit - after) * stride < 0)
            break;
        at = after;
    }
    dfa->work += (size_t)((at - from) * stride) + 1;
    return match;
}

static inline State *forward_start(Dfa *dfa, Fragment fragment, const char *from) {
    return start_state(dfa, fragment, side_toward(dfa, from, BACKWARD));
}

const char *dfa_longest(Dfa *dfa, Fragment fragment, const char *from, const char *limit) {
    return run(dfa, forward_start(dfa, fragment, from), from, limit, (Style){0});
}

const char *dfa_shortest(Dfa *dfa, Fragment fragment, const char *from, const char *limit) {
    return run(dfa, forward_start(dfa, fragment, from), from, limit, (Style){.first_only = true});
}

const char *dfa_scan(Dfa *dfa, const Scan *scan) {
    Style style = {FORWARD, scan->shortest, scan->min_length, scan->allowed, NULL};
    return run(dfa, forward_start(dfa, scan->fragment, scan->from), scan->from, scan->limit, style);
}

const char *dfa_scan_backward(Dfa *dfa, Fragment fragment, const char *from, const char *limit,
                              Places *found) {
    State *state = start_state(dfa, fragment, side_toward(dfa, from, FORWARD));
    return run(dfa, state, from, limit, (Style){.direction = BACKWARD, .found = found});
}

const char *dfa_search(Dfa *dfa, Fragment fragment, const char *from, SearchKind kind) {
    Key *key = start_key(dfa, fragment, side_toward(dfa, from, BACKWARD));
    key->restart = fragment.entry;
    key->shortest = kind == SEARCH_SHORTEST;
    return run(dfa, state_for(dfa, key), from, dfa->end, (Style){.first_only = kind == SEARCH_ANY});
}
