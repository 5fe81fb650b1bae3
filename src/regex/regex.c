/* Compiling a pattern, and finding where it matches. */
#include "regex/program.h"

/* A subject shorter than this is not worth a look for the text that the pattern requires. */
enum { SHORT_SUBJECT = 48 };

/* A search tries one start after another for as long as that costs no more than this, in bytes
 * read for each byte passed, plus an allowance. Then it changes to two passes of linear cost. */
enum { WORK_PER_BYTE = 4, WORK_ALLOWANCE = 256 };

Regex *regex_retain(Regex *regex) {
    regex->references++;
    return regex;
}

void regex_release(Regex *regex) {
    if (--regex->references > 0)
        return;
    dfa_free(&regex->dfa);
    nfa_free(&regex->nfa);
    arena_free(&regex->syntax.arena);
    mem_free(regex);
}

Status regex_compile(Interp *interp, Text pattern, unsigned flags, Regex **compiled) {
    HELD_REGEX Regex *regex = mem_try_alloc(sizeof *regex + pattern.length);
    if (!regex)
        return interp_fail_memory(interp);
    *regex = (Regex){.references = 1, .flags = flags};
    regex->pattern = (Text){memcpy(regex + 1, pattern.at, pattern.length), pattern.length};
    TRY(syntax_parse(interp, pattern, flags, &regex->syntax));
    TRY(nfa_build(interp, &regex->nfa, &regex->syntax, FORWARD));
    prefilter_init(&regex->prefilter, &regex->syntax);
    dfa_init(&regex->dfa, &regex->nfa, regex->syntax.lookahead_count);
    *compiled = regex_retain(regex);
    return TCL_OK;
}

size_t regex_span_count(const Regex *regex) {
    return regex->syntax.group_count + 1;
}

bool regex_need_backward(Regex *regex) {
    if (!regex->has_backward_steps && regex->dfa.status == TCL_OK) {
        regex->dfa.status = nfa_build(regex->dfa.interp, &regex->nfa, &regex->syntax, BACKWARD);
        regex->has_backward_steps = regex->dfa.status == TCL_OK;
    }
    return regex->dfa.status == TCL_OK;
}

/* The end of the match that starts at `start`, or NULL. */
static inline const char *match_at(Regex *regex, const char *start, SearchKind kind) {
    Dfa *dfa = &regex->dfa;
    const Term *root = regex->syntax.root;
    if (!root->has_backreference)
        return (kind == SEARCH_LONGEST ? dfa_longest : dfa_shortest)(dfa, root->fragments[FORWARD],
                                                                     start, dfa->end);
    Scan scan = {
        root->fragments[FORWARD], root->preference == PREFER_SHORTEST, start, dfa->end, 0, NULL};
    const char *end;
    while ((end = submatch_next_end(dfa, &scan)) && !submatch_assign(regex, root, start, end))
        continue;
    return end;
}

/* Finds the end of the match going forwards, and then its start going backwards. */
static Text search_in_two_passes(Regex *regex, const char *from, SearchKind kind) {
    const Term *root = regex->syntax.root;
    const char *end = dfa_search(&regex->dfa, root->fragments[FORWARD], from, kind), *start = end;
    if (end && kind != SEARCH_ANY && regex_need_backward(regex))
        start = dfa_scan_backward(&regex->dfa, root->fragments[BACKWARD], end, from, NULL);
    return start ? text_between(start, end) : (Text){NULL, 0};
}

/* The match, whose `at` is NULL if there is none. For SEARCH_ANY, only that is to be trusted. */
static inline Text search(Regex *regex, SearchKind kind) {
    const Prefilter *filter = &regex->prefilter;
    Dfa *dfa = &regex->dfa;
    const char *start = dfa->start, *end;
    if (filter->anchored)
        return (end = match_at(regex, start, kind)) ? text_between(start, end) : (Text){NULL, 0};
    if (filter->is_literal)
        return (Text){prefilter_next(filter, start, dfa->end), filter->prefix.length};
    if (filter->required.length > 0 && dfa->end - start >= SHORT_SUBJECT &&
        !prefilter_find_text(filter->required, start, dfa->end))
        return (Text){NULL, 0};
    size_t allowed_work = dfa->work + WORK_ALLOWANCE;
    while ((start = prefilter_next(filter, start, dfa->end))) {
        if ((end = match_at(regex, start, kind)))
            return text_between(start, end);
        if (start == dfa->end || !dfa_may_continue(dfa))
            break;
        utf8_next(&start, dfa->end);
        if (dfa->work > allowed_work + WORK_PER_BYTE * (size_t)(start - dfa->start) &&
            !regex->syntax.root->has_backreference)
            return search_in_two_passes(regex, start, kind);
    }
    return (Text){NULL, 0};
}

static Status run_match(Interp *interp, Regex *regex, Text subject, unsigned options, Span *spans,
                        size_t count, bool *matched) {
    const Term *root = regex->syntax.root;
    for (size_t i = 1; i < count; i++)
        spans[i] = (Span){-1, -1};
    regex->spans = spans;
    regex->span_count = count;
    regex->busy = true;
    dfa_begin(&regex->dfa, interp, subject, options);
    SearchKind kind = root->preference == PREFER_SHORTEST ? SEARCH_SHORTEST : SEARCH_LONGEST;
    Text match = search(regex, count == 0 ? SEARCH_ANY : kind);
    *matched = match.at;
    if (match.at && count > 0) {
        spans[0] =
            (Span){(int32_t)(match.at - subject.at), (int32_t)(text_end(match) - subject.at)};
        if (count > 1 && !root->has_backreference)
            submatch_assign(regex, root, match.at, text_end(match));
    }
    regex->busy = false;
    return dfa_finish(&regex->dfa);
}

/* A match that has paused to run a script keeps its Regex, and back-references need every group. */
static NOINLINE Status match_with_own_room(Interp *interp, Regex *regex, Text subject,
                                           unsigned options, Span *spans, size_t count,
                                           bool *matched) {
    HELD_REGEX Regex *twin = NULL;
    if (regex->busy)
        TRY(regex_compile(interp, regex->pattern, regex->flags, &twin));
    size_t all_count = size_max(count, regex_span_count(regex));
    SCOPED(mem_cleanup) Span *all = mem_alloc(all_count * sizeof *all);
    TRY(run_match(interp, twin ? twin : regex, subject, options, all, all_count, matched));
    if (*matched && count > 0)
        memcpy(spans, all, count * sizeof *all);
    return TCL_OK;
}

Status regex_match(Interp *interp, Regex *regex, Text subject, unsigned options, Span *spans,
                   size_t count, bool *matched) {
    if (UNLIKELY(regex->busy || regex->syntax.root->has_backreference))
        return match_with_own_room(interp, regex, subject, options, spans, count, matched);
    return run_match(interp, regex, subject, options, spans, count, matched);
}
