#include "parse/source.h"

#include "base/backslash.h"

Source *source_new(Text text, Place origin) {
    Source *source = mem_alloc(sizeof *source + text.length + 1);
    char *copy = (char *)(source + 1);
    memcpy(copy, text.at, text.length);
    copy[text.length] = '\0';
    *source = (Source){.references = 1, .text = {copy, text.length}, .offset = origin.offset};
    if (origin.source)
        source->parent = source_retain(origin.source);
    return source;
}

Source *source_new_file(Buffer *text, Value file, Value file_as_given) {
    Source *source = NEW(Source);
    source->references = 1;
    source->text.length = text->length;
    source->text.at = buffer_take(text);
    source->file = value_retain(file);
    source->file_as_given = value_retain(file_as_given);
    return source;
}

Value source_normal_file(Source *source) {
    if (source->normalize)
        value_store(&source->file, source->normalize(source->file));
    source->normalize = NULL;
    return source->file;
}

void source_release(Source *source) {
    while (source && --source->references == 0) {
        Source *parent = source->parent;
        if (source->file) {
            mem_free((char *)source->text.at);
            value_release(source->file);
            value_release(source->file_as_given);
        }
        mem_free(source);
        source = parent;
    }
}

/* How far into `written` one must read to have made the first `length` bytes of `made`. Within
 * braces only backslash-newline was replaced, and in an element of a list not even that. */
static size_t written_length(Text written, Text made, size_t length, bool is_braced) {
    const char *from = written.at, *from_end = text_end(written);
    const char *to = made.at, *to_end = made.at + size_min(length, made.length);
    while (to < to_end && from < from_end) {
        if (*from != '\\' || from + 1 == from_end) {
            from++;
            to++;
        } else if (is_braced && *to == '\\') {
            size_t step = size_min(2, (size_t)(to_end - to));
            from += step;
            to += step;
        } else {
            backslash_next(&from, from_end);
            utf8_next(&to, text_end(made));
        }
    }
    return (size_t)(from - written.at);
}

Place place_in_parent(Place place) {
    const Source *child = place.source;
    Text parent = child->parent->text;
    size_t start = size_min(child->offset, parent.length);
    Text written = {parent.at + start, parent.length - start};
    size_t length = size_min(place.offset, written.length);
    if (memchr(written.at, '\\', length) && !text_starts_with(written, child->text)) {
        bool is_braced = start > 0 && parent.at[start - 1] == '{';
        length = written_length(written, child->text, place.offset, is_braced);
    }
    return (Place){child->parent, start + length};
}

Place place_within(Place place, const Source *ancestor) {
    while (place.source != ancestor && place.source->parent)
        place = place_in_parent(place);
    return place;
}

static Text text_before(Place place) {
    return (Text){place.source->text.at, size_min(place.offset, place.source->text.length)};
}

int place_line(Place place) {
    Source *source = place.source;
    Text before = text_before(place);
    if (before.length < source->counted_offset)
        source->counted_offset = source->counted_newlines = 0;
    const char *at = before.at + source->counted_offset, *end = text_end(before);
    for (; (at = memchr(at, '\n', (size_t)(end - at))); at++)
        source->counted_newlines++;
    source->counted_offset = before.length;
    return source->counted_newlines + 1;
}

int place_column(Place place) {
    Text before = text_before(place);
    const char *start = text_end(before);
    while (start > before.at && start[-1] != '\n')
        start--;
    return (int)utf8_count(text_between(start, text_end(before))) + 1;
}
