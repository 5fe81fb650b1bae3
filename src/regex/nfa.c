/* Terms are built last first: each is given the step that follows it, and gives its own first. */
#include "regex/nfa.h"

#include "base/stack.h"

typedef struct {
    Nfa *nfa;
    Direction direction;
    bool echoing; /* Within a back-reference, where the group's constraints no longer apply. */
    bool too_deep;
} Builder;

static uint32_t build(Builder *builder, Term *term, uint32_t next);

static uint32_t add_step(Builder *builder, Step step) {
    ARRAY_PUSH(builder->nfa->steps, builder->nfa->step_count, step);
    return builder->nfa->step_count - 1;
}

static uint32_t add_fork(Builder *builder, uint32_t next, uint32_t other) {
    return add_step(builder, (Step){STEP_FORK, next, .other = other});
}

static uint32_t mirrored_sides(uint32_t sides) {
    uint32_t mirrored = 0;
    for (Side left = 0; left < SIDE_COUNT; left++)
        for (Side right = 0; right < SIDE_COUNT; right++)
            if (sides & sides_bit(left, right))
                mirrored |= sides_bit(right, left);
    return mirrored;
}

/* A lookahead's body is built once, and runs forwards whichever way the rest does. */
static uint32_t build_lookahead(Builder *builder, Term *term, uint32_t next) {
    Fragment *body = &builder->nfa->lookaheads[term->lookahead.number];
    if (!body->goal) {
        body->goal = add_step(builder, (Step){.kind = STEP_END});
        body->entry = build(builder, term->parts[0], body->goal);
    }
    uint32_t outcome = 2 * term->lookahead.number + !term->lookahead.negated;
    return add_step(builder, (Step){STEP_LOOKAHEAD, next, .outcome = outcome});
}

static uint32_t build_backreference(Builder *builder, const Term *term, uint32_t next) {
    bool was_echoing = builder->echoing;
    builder->echoing = true;
    uint32_t entry = build(builder, term->target->parts[0], next);
    builder->echoing = was_echoing;
    return entry;
}

static uint32_t build_repeat(Builder *builder, Term *term, uint32_t next) {
    Repeat *repeat = term->repeat;
    uint32_t rest = repeat->max == UNBOUNDED ? add_fork(builder, 0, next) : next;
    for (uint32_t count = repeat->copies; count > 0; count--) {
        if (!builder->echoing)
            repeat->after[count][builder->direction] = rest;
        uint32_t copy = build(builder, term->parts[0], rest);
        bool loops = repeat->max == UNBOUNDED && count == repeat->copies;
        if (loops)
            builder->nfa->steps[rest].next = copy;
        if (count <= repeat->min)
            rest = copy;
        else if (!loops)
            rest = add_fork(builder, copy, next);
    }
    return rest;
}

static uint32_t build_sequence(Builder *builder, Term *term, uint32_t next) {
    for (size_t i = 0; i < term->part_count; i++) {
        size_t place = builder->direction == FORWARD ? term->part_count - 1 - i : i;
        next = build(builder, term->parts[place], next);
    }
    return next;
}

static uint32_t build_choice(Builder *builder, Term *term, uint32_t next) {
    uint32_t entry = build(builder, term->parts[0], next);
    for (size_t i = 1; i < term->part_count; i++)
        entry = add_fork(builder, build(builder, term->parts[i], next), entry);
    return entry;
}

static uint32_t build_steps(Builder *builder, Term *term, uint32_t next) {
    switch ((TermKind)term->kind) {
    case TERM_RUNE: return add_step(builder, (Step){STEP_RUNE, next, .rune = term->rune});
    case TERM_SET: return add_step(builder, (Step){STEP_SET, next, .set = term->set});
    case TERM_CONSTRAINT: {
        uint32_t sides = builder->direction == FORWARD ? term->sides : mirrored_sides(term->sides);
        return builder->echoing ? next
                                : add_step(builder, (Step){STEP_CONSTRAINT, next, .sides = sides});
    }
    case TERM_LOOKAHEAD: return builder->echoing ? next : build_lookahead(builder, term, next);
    case TERM_BACKREFERENCE: return build_backreference(builder, term, next);
    case TERM_REPEAT: return build_repeat(builder, term, next);
    case TERM_CHOICE: return build_choice(builder, term, next);
    case TERM_GROUP:
    case TERM_SEQUENCE: break;
    }
    return build_sequence(builder, term, next);
}

/* Of a term that is built many times over, the last copy is the one that it remembers. */
static uint32_t build(Builder *builder, Term *term, uint32_t next) {
    builder->too_deep |= stack_is_low();
    if (builder->too_deep)
        return next;
    uint32_t entry = build_steps(builder, term, next);
    if (!builder->echoing)
        term->fragments[builder->direction] = (Fragment){entry, next};
    return entry;
}

Status nfa_build(Interp *interp, Nfa *nfa, Syntax *syntax, Direction direction) {
    Builder builder = {nfa, direction, false, false};
    if (direction == FORWARD) {
        add_step(&builder, (Step){.kind = STEP_END});
        if (syntax->lookahead_count > 0)
            nfa->lookaheads = mem_alloc_zeroed(syntax->lookahead_count * sizeof(Fragment));
    }
    uint32_t old_count = nfa->step_count;
    build(&builder, syntax->root, add_step(&builder, (Step){.kind = STEP_END}));
    if (!builder.too_deep)
        return TCL_OK;
    nfa->step_count = old_count;
    return interp_fail(interp, "TCL LIMIT STACK", "nested too deeply: out of stack space");
}

void nfa_free(Nfa *nfa) {
    mem_free(nfa->steps);
    mem_free(nfa->lookaheads);
}
