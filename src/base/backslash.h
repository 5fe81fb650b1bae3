/* Backslash sequences, which scripts and lists share. */
#ifndef PINION_BASE_BACKSLASH_H
#define PINION_BASE_BACKSLASH_H

#include "base/utf8.h"

/* Reads the sequence whose backslash is at `*cursor`, and steps over it. Two \u sequences that make
 * a surrogate pair are read as one character. */
Rune backslash_next(const char **cursor, const char *end);

/* Appends `text` with its backslash sequences replaced. */
void backslash_substitute(Buffer *out, Text text);

#endif
