/* Stars cut a pattern into pieces of fixed length. Taking the earliest place for each piece leaves
 * the most room for the rest, so no choice is ever undone. */
#include "base/glob.h"

#include "base/unicode.h"

enum { SHORT_TEXT = 32, SHORT_PIECE = 16, CACHED_RUNES = 256 };

/* Lets a long search be given up. */
typedef struct {
    Interp *interp;
    size_t work;
    Status status;
} Progress;

typedef struct {
    const char *pattern, *pattern_end;
    const char *text, *text_end;
    bool nocase;
    Progress *progress;
} Glob;

static bool may_go_on(Progress *progress, size_t steps) {
    progress->status = interp_poll_after(progress->interp, steps, &progress->work);
    return progress->status == TCL_OK;
}

static bool is_special(char byte) {
    return byte == '*' || byte == '?' || byte == '[' || byte == '\\';
}

static bool is_plain_ascii(char byte) {
    return (unsigned char)byte < 0x80 && !is_special(byte);
}

static size_t literal_prefix(Text pattern) {
    size_t length = 0;
    while (length < pattern.length && !is_special(pattern.at[length]))
        length++;
    return length;
}

bool glob_is_literal(Text pattern) {
    return literal_prefix(pattern) == pattern.length;
}

static ALWAYS_INLINE Rune next_rune(const char **cursor, const char *end, bool nocase) {
    Rune rune = utf8_next(cursor, end);
    return nocase ? rune_to_lower(rune) : rune;
}

/* Reads a set from just after its bracket. A range may run either way, and the set may be left
 * open at the end of the pattern. */
static ALWAYS_INLINE bool match_set(Glob *glob, Rune rune) {
    const char *at = glob->pattern, *end = glob->pattern_end;
    for (bool found = false; !found;) {
        if (at == end || *at == ']')
            return false;
        Rune first = next_rune(&at, end, glob->nocase), last = first;
        if (at < end && *at == '-') {
            if (++at == end)
                return false;
            last = next_rune(&at, end, glob->nocase);
        }
        found = (rune >= first && rune <= last) || (rune >= last && rune <= first);
    }
    while (at < end && *at++ != ']')
        continue;
    glob->pattern = at;
    return true;
}

/* Matches one character against the next item of the pattern, which is no star. */
static ALWAYS_INLINE bool match_item(Glob *glob, Rune rune) {
    char kind = *glob->pattern;
    glob->pattern += is_special(kind);
    if (kind == '[')
        return match_set(glob, rune);
    return kind == '?' || (glob->pattern < glob->pattern_end &&
                           rune == next_rune(&glob->pattern, glob->pattern_end, glob->nocase));
}

static inline bool at_end_of_piece(const Glob *glob) {
    return glob->pattern == glob->pattern_end || *glob->pattern == '*';
}

static ALWAYS_INLINE bool match_piece(Glob *glob) {
    while (!at_end_of_piece(glob))
        if (glob->text == glob->text_end ||
            !match_item(glob, next_rune(&glob->text, glob->text_end, glob->nocase)))
            return false;
    return true;
}

/* Steps over an item. False for a set with a range that ends in `]`, since where such a set ends
 * depends on the character that it matches. */
static bool skip_item(Glob *glob) {
    if (*glob->pattern != '[') {
        match_item(glob, 0);
        return true;
    }
    const char *closer = memchr(glob->pattern, ']', (size_t)(glob->pattern_end - glob->pattern));
    bool is_regular = !closer || closer[-1] != '-';
    glob->pattern = closer ? closer + 1 : glob->pattern_end;
    return is_regular;
}

/* Sets a bit for each item of the piece that `rune` matches. */
static void find_matching_items(Glob piece, Rune rune, uint64_t *bits, size_t words) {
    memset(bits, 0, words * sizeof *bits);
    for (size_t i = 0; !at_end_of_piece(&piece); i++) {
        Glob trial = piece;
        bits[i / 64] |= (uint64_t)match_item(&trial, rune) << i % 64;
        skip_item(&piece);
    }
}

/* Follows every partial match of a long piece at once, with a bit for each item, and gives where
 * the earliest ends. `memory` has `words` for each row of a cache, then as many zeros. */
static const char *find_in_parallel(Glob glob, size_t width, uint64_t *memory, size_t words) {
    Rune cached[CACHED_RUNES];
    memset(cached, 0xFF, sizeof cached);
    uint64_t *reached = memory + CACHED_RUNES * words;
    while (glob.text < glob.text_end) {
        Rune rune = next_rune(&glob.text, glob.text_end, glob.nocase);
        uint64_t *matching = memory + rune % CACHED_RUNES * words, carry = 1;
        bool is_cached = cached[rune % CACHED_RUNES] == rune;
        if (!may_go_on(glob.progress,
                       is_cached ? words : (size_t)(glob.pattern_end - glob.pattern)))
            return NULL;
        if (!is_cached)
            find_matching_items(glob, rune, matching, words);
        cached[rune % CACHED_RUNES] = rune;
        for (size_t i = 0; i < words; i++) {
            uint64_t shifted = reached[i] << 1 | carry;
            carry = reached[i] >> 63;
            reached[i] = shifted & matching[i];
        }
        if (reached[(width - 1) / 64] >> (width - 1) % 64 & 1)
            return glob.text;
    }
    return NULL;
}

/* In a long text, gives a later place from which to search for the piece, or NULL if it is not
 * there: trying each place in turn would take the product of the two lengths. */
static NOINLINE const char *skip_ahead(Glob glob) {
    Glob after = glob;
    size_t width = 0;
    for (; !at_end_of_piece(&after); width++)
        if (!skip_item(&after))
            return glob.text;
    const char *place = glob.text_end;
    if (after.pattern < after.pattern_end) {
        size_t words = (width + 63) / 64, size = (CACHED_RUNES + 1) * words * sizeof(uint64_t);
        SCOPED(mem_cleanup) uint64_t *memory = width > SHORT_PIECE ? mem_try_alloc(size) : NULL;
        if (!memory)
            return glob.text;
        memset(memory + CACHED_RUNES * words, 0, words * sizeof *memory);
        place = find_in_parallel(glob, width, memory, words);
    }
    for (; place && width > 0; width--)
        place = place > glob.text ? utf8_previous(glob.text, place) : NULL;
    return place;
}

/* Searches for a piece that is plain text, in linear time. The last piece must end the text. */
static bool find_literal(Glob *glob, size_t length) {
    size_t left = (size_t)(glob->text_end - glob->text);
    if (length > left)
        return false;
    bool is_last = glob->pattern + length == glob->pattern_end;
    const char *from = is_last ? glob->text_end - length : glob->text;
    const char *found = memmem(from, (size_t)(glob->text_end - from), glob->pattern, length);
    if (!found)
        return false;
    glob->text = found + length;
    glob->pattern += length;
    return true;
}

/* Steps over the earliest match of the piece that follows a star. */
static bool find_piece(Glob *glob) {
    Text rest = text_between(glob->pattern, glob->pattern_end);
    size_t literal = glob->nocase ? 0 : literal_prefix(rest);
    if (literal == rest.length || rest.at[literal] == '*')
        return find_literal(glob, literal);
    const char *from = glob->text_end - glob->text > SHORT_TEXT ? skip_ahead(*glob) : glob->text;
    for (; from && from < glob->text_end; utf8_next(&from, glob->text_end)) {
        if (literal > 0 &&
            !(from = memmem(from, (size_t)(glob->text_end - from), rest.at, literal)))
            return false;
        glob->pattern = rest.at + literal;
        glob->text = from + literal;
        if (match_piece(glob) &&
            (glob->pattern < glob->pattern_end || glob->text == glob->text_end))
            return true;
        if (rest.length > SHORT_PIECE && !may_go_on(glob->progress, rest.length))
            return false;
    }
    return false;
}

static NOINLINE bool match_pieces(Text pattern, Text text, bool nocase, Progress *progress) {
    Glob glob = {pattern.at, text_end(pattern), text.at, text_end(text), nocase, progress};
    if (!match_piece(&glob))
        return false;
    while (glob.pattern < glob.pattern_end) {
        while (glob.pattern < glob.pattern_end && *glob.pattern == '*')
            glob.pattern++;
        if (glob.pattern == glob.pattern_end)
            return true;
        if (!find_piece(&glob))
            return false;
    }
    return glob.text == glob.text_end;
}

/* Most matches are settled by the ASCII text that the pattern starts with. */
static inline bool match(Text pattern, Text text, bool nocase, Progress *progress) {
    size_t same = 0;
    for (; !nocase && same < pattern.length && is_plain_ascii(pattern.at[same]); same++)
        if (same == text.length || text.at[same] != pattern.at[same])
            return false;
    if (same == pattern.length)
        return same == text.length;
    if (same + 1 == pattern.length && pattern.at[same] == '*')
        return true;
    return match_pieces((Text){pattern.at + same, pattern.length - same},
                        (Text){text.at + same, text.length - same}, nocase, progress);
}

bool glob_match(Text pattern, Text text, bool nocase) {
    return match(pattern, text, nocase, &(Progress){0});
}

Status glob_match_polling(Interp *interp, Text pattern, Text text, bool nocase, bool *matched) {
    Progress progress = {.interp = interp};
    *matched = match(pattern, text, nocase, &progress);
    return progress.status;
}
