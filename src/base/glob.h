/* Matching as `string match` does it: `*`, `?`, `[a-z]` and backslash. */
#ifndef PINION_BASE_GLOB_H
#define PINION_BASE_GLOB_H

#include "base/text.h"

bool glob_match(Text pattern, Text text, bool nocase);

/* Whether the pattern matches only itself. */
bool glob_is_literal(Text pattern);

#endif
