#include "regex/syntax.h"

static uint32_t capped_size(uint64_t size) {
    return (uint32_t)size_min(size, MAX_PATTERN_SIZE);
}

static int32_t capped_width(int64_t width) {
    return width < 0 || width > MAX_PATTERN_SIZE ? VARIABLE_WIDTH : (int32_t)width;
}

static void inherit(Term *term, const Term *part, bool is_first) {
    term->size = capped_size((uint64_t)term->size + part->size);
    if (term->kind == TERM_LOOKAHEAD)
        return;
    if (term->preference == PREFER_NOTHING)
        term->preference = part->preference;
    term->inner_preferences |= part->inner_preferences;
    term->has_backreference |= part->has_backreference;
    if (part->group_count > 0) {
        if (term->group_count == 0)
            term->first_group = part->first_group;
        term->group_count = part->first_group + part->group_count - term->first_group;
    }
    if (is_first)
        term->width = part->width;
    else if (term->kind == TERM_SEQUENCE && term->width >= 0 && part->width >= 0)
        term->width = capped_width((int64_t)term->width + part->width);
    else if (term->width != part->width)
        term->width = VARIABLE_WIDTH;
}

Term *term_new(Syntax *syntax, TermKind kind, Term **parts, size_t part_count) {
    Term *term = arena_alloc(&syntax->arena, sizeof *term + part_count * sizeof(Term *));
    *term = (Term){.kind = kind,
                   .width = kind == TERM_RUNE || kind == TERM_SET,
                   .size = 1,
                   .parts = (Term **)(term + 1),
                   .part_count = (uint32_t)part_count};
    if (kind == TERM_CHOICE)
        term->preference = term->inner_preferences = PREFER_LONGEST;
    for (size_t i = 0; i < part_count; i++) {
        term->parts[i] = parts[i];
        inherit(term, parts[i], i == 0);
    }
    return term;
}

Term *term_new_group(Syntax *syntax, Term *part, uint32_t number) {
    Term *group = term_new(syntax, TERM_GROUP, &part, 1);
    group->first_group = number;
    group->group_count = syntax->group_count + 1 - number;
    return group;
}

Term *term_new_backreference(Syntax *syntax, const Term *group) {
    Term *term = term_new(syntax, TERM_BACKREFERENCE, NULL, 0);
    term->target = group;
    term->has_backreference = true;
    term->width = group->width;
    term->size = capped_size(group->size + 1);
    return term;
}

Term *term_new_repeat(Syntax *syntax, Term *part, uint32_t min, uint32_t max,
                      Preference preference) {
    if (max == 0)
        return term_new(syntax, TERM_SEQUENCE, NULL, 0);
    uint32_t copies = max != UNBOUNDED ? max : min > 0 ? min : 1;
    Term *term = term_new(syntax, TERM_REPEAT, &part, 1);
    term->repeat = arena_alloc(&syntax->arena, sizeof(Repeat) + (copies + 1) * sizeof(uint32_t[2]));
    *term->repeat = (Repeat){min, max, copies};
    term->size = capped_size((uint64_t)copies * (part->size + 1));
    term->width = min == max ? capped_width((int64_t)part->width * min) : VARIABLE_WIDTH;
    term->inner_preferences |= preference;
    if (preference != PREFER_NOTHING)
        term->preference = preference;
    return term;
}

static Term *sequence_of(Syntax *syntax, Term **parts, size_t count) {
    return count == 1 ? parts[0] : term_new(syntax, TERM_SEQUENCE, parts, count);
}

/* Neighbours that capture nothing and agree on a preference share out the text as one. */
Term *term_new_branch(Syntax *syntax, Term **parts, size_t part_count) {
    size_t kept = 0, run_start = 0;
    unsigned run_preferences = PREFER_NOTHING;
    for (size_t i = 0; i < part_count; i++) {
        Term *part = parts[i];
        run_preferences |= part->inner_preferences;
        if (part->group_count == 0 && !part->has_backreference && run_preferences != PREFER_BOTH)
            continue;
        if (i > run_start)
            parts[kept++] = sequence_of(syntax, parts + run_start, i - run_start);
        parts[kept++] = part;
        run_start = i + 1;
        run_preferences = PREFER_NOTHING;
    }
    if (part_count > run_start)
        parts[kept++] = sequence_of(syntax, parts + run_start, part_count - run_start);
    return sequence_of(syntax, parts, kept);
}
