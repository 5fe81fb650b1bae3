/* Matching as `string match` does it: `*`, `?`, `[a-z]` and backslash. */
#ifndef PINION_BASE_GLOB_H
#define PINION_BASE_GLOB_H

#include "base/status.h"
#include "base/text.h"

bool glob_match(Text pattern, Text text, bool nocase);

/* The same, but a long match calls interp_poll(). */
Status glob_match_polling(Interp *interp, Text pattern, Text text, bool nocase, bool *matched);

/* Whether the pattern matches only itself. */
bool glob_is_literal(Text pattern);

#endif
