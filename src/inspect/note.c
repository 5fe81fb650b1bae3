#include "inspect/note.h"

#include "base/unicode.h"
#include "system/encoding.h"

#include <utf8proc.h>

/* How many bytes of a long line are quoted, and how many cells a tab takes. */
enum { MOST_BEFORE = 80, MOST_MARKED = 120, MOST_AFTER = 60, TAB_WIDTH = 4 };

SourceSpan span_in_root(SourceSpan span) {
    if (!span.source || !span.source->parent)
        return span;
    size_t offset = (size_t)(span.text.at - span.source->text.at);
    Place start = place_within((Place){span.source, offset}, NULL);
    Place end = place_within((Place){span.source, offset + span.text.length}, NULL);
    const char *root = start.source->text.at;
    return (SourceSpan){
        start.source, text_between(root + start.offset, root + size_max(start.offset, end.offset))};
}

Text lines_around(Text within, Text part) {
    const char *start = part.at, *end = text_end(part);
    while (start > within.at && start[-1] != '\n')
        start--;
    const char *newline = memchr(end, '\n', (size_t)(text_end(within) - end));
    return text_between(start, newline ? newline : text_end(within));
}

Rune visible_next(const char **cursor, const char *end) {
    Rune first = utf8_next(cursor, end);
    if (first < 0x80 || first > 0xFF || encoding_system() != &encoding_latin1)
        return first;
    utf8proc_uint8_t bytes[UTF8_MAX] = {(utf8proc_uint8_t)first};
    const char *at = *cursor;
    for (int count = 1; count < UTF8_MAX && at < end; count++) {
        Rune next = utf8_next(&at, end);
        if (next > 0xFF)
            break;
        bytes[count] = (utf8proc_uint8_t)next;
        utf8proc_int32_t whole;
        if (utf8proc_iterate(bytes, count + 1, &whole) == count + 1) {
            *cursor = at;
            return (Rune)whole;
        }
    }
    return first;
}

static bool needs_escape(Rune rune) {
    enum { ZERO_WIDTH_JOINER = 0x200D };
    switch (utf8proc_category((utf8proc_int32_t)rune)) {
    case UTF8PROC_CATEGORY_CC: return rune != '\n' && rune != '\t';
    case UTF8PROC_CATEGORY_CF: return rune != ZERO_WIDTH_JOINER;
    case UTF8PROC_CATEGORY_CS:
    case UTF8PROC_CATEGORY_ZL:
    case UTF8PROC_CATEGORY_ZP: return true;
    default: return false;
    }
}

/* Gives the number of cells that the text takes. */
static int add_printable(Buffer *out, Text text) {
    size_t cells = 0;
    for (const char *at = text.at; at < text_end(text);) {
        const char *start = at;
        Rune rune = visible_next(&at, text_end(text));
        size_t before = out->length;
        if (rune == '\t') {
            buffer_add_repeated(out, ' ', TAB_WIDTH);
        } else if (needs_escape(rune)) {
            buffer_printf(out,
                          rune <= 0xFF     ? "\\x%02x"
                          : rune <= 0xFFFF ? "\\u%04x"
                                           : "\\U%08x",
                          rune);
        } else {
            buffer_add(out, text_between(start, at));
            cells += (size_t)utf8proc_charwidth((utf8proc_int32_t)rune);
            continue;
        }
        cells += out->length - before;
    }
    return (int)cells;
}

Value printable_text(Text text) {
    BUFFER(out);
    add_printable(&out, text);
    return value_new_text(buffer_text(&out));
}

static Tcl_Obj *held_printable(Value value) {
    return value_object(value_retain(printable_text(TEXT(value))));
}

static void quote_line(Pinion_Note *note, SourceSpan span) {
    Text line = lines_around(span.source->text, (Text){span.text.at, 0});
    Text before = text_between(line.at, span.text.at);
    Text rest = text_between(span.text.at, text_end(line));
    Text marked = text_clip(rest, size_min(span.text.length, MOST_MARKED));
    while (marked.length > 1 && byte_is_space(marked.at[marked.length - 1]))
        marked.length--;
    Text after = text_between(text_end(marked), text_end(line));
    BUFFER(out);
    if (before.length > MOST_BEFORE) {
        before = text_between(text_end(text_clip(before, before.length - MOST_BEFORE)), marked.at);
        note->mark_start = add_printable(&out, text_of("..."));
    }
    note->mark_start += add_printable(&out, before);
    note->mark_width = (int)size_max((size_t)add_printable(&out, marked), 1);
    add_printable(&out, text_clip(after, MOST_AFTER));
    buffer_add_string(&out, after.length > MOST_AFTER ? "..." : "");
    note->source_line = value_object(value_retain(value_new_text(buffer_text(&out))));
}

void note_add(Pinion_Notes *notes, SourceSpan span, Value message) {
    Pinion_Note note = {.message = held_printable(message)};
    value_discard(message);
    if (span.source) {
        span = span_in_root(span);
        Place place = {span.source, (size_t)(span.text.at - span.source->text.at)};
        note.file = span.source->file ? held_printable(span.source->file_as_given) : NULL;
        note.line = place_line(place);
        note.column = place_column(place);
        quote_line(&note, span);
    }
    ARRAY_PUSH(notes->at, notes->count, note);
}

void note_add_hint(Pinion_Notes *notes, SourceSpan span, Value message) {
    note_add(notes, span, message);
    notes->at[notes->count - 1].is_hint = true;
}

void notes_free(Pinion_Notes *notes) {
    for (int i = 0; i < notes->count; i++) {
        Tcl_Obj *held[] = {notes->at[i].message, notes->at[i].file, notes->at[i].source_line};
        for (size_t j = 0; j < COUNT_OF(held); j++)
            if (held[j])
                value_release(value_from_object(held[j]));
    }
    mem_free(notes->at);
    *notes = (Pinion_Notes){0};
}
