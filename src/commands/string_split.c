/* Cutting strings at a set of characters, and joining the pieces: split, trim and join. */
#include "commands/string_commands.h"
#include "runtime/interrupt.h"
#include "value/list.h"
#include "value/string.h"

typedef struct {
    uint64_t ascii[2];
    Text others;    /* The text that the set was made from, if some of it is not ASCII. */
    bool all_space; /* It also has U+0000 and the rest of Unicode's white space. */
    uint64_t *wide; /* A bit for every character, if `others` is too long to search each time. */
} CharacterSet;

static void set_free(CharacterSet *set) {
    if (UNLIKELY(set->wide))
        mem_free(set->wide);
}

static COLD uint64_t *bits_of(Text characters) {
    enum { RUNE_COUNT = 1 << 21 };
    uint64_t *bits = mem_alloc_zeroed(RUNE_COUNT / 8);
    for (const char *at = characters.at, *end = text_end(characters); at < end;) {
        Rune rune = utf8_next(&at, end);
        bits[rune / 64] |= UINT64_C(1) << rune % 64;
    }
    return bits;
}

static CharacterSet set_of(Text characters) {
    enum { LONG_SET = 1024 };
    CharacterSet set = {0};
    for (size_t i = 0; i < characters.length; i++) {
        unsigned char byte = (unsigned char)characters.at[i];
        if (byte < 0x80)
            set.ascii[byte / 64] |= UINT64_C(1) << byte % 64;
        else
            set.others = characters;
    }
    if (UNLIKELY(set.others.length > LONG_SET))
        set.wide = bits_of(characters);
    return set;
}

static bool has_multibyte(const CharacterSet *set, Rune rune) {
    if (set->all_space)
        return rune == 0 || rune_is(rune, CLASS_SPACE);
    if (set->others.length == 0)
        return false;
    if (set->wide)
        return set->wide[rune / 64] >> rune % 64 & 1;
    for (const char *at = set->others.at, *end = text_end(set->others); at < end;)
        if (utf8_next(&at, end) == rune)
            return true;
    return false;
}

/* Steps over a character, and says whether it is in the set. */
static inline bool next_is_in(const CharacterSet *set, const char **cursor, const char *end) {
    unsigned char byte = (unsigned char)**cursor;
    if (UNLIKELY(byte >= 0x80))
        return has_multibyte(set, utf8_next(cursor, end));
    ++*cursor;
    return set->ascii[byte / 64] >> byte % 64 & 1;
}

static Status trim(Interp *interp, Args args, bool left, bool right) {
    static const CharacterSet space = {{UINT64_C(1) << ' ' | 0x1F << '\t'}, .all_space = true};
    NumberText room;
    SCOPED(set_free)
    CharacterSet set = args.count == 3 ? set_of(value_text(args.at[2], &room)) : space;
    Text text = TEXT(args.at[1]);
    const char *start = text.at, *end = text_end(text);
    for (const char *next = start; left && start < end && next_is_in(&set, &next, end);)
        start = next;
    while (right && start < end) {
        const char *last = (unsigned char)end[-1] < 0x80 ? end - 1 : utf8_previous(start, end);
        const char *after = last;
        if (!next_is_in(&set, &after, end))
            break;
        end = last;
    }
    return interp_return(interp, string_part(args.at[1], text, text_between(start, end)));
}

Status string_trim_command(Interp *interp, Args args) {
    return trim(interp, args, true, true);
}

Status string_trim_left_command(Interp *interp, Args args) {
    return trim(interp, args, true, false);
}

Status string_trim_right_command(Interp *interp, Args args) {
    return trim(interp, args, false, true);
}

/* Equal characters share a value, as far as a small cache can tell, so that the list costs little
 * more than its slots. */
static Status split_into_characters(Interp *interp, Text text) {
    enum { CACHE_SIZE = 256 };
    Value list, cache[CACHE_SIZE];
    size_t count = utf8_count(text);
    TRY(list_with_capacity(interp, count, &list));
    if (count < text.length)
        memset(cache, 0, sizeof cache);
    for (const char *at = text.at, *end = text_end(text); at < end;) {
        const char *start = at;
        Value *cached = &cache[utf8_next(&at, end) % CACHE_SIZE];
        Text character = text_between(start, at);
        if (character.length == 1 || !*cached || !text_equal(TEXT(*cached), character))
            *cached = value_new_text(character);
        list_push(list, *cached);
    }
    return interp_return(interp, list);
}

/* Finds the next separator, or the end, and leaves the cursor after it. */
static inline const char *next_separator(const CharacterSet *set, int only_byte,
                                         const char **cursor, const char *end) {
    if (only_byte >= 0) {
        const char *found = memchr(*cursor, only_byte, (size_t)(end - *cursor));
        *cursor = found ? found + 1 : end;
        return found ? found : end;
    }
    for (const char *at = *cursor; at < end;) {
        const char *start = at;
        if (next_is_in(set, &at, end)) {
            *cursor = at;
            return start;
        }
    }
    return *cursor = end;
}

Status split_command(Interp *interp, Args args) {
    enum { BATCH = 64 };
    Text text = TEXT(args.at[1]);
    Text separators = args.count == 3 ? TEXT(args.at[2]) : text_of(" \n\t\r");
    if (text.length == 0)
        return TCL_OK;
    if (separators.length == 0)
        return split_into_characters(interp, text);
    SCOPED(set_free) CharacterSet set = set_of(separators);
    int only_byte = separators.length == 1 && set.others.length == 0 ? separators.at[0] : -1;
    HELD Value list = NULL;
    Value pieces[BATCH];
    const char *at = text.at, *end = text_end(text), *stop = NULL;
    while (stop != end) {
        size_t count = 0;
        while (count < BATCH && stop != end) {
            const char *start = at;
            stop = next_separator(&set, only_byte, &at, end);
            pieces[count++] = string_part(args.at[1], text, text_between(start, stop));
        }
        if (!list) {
            list = value_retain(list_new((Args){pieces, count}));
            continue;
        }
        TRY(list_append(interp, &list, (Args){pieces, count}));
        TRY(interrupt_poll(interp));
    }
    return interp_return(interp, list);
}

Status join_command(Interp *interp, Args args) {
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, args.at[1], &list));
    if (list->count == 1)
        return interp_return(interp, list->at[0]);
    Text separator = args.count == 3 ? TEXT(args.at[2]) : text_of(" ");
    if (separator.length == 0) {
        Value joined;
        TRY(string_join(interp, list_items(list), &joined));
        return interp_return(interp, joined);
    }
    BUFFER(out);
    for (size_t i = 0; i < list->count && !out.overflowed; i++) {
        if (i > 0 && separator.length == 1)
            buffer_add_byte(&out, separator.at[0]);
        else if (i > 0)
            buffer_add(&out, separator);
        buffer_add_value(&out, list->at[i]);
    }
    return interp_return_buffer(interp, &out);
}
