/* Stars cut a pattern into pieces of fixed length. Taking the earliest place for each piece leaves
 * the most room for the rest, so no choice is ever undone. */
#include "base/glob.h"

#include "base/unicode.h"

typedef struct {
    const char *pattern, *pattern_end;
    const char *text, *text_end;
    bool nocase;
} Glob;

static bool is_special(char byte) {
    return byte == '*' || byte == '?' || byte == '[' || byte == '\\';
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

/* Matches up to the next star, or the end of the pattern. */
static ALWAYS_INLINE bool match_piece(Glob *glob) {
    while (glob->pattern < glob->pattern_end && *glob->pattern != '*') {
        if (glob->text == glob->text_end)
            return false;
        Rune rune = next_rune(&glob->text, glob->text_end, glob->nocase);
        char kind = *glob->pattern;
        glob->pattern += is_special(kind);
        if (kind == '[') {
            if (!match_set(glob, rune))
                return false;
        } else if (kind != '?') {
            if (glob->pattern == glob->pattern_end ||
                rune != next_rune(&glob->pattern, glob->pattern_end, glob->nocase))
                return false;
        }
    }
    return true;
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
    for (const char *from = glob->text; from < glob->text_end; utf8_next(&from, glob->text_end)) {
        if (literal > 0 &&
            !(from = memmem(from, (size_t)(glob->text_end - from), rest.at, literal)))
            return false;
        glob->pattern = rest.at + literal;
        glob->text = from + literal;
        if (match_piece(glob) &&
            (glob->pattern < glob->pattern_end || glob->text == glob->text_end))
            return true;
    }
    return false;
}

bool glob_match(Text pattern, Text text, bool nocase) {
    Glob glob = {pattern.at, text_end(pattern), text.at, text_end(text), nocase};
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
