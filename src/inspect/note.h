/* Notes: things said about places in the source, in the form that pinion.h hands out. */
#ifndef PINION_INSPECT_NOTE_H
#define PINION_INSPECT_NOTE_H

#include "base/utf8.h"
#include "parse/source.h"

#include <pinion.h>

/* Part of a Source. With `source` NULL it is nowhere. */
typedef struct {
    Source *source;
    Text text;
} SourceSpan;

/* The same part of the file, or of whatever else is at the end of the Source's chain. */
SourceSpan span_in_root(SourceSpan span);

/* These keep `message`. */
void note_add(Pinion_Notes *notes, SourceSpan span, Value message);
void note_add_hint(Pinion_Notes *notes, SourceSpan span, Value message);

void notes_free(Pinion_Notes *notes);

/* utf8_next(), but gives the character that the user sees. In the C locale a UTF-8 file is read,
 * and written back, as Latin-1, so several of our characters can be one of theirs. */
Rune visible_next(const char **cursor, const char *end);

/* A new value in which what could command a terminal, or hide in it, is a backslash sequence. */
Value printable_text(Text text);

/* The whole lines of `within` that `part` touches, without the last newline. */
Text lines_around(Text within, Text part);

#endif
