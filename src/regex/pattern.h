/* Values as regular expressions. The compiled form is kept in the object, and each thread also
 * remembers the latest few by their text, for patterns that are built afresh for each use. */
#ifndef PINION_REGEX_PATTERN_H
#define PINION_REGEX_PATTERN_H

#include "regex/regex.h"
#include "value/value.h"

/* Gives a reference that the caller releases. `flags` is usually REGEX_ADVANCED. */
Status value_to_regex(Interp *interp, Value pattern, unsigned flags, Regex **regex);

/* The same for a pattern that is not a Value. */
Status pattern_compile(Interp *interp, Text pattern, unsigned flags, Regex **regex);

/* Whether the pattern matches anywhere in the subject. */
Status pattern_matches(Interp *interp, Value pattern, unsigned flags, Text subject, bool *matched);

/* What `regexp -about` gives: the number of groups, and a list of notes on the pattern. */
Value regex_about(const Regex *regex);

/* The indices of a span's first and last characters, as the list that `regexp -indices` gives. */
Value span_indices(Span span, Value subject);

#endif
