/* Finding the groups within a match.
 *
 * By Tcl's rules outer terms settle before inner ones, and earlier before later, each taking the
 * most or the least that lets the rest match. So the text is cut from the top of the tree down. A
 * backward scan marks where the rest could start, and a forward scan picks the best of those
 * places. Only a back-reference can make a cut wrong, and then the next best is tried. */
#include "regex/program.h"

enum { FEW_PARTS = 32 };

static bool needs_work(const Regex *regex, const Term *term) {
    return term->has_backreference ||
           (term->group_count > 0 && term->first_group < regex->span_count);
}

static void unset_groups(Regex *regex, const Term *term) {
    size_t end = size_min(term->first_group + term->group_count, regex->span_count);
    for (size_t i = term->first_group; i < end; i++)
        regex->spans[i] = (Span){-1, -1};
}

/* {1,1} and {1,1}? set the preference of what encloses them, but not that of their own cut. */
static bool prefers_shortest(const Term *term) {
    if (term->kind == TERM_REPEAT && term->repeat->min == 1 && term->repeat->max == 1)
        term = term->parts[0];
    return term->preference == PREFER_SHORTEST;
}

static void places_free(Places *places) {
    mem_free(places->bits);
}

/* Finds the places from which the BACKWARD fragment `rest` matches up to `end`. */
static bool mark_starts(Regex *regex, Fragment rest, const char *start, const char *end,
                        Places *places) {
    size_t size = (size_t)(end - start) / 8 + 1;
    places_free(places);
    *places = (Places){start, mem_try_alloc(size)};
    if (!places->bits) {
        regex->dfa.status = interp_fail_memory(regex->dfa.interp);
        return false;
    }
    memset(places->bits, 0, size);
    dfa_scan_backward(&regex->dfa, rest, end, start, places);
    return dfa_may_continue(&regex->dfa);
}

/* Leaves `end` and everything better out of a scan. */
static void rule_out(Scan *scan, const char *end) {
    if (scan->shortest || end == scan->from)
        scan->min_length = scan->shortest ? (size_t)(end - scan->from) + 1 : SIZE_MAX;
    else
        scan->limit = utf8_previous(scan->from, end);
}

const char *submatch_next_end(Dfa *dfa, Scan *scan) {
    if (scan->min_length > (size_t)(scan->limit - scan->from))
        return NULL;
    const char *end = dfa_scan(dfa, scan);
    if (!end || !dfa_may_continue(dfa))
        return NULL;
    rule_out(scan, end);
    return end;
}

/* --- Sequences --- */

/* Prepares to scan for the end of part `index` of a sequence. */
static bool begin_cuts(Regex *regex, const Term *sequence, size_t index, Text text, Places *places,
                       Scan *scan) {
    if (!regex_need_backward(regex))
        return false;
    const Term *part = sequence->parts[index];
    Fragment rest = {sequence->fragments[BACKWARD].entry, part->fragments[BACKWARD].entry};
    *scan = (Scan){
        part->fragments[FORWARD], prefers_shortest(part), text.at, text_end(text), 0, places};
    return mark_starts(regex, rest, text.at, text_end(text), places);
}

static const char *skip_width(const char *start, const char *end, int32_t width) {
    return utf8_skip(text_between(start, end), (size_t)width);
}

/* The one-pass route: each part takes what it likes best, with no thought for the rest. If they
 * still end together at `end`, no cuts could be better. */
static bool cut_greedily(Regex *regex, const Term *sequence, const char *start, const char *end,
                         const char **cuts) {
    for (size_t i = 0; i < sequence->part_count && start; i++) {
        const Term *part = sequence->parts[i];
        bool shortest = prefers_shortest(part) && i + 1 < sequence->part_count;
        start = cuts[i] = (shortest ? dfa_shortest : dfa_longest)(
            &regex->dfa, part->fragments[FORWARD], start, end);
    }
    return start == end;
}

static size_t count_variable_parts(const Term *sequence) {
    size_t count = 0;
    for (size_t i = 0; i < sequence->part_count; i++)
        count += sequence->parts[i]->width == VARIABLE_WIDTH;
    return count;
}

/* Where part `index` ends, given that all after it have fixed widths. */
static const char *cut_from_end(const Term *sequence, size_t index, const char *start,
                                const char *end) {
    for (size_t i = index + 1; i < sequence->part_count; i++)
        for (int32_t left = sequence->parts[i]->width; left > 0 && end > start; left--)
            end = utf8_previous(start, end);
    return end;
}

static const char *best_cut(Regex *regex, const Term *sequence, size_t index, Text text) {
    SCOPED(places_free) Places places = {0};
    Scan scan;
    return begin_cuts(regex, sequence, index, text, &places, &scan) ? dfa_scan(&regex->dfa, &scan)
                                                                    : NULL;
}

static bool assign_plain_sequence(Regex *regex, const Term *sequence, const char *start,
                                  const char *end) {
    size_t variable = count_variable_parts(sequence), count = sequence->part_count;
    const char *cuts[FEW_PARTS];
    bool known =
        variable > 1 && count <= FEW_PARTS && cut_greedily(regex, sequence, start, end, cuts);
    while (count > 0 && !needs_work(regex, sequence->parts[count - 1]))
        count--;
    for (size_t i = 0; i < count; i++) {
        const Term *part = sequence->parts[i];
        const char *cut;
        if (known)
            cut = cuts[i];
        else if (part->width != VARIABLE_WIDTH)
            cut = skip_width(start, end, part->width);
        else if (--variable == 0)
            cut = cut_from_end(sequence, i, start, end);
        else
            cut = best_cut(regex, sequence, i, text_between(start, end));
        if (!cut || !submatch_assign(regex, part, start, cut))
            return false;
        start = cut;
    }
    return true;
}

/* Assigns the parts from `index` on of a sequence that has back-references. */
static bool assign_by_trial(Regex *regex, const Term *sequence, size_t index, const char *start,
                            const char *end) {
    for (; index + 1 < sequence->part_count && sequence->parts[index]->width != VARIABLE_WIDTH;
         index++) {
        const char *cut = skip_width(start, end, sequence->parts[index]->width);
        if (!submatch_assign(regex, sequence->parts[index], start, cut))
            return false;
        start = cut;
    }
    const Term *part = sequence->parts[index];
    if (index + 1 == sequence->part_count)
        return submatch_assign(regex, part, start, end);
    SCOPED(places_free) Places places = {0};
    Scan scan;
    if (!dfa_may_recurse(&regex->dfa) ||
        !begin_cuts(regex, sequence, index, text_between(start, end), &places, &scan))
        return false;
    for (const char *cut; (cut = submatch_next_end(&regex->dfa, &scan));) {
        if (submatch_assign(regex, part, start, cut) &&
            assign_by_trial(regex, sequence, index + 1, cut, end))
            return true;
        for (size_t i = index; i < sequence->part_count; i++)
            unset_groups(regex, sequence->parts[i]);
    }
    return false;
}

/* --- Back-references --- */

/* Whether the text is what the group matched, between `min` and `max` times over. */
static bool repeats_group(Regex *regex, const Term *group, uint32_t min, uint32_t max,
                          const char *start, const char *end) {
    Span span = regex->spans[group->first_group];
    if (span.start == span.end)
        return span.start >= 0 && start == end;
    Text wanted = text_between(regex->dfa.start + span.start, regex->dfa.start + span.end);
    bool nocase = regex->syntax.flags & REGEX_NOCASE;
    size_t width = nocase ? utf8_count(wanted) : 0, count = 0;
    for (; start < end; count++) {
        Text rest = text_between(start, end);
        Text copy = nocase ? text_between(start, utf8_skip(rest, width))
                           : (Text){start, size_min(rest.length, wanted.length)};
        if (nocase ? unicode_compare_nocase(copy, wanted) != 0 : !text_equal(copy, wanted))
            return false;
        start = text_end(copy);
    }
    return count >= min && (max == UNBOUNDED || count <= max);
}

/* --- Repetitions --- */

/* In one that must happen, the earlier times together have first choice, and the last time, which
 * is the one reported, gets what they leave. */
static bool assign_last_time(Regex *regex, const Term *term, const char *start, const char *end) {
    const Term *part = term->parts[0];
    SCOPED(places_free) Places places = {0};
    if (!regex_need_backward(regex) ||
        !mark_starts(regex, part->fragments[BACKWARD], start, end, &places))
        return false;
    Scan scan = {
        repeat_remainder(term, 1, FORWARD), prefers_shortest(term), start, end, 0, &places};
    const char *cut = dfa_scan(&regex->dfa, &scan);
    return cut && submatch_assign(regex, part, cut, end);
}

/* A walk through a repetition, one time after another. */
typedef struct {
    const Term *term;
    Text text;
    size_t count;        /* The times so far. */
    Buffer starts;       /* Where each began, if it may have to be undone. */
    uint32_t marked_for; /* The entry of the remainder that `places` is about. */
    Places places;
    Scan scan; /* For the end of the next time. */
} Rounds;

static void rounds_free(Rounds *rounds) {
    buffer_free(&rounds->starts);
    places_free(&rounds->places);
}

static bool begin_round(Regex *regex, Rounds *rounds, const char *from) {
    const Term *part = rounds->term->parts[0];
    const char *end = text_end(rounds->text);
    /* A time is empty only to make up the least number. */
    size_t min_length = rounds->count + (size_t)(end - from) >= rounds->term->repeat->min;
    rounds->scan = (Scan){part->fragments[FORWARD], prefers_shortest(part), from, end, min_length,
                          &rounds->places};
    Fragment rest = repeat_remainder(rounds->term, rounds->count + 1, BACKWARD);
    if (rest.entry == rounds->marked_for)
        return true;
    rounds->marked_for = rest.entry;
    return mark_starts(regex, rest, rounds->text.at, end, &rounds->places);
}

/* Goes back to choose another end for the latest time. */
static bool undo_round(Regex *regex, Rounds *rounds) {
    if (rounds->starts.length == 0 || !dfa_may_continue(&regex->dfa))
        return false;
    const char *from, *dead_end = rounds->scan.from;
    rounds->starts.length -= sizeof from;
    memcpy(&from, rounds->starts.at + rounds->starts.length, sizeof from);
    rounds->count--;
    if (!begin_round(regex, rounds, from))
        return false;
    rule_out(&rounds->scan, dead_end);
    /* However it is reached, that place will lead nowhere. */
    if (places_have(&rounds->places, dead_end))
        places_flip(&rounds->places, dead_end);
    return true;
}

/* In any other repetition each time chooses in turn, by the preference of what is repeated. */
static bool assign_each_time(Regex *regex, const Term *term, const char *start, const char *end) {
    const Term *part = term->parts[0];
    SCOPED(rounds_free) Rounds rounds = {.term = term, .text = text_between(start, end)};
    if (!regex_need_backward(regex) || !begin_round(regex, &rounds, start))
        return false;
    for (;;) {
        const char *from = rounds.scan.from, *cut = submatch_next_end(&regex->dfa, &rounds.scan);
        if (!cut) {
            if (!undo_round(regex, &rounds))
                return false;
            continue;
        }
        bool is_last = cut == end && rounds.count + 1 >= term->repeat->min;
        if (is_last || part->has_backreference) {
            unset_groups(regex, part);
            if (!submatch_assign(regex, part, from, cut))
                continue;
            if (is_last)
                return true;
            buffer_add(&rounds.starts, (Text){(const char *)&from, sizeof from});
        }
        if (rounds.starts.overflowed)
            regex->dfa.status = interp_fail_memory(regex->dfa.interp);
        rounds.count++;
        if (regex->dfa.status != TCL_OK || !begin_round(regex, &rounds, cut))
            return false;
    }
}

static bool assign_repeat(Regex *regex, const Term *term, const char *start, const char *end) {
    const Term *part = term->parts[0];
    const Repeat *repeat = term->repeat;
    if (part->kind == TERM_BACKREFERENCE)
        return repeats_group(regex, part->target, repeat->min, repeat->max, start, end);
    if (repeat->min == 0 && start == end)
        return true;
    if (repeat->max == 1)
        return submatch_assign(regex, part, start, end);
    if (repeat->min > 0 && !part->has_backreference)
        return assign_last_time(regex, term, start, end);
    return assign_each_time(regex, term, start, end);
}

/* --- Any term --- */

static bool assign_choice(Regex *regex, const Term *choice, const char *start, const char *end) {
    for (size_t i = 0; i < choice->part_count && dfa_may_continue(&regex->dfa); i++) {
        const Term *part = choice->parts[i];
        if (dfa_longest(&regex->dfa, part->fragments[FORWARD], start, end) == end &&
            submatch_assign(regex, part, start, end))
            return true;
    }
    return false;
}

static NOINLINE bool assign_within(Regex *regex, const Term *term, const char *start,
                                   const char *end) {
    if (!dfa_may_recurse(&regex->dfa))
        return false;
    switch (term->kind) {
    case TERM_BACKREFERENCE: return repeats_group(regex, term->target, 1, 1, start, end);
    case TERM_GROUP: return submatch_assign(regex, term, start, end);
    case TERM_CHOICE: return assign_choice(regex, term, start, end);
    case TERM_REPEAT: return assign_repeat(regex, term, start, end);
    default:
        return term->has_backreference ? assign_by_trial(regex, term, 0, start, end)
                                       : assign_plain_sequence(regex, term, start, end);
    }
}

bool submatch_assign(Regex *regex, const Term *term, const char *start, const char *end) {
    const Term *inner = term;
    if (term->kind == TERM_GROUP && term->first_group < regex->span_count) {
        const char *base = regex->dfa.start;
        regex->spans[term->first_group] = (Span){(int32_t)(start - base), (int32_t)(end - base)};
        inner = term->parts[0];
    }
    if (!needs_work(regex, inner) || assign_within(regex, inner, start, end))
        return true;
    unset_groups(regex, term);
    return false;
}
