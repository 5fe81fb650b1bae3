/* `string map`. Keys are chained by how they start, so most of the text is passed over after one
 * look at a table. */
#include "base/short_text.h"
#include "commands/string_commands.h"
#include "runtime/interrupt.h"
#include "value/list.h"
#include "value/string.h"

enum { CHAIN_COUNT = 256, FEW_KEYS = 32 };

typedef struct {
    Args pairs;
    bool nocase;
    /* Pairs are numbered from one, in order, so that zero can end a chain. */
    uint32_t chains[CHAIN_COUNT];
    uint32_t *next;
} Mapping;

/* Steps over the start of a character, and gives the chain for it. */
static inline uint8_t next_chain(const char **cursor, const char *end, bool nocase) {
    return (uint8_t)(nocase ? rune_to_lower(utf8_next(cursor, end)) : (Rune) * (*cursor)++);
}

static void chain_keys(Mapping *mapping) {
    memset(mapping->chains, 0, sizeof mapping->chains);
    for (uint32_t pair = (uint32_t)(mapping->pairs.count / 2); pair > 0; pair--) {
        Text key = TEXT(mapping->pairs.at[2 * pair - 2]);
        if (key.length == 0)
            continue;
        uint32_t *chain = &mapping->chains[next_chain(&key.at, text_end(key), mapping->nocase)];
        mapping->next[pair] = *chain;
        *chain = pair;
    }
}

/* Where `key` ends if `text` starts with it, or NULL. */
static inline const char *skip_key(Text key, Text text, bool nocase) {
    if (!nocase)
        return key.length == 1 ||
                       (key.length <= text.length && same_bytes(key.at, text.at, key.length))
                   ? text.at + key.length
                   : NULL;
    for (const char *key_end = text_end(key), *end = text_end(text); key.at < key_end;)
        if (text.at == end ||
            rune_to_lower(utf8_next(&key.at, key_end)) != rune_to_lower(utf8_next(&text.at, end)))
            return NULL;
    return text.at;
}

static ALWAYS_INLINE Status apply(Interp *interp, const Mapping *mapping, Value string,
                                  bool nocase) {
    Text text = TEXT(string);
    const char *copied = text.at, *end = text_end(text);
    BUFFER(out);
    for (const char *at = text.at; at < end && !out.overflowed;) {
        const char *start;
        uint32_t pair;
        do {
            start = at;
            pair = mapping->chains[next_chain(&at, end, nocase)];
        } while (!pair && at < end);
        for (; pair; pair = mapping->next[pair]) {
            NumberText room;
            Text key = value_text(mapping->pairs.at[2 * pair - 2], &room);
            const char *after = skip_key(key, text_between(start, end), nocase);
            if (after) {
                buffer_add(&out, text_between(copied, start));
                buffer_add_value(&out, mapping->pairs.at[2 * pair - 1]);
                copied = at = after;
                break;
            }
        }
        TRY(interrupt_poll(interp));
    }
    if (copied == text.at)
        return interp_return(interp, string);
    buffer_add(&out, text_between(copied, end));
    return interp_return_buffer(interp, &out);
}

Status string_map_command(Interp *interp, Args args) {
    Mapping mapping;
    TRY(string_nocase_option(interp, args, &mapping.nocase));
    HELD_LIST List *list = NULL;
    TRY(value_to_list(interp, args.at[args.count - 2], &list));
    if (list->count % 2 != 0)
        return interp_fail(interp, "TCL OPERATION MAP UNBALANCED", "char map list unbalanced");

    uint32_t few[FEW_KEYS];
    size_t size = (list->count / 2 + 1) * sizeof *few;
    SCOPED(mem_cleanup) uint32_t *many = size > sizeof few ? mem_try_alloc(size) : NULL;
    if (size > sizeof few && !many)
        return interp_fail_memory(interp);
    mapping.pairs = list_items(list);
    mapping.next = many ? many : few;
    chain_keys(&mapping);
    Value string = args.at[args.count - 1];
    return mapping.nocase ? apply(interp, &mapping, string, true)
                          : apply(interp, &mapping, string, false);
}
