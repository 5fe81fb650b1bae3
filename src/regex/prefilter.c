/* Nothing here need be exact, so each walk gives the safe answer beyond a small depth. */
#include "regex/prefilter.h"

enum { MAX_DEPTH = 50 };

static bool is_anchored(const Term *term, unsigned depth) {
    if (depth > MAX_DEPTH)
        return false;
    switch (term->kind) {
    case TERM_CONSTRAINT: return term->sides % sides_bit(SIDE_EDGE, 0) == 0;
    case TERM_GROUP:
    case TERM_SEQUENCE: return term->part_count > 0 && is_anchored(term->parts[0], depth + 1);
    case TERM_CHOICE:
        for (size_t i = 0; i < term->part_count; i++)
            if (!is_anchored(term->parts[i], depth + 1))
                return false;
        return true;
    default: return false;
    }
}

/* Adds the characters that can start a match of `term`, and says whether it can be empty. */
static bool add_first(RuneSet *first, const Term *term, unsigned depth) {
    if (depth > MAX_DEPTH || term->kind == TERM_BACKREFERENCE) {
        *first = (RuneSet){.ascii = ~(AsciiMask)0, .negated = true};
        return true;
    }
    bool may_be_empty = term->kind != TERM_CHOICE;
    switch (term->kind) {
    case TERM_RUNE:
        first->ascii |= term->rune < 0x80 ? (AsciiMask)1 << term->rune : 0;
        first->negated |= term->rune >= 0x80;
        return false;
    case TERM_SET:
        first->ascii |= term->set->ascii;
        first->negated |= set_may_pass_ascii(term->set);
        return false;
    case TERM_REPEAT: return add_first(first, term->parts[0], depth + 1) || term->repeat->min == 0;
    case TERM_CHOICE:
        for (size_t i = 0; i < term->part_count; i++)
            may_be_empty |= add_first(first, term->parts[i], depth + 1);
        return may_be_empty;
    case TERM_GROUP:
    case TERM_SEQUENCE:
        for (size_t i = 0; i < term->part_count && may_be_empty; i++)
            may_be_empty = add_first(first, term->parts[i], depth + 1);
        return may_be_empty;
    default: return true;
    }
}

/* The runs of literal text that every match has, one after another. */
typedef struct {
    Buffer text;
    size_t run_start;
    size_t run_count; /* Those that have ended. */
    size_t prefix_length;
    size_t longest_start, longest_length;
    bool has_constraint;
} Literals;

static void end_run(Literals *literals) {
    size_t length = literals->text.length - literals->run_start;
    if (literals->run_count++ == 0)
        literals->prefix_length = length;
    if (length > literals->longest_length) {
        literals->longest_start = literals->run_start;
        literals->longest_length = length;
    }
    literals->run_start = literals->text.length;
}

static void add_literals(Literals *literals, const Term *term, unsigned depth) {
    /* A Latin-1 character has two spellings, since it may be a stray byte. */
    if (term->kind == TERM_RUNE && (term->rune < 0x80 || term->rune > 0xFF)) {
        utf8_add(&literals->text, term->rune);
    } else if (term->kind == TERM_CONSTRAINT || term->kind == TERM_LOOKAHEAD) {
        literals->has_constraint = true;
    } else if ((term->kind == TERM_SEQUENCE || term->kind == TERM_GROUP) && depth < MAX_DEPTH) {
        for (size_t i = 0; i < term->part_count; i++)
            add_literals(literals, term->parts[i], depth + 1);
    } else {
        end_run(literals);
    }
}

static void find_literals(Prefilter *filter, Syntax *syntax) {
    Literals literals = {0};
    add_literals(&literals, syntax->root, 0);
    end_run(&literals);
    size_t length = literals.text.length;
    if (length > 0 && !literals.text.overflowed) {
        const char *text = memcpy(arena_alloc(&syntax->arena, length), literals.text.at, length);
        filter->is_literal = literals.run_count == 1 && !literals.has_constraint;
        filter->prefix = (Text){text, literals.prefix_length};
        if (literals.longest_start > 0 || literals.prefix_length == 0)
            filter->required = (Text){text + literals.longest_start, literals.longest_length};
    }
    buffer_free(&literals.text);
}

void prefilter_init(Prefilter *filter, Syntax *syntax) {
    *filter = (Prefilter){.anchored = is_anchored(syntax->root, 0)};
    if (filter->anchored)
        return;
    RuneSet first = {0};
    filter->may_be_empty = add_first(&first, syntax->root, 0);
    /* U+0000 takes two bytes. Bytes beyond ASCII pass all or none, so a character is never cut. */
    memset(filter->first_bytes + 0x80, first.negated || first.ascii & 1, 0x80);
    for (size_t byte = 0; byte < 0x80; byte++, first.ascii >>= 1)
        filter->first_bytes[byte] = first.ascii & 1;
    find_literals(filter, syntax);
}
