/* Where script text came from.
 *
 * A body is a word of some command, so its Source has a parent: the Source of the script in which
 * that word is written. The chain ends at a file, or at text that was made while running. Nothing
 * but offsets is recorded; lines and columns are counted when someone asks. */
#ifndef PINION_PARSE_SOURCE_H
#define PINION_PARSE_SOURCE_H

#include "value/value.h"

typedef struct Source {
    size_t references;
    Text text;                      /* Its own copy, followed by a zero byte. */
    Value file;                     /* The absolute path, if this is the whole of a file. */
    Value file_as_given;            /* The same file as the user named it. */
    Value (*normalize)(Value file); /* NULL once `file` is normalised. */
    struct Source *parent;          /* May be NULL. */
    size_t offset;                  /* Where in the parent's text this text is written. */

    /* The latest place whose line was asked for, and the newlines before it. */
    size_t counted_offset;
    int counted_newlines;
} Source;

/* A place in a Source. */
typedef struct {
    Source *source;
    size_t offset;
} Place;

/* These give one reference. `origin.source` is NULL for text that is written nowhere. */
Source *source_new(Text text, Place origin);

/* Takes the contents of `text`, and keeps both names. */
Source *source_new_file(Buffer *text, Value file, Value file_as_given);

/* The normalised path of a whole file, borrowed. Following links is put off until this asks. */
Value source_normal_file(Source *source);

static inline Source *source_retain(Source *source) {
    source->references++;
    return source;
}

/* Accepts NULL. */
void source_release(Source *source);

/* The same place in the parent's text, in which backslash sequences may still be written out. */
Place place_in_parent(Place place);

/* The same place in `ancestor`, or at the end of the chain if that is not in it. */
Place place_within(Place place, const Source *ancestor);

/* Both count from 1 in the place's own Source. Columns count characters. */
int place_line(Place place);
int place_column(Place place);

#endif
