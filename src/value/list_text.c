/* The text of lists and dicts: reading it, and writing it. */
#include "value/list.h"

#include "base/backslash.h"
#include "base/unicode.h"
#include "value/dict.h"
#include "value/number.h"
#include "value/shortage.h"

typedef enum {
    BYTE_PLAIN,
    BYTE_BRACE,
    BYTE_CLOSER, /* Special only after an opener, so a backslash is enough to quote it. */
    BYTE_SYNTAX, /* Special in a script. */
    BYTE_SPACE,  /* This and the next are all that matters in an element without quotes. */
    BYTE_BACKSLASH,
} ByteKind;

static const uint8_t byte_kinds[256] = {
    ['{'] = BYTE_BRACE,  ['}'] = BYTE_BRACE,      [']'] = BYTE_CLOSER, ['"'] = BYTE_CLOSER,
    ['['] = BYTE_SYNTAX, ['$'] = BYTE_SYNTAX,     [';'] = BYTE_SYNTAX, [' '] = BYTE_SPACE,
    ['\t'] = BYTE_SPACE, ['\n'] = BYTE_SPACE,     ['\v'] = BYTE_SPACE, ['\f'] = BYTE_SPACE,
    ['\r'] = BYTE_SPACE, ['\\'] = BYTE_BACKSLASH,
};

static ByteKind kind_of(char byte) {
    return byte_kinds[(unsigned char)byte];
}

/* --- Reading --- */

static const char *skip_space(const char *at, const char *end) {
    while (at < end && kind_of(*at) == BYTE_SPACE)
        at++;
    return at;
}

/* These give the end of an element's contents, which is `end` if its closer is missing. */
static const char *find_close_brace(const char *at, const char *end) {
    for (size_t depth = 1; at < end; at++) {
        if (*at == '{')
            depth++;
        else if (*at == '}' && --depth == 0)
            return at;
        else if (*at == '\\' && at + 1 < end)
            at++;
    }
    return end;
}

static const char *find_close_quote(const char *at, const char *end, bool *literal) {
    for (; at < end && *at != '"'; at++) {
        if (*at == '\\') {
            *literal = false;
            at += at + 1 < end;
        }
    }
    return at;
}

static const char *find_space(const char *at, const char *end, bool *literal) {
    while (true) {
        while (at < end && kind_of(*at) < BYTE_SPACE)
            at++;
        if (at == end || *at != '\\')
            return at;
        *literal = false;
        const char *cursor = at;
        backslash_next(&cursor, end);
        at = cursor;
    }
}

/* `close` is where the closer of an element should be, with a space after it. */
static COLD Status fail_element(Interp *interp, ListPurpose purpose, char opener, const char *close,
                                const char *end) {
    enum { MAX_SHOWN = 20 };
    const char *noun = purpose == PARSE_AS_DICT ? "dict" : "list";
    const char *code = purpose == PARSE_AS_DICT ? "TCL VALUE DICTIONARY" : "TCL VALUE LIST";
    const char *mark = opener == '{' ? "brace" : "quote";
    if (close == end)
        return interp_fail_about(interp, code, opener == '{' ? "BRACE" : "QUOTE",
                                 "unmatched open %s in %s", mark, noun);
    const char *junk_end = close + 1;
    while (junk_end < end && !byte_is_space(*junk_end))
        junk_end++;
    Text junk = text_clip(text_between(close + 1, junk_end), MAX_SHOWN);
    return interp_fail_about(interp, code, "JUNK",
                             "%s element in %ss followed by \"" TEXT_FORMAT "\" instead of space",
                             noun, mark, TEXT_ARGS(junk));
}

static ALWAYS_INLINE Status next_element(Interp *interp, ListPurpose purpose, Text *rest,
                                         ListElement *element) {
    const char *end = text_end(*rest), *start = skip_space(rest->at, end), *after;
    *rest = text_between(start, end);
    *element = (ListElement){.literal = true};
    if (start == end)
        return TCL_OK;
    if (*start == '{' || *start == '"') {
        const char *close = *start == '{' ? find_close_brace(start + 1, end)
                                          : find_close_quote(start + 1, end, &element->literal);
        if (close == end || (close + 1 < end && !byte_is_space(close[1])))
            return fail_element(interp, purpose, *start, close, end);
        element->text = text_between(start + 1, close);
        after = close + 1;
    } else {
        after = find_space(start, end, &element->literal);
        element->text = text_between(start, after);
    }
    *rest = text_between(skip_space(after, end), end);
    return TCL_OK;
}

Status list_text_next(Interp *interp, Text *rest, ListElement *element) {
    return next_element(interp, PARSE_AS_LIST, rest, element);
}

static Status element_value(Interp *interp, ListElement element, Value *value) {
    Text text = element.text;
    if (element.literal && text.length <= CELL_MAX) {
        *value = value_new_literal(text);
        return TCL_OK;
    }
    BUFFER(out);
    if (element.literal)
        buffer_add(&out, text);
    else
        backslash_substitute(&out, text);
    return value_from_buffer(interp, &out, value);
}

/* Enough room for the elements of a short text, so that they need no block of their own. */
static size_t guess_count(Text text) {
    enum { SHORT_TEXT = 64 };
    size_t count = text.length > 0;
    for (size_t i = 0; i < size_min(text.length, SHORT_TEXT); i++)
        count += text.at[i] == ' ';
    return count;
}

Status list_text_parse(Interp *interp, Text text, ListPurpose purpose, List **list) {
    HELD_LIST List *items = NULL;
    TRY(list_allocate(interp, guess_count(text), &items));
    while (true) {
        ListElement element;
        Value item;
        TRY(next_element(interp, purpose, &text, &element));
        if (!element.text.at)
            break;
        if (items->count == items->capacity)
            TRY(list_reserve(interp, items, 1));
        TRY(element_value(interp, element, &item));
        list_add(items, item);
        if (shortage_stops(items->count))
            return shortage_fail(interp);
    }
    items->references++;
    *list = items;
    return TCL_OK;
}

/* --- Quoting --- */

typedef enum { QUOTING_NONE, QUOTING_BRACES, QUOTING_CLOSERS, QUOTING_BACKSLASHES } Quoting;

static Quoting choose_quoting(Text item, bool is_first) {
    if (item.length == 0)
        return QUOTING_BRACES;
    bool wants_braces = item.at[0] == '{' || item.at[0] == '"' || (is_first && item.at[0] == '#');
    bool has_closer = false;
    size_t depth = 0;
    for (const char *at = item.at, *end = text_end(item); at < end; at++) {
        ByteKind kind = kind_of(*at);
        if (LIKELY(kind == BYTE_PLAIN))
            continue;
        if (*at == '{')
            depth++;
        else if (*at == '}' && depth-- == 0)
            return QUOTING_BACKSLASHES;
        else if (*at == '\\' && (++at == end || *at == '\n'))
            return QUOTING_BACKSLASHES;
        has_closer |= kind == BYTE_CLOSER;
        wants_braces |= kind > BYTE_CLOSER;
    }
    if (depth > 0)
        return QUOTING_BACKSLASHES;
    if (wants_braces)
        return QUOTING_BRACES;
    return has_closer ? QUOTING_CLOSERS : QUOTING_NONE;
}

static void add_escaped(Buffer *out, Text item, ByteKind least_escaped) {
    for (size_t i = 0; i < item.length; i++) {
        char byte = item.at[i];
        if (kind_of(byte) >= least_escaped)
            buffer_add_byte(out, '\\');
        if (byte >= '\t' && byte <= '\r')
            byte = "tnvfr"[byte - '\t'];
        buffer_add_byte(out, byte);
    }
}

void list_text_quote(Buffer *out, Text item, unsigned options) {
    bool is_first = !(options & QUOTE_NOT_FIRST);
    Quoting quoting = choose_quoting(item, is_first);
    if ((options & QUOTE_WITHOUT_BRACES) && quoting != QUOTING_NONE && item.length > 0)
        quoting = QUOTING_BACKSLASHES;
    switch (quoting) {
    case QUOTING_NONE: buffer_add(out, item); break;
    case QUOTING_BRACES:
        buffer_add_byte(out, '{');
        buffer_add(out, item);
        buffer_add_byte(out, '}');
        break;
    case QUOTING_CLOSERS: add_escaped(out, item, BYTE_CLOSER); break;
    case QUOTING_BACKSLASHES:
        if (is_first && item.at[0] == '#')
            buffer_add_byte(out, '\\');
        add_escaped(out, item, BYTE_BRACE);
        break;
    }
}

void list_text_add(Buffer *out, Text item) {
    bool is_first = out->length == 0;
    if (!is_first)
        buffer_add_byte(out, ' ');
    list_text_quote(out, item, is_first ? 0 : QUOTE_NOT_FIRST);
}

/* --- Writing nested values --- */

static_assert(sizeof(Entry) == 2 * sizeof(Value), "a dict's entries are read as a run of values");

/* A list or a dict that is being written. A NULL item is the key of a removed entry. */
typedef struct {
    Args rest;
    size_t braces; /* How many to close after it. */
    bool started;
} Level;

/* Whether the value is a list or a dict without text. */
static bool peek_items(Value value, Args *items) {
    if (value_is_immediate(value) || value_object(value)->bytes)
        return false;
    const List *list = value_peek_list(value);
    const Dict *dict = value_peek_dict(value);
    if (list)
        *items = list_items(list);
    else if (dict)
        *items = (Args){(Value *)dict->table.entries, 2 * (size_t)dict->table.used};
    return list || dict;
}

/* The text of a list can always go in braces, and needs them unless it is one bare element. Gives
 * the level to write for a nested list, after stepping into those that hold only another. */
static Level enter(Args items) {
    Level level = {items, 1, false};
    while (level.rest.count == 1 && peek_items(level.rest.at[0], &level.rest))
        level.braces++;
    if (level.rest.count == 1 && choose_quoting(TEXT(level.rest.at[0]), true) == QUOTING_NONE)
        level.braces = 0;
    return level;
}

/* Writes items until the level ends, or until one is nested, which gives true. */
static bool write_items(Buffer *out, Level *level, Args *nested) {
    while (level->rest.count > 0 && !out->overflowed) {
        Value item = level->rest.at[0];
        level->rest = args_from(level->rest, item ? 1 : 2);
        if (!item)
            continue;
        unsigned options = level->started ? QUOTE_NOT_FIRST : 0;
        if (level->started)
            buffer_add_byte(out, ' ');
        level->started = true;
        if (value_is_immediate(item))
            buffer_add_value(out, item);
        else if (peek_items(item, nested))
            return true;
        else
            list_text_quote(out, TEXT(item), options);
    }
    return false;
}

static void write_nested(Buffer *out, Args items) {
    SCOPED(mem_cleanup) Level *outer = NULL;
    size_t depth = 0;
    Level level = {.rest = items};
    while (true) {
        if (write_items(out, &level, &items)) {
            ARRAY_PUSH(outer, depth, level);
            level = enter(items);
            buffer_add_repeated(out, '{', level.braces);
        } else if (depth > 0) {
            buffer_add_repeated(out, '}', level.braces);
            level = outer[--depth];
        } else {
            return;
        }
    }
}

void list_text_update(Tcl_Obj *object) {
    BUFFER(out);
    Args items = {0};
    peek_items(value_from_object(object), &items);
    Shortage earlier = shortage;
    write_nested(&out, items);
    /* A new shortage may mean that a notice has stood in for the text of an item. */
    if (out.overflowed || shortage != earlier) {
        shortage_stand_in(object);
        return;
    }
    object_take_text(object, &out);
    object->privateFacts |= FACT_LIST_TEXT;
}
